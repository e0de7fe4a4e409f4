use std::fmt::Display;
use std::ops::RangeInclusive;

/// A builder was given a value that it can't work with.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{name} = {value} is not allowed: it must be {allowed}")]
pub struct InvalidParameter {
    /// The parameter.
    pub name: &'static str,
    /// What it was given.
    pub value: String,
    /// What it may be, in words.
    pub allowed: String,
}

impl InvalidParameter {
    /// Accepts `value` if it lies in `range`. NaN never does.
    pub fn check<T: PartialOrd + Display>(
        name: &'static str,
        value: T,
        range: RangeInclusive<T>,
    ) -> Result<(), Self> {
        if range.contains(&value) {
            return Ok(());
        }
        let allowed = format!("from {} to {}", range.start(), range.end());
        Err(Self { name, value: value.to_string(), allowed })
    }
}
