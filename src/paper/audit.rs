//! What a reproduction checks of itself, before it gives verdicts.

use super::claim::{RISK, Topic, Verdict};
use super::{Claim, Data, Experiment, Rivals, fronts, lead, scaling};
use crate::analysis::{self, Group, MIN_REPETITIONS, Objective, Point};
use crate::contenders::{is_baseline, label};
use crate::results::{DEFAULT_LOAD_FACTORS, Row, Times};
use crate::text::units;
use std::collections::BTreeSet;

/// A point is beaten by one that is no larger, and surely this many times as fast.
const MARGIN: f64 = 1.1;

/// Each as a sentence. `all` has every experiment with its data.
pub fn findings(all: &[(&Experiment, Data)], times: Times) -> Vec<String> {
    let rows: Vec<_> = all.iter().flat_map(|(_, data)| &data.rows).cloned().collect();
    let points = analysis::points(&rows, times);
    let mut findings = Vec::new();
    for (experiment, data) in all {
        if data.is_unfinished {
            findings.push(format!("{} is unfinished, so it decides no claim.", experiment.name));
        }
        let mut judged = data.points.clone();
        if experiment.name == fronts::EXPERIMENT.name {
            judged = judged_fronts(data);
            let shown: Vec<_> = data.groups.iter().flat_map(front_points).collect();
            findings.extend(beaten(&shown, &points));
            findings.extend(unexplained(data));
        }
        if experiment.name == scaling::EXPERIMENT.name {
            judged = scaling::judged(&data.points);
            findings.extend(beaten(&chosen_for_scaling(data, &points), &points));
        }
        let judges_time = |claim: &Claim| claim.topic == Topic::Time && claim.outcome.is_some();
        if (experiment.claims)(data).iter().any(judges_time) {
            let name = experiment.name;
            findings.extend(
                unrepeated(&judged).map(|spec| format!("The verdicts of {name} rest on {spec}.")),
            );
        }
    }
    findings
}

/// At the size whose fronts they come from. The paper's algorithms only follow ours.
fn chosen_for_scaling<'a>(data: &Data, pooled: &'a [Point]) -> Vec<(f64, &'a Point)> {
    let is_chosen = |point: &&Point| {
        point.n == data.scale.n
            && Rivals::Today.admit(point)
            && data.points.iter().any(|own| own.spec == point.spec)
    };
    let panel = |point: &Point| if point.reaches(1.0) { 1.0 } else { 0.95 };
    pooled.iter().filter(is_chosen).map(|point| (panel(point), point)).collect()
}

/// The points of all methods' construction fronts, each with its panel.
fn front_points(group: &Group) -> Vec<(f64, &Point)> {
    let mut points = Vec::new();
    for panel in DEFAULT_LOAD_FACTORS {
        for method in group.methods() {
            let front = group.front_of(method, panel, Objective::Build);
            points.extend(front.into_iter().map(|point| (panel, point)));
        }
    }
    points
}

/// Those of `shown` that stand for their method's best in a panel, and that one of `all` beats.
fn beaten(shown: &[(f64, &Point)], all: &[Point]) -> BTreeSet<String> {
    let mut findings = BTreeSet::new();
    for &(panel, point) in shown {
        let beats = |other: &&Point| {
            let lead = point.times[&Objective::Build].over(&other.times[&Objective::Build]);
            (&other.spec.method, other.n) == (&point.spec.method, point.n)
                && other.reaches(panel)
                && other.bits <= point.bits
                && Verdict::above(lead.interval_at(RISK / shown.len() as f64), MARGIN)
                    == Verdict::Holds
        };
        findings.extend(all.iter().find(beats).map(|other| {
            let loser = point.spec.short();
            let winner = other.spec.short();
            let n = units::count(point.n);
            format!("At n = {n}, {loser} is shown, though {winner} is no larger and builds faster.")
        }));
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
    use crate::paper::made_up::{NOISY, QUIET, Truth, data};

    #[test]
    fn only_a_sure_lead_of_the_same_method_in_the_same_panel_beats_a_point() {
        let faster = |spec, load_factor| Truth { build: 50.0, load_factor, ..Truth::of(spec) };
        for (other, noise, expected) in [
            (faster("sichash:b=9000", 1.0), QUIET, 1),
            (faster("sichash:b=9000", 1.0), NOISY, 0),
            (faster("sichash:b=9000", 0.9), QUIET, 0),
            (faster("wbpm", 1.0), QUIET, 0),
        ] {
            let data = data(&[Truth::of("sichash"), other], noise);
            assert_eq!(beaten(&[(1.0, data.of("sichash")[0])], &data.points).len(), expected);
        }
    }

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
