//! What building, saving and loading can give in place of a result.

use crate::keys::Error;
use std::fmt::{Debug, Display, Formatter, Result};
use std::io;
use std::path::PathBuf;

/// Why there is no function or map.
#[non_exhaustive]
pub enum BuildError {
    /// The key at `index` equals an earlier one.
    EqualKeys {
        index: usize,
    },
    KeyWithoutValue,
    ValueWithoutKey,
    /// The method can't take these keys.
    Method(Error),
}

/// Why nothing was saved.
#[non_exhaustive]
pub enum SaveError {
    Io {
        path: PathBuf,
        cause: io::Error,
    },
    /// A value's `Serialize` failed.
    Value(String),
    /// A build script saves for a target that could not load it.
    OtherTarget {
        host: String,
        target: String,
    },
    Method(Error),
}

/// Why nothing was loaded.
#[non_exhaustive]
pub enum LoadError {
    Io(io::Error),
    /// It is cut short or altered, or other data follows it.
    Damaged,
    /// It is no save, or one that only `load_format_1` opens.
    NotASave,
    /// A later export wrote it.
    UnknownFormat(u64),
    /// It is of another configuration, kind of table or platform.
    OtherSetting {
        found: String,
        expected: String,
    },
    /// Another version of the method's library wrote it.
    OtherVersion {
        found: String,
        expected: String,
    },
    /// The saved values are not of the type that is asked for.
    OtherValues(String),
    Method(Error),
}

impl Display for BuildError {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::EqualKeys { index } => {
                write!(out, "the key at index {index} equals an earlier one")
            }
            Self::KeyWithoutValue => write!(out, "a key has no value"),
            Self::ValueWithoutKey => write!(out, "a value has no key"),
            Self::Method(cause) => write!(out, "{cause}"),
        }
    }
}

impl Display for SaveError {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Io { path, cause } => write!(out, "can't save to {}: {cause}", path.display()),
            Self::Value(cause) => write!(out, "can't save a value: {cause}"),
            Self::OtherTarget { host, target } => write!(
                out,
                "this build script has {host} and its target {target}, which could not load what \
                 this method saves; build the function when the program starts, or export another"
            ),
            Self::Method(cause) => write!(out, "{cause}"),
        }
    }
}

impl Display for LoadError {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Io(cause) => write!(out, "can't read the save: {cause}"),
            Self::Damaged => write!(out, "the saved data is cut short, altered or too long"),
            Self::NotASave => write!(
                out,
                "this is not in a current format; if an earlier export saved it, `load_format_1` opens it"
            ),
            Self::UnknownFormat(format) => write!(out, "this export does not know format {format}"),
            Self::OtherSetting { found, expected } => {
                write!(out, "this was saved as `{found}`, and not as `{expected}`")
            }
            Self::OtherVersion { found, expected } => {
                write!(out, "this was saved by {found}, which {expected} is not known to read")
            }
            Self::OtherValues(cause) => {
                write!(out, "the map was saved with values of another type: {cause}")
            }
            Self::Method(cause) => write!(out, "{cause}"),
        }
    }
}

/// A `main` that returns an error prints its `Debug`, so that is the message too.
macro_rules! errors {
    ($($name:ident),+) => {$(
        impl Debug for $name {
            fn fmt(&self, out: &mut Formatter) -> Result {
                Display::fmt(self, out)
            }
        }

        impl std::error::Error for $name {}
    )+};
}

errors!(BuildError, SaveError, LoadError);
