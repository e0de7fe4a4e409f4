//! Comparing counts, which are exact.

use super::{Change, Finding, Pair, exact_finding};
use crate::results::{Counts, EVENTS, Manifest, Objective};

pub const THRESHOLD: f64 = 0.02;

/// Why the counts of two runs can't be compared.
pub fn obstacle(old: &Manifest, new: &Manifest) -> Option<String> {
    let Some((before, after)) = old.counting.as_ref().zip(new.counting.as_ref()) else {
        return Some("one run was counted and the other timed".into());
    };
    let has_cxx = |run: &Manifest| run.methods.iter().any(|method| method.name == "pthash");
    let new_cxxflags = if has_cxx(new) { &new.build.cxxflags } else { &old.build.cxxflags };
    let conditions = [
        ("compiler", &old.build.compiler, &new.build.compiler),
        ("target", &old.build.target, &new.build.target),
        ("target features", &old.build.target_features, &new.build.target_features),
        ("C++ flags", &old.build.cxxflags, new_cxxflags),
        ("libc", &before.libc, &after.libc),
        ("valgrind", &before.valgrind, &after.valgrind),
        ("simulated caches", &before.caches, &after.caches),
    ];
    let (name, old, new) = conditions.into_iter().find(|(_, old, new)| old != new)?;
    Some(format!("counts depend on the {name}, and the runs have `{old}` and `{new}`"))
}

/// The instructions and the cost of each phase.
pub fn findings(pair: &Pair, threshold: f64) -> Vec<Finding> {
    let mut findings = Vec::new();
    for phase in Objective::USUAL {
        let series = pair.series(|measurement| measurement.counts.get(&phase).copied());
        let [Some(old), Some(new)] = series.unwrap_or_default().map(Counts::median) else {
            continue;
        };
        let judge = |name: &str, figure: fn(&Counts) -> f64| {
            let metric = format!("{} {name}", phase.of_function().name());
            exact_finding(pair, &metric, [&old, &new].map(figure), threshold)
        };
        let mut cost = judge("cost", Counts::cost);
        cost.moved = (cost.verdict != Change::Unchanged).then(|| moved_most(&old, &new));
        findings.extend([judge("instructions", Counts::instructions), cost]);
    }
    findings
}

fn moved_most(old: &Counts, new: &Counts) -> String {
    let part = |&event: &usize| EVENTS[event].weight * (new.0[event] - old.0[event]).abs();
    let event = (0..EVENTS.len()).max_by(|a, b| part(a).total_cmp(&part(b))).unwrap_or(0);
    format!("{} {:.2} to {:.2}", EVENTS[event].name, old.0[event], new.0[event])
}
