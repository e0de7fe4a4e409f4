//! Measuring given configurations, in passes over all of them.

use super::{Recorder, TimeLimit};
use crate::keys::{KeySet, Keys};
use crate::results::Spec;
use crate::system::pause::Clock;
use anyhow::Result;
use itertools::Itertools;
use std::time::Duration;

/// One build of a configuration.
#[derive(Clone, Copy)]
struct Step<'a> {
    spec: &'a Spec,
    n: u64,
    threads: usize,
    repetition: u32,
}

impl Recorder {
    /// Brings each of `specs` to `repetitions(n)` builds and a full series of turns, with each set
    /// of n keys and each number of `threads`. One that fails is not repeated.
    ///
    /// A finished run that gets further repetitions gets a further series too.
    pub fn repeat(
        &mut self,
        keys: &Keys,
        specs: &[Spec],
        threads: &[usize],
        repetitions: impl Fn(u64) -> u32,
    ) -> Result<()> {
        let steps = steps(keys, specs, threads, repetitions);
        self.wanted_turns = self.series_after(&steps) * self.limits.turns;
        self.take_steps(keys, &steps)
    }

    /// How many series of turns every function is to have had at the end.
    fn series_after(&mut self, steps: &[Step]) -> usize {
        let mut fewest_of_unbuilt = None::<usize>;
        let mut most = 0;
        // A configuration lacks a build if its last one is missing.
        for &step in steps.iter().rev().unique_by(|step| (step.spec, step.n, step.threads)) {
            let lacks_build = self.lacks_build(step);
            let turns = self.turns_of(step.spec, step.n);
            if lacks_build {
                fewest_of_unbuilt =
                    Some(fewest_of_unbuilt.map_or(turns, |fewest| fewest.min(turns)));
            }
            most = most.max(turns);
        }
        let begun = most.div_ceil(self.limits.turns);
        begun.max(1).max(fewest_of_unbuilt.map_or(0, |fewest| fewest / self.limits.turns + 1))
    }

    /// Adds builds to functions that have had their turns.
    pub fn repeat_builds(&mut self, keys: &Keys, specs: &[Spec], repetitions: u32) -> Result<()> {
        self.wanted_turns = 0;
        self.take_steps(keys, &steps(keys, specs, &[self.limits.threads], |_| repetitions))
    }

    fn take_steps(&mut self, keys: &Keys, steps: &[Step]) -> Result<()> {
        let mut current: Option<KeySet> = None;
        let clock = Clock::start();
        let mut keys_done = 0.0;
        let mut keys_left: f64 = steps.iter().map(|step| step.n as f64).sum();
        for (index, &step) in steps.iter().enumerate() {
            if self.lacks_build(step) || self.lost_its_function(step) {
                // All functions take part in each round, so rounds wait for the end of the first pass.
                if step.repetition > 1 {
                    self.take_share_of_rounds(steps.len() - index, f64::INFINITY)?;
                }
                self.limits.threads = step.threads;
                let set = current.take().filter(|set| set.n == step.n);
                let set = set.map_or_else(|| keys.set(step.n), Ok)?;
                self.progress.expect_to_end_in(clock.seconds() * keys_left / keys_done);
                self.measure(&set, step.spec, TimeLimit::Usual)?;
                current = Some(set);
                keys_done += step.n as f64;
            }
            keys_left -= step.n as f64;
        }
        self.take_share_of_rounds(0, f64::INFINITY)
    }

    fn lacks_build(&mut self, step: Step) -> bool {
        self.limits.threads = step.threads;
        self.rows(step.n).rfind(|row| row.spec == *step.spec).is_none_or(|last| {
            match last.outcome {
                Ok(_) => last.repetition < step.repetition,
                Err(_) => self.is_outgrown(last, Duration::MAX),
            }
        })
    }

    /// Whether the function went with an earlier process before it had had all its turns. Its
    /// next build then comes at once.
    fn lost_its_function(&self, step: Step) -> bool {
        let last = self.rows(step.n).rfind(|row| row.spec == *step.spec);
        last.is_some_and(|row| row.outcome.is_ok()) && self.lacks_turns(step.spec, step.n)
    }
}

/// By repetition, so that those of each configuration are spread over the run.
fn steps<'a>(
    keys: &Keys,
    specs: &'a [Spec],
    threads: &[usize],
    repetitions: impl Fn(u64) -> u32,
) -> Vec<Step<'a>> {
    let mut steps = Vec::new();
    for set in &keys.sets {
        for (spec, &threads) in specs.iter().cartesian_product(threads) {
            let step = |repetition| Step { spec, n: set.n, threads, repetition };
            steps.extend((1..=repetitions(set.n)).map(step));
        }
    }
    steps.sort_by_key(|step| step.repetition);
    steps
}
