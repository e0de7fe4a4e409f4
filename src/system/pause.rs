//! Time in which this process was stopped, as by Ctrl-Z, counts against no limit.

use signal_hook::consts::SIGCONT;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

struct Pauses {
    continued: Arc<AtomicBool>,
    last_look: Instant,
    total: Duration,
}

static PAUSES: LazyLock<Mutex<Pauses>> = LazyLock::new(|| {
    let continued = Arc::<AtomicBool>::default();
    // If registering fails, a pause only counts as time.
    let _ = signal_hook::flag::register(SIGCONT, continued.clone());
    Mutex::new(Pauses { continued, last_look: Instant::now(), total: Duration::ZERO })
});

/// All pauses so far. Each is taken to have lasted from the call before it to the call after.
fn total() -> Duration {
    let mut pauses = PAUSES.lock().expect("nothing panics while it holds the lock");
    // The time comes first, so that a pause between these two lines is found now and not missed.
    let before = Instant::now();
    if pauses.continued.swap(false, Ordering::Relaxed) {
        pauses.total = pauses.total + pauses.last_look.elapsed();
        pauses.last_look = Instant::now();
    } else {
        pauses.last_look = before;
    }
    pauses.total
}

/// It stands still during a pause.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    earlier_pauses: Duration,
    start: Instant,
}

impl Clock {
    pub fn start() -> Self {
        Self { earlier_pauses: total(), start: Instant::now() }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed().saturating_sub(total() - self.earlier_pauses)
    }

    pub fn seconds(&self) -> f64 {
        self.elapsed().as_secs_f64()
    }

    pub fn was_paused(&self) -> bool {
        total() > self.earlier_pauses
    }
}
