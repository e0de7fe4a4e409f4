//! The library's `src`: whole modules, and a `lib.rs` that names one configuration.

use super::template::fill;
use super::{Files, Project, texts_in};
use crate::results::Spec;
use phfbench_method::export::{Export, MAP_SAVING, Module, NO_POOL, POOL, RAYON, SHARED_MODULES};
use phfbench_method::table::Check;

pub fn files(project: &Project, export: &Export) -> Files {
    let mut files = vec![("src/lib.rs".into(), root(project, export))];
    for (folder, modules) in SHARED_MODULES {
        let mut modules = modules.to_vec();
        if folder == "library" {
            modules.push(if export.dependencies.contains(&RAYON) { POOL } else { NO_POOL });
            modules.extend(MAP_SAVING.iter().filter(|_| project.saves_a_map(export)));
        }
        files.extend(folder_of(folder, &modules, ""));
    }
    files.extend(folder_of("method", export.modules, &form(project, export)));
    for &(path, text) in export.other_files {
        files.push((path.into(), text.into()));
    }
    for (path, text) in export.headers.map_or(Files::new(), |all| texts_in(all, "library")) {
        let is_header = path.ends_with(".hpp") || path.ends_with(".h");
        files.extend((is_header || path.ends_with("LICENSE")).then_some((path, text)));
    }
    files
}

/// The modules, and a `mod.rs` that declares them and ends with `more`.
fn folder_of(folder: &str, modules: &[Module], more: &str) -> Files {
    let mut files = Files::new();
    let mut declarations = String::from("#![allow(dead_code, unused_imports)]\n\n");
    for &(name, text) in modules {
        files.push((format!("src/{folder}/{name}.rs"), text.into()));
        declarations += &format!("pub mod {name};\npub use self::{name}::*;\n");
    }
    files.push((format!("src/{folder}/mod.rs"), declarations + more));
    files
}

fn form(project: &Project, export: &Export) -> String {
    let usual_kind = match project.keys.format.is_integer() {
        true => "Integers",
        false if project.config.prehashes() => "Prehashed",
        false => "Bytes",
    };
    let gaps = [("kind", export.kind.unwrap_or(usual_kind)), ("form", export.form)];
    fill(include_str!("templates/form.rs.in"), &gaps)
}

fn root(project: &Project, export: &Export) -> String {
    let is_integer = project.keys.format.is_integer();
    let key = if is_integer { "u64" } else { "&[u8]" };
    let spec = Spec { config: project.config.without_inline().to_string(), ..project.spec() };
    let check = match (project.table, export.own_map) {
        (None, _) => Check::Unchecked,
        (Some(table), None) => table.layout().check,
        (Some(table), Some(check_of)) => check_of(&project.config, table.layout()),
    };
    let mut values = Vec::new();
    for pair in project.config.values() {
        values.push(format!("{pair:?},"));
    }
    let info = project.method.info();
    let gaps = [
        ("label", info.label),
        ("library", &format!("{} {}", info.library, info.version)),
        ("spec", &spec.to_string()),
        ("key", key),
        ("values", &values.join("\n")),
        ("threads", &project.threads_used(export).to_string()),
        ("check", &format!("{check:?}")),
        ("foreign_key", export.foreign_key),
        ("kind", if is_integer { "Integers" } else { "Bytes" }),
        ("map", if export.own_map.is_some() { "method::map" } else { "library" }),
    ];
    let mut text = fill(include_str!("templates/lib.rs.in"), &gaps);
    if project.table.is_some() {
        text += &fill(include_str!("templates/map.rs.in"), &gaps);
    }
    text
}
