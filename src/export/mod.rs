//! A Cargo project around the library that a method exports.

mod folder;
mod source;

use crate::keys::Options;
use crate::results::{Spec, TableKind, TableRecord};
use anyhow::{Context, Result};
use itertools::Itertools;
use phfbench_method::export::{Dependency, Export, Wanted, fill};
use phfbench_method::{Config, Method};
use std::path::Path;

pub struct Project<'a> {
    pub method: &'static dyn Method,
    pub config: Config,
    /// How its program reads keys.
    pub keys: Options,
    pub table: Option<TableRecord>,
    pub threads: usize,
    /// As `--source` gives it.
    pub source: Option<&'a str>,
}

impl Project<'_> {
    pub fn write(&self, out: &Path) -> Result<Export> {
        let threads = if self.method.info().parallel { self.threads } else { 1 };
        let refusal = self.method.refuses_absent_keys(&self.config);
        if let Some(reason) = refusal.filter(|_| self.table.is_some_and(|table| table.is_checked()))
        {
            anyhow::bail!("{reason}, so its table can only be unchecked");
        }
        let export = self.method.export(&Wanted {
            config: &self.config,
            integers: self.keys.format.is_integer(),
            threads,
            table: self.table.map(|table| table.layout()),
        })?;
        let files = [
            ("Cargo.toml", self.manifest(&export)?),
            // Cargo keeps the versions that were measured, and drops the entries that it does not need.
            ("Cargo.lock", include_str!("../../Cargo.lock").into()),
            (".cargo/config.toml", flags(threads)),
            (".gitignore", "/target\n".into()),
            ("README.md", self.readme(&export)),
            (
                "src/lib.rs",
                format!(
                    "//! {}, as phfbench measures `{}`.\n\n{}",
                    self.method.info().label,
                    self.spec(),
                    export.code
                ),
            ),
            ("src/form.rs", self.form(&export)),
            ("src/heap.rs", include_str!("../measure/heap.rs").into()),
            ("src/keys.rs", include_str!("program/keys.rs").into()),
            ("src/main.rs", include_str!("program/main.rs").into()),
            ("src/table.rs", self.table_program()),
        ];
        let reader = phf_keys::source::FILES
            .iter()
            .map(|(name, text)| (format!("phf-keys/{name}"), text.to_string()));
        let others = export.other_files.iter().map(|&(name, text)| (name, text.to_owned()));
        let files: Vec<_> = files
            .into_iter()
            .chain(others)
            .map(|(name, text)| (name.to_owned(), text))
            .chain(reader)
            .collect();
        folder::write(out, &files)
            .with_context(|| format!("can't use `{}` as --out", out.display()))?;
        Ok(export)
    }

    pub fn spec(&self) -> Spec {
        Spec { method: self.method.info().name.into(), config: self.config.to_string() }
    }

    fn table_program(&self) -> String {
        let Some(table) = self.table else { return include_str!("program/no_table.rs").into() };
        let program =
            include_str!("program/table.rs").replace("crate::form::map::", "perfect_hash::");
        program.replace(
            "VALUE_BYTES: usize = 8",
            &format!("VALUE_BYTES: usize = {}", table.value_bytes),
        )
    }

    /// All that the program knows of this export.
    fn form(&self, export: &Export) -> String {
        let beyond_heap =
            export.beyond_heap.as_ref().map_or("None".into(), |bytes| format!("Some({bytes})"));
        let Options {
            format,
            takes_any_lines,
            column,
            delimiter,
            header,
            no_quotes,
            comment,
            skip_bytes,
        } = &self.keys;
        let gaps = [
            ("format", &*format.to_string()),
            ("column", &format!("{column:?}")),
            ("delimiter", &format!("{:?}", delimiter.map(|delimiter| delimiter.to_string()))),
            ("takes_any_lines", &takes_any_lines.to_string()),
            ("header", &format!("{header:?}")),
            ("no_quotes", &no_quotes.to_string()),
            ("comment", &format!("{comment:?}")),
            ("skip_bytes", &format!("{skip_bytes:?}")),
            ("beyond_heap", &beyond_heap),
        ];
        fill(FORM, &gaps)
    }

    fn manifest(&self, export: &Export) -> Result<String> {
        let mut lines = export
            .dependencies
            .iter()
            .map(|&dependency| self.dependency(dependency))
            .collect::<Result<Vec<_>>>()?;
        lines.sort();
        let gaps = [
            ("dependencies", &*lines.join("\n")),
            ("sections", export.other_sections),
            ("rust", env!("CARGO_PKG_RUST_VERSION")),
        ];
        Ok(fill(MANIFEST, &gaps))
    }

    fn dependency(&self, dependency: Dependency) -> Result<String> {
        Ok(match dependency {
            Dependency::Ours(name) => format!("{name} = {{ {} }}", source::of(name, self.source)?),
            Dependency::Pinned(name, version, "") => format!("{name} = \"={version}\""),
            Dependency::Pinned(name, version, more) => {
                format!("{name} = {{ version = \"={version}\", {more} }}")
            }
        })
    }

    fn readme(&self, export: &Export) -> String {
        let info = self.method.info();
        let packages = match export.packages {
            [] => "It needs no system package.".into(),
            packages => format!("On Debian it needs `{}`.", packages.join("`, `")),
        };
        let saving = match export.saves {
            true => "`save` and `load` keep the function in a file.",
            false => "The library can't save this function, so build it when the program starts.",
        };
        let mut other_files = String::new();
        for (name, _) in export.other_files {
            other_files += &format!(" Copy `{name}` too.");
        }
        let native = "With them the program runs only on processors like the one that built it.";
        let gaps = [
            ("label", info.label),
            ("spec", &self.spec().to_string()),
            ("keys", if self.keys.format.is_integer() { "`u64` keys" } else { "keys of bytes" }),
            ("usage", if export.saves { "KEYS [FILE_TO_SAVE]" } else { "KEYS" }),
            ("foreign_key", export.foreign_key),
            ("saving", saving),
            ("other_files", &other_files),
            ("map", &self.table.map_or(String::new(), |table| map_in_words(table, export))),
            ("flags", if env!("BUILD_RUSTFLAGS").contains("target-cpu") { native } else { "" }),
            ("library", &format!("`{}` {}", info.library, info.version)),
            ("licence", export.licence),
            ("packages", &packages),
        ];
        fill(include_str!("README.md.in"), &gaps)
    }
}

fn map_in_words(table: TableRecord, export: &Export) -> String {
    let absent = match table.kind {
        _ if export.foreign_key == "gets `None`" => "gets `None`".into(),
        TableKind::Keys => "gets `None`".into(),
        TableKind::Fingerprint(bits) => format!("gets `None`, but one in 2^{bits} gets some value"),
        TableKind::Unchecked => "may get any value".into(),
    };
    let saving = if export.saves {
        "\n- `save` and `load` keep the map in a folder, if `V` has serde's traits."
    } else {
        ""
    };
    fill(include_str!("map.md.in"), &[("absent", &absent), ("saving", saving)])
        .trim_end()
        .to_owned()
        + "\n"
}

/// Those that this binary was compiled with.
fn flags(threads: usize) -> String {
    let flags = env!("BUILD_RUSTFLAGS").split('\x1F').filter(|flag| !flag.is_empty());
    let gaps = [("rust", &*flags.map(toml_string).join(", ")), ("threads", &threads.to_string())];
    fill(FLAGS, &gaps)
}

fn toml_string(text: &str) -> String {
    // JSON's escapes are TOML's too, but for this one character.
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}

const MANIFEST: &str = r#"[package]
name = "perfect-hash"
version = "0.1.0"
edition = "2024"
rust-version = "$rust"
publish = false

[dependencies]
# For src/lib.rs.
$dependencies

# For reading files of keys.
phf-keys = { path = "phf-keys" }

$sections
[profile.release]
codegen-units = 1

# Some libraries count on arithmetic that wraps, and would panic in a debug build.
[profile.dev.package."*"]
overflow-checks = false

# It stands alone, also inside another workspace.
[workspace]
"#;

const FORM: &str = r#"#[path = "heap.rs"]
pub mod heap;

pub use perfect_hash::{Error, Function, build};

/// As phfbench's flags of these names.
pub const KEY_FORMAT: &str = "$format";
pub const COLUMN: Option<&str> = $column;
pub const DELIMITER: Option<&str> = $delimiter;
pub const HEADER: Option<bool> = $header;
pub const NO_QUOTES: bool = $no_quotes;
pub const COMMENT: Option<&str> = $comment;
pub const SKIP_BYTES: Option<u64> = $skip_bytes;

/// As with `--key-format lines`.
pub const TAKES_ANY_LINES: bool = $takes_any_lines;

/// If the library does not tell its size: the bytes that count beyond its heap.
pub const BEYOND_HEAP: Option<usize> = $beyond_heap;
"#;

const FLAGS: &str = r#"[build]
rustflags = [$rust]

[env]
# Libraries that use rayon would otherwise build with all cores.
RAYON_NUM_THREADS = "$threads"
"#;
