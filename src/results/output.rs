//! Writing files so that neither a crash nor a full disk leaves half of one.

use super::manifest::FORMAT_VERSION;
use super::{Kind, MANIFEST, MEASUREMENTS, Manifest, Row, Run, SAMPLES, TURNS, turns, writer};
use crate::text::console;
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const PARTIAL: &str = ".phfbench-partial";
const MAIN_FILES: [&str; 5] =
    ["report.html", "claims.csv", "history.csv", "pareto.csv", MEASUREMENTS];

/// A folder that files are written to.
pub struct Output {
    pub path: PathBuf,
    written: Vec<String>,
    /// Whether the figures that the folder has were made from fewer rows or turns.
    pub has_new_rows: bool,
}

impl Output {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), written: Vec::new(), has_new_rows: false }
    }

    /// Makes the folder, and returns the manifest that it has. Refuses a folder of foreign files.
    pub fn claim(path: &Path) -> Result<(Self, Option<Manifest>)> {
        if path.is_file() {
            bail!("it is a file, not a folder");
        }
        fs::create_dir_all(path).context("it can't be created")?;
        let manifest = Manifest::load(path).context("its run.json is damaged or foreign")?;
        if manifest.is_none() {
            for entry in fs::read_dir(path)? {
                let (entry, name) = entry.map(|entry| (entry.metadata(), entry.file_name()))?;
                // A run that was killed as it began leaves these.
                if name != PARTIAL && !(name == MEASUREMENTS && entry?.len() == 0) {
                    bail!("it holds files that are not a run's, such as `{}`", name.display());
                }
            }
        }
        Ok((Self::new(path), manifest))
    }

    /// [`claim`](Self::claim) for files made from other folders, which replace only their like.
    pub fn for_derived(path: &Path, manifest: &Manifest) -> Result<Self> {
        let claim = || {
            let (mut output, stored) = Self::claim(path)?;
            if stored.is_some_and(|stored| stored.kind != manifest.kind) {
                bail!("it holds another run");
            }
            output.write_manifest(manifest)?;
            Ok(output)
        };
        claim().with_context(|| refusal(path))
    }

    /// Stores a copy of `run`, which makes the folder a run of its own. It may replace only a copy
    /// whose rows it has too.
    pub fn for_copy_of(path: &Path, run: &Run) -> Result<Self> {
        let is_copy = Manifest::load(path)
            .is_ok_and(|stored| stored.is_some_and(|stored| stored.kind == Kind::Derived));
        let mut has_new_rows = false;
        if is_copy && path.join(MEASUREMENTS).exists() {
            let earlier = Run::load(path, run.times).with_context(|| refusal(path))?;
            let rows: HashSet<_> = run.rows.iter().map(writer::identity).collect();
            // A failure under a limit gives way to the row that tried it again.
            let is_kept =
                |row: &Row| row.limit().is_some() || rows.contains(&writer::identity(row));
            ensure!(
                earlier.rows.iter().all(is_kept),
                "{}: it holds other rows, which would be lost",
                refusal(path)
            );
            has_new_rows =
                earlier.rows.len() != run.rows.len() || turns_of(&earlier) != turns_of(run);
        }
        let mut output =
            Self::for_derived(path, &Manifest { kind: Kind::Derived, ..run.manifest.clone() })?;
        output.has_new_rows = has_new_rows;
        let csv = |rows: &[Row]| {
            writer::header()
                .into_iter()
                .chain(rows.iter().flat_map(writer::line))
                .collect::<Vec<_>>()
        };
        output.write(MEASUREMENTS, csv(&run.rows))?;
        if run.manifest.timed_in_turns || path.join(TURNS).exists() {
            output.write(TURNS, turns::file(&run.rows))?;
        }
        if !run.samples.is_empty() || run.manifest.has_samples || path.join(SAMPLES).exists() {
            output.write(SAMPLES, csv(&run.samples))?;
        }
        Ok(output)
    }

    pub fn write(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let partial = self.path.join(PARTIAL);
        let path = self.path.join(name);
        let written = fs::write(&partial, content).and_then(|()| fs::rename(&partial, &path));
        if written.is_err() {
            let _ = fs::remove_file(&partial);
        }
        self.written.push(name.into());
        written.with_context(|| format!("can't write `{}`", path.display()))
    }

    pub fn write_manifest(&mut self, manifest: &Manifest) -> Result<()> {
        let current = Manifest { format_version: FORMAT_VERSION, ..manifest.clone() };
        self.write(MANIFEST, serde_json::to_string_pretty(&current)? + "\n")
    }

    /// Removes these files, if they are out of date.
    pub fn remove_stale(&self, names: impl IntoIterator<Item = String>) -> Result<()> {
        for name in names.into_iter().filter(|_| self.has_new_rows) {
            let path = self.path.join(name);
            if path.exists() {
                fs::remove_file(&path)
                    .with_context(|| format!("can't remove `{}`", path.display()))?;
            }
        }
        Ok(())
    }

    /// Prints the paths of the main files, and how many more were written.
    pub fn print_paths(&self) {
        let is_main = |name: &str| MAIN_FILES.contains(&name);
        let is_written = |name: &&str| {
            *name == MEASUREMENTS || self.written.iter().any(|written| written == name)
        };
        let paths = MAIN_FILES.into_iter().filter(is_written).map(|name| self.path.join(name));
        let mut shown: Vec<_> =
            paths.filter(|path| path.exists()).map(|path| path.display().to_string()).collect();
        let others = self.written.iter().filter(|name| !is_main(name)).count();
        shown.extend((others > 0).then(|| format!("{others} more in {}", self.path.display())));
        console::result(format!("Files: {}", shown.join(", ")));
    }
}

fn turns_of(run: &Run) -> usize {
    run.rows
        .iter()
        .flat_map(|row| &row.outcome)
        .flat_map(|build| build.turns.values())
        .map(Vec::len)
        .sum()
}

pub(super) fn refusal(path: &Path) -> String {
    format!("can't use `{}` as --out", path.display())
}

/// A new folder under `results/runs/`, named by the time in UTC.
pub fn new_folder() -> Result<PathBuf> {
    let parent = Path::new("results/runs");
    let failure = || format!("can't create a folder under `{}`; give --out", parent.display());
    fs::create_dir_all(parent).with_context(failure)?;
    let time = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    let stem = time.replace([':', 'Z'], "").replace('T', "-");
    let mut path = parent.join(&stem);
    let mut attempt = 1;
    loop {
        match fs::create_dir(&path) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => attempt += 1,
            result => return result.map(|()| path).with_context(failure),
        }
        path = parent.join(format!("{stem}-{attempt}"));
    }
}
