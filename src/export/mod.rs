//! A Cargo project: a library around one function, and a program that checks it.

mod checker;
mod folder;
mod library;
mod lock;
mod manifest;
mod readme;
mod source;
mod template;

use crate::contenders::HOW_TO_GET_ALL;
use crate::keys::Options;
use crate::results::{Spec, TableRecord};
use anyhow::{Context, Result, ensure};
use phfbench_method::export::Export;
use phfbench_method::{Config, Method};
use std::path::Path;

/// The paths and the texts of a project's files.
type Files = Vec<(String, String)>;

pub struct Project<'a> {
    /// That of its package.
    pub name: &'a str,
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
        let export = self.method.export(&self.config);
        let export =
            export.with_context(|| format!("{} has no code to export", self.spec().method))?;
        let lacks_headers = export.headers.is_some_and(|headers| headers.entries().is_empty());
        ensure!(!lacks_headers, "this build lacks {}: {HOW_TO_GET_ALL}", self.spec().method);
        let packages = lock::needed_by(manifest::package_names(self, &export));
        let is_taken = |package: &&str| package.replace('-', "_") == self.crate_name();
        ensure!(
            !packages.iter().any(is_taken),
            "the export needs a package called `{}`; give another --name",
            self.name
        );
        let mut files = vec![
            ("Cargo.lock".into(), lock::text(&packages)),
            ("LICENSE-APACHE".into(), include_str!("../../LICENSE-APACHE").into()),
            ("LICENSE-MIT".into(), include_str!("../../LICENSE-MIT").into()),
            (".gitignore".into(), "/target\n".into()),
            ("README.md".into(), readme::text(self, &export)),
        ];
        files.extend(manifest::files(self, &export)?);
        files.extend(library::files(self, &export));
        files.extend(checker::files(self));
        folder::write(out, &files)
            .with_context(|| format!("can't use `{}` as --out", out.display()))?;
        Ok(export)
    }

    pub fn spec(&self) -> Spec {
        Spec { method: self.method.info().name.into(), config: self.config.to_string() }
    }

    fn threads_used(&self, export: &Export) -> usize {
        if self.method.info().parallel && !export.needs_one_thread { self.threads } else { 1 }
    }

    /// The package's name as Rust spells it.
    fn crate_name(&self) -> String {
        self.name.replace('-', "_")
    }

    fn saves_a_map(&self, export: &Export) -> bool {
        self.table.is_some() && export.saves
    }
}

/// All text files of `source`, as they lie in a copy of it at `folder`.
fn texts_in(source: &include_dir::Dir, folder: &str) -> Files {
    let mut files = Files::new();
    for file in source.files() {
        let path = format!("{folder}/{}", file.path().display());
        files.extend(file.contents_utf8().map(|text| (path, text.into())));
    }
    for inner in source.dirs() {
        files.extend(texts_in(inner, folder));
    }
    files
}

fn toml_string(text: &str) -> String {
    // JSON's escapes are TOML's too, but for this one character.
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}
