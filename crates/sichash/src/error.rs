use crate::{InvalidParameter, KeyError};

/// Why a function could not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    InvalidParameter(#[from] InvalidParameter),
    #[error(transparent)]
    Keys(#[from] KeyError),
    #[error(
        "a table of {keys} keys had no solution with any of {attempts} seeds: load factor {alpha} \
         is too high for this mix, whose threshold is {threshold:.4}; lower alpha, p1 or p2"
    )]
    Overloaded { keys: usize, attempts: usize, alpha: f64, threshold: f64 },
    #[error("a memory budget of {budget} bytes is too small: at least {needed} are needed")]
    BudgetTooSmall { budget: usize, needed: usize },
    #[error("reading the keys or using a temporary file failed: {0}")]
    Io(#[from] std::io::Error),
}
