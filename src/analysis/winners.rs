//! Who leads, and who can't be told from the leader.

use super::{Objective, Point};

/// The chance that the truly best point is not among those named.
const RISK: f64 = 0.05;

/// The best point, and then all that may be as good, by ascending cost.
///
/// The best of many noisy times is partly luck, so its lead must hold against each of the others
/// with a share of the risk. Those that are behind even so had no chance of that luck, and the rest
/// then share the risk among fewer.
pub fn leaders<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Vec<&'a Point> {
    let mut ranked: Vec<_> = points.into_iter().filter(|p| p.cost(objective).is_finite()).collect();
    ranked.sort_by(|a, b| {
        a.cost(objective).total_cmp(&b.cost(objective)).then(a.bits.total_cmp(&b.bits))
    });
    let Some(&best) = ranked.first() else { return ranked };
    loop {
        let candidates = ranked.len();
        // Only one side of each interval can mislead.
        let risk = 2.0 * RISK / (candidates - 1).max(1) as f64;
        let is_behind = |other: &Point| match objective {
            Objective::Space => other.bits > best.bits,
            time => other.times[&time].is_above(&best.times[&time], risk),
        };
        ranked.retain(|other| !is_behind(other));
        // The intervals of a run without turns are too narrow for that.
        if ranked.len() == candidates || best.turns == 0 {
            return ranked;
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Winners<'a> {
    Sole(&'a Point),
    /// The best point of each method that may be the best.
    Tied(Vec<&'a Point>),
    /// The best point has too few repetitions or turns to be named, or its run lacks settings that may beat it.
    Unconfirmed(&'a Point),
}

impl<'a> Winners<'a> {
    /// For a point that no other of the run comes near.
    pub fn alone(best: &'a Point) -> Self {
        if best.lacks_rivals { Self::Unconfirmed(best) } else { Self::Sole(best) }
    }

    /// The best first.
    pub fn points(&self) -> &[&'a Point] {
        match self {
            Self::Sole(point) | Self::Unconfirmed(point) => std::slice::from_ref(point),
            Self::Tied(points) => points,
        }
    }

    /// As files name it.
    pub fn verdict(&self) -> &'static str {
        match self {
            Self::Sole(_) => "sole",
            Self::Tied(_) => "tied",
            Self::Unconfirmed(_) => "unconfirmed",
        }
    }

    pub fn is_sure(&self) -> bool {
        matches!(self, Self::Sole(_))
    }
}

/// `None` if there are no points.
pub fn winners<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Option<Winners<'a>> {
    let mut named: Vec<&Point> = Vec::new();
    for point in leaders(points, objective) {
        if named.iter().all(|other| other.spec.method != point.spec.method) {
            named.push(point);
        }
    }
    let best = *named.first()?;
    Some(match named.len() {
        _ if !best.is_confirmed(objective) => Winners::Unconfirmed(best),
        1 => Winners::alone(best),
        _ => Winners::Tied(named),
    })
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
            matches!(winners(&points, Objective::Build), Some(Winners::Sole(_)))
        };
        (0..200).filter(is_sole).count()
    }

    #[test]
    fn the_smallest_wins_without_repetitions() {
        let rows = [row("a", 1.0, 1.5, 200.0), row("b", 1.0, 2.0, 100.0)];
        let points = points(&rows, Times::Steadied);
        assert_eq!(winners(&points, Objective::Space), Some(Winners::Sole(&points[0])));
        assert_eq!(winners(&points, Objective::Build), Some(Winners::Unconfirmed(&points[1])));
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
