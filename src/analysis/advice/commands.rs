//! The commands that measure a configuration again, and that export it.

use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED};
use crate::results::{KeysRecord, Manifest, Queries, Spec};
use crate::text::quoting::shell_command;
use itertools::Itertools;
use phfbench_method::INLINE;

/// Those of this size, or else those of the largest, from which it would differ only in `--n`.
fn keys_like(manifest: &Manifest, n: u64) -> Option<&KeysRecord> {
    manifest.keys_of(n).or(manifest.keys.last())
}

struct Words(Vec<String>);

impl Words {
    fn of(subcommand: &str) -> Self {
        Self(vec!["phfbench".into(), subcommand.into()])
    }

    fn flag(&mut self, name: &str, value: impl ToString) {
        match value.to_string() {
            value if value.starts_with('-') && value != "-" => {
                self.0.push(format!("--{name}={value}"))
            }
            value => self.0.extend([format!("--{name}"), value]),
        }
    }

    /// The flags that both commands have.
    fn reading(&mut self, specs: &[Spec], manifest: &Manifest, n: u64, threads: usize) {
        if let Some(table) = manifest.table {
            self.flag("table", table.kind);
            self.flag("value-size", table.value_bytes);
            let lacks_length = specs.iter().any(|spec| spec.parameter(INLINE.name).is_none());
            if let Some(bytes) = table.inline_key_bytes.filter(|_| lacks_length) {
                self.flag("inline-keys", bytes);
            }
        }
        if let Some(keys) = keys_like(manifest, n) {
            keys.column.iter().for_each(|column| self.flag("column", column));
            keys.delimiter.iter().for_each(|delimiter| self.flag("delimiter", delimiter));
            keys.skip_bytes.iter().for_each(|bytes| self.flag("skip-bytes", bytes));
            keys.comment.iter().for_each(|prefix| self.flag("comment", prefix));
            self.0
                .extend(keys.header.map(|has| if has { "--header" } else { "--no-header" }.into()));
            self.0.extend(keys.no_quotes.then(|| "--no-quotes".into()));
            if keys.takes_any_lines {
                self.flag("key-format", "lines");
            }
            keys.format.iter().for_each(|format| self.flag("key-format", format));
        }
        if threads > 1 {
            self.flag("threads", threads);
        }
    }

    fn with_specs(mut self, specs: Vec<String>) -> String {
        if specs.iter().any(|spec| spec.starts_with('-')) {
            self.0.push("--".into());
            self.0.extend(specs);
        } else {
            self.0.splice(2..2, specs);
        }
        shell_command(&self.0)
    }
}

/// At one or several ascending sizes.
pub fn run(specs: &[Spec], sizes: &[u64], threads: usize, manifest: &Manifest) -> String {
    let n = sizes[sizes.len() - 1];
    let mut words = Words::of("run");
    let keys = keys_like(manifest, n);
    let file = keys.filter(|keys| keys.key_length.is_none());
    for source in file.iter().flat_map(|file| file.sources()) {
        words.flag("keys", source);
    }
    if sizes.len() > 1
        || file.is_none_or(|file| n <= file.drawn_from.unwrap_or(file.n.saturating_sub(1)))
    {
        words.flag("n", sizes.iter().join(","));
    }
    words.reading(specs, manifest, n, threads);
    if let Some(table) = manifest.table.filter(|table| table.absent > 0.0) {
        words.flag("absent", format!("{}%", crate::text::units::rounded(100.0 * table.absent, 9)));
    }
    if let Some(keys) = keys {
        keys.step.iter().for_each(|step| words.flag("key-step", step));
        if let (None, Some([least, most])) = (&keys.format, keys.key_length)
            && (least..=most) != DEFAULT_LENGTHS
        {
            words.flag("key-length", format!("{least}..{most}"));
        }
        if manifest.seed != DEFAULT_SEED {
            words.flag("seed", manifest.seed);
        }
    }
    if manifest.queries != Queries::default() {
        words.flag("queries", Vec::from(manifest.queries).join(","));
    }
    if !manifest.query_threads.is_empty() {
        words.flag("query-threads", manifest.query_threads.iter().join(","));
    }
    for method in specs.iter().map(|spec| manifest.method(&spec.method)) {
        if !method.command.is_empty() {
            words.flag("external", format!("{}={}", method.name, shell_command(&method.command)));
        }
    }
    words.with_specs(specs.iter().map(Spec::to_string).collect())
}

pub fn export(spec: &Spec, n: u64, threads: usize, manifest: &Manifest) -> String {
    let mut words = Words::of("export");
    words.reading(std::slice::from_ref(spec), manifest, n, threads);
    words.flag("out", format!("my-{}", spec.method));
    words.with_specs(vec![spec.to_string()])
}
