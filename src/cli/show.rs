use super::options::ReadOptions;
use crate::analysis;
use crate::report::{dashboards, sheets};
use crate::results::Run;
use crate::text::{Sheet, console};
use anyhow::Result;
use itertools::Itertools;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench show run --format markdown")]
pub struct Show {
    /// A run folder
    #[arg(value_name = "RUN", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,

    /// How to print its figures
    #[arg(long, default_value = "table")]
    format: Format,

    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Markdown,
    Latex,
    Json,
    /// Bencher's metric format
    Bencher,
    /// customSmallerIsBetter of github-action-benchmark
    BenchmarkAction,
}

impl Show {
    pub(super) fn execute(self) -> Result<()> {
        let run = Run::load(&self.folder, self.reading.times())?;
        let points = || analysis::points(&run.rows, run.times);
        let as_tables = |text: fn(&Sheet) -> String| {
            let failures = Some(sheets::failures(&run.rows)).filter(|sheet| !sheet.rows.is_empty());
            let tables = [sheets::configurations(&run)].into_iter().chain(failures);
            tables.map(|table| text(&table).trim_end().to_owned()).join("\n\n")
        };
        console::result(match self.format {
            Format::Table => as_tables(Sheet::terminal),
            Format::Markdown => as_tables(Sheet::markdown),
            Format::Latex => as_tables(Sheet::latex),
            Format::Json => format!("{:#}", dashboards::plain(&points(), &run.rows)),
            Format::Bencher => format!("{:#}", dashboards::bencher(&points())),
            Format::BenchmarkAction => format!("{:#}", dashboards::benchmark_action(&points())),
        });
        Ok(())
    }
}
