//! Timing construction together with what disturbed it. The stopwatch's own time is left out.

use super::clocks::Clocks;
use super::gauges;
use crate::results::{Gauges, Timing};
use std::time::Duration;

pub struct Stopwatch {
    lap_start: Clocks,
    wall: Duration,
    lost: Duration,
    core: gauges::Mean,
    clock: gauges::Mean,
}

impl Stopwatch {
    fn start() -> Self {
        let mut stopwatch = Self {
            lap_start: Clocks::now(),
            wall: Duration::ZERO,
            lost: Duration::ZERO,
            core: gauges::Mean::default(),
            clock: gauges::Mean::default(),
        };
        stopwatch.read_gauges();
        stopwatch
    }

    /// Times `work`, and interrupts it for the readings.
    pub fn time<R>(work: impl FnOnce() -> R) -> (R, Self) {
        let mut stopwatch = Self::start();
        let result = crate::system::ticking(&mut || stopwatch.lap(), work);
        stopwatch.lap();
        (result, stopwatch)
    }

    /// Counts the time so far, and takes a reading.
    fn lap(&mut self) {
        // One reading for both: asking for the CPU time often makes the kernel switch tasks.
        let now = Clocks::now();
        self.wall += now.wall() - self.lap_start.wall();
        self.lost += now.lost_since(&self.lap_start);
        self.read_gauges();
    }

    fn read_gauges(&mut self) {
        // The work has pushed the gauges out of the core's caches and predictors. A cold reading
        // would take that for a disturbance, and forgive a method the more the larger its code is.
        gauges::core();
        gauges::clock();
        self.core.add(gauges::core());
        self.clock.add(gauges::clock());
        self.lap_start = Clocks::now();
    }

    /// Up to the last lap.
    pub fn wall(&self) -> Duration {
        self.wall
    }

    /// The time up to the last lap, for each of `items`.
    pub fn timing(&self, items: usize) -> Timing {
        let readings = self.core.value().zip(self.clock.value());
        Timing {
            wall_ns: self.wall.as_nanos() as f64 / items as f64,
            lost: Some(self.lost.div_duration_f64(self.wall).min(Timing::MOST_LOST)),
            gauges: readings.map(|(core_ns, clock_ns)| Gauges { core_ns, clock_ns }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_methods_own_waiting_counts_against_it() {
        let nap = Duration::from_millis(40);
        let timing = Stopwatch::time(|| std::thread::sleep(nap)).1.timing(1);
        assert!(timing.kept_ns() >= nap.as_nanos() as f64, "{timing:?}");
    }
}
