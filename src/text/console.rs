//! Results go to stdout; progress and warnings go to stderr. A closed pipe is no reason to stop.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock};

/// The width of tables, unless a terminal is wider.
const COLUMNS: usize = 80;

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
static WRITE_FAILURE: OnceLock<String> = OnceLock::new();

pub fn result(text: impl Display) {
    if let Err(error) = writeln!(io::stdout(), "{}", harmless(text))
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        WRITE_FAILURE.get_or_init(|| error.to_string());
    }
}

/// A file's name may hold what a terminal would take for a command.
fn harmless(text: impl Display) -> String {
    let is_command = |character: char| character.is_control() && !"\n\t".contains(character);
    text.to_string().replace(is_command, "\u{FFFD}")
}

/// Fails if a result was lost. Asking last lets a command finish its files.
pub fn check_results() -> anyhow::Result<()> {
    match WRITE_FAILURE.get() {
        Some(cause) => anyhow::bail!("can't write to standard output: {cause}"),
        None => Ok(()),
    }
}

pub fn width() -> usize {
    let size = terminal_size::terminal_size_of(io::stdout());
    size.map_or(COLUMNS, |(width, _)| COLUMNS.max(width.0.into()))
}

pub fn note(text: impl Display) {
    let text = harmless(text);
    if cfg!(test) {
        // Only this way does the test runner hold it back.
        eprintln!("{text}");
    } else {
        let _ = writeln!(io::stderr(), "{text}");
    }
}

/// The warnings of this process, for a run to store.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().expect("nothing panics while it holds the lock").clone()
}

pub fn warn(text: impl Display) {
    WARNINGS.lock().expect("nothing panics while it holds the lock").push(text.to_string());
    note(format!("warning: {text}"));
}
