use super::options::{ExternalOptions, KeyOptions, MeasureOptions};
use super::{Exit, parse};
use crate::measure::{Limits, Recorder, callgrind};
use crate::report::figures::Choice;
use crate::report::{self, terminal};
use crate::results::{self, Build, Kind, Manifest, Output, Spec, Times};
use crate::sweep;
use anyhow::{Result, ensure};
use std::collections::HashSet;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  phfbench run sichash:alpha=0.9,beta=1.7 recsplit:leaf=10 phastr --n 5M"
)]
pub struct Run {
    /// `method` or `method:key=value,...`; see `phfbench list`
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<String>,

    /// How often to build each setting; builds that --out already holds count [default: 3, or 1 with --count]
    #[arg(long, value_name = "R", value_parser = parse::up_to::<10_000>)]
    repeat: Option<usize>,

    /// Count instructions, cache misses and mispredicted branches under valgrind, and time nothing
    #[arg(long, conflicts_with_all = ["external", "queries", "query_threads", "table"])]
    count: bool,

    /// Write only the CSV files and run.json
    #[arg(long)]
    no_figures: bool,

    #[command(flatten)]
    externals: ExternalOptions,

    #[command(flatten)]
    keys: KeyOptions,

    #[command(flatten)]
    measuring: MeasureOptions,
}

impl Run {
    pub(super) fn execute(self) -> Result<Exit> {
        let threads = self.measuring.threads();
        ensure!(
            !self.count || threads == [1],
            "--count takes one thread, as valgrind runs no more"
        );
        let counting = self.count.then(callgrind::check).transpose()?;
        let contenders = self.externals.contenders(&self.measuring.limits())?;
        let specs_for = |format| -> Result<Vec<Spec>> {
            self.specs.iter().map(|text| contenders.spec(text, format)).collect()
        };
        // Mistakes are named before the keys are read, whose format may then turn out another.
        specs_for(self.keys.format())?;
        let keys = self.keys.load()?;
        let limits = Limits { counts: self.count, ..self.measuring.limits_beside(&keys.outline()) };
        let mut specs = specs_for(keys.format)?;
        for spec in &specs {
            super::table::check_inline(spec, keys.table, keys.format)?;
        }
        let mut wanted = HashSet::new();
        specs.retain(|spec| wanted.insert(spec.clone()));
        let contenders = contenders.only(|name| specs.iter().any(|spec| spec.method == name));
        // A count takes in only the library, which may be optimised more than the harness is.
        if !self.count || cfg!(debug_assertions) {
            Build::warn_if_slow();
        }
        let manifest =
            Manifest { missing_methods: Vec::new(), counting, ..Manifest::new(Kind::Measured)? };
        let mut recorder =
            Recorder::open(&self.measuring.folder()?, manifest, &keys, contenders, limits)?;
        let repetitions = self.repeat.unwrap_or(if self.count { 1 } else { 3 });
        let measuring = sweep::run(&mut recorder, &keys, |_| Ok(specs.clone()), |_| repetitions);
        let list = |run: &results::Run, output: &Output| {
            terminal::list_configurations(run);
            output.print_paths();
        };
        let run = conclude(recorder, measuring, !self.no_figures, list)?;
        Ok(Exit::pass_if(
            run.rows.iter().all(|row| row.outcome.is_ok() || !wanted.contains(&row.spec)),
        ))
    }
}

/// Writes the fronts and figures of what was measured, even if `measuring` was cut short.
pub fn conclude(
    recorder: Recorder,
    measuring: Result<()>,
    with_figures: bool,
    summarise: impl FnOnce(&results::Run, &Output),
) -> Result<results::Run> {
    let (folder, measuring) = recorder.close(measuring);
    let published = results::Run::load(folder.path(), Times::Steadied).and_then(|run| {
        let mut output = Output::new(folder.path());
        output.has_new_rows = folder.has_grown;
        report::publish(&run, &mut output, with_figures.then(Choice::default).as_ref())?;
        summarise(&run, &output);
        Ok(run)
    });
    measuring.and(published)
}
