//! The time and the memory that a sweep of a huge set needs, told before it begins.

use super::Agenda;
use super::agenda::Item;
use super::forecast::REPETITIONS;
use crate::keys::Outline;
use crate::measure::Limits;
use crate::results::Spec;
use anyhow::{Context, Result};
use phf_blocks::mix::remix;
use std::time::Instant;

/// One turn of a function that fits no cache.
const TURN_SECONDS: f64 = 0.028;

/// What hashing a string adds, in a build and in its verification.
const STRING_SECONDS: f64 = 40e-9;

/// An idle worker holds a function of about so many bytes for each key.
const FUNCTION_BYTES: f64 = 0.3;

/// The machine's speed is that of this method on so many integers.
const PROBE: (&str, u64) = ("phastr", 500_000);

/// Its seconds on the machine whose seconds the plan has.
const PROBE_SECONDS: f64 = 0.04;

pub struct Needs {
    /// On the machine of the plan.
    pub seconds: f64,
    /// Beside the largest construction.
    other_bytes: u64,
    /// Of each construction at the largest size.
    peaks: Vec<(Spec, u64)>,
}

impl Needs {
    /// `agendas` has one for each size. `None` unless a built-in plan knows most of their settings.
    pub fn of(
        agendas: &[Agenda],
        keys: &Outline,
        slot_bytes: u64,
        limits: &Limits,
    ) -> Option<Self> {
        let series = limits.queries.each().count() * (1 + limits.query_threads.len());
        let of_turns = TURN_SECONDS * (limits.turns * series) as f64;
        let hashing = if keys.format.is_integer() { 0.0 } else { STRING_SECONDS };
        let mut seconds = 0.0;
        for (agenda, &n) in agendas.iter().zip(&keys.sizes) {
            let known: Vec<_> = agenda.first.iter().filter_map(|item| item.cost).collect();
            if 2 * known.len() <= agenda.first.len() {
                return None;
            }
            let per_key: f64 = known.iter().map(|cost| cost.seconds_per_key + hashing).sum();
            let mean = (1.0 + REPETITIONS) * per_key * n as f64 / known.len() as f64;
            seconds += agenda.first.len() as f64 * (mean + of_turns);
        }
        let n = *keys.sizes.last()? as f64;
        let items = &agendas.last()?.first;
        let peak = |item: &Item| {
            let bytes = item.cost?.bytes_per_key.max(slot_bytes as f64);
            Some((item.spec.clone(), (bytes * n) as u64))
        };
        let idle = items.len() as f64 * n * (FUNCTION_BYTES + slot_bytes as f64);
        let other_bytes =
            keys.present_bytes + keys.further_bytes + (idle as u64).min(limits.memory / 3);
        Some(Self { seconds, other_bytes, peaks: items.iter().filter_map(peak).collect() })
    }

    /// At its peak, if constructions are stopped at `limit`.
    pub fn bytes(&self, limit: u64) -> u64 {
        self.other_bytes + self.peaks.iter().map(|&(_, peak)| peak.min(limit)).max().unwrap_or(0)
    }

    /// The settings whose construction takes more than `limit`.
    pub fn beyond(&self, limit: u64) -> impl Iterator<Item = &Spec> {
        self.peaks.iter().filter(move |(_, peak)| *peak > limit).map(|(spec, _)| spec)
    }
}

/// How many times as long this machine takes as that of the plan. It needs a tenth of a second.
pub fn slowness() -> Result<f64> {
    let (name, count) = PROBE;
    let method = phfbench_competitors::find(name).context("the method of the probe is built in")?;
    let config = method.config("", true)?;
    let keys: Vec<u64> = (0..count).map(|key| remix(key, 0)).collect();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut least = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        one_thread.install(|| method.build_from_integers(&config, &keys, 1).map(drop))?;
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok(least / PROBE_SECONDS)
}
