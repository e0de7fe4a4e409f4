//! The project's Cargo.lock, which keeps the versions that were measured.

use itertools::Itertools;
use std::collections::BTreeSet;

const OURS: &str = include_str!("../../Cargo.lock");
const ENTRY: &str = "[[package]]\n";

/// The quoted words of an entry: its name first, and the packages that it needs among the others.
fn names(entry: &str) -> impl Iterator<Item = &str> {
    entry.split('"').skip(1).step_by(2).filter_map(|quoted| quoted.split(' ').next())
}

fn is_among(entry: &str, packages: &BTreeSet<&str>) -> bool {
    names(entry).next().is_some_and(|name| packages.contains(name))
}

/// These, and all that they may need in turn.
pub fn needed_by(mut packages: BTreeSet<&'static str>) -> BTreeSet<&'static str> {
    loop {
        let count = packages.len();
        for entry in OURS.split(ENTRY).skip(1) {
            if is_among(entry, &packages) {
                packages.extend(names(entry));
            }
        }
        if packages.len() == count {
            return packages;
        }
    }
}

/// Cargo adds the project's own entries, and drops those that it does not need.
pub fn text(packages: &BTreeSet<&str>) -> String {
    let mut entries = OURS.split(ENTRY);
    let head = entries.next();
    head.into_iter().chain(entries.filter(|entry| is_among(entry, packages))).join(ENTRY)
}
