//! Making key files, and seeing what is read from them.

use super::Sandbox;
use std::io::Write;

pub fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zstd(content: impl AsRef<[u8]>) -> Vec<u8> {
    zstd::encode_all(content.as_ref(), 1).unwrap()
}

/// The keys as an outside program receives them, their checksum, and the warnings.
pub fn keys_of(content: &[u8], flags: &str) -> (Vec<Vec<u8>>, String, String) {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.write("keys", content);
    let arguments = format!(
        "run f:copy --external 'f=bash fake.sh' --keys keys {flags} --repeat 1 --no-figures --out run"
    );
    let stderr = sandbox.exits(0, &arguments).stderr;
    let arena = std::fs::read(sandbox.path("keys.bin")).unwrap();
    let mut rest = &arena[8..];
    let mut keys = Vec::new();
    while let Some((length, tail)) = rest.split_first_chunk() {
        let key;
        (key, rest) = tail.split_at(u32::from_le_bytes(*length) as usize);
        keys.push(key.to_vec());
    }
    (keys, sandbox.manifest("run")["keys"][0]["checksum"].to_string(), stderr)
}
