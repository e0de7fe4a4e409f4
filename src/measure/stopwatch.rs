//! Timing work together with what disturbed it. The stopwatch's own time is left out.

use super::clocks::Clocks;
use super::gauges;
use crate::results::{Gauges, Timing};
use std::time::{Duration, Instant};

/// A reading takes about 8 microseconds, so this many between two keep the cost below 1%.
const READING_GAP: Duration = Duration::from_millis(1);

/// A pause that seems longer was interrupted. The rest stays in the time, where it counts as lost.
const LONGEST_PAUSE: Duration = Duration::from_micros(200);

pub struct Stopwatch {
    lap_start: Clocks,
    wall: Duration,
    lost: Duration,
    /// In this lap.
    paused: Duration,
    core: gauges::Mean,
    clock: gauges::Mean,
}

impl Stopwatch {
    pub fn start() -> Self {
        // The first reading would meet cold code.
        gauges::core();
        gauges::clock();
        let (wall, lost, paused, core, clock) = Default::default();
        let mut stopwatch = Self { lap_start: Clocks::now(), wall, lost, paused, core, clock };
        stopwatch.read_gauges();
        stopwatch
    }

    /// Times work that can't be split, by interrupting it for the readings.
    pub fn time<R>(work: impl FnOnce() -> R) -> (R, Self) {
        let mut stopwatch = Self::start();
        let result = crate::system::ticking(&mut || stopwatch.lap(), work);
        stopwatch.lap();
        (result, stopwatch)
    }

    /// Does a few microseconds of work that does not count.
    pub fn leave_out(&mut self, work: impl FnOnce()) {
        let start = Instant::now();
        work();
        self.paused += start.elapsed().min(LONGEST_PAUSE);
    }

    /// For work that calls back between its pieces.
    pub fn lap_if_due(&mut self) {
        if self.lap_start.wall().elapsed() >= READING_GAP {
            self.lap();
        }
    }

    /// Counts the time so far, and takes a reading.
    pub fn lap(&mut self) {
        // One reading for both: asking for the CPU time often makes the kernel switch tasks.
        let now = Clocks::now();
        self.wall += now.wall() - self.lap_start.wall() - std::mem::take(&mut self.paused);
        self.lost += now.lost_since(&self.lap_start);
        self.read_gauges();
    }

    fn read_gauges(&mut self) {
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
