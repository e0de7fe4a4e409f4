//! The project's README.

use super::Project;
use super::template::fill;
use crate::results::TableKind;
use crate::text::units;
use phfbench_method::export::Export;

pub fn text(project: &Project, export: &Export) -> String {
    let info = project.method.info();
    let is_integer = project.keys.format.is_integer();
    let packages = match export.packages {
        [] => "It needs no system package.".into(),
        packages => format!("On Debian it needs `{}`.", packages.join("`, `")),
    };
    let native = "With them a program runs only on processors like the one that built it.";
    let crate_name = project.crate_name();
    let (constructor, type_name) = match project.table {
        Some(_) => ("Map::new(&keys, 0..keys.len())", "Map::<usize>"),
        None => ("build(&keys)", "Function"),
    };
    let library = match export.headers {
        Some(_) => {
            format!("the C++ in the folder `library`, from {} {}", info.library, info.version)
        }
        None => format!("`{}` {}", info.library, info.version),
    };
    let fragility = project.method.fragility(&project.config, u64::MAX);
    let fragility = fragility.map(|reason| format!("- **This setting {reason}.**"));
    let gaps = [
        ("name", project.name),
        ("crate", &crate_name),
        ("label", info.label),
        ("spec", &project.spec().to_string()),
        ("keys", if is_integer { "`u64` keys" } else { "keys of bytes" }),
        ("usage", if export.saves { "KEYS [PATH_TO_SAVE]" } else { "KEYS" }),
        ("foreign_key", export.foreign_key),
        ("absent", &absent_from_map(project, export)),
        ("flags", if env!("BUILD_RUSTFLAGS").contains("target-cpu") { native } else { "" }),
        ("library", &library),
        ("fragility", &fragility.unwrap_or_default()),
        ("threads", &units::plural(project.threads_used(export), "thread")),
        ("licence", export.licence),
        ("packages", &packages),
        ("crates", &export.crates.to_string()),
        (
            "to_key",
            if is_integer { "|line| line.trim().parse().unwrap()" } else { "str::as_bytes" },
        ),
        ("key", if is_integer { "42" } else { "\"oak\"" }),
        ("constructor", constructor),
        ("type", type_name),
    ];
    let mut sections = vec![include_str!("templates/README.md.in")];
    sections.extend(project.table.map(|_| include_str!("templates/map.md.in")));
    sections.push(match export.saves {
        true => include_str!("templates/saving.md.in"),
        false => include_str!("templates/no_saving.md.in"),
    });
    sections.push(include_str!("templates/check.md.in"));
    fill(&sections.join("\n"), &gaps)
}

/// Completes "A key outside the set".
fn absent_from_map(project: &Project, export: &Export) -> String {
    match project.table.map(|table| table.kind).filter(|_| export.own_map.is_none()) {
        Some(TableKind::Fingerprint(bits)) => {
            format!("gets `None`, but one in 2^{bits} gets some value")
        }
        Some(TableKind::Unchecked) => "may get any value".into(),
        Some(TableKind::Keys) | None => "gets `None`".into(),
    }
}
