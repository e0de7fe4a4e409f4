//! The planner's view of a function, and of what it would add to fronts.
//!
//! Space and times are natural logarithms, so a difference of 0.01 is about 1%.

use crate::analysis::{Objective, Point, reaches};

const TIMES: usize = Objective::TIMES.len();

/// Indices of [`Costs::times`].
pub const BUILD: usize = 0;
pub const QUERY: usize = 1;

/// Stands for a time that was not measured. It is finite, so that arithmetic stays harmless.
const UNMEASURED: f64 = 1000.0;

/// A function is credited for space budgets up to this far above its own space.
const CREDITED_SPACE: f64 = 0.25;

/// Meeting a space budget that nothing met counts as being this much faster.
const NEW_GROUND: f64 = 1.5;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Costs {
    pub load_factor: f64,
    pub space: f64,
    /// In the order of [`Objective::TIMES`].
    pub times: [f64; TIMES],
}

impl Costs {
    pub fn of(point: &Point) -> Self {
        Self {
            load_factor: point.load_factor,
            space: point.bits.ln(),
            times: Objective::TIMES.map(|time| point.cost(time).ln().min(UNMEASURED)),
        }
    }

    /// Without what was bad luck, which says nothing of other settings or sizes.
    pub fn typical_of(point: &Point) -> Self {
        let [bits, range] = point.samples[0].waste.unwrap_or_default();
        Self {
            load_factor: point.load_factor
                / (1.0 - range * point.load_factor).max(point.load_factor),
            space: (point.bits - bits).max(point.bits / 4.0).ln(),
            ..Self::of(point)
        }
    }

    /// These steadied costs, had the disturbance slowed it twice as much as was allowed for. Some
    /// methods suffer that much more than the rest, and one such time must not keep them off a front.
    pub fn if_more_disturbed(&self, raw: &Self) -> Self {
        self.combine(raw, |steadied, raw| steadied - (raw - steadied).max(0.0))
    }

    /// Combines each figure with the other's.
    pub fn combine(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            load_factor: combine(self.load_factor, other.load_factor),
            space: combine(self.space, other.space),
            times: std::array::from_fn(|time| combine(self.times[time], other.times[time])),
        }
    }

    pub fn reaches(&self, panel: f64) -> bool {
        reaches(self.load_factor, panel)
    }

    pub fn build_ns(&self) -> f64 {
        self.times[BUILD].exp()
    }

    /// The indices of the times that it has.
    pub fn measured_times(&self) -> impl Iterator<Item = usize> {
        (0..TIMES).filter(|&time| self.times[time] < UNMEASURED / 10.0)
    }
}

/// Space and time of the undominated functions, by ascending space.
pub struct Front(Vec<(f64, f64)>);

impl Front {
    pub fn new(functions: &[Costs], panel: f64, time: usize) -> Self {
        let reaching = functions.iter().filter(|costs| costs.reaches(panel));
        let mut all = Vec::from_iter(reaching.map(|costs| (costs.space, costs.times[time])));
        all.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut front: Vec<(f64, f64)> = Vec::new();
        for (space, time) in all {
            if front.last().is_none_or(|last| time < last.1) {
                front.push((space, time));
            }
        }
        Self(front)
    }

    pub fn points(&self) -> usize {
        self.0.len()
    }

    pub fn least_space(&self) -> f64 {
        self.0.first().map_or(f64::INFINITY, |point| point.0)
    }

    /// The least time within `space`.
    pub fn time_at(&self, space: f64) -> f64 {
        let within = &self.0[..self.0.partition_point(|point| point.0 <= space)];
        within.last().map_or(f64::INFINITY, |point| point.1)
    }

    /// The area between the front with and without a new function.
    pub fn gain(&self, space: f64, time: f64) -> f64 {
        let end = space + CREDITED_SPACE;
        let (mut from, mut lead) = (space, self.time_at(space) - time);
        if lead <= 0.0 {
            return 0.0;
        }
        let mut area = 0.0;
        for &(corner, next_time) in self.0.iter().filter(|point| space < point.0 && point.0 < end) {
            area += (corner - from) * lead.clamp(0.0, NEW_GROUND);
            (from, lead) = (corner, next_time - time);
        }
        area + (end - from) * lead.clamp(0.0, NEW_GROUND)
    }
}

/// A front for each panel and each time.
pub struct Fronts(pub Vec<(f64, [Front; TIMES])>);

impl Fronts {
    pub fn new(functions: &[Costs], panels: &[f64]) -> Self {
        let of_panel =
            |&panel: &f64| (panel, std::array::from_fn(|time| Front::new(functions, panel, time)));
        Self(panels.iter().map(of_panel).collect())
    }

    /// The fronts that a function counts for, each with its time there.
    fn met_by<'a>(&'a self, costs: &'a Costs) -> impl Iterator<Item = (&'a Front, f64)> {
        let reached = self.0.iter().filter(|(panel, _)| costs.reaches(*panel));
        reached.flat_map(|(_, fronts)| {
            costs.measured_times().map(|time| (&fronts[time], costs.times[time]))
        })
    }

    /// What it would add to all fronts, if its times were longer by `doubt`.
    pub fn gain(&self, costs: &Costs, doubt: f64) -> f64 {
        self.met_by(costs).map(|(front, time)| front.gain(costs.space, time + doubt)).sum()
    }

    /// How much longer it takes than the front that it is nearest to.
    pub fn lag(&self, costs: &Costs) -> f64 {
        let lags = self.met_by(costs).map(|(front, time)| time - front.time_at(costs.space));
        lags.fold(f64::INFINITY, f64::min)
    }

    /// Likewise, but only where it is on its contender's `own` front. Elsewhere a better function
    /// of the same contender stands for it.
    pub fn lag_as_best_of(&self, own: &Self, costs: &Costs) -> f64 {
        let mut least = f64::INFINITY;
        for ((front, time), (own_front, _)) in self.met_by(costs).zip(own.met_by(costs)) {
            if time <= own_front.time_at(costs.space) {
                least = least.min(time - front.time_at(costs.space));
            }
        }
        least
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_is_the_area_that_a_function_adds() {
        let front = Front(vec![(0.1, 2.0), (0.2, 1.0)]);
        assert_eq!(front.gain(0.15, 2.0), 0.0);
        assert!((front.gain(0.15, 1.5) - 0.05 * 0.5).abs() < 1e-12);
        assert!((front.gain(0.0, 1.75) - (0.1 * NEW_GROUND + 0.1 * 0.25)).abs() < 1e-12);
    }

    #[test]
    fn only_a_disturbed_time_gets_the_benefit_of_the_doubt() {
        let costs = |times| Costs { load_factor: 1.0, space: 0.5, times };
        let (steadied, raw) = (costs([2.0; TIMES]), costs([2.25, 1.75, 2.0, 2.0]));
        assert_eq!(steadied.if_more_disturbed(&raw), costs([1.75, 2.0, 2.0, 2.0]));
    }

    #[test]
    fn a_function_that_its_own_contender_beats_is_near_no_front() {
        let costs = |space, time| Costs { load_factor: 1.0, space, times: [time; TIMES] };
        let (rival, best, beaten) = (costs(0.1, 1.0), costs(0.2, 1.25), costs(0.3, 1.5));
        let overall = Fronts::new(&[rival, best, beaten], &[1.0]);
        let own = Fronts::new(&[best, beaten], &[1.0]);
        assert_eq!(overall.lag_as_best_of(&own, &best), 0.25);
        assert_eq!(overall.lag_as_best_of(&own, &beaten), f64::INFINITY);
    }
}
