//! A claim of the paper, and the verdict that the rows give.

use crate::analysis::Estimate;
use crate::text::Sheet;
use std::ops::RangeInclusive;

/// The chance of a wrong verdict. A claim that rests on several intervals shares it among them.
pub const RISK: f64 = 0.05;

pub struct Claim {
    pub claim: &'static str,
    pub paper: &'static str,
    /// When it counts as holding.
    pub criterion: &'static str,
    pub topic: Topic,
    /// The name of the exhibit that shows it.
    pub figure: String,
    /// `None` without the data.
    pub outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// Or load. Such a claim holds or fails whatever the implementation.
    Space,
    Time,
}

/// A claim with its criterion tried on the paper's own values too.
pub struct Judged {
    pub claim: Claim,
    pub on_papers_values: Outcome,
}

/// What was measured, and the verdict on it.
pub type Outcome = Option<(String, Verdict)>;

/// Ordered so that the least of several is the verdict on all, and the greatest that on any.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Differs,
    Inconclusive,
    Holds,
}

impl Verdict {
    /// For what has no noise.
    pub fn exactly(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Differs }
    }

    /// It holds if the whole interval lies in `range`, and differs if none of it does.
    pub fn within(interval: Option<(f64, f64)>, range: RangeInclusive<f64>) -> Self {
        match interval {
            Some((low, high)) if range.contains(&low) && range.contains(&high) => Self::Holds,
            Some((low, high)) if high < *range.start() || low > *range.end() => Self::Differs,
            _ => Self::Inconclusive,
        }
    }

    /// Whether the whole interval lies beyond `bound`.
    pub fn above(interval: Option<(f64, f64)>, bound: f64) -> Self {
        Self::within(interval, bound.next_up()..=f64::INFINITY)
    }
}

/// What was measured, and the verdict as a word.
fn cells(outcome: &Outcome) -> [String; 2] {
    let verdict = match outcome {
        Some((_, Verdict::Holds)) => "holds",
        Some((_, Verdict::Differs)) => "differs",
        Some((_, Verdict::Inconclusive)) => "inconclusive",
        None => "not_measured",
    };
    [outcome.as_ref().map_or(String::new(), |(measured, _)| measured.clone()), verdict.into()]
}

/// `1.52 (1.40 to 1.66)`, with the interval that misses with a chance of `risk`.
pub fn with_interval(estimate: &Estimate, risk: f64) -> String {
    let value = estimate.value;
    match estimate.interval_at(risk) {
        Some((low, high)) if high - low < 0.001 => format!("{value:.2}"),
        Some((low, high)) => format!("{value:.2} ({low:.2} to {high:.2})"),
        None => format!("{value:.2} (no interval)"),
    }
}

pub fn table(claims: &[Judged]) -> Sheet {
    let row = |Judged { claim, on_papers_values }: &Judged| {
        let topic = if claim.topic == Topic::Time { "time" } else { "space" };
        let mut row = vec![claim.claim.into(), claim.paper.into()];
        row.extend(cells(&claim.outcome));
        row.extend([claim.criterion.into(), topic.into()]);
        row.extend(on_papers_values.as_ref().map(|_| cells(on_papers_values)).unwrap_or_default());
        row
    };
    let columns =
        "claim paper measured verdict criterion subject papers_values verdict_on_papers_values";
    Sheet::of_columns(columns, claims.iter().map(row))
}

/// [`table`], with headings in words.
pub fn for_readers(claims: &[Judged]) -> Sheet {
    let header = [
        "claim",
        "the paper says",
        "we measured",
        "verdict",
        "it holds if",
        "about",
        "the paper's own values give",
        "verdict on those",
    ];
    Sheet { header: header.map(String::from).into(), ..table(claims) }
}

/// Those of one topic with the verdict first, and no criteria.
pub fn brief(claims: &[Judged], topic: Topic) -> Sheet {
    let row = |judged: &Judged| {
        let [measured, verdict] = cells(&judged.claim.outcome);
        [judged.claim.claim.into(), verdict, measured]
    };
    let chosen = claims.iter().filter(|judged| judged.claim.topic == topic);
    Sheet::new(["claim", "verdict", "measured"], chosen.map(row))
}

/// How many claims of one topic have each verdict, as a sentence.
pub fn tally(claims: &[Judged], topic: Topic) -> String {
    let rows = brief(claims, topic).rows;
    let count = |verdict: &str| rows.iter().filter(|row| row[1] == verdict).count();
    let verdicts = ["holds", "differs", "inconclusive", "not_measured"];
    let present = verdicts.into_iter().filter(|verdict| count(verdict) > 0);
    let counts: Vec<_> = present
        .map(|verdict| format!("{} {}", verdict.replace('_', " "), count(verdict)))
        .collect();
    let about = match topic {
        Topic::Space => "space and load, true or false of any implementation",
        Topic::Time => "time, tested for our code",
    };
    format!("{} claims on {about}: {}.", rows.len(), counts.join(", "))
}
