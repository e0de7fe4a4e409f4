//! A turn in which several threads query one function.
//!
//! The time that counts begins when the last thread has warmed its cache, and ends when the last
//! has timed enough blocks. All of them query throughout.

use super::clocks::thread_time;
use super::queries::{Blocks, TIMED_BLOCKS, warming_time};
use crate::analysis::statistics::median;
use phfbench_method::{Mode, Shared};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// A moment that comes when all threads have arrived. None of them waits for it.
struct Gate {
    missing: AtomicUsize,
    opened: OnceLock<Instant>,
}

impl Gate {
    fn new(threads: usize) -> Self {
        Self { missing: threads.into(), opened: OnceLock::new() }
    }

    fn arrive(&self) {
        if self.missing.fetch_sub(1, Ordering::AcqRel) == 1 {
            self.opened.get_or_init(Instant::now);
        }
    }

    fn is_open(&self) -> bool {
        self.opened.get().is_some()
    }
}

/// What one thread did between the gates.
struct Part {
    query_ns: f64,
    running: Duration,
}

/// The nanoseconds from one query of a thread to its next. There is a thread for each of `readers`.
pub fn take_turn(readers: &mut [Blocks], function: Shared, mode: Mode, bytes: u64) -> f64 {
    let start = Gate::new(readers.len());
    let end = Gate::new(readers.len());
    let read = |blocks: &mut Blocks| {
        let warm = Instant::now() + warming_time(bytes);
        blocks.time_next_block(&function, mode);
        while Instant::now() < warm {
            blocks.time_next_block(&function, mode);
        }
        start.arrive();
        while !start.is_open() {
            blocks.time_next_block(&function, mode);
        }
        let before = thread_time();
        let mut times = Vec::new();
        while !end.is_open() {
            times.push(blocks.time_next_block(&function, mode));
            if times.len() == TIMED_BLOCKS {
                end.arrive();
            }
        }
        Part { query_ns: median(times), running: thread_time() - before }
    };
    let parts: Vec<Part> = std::thread::scope(|scope| {
        let (own, others) = readers.split_first_mut().expect("there are several threads");
        let others: Vec<_> = others.iter_mut().map(|blocks| scope.spawn(|| read(blocks))).collect();
        let mut parts = vec![read(own)];
        parts.extend(others.into_iter().map(|thread| thread.join().expect("a query panicked")));
        parts
    });
    ns_of_each(&parts, *end.opened.wait() - *start.opened.wait())
}

/// A thread adds to the throughput only while it has a core. Else threads that take each other's
/// places would seem to run side by side.
fn ns_of_each(parts: &[Part], wall: Duration) -> f64 {
    let throughput = |part: &Part| part.running.div_duration_f64(wall).min(1.0) / part.query_ns;
    parts.len() as f64 / parts.iter().map(throughput).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_that_share_a_core_each_take_longer() {
        let wall = Duration::from_millis(8);
        let parts = |running| [(); 4].map(|()| Part { query_ns: 8.0, running });
        assert_eq!(ns_of_each(&parts(wall), wall), 8.0);
        assert_eq!(ns_of_each(&parts(wall / 4), wall), 32.0);
    }
}
