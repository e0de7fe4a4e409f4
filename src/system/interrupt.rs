//! Ctrl-C and SIGTERM stop the measuring, and leave time to write the fronts and figures.

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

static SIGNAL: OnceLock<Arc<AtomicUsize>> = OnceLock::new();

/// Whether a signal still ends the process at once.
static IS_IMMEDIATE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted {
    signal: u8,
}

impl Interrupted {
    pub fn exit_code(&self) -> u8 {
        128 + self.signal
    }
}

/// Makes a write beyond the limit on the size of files an error, rather than the end of the process.
pub fn survive_file_size_limit() {
    // Unlike an ignored signal, a handled one is back to its default in outside programs.
    let _ = flag::register(SIGXFSZ, Arc::default());
}

/// The first process of a container gets only the signals that it has a handler for.
pub fn stop_as_first_process() {
    for number in [SIGINT, SIGTERM].into_iter().filter(|_| std::process::id() == 1) {
        let _ = flag::register_conditional_shutdown(number, 128 + number, IS_IMMEDIATE.clone());
    }
}

/// From here on the first signal is only noted. A second Ctrl-C ends the process at once.
pub fn defer() {
    SIGNAL.get_or_init(|| {
        let signal = Arc::<AtomicUsize>::default();
        let pressed = Arc::<AtomicBool>::default();
        // If registering fails, the signal ends the process, which loses no row either.
        let _ = flag::register_conditional_default(SIGINT, pressed.clone());
        let _ = flag::register(SIGINT, pressed);
        for number in [SIGINT, SIGTERM] {
            let _ = flag::register_usize(number, signal.clone(), number as usize);
        }
        IS_IMMEDIATE.store(false, Ordering::SeqCst);
        signal
    });
}

pub fn check() -> Result<(), Interrupted> {
    match SIGNAL.get().map_or(0, |signal| signal.load(Ordering::Relaxed)) {
        0 => Ok(()),
        signal => Err(Interrupted { signal: signal as u8 }),
    }
}
