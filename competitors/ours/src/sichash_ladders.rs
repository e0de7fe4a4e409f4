//! The settings of SicHash that a sweep may choose from.

use phfbench_method::{Ladder, Request};
use sichash::Mix;

/// The tables' usual load in a minimal function, as in the paper's appendix.
pub const MINIMAL_ALPHA: f64 = 0.97;

/// How far a mix's threshold lies above alpha, as a share of the free cells.
const EASY: [f64; 6] = [0.9, 0.75, 0.6, 0.45, 0.3, 0.2];

/// Time rises steeply towards a margin of 0, so the steps shrink. Below it tables are overloaded.
const HARD: [f64; 12] =
    [0.12, 0.06, 0.03, 0.008, -0.01, -0.03, -0.048, -0.066, -0.084, -0.1, -0.12, -0.15];

/// Up to this load the keys with two choices set the threshold. That limit is soft, so tables can
/// be overloaded much further: these rungs put the threshold this far below alpha.
const TWO_CHOICE_LIMIT: f64 = 0.86;
const TWO_CHOICE_OVERLOADS: [f64; 12] =
    [-0.008, 0.018, 0.031, 0.039, 0.045, 0.05, 0.056, 0.062, 0.068, 0.075, 0.085, 0.1];

const FORMS: [&str; 7] = [
    "",
    "overload=1.025,",
    "w=32,",
    "b=20000,",
    "metadata=compact,",
    "b=2000,metadata=compact,",
    "b=500,metadata=compact,",
];

pub fn ladders(request: &Request) -> Vec<Ladder> {
    let mut tables: Vec<_> =
        request.non_minimal().map(|alpha| (alpha, alpha, &FORMS[..])).collect();
    if request.wants_minimal() {
        tables.push((1.0, MINIMAL_ALPHA, &FORMS));
        tables.extend([0.9, 0.95, 0.98, 0.99].map(|alpha| (1.0, alpha, &FORMS[..1])));
    }
    let mut ladders = Vec::new();
    for (load_factor, alpha, forms) in tables {
        let prefix = format!("alpha={alpha},minimal={},", load_factor == 1.0);
        let smallest = mixes(alpha, Mix::smallest_for_threshold);
        for form in forms {
            ladders.push(Ladder::of(load_factor, &format!("{prefix}{form}"), &smallest));
        }
        if forms.len() > 1 {
            let few_with_four = mixes(alpha, |threshold| Mix::for_threshold(threshold, 0.9));
            ladders.push(Ladder::of(load_factor, &prefix, few_with_four));
        }
    }
    ladders
}

/// From a threshold far above alpha to one just below it.
fn mixes(alpha: f64, reaching: impl Fn(f64) -> Option<Mix>) -> Vec<String> {
    let overloads = TWO_CHOICE_OVERLOADS.map(|overload| -overload / (1.0 - alpha));
    let hard = if alpha <= TWO_CHOICE_LIMIT { overloads } else { HARD };
    let thresholds = EASY.into_iter().chain(hard).map(|margin| alpha + margin * (1.0 - alpha));
    let spell = |mix: Mix| {
        let p1 = (mix.p1() * 1000.0).round() / 1000.0;
        format!("p1={p1},p2={:.3}", mix.p2().min(1.0 - p1))
    };
    thresholds.filter_map(reaching).map(spell).collect()
}
