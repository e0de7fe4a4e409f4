use crate::{InvalidParameter, KeyError};

/// Why a function could not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting of the builder, or the number of keys, is out of range.
    #[error(transparent)]
    InvalidParameter(#[from] InvalidParameter),
    /// The keys can't be told apart.
    #[error(transparent)]
    Keys(#[from] KeyError),
    /// The load is too high for the mix.
    #[error(
        "a table of {keys} keys had no solution with any of {attempts} seeds: load factor {alpha} \
         is too high for this mix, whose threshold is {threshold:.4}; lower alpha, p1 or p2"
    )]
    Overloaded {
        /// Those of the table that failed.
        keys: usize,
        /// The seeds that were tried.
        attempts: usize,
        /// The load that was asked for.
        alpha: f64,
        /// The load that the mix can reach.
        threshold: f64,
    },
    /// A stream needs more memory.
    #[error("a memory budget of {budget} bytes is too small: at least {needed} are needed")]
    BudgetTooSmall {
        /// The bytes that were given.
        budget: usize,
        /// Enough for the keys that were known of by then.
        needed: usize,
    },
    /// A stream or a temporary file failed.
    #[error("reading the keys or using a temporary file failed: {0}")]
    Io(#[from] std::io::Error),
}
