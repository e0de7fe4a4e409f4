//! Checking that a function is perfect: every value in range, and none twice.

use crate::results::{Failure, Status};
use std::collections::HashSet;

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
        let words = range.div_ceil(64);
        let taken = if words <= n {
            Taken::Bits(vec![0; words as usize])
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
