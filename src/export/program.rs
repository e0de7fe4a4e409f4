//! The exported project's `main.rs`.

use phfbench_competitors::export::{Export, fill};

pub fn usage(export: &Export) -> &'static str {
    if export.saves { "KEYS [FILE_TO_SAVE]" } else { "KEYS" }
}

pub fn source(export: &Export, integers: bool) -> String {
    let only_if = |condition: bool, code| if condition { code } else { "" };
    let counts_heap = export.beyond_heap.is_some();
    let size = match &export.beyond_heap {
        Some(fields) => format!("heap::bytes_held_by(function) as usize + {fields}"),
        None => "function.size_in_bytes()".into(),
    };
    let is_optional = export.get_is_optional;
    let slot = match is_optional {
        true => "function.get(key).and_then(|value| taken.get_mut(value))",
        false => "taken.get_mut(function.get(key))",
    };
    let gaps = [
        ("heap_module", only_if(counts_heap, "mod heap;")),
        ("allocator", only_if(counts_heap, ALLOCATOR)),
        ("most_paths", if export.saves { "2" } else { "1" }),
        ("usage", usage(export)),
        ("binding", if export.save_needs_mut { "mut function" } else { "function" }),
        ("saving", only_if(export.saves, SAVING)),
        ("size", &size),
        ("key", if integers { "u64" } else { "&[u8]" }),
        ("slot", slot),
        ("gather", only_if(!integers, GATHER)),
        ("touch", if integers { "key" } else { "key[0] ^ key[key.len() - 1]" }),
        ("or_none", only_if(is_optional, ".unwrap_or(usize::MAX)")),
    ];
    fill(include_str!("templates/main.rs.in"), &gaps)
}

const ALLOCATOR: &str = "
/// The library does not tell its size.
#[global_allocator]
static ALLOCATOR: heap::CountingAllocator = heap::CountingAllocator;";

const SAVING: &str = r#"if let Some(path) = paths.get(1) {
    if path.exists() {
        return Err(format!("`{}` exists already", path.display()).into());
    }
    function.save(path)?;
    verify(&Function::load(path)?, &keys)?;
    println!("saved to {}, loaded and verified", path.display());
}"#;

const GATHER: &str = "// One after another in memory, and no more than 256 MiB of them.
let mut total = 0;
queries.retain(|key| {
    total += key.len();
    total - key.len() < 256 << 20
});
let copies = queries.concat();
let mut rest = copies.as_slice();
for query in &mut queries {
    (*query, rest) = rest.split_at(query.len());
}";
