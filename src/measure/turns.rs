//! Giving the idle workers their turns.

use super::Recorder;
use super::pool::Member;
use super::supervisor::{LEAST_TURN_LIMIT, Watch, Worker};
use crate::results::{Case, Failure, Row, Status, now_unix};
use crate::system::pause::Clock;
use anyhow::Result;

impl Recorder {
    /// The turns that all builds of `case` have had of each metric.
    pub fn turns_of(&self, case: &Case) -> usize {
        let builds = self.rows_of(case).flat_map(|row| &row.outcome);
        builds.map(|build| build.whole_turns()).sum()
    }

    /// Whether `case` has had under `turns`, and has no function that could take the others.
    pub fn lacks_function(&self, case: &Case, turns: usize) -> bool {
        !self.limits.counts
            && self.contenders.get(&case.spec.method).is_ok_and(|contender| contender.takes_turns())
            && self.turns_of(case) < turns
            && self.pool.members.iter().all(|member| member.case != *case)
    }

    /// Keeps the worker that built the last row, until it has had `most_turns`.
    pub(super) fn keep(&mut self, worker: Worker, most_turns: usize) {
        let index = self.folder.rows().len() - 1;
        let row = &self.folder.rows()[index];
        let first_turns = row.outcome.iter().flat_map(|build| build.all_turns());
        let member = Member {
            series: first_turns.map(|(series, _)| series).collect(),
            turns: self.turns_of(&row.case()),
            case: row.case(),
            row: index,
            most_turns,
            seconds: 0.0,
            bytes: worker.memory(),
            tasks: worker.tasks(),
            worker,
        };
        self.pool.members.push(member);
    }

    /// Gives a turn to each function that `is_due`. Those that are done leave.
    pub fn take_round(&mut self, is_due: impl Fn(&Member) -> bool) -> Result<()> {
        for mut member in std::mem::take(&mut self.pool.members) {
            if member.turns < member.most_turns
                && is_due(&member)
                && let Err(failure) = self.take_turn(&mut member)?
            {
                // After a mishap the function is only gone, and is built again if it is needed.
                if !failure.is_mishap {
                    self.record_failed_turn(member.row, failure)?;
                }
            } else if member.turns < member.most_turns {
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
