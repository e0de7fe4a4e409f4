//! The worker process: one job and its answer, and then the turns of the function that it built.

use super::harness::Harness;
use super::{Job, built_in, external};
use crate::results::{Failure, Status};
use crate::system;
use anyhow::Result;
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

pub fn serve() -> Result<()> {
    contain();
    let harness = Harness::connect()?;
    let job = harness.receive()?;
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| match job {
        Job::List { command } => harness.answer(&external::list(&command)?),
        Job::Measure { program: Some(program), task } => external::serve(&program, &task, &harness),
        Job::Measure { program: None, task } => built_in::serve(&task, &harness),
    }));
    outcome
        .unwrap_or_else(|payload| Err(panicked(&*payload)))
        .or_else(|failure| harness.fail(failure))
}

/// A crash leaves no core file, and orphans stay below this process, where they can be found.
fn contain() {
    // SAFETY: the pointer is to a valid `rlimit`, which is only read.
    unsafe { libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) };
    system::adopt_orphans();
}

fn panicked(payload: &(dyn Any + Send)) -> Failure {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let text = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Failure::new(Status::Crashed, format!("it panicked: {text}"))
}
