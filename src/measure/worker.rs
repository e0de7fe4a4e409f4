//! The worker process: one job and its answer, and then the turns of the function that it built.

use super::harness::Harness;
use super::{Job, built_in, external};
use crate::results::{Failure, Status};
use crate::system;
use anyhow::Result;
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

static OWN_CODE_PANICKED: AtomicBool = AtomicBool::new(false);

pub fn serve() -> Result<()> {
    contain();
    let harness = Harness::connect()?;
    let job = harness.receive()?;
    panic::set_hook(Box::new(|panic| {
        let is_ours = panic.location().is_some_and(|place| is_own_file(place.file()));
        OWN_CODE_PANICKED.fetch_or(is_ours, Ordering::Relaxed);
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| match job {
        Job::List { command } => harness.answer(&external::list(&command)?),
        Job::Measure { program: Some(program), task } => external::serve(&program, &task, &harness),
        Job::Measure { program: None, task } => built_in::serve(&task, &harness),
    }));
    let outcome = outcome.unwrap_or_else(|payload| Err(panicked(&*payload)));
    let told = outcome.or_else(|failure| harness.fail(failure));
    // If the harness is gone, this thread may notice first, and its end is that of the watcher.
    system::kill_descendants(std::process::id());
    told
}

/// Whether it is a source file of this crate, which holds no method.
fn is_own_file(file: &str) -> bool {
    file!().strip_suffix("measure/worker.rs").is_some_and(|folder| file.starts_with(folder))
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
    match OWN_CODE_PANICKED.load(Ordering::Relaxed) {
        true => Failure::mishap(format!("phfbench's own code panicked: {text}")),
        false => Failure::new(Status::Crashed, format!("it panicked: {text}")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_is_ours_only_in_the_files_of_the_harness() {
        let files = [file!(), "competitors/ph/src/lib.rs", "crates/sichash/src/lib.rs"];
        assert_eq!(files.map(super::is_own_file), [true, false, false]);
    }
}
