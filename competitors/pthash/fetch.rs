//! Finds the authors' C++, which the `pthash` crate bundles.
//!
//! That crate's own Rust is under the GPL, makes four calls into C++ for a query, lacks the fastest
//! encoder, and takes its flags from the environment. So none of it is compiled or exported.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Cargo.toml has the crate as a dependency for this target alone.
const UNUSED_TARGET: &str = "wasm32-unknown-unknown";

/// The folder of the `pthash` crate, wherever Cargo keeps it.
pub fn fetch_crate() -> PathBuf {
    let output = Command::new(env::var_os("CARGO").expect("Cargo runs this"))
        .args(["metadata", "--format-version", "1", "--filter-platform", UNUSED_TARGET])
        .env("CARGO_ENCODED_RUSTFLAGS", "")
        .output()
        .expect("Cargo can be started");
    assert!(
        output.status.success(),
        "can't fetch the pthash crate; before building offline, run `cargo fetch`\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).expect("Cargo prints JSON");
    let packages = metadata["packages"].as_array().expect("the metadata lists packages");
    let package = packages.iter().find(|package| package["name"] == "pthash");
    let manifest = package.and_then(|package| package["manifest_path"].as_str());
    Path::new(manifest.expect("Cargo.toml names the pthash crate")).with_file_name("")
}
