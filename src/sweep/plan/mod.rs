//! Plans: ordered lists of SPECs, which a sweep measures from the top.

mod line;

pub use line::{Cost, KEYS_OF_COSTS, LEADERS_END, Line, Stage};

use crate::contenders::Contenders;
use crate::keys::Format;
use crate::results::{HUGE_FROM, Run, Spec, Times, missing_methods};
use crate::text::console;
use crate::text::quoting::one_line;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use phf_keys::input;
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

/// Room for some 100 000 SPECs.
const MAX_BYTES: u64 = 16 << 20;

/// With fewer keys a function's fixed fields change which settings are best.
const LARGE_FROM: u64 = 100_000;

/// The name and the text of a plan that is part of the binary.
pub struct BuiltIn(&'static str, &'static str);

const SMALL: BuiltIn = BuiltIn("small", include_str!("../../../plans/small.txt"));
pub const LARGE: BuiltIn = BuiltIn("large", include_str!("../../../plans/large.txt"));
const HUGE: BuiltIn = BuiltIn("huge", include_str!("../../../plans/huge.txt"));
pub const PAPER: BuiltIn = BuiltIn("paper", include_str!("../../../plans/paper.txt"));

#[derive(Clone)]
pub struct Plan {
    /// For `run.json`.
    pub name: String,
    pub lines: Vec<Line>,
    /// Then a sweep adds the methods and the panels that it lacks.
    pub is_built_in: bool,
}

impl Plan {
    pub fn name_for(n: u64) -> BuiltIn {
        match n {
            ..LARGE_FROM => SMALL,
            LARGE_FROM..HUGE_FROM => LARGE,
            HUGE_FROM.. => HUGE,
        }
    }

    /// Without the methods that take no part. Its lines are for strings, and stand for their forms on integers.
    pub fn built_in(
        BuiltIn(name, text): BuiltIn,
        format: Format,
        contenders: &Contenders,
    ) -> Result<Self> {
        let mut lines = Vec::new();
        for line in read(text, contenders, Format::Lines, |method| contenders.get(method).is_ok())?
        {
            let contender = contenders.get(&line.spec.method)?;
            let mut spares = Vec::new();
            for spare in &line.spares {
                spares.extend(contender.forms_for(spare.clone(), format)?);
            }
            for spec in contender.forms_for(line.spec.clone(), format)? {
                lines.push(Line { spec, spares: spares.clone(), ..line.clone() });
            }
        }
        Ok(Self { name: format!("built-in {name}"), lines, is_built_in: true })
    }

    /// From a text file, or from a run's folder, which comes back too.
    pub fn load(
        path: &Path,
        contenders: &Contenders,
        format: Format,
    ) -> Result<(Self, Option<Run>)> {
        let mut lacking = BTreeSet::new();
        let mut lines = Vec::new();
        let run = path.is_dir().then(|| Run::load(path, Times::Raw)).transpose()?;
        if let Some(run) = &run {
            for spec in run.rows.iter().map(|row| &row.spec).unique() {
                let Spec { method, config } = run.manifest.typed_spec(spec);
                match contenders.get(&method) {
                    Ok(contender) => {
                        lines.push(Line::new(contender.planned_spec(&config, format)?, Stage::Plan))
                    }
                    Err(_) => _ = lacking.insert(method),
                }
            }
        } else {
            let mut bytes = Vec::new();
            input::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
            ensure!((bytes.len() as u64) < MAX_BYTES, "it is larger than 16 MiB");
            let missing = missing_methods();
            lines = read(&String::from_utf8_lossy(&bytes), contenders, format, |method| {
                lacking.extend(missing.contains(&method).then(|| method.to_owned()));
                !missing.contains(&method)
            })?;
        }
        warn_of(lacking);
        Ok((Self { name: path.to_string_lossy().into(), lines, is_built_in: false }, run))
    }
}

/// The lines of the methods that it `takes`.
fn read(
    text: &str,
    contenders: &Contenders,
    format: Format,
    mut takes: impl FnMut(&str) -> bool,
) -> Result<Vec<Line>> {
    let mut lines: Vec<Line> = Vec::new();
    let mut stage = Stage::Plan;
    let mut keys = None;
    for (number, whole) in (1..).zip(text.lines().map(str::trim)) {
        let (spec, comment) = split(whole);
        if whole == LEADERS_END {
            lines.iter_mut().for_each(|line| line.stage = Stage::Leaders);
        } else if whole == line::SHORT_END {
            stage = Stage::Further;
        } else if let Some(count) = whole.strip_prefix(KEYS_OF_COSTS) {
            keys = count.parse().ok();
        } else if !spec.is_empty() && takes(Spec::method_of(spec)) {
            let checked = |spec| {
                spec_of(&one_line(spec, 1000), contenders, format)
                    .with_context(|| format!("line {number}"))
            };
            let (cost, spares) = keys.and_then(|keys| line::read_comment(comment, keys)).unzip();
            let spares =
                spares.unwrap_or_default().split_whitespace().map(checked).try_collect()?;
            lines.push(Line { cost, spares, ..Line::new(checked(spec)?, stage) });
        }
    }
    Ok(lines.into_iter().unique_by(|line| line.spec.clone()).collect())
}

fn spec_of(line: &str, contenders: &Contenders, format: Format) -> Result<Spec> {
    let config = line.split_once(':').map_or("", |(_, config)| config);
    let spec = contenders.get(Spec::method_of(line))?.planned_spec(config, format);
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

/// A line's SPEC and its comment. An outside program's configuration may hold a `#`, so only a
/// built-in method's can be followed by a comment.
fn split(line: &str) -> (&str, &str) {
    let (before, comment) = line.split_once('#').unwrap_or((line, ""));
    let is_built_in = phfbench_competitors::find_as_typed(Spec::method_of(before)).is_some();
    if is_built_in || !before.contains(':') { (before.trim(), comment) } else { (line, "") }
}

#[cfg(test)]
mod tests {
    #[test]
    fn comments_are_dropped_but_an_outside_configuration_stays_whole() {
        let lines =
            ["# a", "sichash:b=200 # small", "phastr#", "mine:tag=#1", "mine # its default"];
        let specs = lines.map(|line| super::split(line).0);
        assert_eq!(specs, ["", "sichash:b=200", "phastr", "mine:tag=#1", "mine"]);
    }
}
