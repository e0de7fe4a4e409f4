//! Measuring an agenda. Only a budget lets the clock decide where it stops.

mod agenda;
mod forecast;
mod grid;
mod group;
mod ladders;
pub mod needs;
pub mod plan;
mod repeats;

pub use agenda::{Agenda, SweepOptions};
pub use grid::Grid;
pub use ladders::Ladders;

use crate::keys::Keys;
use crate::measure::Recorder;
use crate::system::pause::Clock;
use anyhow::Result;
use std::time::Duration;

/// Small sets cost about as much as this many keys, in starting workers and in queries.
const FIXED_COST_KEYS: u64 = 50_000;

/// The time for all of a sweep, from the command's start to its last figure.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    start: Clock,
    total: Option<Duration>,
}

impl Budget {
    pub fn start(total: Option<Duration>) -> Self {
        Self { start: Clock::start(), total }
    }

    /// What is left for measuring.
    fn seconds_left(&self, sets: usize) -> f64 {
        let Some(total) = self.total.map(|total| total.as_secs_f64()) else { return f64::INFINITY };
        let for_figures = (1.2 * sets as f64).min(0.3 * total);
        0.995 * total - for_figures - self.start.seconds()
    }
}

/// Sweeps each set of keys with each number of threads. `agendas` has one for each set. Rows from
/// before a resume count as spent, so the parts of a sweep add up to one budget.
pub fn sweep(
    recorder: &mut Recorder,
    keys: &Keys,
    threads: &[usize],
    options: &SweepOptions,
    agendas: &[Agenda],
    budget: Budget,
) -> Result<()> {
    let mut groups = Vec::new();
    for (set, agenda) in keys.sets.iter().zip(agendas) {
        for &threads in threads {
            recorder.limits.threads = threads;
            groups.push(Group { n: set.n, threads, agenda, seconds_spent: spent(recorder, set.n) });
        }
    }
    let spent_on = |groups: &[Group]| groups.iter().map(|group| group.seconds_spent).sum::<f64>();
    let weight = |group: &Group| (group.n + FIXED_COST_KEYS) as f64;
    recorder.progress.expect_to_end_in(budget.seconds_left(groups.len()) - spent_on(&groups));
    for (index, group) in groups.iter().enumerate() {
        let left = budget.seconds_left(groups.len()) - spent_on(&groups[..index]);
        let share = weight(group) / groups[index..].iter().map(weight).sum::<f64>();
        let seconds = (left * share).max(0.0);
        recorder.limits.threads = group.threads;
        let time =
            group::Time { seconds, spent: group.seconds_spent, start: Clock::start(), share };
        group::sweep(recorder, keys, group.n, options, group.agenda, time)?;
    }
    Ok(())
}

/// One size and thread limit of a sweep.
struct Group<'a> {
    n: u64,
    threads: usize,
    agenda: &'a Agenda,
    /// Before a resume.
    seconds_spent: f64,
}

/// The seconds of all rows with `n` keys, and of those on their sample.
fn spent(recorder: &Recorder, n: u64) -> f64 {
    let samples = grid::sample_size(n).into_iter().flat_map(|size| recorder.samples(size));
    samples.chain(recorder.rows(n)).map(|row| row.wall_seconds).sum()
}
