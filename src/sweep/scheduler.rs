//! The one loop that builds, resumes, repeats and spreads turns.
//!
//! Each stage of a list is built in order, and then *settled*: the functions get the further builds
//! and turns that the policy demands. A function takes its first turns between the next builds. It
//! takes the others in rounds, which are spread among the repeated builds.

use super::agenda::Item;
use super::backlog::{Backlog, Turns};
use super::demand::Policy;
use super::plan::Stage;
use super::{Forecast, grid};
use crate::analysis::turns::{FIRST_TURNS, MIN_TURNS};
use crate::keys::{KeySet, Keys};
use crate::measure::{Recorder, TimeLimit};
use crate::results::{Case, Row, Run, Status, Times};
use crate::system::pause::Clock;
use anyhow::Result;
use std::time::Duration;

/// The most of a budget that is held back for repetitions and turns.
const RESERVED_SHARE: f64 = 0.35;

/// A rung may take a contender's even share of a budget, as if there were at least this many.
const LEAST_CONTENDERS: usize = 10;

/// A timeout is tried again if its share has grown by this factor.
const GROWN: f64 = 1.2;

/// A function is unlucky if it wastes this share of its space.
const UNLUCKY_WASTE: f64 = 0.015;

/// A function that needs few turns takes one in so many rounds, so that they too span the run.
const SPACING: usize = 4;

/// The policy is asked again after at most so many rounds.
const ROUNDS_AT_ONCE: usize = 10;

/// A pool that is too full is emptied to this share, so that it need not be again after each build.
const FULLNESS_AFTER_MAKING_ROOM: f64 = 0.75;

/// The seconds for measuring, which all parts of a resumed run share.
pub struct Budget {
    /// Infinite without a budget.
    total: f64,
    spent: f64,
    clock: Clock,
    has_run_out: bool,
}

impl Budget {
    pub fn start(total: Option<Duration>, spent: f64, recorder: &Recorder) -> Self {
        let folder = &recorder.folder;
        let total = total.map_or(f64::INFINITY, |total| total.as_secs_f64());
        let for_figures = (1.2 * folder.manifest.searches.len() as f64).min(0.3 * total);
        // A run that was killed has not recorded its time.
        let in_rows: f64 = folder.rows().iter().map(|row| row.wall_seconds).sum();
        let spent = spent + folder.manifest.seconds_spent.max(in_rows);
        let total = 0.995 * total - for_figures;
        Self { total, spent, clock: Clock::start(), has_run_out: false }
    }

    fn left(&self) -> f64 {
        self.total - self.spent - self.clock.seconds()
    }
}

pub struct Scheduler<'a> {
    recorder: &'a mut Recorder,
    keys: &'a Keys,
    items: &'a [Item],
    policy: &'a Policy<'a>,
    budget: Budget,
    forecast: Forecast,
    /// The last that was needed, as each takes much memory.
    set: Option<KeySet>,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        recorder: &'a mut Recorder,
        keys: &'a Keys,
        items: &'a [Item],
        policy: &'a Policy,
        budget: Budget,
    ) -> Self {
        let new = items.iter().filter(|item| recorder.last_row(&item.case).is_none());
        let slot_bytes = keys.table.map_or(0, |table| table.slot_bytes(keys.format.is_integer()));
        let forecast = Forecast::new(&Vec::from_iter(new), slot_bytes, &recorder.limits);
        recorder.progress.expect_to_end_in(budget.left());
        Self { recorder, keys, items, policy, budget, forecast, set: None }
    }

    pub fn measure_all(&mut self) -> Result<()> {
        let mut stages = self.items.chunk_by(|a, b| a.line.stage == b.line.stage).peekable();
        while let Some(stage) = stages.next() {
            let rows = self.recorder.folder.rows().len();
            for item in stage {
                self.try_item(item)?;
            }
            if self.budget.has_run_out || stages.peek().is_none() {
                break;
            }
            // Most turns wait for the functions to come, so that all meet the same moments.
            self.settle(Turns { if_it_may_win: MIN_TURNS, otherwise: FIRST_TURNS })?;
            if stage[0].line.stage == Stage::Leaders && self.recorder.folder.rows().len() > rows {
                let run = Run::load(self.recorder.folder.path(), Times::Steadied)?;
                self.recorder.progress.finish(crate::report::terminal::answer_so_far(&run), true);
            }
        }
        self.settle(self.all_turns())
    }

    /// The seconds that the run has spent, and what still lacks builds.
    pub fn conclude(self) -> Result<(f64, Vec<Case>)> {
        let due = self.backlog(Turns { if_it_may_win: 0, otherwise: 0 })?.due;
        // What a budget was too short for must not be done by giving the same one again.
        let forfeit = if self.budget.has_run_out { self.budget.left().max(0.0) } else { 0.0 };
        let spent = self.budget.spent + self.budget.clock.seconds() + forfeit;
        Ok((spent, due.into_iter().map(|due| due.case).collect()))
    }

    fn all_turns(&self) -> Turns {
        Turns { if_it_may_win: self.policy.turns, otherwise: MIN_TURNS }
    }

    /// Gives it a row, and then its spares for as long as they are unlucky.
    fn try_item(&mut self, item: &Item) -> Result<()> {
        if self.budget.has_run_out || item.is_out_of_reach(self.recorder) {
            return Ok(());
        }
        for spec in [&item.case.spec].into_iter().chain(&item.line.spares) {
            if !self.row_of(&item.with(spec), item)?.is_some_and(|row| is_unlucky(&row)) {
                break;
            }
        }
        Ok(())
    }

    /// The one that it has, or a new one. `None` if the time is up.
    fn row_of(&mut self, case: &Case, item: &Item) -> Result<Option<Row>> {
        let contenders = self.recorder.contenders.0.len().max(LEAST_CONTENDERS);
        let share = match item.sample_of {
            Some(_) => grid::seconds_on_sample(case.n),
            None if item.line.ladders.is_some() => self.budget.total / contenders as f64,
            None => f64::INFINITY,
        };
        let stands = |row: &&Row| !self.recorder.is_outgrown(row, duration(share / GROWN));
        let earlier = match item.sample_of {
            Some(_) => self.recorder.folder.samples().iter().find(|row| row.case() == *case),
            None => self.recorder.last_row(case).filter(stands),
        };
        if earlier.is_some() {
            return Ok(earlier.cloned());
        }
        let limit = match self.free_seconds(case.n)? {
            free if free < share => TimeLimit::Deadline(duration(free)),
            _ => TimeLimit::Share(duration(share)),
        };
        let row = self.build(case, item.sample_of, limit)?;
        if let Some(row) = row.as_ref().filter(|_| self.budget.total.is_infinite()) {
            self.forecast.observe(item, row.wall_seconds);
            self.forecast.tell(self.budget.clock.seconds(), &mut self.recorder.progress);
        }
        Ok(row)
    }

    /// What is left beyond the time that repetitions and turns need.
    fn free_seconds(&self, n: u64) -> Result<f64> {
        let left = self.budget.left();
        let most = RESERVED_SHARE * self.budget.total;
        // Asking the policy takes milliseconds, so it waits until it can matter.
        let timeout = self.recorder.limits.timeout_for(n).as_secs_f64();
        if left >= most + timeout {
            return Ok(f64::INFINITY);
        }
        let backlog = self.backlog(self.all_turns())?;
        let of_builds: f64 = backlog.due.iter().map(|due| due.seconds).sum();
        Ok(left - most.min(of_builds + backlog.seconds_of_turns(&self.recorder.pool.members)))
    }

    /// `None` if the time is up. `sample_of` is the size of the whole, if the keys are a sample.
    fn build(
        &mut self,
        case: &Case,
        sample_of: Option<u64>,
        limit: TimeLimit,
    ) -> Result<Option<Row>> {
        if limit == TimeLimit::Deadline(Duration::ZERO) {
            self.budget.has_run_out = true;
            return Ok(None);
        }
        self.set.take_if(|set| (set.n, set.is_sample) != (case.n, sample_of.is_some()));
        let set = match (&mut self.set, sample_of) {
            (Some(set), _) => set,
            (none, Some(whole)) => none.insert(self.keys.sample(whole, case.n)?),
            (none, None) => none.insert(self.keys.set(case.n)?),
        };
        let row = self.recorder.measure(set, case, limit, self.policy.turns)?;
        self.budget.has_run_out |= row.is_none();
        self.recorder.take_round(|member| member.turns < FIRST_TURNS)?;
        self.make_room()?;
        Ok(row)
    }

    /// If the pool is too full, those that can't win take their turns at once and leave. If that
    /// is not enough, so do the others.
    fn make_room(&mut self) -> Result<()> {
        if self.recorder.pool.fullness() <= 1.0 {
            return Ok(());
        }
        let enough = Turns { if_it_may_win: MIN_TURNS, otherwise: MIN_TURNS };
        self.take_rounds(&self.backlog(enough)?, usize::MAX)?;
        let backlog = self.backlog(self.all_turns())?;
        self.recorder.pool.members.retain(|member| backlog.turns_left(member) > 0);
        if self.recorder.pool.fullness() > FULLNESS_AFTER_MAKING_ROOM {
            self.take_rounds(&backlog, usize::MAX)?;
            self.recorder.pool.members.clear();
        }
        Ok(())
    }

    fn backlog(&self, turns: Turns) -> Result<Backlog> {
        Backlog::new(self.recorder, self.policy, turns)
    }

    fn settle(&mut self, mut turns: Turns) -> Result<()> {
        loop {
            let backlog = self.backlog(turns)?;
            let left = self.budget.left();
            let of_turns = backlog.seconds_of_turns(&self.recorder.pool.members);
            if of_turns > left && turns.otherwise > FIRST_TURNS {
                turns.otherwise = FIRST_TURNS;
                continue;
            }
            let mut rounds = backlog.rounds(&self.recorder.pool.members);
            let free = left - of_turns.min(left / 2.0);
            if let Some(due) = backlog.next(free)
                && self.build(&due.case, None, TimeLimit::Deadline(duration(free)))?.is_some()
            {
                let builds: usize = backlog.due.iter().map(|due| due.builds).sum();
                let is_pool_whole = backlog.due.iter().all(|due| !due.is_lost);
                rounds = if is_pool_whole { rounds.div_ceil(builds) } else { 0 };
            } else if rounds == 0 || self.budget.left() <= 0.0 {
                self.budget.has_run_out |= rounds > 0 || !backlog.due.is_empty();
                return Ok(());
            }
            self.take_rounds(&backlog, rounds.min(ROUNDS_AT_ONCE))?;
        }
    }

    fn take_rounds(&mut self, backlog: &Backlog, most: usize) -> Result<()> {
        for _ in 0..most {
            let rounds = backlog.rounds(&self.recorder.pool.members);
            if rounds == 0 || self.budget.left() <= 0.0 {
                break;
            }
            let step = format!("queries: {rounds} rounds of turns to go");
            self.recorder.progress.begin(&step);
            self.recorder.take_round(|member| SPACING * backlog.turns_left(member) >= rounds)?;
            self.recorder.progress.finish(step, false);
        }
        Ok(())
    }
}

/// Status and space are exact, so the same keys always lead to the same spares.
fn is_unlucky(row: &Row) -> bool {
    match &row.outcome {
        Ok(build) => {
            build.waste.is_some_and(|waste| waste.bits > UNLUCKY_WASTE * build.bits_per_key)
        }
        Err(failure) => matches!(failure.status, Status::Failed | Status::Crashed),
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}
