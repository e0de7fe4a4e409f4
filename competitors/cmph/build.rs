//! Finds out which libcmph the system has, since that does the work.

use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let answer = Command::new("pkg-config").args(["--modversion", "cmph"]).output();
    let version = match answer {
        Ok(output) if output.status.success() => String::from_utf8_lossy(&output.stdout).into(),
        _ => String::from("of unknown version"),
    };
    println!("cargo::rustc-env=CMPH_LIBRARY=libcmph {}", version.trim());
}
