//! The worker process: one job, one answer.
//!
//! Its standard input is a socket to the supervisor. The job arrives and the answer leaves there,
//! so whatever a library prints does no harm. When the socket closes the harness is gone, however
//! it ended, and the worker takes itself and its descendants down.

use super::{Job, built_in, external};
use crate::results::{Failure, Status};
use crate::system;
use anyhow::Result;
use serde::Serialize;
use std::io::{self, BufRead, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::panic::{self, UnwindSafe};

pub fn serve() -> Result<()> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    contain();
    std::thread::spawn(|| {
        let _ = io::stdin().read_to_end(&mut Vec::new());
        system::kill_descendants(std::process::id());
        system::kill_group(std::process::id());
    });
    match job {
        Job::List { command } => answer(|| external::list(&command)),
        Job::Measure { command: Some(command), task } => {
            answer(|| external::measure(&command, &task))
        }
        Job::Measure { command: None, task } => answer(|| built_in::measure(&task)),
    }
}

/// A crash leaves no core file, and orphans stay below this process, where they can be found.
fn contain() {
    // SAFETY: the pointer is to a valid `rlimit`, which is only read.
    unsafe { libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) };
    system::adopt_orphans();
}

fn answer<T: Serialize>(work: impl FnOnce() -> Result<T, Failure> + UnwindSafe) -> Result<()> {
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(work).unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let text = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Failure::new(Status::Crashed, format!("it panicked: {text}")))
    });
    let mut socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    Ok(socket.write_all(&serde_json::to_vec(&outcome)?)?)
}
