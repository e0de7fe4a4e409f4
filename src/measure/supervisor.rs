//! Running one job in a worker process, under a time and a memory limit.

use super::{Job, callgrind};
use crate::keys::SharedFile;
use crate::results::{Failure, Status};
use crate::system::pause::Clock;
use crate::system::{self, interrupt};
use crate::text::units;
use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

/// Memory is watched rather than capped: that counts all children together, and tells a lack of
/// memory from a crash in any language.
const POLL: Duration = Duration::from_millis(25);

/// A program that stops itself must not be tried for ever.
const ATTEMPTS: u32 = 10;

/// Only the end of what a worker prints is kept.
const MAX_PRINTED_BYTES: u64 = 1 << 20;

/// What runtimes print when one allocation is refused outright.
const ALLOCATION_FAILURES: [&str; 5] =
    ["memory allocation of", "bad_alloc", "MemoryError", "out of memory", "memory exhausted"];

pub struct Watch<'a> {
    pub time: Duration,
    pub memory: u64,
    /// The worker's own memory, which does not count towards the limit.
    pub allowance: u64,
    /// An outside program's values, which live in memory too.
    pub values: Option<&'a SharedFile>,
    pub tick: &'a dyn Fn(),
}

impl Watch<'_> {
    pub fn out_of_memory(&self) -> Failure {
        Failure::new(
            Status::OutOfMemory,
            format!("it passed the memory limit of {}", units::bytes(self.memory)),
        )
        .at_limit(self.memory as f64)
    }
}

struct Worker {
    child: Child,
    socket: UnixStream,
    printed: SharedFile,
    has_children: bool,
    clock: Clock,
}

/// The outer error is the harness's own, or an interruption; the inner one is the job's.
///
/// A job starts again if the harness or the worker was stopped meanwhile, as its times are void.
pub fn supervise<T: DeserializeOwned>(
    job: &Job,
    watch: &Watch,
) -> Result<(Result<T, Failure>, Duration)> {
    let mut attempts = 1..=ATTEMPTS;
    loop {
        let mut worker = Worker::start(job).context("can't start a worker process")?;
        let answer = worker.await_answer(watch);
        let status = worker.stop()?;
        let wall = worker.clock.elapsed();
        // A scheduler signals the worker along with the harness; that is not the method's fault.
        interrupt::check()?;
        let outcome = match answer? {
            Some(answer) => answer.and_then(|answer| {
                serde_json::from_slice(&answer).unwrap_or_else(|_| Err(abnormal_end(status)))
            }),
            None if attempts.next() < Some(ATTEMPTS) => continue,
            None => Err(Failure::new(
                Status::Failed,
                format!("a signal stopped it in {ATTEMPTS} tries"),
            )),
        };
        return Ok((outcome.map_err(|failure| worker.explain(failure)), wall));
    }
}

impl Worker {
    fn start(job: &Job) -> Result<Self> {
        let clock = Clock::start();
        let (mut socket, theirs) = UnixStream::pair()?;
        let printed = SharedFile::new()?;
        let mut command = Command::new(system::own_executable()?);
        command.arg0("phfbench");
        if let Job::Measure { task, .. } = job
            && let Some(folder) = &task.counts
        {
            command = callgrind::command(folder)?;
        }
        let child = command
            .arg("worker")
            .env("RUST_BACKTRACE", "0")
            .stdin(OwnedFd::from(theirs))
            .stdout(printed.file().try_clone()?)
            .stderr(printed.file().try_clone()?)
            .process_group(0)
            .spawn()?;
        socket.set_read_timeout(Some(POLL))?;
        socket.write_all((serde_json::to_string(job)? + "\n").as_bytes())?;
        Ok(Self {
            child,
            socket,
            printed,
            clock,
            has_children: !matches!(job, Job::Measure { command: None, .. }),
        })
    }

    /// `None` after a pause.
    fn await_answer(&mut self, watch: &Watch) -> Result<Option<Result<Vec<u8>, Failure>>> {
        let mut answer = Vec::new();
        loop {
            let waiting = self.socket.read_to_end(&mut answer).is_err_and(|error| {
                matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
            });
            let elapsed = self.clock.elapsed();
            if self.clock.was_paused() || system::was_stopped(self.child.id()) {
                return Ok(None);
            }
            if elapsed > watch.time {
                let limit = units::seconds(watch.time.as_secs_f64());
                let failure =
                    Failure::new(Status::Timeout, format!("it was stopped after {limit}"));
                return Ok(Some(Err(failure.at_limit(watch.time.as_secs_f64()))));
            }
            if !waiting {
                return Ok(Some(Ok(answer)));
            }
            interrupt::check()?;
            let used = self.memory() + watch.values.map_or(0, SharedFile::size);
            if used.saturating_sub(watch.allowance) > watch.memory {
                return Ok(Some(Err(watch.out_of_memory())));
            }
            if self.printed.size() > MAX_PRINTED_BYTES {
                self.printed.file().set_len(0)?;
                self.printed.file().rewind()?;
            }
            (watch.tick)();
        }
    }

    fn memory(&self) -> u64 {
        let children =
            if self.has_children { system::descendants(self.child.id()) } else { Vec::new() };
        children.into_iter().chain([self.child.id()]).filter_map(system::private_memory).sum()
    }

    fn stop(&mut self) -> io::Result<ExitStatus> {
        if self.has_children {
            system::kill_descendants(self.child.id());
        }
        // The worker is not yet waited for, so its id can't have passed to another process.
        system::kill_group(self.child.id());
        self.child.wait()
    }

    /// Adds the last words of a job that failed or crashed.
    fn explain(&self, failure: Failure) -> Failure {
        let mut tail = [0; 2000];
        let offset = self.printed.size().saturating_sub(tail.len() as u64);
        let length = self.printed.file().read_at(&mut tail, offset).unwrap_or(0);
        let tail = String::from_utf8_lossy(&tail[..length]);
        let is_allocation = |text: &str| ALLOCATION_FAILURES.iter().any(|sign| text.contains(sign));
        let refusal = tail.lines().find(|line| is_allocation(line));
        let words = refusal.or(tail.trim().lines().next_back());
        match failure.status {
            Status::Failed | Status::Crashed => {
                let message =
                    words.map_or(failure.message.clone(), |w| format!("{}: {w}", failure.message));
                Failure::new(
                    if is_allocation(&message) { Status::OutOfMemory } else { failure.status },
                    message,
                )
            }
            _ => failure,
        }
    }
}

pub fn abnormal_end(status: ExitStatus) -> Failure {
    match status.signal() {
        Some(libc::SIGKILL) => {
            Failure::new(Status::Crashed, "it was killed (SIGKILL), perhaps for lack of memory")
        }
        Some(signal) => {
            let name = signal_hook::low_level::signal_name(signal).unwrap_or("unnamed");
            Failure::new(Status::Crashed, format!("it died of signal {signal} ({name})"))
        }
        None => Failure::new(
            Status::Failed,
            format!("it exited with code {}", status.code().unwrap_or(-1)),
        ),
    }
}
