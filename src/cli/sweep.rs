use super::options::{ExternalOptions, KeyOptions, MeasureOptions};
use super::parse::{self, List};
use super::{Verdict, run};
use crate::console;
use crate::contenders::{Contenders, HOW_TO_GET_ALL};
use crate::measure::Recorder;
use crate::results::missing_methods;
use crate::results::{Build, DEFAULT_LOAD_FACTORS, Kind, Manifest, Shard, Status};
use crate::sweep::{Budget, Plan, sweep};
use anyhow::{Result, ensure};
use phfbench_competitors::{Grid, Request};
use std::time::{Duration, Instant};

const MAX_GRID_POINTS: usize = 20_000;

#[derive(clap::Args)]
#[command(
    after_help = "A LIST is 0.4,0.5 or 0.3..0.6:0.05. With --bucket-size, --p1 or --p2 the SicHash \
    grid is their product with --load-factors; without them the sweep searches.\n\n\
    Example:\n  phfbench sweep --keys urls.txt --methods sichash,PHast+ --budget 2m --out run"
)]
pub struct Sweep {
    /// Only these built-in methods, separated by commas; see `phfbench list` [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    methods: Vec<String>,

    /// One panel for each; 1 means minimal [default: 0.8,0.85,0.9,0.95,0.97,1]
    #[arg(long, value_name = "LIST", value_parser = parse::load_factors, allow_hyphen_values = true)]
    load_factors: Option<List>,

    /// Time for the whole sweep. It ends earlier if it runs out of work
    #[arg(long, value_name = "TIME", default_value = "10m", value_parser = parse::duration)]
    budget: Duration,

    /// SicHash's expected keys per table
    #[arg(long, value_name = "LIST", value_parser = parse::bucket_sizes, allow_hyphen_values = true)]
    bucket_size: Option<List>,

    /// SicHash's share of keys with 2 choices
    #[arg(long, value_name = "LIST", value_parser = parse::shares, allow_hyphen_values = true)]
    p1: Option<List>,

    /// SicHash's share of keys with 4 choices
    #[arg(long, value_name = "LIST", value_parser = parse::shares, allow_hyphen_values = true)]
    p2: Option<List>,

    /// Measure only part I of N, with the whole budget; `plot` merges the parts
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
    pub fn execute(self) -> Result<Verdict> {
        let (request, limits) = (self.request()?, self.measuring.limits());
        let contenders = self.chosen(self.externals.contenders(&limits)?)?;
        let budget = Budget { start: Instant::now(), total: self.budget };
        let plan = Plan::new(&contenders, &request, self.keys.format(), self.shard)?;
        let mut manifest =
            Manifest { load_factors: request.load_factors, ..Manifest::new(Kind::Measured)? };
        manifest.shards.extend(self.shard);
        manifest.missing_methods.retain(|_| self.methods.is_empty());
        let keys = self.keys.load()?;
        let threads = self.measuring.threads();
        Build::warn_if_slow();
        if !manifest.missing_methods.is_empty() {
            console::warn(format!(
                "this build lacks {}: {HOW_TO_GET_ALL}",
                missing_methods().join(", ")
            ));
        }
        let mut recorder =
            Recorder::open(&self.measuring.folder()?, manifest, &keys, contenders, limits)?;
        let measuring = sweep(&mut recorder, &keys, &threads, &plan, budget);
        let run = run::conclude(recorder, measuring, true, crate::figures::summarise)?;
        let has_ok = run.rows.iter().any(|row| row.outcome.is_ok());
        let has_wrong =
            run.rows.iter().chain(&run.samples).any(|row| row.status() == Status::Wrong);
        // With more shards than ladders, some have nothing to do.
        let idle = self.shard.is_some() && plan.offers.is_empty();
        Ok(Verdict::pass_if(idle || has_ok && !has_wrong))
    }

    fn request(&self) -> Result<Request> {
        let [sizes, p1, p2] =
            [&self.bucket_size, &self.p1, &self.p2].map(|list| list.clone().unwrap_or_default().0);
        let load_factors =
            self.load_factors.clone().map_or(DEFAULT_LOAD_FACTORS.into(), |list| list.0);
        let points: usize =
            [&sizes, &p1, &p2, &load_factors].map(|list| list.len().max(1)).iter().product();
        ensure!(
            points <= MAX_GRID_POINTS,
            "the grid has {points} points; at most {MAX_GRID_POINTS} are allowed"
        );
        let bucket_sizes = sizes.into_iter().map(|size| size as usize).collect();
        Ok(Request { load_factors, grid: Grid { bucket_sizes, p1, p2 } })
    }

    /// Outside programs take part whatever `--methods` says.
    fn chosen(&self, contenders: Contenders) -> Result<Contenders> {
        let named =
            self.methods.iter().map(|name| Ok(contenders.get(name.trim())?.name().to_owned()));
        let mut names = named.collect::<Result<Vec<_>>>()?;
        names.extend(self.externals.external.iter().map(|program| program.name.clone()));
        Ok(contenders
            .only(|name| self.methods.is_empty() || names.iter().any(|wanted| wanted == name)))
    }
}
