//! A library that does not use rayon takes its threads from the settings.

use crate::keys::Error;

pub fn within<T>(_threads: usize, build: impl FnOnce() -> T) -> Result<T, Error> {
    Ok(build())
}
