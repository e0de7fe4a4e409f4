//! The library's Cargo.toml, its compiler flags, and the copies of our crates that it needs.

use super::template::fill;
use super::{Files, Project, source, toml_string};
use anyhow::Result;
use include_dir::Dir;
use itertools::Itertools;
use phfbench_method::export::{Dependency, Export, OurCrate, POSTCARD, SERDE, XXHASH};
use std::collections::{BTreeMap, BTreeSet};

pub fn files(project: &Project, export: &Export) -> Result<Files> {
    let mut dependencies = [export.dependencies, &[XXHASH]].concat();
    if project.saves_a_map(export) {
        dependencies.extend([POSTCARD, SERDE]);
    }
    let place_of = |name: &str| match project.source {
        Some(source) => source::of(name, source),
        None => Ok(format!("path = \"crates/{name}\"")),
    };
    let gaps = [
        ("name", project.name),
        ("rust", env!("CARGO_PKG_RUST_VERSION")),
        ("dependencies", &lines(&dependencies, place_of)?),
        ("sections", export.other_sections),
    ];
    let mut files = vec![
        ("Cargo.toml".into(), fill(include_str!("templates/Cargo.toml.in"), &gaps)),
        (".cargo/config.toml".into(), flags(project.threads_used())),
    ];
    if project.source.is_none() {
        for ours in our_crates(&dependencies).into_values() {
            files.extend(copy_of(ours)?);
        }
    }
    Ok(files)
}

/// The table `[dependencies]`. `place_of` gives the TOML that says where one of our crates is.
fn lines(dependencies: &[Dependency], place_of: impl Fn(&str) -> Result<String>) -> Result<String> {
    let mut lines = BTreeSet::new();
    for &dependency in dependencies {
        lines.insert(match dependency {
            Dependency::Ours(ours) => format!("{} = {{ {} }}", ours.name, place_of(ours.name)?),
            Dependency::Pinned(name, version, "") => format!("{name} = \"={version}\""),
            Dependency::Pinned(name, version, more) => {
                format!("{name} = {{ version = \"={version}\", {more} }}")
            }
        });
    }
    Ok(lines.iter().join("\n"))
}

/// Those among `dependencies`, and those that they need in turn.
fn our_crates(dependencies: &[Dependency]) -> BTreeMap<&'static str, &'static OurCrate> {
    let mut found = BTreeMap::new();
    for dependency in dependencies {
        if let Dependency::Ours(ours) = *dependency {
            found.insert(ours.name, ours);
            found.extend(our_crates(ours.dependencies));
        }
    }
    found
}

fn copy_of(ours: &OurCrate) -> Result<Files> {
    let folder = format!("crates/{}", ours.name);
    let gaps = [
        ("name", ours.name),
        ("version", env!("CARGO_PKG_VERSION")),
        ("features", ours.features),
        ("dependencies", &lines(ours.dependencies, |name| Ok(format!("path = \"../{name}\"")))?),
    ];
    let mut files = vec![
        (format!("{folder}/Cargo.toml"), fill(include_str!("templates/crate.toml.in"), &gaps)),
        (format!("{folder}/README.md"), format!("A copy of phfbench's crate `{}`.\n", ours.name)),
    ];
    add_sources(ours.source, &folder, &mut files);
    Ok(files)
}

fn add_sources(source: &Dir, folder: &str, files: &mut Files) {
    for file in source.files() {
        if let Some(text) = file.contents_utf8() {
            files.push((format!("{folder}/src/{}", file.path().display()), text.into()));
        }
    }
    for inner in source.dirs() {
        add_sources(inner, folder, files);
    }
}

/// Those that this binary was compiled with.
fn flags(threads: usize) -> String {
    let flags = env!("BUILD_RUSTFLAGS").split('\x1F').filter(|flag| !flag.is_empty());
    let gaps = [("flags", &*flags.map(toml_string).join(", ")), ("threads", &threads.to_string())];
    fill(include_str!("templates/config.toml.in"), &gaps)
}
