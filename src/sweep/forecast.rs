//! The time and the memory that a list of settings needs.

use super::agenda::Item;
use super::plan::Cost;
use crate::keys::Outline;
use crate::measure::{Limits, warming_time};
use crate::results::Spec;
use crate::text::{Progress, units};

/// So many settings tell how fast this machine is on these keys.
const TELLING_SETTINGS: usize = 12;

/// A shorter run does not say how long it will take.
const WORTH_A_FORECAST: f64 = 30.0;

/// An idle worker holds a function of about so many bytes for each key.
const FUNCTION_BYTES: f64 = 0.3;

/// What a turn takes beside warming the cache, and the share of all turns that a function needs.
const TURN_SECONDS: f64 = 0.002;
const SHARE_OF_TURNS: f64 = 0.6;

/// It starts from the costs that a plan records, and scales them by what it observes.
#[derive(Default)]
pub struct Forecast {
    settings: usize,
    of_builds: f64,
    of_turns: f64,
    /// Of the first builds so far: their number, their seconds, and those that were foretold.
    observed: (usize, f64, f64),
    has_told: bool,
}

impl Forecast {
    pub fn new(items: &[&Item], slot_bytes: u64, limits: &Limits) -> Self {
        // A table's lookups are always timed by latency too.
        let modes = if slot_bytes > 0 { 2 } else { limits.queries.each().count() };
        let series = modes * (1 + limits.query_threads.len());
        let turns = SHARE_OF_TURNS * (limits.turns * series) as f64;
        let mut forecast = Self::default();
        for item in items {
            forecast.of_builds +=
                item.line.cost.map_or(1, |cost| cost.builds) as f64 * of_a_build(item);
            if item.sample_of.is_none() {
                let bytes = (FUNCTION_BYTES + slot_bytes as f64) * item.case.n as f64;
                let warming = warming_time(bytes as u64);
                forecast.of_turns += turns * (warming.as_secs_f64() + TURN_SECONDS);
                forecast.settings += 1;
            }
        }
        forecast
    }

    pub(super) fn observe(&mut self, item: &Item, seconds: f64) {
        let (count, taken, foretold) = self.observed;
        self.observed = (count + 1, taken + seconds, foretold + of_a_build(item));
    }

    /// Of all its settings, with their repetitions and turns.
    pub fn seconds(&self) -> f64 {
        let (count, taken, foretold) = self.observed;
        let slowness = if count > 0 { taken / foretold } else { 1.0 };
        slowness * self.of_builds + self.of_turns
    }

    pub(super) fn tell(&mut self, elapsed: f64, progress: &mut Progress) {
        if self.observed.0 < TELLING_SETTINGS.min(self.settings.div_ceil(4)) {
            return;
        }
        let left = self.seconds() - elapsed;
        progress.expect_to_end_in(left);
        if !std::mem::replace(&mut self.has_told, true) && left > WORTH_A_FORECAST {
            let settings = units::plural(self.settings, "setting");
            let minutes = units::plural((left / 60.0).ceil() as usize, "more minute");
            progress.finish(format!("Measuring {settings} will take about {minutes}"), true);
        }
    }
}

fn of_a_build(item: &Item) -> f64 {
    item.line.cost.unwrap_or(Cost::UNKNOWN).seconds_per_key * item.case.n as f64
}

pub struct Memory {
    /// Beside the largest construction.
    other_bytes: u64,
    /// Of each construction that a plan knows.
    peaks: Vec<(Spec, u64)>,
}

impl Memory {
    pub fn of(items: &[Item], keys: &Outline, slot_bytes: u64, limits: &Limits) -> Self {
        let mut idle = 0.0;
        let mut peaks = Vec::new();
        for Item { case, line, .. } in items {
            let Some(cost) = line.cost else { continue };
            idle += case.n as f64 * (FUNCTION_BYTES + slot_bytes as f64);
            let peak = case.n as f64 * cost.bytes_per_key.max(slot_bytes as f64);
            peaks.push((case.spec.clone(), peak as u64));
        }
        let of_keys = keys.present_bytes + keys.further_bytes;
        Self { other_bytes: of_keys + (idle as u64).min(limits.memory / 6), peaks }
    }

    /// At its peak, if constructions are stopped at `limit`. `None` if no plan knows any of them.
    pub fn bytes(&self, limit: u64) -> Option<u64> {
        Some(self.other_bytes + self.peaks.iter().map(|&(_, peak)| peak.min(limit)).max()?)
    }

    /// The settings whose construction takes more than `limit`.
    pub fn beyond(&self, limit: u64) -> impl Iterator<Item = &Spec> {
        self.peaks.iter().filter(move |(_, peak)| *peak > limit).map(|(spec, _)| spec)
    }
}
