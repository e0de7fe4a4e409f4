//! Ordered parallel work on scoped threads. One thread means the caller's own.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most threads that a builder accepts.
pub const MAX_THREADS: usize = 4096;

/// Applies `work` to each item with its index, and returns the results in the items' order.
///
/// Each thread has one `Scratch`. Items start in order and none starts after a failure, so the
/// error is that of the first failing item, whatever the number of threads.
pub fn try_map<Item: Send, Scratch: Default, Output: Send, Error: Send>(
    items: Vec<Item>,
    threads: usize,
    work: impl Fn(&mut Scratch, usize, Item) -> Result<Output, Error> + Sync,
) -> Result<Vec<Output>, Error> {
    let helpers = threads.min(items.len()).saturating_sub(1);
    let queue = Mutex::new(items.into_iter().enumerate());
    let failed = AtomicBool::new(false);
    let drain = || {
        let mut scratch = Scratch::default();
        let mut done = Vec::new();
        while !failed.load(Ordering::Relaxed) {
            let next = queue.lock().expect("taking an item can't panic").next();
            let Some((index, item)) = next else { break };
            let result = work(&mut scratch, index, item);
            failed.fetch_or(result.is_err(), Ordering::Relaxed);
            done.push((index, result));
        }
        done
    };
    let mut done = std::thread::scope(|scope| {
        // A thread that the system refuses only leaves more items for the others.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, drain).ok();
        let handles: Vec<_> = (0..helpers).filter_map(spawn).collect();
        let mut done = drain();
        for handle in handles {
            done.extend(handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}

/// [`try_map`] for work that can't fail.
pub fn map<Item: Send, Output: Send>(
    items: Vec<Item>,
    threads: usize,
    work: impl Fn(Item) -> Output + Sync,
) -> Vec<Output> {
    let Ok(outputs) = try_map(items, threads, |(): &mut (), _, item| {
        Ok::<_, std::convert::Infallible>(work(item))
    });
    outputs
}
