//! Timing two programs in alternation. Their runs grow by one round at a time, until there is a verdict.

use crate::analysis::compare::Comparison;
use crate::system::pause::Clock;
use crate::system::{self, interrupt};
use crate::text::quoting::one_line;
use crate::text::{console, units};
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

pub const MOST_ROUNDS: usize = 10_000;

const BETWEEN_LOOKS_AT_CHILD: Duration = Duration::from_millis(20);

/// One of the two, as a call of `run`.
pub struct Side {
    pub name: String,
    pub binary: PathBuf,
    pub arguments: Vec<OsString>,
    pub folder: PathBuf,
}

/// It lasts for `rounds`, or else at most `budget`. `compare` gets its share of the risk of a false alarm.
pub fn duel(
    sides: &[Side; 2],
    rounds: Option<usize>,
    budget: Duration,
    compare: impl Fn(f64) -> Result<Comparison>,
) -> Result<Comparison> {
    interrupt::defer();
    let clock = Clock::start();
    let mut looks = Looks::default();
    for round in 1.. {
        // Who goes first alternates.
        for side in [round % 2, 1 - round % 2] {
            sides[side].measure(round)?;
        }
        let next_end = clock.elapsed() + clock.elapsed() / round as u32;
        let is_last = match rounds {
            Some(rounds) => round == rounds,
            None => next_end > budget || round == MOST_ROUNDS,
        };
        if is_last || rounds.is_none() && Looks::is_due_after(round) {
            let found = compare(looks.next_share(is_last))?;
            let spent = units::seconds(clock.seconds());
            console::note(format!("{} in {spent}", units::plural(round, "round")));
            if is_last || !found.is_open {
                return Ok(found);
            }
        }
    }
    unreachable!("some round is the last")
}

impl Side {
    /// Resumes its run, which adds one repetition.
    fn measure(&self, round: usize) -> Result<()> {
        let mut command = Command::new(&self.binary);
        command.args(["run", "--no-figures", "--repeat", &round.to_string(), "--out"]);
        command.arg(Path::new(".").join(&self.folder)).args(&self.arguments);
        let messages = tempfile::NamedTempFile::new()?;
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages.reopen()?);
        system::tie_to_this_process(&mut command);
        let mut child = command.spawn().with_context(|| format!("can't start `{}`", self.name))?;
        let status = loop {
            interrupt::check().inspect_err(|_| drop(child.kill()))?;
            match child.try_wait()? {
                Some(status) => break status,
                None => std::thread::sleep(BETWEEN_LOOKS_AT_CHILD),
            }
        };
        interrupt::check()?;
        // Exit code 1 tells of a row that is not ok, which the comparison judges.
        if !matches!(status.code(), Some(0 | 1)) {
            let words = String::from_utf8_lossy(&std::fs::read(messages)?).into_owned();
            let cause = words.rsplit_once("error: ").map_or(&*words, |(_, cause)| cause);
            bail!("`{}` failed: {}", self.name, one_line(cause.trim(), 500));
        }
        let has_rows = self.folder.join(crate::results::MEASUREMENTS).exists();
        ensure!(
            has_rows,
            "`{}` is no phfbench binary; an outside program needs --outside",
            self.name
        );
        Ok(())
    }
}

/// The runs are compared after this many rounds, and then whenever those have doubled.
const FIRST_LOOK: usize = 8;

/// The comparisons so far. All of them together have the risk of one.
#[derive(Default)]
struct Looks {
    taken: u32,
}

impl Looks {
    fn is_due_after(round: usize) -> bool {
        round >= FIRST_LOOK && round.is_power_of_two()
    }

    /// The share of the risk of a false alarm that the next comparison may take.
    fn next_share(&mut self, is_last: bool) -> f64 {
        self.taken += 1;
        let look = f64::from(self.taken);
        if is_last { 1.0 / look } else { 1.0 / (look * (look + 1.0)) }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shares_add_up_to_one_however_many_looks_there_are() {
        for count in 1..10 {
            let mut looks = super::Looks::default();
            let total: f64 = (1..=count).map(|look| looks.next_share(look == count)).sum();
            assert!((total - 1.0).abs() < 1e-12);
        }
    }
}
