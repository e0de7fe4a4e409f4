//! The folder `check`: a program that tries the library on a file of keys.

use super::template::fill;
use super::{Files, Project};

pub fn files(project: &Project) -> Files {
    let manifest = fill(include_str!("templates/check.toml.in"), &[("name", project.name)]);
    let settings = settings(project);
    let table = match project.table {
        Some(_) => include_str!("check/table.rs"),
        None => include_str!("check/no_table.rs"),
    };
    let own = [
        ("Cargo.toml", &*manifest),
        ("src/heap.rs", include_str!("../measure/heap.rs")),
        ("src/keys.rs", include_str!("check/keys.rs")),
        ("src/main.rs", include_str!("check/main.rs")),
        ("src/settings.rs", &settings),
        ("src/table.rs", table),
    ];
    let mut files = Files::new();
    for (path, text) in own {
        files.push((format!("check/{path}"), text.into()));
    }
    for &(path, text) in phf_keys::source::FILES {
        files.push((format!("check/phf-keys/{path}"), text.into()));
    }
    files
}

/// All that the program knows of this export.
fn settings(project: &Project) -> String {
    let keys = &project.keys;
    let value_size = project.table.map(|table| table.value_bytes);
    let value_size = value_size.map(|bytes| format!("pub const VALUE_SIZE: usize = {bytes};"));
    let gaps = [
        ("format", &*keys.format.to_string()),
        ("column", &format!("{:?}", keys.column)),
        ("delimiter", &format!("{:?}", keys.delimiter.map(|delimiter| delimiter.to_string()))),
        ("takes_any_lines", &keys.takes_any_lines.to_string()),
        ("header", &format!("{:?}", keys.header)),
        ("no_quotes", &keys.no_quotes.to_string()),
        ("comment", &format!("{:?}", keys.comment)),
        ("skip_bytes", &format!("{:?}", keys.skip_bytes)),
        ("value_size", &value_size.unwrap_or_default()),
    ];
    fill(include_str!("templates/settings.rs.in"), &gaps)
}
