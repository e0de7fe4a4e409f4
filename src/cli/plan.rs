use super::parse;
use crate::contenders::Contenders;
use crate::keys::Format;
use crate::results::{Row, Run, Spec, Times};
use crate::sweep::{Ladders, plan};
use crate::text::{console, units};
use anyhow::{Result, ensure};
use clap::ValueHint;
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

    /// Follow each SPEC with a comment on the time that it took in the runs
    #[arg(long, conflicts_with = "gaps")]
    seconds: bool,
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
        ensure!(rows.iter().any(|row| row.outcome.is_ok()), "the runs have no row that is ok");
        let specs = match self.gaps {
            true => gaps(&rows, panels, formats[0])?.iter().map(Spec::short).collect(),
            false => self.distil(&rows, &panels),
        };
        ensure!(self.gaps || !specs.is_empty(), "no setting fits --budget; give a larger one");
        let count = units::plural(specs.len(), "setting");
        console::result(format!("# {count}, chosen by `phfbench plan`."));
        specs.iter().for_each(console::result);
        Ok(())
    }

    fn distil(&self, rows: &[Row], panels: &[f64]) -> Vec<String> {
        let mut left = self.budget.map_or(f64::INFINITY, |budget| budget.as_secs_f64());
        let lines = plan::distil(rows, panels).into_iter().take_while(|line| {
            left -= line.seconds;
            left >= 0.0
        });
        let comment =
            |seconds| if self.seconds { format!(" # {seconds:.3} s") } else { String::new() };
        lines.map(|line| line.spec.short() + &comment(line.seconds)).collect()
    }
}

fn gaps(rows: &[Row], load_factors: Vec<f64>, format: Format) -> Result<Vec<Spec>> {
    let mut gaps = Vec::new();
    for contender in &Contenders::built_in().0 {
        let own: Vec<_> =
            rows.iter().filter(|row| row.spec.method == contender.name()).cloned().collect();
        let ladders =
            Ladders::checked(contender, &contender.ladders(&load_factors, format), format)?;
        gaps.extend(plan::gaps(&own, &load_factors, &ladders));
    }
    Ok(gaps)
}
