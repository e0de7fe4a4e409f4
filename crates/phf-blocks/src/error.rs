use crate::InvalidParameter;
use crate::seeds::KeyError;

/// Why a function could not be built.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting of the builder, or the number of keys, is out of range.
    #[error(transparent)]
    InvalidParameter(#[from] InvalidParameter),
    /// The keys can't be told apart.
    #[error(transparent)]
    Keys(#[from] KeyError),
}
