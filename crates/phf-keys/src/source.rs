//! This crate's files, for a project that must build without it.

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        [$(($path, include_str!(concat!("../", $path)))),*]
    };
}

/// Each path within the crate, and its text.
pub const FILES: &[(&str, &str)] = &files![
    "Cargo.toml",
    "src/file.rs",
    "src/format.rs",
    "src/input/compression.rs",
    "src/input/containers.rs",
    "src/input/delimited.rs",
    "src/input/header.rs",
    "src/input/mod.rs",
    "src/input/quotes.rs",
    "src/input/text.rs",
    "src/kmers.rs",
    "src/lib.rs",
    "src/numbers.rs",
    "src/numpy.rs",
    "src/options.rs",
    "src/records.rs",
    "src/source.rs",
    "src/suspicion.rs",
];
