//! The idle workers, whose functions still have turns to take.

use super::supervisor::Worker;
use crate::results::{Case, Series};
use crate::system;

/// More processes would meet the usual limits of a system.
const MOST_WORKERS: usize = 400;

/// Each worker takes two of the harness's open files, beside these.
const OTHER_FILES: u64 = 64;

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
}

pub struct Pool {
    pub members: Vec<Member>,
    most_workers: usize,
    most_bytes: u64,
}

impl Pool {
    /// The pool takes at most `memory`, and a quarter of what is free, as the next build needs room too.
    pub fn new(memory: u64) -> Self {
        let by_files = system::most_open_files().saturating_sub(OTHER_FILES) / 2;
        Self {
            members: Vec::new(),
            most_workers: by_files.clamp(1, MOST_WORKERS as u64) as usize,
            most_bytes: memory.min(system::available_memory().map_or(u64::MAX, |free| free / 4)),
        }
    }

    /// The share of the pool's memory or of its places that is taken, whichever is larger.
    pub fn fullness(&self) -> f64 {
        let bytes: u64 = self.members.iter().map(|member| member.bytes).sum();
        let of_places = self.members.len() as f64 / self.most_workers as f64;
        of_places.max(bytes as f64 / self.most_bytes as f64)
    }
}
