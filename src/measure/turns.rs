//! Giving the functions their turns.
//!
//! A function takes its first turns between the next builds, which tells whether it may win. It
//! takes the others in rounds, each of which has a turn for every function.

use super::Recorder;
use super::pool::Member;
use super::supervisor::{Watch, Worker};
use crate::analysis::turns::FIRST_TURNS;
use crate::analysis::{self, Point};
use crate::results::{Failure, Row, Spec, Status, Times, now_unix};
use crate::system::pause::Clock;
use anyhow::Result;
use std::collections::HashSet;
use std::time::Duration;

/// A pool that is too full is emptied to this share, so that it need not be again after each build.
const FULLNESS_AFTER_MAKING_ROOM: f64 = 0.75;

/// A turn takes milliseconds, but a limit for tiny sets may be shorter than a busy machine's delay.
const LEAST_TURN_LIMIT: Duration = Duration::from_secs(10);

/// What tells one function from another: its SPEC, size and thread limit.
pub type Name = (Spec, u64, usize);

pub fn name(row: &Row) -> Name {
    (row.spec.clone(), row.n, row.thread_limit)
}

impl Recorder {
    /// The turns that `spec` has had of each metric, with `n` keys and this recorder's threads.
    pub fn turns_of(&self, spec: &Spec, n: u64) -> usize {
        let builds = self.rows(n).filter(|row| row.spec == *spec).flat_map(|row| &row.outcome);
        builds.map(|build| build.whole_turns()).sum()
    }

    /// Whether `spec` has turns to take, and no function that could take them.
    pub fn lacks_turns(&self, spec: &Spec, n: u64) -> bool {
        let wanted = (spec.clone(), n, self.limits.threads);
        let is_alive = |member: &Member| name(&self.folder.rows()[member.row]) == wanted;
        !self.limits.counts
            && self.contenders.get(&spec.method).is_ok_and(|contender| contender.takes_turns())
            && self.turns_of(spec, n) < self.wanted_turns
            && !self.pool.members.iter().any(is_alive)
            && !self.dismissed.contains(&wanted)
    }

    /// Keeps the worker that built the last row.
    pub(super) fn keep(&mut self, worker: Worker) {
        let index = self.folder.rows().len() - 1;
        let row = &self.folder.rows()[index];
        let first_turns = row.outcome.iter().flat_map(|build| build.all_turns());
        let series = first_turns.map(|(series, _)| series).collect();
        let turns = self.turns_of(&row.spec, row.n);
        let bytes = worker.memory();
        self.pool.members.push(Member { worker, row: index, series, turns, seconds: 0.0, bytes });
    }

    /// What follows each build: a turn for the newest functions, and room for the next one.
    pub(super) fn tend_pool(&mut self) -> Result<()> {
        self.take_round(FIRST_TURNS)?;
        if self.pool.fullness() <= 1.0 {
            return Ok(());
        }
        self.dismiss_losers()?;
        if self.pool.fullness() > FULLNESS_AFTER_MAKING_ROOM {
            self.take_rounds(usize::MAX, f64::INFINITY)?;
        }
        Ok(())
    }

    /// Ends the turns of a sweep's functions that can't be the fastest within any space.
    pub fn dismiss_losers(&mut self) -> Result<()> {
        if self.folder.manifest.searches.is_empty() {
            return Ok(());
        }
        while self.pool.members.iter().any(|member| member.turns < FIRST_TURNS) {
            self.take_round(FIRST_TURNS)?;
        }
        let hopefuls = self.hopefuls();
        let rows = self.folder.rows();
        let is_loser = |member: &mut Member| !hopefuls.contains(&name(&rows[member.row]));
        let losers = self.pool.members.extract_if(.., is_loser);
        self.dismissed.extend(losers.map(|member| name(&rows[member.row])));
        Ok(())
    }

    /// The functions whose queries may be the fastest within some space, in some panel; and hash
    /// maps and outside programs, which users compare with the rest wherever they stand.
    pub fn hopefuls(&self) -> HashSet<Name> {
        let panels = self.folder.manifest.front_panels();
        let is_wanted = |point: &&Point| {
            phfbench_competitors::find(&point.spec.method)
                .is_none_or(|method| method.info().own_table.is_some())
        };
        let mut names = HashSet::new();
        for &threads in [&1].into_iter().chain(&self.limits.query_threads) {
            let points = analysis::points_queried_by(threads, self.folder.rows(), Times::Steadied);
            let hopefuls =
                analysis::hopefuls(&points, &panels).chain(points.iter().filter(is_wanted));
            names.extend(hopefuls.map(|point| (point.spec.clone(), point.n, point.thread_limit)));
        }
        names
    }

    /// Lets all idle workers go, whatever turns they lack.
    pub fn end_turns(&mut self) {
        self.pool.members.clear();
    }

    /// The rounds that the function with the fewest turns still needs.
    fn rounds_left(&self) -> usize {
        let fewest = self.pool.members.iter().map(|member| member.turns).min();
        fewest.map_or(0, |turns| self.wanted_turns.saturating_sub(turns))
    }

    /// The time that all turns to come will take.
    pub fn seconds_of_turns(&self) -> f64 {
        let left = |member: &Member| self.wanted_turns.saturating_sub(member.turns) as f64;
        self.pool.members.iter().map(|member| left(member) * member.seconds).sum()
    }

    /// The time that all turns of one function take, on average.
    pub fn seconds_of_a_series(&self) -> f64 {
        let of_round: f64 = self.pool.members.iter().map(|member| member.seconds).sum();
        self.wanted_turns as f64 * of_round / self.pool.members.len().max(1) as f64
    }

    /// Takes the rounds that are due before the next of `builds_left` builds, which spreads them
    /// over the rest of the run. With no build left it takes all, or those that fit into `seconds`.
    pub fn take_share_of_rounds(&mut self, builds_left: usize, seconds: f64) -> Result<()> {
        self.take_rounds(self.rounds_left().div_ceil(builds_left + 1), seconds)
    }

    fn take_rounds(&mut self, most: usize, seconds: f64) -> Result<()> {
        let clock = Clock::start();
        for _ in 0..most.min(self.rounds_left()) {
            let of_round: f64 = self.pool.members.iter().map(|member| member.seconds).sum();
            if clock.seconds() + of_round > seconds {
                break;
            }
            let step = format!("queries: {} rounds of turns to go", self.rounds_left());
            self.progress.begin(&step);
            self.take_round(usize::MAX)?;
            self.progress.finish(step, false);
        }
        Ok(())
    }

    /// Gives a turn to each function that has had fewer than `limit`. Those that are done leave.
    fn take_round(&mut self, limit: usize) -> Result<()> {
        for mut member in std::mem::take(&mut self.pool.members) {
            if member.turns < limit.min(self.wanted_turns)
                && let Err(failure) = self.take_turn(&mut member)?
            {
                self.record_failed_turn(member.row, failure)?;
            } else if member.turns < self.wanted_turns {
                self.pool.members.push(member);
            }
        }
        Ok(())
    }

    fn take_turn(&mut self, member: &mut Member) -> Result<Result<(), Failure>> {
        let clock = Clock::start();
        let n = self.folder.rows()[member.row].n;
        let watch = Watch {
            time: self.limits.timeout_for(n).max(LEAST_TURN_LIMIT),
            memory: self.limits.memory,
            allowance: member.bytes,
            values: None,
            tick: &|| (),
        };
        for &series in &member.series {
            match member.worker.take_turn(series, &watch)? {
                Ok(turn) => self.folder.append_turn(member.row, series, turn)?,
                Err(failure) => return Ok(Err(failure)),
            }
        }
        member.turns += 1;
        member.seconds = clock.seconds();
        Ok(Ok(()))
    }

    /// The row has no limit, as a larger one would not have helped, and tells nothing of a build.
    fn record_failed_turn(&mut self, index: usize, failure: Failure) -> Result<()> {
        let status =
            if failure.status == Status::Timeout { Status::Failed } else { failure.status };
        let row = Row {
            outcome: Err(Failure::new(status, format!("in a turn: {}", failure.message))),
            wall_seconds: 0.0,
            started_unix: now_unix(),
            ..self.folder.rows()[index].clone()
        };
        self.store(row, false).map(drop)
    }
}
