use std::time::Duration;

type Lookup<'keys> = dyn Fn(&[&[u8]], &mut [u64]) + 'keys;

/// A built function, whatever its method.
pub struct Built<'keys> {
    /// All values lie below this.
    pub range: u64,
    /// All that a query needs. `None` if the library can't tell: the harness then takes the heap
    /// that the function holds.
    pub bits: Option<u64>,
    /// Where construction spent its time, if the library tells.
    pub phases: Vec<(&'static str, Duration)>,
    lookup: Box<Lookup<'keys>>,
}

impl<'keys> Built<'keys> {
    /// `get` owns the function. The query loop is compiled around it here, once per method, and
    /// this one loop is both verified and timed.
    pub fn new(range: usize, bytes: Option<usize>, get: impl Fn(&[u8]) -> u64 + 'keys) -> Self {
        let lookup = Box::new(move |keys: &[&[u8]], values: &mut [u64]| {
            for (value, key) in values.iter_mut().zip(keys) {
                *value = get(key);
            }
        });
        let bits = bytes.map(|bytes| 8 * bytes as u64);
        Self { range: range as u64, bits, phases: Vec::new(), lookup }
    }

    /// Writes each key's value to `values`, one independent query after another.
    pub fn look_up(&self, keys: &[&[u8]], values: &mut [u64]) {
        (self.lookup)(keys, values);
    }
}
