//! Times as they would have been in the machine's usual state.
//!
//! Time in which others had the CPU is taken out. What remains grows with a power of each gauge.
//! The powers are fitted to how the repetitions of each configuration differ from each other, so a
//! difference between configurations can't be mistaken for a disturbance.

use super::statistics::{mean, median};
use crate::results::{Gauges, Times, Timing};

/// Logarithms of how busy the core is, and of how long a clock cycle takes.
type State = [f64; 2];

/// What a run without repetitions assumes, and by how much machines and methods differ from it.
const USUAL_POWERS: [f64; 2] = [0.7, 1.0];
const POWER_SPREADS: [f64; 2] = [0.25, 0.3];
const MAX_POWER: f64 = 1.5;

/// The scatter of log times that no gauge explains. It weighs the rows against the usual powers.
const SCATTER: f64 = 0.05;

/// A repetition further than this from the fit counts less, as in Huber's estimator.
const OUTLIER: f64 = 1.5 * SCATTER;
const REFITS: usize = 4;

fn state(gauges: Gauges) -> State {
    [(gauges.core_ns / gauges.clock_ns).ln(), gauges.clock_ns.ln()]
}

/// The state that all times are moved to: the median one. Times without gauges met it on average,
/// and reaching it never takes a long extrapolation.
#[derive(Debug, Clone, Copy)]
pub struct Usual(State);

impl Usual {
    pub fn of<'a>(timings: impl IntoIterator<Item = &'a Timing>) -> Self {
        let states: Vec<_> = timings.into_iter().filter_map(|t| t.gauges).map(state).collect();
        Self([0, 1].map(|gauge| median(states.iter().map(|state| state[gauge]))))
    }
}

/// The times of each series, which holds the repetitions of one configuration by one binary.
pub fn values(series: &[Vec<Timing>], usual: Usual, times: Times) -> Vec<Vec<f64>> {
    let steadier = Steadier::fit(usual, series);
    let value = |timing: &Timing| match times {
        Times::Steadied => steadier.time(timing),
        Times::Raw => timing.wall_ns,
    };
    series.iter().map(|timings| timings.iter().map(value).collect()).collect()
}

struct Steadier {
    usual: Usual,
    powers: [f64; 2],
}

/// How one repetition differs from the mean of its configuration.
struct Deviation {
    state: State,
    log_time: f64,
}

impl Steadier {
    fn fit(usual: Usual, series: &[Vec<Timing>]) -> Self {
        let deviations: Vec<_> = series.iter().flat_map(|timings| deviations(timings)).collect();
        let mut powers = USUAL_POWERS;
        for _ in 0..REFITS {
            powers = refit(&deviations, powers);
        }
        Self { usual, powers }
    }

    fn time(&self, timing: &Timing) -> f64 {
        let Some(state) = timing.gauges.map(state) else { return timing.kept_ns() };
        let excess = [0, 1].map(|gauge| state[gauge] - self.usual.0[gauge]);
        timing.kept_ns() / dot(self.powers, excess).exp()
    }
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn deviations(timings: &[Timing]) -> Vec<Deviation> {
    let observe = |timing: &Timing| Some((state(timing.gauges?), timing.kept_ns().ln()));
    let observed: Vec<_> = timings.iter().filter_map(observe).collect();
    let mean_state = [0, 1].map(|gauge| mean(observed.iter().map(|(state, _)| state[gauge])));
    let mean_time = mean(observed.iter().map(|&(_, time)| time));
    let deviation = |(state, time): (State, f64)| Deviation {
        state: [0, 1].map(|gauge| state[gauge] - mean_state[gauge]),
        log_time: time - mean_time,
    };
    observed.into_iter().map(deviation).collect()
}

/// Weighted least squares, drawn towards the usual powers.
fn refit(deviations: &[Deviation], powers: [f64; 2]) -> [f64; 2] {
    let pull = POWER_SPREADS.map(|spread| (SCATTER / spread).powi(2));
    let mut matrix = [[pull[0], 0.0], [0.0, pull[1]]];
    let mut right = [pull[0] * USUAL_POWERS[0], pull[1] * USUAL_POWERS[1]];
    for Deviation { state, log_time } in deviations {
        let weight = (OUTLIER / (log_time - dot(powers, *state)).abs()).min(1.0);
        for row in 0..2 {
            right[row] += weight * state[row] * log_time;
            for column in 0..2 {
                matrix[row][column] += weight * state[row] * state[column];
            }
        }
    }
    let [[a, b], [c, d]] = matrix;
    let solution = [d * right[0] - b * right[1], a * right[1] - c * right[0]];
    solution.map(|power| (power / (a * d - b * c)).clamp(0.0, MAX_POWER))
}
