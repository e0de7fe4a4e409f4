use super::options::ReadOptions;
use super::{Exit, parse};
use crate::analysis::compare::{Comparison, Conclusion, Rules, compare};
use crate::report::terminal::comparison;
use crate::results::Run;
use crate::text::console;
use anyhow::Result;
use clap::ValueHint;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench compare before after --threshold 5%")]
pub struct Compare {
    /// The run to compare against
    #[arg(value_hint = ValueHint::DirPath)]
    old: PathBuf,

    /// The run to judge
    #[arg(value_hint = ValueHint::DirPath)]
    new: PathBuf,

    #[command(flatten)]
    judging: Judging,
}

#[derive(clap::Args)]
pub struct Judging {
    /// The least change that matters; a time must also pass its noise. Space counts from 0.1% [default: 10% for times, 2% for counts]
    #[arg(long, value_parser = parse::percentage, allow_hyphen_values = true)]
    threshold: Option<f64>,

    /// Compare only space and status
    #[arg(long, conflicts_with = "threshold")]
    space_only: bool,

    /// Exit with 1 also if the runs could not have shown a regression
    #[arg(long, overrides_with = "require_verdict")]
    require_verdict: bool,

    /// Print every finding of two sweeps, and name the settings that only one run has
    #[arg(long)]
    list: bool,

    /// How to print the comparison
    #[arg(long, default_value = "table")]
    format: Format,

    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Markdown,
    Json,
}

impl Compare {
    pub(super) fn execute(self) -> Result<Exit> {
        self.judging.announce(&self.judging.compare(&self.old, &self.new, 1.0)?)
    }
}

impl Judging {
    /// With this share of the risk of a false alarm.
    pub fn compare(&self, old: &Path, new: &Path, share_of_risk: f64) -> Result<Comparison> {
        let load = |path| Run::load(path, self.reading.times());
        let rules = Rules { threshold: self.threshold, space_only: self.space_only, share_of_risk };
        compare(&load(old)?, &load(new)?, rules)
    }

    pub(super) fn announce(&self, found: &Comparison) -> Result<Exit> {
        console::result(match self.format {
            Format::Json => serde_json::to_string_pretty(found)?,
            Format::Table => comparison::for_terminal(found, self.list),
            Format::Markdown => comparison::markdown(found, self.list),
        });
        Ok(match found.conclusion {
            Conclusion::Regression => Exit::Fail,
            Conclusion::NoRegression => Exit::Pass,
            Conclusion::Inconclusive => Exit::pass_if(!self.require_verdict),
        })
    }
}
