//! Pareto fronts of space against time.

use super::{Objective, Point};

/// The points that no other beats in space or `objective` without losing in the other, by
/// ascending space.
pub fn front<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Vec<&'a Point> {
    let key = |point: &Point| (point.bits, point.cost(objective));
    let mut sorted: Vec<_> = points.into_iter().filter(|point| key(point).1.is_finite()).collect();
    sorted.sort_by(|a, b| a.bits.total_cmp(&b.bits).then(a.compare(b, objective)));
    let mut front: Vec<&Point> = Vec::new();
    for point in sorted {
        if front.last().is_none_or(|last| key(point).1 < key(last).1 || key(point) == key(last)) {
            front.push(point);
        }
    }
    front
}

/// The best point that takes at most `bits` bits per key.
pub fn best_within<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    bits: f64,
    objective: Objective,
) -> Option<&'a Point> {
    let fitting = points.into_iter().filter(|point| point.bits <= bits);
    fitting.min_by(|a, b| a.cost(objective).total_cmp(&b.cost(objective)))
}

/// How far a point is behind the front of `rivals`: its time over that of the fastest that is no
/// larger. That is in the highest panel that it reaches, where it has fewest rivals.
pub fn lag<'a>(
    point: &Point,
    rivals: impl IntoIterator<Item = &'a Point>,
    panels: &[f64],
    time: Objective,
) -> f64 {
    let Some(&panel) = panels.iter().rfind(|&&panel| point.reaches(panel)) else {
        return f64::INFINITY;
    };
    let rivals = rivals.into_iter().filter(|rival| rival.may_win(time) && rival.reaches(panel));
    best_within(rivals, point.bits, time).map_or(1.0, |best| point.cost(time) / best.cost(time))
}

/// The bits per key that any perfect hash function with this load factor needs.
pub fn lower_bound(load_factor: f64) -> f64 {
    let free = 1.0 - load_factor;
    std::f64::consts::LOG2_E + if free > 0.0 { free / load_factor * free.log2() } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Estimate;
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    #[test]
    fn a_front_is_exactly_the_undominated_points() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for count in 0..300 {
            // Few distinct values, so that ties are common.
            let mut value = || (random.next_u64() % 12) as f64;
            let point = |n| Point {
                n,
                bits: value(),
                times: Objective::USUAL.map(|time| (time, Estimate::new(value(), None))).into(),
                ..Point::default()
            };
            let points: Vec<_> = (0..count % 40).map(point).collect();
            for objective in Objective::USUAL {
                let dominates = |a: &Point, b: &Point| {
                    let x = a.cost(objective);
                    let y = b.cost(objective);
                    a.bits <= b.bits && x <= y && (a.bits < b.bits || x < y)
                };
                let expected = points.iter().filter(|b| !points.iter().any(|a| dominates(a, b)));
                let mut found = front(&points, objective);
                found.sort_by_key(|point| point.n);
                assert_eq!(found, expected.into_iter().collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn lower_bounds_are_the_known_ones() {
        for (load_factor, bits) in [(0.8, 0.862), (0.9, 1.074), (1.0, 1.443)] {
            assert!((lower_bound(load_factor) - bits).abs() < 5e-4);
        }
    }
}
