use super::choice::{self, Selection};
use super::options::ReadOptions;
use crate::analysis::{self, Point};
use crate::report::caveats::{self, UNFINISHED};
use crate::report::sheets::best;
use crate::report::{dashboards, sheets};
use crate::results::Run;
use crate::text::sheet::{latex_text, markdown_text};
use crate::text::{Sheet, console, wrap};
use anyhow::{Result, ensure};
use itertools::Itertools;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  phfbench show run --format markdown\n  phfbench show run --best --load-factors 1 --format latex"
)]
pub struct Show {
    /// A run folder
    #[arg(value_name = "RUN", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,

    /// How to print its figures
    #[arg(long, default_value = "table")]
    format: Format,

    /// Only each method's smallest and fastest functions, as a table for a paper
    #[arg(long)]
    best: bool,

    #[command(flatten, next_help_heading = "With --best")]
    selection: Selection,

    #[command(flatten, next_help_heading = None)]
    reading: ReadOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Markdown,
    Latex,
    Json,
    /// Version 0 of Bencher's metric format, for its older projects
    Bencher,
    /// Version 1, which its new projects take
    BencherV1,
    /// customSmallerIsBetter of github-action-benchmark
    BenchmarkAction,
}

impl Show {
    pub(super) fn execute(self) -> Result<()> {
        let run = Run::load(&self.folder, self.reading.times())?;
        // A dashboard's format has no place to say so.
        if run.is_unfinished()
            && matches!(self.format, Format::Bencher | Format::BencherV1 | Format::BenchmarkAction)
        {
            console::warn(UNFINISHED);
        }
        if self.best {
            return self.show_best(&run);
        }
        ensure!(self.selection.as_typed().is_whole(), "--methods and --load-factors need --best");
        let points = || analysis::points(&run.rows, run.times);
        let as_tables = |text: fn(&Sheet) -> String| {
            let failures = Some(sheets::failures(&run.rows)).filter(|sheet| !sheet.rows.is_empty());
            let tables = [sheets::configurations(&run)].into_iter().chain(failures);
            let tables = tables.map(|table| text(&table).trim_end().to_owned());
            tables
                .chain(caveats::variants(&run.rows))
                .chain(run.is_unfinished().then(|| UNFINISHED.into()))
                .join("\n\n")
        };
        console::result(match self.format {
            Format::Table => as_tables(Sheet::terminal),
            Format::Markdown => as_tables(Sheet::markdown),
            Format::Latex => as_tables(Sheet::latex),
            Format::Json => format!("{:#}", dashboards::plain(&points(), &run)),
            Format::Bencher => format!("{:#}", dashboards::bencher(&points())),
            Format::BencherV1 => format!("{:#}", dashboards::bencher_1(&points())),
            Format::BenchmarkAction => format!("{:#}", dashboards::benchmark_action(&points())),
        });
        Ok(())
    }

    fn show_best(&self, run: &Run) -> Result<()> {
        ensure!(run.manifest.counting.is_none(), "this run was counted, and --best needs times");
        let choice = choice::within(self.selection.as_typed(), run)?;
        let wholes = analysis::groups(run);
        let groups: Vec<_> =
            wholes.iter().map(|group| group.only(|point| choice.takes(point))).collect();
        let mut tables = Vec::new();
        let mut panels = choice.among(run.manifest.front_panels());
        panels.sort_by(|a, b| b.total_cmp(a));
        // On a terminal, the two ends stand for all unless some are chosen.
        if matches!(self.format, Format::Table) && choice.panels.is_empty() && panels.len() > 2 {
            panels.drain(1..panels.len() - 1);
        }
        for (group, panel) in groups.iter().cartesian_product(panels) {
            let entries = best::entries(group, panel);
            tables.extend((!entries.is_empty()).then_some((group, panel, entries)));
        }
        ensure!(!tables.is_empty(), "the run has no such function");
        let entries = tables.iter().flat_map(|(.., entries)| entries);
        let points: Vec<Point> = entries
            .map(|entry| entry.point)
            .unique_by(|point| (point.n, point.thread_limit, &point.spec))
            .cloned()
            .collect();
        let measured = wholes.iter().flat_map(|group| group.methods()).unique().count();
        let mut note = best::note(&run.manifest, &points, measured);
        if run.is_unfinished() {
            note = format!("{UNFINISHED} {note}");
        }
        let as_text = |table: fn(&Sheet) -> String, prose: fn(&str) -> String| {
            let mut parts = Vec::new();
            for (group, panel, entries) in &tables {
                parts.push(prose(&best::title(group, *panel)));
                parts.push(table(&best::sheet(group, entries)).trim_end().into());
            }
            parts.push(prose(&note));
            parts.join("\n\n")
        };
        console::result(match self.format {
            Format::Table => as_text(Sheet::terminal, |text| wrap::paragraph(text, "")),
            Format::Markdown => as_text(Sheet::markdown, markdown_text),
            Format::Latex => as_text(Sheet::latex, |text| {
                format!("\\medskip\\noindent {}\\medskip", latex_text(text))
            }),
            Format::Json => {
                let table =
                    |(group, panel, entries): &(&analysis::Group, f64, Vec<best::Entry>)| {
                        dashboards::best(group, *panel, entries)
                    };
                let tables: Vec<_> = tables.iter().map(table).collect();
                format!(
                    "{:#}",
                    serde_json::json!({ "tables": tables, "note": note, "unfinished": run.is_unfinished() })
                )
            }
            Format::Bencher => format!("{:#}", dashboards::bencher(&points)),
            Format::BencherV1 => format!("{:#}", dashboards::bencher_1(&points)),
            Format::BenchmarkAction => format!("{:#}", dashboards::benchmark_action(&points)),
        });
        Ok(())
    }
}
