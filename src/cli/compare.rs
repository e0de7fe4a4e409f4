use super::options::ReadOptions;
use super::{Verdict, parse};
use crate::analysis::compare::{Comparison, Conclusion, Subject, Value, compare};
use crate::results::Run;
use crate::table::{Table, markdown_text};
use crate::{console, units};
use anyhow::Result;
use clap::ValueHint;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench compare before after --threshold 5%")]
pub struct Compare {
    /// The run to compare against
    #[arg(value_hint = ValueHint::DirPath)]
    old: PathBuf,

    /// The run to judge
    #[arg(value_hint = ValueHint::DirPath)]
    new: PathBuf,

    /// A time must change by more than this, and beyond its noise, to count. Space counts from 0.1%
    #[arg(long, default_value = "10%", value_parser = parse::percentage, allow_hyphen_values = true)]
    threshold: f64,

    /// Compare only space and status
    #[arg(long, conflicts_with = "threshold")]
    space_only: bool,

    /// Exit with 1 also if the repetitions could not have shown a regression
    #[arg(long)]
    require_verdict: bool,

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
    pub fn execute(self) -> Result<Verdict> {
        let threshold = (!self.space_only).then_some(self.threshold);
        let load = |path| Run::load(path, self.reading.times());
        let comparison = compare(&load(&self.old)?, &load(&self.new)?, threshold)?;
        let remarks = remarks(&comparison);
        console::result(match self.format {
            Format::Json => serde_json::to_string_pretty(&comparison)?,
            Format::Table => format!(
                "{}\n\n{}\n{}",
                table(&comparison).terminal(),
                remarks.join("\n"),
                headline(&comparison)
            ),
            Format::Markdown => {
                let items: String =
                    remarks.iter().map(|remark| format!("- {}\n", markdown_text(remark))).collect();
                format!(
                    "## {}\n\n{items}\n{}",
                    headline(&comparison),
                    table(&comparison).markdown()
                )
            }
        });
        Ok(match comparison.conclusion {
            Conclusion::Regression => Verdict::Fail,
            Conclusion::NoRegression => Verdict::Pass,
            Conclusion::Inconclusive => Verdict::pass_if(!self.require_verdict),
        })
    }
}

fn name(subject: &Subject) -> String {
    let threads =
        if subject.threads > 1 { format!(", {} threads", subject.threads) } else { String::new() };
    format!("{} (n = {}{threads})", subject.spec.short(), units::count(subject.n))
}

fn headline(comparison: &Comparison) -> String {
    if let Some(reason) = &comparison.reason {
        return format!("Inconclusive: {reason}");
    }
    let found = match comparison.regressions {
        0 => "No regression".into(),
        count => units::plural(count, "regression"),
    };
    format!("{found} in {}", units::plural(comparison.matched, "matched configuration"))
}

fn remarks(comparison: &Comparison) -> Vec<String> {
    let rule = match comparison.times_compared {
        true => format!(
            "Times count beyond {}%. All intervals together have 95% confidence.",
            units::rounded(100.0 * comparison.threshold, 2)
        ),
        false => "Times are not compared.".into(),
    };
    let added = comparison.added.iter().map(|subject| format!("Added: {}", name(subject)));
    let missing = comparison.missing.iter().map(|subject| format!("Missing: {}", name(subject)));
    added.chain(missing).chain(comparison.notes.clone()).chain([rule]).collect()
}

fn table(comparison: &Comparison) -> Table {
    let rows = comparison.findings.iter().map(|finding| {
        let places = if finding.metric == "space" { 4 } else { 1 };
        let [old, new] = [&finding.old, &finding.new].map(|value| match value {
            Value::Figure(figure) => format!("{figure:.places$}"),
            Value::Status(status) => status.clone(),
        });
        let percent = |share: f64| format!("{:+.*}%", places.min(2), 100.0 * share);
        let change = finding.change.map_or(String::new(), percent);
        let interval = finding.interval.map_or(String::new(), |(low, high)| match high {
            ..100.0 => format!("{} to {}", percent(low), percent(high)),
            _ => format!("from {}", percent(low)),
        });
        [
            name(&finding.subject),
            finding.metric.into(),
            old,
            new,
            change,
            interval,
            <&str>::from(finding.verdict).into(),
        ]
    });
    Table::new(["configuration", "metric", "old", "new", "change", "interval", "verdict"], rows)
}
