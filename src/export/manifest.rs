//! The library's Cargo.toml, its compiler flags, and the copies of our crates that it needs.

use super::template::fill;
use super::{Files, Project, source, texts_in, toml_string};
use anyhow::Result;
use itertools::Itertools;
use phfbench_method::export::{Dependency, Export, OurCrate, POSTCARD, SERDE, XXHASH};
use std::collections::{BTreeMap, BTreeSet};

const OUR_LICENCE: &str = env!("CARGO_PKG_LICENSE");

fn dependencies(project: &Project, export: &Export) -> Vec<Dependency> {
    let parallel = if project.threads_used(export) > 1 { export.with_threads } else { &[] };
    let mut dependencies = [parallel, export.dependencies, &[XXHASH]].concat();
    if project.saves_a_map(export) {
        dependencies.extend([POSTCARD, SERDE]);
    }
    dependencies.into_iter().unique_by(Dependency::name).collect()
}

/// Those that the library, its build script and its checking program name.
pub fn package_names(project: &Project, export: &Export) -> BTreeSet<&'static str> {
    let mut names = BTreeSet::from(["phf-keys"]);
    names.extend(dependencies(project, export).iter().map(Dependency::name));
    names.extend(export.headers.map(|_| "cc"));
    names
}

pub fn files(project: &Project, export: &Export) -> Result<Files> {
    let dependencies = dependencies(project, export);
    let licence = match export.headers {
        Some(_) => format!("({OUR_LICENCE}) AND {}", export.licence),
        None => OUR_LICENCE.into(),
    };
    let place_of = |name: &str| match project.source {
        Some(source) => source::of(name, source),
        None => Ok(format!("path = \"crates/{name}\"")),
    };
    let gaps = [
        ("name", project.name),
        ("licence", &licence),
        ("rust", env!("CARGO_PKG_RUST_VERSION")),
        ("dependencies", &lines(&dependencies, place_of)?),
        ("sections", export.other_sections),
    ];
    let mut files = vec![
        ("Cargo.toml".into(), fill(include_str!("templates/Cargo.toml.in"), &gaps)),
        (".cargo/config.toml".into(), flags()),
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
        let (origin, more) = match dependency {
            Dependency::Ours(ours) => (place_of(ours.name)?, "default-features = false"),
            Dependency::Pinned(_, version, more) => (format!("version = \"={version}\""), more),
            Dependency::Compatible(_, version, more) => (format!("version = \"{version}\""), more),
        };
        let comma = if more.is_empty() { "" } else { ", " };
        lines.insert(format!("{} = {{ {origin}{comma}{more} }}", dependency.name()));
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
    files.extend(texts_in(ours.source, &format!("{folder}/src")));
    Ok(files)
}

/// Those that this binary was compiled with.
fn flags() -> String {
    let flags = env!("BUILD_RUSTFLAGS").split('\x1F').filter(|flag| !flag.is_empty());
    let gaps = [("flags", &*flags.map(toml_string).join(", "))];
    fill(include_str!("templates/config.toml.in"), &gaps)
}
