//! The query loops. Each is compiled once per method, with the query inlined.

use std::hint::black_box;

/// A way to ask a function for values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Independent queries, which the processor overlaps.
    Throughput,
    /// Each query's key depends on the answer before.
    Latency,
    /// The library's own interface for many keys.
    Batch,
}

#[inline(never)]
pub(crate) fn independent<K: Copy>(keys: &[K], values: &mut [u64], get: impl Fn(K) -> u64) {
    for (value, &key) in values.iter_mut().zip(keys) {
        *value = get(key);
    }
}

#[inline(never)]
pub(crate) fn dependent<K: Copy>(keys: &[K], values: &mut [u64], get: impl Fn(K) -> u64) {
    // Neither compiler nor processor knows that the mask is zero, so both wait for each answer.
    chain(keys, values, black_box(0), get);
}

/// Each key is as many places further on as `mask` leaves of the answer before.
#[inline(always)]
fn chain<K: Copy>(keys: &[K], values: &mut [u64], mask: u64, get: impl Fn(K) -> u64) {
    let mut answer = 0;
    for (place, value) in values[..keys.len()].iter_mut().enumerate() {
        answer = get(keys[place + (answer & mask) as usize]);
        *value = answer;
    }
}

/// Lookups in a table. One loop serves both modes, since each form of each library has a copy.
#[inline(never)]
pub(crate) fn in_table<K: Copy>(
    keys: &[K],
    values: &mut [u64],
    mode: Mode,
    get: impl Fn(K) -> u64,
) {
    let mut answer = 0;
    for (mut place, value) in values[..keys.len()].iter_mut().enumerate() {
        // `black_box` keeps this a branch, so independent lookups wait for nothing.
        if mode == Mode::Latency {
            place += (answer & black_box(0)) as usize;
        }
        answer = get(keys[place]);
        *value = answer;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_answer_chooses_the_next_key() {
        let keys = [11, 20, 30, 40];
        let mut values = [0; 4];
        super::chain(&keys, &mut values, 1, |key| key);
        assert_eq!(values, [11, 30, 30, 40]);
        super::dependent(&keys, &mut values, |key| key);
        assert_eq!(values, keys);
    }
}
