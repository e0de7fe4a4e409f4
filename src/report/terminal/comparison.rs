//! A comparison of two runs, for a reader.

use crate::analysis::compare::{Case, Comparison, Finding, Value};
use crate::results::Spec;
use crate::text::{Sheet, markdown_text, units};

/// With `lists`, it names what only one run has.
pub fn for_terminal(comparison: &Comparison, lists: bool) -> String {
    let table = table(comparison).terminal();
    let remarks = remarks(comparison, lists);
    format!("{table}\n\n{}\n{}", remarks.join("\n"), headline(comparison))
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
