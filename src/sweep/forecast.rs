//! How long a sweep without a budget is going to take.

use super::agenda::Item;

/// Repeated builds add about this share to the first ones.
pub(super) const REPETITIONS: f64 = 0.25;

/// So many settings tell how fast this machine is on these keys.
const TELLING_SETTINGS: usize = 12;

/// The seconds of each setting of an agenda, on some other machine and keys.
pub struct Forecast {
    costs: Vec<f64>,
    measured_cost: f64,
    measured_seconds: f64,
    measured_settings: usize,
}

impl Forecast {
    /// A setting that no plan knows counts as an average one.
    pub fn new(items: &[Item]) -> Self {
        let seconds = |item: &Item| item.cost.map(|cost| cost.seconds_per_key);
        let known: Vec<f64> = items.iter().filter_map(seconds).collect();
        let usual =
            if known.is_empty() { 1.0 } else { known.iter().sum::<f64>() / known.len() as f64 };
        let costs = items.iter().map(|item| seconds(item).unwrap_or(usual)).collect();
        Self { costs, measured_cost: 0.0, measured_seconds: 0.0, measured_settings: 0 }
    }

    /// Notes that the setting with this index took `seconds` here.
    pub fn observe(&mut self, index: usize, seconds: f64) {
        self.measured_cost += self.costs[index];
        self.measured_seconds += seconds;
        self.measured_settings += 1;
    }

    /// The seconds of all settings from `next` on, and of all repetitions and turns. `None` until
    /// enough was observed.
    pub fn seconds_from(&self, next: usize, seconds_of_a_series: f64) -> Option<f64> {
        let speed = self.measured_seconds / self.measured_cost;
        let first_builds: f64 = self.costs[next..].iter().sum();
        let repetitions = REPETITIONS * self.costs.iter().sum::<f64>();
        let turns = seconds_of_a_series * self.costs.len() as f64;
        let is_known = self.measured_settings >= TELLING_SETTINGS.min(self.costs.len().div_ceil(4));
        is_known.then_some(speed * (first_builds + repetitions) + turns)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Spec;
    use crate::sweep::agenda::Origin;
    use crate::sweep::plan::Cost;

    #[test]
    fn cheap_settings_foretell_the_costly_ones() {
        let item = |seconds: Option<f64>| Item {
            spec: Spec::default(),
            origin: Origin::BuiltInPlan,
            cost: seconds.map(|seconds_per_key| Cost { seconds_per_key, bytes_per_key: 0.0 }),
        };
        let mut forecast = Forecast::new(&[Some(1.0), None, Some(9.0)].map(item));
        assert_eq!(forecast.seconds_from(0, 0.0), None);
        forecast.observe(0, 2.0);
        assert_eq!(forecast.seconds_from(1, 0.5), Some(2.0 * (5.0 + 9.0 + 3.75) + 1.5));
    }
}
