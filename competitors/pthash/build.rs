//! Says whether the library is there: it must be asked for, and compile for the target.

use std::env::var;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_library)");
    println!("cargo::rerun-if-changed=build.rs");
    let is = |name, value| var(name).is_ok_and(|found| found == value);
    let compiles = is("CARGO_CFG_TARGET_ARCH", "x86_64") || is("CARGO_CFG_TARGET_VENDOR", "apple");
    if compiles && is("CARGO_FEATURE_LIBRARY", "1") {
        println!("cargo::rustc-cfg=has_library");
    }
}
