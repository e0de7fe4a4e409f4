use super::options::{ExternalOptions, KeyOptions, MeasureOptions};
use super::parse::{self, List};
use super::{Exit, run};
use crate::contenders::{Contenders, HOW_TO_GET_ALL, is_baseline};
use crate::keys::{Format, Outline};
use crate::measure::Recorder;
use crate::results::{
    Build, DEFAULT_LOAD_FACTORS, HUGE_FROM, Kind, Manifest, Shard, Status, missing_methods,
};
use crate::sweep::demand::Policy;
use crate::sweep::plan::Plan;
use crate::sweep::{Agenda, Forecast, Grid, Memory, SweepOptions, sweep};
use crate::system::pause::Clock;
use crate::text::{console, units};
use anyhow::{Context, Result, ensure};
use clap::ValueHint;
use itertools::Itertools;
use std::path::PathBuf;
use std::time::Duration;

const MAX_GRID_POINTS: usize = 20_000;

#[derive(clap::Args)]
#[command(
    after_help = "A LIST is 0.4,0.5 or 0.3..0.6:0.05. With --bucket-size, --p1 or --p2, SicHash is \
    measured at every combination of their values and --load-factors.\n\n\
    Example:\n  phfbench sweep --keys urls.txt --methods sichash,PHast+ --budget 2m --out run"
)]
// It has no SPECs that further files could be taken for, as after a shell's `*.fa`.
#[command(mut_arg("keys", |keys| keys.num_args(1..)))]
pub struct Sweep {
    /// Only these built-in methods, separated by commas; see `phfbench list` [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    methods: Vec<String>,

    /// The load factors (keys per slot) to compare at; 1 means minimal [default: 0.8,0.85,0.9,0.95,0.97,1]
    #[arg(long, value_name = "LIST", value_parser = parse::load_factors, allow_hyphen_values = true)]
    load_factors: Option<List>,

    /// Stop after this long, and try further settings until then [default: when the plan is done]
    #[arg(long, value_name = "TIME", value_parser = parse::duration)]
    budget: Option<Duration>,

    /// The settings to measure: a file with a SPEC on each line, or a stored run [default: a built-in list]
    #[arg(long, value_name = "FILE_OR_RUN", value_hint = ValueHint::AnyPath)]
    plan: Option<PathBuf>,

    /// Only print the settings, and from 20M keys on the time and memory that they need
    #[arg(long)]
    dry_run: bool,

    /// SicHash's expected keys per table
    #[arg(long, value_name = "LIST", value_parser = parse::bucket_sizes, allow_hyphen_values = true)]
    bucket_size: Option<List>,

    /// SicHash's share of keys with 2 choices
    #[arg(long, value_name = "LIST", value_parser = parse::shares, allow_hyphen_values = true)]
    p1: Option<List>,

    /// SicHash's share of keys with 4 choices
    #[arg(long, value_name = "LIST", value_parser = parse::shares, allow_hyphen_values = true)]
    p2: Option<List>,

    /// Measure only part I of N, as on one node of a cluster; `plot` merges the parts
    #[arg(long, value_name = "I/N", value_parser = parse::shard)]
    shard: Option<Shard>,

    #[command(flatten)]
    externals: ExternalOptions,

    #[command(flatten)]
    keys: KeyOptions,

    #[command(flatten)]
    measuring: MeasureOptions,
}

impl Sweep {
    pub(super) fn execute(self) -> Result<Exit> {
        let all = self.externals.contenders(&self.measuring.limits())?;
        let contenders = self.chosen(all.clone())?;
        let (mut options, stored) = self.options(&all, self.keys.format())?;
        let threads = self.measuring.threads();
        let agenda = |options: &SweepOptions, outline: &Outline| {
            let agenda = Agenda::new(options, &contenders, &outline.sizes, &threads)?;
            self.announce(outline, &agenda).map(|()| agenda)
        };
        let mut foreseen = None;
        if let Some(outline) = self.keys.clone().outline()? {
            match outline.check_room() {
                Err(error) if self.dry_run => console::warn(error),
                checked => checked?,
            }
            options.inline_lengths = self.inline_lengths(self.keys.clone().inline_lengths()?);
            let agenda = agenda(&options, &outline)?;
            if self.dry_run {
                return self.print(&agenda);
            }
            foreseen = Some(agenda);
        }
        let clock = Clock::start();
        let keys = self.keys.clone().load()?;
        // Numbers may turn out too wide for integers.
        if keys.format != options.format {
            options = self.options(&all, keys.format)?.0;
        }
        let mut manifest = Manifest::new(Kind::Measured)?;
        manifest.load_factors = options.load_factors.clone();
        manifest.shards.extend(self.shard);
        manifest.missing_methods.retain(|_| self.methods.is_empty() && self.plan.is_none());
        if stored.is_some_and(|stored| !stored.keys.is_empty() && stored.keys != keys.sets) {
            console::warn(
                "these keys are not those of the run that --plan names; see its run.json",
            );
        }
        options.inline_lengths = self.inline_lengths(keys.other_inline_lengths.clone());
        let outline = keys.outline();
        let agenda = foreseen.map_or_else(|| agenda(&options, &outline), Ok)?;
        if self.dry_run {
            return self.print(&agenda);
        }
        let is_idle = self.is_idle(&agenda)?;
        let limits = self.measuring.limits_beside(&outline);
        Build::warn_if_slow();
        if !manifest.missing_methods.is_empty() {
            console::warn(format!(
                "this build lacks {}: {HOW_TO_GET_ALL}",
                missing_methods().join(", ")
            ));
        }
        let mut recorder =
            Recorder::open(&self.measuring.folder()?, manifest, &keys, contenders, limits)?;
        let policy = Policy::as_needed(&recorder);
        let measuring = sweep(&mut recorder, &keys, &agenda, &policy, self.budget, clock.seconds());
        let run = run::conclude(recorder, measuring, true, crate::report::terminal::summarise)?;
        let has_ok = run.rows.iter().any(|row| row.outcome.is_ok());
        let has_wrong =
            run.rows.iter().chain(&run.samples).any(|row| row.status() == Status::Wrong);
        Ok(Exit::pass_if(is_idle || has_ok && !has_wrong))
    }

    /// Says what a sweep of a huge set needs, and refuses one that can't fit.
    fn announce(&self, keys: &Outline, agenda: &Agenda) -> Result<()> {
        let limits = self.measuring.limits_beside(keys);
        let memory = Memory::of(&agenda.items, keys, self.keys.slot_bytes(), &limits);
        let most = if self.measuring.has_memory_limit() { limits.memory } else { u64::MAX };
        let is_huge = keys.sizes.iter().any(|&n| n >= HUGE_FROM);
        let Some(bytes) = memory.bytes(most).filter(|_| is_huge) else { return Ok(()) };
        let items = Vec::from_iter(&agenda.items);
        let foretold = || Forecast::new(&items, self.keys.slot_bytes(), &limits).seconds();
        let seconds = self.budget.map_or_else(foretold, |budget| budget.as_secs_f64());
        console::note(format!(
            "The sweep needs about {} and {} of memory",
            units::plural((seconds / 60.0).ceil() as usize, "minute"),
            units::total_bytes(bytes as f64)
        ));
        let methods = memory.beyond(limits.memory).map(|spec| &spec.method).unique().join(", ");
        if methods.is_empty() || self.measuring.has_memory_limit() {
            return Ok(());
        }
        let limit = units::total_bytes(limits.memory as f64);
        let refusal = format!(
            "beside the keys there is room for a construction of {limit}, and {methods} need more. \
            Give a smaller --n, or --methods without those, or a --memory-limit at which they are stopped"
        );
        ensure!(self.dry_run, refusal);
        console::warn(refusal);
        Ok(())
    }

    /// With the manifest of the run that `--plan` names.
    fn options(
        &self,
        contenders: &Contenders,
        format: Format,
    ) -> Result<(SweepOptions, Option<Manifest>)> {
        let load = |path: &PathBuf| {
            Plan::load(path, contenders, format)
                .with_context(|| format!("can't take a plan from `{}`", path.display()))
        };
        let (plan, run) = self.plan.as_ref().map(load).transpose()?.unzip();
        let stored = run.flatten().map(|run| run.manifest);
        let panels = stored.as_ref().map_or(DEFAULT_LOAD_FACTORS.into(), Manifest::panels);
        let load_factors = self.load_factors.clone().map_or(panels, |list| list.0);
        let options = SweepOptions {
            grid: self.grid(&load_factors)?,
            load_factors,
            format,
            plan,
            shard: self.shard,
            names_methods: !self.methods.is_empty(),
            has_budget: self.budget.is_some(),
            samples: true,
            table: self.keys.table(),
            inline_lengths: Vec::new(),
        };
        Ok((options, stored))
    }

    /// `None` if no flag gives one.
    fn grid(&self, load_factors: &[f64]) -> Result<Option<Grid>> {
        let values = |list: &Option<List>| list.clone().unwrap_or_default().0;
        let grid = Grid {
            bucket_sizes: values(&self.bucket_size).iter().map(|&size| size as usize).collect(),
            p1: values(&self.p1),
            p2: values(&self.p2),
        };
        let sides = [grid.bucket_sizes.len(), grid.p1.len(), grid.p2.len(), load_factors.len()];
        let points: usize = sides.iter().map(|side| side.max(&1)).product();
        ensure!(
            points <= MAX_GRID_POINTS,
            "the grid has {points} points; at most {MAX_GRID_POINTS} are allowed"
        );
        Ok((grid != Grid::default()).then_some(grid))
    }

    /// Outside programs take part whatever `--methods` says.
    fn chosen(&self, contenders: Contenders) -> Result<Contenders> {
        let named =
            self.methods.iter().map(|name| Ok(contenders.get(name.trim())?.name().to_owned()));
        let mut names = named.collect::<Result<Vec<_>>>()?;
        names.extend(self.externals.external.iter().map(|program| program.name.clone()));
        let competes =
            |name: &str| self.keys.table().is_some() || self.plan.is_some() || !is_baseline(name);
        Ok(contenders.only(|name| match self.methods.is_empty() {
            true => competes(name),
            false => names.iter().any(|wanted| wanted == name),
        }))
    }

    /// Having nothing to do is an error, except for a shard, as there may be more of those than settings.
    fn is_idle(&self, agenda: &Agenda) -> Result<bool> {
        let is_idle = agenda.settings().next().is_none() && agenda.hopeless.is_empty();
        ensure!(
            !is_idle || self.shard.is_some(),
            "the plan has no setting of the methods in this sweep"
        );
        Ok(is_idle)
    }

    /// A plan of the user's gets none.
    fn inline_lengths(&self, lengths: Vec<u8>) -> Vec<u8> {
        if self.plan.is_some() { Vec::new() } else { lengths }
    }

    fn print(&self, agenda: &Agenda) -> Result<Exit> {
        self.is_idle(agenda)?;
        let sizes: Vec<u64> = agenda.records.iter().map(|record| record.n).dedup().collect();
        for &n in &sizes {
            if sizes.len() > 1 {
                console::result(format!("# n = {}", units::count(n)));
            }
            let specs =
                agenda.settings().filter(|item| item.case.n == n).map(|item| &item.case.spec);
            specs.unique().for_each(|spec| console::result(spec.short()));
        }
        Ok(Exit::Pass)
    }
}
