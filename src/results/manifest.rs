//! `run.json`: what was measured, where and with what.

use super::{Build, Case, Counting, MANIFEST, Machine, Queries, Row, Spec, TableRecord};
use crate::text::units;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use phf_keys::Format;
use phfbench_method::Info;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::time::SystemTime;

/// Fields and columns may be added within a version. Every release reads all earlier versions.
pub(super) const FORMAT_VERSION: u32 = 1;

pub const DEFAULT_LOAD_FACTORS: [f64; 6] = [0.8, 0.85, 0.9, 0.95, 0.97, 1.0];

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Manifest {
    pub format_version: u32,
    pub kind: Kind,
    pub command_line: Vec<String>,
    /// Other command lines that added to the run.
    pub resumed_with: Vec<Vec<String>>,
    pub started: String,
    /// True while it runs, and after an interruption.
    pub unfinished: bool,
    /// What its sweeps have used of their budget.
    pub seconds_spent: f64,
    pub seed: u64,
    pub keys: Vec<KeysRecord>,
    pub machine: Machine,
    pub build: Build,
    /// The further binaries that a merged run's rows come from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_builds: Vec<Build>,
    pub methods: Vec<MethodRecord>,
    /// Those that the build lacks.
    pub missing_methods: Vec<String>,
    /// The panels; see [`panels`](Self::panels).
    pub load_factors: Vec<f64>,
    /// The scale of a reproduction.
    pub scale: Option<String>,
    /// Whether a reproduction has SicHash and RecSplit with the paper's algorithms, for its claims.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub papers_algorithms: bool,
    /// The shards that the rows come from.
    pub shards: Vec<Shard>,
    pub left_out: Vec<LeftOut>,
    /// Those that were given before measuring began, as of the keys or the binary.
    pub warnings: Vec<String>,
    pub queries: Queries,
    /// The numbers of threads above one that queried each function together.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub query_threads: Vec<usize>,
    /// If not, each row's queries were timed in passes right after its construction.
    pub timed_in_turns: bool,
    /// Whether it has written `samples.csv`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_samples: bool,
    /// Empty for `run`, and for sweeps of the first release.
    pub searches: Vec<SweepRecord>,
    /// Only if its rows have counts in place of times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counting: Option<Counting>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<TableRecord>,
}

/// From so many keys on a sweep is coarse, as the usual plan would take over an hour.
pub const HUGE_FROM: u64 = 20_000_000;

/// What a sweep set out to do at one size and thread limit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SweepRecord {
    pub n: u64,
    pub thread_limit: usize,
    /// The `n` of its rows in samples.csv. `None` if it took none.
    pub sample: Option<u64>,
    /// Sweeps without a plan looked for no function that takes longer than this to build.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slow_ns_per_key: Option<f64>,
    /// The configurations that it could have measured.
    pub offered: usize,
    /// A built-in plan's name, or what `--plan` named.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<String>,
}

/// What made a folder.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// `sweep` or `run`.
    #[default]
    Measured,
    Reproduce,
    /// `plot --out`, with the rows of other folders.
    Derived,
    /// `plot`, without rows of its own.
    Figures,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeysRecord {
    /// `generated`, or the file as it was named.
    pub source: String,
    /// The further files of a union.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more_sources: Vec<String>,
    pub column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip_bytes: Option<u64>,
    /// Whether `--key-format lines` was given.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub takes_any_lines: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_quotes: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
    /// As `--key-format` takes it; `None` for lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<u64>,
    /// The keys of the files that are not among the `n`, and serve as absent ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub held_back: Option<u64>,
    /// The keys of the files, if `--n` drew some of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawn_from: Option<u64>,
    /// The shortest and longest of generated keys.
    pub key_length: Option<[usize; 2]>,
    pub n: u64,
    /// XXH3-128 of the distinct keys in order, each after its length.
    pub checksum: String,
}

impl KeysRecord {
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        [&self.source].into_iter().chain(&self.more_sources).map(String::as_str)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct MethodRecord {
    pub name: String,
    pub library: String,
    pub version: String,
    /// If the library is a wrapper: the one that does the work, with its version.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub wraps: String,
    pub hash: String,
    pub citation: String,
    /// Written for phfbench from the paper.
    pub our_implementation: bool,
    /// That of an outside program.
    pub command: Vec<String>,
    /// XXH3-128 of each file that the command names.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    /// In a run on integers: whether it got them as `integers` or as `bytes`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub keys_as: Option<String>,
}

impl From<Info> for MethodRecord {
    fn from(info: Info) -> Self {
        Self {
            name: info.name.into(),
            library: info.library.into(),
            version: info.version.into(),
            wraps: info.wraps.into(),
            hash: info.hash.into(),
            citation: info.citation.into(),
            our_implementation: info.ours,
            ..Self::default()
        }
    }
}

impl MethodRecord {
    /// What to depend on.
    pub fn origin(&self) -> String {
        let mut library = format!("{} {}", self.library, self.version);
        if !self.wraps.is_empty() {
            library += &format!(" with {}", self.wraps);
        }
        let remark = match self {
            Self { our_implementation: true, .. } => " (phfbench's own implementation)",
            Self { command, .. } if !command.is_empty() => " (outside program)",
            _ => "",
        };
        (library + remark).trim().into()
    }
}

/// Counts from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: u16,
    pub count: u16,
}

impl std::fmt::Display for Shard {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// A configuration that a sweep would have measured or repeated, but did not.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    #[serde(flatten)]
    pub spec: Spec,
    pub n: u64,
    #[serde(default)]
    pub thread_limit: Option<usize>,
    pub reason: String,
}

impl LeftOut {
    pub const NO_TIME: &str = "no time to measure it within --budget";
    pub const STOPPED: &str = "the sweep was stopped before it came to it";
    pub const NOT_REPEATED: &str = "no time to repeat it within --budget";
    pub const OUT_OF_REACH: &str = "an easier setting failed or was too slow";
    pub const BEYOND: &str =
        "it is too slow for a default sweep of so many keys; --methods or --budget reaches it";

    pub fn new(case: &Case, reason: &str) -> Self {
        let Case { spec, n, thread_limit } = case.clone();
        Self { spec, n, thread_limit: Some(thread_limit), reason: reason.into() }
    }

    /// `None` in a run that did not record the thread limit.
    pub fn case(&self) -> Option<Case> {
        Some(Case { spec: self.spec.clone(), n: self.n, thread_limit: self.thread_limit? })
    }

    pub fn is_of(&self, n: u64, thread_limit: usize) -> bool {
        self.n == n && self.thread_limit.is_none_or(|limit| limit == thread_limit)
    }

    /// Whether a finished sweep would have measured it. Nothing then shows that it would not have won.
    pub fn is_owed(&self) -> bool {
        [Self::NO_TIME, Self::STOPPED].contains(&&*self.reason)
    }
}

/// The methods that this build lacks.
pub fn missing_methods() -> Vec<&'static str> {
    let infos = phfbench_competitors::all().iter().map(|method| method.info());
    infos.filter(|info| info.missing_feature.is_some()).map(|info| info.name).collect()
}

impl Manifest {
    /// What the keys are, as in "random strings of 10 to 50 bytes". Empty if that is unknown.
    pub fn keys_in_words(&self) -> String {
        let Some(keys) = self.keys.first() else { return String::new() };
        match (keys.key_length, &keys.format) {
            _ if let Some(step) = keys.step => format!("the multiples of {step}"),
            (Some([least, most]), None) => format!("random strings of {least} to {most} bytes"),
            (Some(_), Some(format)) => format!("random {format} keys"),
            (None, _) => {
                let files = keys.sources().collect::<Vec<_>>().join(" and ");
                let which =
                    if keys.drawn_from.is_some() { "keys drawn from" } else { "the keys of" };
                format!("{which} {}", crate::text::quoting::one_line(&files, 120))
            }
        }
    }

    /// For a folder that this process starts.
    pub fn new(kind: Kind) -> Result<Self> {
        let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into());
        Ok(Self {
            format_version: FORMAT_VERSION,
            kind,
            command_line: std::iter::once("phfbench".into()).chain(arguments).collect(),
            started: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
            machine: Machine::this(),
            build: Build::this()?,
            missing_methods: missing_methods().into_iter().map(String::from).collect(),
            ..Self::default()
        })
    }

    /// `None` if the folder has none.
    pub fn load(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let read = || -> Result<Self> {
            let json: serde_json::Value = serde_json::from_reader(phf_keys::input::open(&path)?)?;
            let version = json["format_version"].as_u64().context("it has no format_version")?;
            ensure!(
                version <= FORMAT_VERSION.into(),
                "its format {version} needs a newer phfbench"
            );
            Ok(serde_json::from_value(json)?)
        };
        path.exists()
            .then(read)
            .transpose()
            .with_context(|| format!("can't read `{}`", path.display()))
    }

    /// The load factors that fronts are made for, ascending.
    pub fn panels(&self) -> Vec<f64> {
        let mut panels = self.load_factors.clone();
        panels.retain(|&load_factor| load_factor > 0.0 && load_factor <= 1.0);
        panels.sort_by(f64::total_cmp);
        panels.dedup();
        if panels.is_empty() { DEFAULT_LOAD_FACTORS.into() } else { panels }
    }

    /// Those of its fronts. A table pays for its load factor in bytes, so it has one, for any.
    pub fn front_panels(&self) -> Vec<f64> {
        if self.table.is_some() { vec![0.0] } else { self.panels() }
    }

    /// The distinct commits that the rows come from.
    pub fn commits(&self) -> Vec<&str> {
        [&self.build]
            .into_iter()
            .chain(&self.other_builds)
            .map(|build| &*build.commit)
            .unique()
            .collect()
    }

    pub fn key_format(&self) -> Format {
        self.keys.first().and_then(|keys| keys.format.as_ref()?.parse().ok()).unwrap_or_default()
    }

    pub fn keys_of(&self, n: u64) -> Option<&KeysRecord> {
        self.keys.iter().find(|keys| keys.n == n)
    }

    /// What a sweep set out to do at this size and thread limit. `None` if the run is no sweep.
    pub fn sweep_of(&self, n: u64, thread_limit: usize) -> Option<&SweepRecord> {
        self.searches.iter().find(|sweep| (sweep.n, sweep.thread_limit) == (n, thread_limit))
    }

    /// Whether the two have the same keys: the very same at each size that both have, and if there
    /// is none, keys of the same origin.
    pub fn check_same_keys(&self, other: &Self) -> Result<()> {
        let mut has_common_size = false;
        for ours in &self.keys {
            let Some(theirs) = other.keys_of(ours.n) else { continue };
            let is_same = (&ours.checksum, &ours.format) == (&theirs.checksum, &theirs.format);
            ensure!(is_same, "they have different keys at n = {}", units::count(ours.n));
            has_common_size = true;
        }
        let origin = |run: &Self| {
            let keys = run.keys.first()?.clone();
            let is_drawn = keys.drawn_from.is_some() || keys.key_length.is_some();
            let drawn_from = keys.drawn_from.or(keys.key_length.is_none().then_some(keys.n));
            let origin = KeysRecord { n: 0, checksum: String::new(), drawn_from, ..keys };
            Some((origin, is_drawn.then_some(run.seed)))
        };
        let is_same = origin(self).zip(origin(other)).is_some_and(|(ours, theirs)| {
            ours.0 == theirs.0 && ours.1.zip(theirs.1).is_none_or(|(ours, theirs)| ours == theirs)
        });
        ensure!(
            has_common_size || is_same,
            "they have different keys: {} and {}, or those of other seeds or flags",
            self.keys_in_words(),
            other.keys_in_words()
        );
        Ok(())
    }

    /// What this run, or else this build, knows of a method.
    pub fn method(&self, name: &str) -> MethodRecord {
        let recorded = self.methods.iter().find(|method| method.name == name).cloned();
        let built_in = || phfbench_competitors::find(name).map(|method| method.info().into());
        recorded
            .or_else(built_in)
            .unwrap_or(MethodRecord { name: name.into(), ..Default::default() })
    }

    /// The SPEC that names today what one of this run's rows measured. Stored rows may leave out
    /// a parameter whose default has changed since.
    pub fn typed_spec(&self, stored: &Spec) -> Spec {
        // An outside program may have a name that a later release gave to a method.
        let is_built_in = self.method(&stored.method).command.is_empty();
        let method = phfbench_competitors::find(&stored.method).filter(|_| is_built_in);
        let integers = self.key_format().is_integer();
        match method.and_then(|method| method.stored_config(&stored.config, integers).ok()) {
            Some(config) => Spec { method: stored.method.clone(), config: config.to_string() },
            None => stored.clone(),
        }
    }

    /// Whether it was interrupted, or lacks shards.
    pub fn is_cut_short(&self) -> bool {
        self.unfinished || !self.missing_shards().is_empty()
    }

    /// Whether it lacks settings that it was meant to have at this size and thread limit.
    pub fn is_unfinished_at(&self, n: u64, thread_limit: usize) -> bool {
        let is_owed = |left: &LeftOut| left.is_of(n, thread_limit) && left.is_owed();
        self.is_cut_short() || self.left_out.iter().any(is_owed)
    }

    /// Drops what was left out and has been tried since.
    pub(super) fn forget_measured(&mut self, rows: &[Row]) {
        let measured: HashSet<Case> = rows.iter().map(Row::case).collect();
        self.left_out.retain(|left| {
            let is_measured = left.case().is_some_and(|case| measured.contains(&case));
            !is_measured || left.reason == LeftOut::NOT_REPEATED
        });
    }

    pub fn missing_shards(&self) -> Vec<Shard> {
        let count = self.shards.first().map_or(0, |shard| shard.count);
        (1..=count)
            .map(|index| Shard { index, count })
            .filter(|shard| !self.shards.contains(shard))
            .collect()
    }

    /// Takes in the methods and panels of another part of the same run.
    pub fn absorb(&mut self, other: &Self) {
        for method in &other.methods {
            if !self.methods.iter().any(|known| known.name == method.name) {
                self.methods.push(method.clone());
            }
        }
        self.has_samples |= other.has_samples;
        self.load_factors = [self.panels(), other.panels()].concat();
        self.load_factors = self.panels();
        self.warnings = self.warnings.iter().chain(&other.warnings).unique().cloned().collect();
        self.missing_methods.retain(|name| other.missing_methods.contains(name));
    }

    /// Continues the stored run with `new`, if nothing that shapes the results differs.
    pub fn resume(&mut self, new: &Self) -> Result<()> {
        ensure!(self.kind == new.kind, "it was made by another command");
        let sizes = |run: &Self| run.keys.iter().map(|keys| keys.n).collect::<Vec<_>>();
        let has_no_keys = self.keys.is_empty() && new.keys.is_empty();
        ensure!(
            (has_no_keys || self.check_same_keys(new).is_ok())
                && sizes(self) == sizes(new)
                && self.seed == new.seed,
            "it holds a run with other keys or another seed"
        );
        ensure!(
            self.build.id == new.build.id,
            "it holds a run by another build of phfbench (commit {})",
            self.build.commit
        );
        ensure!(
            self.machine.is_like(&new.machine),
            "it holds a run from another machine ({})",
            self.machine
        );
        ensure!(self.shards == new.shards, "it holds another shard of the sweep");
        ensure!(self.scale == new.scale, "it holds a run at another scale");
        ensure!(
            self.papers_algorithms == new.papers_algorithms,
            "it holds a reproduction with other algorithms"
        );
        ensure!(
            self.counting == new.counting,
            "it holds a run that differs in --count, or in its valgrind or libc"
        );
        ensure!(self.table == new.table, "it holds a run with another --table, or without");
        let queries = Vec::from(self.queries).join(",");
        ensure!(self.queries == new.queries, "it holds a run with --queries {queries}");
        ensure!(
            self.query_threads == new.query_threads,
            "it holds a run with other --query-threads"
        );
        for method in &new.methods {
            let Some(old) = self.methods.iter().find(|old| old.name == method.name) else {
                continue;
            };
            let name = &method.name;
            ensure!(
                old.command == method.command,
                "its `{name}` was measured with another command"
            );
            ensure!(old.version == method.version, "its `{name}` was measured in another version");
            for (file, checksum) in &method.files {
                let is_same = old.files.get(file).is_none_or(|old| old == checksum);
                ensure!(is_same, "its `{name}` was measured before `{file}` changed");
            }
        }
        let panels = self.panels();
        self.absorb(new);
        // `run` asks for no panels.
        if new.load_factors.is_empty() {
            self.load_factors = panels;
        }
        if self.command_line != new.command_line && !self.resumed_with.contains(&new.command_line) {
            self.resumed_with.push(new.command_line.clone());
        }
        Ok(())
    }
}
