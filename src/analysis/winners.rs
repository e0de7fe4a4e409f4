//! The one judgement of who wins. Every output that names a winner takes it from here.

use super::{Objective, Point};
use itertools::Itertools;

/// The chance that the truly best point is not among those named.
const RISK: f64 = 0.05;

/// However wide an interval is, it puts no point first that costs more than this multiple of the least.
const SAME_COST: f64 = 1.03;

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
    /// A setting that the run left out could beat it.
    Unfinished,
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
            Lead::TooFewRuns | Lead::Unfinished => "unconfirmed",
        }
    }

    pub fn is_sure(&self) -> bool {
        self.lead == Lead::BeyondNoise
    }

    /// Whether the rows support it, as a sole win or as a tie.
    pub fn is_confirmed(&self) -> bool {
        matches!(self.lead, Lead::BeyondNoise | Lead::WithinNoise)
    }
}

/// Of the points that are as good as the best, the best all-rounder comes first. `None` if none may win.
pub fn winners<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Option<Winners<'a>> {
    let leaders = leaders(points, objective);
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
        _ if best.is_confirmed(objective) => Lead::BeyondNoise,
        _ => Lead::TooFewRuns,
    };
    Some(Winners { lead, points })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::points;
    use crate::analysis::simulation::{Machine, row};
    use crate::results::Times;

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
