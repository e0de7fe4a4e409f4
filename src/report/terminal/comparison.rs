//! A comparison of two runs, for a reader.

use super::SCREEN;
use crate::analysis::compare::{Case, Change, Comparison, Finding, Value};
use crate::results::Spec;
use crate::text::{Sheet, console, markdown_text, units, wrap};
use itertools::Itertools;

/// With `lists`, it gives every finding, and names what only one run has.
pub fn for_terminal(comparison: &Comparison, lists: bool) -> String {
    let ending = format!("{}\n{}", remarks(comparison, lists).join("\n"), headline(comparison));
    let whole = format!("{}\n\n{ending}", table(comparison).terminal());
    if lists || !comparison.is_of_sweeps || whole.lines().count() <= SCREEN {
        return whole;
    }
    let ending = wrap::lines(&format!("--list gives every finding.\n{ending}"), console::width());
    let mut text = tally(comparison).terminal() + "\n";
    for line in regressions(comparison) {
        let line = wrap::lines(&line, console::width());
        if [&text, &line, &ending].map(|part| part.lines().count()).iter().sum::<usize>() >= SCREEN
        {
            break;
        }
        text += &(line + "\n");
    }
    format!("{text}\n{ending}")
}

/// How many findings of each metric have each verdict.
fn tally(comparison: &Comparison) -> Sheet {
    const VERDICTS: [Change; 4] =
        [Change::Regression, Change::Improvement, Change::Unchanged, Change::TooNoisy];
    let mut sheet = Sheet::new(["metric"], []);
    sheet.header.extend(VERDICTS.map(|verdict| <&str>::from(verdict).into()));
    for metric in comparison.findings.iter().map(|finding| &finding.metric).unique() {
        let own = || comparison.findings.iter().filter(|finding| finding.metric == *metric);
        let counts =
            VERDICTS.map(|verdict| own().filter(|finding| finding.verdict == verdict).count());
        sheet.rows.push(
            [metric.clone()].into_iter().chain(counts.map(|count| count.to_string())).collect(),
        );
    }
    sheet
}

/// A line for each, the gravest first: a change of status has no figure, and outweighs any.
fn regressions(comparison: &Comparison) -> Vec<String> {
    let gravity = |finding: &Finding| finding.change.unwrap_or(f64::INFINITY);
    let found = comparison.findings.iter().filter(|finding| finding.verdict == Change::Regression);
    let specs: Vec<_> =
        comparison.findings.iter().map(|finding| &finding.case.spec).dedup().collect();
    let line = |finding| {
        let [case, metric, old, new, change, ..] = row(finding, &specs);
        format!("{case}: {metric} {old} to {new} {change}").trim_end().to_owned()
    };
    found.sorted_by(|a, b| gravity(b).total_cmp(&gravity(a))).map(line).collect()
}

pub fn markdown(comparison: &Comparison, lists: bool) -> String {
    let item = |remark: &String| format!("- {}\n", markdown_text(remark));
    let items: String = remarks(comparison, lists).iter().map(item).collect();
    format!(
        "## {}\n\n{items}\n{}",
        markdown_text(&headline(comparison)),
        table(comparison).markdown()
    )
}

fn name(case: &Case, among: &[&Spec]) -> String {
    let threads =
        if case.threads > 1 { format!(", {} threads", case.threads) } else { String::new() };
    format!("{} (n = {}{threads})", case.spec.short_among(among), units::count(case.n))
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

fn remarks(comparison: &Comparison, lists: bool) -> Vec<String> {
    let unmatched = comparison.added.iter().chain(&comparison.missing);
    let specs: Vec<_> = unmatched.map(|case| &case.spec).collect();
    let mut remarks = Vec::new();
    for (word, cases) in [("Added", &comparison.added), ("Missing", &comparison.missing)] {
        if lists {
            remarks.extend(cases.iter().map(|case| format!("{word}: {}", name(case, &specs))));
        } else if !cases.is_empty() {
            let count = units::plural(cases.len(), "configuration");
            remarks.push(format!("{word}: {count}, which --list names."));
        }
    }
    remarks.extend(comparison.notes.clone());
    let percent = units::rounded(100.0 * comparison.threshold, 2);
    remarks.push(if comparison.counts_compared {
        format!("Instructions and costs are for one key or query, and count beyond {percent}%.")
    } else if comparison.times_compared {
        format!("Times count beyond {percent}%. All intervals together have 95% confidence.")
    } else {
        "Times are not compared.".into()
    });
    remarks
}

fn table(comparison: &Comparison) -> Sheet {
    let mut specs: Vec<_> = comparison.findings.iter().map(|finding| &finding.case.spec).collect();
    specs.dedup();
    let rows = comparison.findings.iter().map(|finding| row(finding, &specs));
    let detail = if comparison.counts_compared { "moved most" } else { "interval" };
    Sheet::new(["configuration", "metric", "old", "new", "change", detail, "verdict"], rows)
}

fn row(finding: &Finding, among: &[&Spec]) -> [String; 7] {
    let places = if finding.metric.ends_with("space") || finding.metric.starts_with("slots") {
        4
    } else {
        1
    };
    let [old, new] = [&finding.old, &finding.new].map(|value| match value {
        Value::Figure(figure) => format!("{figure:.places$}"),
        Value::Status(status) => status.clone(),
    });
    let percent = |share: f64| format!("{:+.*}%", places.min(2), 100.0 * share);
    let change = finding.change.map_or(String::new(), percent);
    let detail = finding.interval.map(|(low, high)| match high {
        ..100.0 => format!("{} to {}", percent(low), percent(high)),
        _ => format!("from {}", percent(low)),
    });
    let detail = detail.or(finding.moved.clone());
    let case = name(&finding.case, among);
    let verdict = <&str>::from(finding.verdict).into();
    [case, finding.metric.clone(), old, new, change, detail.unwrap_or_default(), verdict]
}
