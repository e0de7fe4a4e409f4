//! Running an outside program, without a shell, inside the worker.

use super::supervisor::abnormal_end;
use crate::results::{Failure, Timing};
use crate::system;
use crate::text::units;
use anyhow::{Context, Result, anyhow};
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

const MAX_OUTPUT_BYTES: u64 = 1 << 20;

pub struct Program {
    child: Child,
    output: BufReader<ChildStdout>,
    start: Instant,
}

/// What a program printed, and how it fared until then.
pub struct Report {
    pub text: String,
    /// The share of its time in which others had its CPU, if that can be told.
    pub queued: Option<f64>,
    pub elapsed: Duration,
}

impl Program {
    pub fn start(
        command: &[String],
        arguments: &[&OsStr],
        environment: &[(&str, String)],
        input: Stdio,
    ) -> Result<Self> {
        let start = Instant::now();
        let mut child = Command::new(&command[0])
            .args(&command[1..])
            .args(arguments)
            .envs(environment.iter().cloned())
            .stdin(input)
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("can't start `{}`", command[0]))?;
        let output = BufReader::new(child.stdout.take().expect("it was asked for"));
        Ok(Self { child, output, start })
    }

    /// Waits for the program's end.
    pub fn finish(self) -> Result<Report, Failure> {
        let Self { mut child, output, start } = self;
        let reader = std::thread::spawn(|| {
            let mut text = Vec::new();
            let length = output.take(MAX_OUTPUT_BYTES).read_to_end(&mut text).unwrap_or(0);
            let is_too_long = length as u64 == MAX_OUTPUT_BYTES;
            if is_too_long {
                system::kill_descendants(std::process::id());
            }
            (!is_too_long).then_some(text)
        });
        system::await_exit(child.id());
        let queued = queued_share(child.id(), start.elapsed());
        let status = child.wait().context("can't wait for the program")?;
        let elapsed = start.elapsed();
        // What it left running may still hold the pipe.
        system::kill_descendants(std::process::id());
        let text = reader.join().ok().flatten().ok_or_else(too_much_output)?;
        if !status.success() {
            return Err(abnormal_end(status));
        }
        // A script that only starts the real program tells nothing itself.
        let kept = system::time_of_preempted_children().map(|time| time.div_duration_f64(elapsed));
        let queued = queued.or(kept.map(|kept| (1.0 - kept).clamp(0.0, Timing::MOST_LOST)));
        Ok(Report { text: String::from_utf8_lossy(&text).into(), queued, elapsed })
    }

    /// Reads up to and with the next line whose first word is `word`.
    pub fn read_until(&mut self, word: &str) -> Result<Report, Failure> {
        let mut output = self.output.by_ref().take(MAX_OUTPUT_BYTES);
        let mut text = String::new();
        loop {
            let mut bytes = Vec::new();
            if output.read_until(b'\n', &mut bytes).unwrap_or(0) == 0 {
                break;
            }
            let line = String::from_utf8_lossy(&bytes);
            text += &line;
            if line.split_whitespace().next() == Some(word) {
                let elapsed = self.start.elapsed();
                return Ok(Report {
                    text,
                    queued: queued_share(self.child.id(), elapsed),
                    elapsed,
                });
            }
        }
        if output.limit() == 0 {
            return Err(too_much_output());
        }
        match self.child.wait().context("can't wait for the program")? {
            status if status.success() => Err(anyhow!("it ended without a line `{word}`").into()),
            status => Err(abnormal_end(status)),
        }
    }

    /// Writes a line to the program. If that has ended, the next read tells how.
    pub fn tell(&mut self, line: &str) {
        self.start = Instant::now();
        if let Some(input) = &mut self.child.stdin {
            let _ = input.write_all(format!("{line}\n").as_bytes());
        }
    }
}

/// `None` unless the process's first thread did the work.
fn queued_share(process: u32, elapsed: Duration) -> Option<f64> {
    let schedule = system::schedule_of_process(process)?;
    let was_busy = schedule.running + schedule.queued > elapsed.mul_f64(0.9);
    was_busy.then(|| schedule.queued_share().min(Timing::MOST_LOST))
}

fn too_much_output() -> Failure {
    anyhow!("it printed more than {}", units::bytes(MAX_OUTPUT_BYTES)).into()
}
