//! Checking that a function is perfect: every value in range, and none twice.

use super::queries::{BLOCK, for_each_answer};
use crate::results::{Failure, Status};
use crate::system;
use phfbench_method::{Built, Keys, Mode, Shared};
use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

/// Fewer keys are not worth a thread.
const KEYS_PER_THREAD: usize = 1 << 20;

/// Checks every key's value, from the loop that is timed.
pub fn verify(built: &Built, mode: Mode, keys: Keys) -> Result<(), Failure> {
    let threads = system::usable_cores().min(keys.len() / KEYS_PER_THREAD);
    let shared = built.shared().filter(|_| threads > 1 && bits_fit(keys.len() as u64, built.range));
    if shared.is_some_and(|shared| is_perfect(shared, mode, keys, threads)) {
        return Ok(());
    }
    // In the keys' order, a fault is told in the same words every time.
    let mut verifier = Verifier::new(keys.len() as u64, built.range);
    for_each_answer(built, mode, keys, |_, value| verifier.check(value))
}

fn bits_fit(n: u64, range: u64) -> bool {
    range.div_ceil(64) <= n
}

/// The calling thread only waits, so that its own share of the processor stays as it was.
/// It is also false if the system refuses a thread.
fn is_perfect(function: Shared, mode: Mode, keys: Keys, threads: usize) -> bool {
    let taken: Vec<_> = (0..function.range.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
    let take = |&value: &u64| {
        let bit = 1 << (value % 64);
        value < function.range
            && taken[(value / 64) as usize].fetch_or(bit, Ordering::Relaxed) & bit == 0
    };
    let check = |share: Keys| {
        let mut values = [0; BLOCK];
        share.chunks(BLOCK).all(|block| {
            function.answer(mode, block, &mut values);
            let values = &values[..block.len()];
            // An atomic change waits for its word, so all of them are sent for first.
            for value in values {
                phf_blocks::cpu::prefetch(taken.as_ptr().wrapping_add((value / 64) as usize));
            }
            values.iter().all(take)
        })
    };
    std::thread::scope(|scope| {
        let shares = keys.chunks(keys.len().div_ceil(threads));
        let start = |share| std::thread::Builder::new().spawn_scoped(scope, move || check(share));
        let helpers: Vec<_> = shares.map(start).collect();
        let verdicts: Vec<_> =
            helpers.into_iter().map(|it| it.map(|helper| helper.join())).collect();
        verdicts.iter().all(|verdict| matches!(verdict, Ok(Ok(true))))
    })
}

pub struct Verifier {
    range: u64,
    checked: u64,
    taken: Taken,
}

enum Taken {
    Bits(Vec<u64>),
    /// For a range so large that a bit for each value would not fit.
    Set(HashSet<u64>),
}

impl Verifier {
    pub fn new(n: u64, range: u64) -> Self {
        let taken = if bits_fit(n, range) {
            Taken::Bits(vec![0; range.div_ceil(64) as usize])
        } else {
            Taken::Set(HashSet::new())
        };
        Self { range, checked: 0, taken }
    }

    /// Takes the value of the next key.
    pub fn check(&mut self, value: u64) -> Result<(), Failure> {
        self.checked += 1;
        let fault = if value >= self.range {
            format!("is outside the range of {}", self.range)
        } else if self.taken.insert(value) {
            return Ok(());
        } else {
            "collides with that of an earlier key".into()
        };
        Err(Failure::new(
            Status::Wrong,
            format!("the value {value} of key {} {fault}", self.checked),
        ))
    }
}

impl Taken {
    fn insert(&mut self, value: u64) -> bool {
        match self {
            Self::Bits(words) => {
                let word = &mut words[(value / 64) as usize];
                let bit = 1 << (value % 64);
                std::mem::replace(word, *word | bit) & bit == 0
            }
            Self::Set(values) => values.insert(value),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phfbench_method::keys::Integers;

    #[test]
    fn threads_find_a_collision_across_their_shares_and_a_value_out_of_range() {
        let mut identity = Built::table::<Integers>(0, |key| key);
        identity.range = 10_000;
        let check = |last: u64| {
            let keys: Vec<u64> = (0..9999).chain([last]).collect();
            is_perfect(identity.shared().unwrap(), Mode::Throughput, Keys::Integers(&keys), 3)
        };
        assert_eq!([9999, 0, 10_000].map(check), [true, false, false]);
    }
}
