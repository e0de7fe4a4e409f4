//! Reading bytes as a file of keys.
#![allow(dead_code, reason = "each test file uses a part")]

use phf_keys::{Options, Result, Sink};

#[derive(Debug, Default)]
pub struct Found {
    pub keys: Vec<Vec<u8>>,
}

impl Sink for Found {
    fn key(&mut self, _: u64, key: &[u8]) -> Result<()> {
        self.keys.push(key.into());
        Ok(())
    }

    fn warn(&mut self, _: String) {}
}

pub fn options(format: &str) -> Options {
    Options { format: format.parse().unwrap(), ..Options::default() }
}

pub fn read(content: impl AsRef<[u8]>, format: &str) -> Result<Found, String> {
    read_with(content, &options(format))
}

/// The error comes as its text.
pub fn read_with(content: impl AsRef<[u8]>, options: &Options) -> Result<Found, String> {
    let (file, mut found) = (tempfile::NamedTempFile::new().unwrap(), Found::default());
    std::fs::write(&file, content).unwrap();
    phf_keys::read(&[file.path().into()], options, &mut found)
        .map_err(|error| format!("{error:#}"))?;
    Ok(found)
}

impl Found {
    pub fn numbers(&self) -> Vec<u128> {
        let number =
            |key: &Vec<u8>| key.iter().rfold(0, |high, &byte| high << 8 | u128::from(byte));
        self.keys.iter().map(number).collect()
    }
}

#[track_caller]
pub fn refuses(content: impl AsRef<[u8]>, format: &str, cause: &str) {
    let error = read(content, format).unwrap_err();
    assert!(error.contains(cause), "{error}");
}
