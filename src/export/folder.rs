//! Writing a project without destroying anything.

use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::xxh3_128;

/// The checksum of each file as it was exported.
const RECORD: &str = ".phfbench-export";

/// A file has this name until it is whole, so that a full disk leaves none that seems changed.
const PARTIAL: &str = ".phfbench-partial";

/// Cargo writes these.
const REPLACEABLE: [&str; 3] = ["target", "Cargo.lock", RECORD];

type Checksums = BTreeMap<PathBuf, String>;

/// The folder must be new, empty, or an earlier export that nobody has changed.
pub fn write(folder: &Path, files: &[(String, String)]) -> Result<()> {
    ensure!(!folder.is_file(), "it is a file, not a folder");
    fs::create_dir_all(folder).context("it can't be created")?;
    let _ = fs::remove_file(folder.join(PARTIAL));
    let record = fs::read(folder.join(RECORD)).ok();
    let earlier: Option<Checksums> = record.and_then(|record| serde_json::from_slice(&record).ok());
    let mut outdated = Vec::new();
    find_unchanged(folder, Path::new(""), earlier.as_ref(), &mut outdated)?;
    outdated.iter().try_for_each(fs::remove_file)?;

    let checksums = Checksums::from_iter(
        files.iter().map(|(name, text)| (name.into(), checksum(text.as_bytes()))),
    );
    let record = (RECORD.to_owned(), serde_json::to_string_pretty(&checksums)? + "\n");
    for (name, text) in [&record].into_iter().chain(files) {
        let partial = folder.join(PARTIAL);
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        let written = fs::write(&partial, text).and_then(|()| fs::rename(&partial, path));
        written.with_context(|| format!("can't write `{name}`"))?;
    }
    Ok(())
}

/// Fails at the first file that is anything else.
fn find_unchanged(
    root: &Path,
    within: &Path,
    earlier: Option<&Checksums>,
    found: &mut Vec<PathBuf>,
) -> Result<()> {
    for entry in fs::read_dir(root.join(within))? {
        let entry = entry?;
        let name = within.join(entry.file_name());
        if earlier.is_some() && REPLACEABLE.iter().any(|known| name == Path::new(known)) {
            continue;
        }
        match earlier.and_then(|earlier| earlier.get(&name)) {
            None if earlier.is_some() && entry.file_type()?.is_dir() => {
                find_unchanged(root, &name, earlier, found)?
            }
            None => bail!("it holds `{}`, which no export wrote", name.display()),
            Some(then) if *then == checksum(&fs::read(entry.path())?) => found.push(entry.path()),
            Some(_) => bail!("its `{}` was changed after the export", name.display()),
        }
    }
    Ok(())
}

fn checksum(content: &[u8]) -> String {
    format!("{:032x}", xxh3_128(content))
}
