//! Builds settings on key sets that are ordinary, and yet awkward for a hash function.
//!
//! `awkward CSV [SPEC...]` prints a table, and writes a row for each setting and family of sets.
//! Without a SPEC it takes every method's presets, with each of their hashers. Each family is tried
//! in a process of its own, as a stall can be ended in no other way.

use anyhow::{Context, Result, bail, ensure};
use phfbench_competitors::{all, find};
use phfbench_method::{Config, Keys, Method, Mode};
use std::process::Command;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use xxhash_rust::xxh3::xxh3_64;

const LARGE: u64 = 500_000;

/// A setting that takes longer for each key gets sets of a tenth of the size.
const SLOW: Duration = Duration::from_nanos(600);

/// A build has stalled if it takes this many times as long as on random keys.
const STALLING: u32 = 10;

/// A busy machine can delay a tiny build by this much.
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

const LARGEST_TINY: u64 = 24;
const TINY_SETS: u64 = 100;
const TINY: &str = "tiny sets";

/// The name of each, and its key with a given number.
type Family<K> = (&'static str, fn(u64) -> K);

const INTEGERS: [Family<u64>; 6] = [
    ("counters", |number| number),
    ("multiples of 1000", |number| 1000 * number),
    ("multiples of 2^8", |number| number << 8),
    ("multiples of 2^20", |number| number << 20),
    ("multiples of 2^32", |number| number << 32),
    ("timestamps", |number| 1_000_000_000 * second(number)),
];

const STRINGS: [Family<String>; 3] = [
    ("counters", |number| number.to_string()),
    ("timestamps", |number| format!("{}.000000000", second(number))),
    ("long prefixes", |number| format!("{}{number}", "a/common/folder/".repeat(16))),
];

fn random(number: u64) -> u64 {
    xxh3_64(&number.to_le_bytes())
}

/// Of an event that comes about once a minute.
fn second(number: u64) -> u64 {
    1_700_000_000 + 60 * number + random(number) % 60
}

struct Setting {
    method: &'static dyn Method,
    config: Config,
}

impl Setting {
    fn new(spec: &str, integers: bool) -> Result<Self> {
        let (name, config) = spec.split_once(':').unwrap_or((spec, ""));
        let method = find(name).with_context(|| format!("unknown method `{name}`"))?;
        Ok(Self { method, config: method.config(config, integers)? })
    }

    fn spec(&self) -> String {
        format!("{}:{}", self.method.info().name, self.config)
    }

    fn kind(&self) -> &'static str {
        if self.config.is_for_integers() { "integers" } else { "strings" }
    }

    fn families(&self) -> Vec<&'static str> {
        let mut names = match self.config.is_for_integers() {
            true => INTEGERS.map(|family| family.0).to_vec(),
            false => STRINGS.map(|family| family.0).to_vec(),
        };
        names.push(TINY);
        names
    }

    /// The time of one verified build. Keys of no known family are random.
    fn build(
        &self,
        family: &str,
        numbers: std::ops::Range<u64>,
        limit: Duration,
    ) -> Result<Duration> {
        if self.config.is_for_integers() {
            let known = INTEGERS.iter().find(|known| known.0 == family);
            let keys: Vec<u64> = numbers.map(known.map_or(random as _, |known| known.1)).collect();
            return self.build_from(Keys::Integers(&keys), limit);
        }
        let usual: fn(u64) -> String = |number| format!("{:x}", random(number));
        let known = STRINGS.iter().find(|known| known.0 == family);
        let keys: Vec<String> = numbers.map(known.map_or(usual, |known| known.1)).collect();
        self.build_from(Keys::Bytes(&keys.iter().map(String::as_bytes).collect::<Vec<_>>()), limit)
    }

    fn build_from(&self, keys: Keys, limit: Duration) -> Result<Duration> {
        println!("failed\t{}", keys.len());
        let (_until_built, watch) = mpsc::channel::<()>();
        let n = keys.len();
        std::thread::spawn(move || {
            if watch.recv_timeout(limit) == Err(mpsc::RecvTimeoutError::Timeout) {
                println!("stalled\t{n}");
                std::process::exit(1);
            }
        });
        let start = Instant::now();
        let built = match keys {
            Keys::Bytes(keys) => self.method.build(&self.config, keys, 1)?,
            Keys::Integers(keys) => self.method.build_from_integers(&self.config, keys, 1)?,
        };
        let time = start.elapsed();
        let mut values = vec![0; n];
        built.answer(Mode::Throughput, keys, &mut values);
        values.sort_unstable();
        values.dedup();
        ensure!(values.len() == n && values[n - 1] < built.range, "it is not perfect");
        Ok(time)
    }

    /// In the child. Its last line says how it ended, and with how many keys.
    fn try_family(&self, family: &str) -> Result<()> {
        if family == TINY {
            // From the top, so that a failure tells the largest size that is affected.
            for n in (1..=LARGEST_TINY).rev() {
                for first in (0..TINY_SETS).map(|set| (set * LARGEST_TINY + n) << 8) {
                    self.build(TINY, first..first + n, LEAST_PATIENCE)?;
                }
            }
            println!("passed\t{LARGEST_TINY}");
            return Ok(());
        }
        let few = LARGE / 10;
        let for_each_key = self.build("random", 0..few, Duration::from_secs(60))? / few as u32;
        let n = if for_each_key > SLOW { few } else { LARGE };
        self.build(family, 0..n, LEAST_PATIENCE.max(STALLING * for_each_key * n as u32))?;
        println!("passed\t{n}");
        Ok(())
    }

    /// The status, and the number of keys that it had.
    fn try_in_a_child(&self, family: &str) -> Result<[String; 2]> {
        let mut child = Command::new(std::env::current_exe()?);
        child.args(["--child", &self.spec(), self.kind(), family]).env("RAYON_NUM_THREADS", "1");
        let output = String::from_utf8(child.output()?.stdout)?;
        let last = output.lines().rev().find_map(|line| line.split_once('\t'));
        let (status, n) = last.context("a child began no build")?;
        Ok([status.into(), n.into()])
    }
}

fn presets() -> Result<Vec<Setting>> {
    let mut settings = Vec::new();
    for &method in all() {
        let info = method.info();
        ensure!(info.missing_feature.is_none(), "this build lacks {}", info.name);
        let first_rung = method.ladders(&Default::default()).into_iter().flat_map(|it| it.rungs);
        let mut texts: Vec<String> = info.presets.iter().map(|&preset| preset.into()).collect();
        texts.extend(first_rung.take(usize::from(texts.is_empty())));
        for text in texts.iter().filter(|_| info.own_table.is_none()) {
            let config = method.config(text, false)?;
            for form in method.forms_for_integers(&config) {
                settings.push(Setting { method, config: method.config(&form, true)? });
            }
            settings.push(Setting { method, config });
        }
    }
    Ok(settings)
}

/// On each kind of keys that a SPEC is valid for.
fn named(specs: &[String]) -> Result<Vec<Setting>> {
    let mut settings = Vec::new();
    for spec in specs {
        settings.push(Setting::new(spec, true).with_context(|| format!("in `{spec}`"))?);
        settings.extend(Setting::new(spec, false).ok());
    }
    Ok(settings)
}

fn try_all(settings: &[Setting], csv: &str) -> Result<()> {
    let mut file = csv::Writer::from_path(csv)?;
    file.write_record(["spec", "library", "version", "keys", "family", "status", "n"])?;
    println!("| Setting | Keys | Passed | Failed or stalled |\n| --- | --- | ---: | --- |");
    for setting in settings {
        let info = setting.method.info();
        let spec = setting.spec();
        let kind = setting.kind();
        let families = setting.families();
        let mut faults = Vec::new();
        for family in &families {
            let [status, n] = setting.try_in_a_child(family)?;
            file.write_record([&*spec, info.library, info.version, kind, family, &status, &n])?;
            if status != "passed" {
                faults.push(format!("{family}: {status} with {n}"));
            }
        }
        let passed = families.len() - faults.len();
        println!("| `{spec}` | {kind} | {passed} of {} | {} |", families.len(), faults.join("; "));
    }
    Ok(file.flush()?)
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [flag, spec, kind, family] if flag == "--child" => {
            Setting::new(spec, kind == "integers")?.try_family(family)
        }
        [csv] => try_all(&presets()?, csv),
        [csv, specs @ ..] => try_all(&named(specs)?, csv),
        [] => bail!("usage: awkward CSV [SPEC...]"),
    }
}
