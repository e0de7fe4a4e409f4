//! Plans: ordered lists of SPECs, which a sweep measures from the top.

mod built_in;
mod distil;
mod gaps;

pub use built_in::{Cost, Extent, HUGE_FROM, presets};
pub use distil::distil;
pub use gaps::gaps;

use crate::contenders::Contenders;
use crate::keys::Format;
use crate::results::{Run, Spec, Times, missing_methods};
use crate::text::console;
use crate::text::quoting::one_line;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use phf_keys::input;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::Read;
use std::path::Path;

/// Room for some 100 000 SPECs.
const MAX_BYTES: u64 = 16 << 20;

#[derive(Debug, Clone)]
pub struct Plan {
    /// For `run.json`.
    pub name: String,
    pub specs: Vec<Spec>,
    /// Then a sweep may add to it: neighbours of unlucky settings, and methods that it lacks.
    pub is_built_in: bool,
    /// Of each setting of a built-in plan.
    pub costs: HashMap<Spec, Cost>,
    /// What to measure in place of a setting that fails.
    pub spare_forms: HashMap<Spec, Vec<Spec>>,
    /// A setting of each method that a built-in plan leaves to a budget.
    pub set_aside: Vec<Spec>,
}

impl Plan {
    fn of_file(path: &Path, contenders: &Contenders, format: Format) -> Result<Self> {
        let mut bytes = Vec::new();
        input::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
        ensure!((bytes.len() as u64) < MAX_BYTES, "it is larger than 16 MiB");
        let mut specs = Vec::new();
        let mut lacking = BTreeSet::new();
        for (number, line) in lines(&String::from_utf8_lossy(&bytes)) {
            match missing_methods().into_iter().find(|&name| name == method_of(line)) {
                Some(name) => _ = lacking.insert(name.to_owned()),
                None => specs.push(
                    spec_of(&one_line(line, 1000), contenders, format)
                        .with_context(|| format!("line {number}"))?,
                ),
            }
        }
        warn_of(lacking);
        Ok(Self::new(path.to_string_lossy().into(), specs))
    }

    /// What a stored run tried, in its order.
    fn of_run(run: &Run, contenders: &Contenders, format: Format) -> Result<Self> {
        let mut specs = Vec::new();
        let mut lacking = BTreeSet::new();
        let mut seen = HashSet::new();
        for row in run.rows.iter().filter(|row| seen.insert(&row.spec)) {
            let Spec { method, config } = run.manifest.typed_spec(&row.spec);
            match contenders.get(&method) {
                Ok(contender) => specs.push(contender.planned_spec(&config, format)?),
                Err(_) => _ = lacking.insert(method),
            }
        }
        warn_of(lacking);
        Ok(Self::new(run.path.to_string_lossy().into(), specs))
    }

    /// From a text file, or from a run's folder, which comes back too.
    pub fn load(
        path: &Path,
        contenders: &Contenders,
        format: Format,
    ) -> Result<(Self, Option<Run>)> {
        if !path.is_dir() {
            return Ok((Self::of_file(path, contenders, format)?, None));
        }
        let run = Run::load(path, Times::Raw)?;
        Ok((Self::of_run(&run, contenders, format)?, Some(run)))
    }

    fn new(name: String, mut specs: Vec<Spec>) -> Self {
        let mut seen = HashSet::new();
        specs.retain(|spec| seen.insert(spec.clone()));
        Self {
            name,
            specs,
            is_built_in: false,
            costs: HashMap::new(),
            spare_forms: HashMap::new(),
            set_aside: Vec::new(),
        }
    }
}

fn spec_of(line: &str, contenders: &Contenders, format: Format) -> Result<Spec> {
    let config = line.split_once(':').map_or("", |(_, config)| config);
    let spec = contenders.get(method_of(line))?.planned_spec(config, format);
    spec.with_context(|| format!("in `{line}`"))
}

fn warn_of(lacking: BTreeSet<String>) {
    if !lacking.is_empty() {
        console::warn(format!(
            "the plan's settings of {} are left out: neither this build nor --external has them",
            lacking.into_iter().join(", ")
        ));
    }
}

fn method_of(spec: &str) -> &str {
    spec.split(':').next().unwrap_or_default().trim()
}

/// Each SPEC with the number of its line. An outside program's configuration may hold a `#`, so
/// only a built-in method's can be followed by a comment.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let before_comment = line.split('#').next().unwrap_or_default().trim();
        let is_built_in = phfbench_competitors::find_as_typed(method_of(before_comment)).is_some();
        let has_config = before_comment.contains(':');
        let spec = if is_built_in || !has_config { before_comment } else { line.trim() };
        (!spec.is_empty()).then_some((number, spec))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn comments_are_dropped_but_an_outside_configuration_stays_whole() {
        let text = "# a\n\n sichash:b=200 # small\nphastr#\nmine:tag=#1\nmine # its default\n";
        assert_eq!(
            super::lines(text).collect::<Vec<_>>(),
            [(3, "sichash:b=200"), (4, "phastr"), (5, "mine:tag=#1"), (6, "mine")]
        );
    }
}
