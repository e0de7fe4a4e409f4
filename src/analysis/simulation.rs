//! Rows from an imaginary machine, whose true times are known.

use crate::results::{Gauges, Measurement, Objective, Row, Spec, Timing};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub struct Machine {
    random: Xoshiro256PlusPlus,
    /// How strongly times follow the core's gauge. `None` if nothing disturbs them.
    power: Option<f64>,
}

impl Machine {
    pub fn quiet() -> Self {
        Self { random: Xoshiro256PlusPlus::seed_from_u64(1), power: None }
    }

    pub fn noisy(power: f64) -> Self {
        Self { power: Some(power), ..Self::quiet() }
    }

    fn uniform(&mut self) -> f64 {
        self.random.next_u64() as f64 / u64::MAX as f64
    }

    /// With a scatter of 3% that no gauge explains.
    pub fn timing(&mut self, truth: f64) -> Timing {
        let normal = (0..12).map(|_| self.uniform()).sum::<f64>() - 6.0;
        let (busy, lost) = match self.power {
            Some(_) => (1.0 + self.uniform(), (self.uniform() - 0.6).max(0.0)),
            None => (1.0, 0.0),
        };
        let slowdown = f64::powf(busy, self.power.unwrap_or(0.0)) / (1.0 - lost);
        Timing {
            wall_ns: truth * slowdown * (0.03 * normal).exp(),
            lost: Some(lost),
            gauges: Some(Gauges { core_ns: 2000.0 * busy, clock_ns: 2000.0 }),
        }
    }

    /// The methods `m00`, `m01` and so on, measured in passes.
    pub fn rows(&mut self, truths: &[f64], repetitions: u32) -> Vec<Row> {
        let mut rows = Vec::new();
        for repetition in 1..=repetitions {
            for (method, &truth) in truths.iter().enumerate() {
                let times =
                    Objective::USUAL.map(|time| (time.of_function(), self.timing(truth))).into();
                let mut row =
                    Row { n: 1, repetition, ..row(&format!("m{method:02}"), 1.0, 2.0, truth) };
                row.outcome.as_mut().unwrap().times = times;
                rows.push(Row { started_unix: rows.len() as f64, ..row });
            }
        }
        rows
    }
}

pub fn spec(text: &str) -> Spec {
    let (method, config) = text.split_once(':').unwrap_or((text, ""));
    Spec { method: method.into(), config: config.into() }
}

/// Of a million keys, on which it takes `ns` to build and to query.
pub fn row(text: &str, load_factor: f64, bits_per_key: f64, ns: f64) -> Row {
    let timing = Timing::plain(ns);
    let times = Objective::USUAL.map(|time| (time.of_function(), timing)).into();
    Row {
        spec: spec(text),
        n: 1_000_000,
        thread_limit: 1,
        repetition: 1,
        outcome: Ok(Measurement { load_factor, bits_per_key, times, ..Measurement::default() }),
        wall_seconds: 0.1 + ns / 1000.0,
        started_unix: 0.0,
    }
}
