//! What a reproduction checks of itself, before it gives verdicts.

use super::claim::Topic;
use super::{Claim, Data, Experiment, fronts, lead, scaling};
use crate::analysis::{MIN_REPETITIONS, Objective, Point};
use crate::contenders::{is_baseline, label};
use crate::results::{DEFAULT_LOAD_FACTORS, Row};
use crate::text::units;
use std::collections::BTreeSet;

/// Each as a sentence. `all` has every experiment with its data.
pub fn findings(all: &[(&Experiment, Data)]) -> Vec<String> {
    let mut findings = Vec::new();
    for (experiment, data) in all {
        if data.is_unfinished {
            findings.push(format!("{} is unfinished, so it decides no claim.", experiment.name));
        }
        let mut judged = data.points.clone();
        if experiment.name == fronts::EXPERIMENT.name {
            judged = judged_fronts(data);
            findings.extend(unexplained(data));
        }
        if experiment.name == scaling::EXPERIMENT.name {
            judged = scaling::judged(&data.points);
            findings.extend(scaling::other_spaces(&data.points_in(data.papers)));
        }
        let judges_time = |claim: &Claim| claim.topic == Topic::Time && claim.outcome.is_some();
        if (experiment.claims)(data).iter().any(judges_time) {
            let name = experiment.name;
            let rest_on = |points| format!("The verdicts of {name} rest on {points}.");
            findings.extend(unrepeated(&judged).map(rest_on));
        }
    }
    findings
}

/// Methods that took part in a sweep, but have neither a point in some panel nor a row that says why.
fn unexplained(fronts: &Data) -> Vec<String> {
    let mut findings = Vec::new();
    for group in &fronts.groups {
        for method in
            fronts.swept(group.n).filter(|name| !is_baseline(name)).collect::<BTreeSet<_>>()
        {
            let is_reason =
                |row: &Row| (row.n, &*row.spec.method) == (group.n, method) && row.outcome.is_err();
            let is_empty =
                |&panel: &f64| group.front_of(method, panel, Objective::Build).is_empty();
            if let Some(panel) = DEFAULT_LOAD_FACTORS.into_iter().find(is_empty)
                && !fronts.rows.iter().any(is_reason)
            {
                let name = label(method);
                let n = units::count(group.n);
                findings.push(format!(
                    "At n = {n}, {name} has no point from load factor {panel} up, and no row says why."
                ));
            }
        }
    }
    findings
}

/// The points that the claims and findings on fronts rest on.
fn judged_fronts(data: &Data) -> Vec<Point> {
    let judged = data.groups.iter().filter(|group| group.n <= data.scale.n);
    judged.flat_map(|group| lead::deciding(group, data.fields())).collect()
}

fn unrepeated(points: &[Point]) -> Option<String> {
    let few = points.iter().filter(|point| point.measurements.len() < MIN_REPETITIONS);
    let few: BTreeSet<_> = few.map(|point| (point.n, point.spec.short())).collect();
    let (n, first) = few.first()?;
    let points = units::plural(few.len(), "point");
    let n = units::count(*n);
    Some(format!("{points} with under three repetitions, such as {first} at n = {n}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{QUIET, Truth, data};

    #[test]
    fn an_empty_panel_and_too_few_repetitions_are_found() {
        let whole = data(&[Truth::of("sichash")], QUIET);
        assert!(unexplained(&whole).is_empty() && unrepeated(&whole.points).is_none());
        let mut thin = data(&[Truth { load_factor: 0.97, ..Truth::of("sichash") }], QUIET);
        thin.groups[0].points[0].measurements.truncate(2);
        assert!(unexplained(&thin)[0].contains("SicHash has no point from load factor 1 up"));
        assert!(unrepeated(&judged_fronts(&thin)).unwrap().starts_with("1 point with"));
    }
}
