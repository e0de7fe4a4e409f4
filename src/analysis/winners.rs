//! The one judgement of who wins. Every output that names a winner takes it from here.

use super::{Objective, Point, Resolution};
use itertools::Itertools;

/// The chance that the truly best point is not among those named.
const RISK: f64 = 0.05;

/// However wide an interval is, it puts no point first that costs more than this multiple of the least.
const SAME_COST: f64 = 1.03;

/// So much may a point's space exceed a budget that was computed from it.
pub(super) const ROUNDING: f64 = 1e-11;

/// The best point, and then all that may be as good, by ascending cost. Those with a flaw take no part.
///
/// The best of many noisy times is partly luck, so its lead must hold against each of the others
/// with a share of the risk. Those that are behind even so had no chance of that luck, and the rest
/// then share the risk among fewer.
pub fn leaders<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Vec<&'a Point> {
    let mut ranked: Vec<_> = points.into_iter().filter(|point| point.may_win(objective)).collect();
    ranked.sort_by(|a, b| a.compare(b, objective));
    let Some(&best) = ranked.first() else { return ranked };
    loop {
        let candidates = ranked.len();
        // Only one side of each interval can mislead.
        let risk = 2.0 * RISK / (candidates - 1).max(1) as f64;
        let is_behind = |other: &Point| match other.noisy(objective).zip(best.noisy(objective)) {
            Some((cost, least)) => cost.is_above(&least, risk),
            None => other.bits > best.bits,
        };
        ranked.retain(|other| !is_behind(other));
        // The intervals of a run without turns are too narrow for that.
        if ranked.len() == candidates || best.turns == 0 {
            return ranked;
        }
    }
}

/// How sure it is that the first method is the best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Lead {
    BeyondNoise,
    /// Another method may be as good.
    WithinNoise,
    TooFewRuns,
    /// A setting that the run has yet to measure could beat it.
    Unfinished,
    /// It beats all that was measured, but by less than its plan resolves.
    Narrow,
}

#[derive(Debug, PartialEq)]
pub struct Winners<'a> {
    pub lead: Lead,
    /// The one to take, and in a tie the best of each other method that may be the best.
    pub points: Vec<&'a Point>,
}

impl<'a> Winners<'a> {
    pub fn first(&self) -> &'a Point {
        self.points[0]
    }

    pub fn methods(&self) -> impl Iterator<Item = &'a str> + use<'a, '_> {
        self.points.iter().map(|point| point.spec.method.as_str())
    }

    /// As files name it.
    pub fn verdict(&self) -> &'static str {
        match self.lead {
            Lead::BeyondNoise => "sole",
            Lead::WithinNoise => "tied",
            Lead::TooFewRuns | Lead::Unfinished | Lead::Narrow => "unconfirmed",
        }
    }

    pub fn is_sure(&self) -> bool {
        self.lead == Lead::BeyondNoise
    }

    /// Whether the rows support it, as a win over what was measured or as a tie.
    pub fn is_confirmed(&self) -> bool {
        matches!(self.lead, Lead::BeyondNoise | Lead::Narrow | Lead::WithinNoise)
    }
}

/// Of the points that are as good as the best, the best all-rounder comes first. `None` if none may win.
pub fn winners<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Option<Winners<'a>> {
    winners_within(points, f64::INFINITY, objective)
}

/// The [`winners`] within a budget, in the unit of [`Point::space`]. Those just beyond it are rivals too.
pub fn winners_within<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    budget: f64,
    objective: Objective,
) -> Option<Winners<'a>> {
    let budget = budget + ROUNDING;
    let field: Vec<_> = points.into_iter().filter(|point| point.may_win(objective)).collect();
    let leaders = leaders(field.iter().copied().filter(|point| point.space() <= budget), objective);
    let best = *leaders.first()?;
    let mut points = vec![best];
    if best.is_confirmed(objective) {
        let limit = SAME_COST * best.cost(objective);
        let mut equals = leaders.clone();
        equals.retain(|point| point.is_confirmed(objective) && point.cost(objective) <= limit);
        let first = equals.into_iter().min_by(|a, b| a.compare(b, Objective::Balance));
        points = first.into_iter().chain(leaders).unique_by(|point| &point.spec.method).collect();
    }
    let lead = match points.len() {
        2.. => Lead::WithinNoise,
        _ if best.lacks_rivals => Lead::Unfinished,
        _ if !best.is_confirmed(objective) => Lead::TooFewRuns,
        _ if is_narrow(best, &field, budget, objective) => Lead::Narrow,
        _ => Lead::BeyondNoise,
    };
    Some(Winners { lead, points })
}

/// Whether a setting of another method, which the plan left out, may be as good within the budget.
fn is_narrow(best: &Point, field: &[&Point], budget: f64, objective: Objective) -> bool {
    let Some(of_plan) = best.resolution else { return false };
    let leads_the_need = field.iter().all(|point| point.cost(objective) >= best.cost(objective));
    let resolution = if leads_the_need { Resolution::DENSE } else { of_plan };
    field.iter().any(|rival| {
        rival.spec.method != best.spec.method
            && resolution.least_space(rival) <= budget
            && resolution.may_match(rival, best, objective)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::points;
    use crate::analysis::simulation::{Machine, row};
    use crate::results::{HUGE_FROM, Row, Times};

    /// In how many of 200 runs one method is named alone.
    fn sole_winners(truths: &[f64], repetitions: u32) -> usize {
        let mut machine = Machine::noisy(0.7);
        let is_sole = |_: &u32| {
            let mut points = points(&machine.rows(truths, repetitions), Times::Steadied);
            points.iter_mut().for_each(|point| point.turns = 100);
            winners(&points, Objective::Build).unwrap().is_sure()
        };
        (0..200).filter(is_sole).count()
    }

    #[test]
    fn only_the_smallest_wins_without_repetitions_and_the_all_rounder_need_be_best_in_nothing() {
        let rows = [row("a", 1.0, 1.5, 900.0), row("b", 1.0, 2.0, 50.0), row("c", 1.0, 9.0, 45.0)];
        let points = points(&rows, Times::Steadied);
        let judged = |objective| winners(&points, objective).map(|it| (it.first(), it.lead));
        assert_eq!(judged(Objective::Space), Some((&points[0], Lead::BeyondNoise)));
        assert_eq!(judged(Objective::Balance), Some((&points[1], Lead::TooFewRuns)));
        assert_eq!(judged(Objective::Build), Some((&points[2], Lead::TooFewRuns)));
    }

    /// The lead of `a`, with 2 bits and 100 ns, over `b`, in a sweep of so many keys.
    fn lead_over((bits, ns): (f64, f64), n: u64, budget: f64, objective: Objective) -> Lead {
        let mut rows = Vec::new();
        for (repetition, noise) in [(1, 1.0), (2, 0.999), (3, 1.001)] {
            let build = |(spec, bits, ns)| Row { repetition, ..row(spec, 1.0, bits, ns * noise) };
            rows.extend([("a", 2.0, 100.0), ("b", bits, ns)].map(build));
        }
        let mut points = points(&rows, Times::Raw);
        points.iter_mut().for_each(|point| point.resolution = Some(Resolution::of_sweep(n)));
        let found = winners_within(&points, budget, objective).unwrap();
        assert_eq!(found.first().spec.method, "a");
        found.lead
    }

    #[test]
    fn a_lead_that_is_finer_than_the_plan_is_narrow_in_every_need() {
        for n in [1000, HUGE_FROM] {
            let lead = |rival, need| lead_over(rival, n, f64::INFINITY, need);
            assert_eq!(lead((3.0, 110.0), Objective::Build), Lead::Narrow);
            assert_eq!(lead((3.0, 120.0), Objective::Build), Lead::BeyondNoise);
            assert_eq!(lead((2.04, 500.0), Objective::Space), Lead::Narrow);
            assert_eq!(lead((2.1, 500.0), Objective::Space), Lead::BeyondNoise);
        }
    }

    #[test]
    fn a_faster_rival_beyond_the_budget_counts_as_far_as_the_plan_is_coarse() {
        let lead = |rival, n| lead_over(rival, n, 2.0, Objective::Build);
        assert_eq!(lead((2.04, 50.0), 1000), Lead::Narrow);
        assert_eq!(lead((3.0, 50.0), 1000), Lead::BeyondNoise);
        assert_eq!(lead((3.0, 50.0), HUGE_FROM), Lead::Narrow);
    }

    #[test]
    fn slow_settings_do_not_blur_a_lead_among_the_fast() {
        let mut with_slow = [400.0; 100];
        with_slow[..2].copy_from_slice(&[92.0, 100.0]);
        assert!(sole_winners(&with_slow, 3) + 10 >= sole_winners(&with_slow[..2], 3));
    }

    #[test]
    fn luck_makes_no_winner_but_a_real_lead_does() {
        let mut truths = [100.0; 30];
        assert!(sole_winners(&truths, 3) <= 10);
        truths[7] = 80.0;
        assert!(sole_winners(&truths, 3) >= 190);
        assert_eq!(sole_winners(&truths, 2), 0);
    }
}
