//! A claim of the paper, and the verdict that the rows give.

use crate::analysis::Estimate;
use crate::table::Table;
use std::ops::RangeInclusive;

/// The chance of a wrong verdict. A claim that rests on several intervals shares it among them.
pub const RISK: f64 = 0.05;

pub struct Claim {
    pub claim: &'static str,
    pub paper: &'static str,
    /// When it counts as holding.
    pub criterion: &'static str,
    /// `None` without the data.
    pub outcome: Outcome,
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

impl Claim {
    fn verdict(&self) -> &'static str {
        match self.outcome {
            Some((_, Verdict::Holds)) => "holds",
            Some((_, Verdict::Differs)) => "differs",
            Some((_, Verdict::Inconclusive)) => "inconclusive",
            None => "not_measured",
        }
    }
}

/// `1.52 (1.40 to 1.66)`, with the interval that misses with a chance of `risk`.
pub fn with_interval(estimate: &Estimate, risk: f64) -> String {
    let value = estimate.value;
    match estimate.interval_at(risk) {
        Some((low, high)) => format!("{value:.2} ({low:.2} to {high:.2})"),
        None => format!("{value:.2} (no interval)"),
    }
}

pub fn table(claims: &[Claim]) -> Table {
    let rows = claims.iter().map(|claim| {
        let measured = claim.outcome.as_ref().map_or("", |(measured, _)| measured);
        [claim.claim, claim.paper, measured, claim.verdict(), claim.criterion].map(String::from)
    });
    Table::new(["claim", "paper", "measured", "verdict", "criterion"], rows)
}

/// The verdict first, and no criteria.
pub fn brief(claims: &[Claim]) -> Table {
    let rows = table(claims).rows.into_iter();
    Table::new(
        ["claim", "verdict", "measured"],
        rows.map(|row| [0, 3, 2].map(|at| row[at].clone())),
    )
}

/// How many claims have each verdict, as a sentence.
pub fn tally(claims: &[Claim]) -> String {
    let count = |verdict: &str| claims.iter().filter(|claim| claim.verdict() == verdict).count();
    let verdicts = ["holds", "differs", "inconclusive", "not_measured"];
    let present = verdicts.into_iter().filter(|verdict| count(verdict) > 0);
    let counts =
        Vec::from_iter(present.map(|it| format!("{} {}", it.replace('_', " "), count(it))));
    format!("Verdicts on {} claims of the paper: {}.", claims.len(), counts.join(", "))
}
