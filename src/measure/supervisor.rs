//! Running a job in a worker process, under a time and a memory limit, and asking it for turns.

use super::{Job, callgrind};
use crate::keys::SharedFile;
use crate::results::{Failure, Series, Status, Turn};
use crate::system::pause::Clock;
use crate::system::{self, interrupt};
use crate::text::units;
use anyhow::{Result, bail};
use serde::de::DeserializeOwned;
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, Write};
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

/// A turn takes milliseconds, but a limit for tiny sets may be shorter than a busy machine's delay.
pub const LEAST_TURN_LIMIT: Duration = Duration::from_secs(10);

/// No fault in a program raises these. Somebody sent them, or the kernel when it ran out of memory.
const FROM_OUTSIDE: [i32; 5] =
    [libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGHUP, libc::SIGQUIT];

/// What runtimes print when the system refuses them a process, a thread or a file.
const SHORTAGES: [&str; 4] = [
    "Resource temporarily unavailable",
    "Cannot fork",
    "can't start new thread",
    "Too many open files",
];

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
    fn timeout(&self) -> Failure {
        let seconds = self.time.as_secs_f64();
        let message = format!("it was stopped after {}", units::seconds(seconds));
        Failure::new(Status::Timeout, message).at_limit(seconds)
    }

    pub fn out_of_memory(&self) -> Failure {
        Failure::new(
            Status::OutOfMemory,
            format!("it passed the memory limit of {}", units::bytes(self.memory)),
        )
        .at_limit(self.memory as f64)
    }
}

/// A worker process. It ends, with all that it started, when this is dropped.
pub struct Worker {
    child: Child,
    socket: BufReader<UnixStream>,
    printed: SharedFile,
    has_children: bool,
    /// Once it has been waited for.
    status: Option<ExitStatus>,
}

pub struct Supervised<T> {
    pub outcome: Result<T, Failure>,
    pub wall: Duration,
    /// It still runs if the job went well.
    pub worker: Option<Worker>,
}

/// The error is the harness's own, or an interruption; that of the job, or a mishap, is in its outcome.
///
/// A job starts again if the harness or the worker was stopped meanwhile, as its times are void.
pub fn supervise<T: DeserializeOwned>(job: &Job, watch: &Watch) -> Result<Supervised<T>> {
    for _ in 0..ATTEMPTS {
        let clock = Clock::start();
        let mut worker = match Worker::start(job) {
            Ok(worker) => worker,
            Err(error) => {
                let outcome = Err(Failure::mishap(error.context("can't start a worker process")));
                return Ok(Supervised { outcome, wall: clock.elapsed(), worker: None });
            }
        };
        let was_paused =
            |worker: &Worker| clock.was_paused() || system::was_stopped(worker.child.id());
        if let Some(outcome) = worker.await_answer(watch, clock, was_paused)? {
            return Ok(Supervised { outcome, wall: clock.elapsed(), worker: Some(worker) });
        }
    }
    bail!("a signal stopped a measurement in each of {ATTEMPTS} tries")
}

impl Worker {
    fn start(job: &Job) -> Result<Self> {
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
        let has_children = !matches!(job, Job::Measure { program: None, .. });
        Ok(Self { child, socket: BufReader::new(socket), printed, has_children, status: None })
    }

    /// A pause that has ended does no harm here, as only the quickest turns count.
    pub fn take_turn(&mut self, series: Series, watch: &Watch) -> Result<Result<Turn, Failure>> {
        let request = serde_json::to_string(&series)? + "\n";
        // If the worker has died, waiting for its answer tells how.
        let _ = self.socket.get_ref().write_all(request.as_bytes());
        let clock = Clock::start();
        let is_stopped = |worker: &Self| {
            clock.elapsed() > POLL && worker.processes().into_iter().any(system::is_stopped)
        };
        let answer = self.await_answer(watch, clock, is_stopped)?;
        Ok(answer.unwrap_or_else(|| Err(Failure::mishap("a signal stopped it"))))
    }

    /// `None` after a pause. After a failure the worker has ended.
    fn await_answer<T: DeserializeOwned>(
        &mut self,
        watch: &Watch,
        clock: Clock,
        was_paused: impl Fn(&Self) -> bool,
    ) -> Result<Option<Result<T, Failure>>> {
        let mut line = Vec::new();
        let mut deadline = watch.time;
        let failure = loop {
            let is_waiting = self.socket.read_until(b'\n', &mut line).is_err_and(|error| {
                matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
            });
            // A scheduler signals the worker along with the harness; that is not the method's fault.
            interrupt::check()?;
            if was_paused(self) {
                return Ok(None);
            }
            if clock.elapsed() > deadline {
                break watch.timeout();
            }
            if line == b"\n" {
                // The function is built, and each of its first turns has a limit of its own.
                deadline = clock.elapsed() + watch.time.max(LEAST_TURN_LIMIT);
                line.clear();
            } else if !is_waiting {
                match serde_json::from_slice(&line) {
                    Ok(Ok(answer)) => return Ok(Some(Ok(answer))),
                    Ok(Err(failure)) => break failure,
                    Err(_) => break abnormal_end(self.stop()?),
                }
            }
            let used = self.memory() + watch.values.map_or(0, SharedFile::size);
            if used.saturating_sub(watch.allowance) > watch.memory {
                break watch.out_of_memory();
            }
            self.limit_what_is_printed()?;
            (watch.tick)();
        };
        self.stop()?;
        interrupt::check()?;
        Ok(Some(Err(self.explain(failure))))
    }

    fn limit_what_is_printed(&self) -> io::Result<()> {
        if self.printed.size() > MAX_PRINTED_BYTES {
            self.printed.file().set_len(0)?;
            self.printed.file().rewind()?;
        }
        Ok(())
    }

    /// The private memory of the worker and its descendants.
    pub fn memory(&self) -> u64 {
        self.processes().into_iter().filter_map(system::private_memory).sum()
    }

    /// Their threads, which all count against a limit on processes.
    pub fn tasks(&self) -> u64 {
        self.processes().into_iter().map(system::threads_of).sum()
    }

    fn processes(&self) -> Vec<u32> {
        let children =
            if self.has_children { system::descendants(self.child.id()) } else { Vec::new() };
        [children, vec![self.child.id()]].concat()
    }

    fn stop(&mut self) -> io::Result<ExitStatus> {
        if let Some(status) = self.status {
            return Ok(status);
        }
        if self.has_children {
            system::kill_descendants(self.child.id());
        }
        // The worker is not yet waited for, so its id can't have passed to another process.
        system::kill_group(self.child.id());
        Ok(*self.status.insert(self.child.wait()?))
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
        let mut lines = failure.message.lines().chain(tail.lines());
        if let Some(line) = lines.find(|line| SHORTAGES.iter().any(|sign| line.contains(sign))) {
            let remedy =
                "raise the limit on processes or files, as with `ulimit -u` or --pids-limit";
            return Failure::mishap(format!("{line}; {remedy}"));
        }
        match failure.status {
            Status::Failed | Status::Crashed if !failure.is_mishap => {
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

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.stop();
    }
}

pub fn abnormal_end(status: ExitStatus) -> Failure {
    match status.signal() {
        Some(libc::SIGKILL) => Failure::mishap(
            "it was killed (SIGKILL). If memory ran out, a smaller --memory-limit stops it in time",
        ),
        Some(signal) => {
            let name = signal_hook::low_level::signal_name(signal).unwrap_or("unnamed");
            let message = format!("it died of signal {signal} ({name})");
            Failure {
                is_mishap: FROM_OUTSIDE.contains(&signal),
                ..Failure::new(Status::Crashed, message)
            }
        }
        None => Failure::new(
            Status::Failed,
            format!("it exited with code {}", status.code().unwrap_or(-1)),
        ),
    }
}
