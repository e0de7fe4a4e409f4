//! Reading bytes as a file of keys.
#![allow(dead_code, reason = "each test file uses a part")]

use phf_keys::{Result, Sink};

#[derive(Debug, Default)]
pub struct Found {
    pub keys: Vec<Vec<u8>>,
    pub warnings: Vec<String>,
}

impl Sink for Found {
    fn key(&mut self, _: u64, key: &[u8]) -> Result<()> {
        self.keys.push(key.into());
        Ok(())
    }

    fn warn(&mut self, text: String) {
        self.warnings.push(text);
    }
}

/// The error comes as its text.
pub fn read(content: impl AsRef<[u8]>, format: &str) -> Result<Found, String> {
    let (file, mut found) = (tempfile::NamedTempFile::new().unwrap(), Found::default());
    std::fs::write(&file, content).unwrap();
    phf_keys::read(file.path(), format.parse().unwrap(), None, &mut found)
        .map_err(|error| format!("{error:#}"))?;
    Ok(found)
}

#[track_caller]
pub fn refuses(content: impl AsRef<[u8]>, format: &str, cause: &str) {
    let error = read(content, format).unwrap_err();
    assert!(error.contains(cause), "{error}");
}
