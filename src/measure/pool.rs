//! The idle workers, whose functions still have turns to take.

use super::Limits;
use super::supervisor::Worker;
use crate::results::{Case, Series};
use crate::system;

/// More processes would meet the usual limits of a system.
const MOST_WORKERS: usize = 400;

/// Each worker takes two of the harness's open files, beside these.
const OTHER_FILES: u64 = 64;

/// What a build needs beside its threads, such as the processes of a shell script.
const OTHER_TASKS: u64 = 12;

pub struct Member {
    pub(super) worker: Worker,
    /// The index of the row of its build.
    pub(super) row: usize,
    pub(super) series: Vec<Series>,
    pub case: Case,
    /// It leaves after these.
    pub(super) most_turns: usize,
    /// The turns that its configuration has had of each series, also with earlier builds.
    pub turns: usize,
    /// What a turn of all its series takes.
    pub seconds: f64,
    pub(super) bytes: u64,
    /// Its processes and threads.
    pub(super) tasks: u64,
}

pub struct Pool {
    pub members: Vec<Member>,
    most_workers: usize,
    most_tasks: u64,
    most_bytes: u64,
}

impl Pool {
    /// It leaves the next build its tasks, and takes half of the memory that is free beside that build.
    pub fn new(limits: &Limits) -> Self {
        let by_files = system::most_open_files().saturating_sub(OTHER_FILES) / 2;
        let of_a_build = OTHER_TASKS + (2 * limits.most_threads()) as u64;
        let spare = |free: u64| (free.saturating_sub(limits.memory) / 2).max(free / 16);
        Self {
            members: Vec::new(),
            most_workers: by_files.clamp(1, MOST_WORKERS as u64) as usize,
            most_tasks: system::free_tasks().saturating_sub(of_a_build).max(1),
            most_bytes: limits.memory.min(system::available_memory().map_or(u64::MAX, spare)),
        }
    }

    /// The share of the pool's memory, tasks or places that is taken, whichever is largest.
    pub fn fullness(&self) -> f64 {
        let bytes: u64 = self.members.iter().map(|member| member.bytes).sum();
        let tasks: u64 = self.members.iter().map(|member| member.tasks).sum();
        let of_places = self.members.len() as f64 / self.most_workers as f64;
        let of_tasks = tasks as f64 / self.most_tasks as f64;
        of_places.max(of_tasks).max(bytes as f64 / self.most_bytes as f64)
    }

    /// For a machine that has less room than it seemed to have. Those that leave can be built again.
    pub(super) fn halve(&mut self) {
        self.members.truncate(self.members.len() / 2);
        self.most_workers = self.members.len().max(1);
    }
}
