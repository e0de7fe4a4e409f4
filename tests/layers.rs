//! Each module of `src` uses only those that `lib.rs` declares after it.

use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The first names of all paths that begin with `crate::`, also within braces.
fn modules_used(source: &str) -> Vec<&str> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut used = Vec::new();
    for rest in source.split("crate::").skip(1) {
        let paths = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        used.extend(paths.iter().filter_map(|path| path.trim().split(|c| !is_in_name(c)).next()));
    }
    used
}

#[test]
fn no_module_uses_one_above_it() {
    let declarations = include_str!("../src/lib.rs").lines();
    let layers: Vec<&str> = declarations
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    let source_folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = 0;
    for (depth, layer) in layers.iter().enumerate() {
        for file in sources(&source_folder.join(layer)) {
            // Beside scripts and styles, the folders hold templates that are no modules.
            let Ok(source) = std::fs::read_to_string(&file) else { continue };
            for used in modules_used(&source) {
                assert!(!layers[..depth].contains(&used), "{} uses {used}", file.display());
                imports += usize::from(layers.contains(&used));
            }
        }
    }
    assert!(imports > 100, "only {imports} imports were found");
}
