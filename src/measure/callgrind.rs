//! Counting instructions, cache misses and mispredicted branches, with a worker under Callgrind.

use crate::results::{Counting, Counts};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::collections::HashMap;
use std::ffi::OsString;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Callgrind would else simulate the host's. The last level is small enough for a small set of keys
/// to outgrow it, as a large one outgrows a real cache.
const CACHES: [&str; 3] = ["--I1=32768,8,64", "--D1=32768,8,64", "--LL=1048576,16,64"];

/// Valgrind counts an instruction for each byte of `rep stosb` and `rep movsb`, with which glibc would
/// fill and copy memory. This makes it take its vector loops.
const TUNABLES: &str = "glibc.cpu.hwcaps=-ERMS";

/// A measurement's default timeout grows by this factor.
pub const SLOWDOWN: u32 = 100;

const STEM: &str = "counts";

const REBUILD: &str = if cfg!(target_arch = "x86_64") {
    "RUSTFLAGS='-C target-cpu=x86-64-v3' cargo build --release"
} else {
    "RUSTFLAGS='-C target-cpu=generic' cargo build --release"
};

/// Fails, with the command that helps, unless this binary can be counted.
pub fn check() -> Result<Counting> {
    let version = Command::new(valgrind()?).arg("--version").stdin(Stdio::null()).output();
    let version = version.context("can't start valgrind")?.stdout;
    ensure!(
        !cfg!(any(target_feature = "avx512f", target_feature = "gfni", target_feature = "sve")),
        "this binary uses AVX-512, GFNI or SVE, which valgrind can't run; build one with:\n  {REBUILD}"
    );
    let folder = tempfile::tempdir()?;
    let trial = command(folder.path())?.arg("--version").stdin(Stdio::null()).output()?;
    if !trial.status.success() {
        let words = String::from_utf8_lossy(&trial.stderr);
        let cause = crate::text::quoting::one_line(words.trim(), 300);
        bail!("valgrind can't run this binary ({cause}); build one with:\n  {REBUILD}");
    }
    Ok(Counting {
        valgrind: String::from_utf8_lossy(&version).trim().into(),
        caches: CACHES.join(" "),
        libc: libc_version(),
    })
}

fn valgrind() -> Result<PathBuf> {
    let found = which::which("valgrind").ok();
    found.context("--count needs valgrind; on Debian and Ubuntu: sudo apt-get install valgrind")
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn libc_version() -> String {
    // SAFETY: glibc returns a static string that ends in a zero.
    let version = unsafe { std::ffi::CStr::from_ptr(libc::gnu_get_libc_version()) };
    format!("glibc {} with {TUNABLES}", version.to_string_lossy())
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn libc_version() -> String {
    "unknown".into()
}

/// This binary under Callgrind, which writes to `folder`.
pub fn command(folder: &Path) -> Result<Command> {
    let mut command = Command::new(valgrind()?);
    let mut out = OsString::from("--callgrind-out-file=");
    out.push(folder.join(STEM));
    // The environment would move the stack, and could hold options for valgrind.
    command.env_clear().env("GLIBC_TUNABLES", TUNABLES);
    for name in ["LD_LIBRARY_PATH", "VALGRIND_LIB", "TMPDIR"] {
        command.envs(std::env::var_os(name).map(|value| (name, value)));
    }
    command.args(["--command-line-only=yes", "--quiet", "--vgdb=no", "--tool=callgrind"]);
    command.args(["--cache-sim=yes", "--branch-sim=yes", "--collect-atstart=no"]).args(CACHES);
    command.args(["--toggle-collect=phfbench_counted", "--dump-before=phfbench_dump_counts"]);
    command.arg(out).arg(std::env::current_exe()?);
    Ok(command)
}

/// The worker's side of [`command`].
pub struct Counter<'a> {
    folder: &'a Path,
    dumps: usize,
}

impl<'a> Counter<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, dumps: 0 }
    }

    pub fn count<R>(&self, work: impl FnOnce() -> R) -> R {
        let mut work = Some(work);
        let mut result = None;
        phfbench_counted(&mut || result = work.take().map(|work| work()));
        result.expect("it was called once")
    }

    /// What was counted since the last call, for each of `items`.
    pub fn take(&mut self, items: usize) -> Result<Counts> {
        phfbench_dump_counts();
        self.dumps += 1;
        let dump = std::fs::read(self.folder.join(format!("{STEM}.{}", self.dumps)));
        let dump = dump.context("Callgrind wrote no counts; was the binary stripped?")?;
        Ok(Counts(totals(&String::from_utf8_lossy(&dump))?.0.map(|total| total / items as f64)))
    }
}

// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
#[inline(never)]
fn phfbench_counted(work: &mut dyn FnMut()) {
    black_box(work)();
    // A tail call would leave this function early.
    black_box(1);
}

// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
#[inline(never)]
fn phfbench_dump_counts() {
    black_box(0x00C0_FFEE);
}

/// Misses of instructions are left out: they follow where the linker happens to put the code.
fn totals(dump: &str) -> Result<Counts> {
    let words = |start| {
        let line = dump.lines().find_map(|line| line.strip_prefix(start));
        line.map(str::split_whitespace).ok_or_else(|| anyhow!("Callgrind's file lacks `{start}`"))
    };
    let mut totals = HashMap::new();
    for (event, total) in words("events:")?.zip(words("totals:")?) {
        totals.insert(event, total.parse::<f64>()?);
    }
    // Zeros at the end of the line are not written.
    let sum =
        |events: &[&str]| events.iter().filter_map(|event| totals.get(event)).sum::<f64>() + 0.0;
    let counts = [&["Ir"][..], &["D1mr", "D1mw"], &["DLmr", "DLmw"], &["Bcm", "Bim"]].map(sum);
    ensure!(counts[0] > 0.0, "Callgrind counted nothing");
    Ok(Counts(counts))
}

#[cfg(test)]
mod tests {
    #[test]
    fn events_are_found_by_name_also_without_their_last_zeros() {
        let dump = "events: Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw Bc Bcm Bi Bim\n\
                    fn=(1) f\n0 7\ntotals: 900 1 1 50 20 3 50 4 1 80 6\n";
        assert_eq!(super::totals(dump).unwrap().0, [900.0, 23.0, 5.0, 6.0]);
        assert!(super::totals("events: Ir\ntotals: 0\n").is_err());
    }
}
