use super::options::FileOptions;
use super::parse;
use super::table::TableOptions;
use crate::contenders;
use crate::export::Project;
use crate::results::Spec;
use crate::text::{console, quoting};
use anyhow::{Context, Result};
use clap::ValueHint;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  phfbench export phastr:seed_bits=10 --key-format u64 --out my-function"
)]
pub struct Export {
    /// `method` or `method:key=value,...`; see `phfbench list`
    #[arg(value_name = "SPEC")]
    spec: String,

    /// The project's folder: a new or empty one, or an earlier export that is unchanged
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,

    /// The package's name, which must differ if a program uses several exports
    #[arg(long, value_name = "NAME", default_value = "perfect-hash", value_parser = package_name)]
    name: String,

    #[command(flatten)]
    file: FileOptions,

    #[command(flatten)]
    table: TableOptions,

    /// Threads for construction, in the methods that can use several
    #[arg(long, value_name = "T", default_value = "1", value_parser = parse::up_to::<1024>)]
    threads: usize,

    /// Depend on phfbench's checkout or repository for our own crates [default: copy them]
    #[arg(long, value_name = "PATH_OR_GIT_URL")]
    source: Option<String>,
}

impl Export {
    pub(super) fn execute(self) -> Result<()> {
        let (name, config) = self.spec.split_once(':').unwrap_or((&self.spec, ""));
        let method = contenders::built_in(name)?;
        let keys = self.file.checked()?;
        let config = method.config(config, keys.format.is_integer());
        let config = config.with_context(|| format!("in `{}`", self.spec))?;
        let spec = Spec { method: method.info().name.into(), config: config.to_string() };
        super::table::check_inline(&spec, self.table.record(0.0), keys.format)?;
        // Functions that were saved in such a form load only in an export of it.
        let compiled = contenders::compiled_form(method, &config)?.to_string();
        if compiled != config.to_string() {
            console::warn(format!("this form is not measured; `{name}:{compiled}` is"));
        }
        let table = self.table.record(0.0).map(|table| table.for_config(&config));
        let project = Project {
            name: &self.name,
            method,
            config,
            keys,
            table,
            threads: self.threads,
            source: self.source.as_deref(),
        };
        let export = project.write(&self.out)?;
        console::result(format!(
            "Exported {}, whose library is under {}.",
            project.spec().short(),
            export.licence
        ));
        if export.needs_one_thread && self.threads > 1 {
            console::warn(
                "it builds with one thread, as several would give another function each time",
            );
        }
        if !export.packages.is_empty() {
            console::result(format!("It needs {}.", export.packages.join(" and ")));
        }
        let folder = if self.out.to_string_lossy().starts_with('-') {
            PathBuf::from(".").join(&self.out)
        } else {
            self.out
        };
        let change = quoting::shell_command(&["cd", &folder.to_string_lossy()]);
        console::result(format!("  {change} && cargo run --release -- KEYS"));
        Ok(())
    }
}

fn package_name(text: &str) -> Result<String, &'static str> {
    let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == '_';
    if text.starts_with(|c: char| c.is_ascii_lowercase()) && text.chars().all(is_allowed) {
        return Ok(text.into());
    }
    Err("it must begin with a small letter, and go on with those, digits, `-` and `_`")
}
