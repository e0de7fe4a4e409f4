//! The clocks that tell time which was taken from a thread from time which it spent or gave away.

use std::time::{Duration, Instant};

#[derive(Debug, Clone, Copy)]
pub struct Clocks {
    wall: Instant,
    thread: Duration,
    process: Duration,
    /// How often the thread has blocked. `None` where the system does not tell.
    waits: Option<i64>,
}

impl Clocks {
    /// Safe to call in a signal handler.
    pub fn now() -> Self {
        Self {
            waits: crate::system::waits(),
            process: cpu_time(libc::CLOCK_PROCESS_CPUTIME_ID),
            thread: thread_time(),
            wall: Instant::now(),
        }
    }

    /// The time for which the host or another process had the CPU. If the thread blocked, or its
    /// process's other threads ran, the wait may be its own and is not forgiven.
    pub fn lost_since(&self, earlier: &Self) -> Duration {
        if self.waits.is_none() || self.waits != earlier.waits {
            return Duration::ZERO;
        }
        let own = self.thread.saturating_sub(earlier.thread);
        let all = self.process.saturating_sub(earlier.process);
        (self.wall - earlier.wall).saturating_sub(own.max(all))
    }

    pub fn wall(&self) -> Instant {
        self.wall
    }
}

/// The processor time that this thread has used.
pub fn thread_time() -> Duration {
    cpu_time(libc::CLOCK_THREAD_CPUTIME_ID)
}

fn cpu_time(clock: libc::clockid_t) -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a valid `timespec`.
    unsafe { libc::clock_gettime(clock, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_time_that_others_took_is_lost() {
        let ms = Duration::from_millis;
        let start = Clocks { wall: Instant::now(), thread: ms(0), process: ms(0), waits: Some(0) };
        let after = |thread, process, waits| Clocks {
            wall: start.wall + ms(10),
            thread: ms(thread),
            process: ms(process),
            waits: Some(waits),
        };
        assert_eq!(after(4, 4, 0).lost_since(&start), ms(6));
        assert_eq!(after(4, 4, 1).lost_since(&start), ms(0), "it slept");
        assert_eq!(after(4, 10, 0).lost_since(&start), ms(0), "its other thread ran");
    }
}
