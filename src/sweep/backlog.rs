//! What is still to be done for the functions that have been built.

use super::demand::{Demand, Policy};
use crate::measure::{Member, Recorder};
use crate::results::Case;
use anyhow::Result;
use std::collections::HashMap;

/// How many turns a function that may win is to have had, and how many another.
#[derive(Clone, Copy)]
pub struct Turns {
    pub if_it_may_win: usize,
    pub otherwise: usize,
}

/// The builds that one setting lacks.
pub struct Due {
    pub case: Case,
    pub builds: usize,
    /// For all of them.
    pub seconds: f64,
    /// Whether it lacks turns, and its function went with an earlier process.
    pub is_lost: bool,
    last_start: f64,
}

pub struct Backlog {
    /// The most urgent first.
    pub due: Vec<Due>,
    turns: HashMap<Case, usize>,
}

impl Backlog {
    pub fn new(recorder: &Recorder, policy: &Policy, turns: Turns) -> Result<Self> {
        let mut backlog = Self { due: Vec::new(), turns: HashMap::new() };
        for Demand { case, builds, may_win } in (policy.demands)(recorder)? {
            let wanted =
                policy.turns.min(if may_win { turns.if_it_may_win } else { turns.otherwise });
            backlog.turns.insert(case.clone(), wanted);
            // One that failed is not repeated.
            let Some(last) = recorder.last_row(&case).filter(|row| row.outcome.is_ok()) else {
                continue;
            };
            let is_lost = may_win && recorder.lacks_function(&case, wanted);
            let builds = builds.saturating_sub(last.repetition as usize).max(is_lost.into());
            if builds > 0 {
                let seconds = builds as f64 * last.wall_seconds;
                let last_start = last.started_unix;
                backlog.due.push(Due { case, builds, seconds, is_lost, last_start });
            }
        }
        Ok(backlog)
    }

    pub fn turns_left(&self, member: &Member) -> usize {
        self.turns.get(&member.case).map_or(0, |turns| turns.saturating_sub(member.turns))
    }

    pub fn rounds(&self, members: &[Member]) -> usize {
        members.iter().map(|member| self.turns_left(member)).max().unwrap_or(0)
    }

    pub fn seconds_of_turns(&self, members: &[Member]) -> f64 {
        members.iter().map(|member| self.turns_left(member) as f64 * member.seconds).sum()
    }

    /// Of those that fit into `seconds`, one that is lost, as rounds need all functions. Or else the
    /// one that has waited longest, which spreads the repetitions over the run.
    pub fn next(&self, mut seconds: f64) -> Option<&Due> {
        let mut affordable = Vec::new();
        for due in &self.due {
            if due.seconds < seconds {
                seconds -= due.seconds;
                affordable.push(due);
            }
        }
        affordable
            .into_iter()
            .min_by(|a, b| b.is_lost.cmp(&a.is_lost).then(a.last_start.total_cmp(&b.last_start)))
    }
}
