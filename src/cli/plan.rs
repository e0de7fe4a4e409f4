use super::parse;
use crate::contenders::{Contenders, is_baseline};
use crate::planning;
use crate::results::{Row, Run, Spec, Times};
use crate::sweep::Ladders;
use crate::sweep::plan::{KEYS_OF_COSTS, LEADERS_END, Line, Stage};
use crate::text::{console, units};
use anyhow::{Result, ensure};
use clap::ValueHint;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench plan long-run --budget 1m\n\
    Keep what it prints in a file, for `phfbench sweep --plan FILE`.")]
pub struct Plan {
    /// Run folders. Their rows are pooled, also if they had other keys
    #[arg(value_name = "RUN", required = true, value_hint = ValueHint::DirPath)]
    runs: Vec<PathBuf>,

    /// End the plan where its settings have taken this long in the runs
    #[arg(long, value_name = "TIME", value_parser = parse::duration)]
    budget: Option<Duration>,

    /// Print instead the untried settings that lie halfway between a method's best ones and their tried neighbours
    #[arg(long, conflicts_with = "budget")]
    gaps: bool,

    /// Follow each SPEC with a comment on what it cost in the runs, and on what to try if it is unlucky
    #[arg(long, conflicts_with = "gaps")]
    seconds: bool,

    /// Print instead, as JSON, every method's presets and ladders for the runs' keys and load factors
    #[arg(long, conflicts_with_all = ["budget", "gaps", "seconds"])]
    ladders: bool,
}

impl Plan {
    pub(super) fn execute(self) -> Result<()> {
        let mut rows = Vec::new();
        let mut panels = Vec::new();
        let mut formats = Vec::new();
        for path in &self.runs {
            let run = Run::load(path, Times::Steadied)?;
            ensure!(run.manifest.counting.is_none(), "a plan needs times, and a run was counted");
            ensure!(run.manifest.table.is_none(), "a plan is made from runs without --table");
            panels.extend(run.manifest.panels());
            formats.push(run.manifest.key_format());
            for row in &run.rows {
                rows.push(Row { spec: run.manifest.typed_spec(&row.spec), ..row.clone() });
            }
        }
        panels.sort_by(f64::total_cmp);
        panels.dedup();
        ensure!(
            formats.iter().all(|format| format.is_integer() == formats[0].is_integer()),
            "some runs are of integers and some are not, and those need other settings"
        );
        let mut ladders = BTreeMap::new();
        let mut presets = Vec::new();
        for contender in &Contenders::built_in().only(|name| !is_baseline(name)).0 {
            let offered = contender.ladders(&panels, formats[0]);
            ladders.insert(
                contender.name().to_owned(),
                Ladders::checked(contender, &offered, formats[0])?,
            );
            presets.extend(contender.presets(formats[0])?);
        }
        if self.ladders {
            let texts = |specs: &Vec<Spec>| specs.iter().map(Spec::to_string).collect::<Vec<_>>();
            let rungs: Vec<_> = ladders.values().flat_map(|own| &own.all).map(texts).collect();
            console::result(serde_json::json!({ "presets": texts(&presets), "ladders": rungs }));
            return Ok(());
        }
        ensure!(rows.iter().any(|row| row.outcome.is_ok()), "the runs have no row that is ok");
        if self.gaps {
            let mut gaps = Vec::new();
            for (method, ladders) in &ladders {
                let own: Vec<_> =
                    rows.iter().filter(|row| row.spec.method == *method).cloned().collect();
                gaps.extend(planning::gaps(&own, &panels, ladders));
            }
            print_count(gaps.len());
            gaps.iter().for_each(|spec| console::result(spec.short()));
            return Ok(());
        }
        let mut lines = planning::distil(&rows, &panels, &presets);
        add_spares(&mut lines, &rows, &ladders);
        let built = rows.iter().filter(|row| row.outcome.is_ok());
        self.print(lines, built.map(|row| row.n).max().unwrap_or(1))
    }

    /// The times are those of so many keys.
    fn print(&self, mut lines: Vec<Line>, keys: u64) -> Result<()> {
        let mut left = self.budget.map_or(f64::INFINITY, |budget| budget.as_secs_f64());
        lines.retain(|line| {
            left -= line.cost.map_or(0.0, |cost| cost.seconds_per_key * keys as f64);
            left >= 0.0
        });
        ensure!(!lines.is_empty(), "no setting fits --budget; give a larger one");
        print_count(lines.len());
        if self.seconds {
            console::result(format!("{KEYS_OF_COSTS}{keys}"));
        }
        let leaders = lines.iter().filter(|line| line.stage == Stage::Leaders).count();
        for (line, number) in lines.iter().zip(1..) {
            // An outside program would take a comment for a part of its configuration.
            let is_built_in = phfbench_competitors::find(&line.spec.method).is_some();
            match line.comment(keys).filter(|_| self.seconds && is_built_in) {
                Some(comment) => console::result(format!("{} # {comment}", line.spec.short())),
                None => console::result(line.spec.short()),
            }
            if number == leaders {
                console::result(LEADERS_END);
            }
        }
        Ok(())
    }
}

fn print_count(settings: usize) {
    console::result(format!(
        "# {}, chosen by `phfbench plan`.",
        units::plural(settings, "setting")
    ));
}

/// A method that wasted space by chance may do so with any line that has empty slots.
fn add_spares(lines: &mut [Line], rows: &[Row], ladders: &BTreeMap<String, Ladders>) {
    let builds = || rows.iter().filter_map(|row| Some((&row.spec, row.outcome.as_ref().ok()?)));
    for line in lines {
        let wastes =
            builds().any(|(spec, build)| spec.method == line.spec.method && build.waste.is_some());
        let has_empty_slots =
            builds().any(|(spec, build)| *spec == line.spec && build.load_factor < 1.0);
        if let Some(ladders) = ladders.get(&line.spec.method).filter(|_| wastes && has_empty_slots)
        {
            line.spares = ladders.neighbours(&line.spec);
        }
    }
}
