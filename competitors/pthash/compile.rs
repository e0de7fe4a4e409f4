//! Compiles `src/bridge.cpp` with the authors' C++.

use std::env;
use std::path::Path;

/// Rust's names for the instructions that PTHash gains from, each with its flag for C++.
const X86_FEATURES: [(&str, &str); 5] = [
    ("popcnt", "-mpopcnt"),
    ("sse4.2", "-msse4.2"),
    ("bmi1", "-mbmi"),
    ("bmi2", "-mbmi2"),
    ("avx2", "-mavx2"),
];

/// An export has this file as its build script, and a copy of the C++.
#[allow(dead_code)]
fn main() {
    compile(Path::new("library"));
}

pub fn compile(library: &Path) {
    println!("cargo::rerun-if-changed=src/bridge.cpp");
    forget_given_flags();
    let mut build = cc::Build::new();
    build.cpp(true).std("c++17").opt_level(3).warnings(false);
    let mut flags = processor_flags(&build);
    flags.push("-DNDEBUG".into());
    println!("cargo::rustc-env=PTHASH_FLAGS={}", flags.join(" "));
    build.flags(flags).include(library).include(library.join("include"));
    build.include(library.join("external/essentials/include"));
    build.file("src/bridge.cpp").compile("pthash-bridge");
}

/// Conda and cluster modules set flags that halve PTHash's speed, and `cc` would let them prevail.
fn forget_given_flags() {
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.contains("CXXFLAGS") || text.contains("CPPFLAGS") {
            // SAFETY: no other thread runs yet.
            unsafe { env::remove_var(name) };
        }
    }
}

/// Flags for the processor that the Rust code is compiled for.
fn processor_flags(build: &cc::Build) -> Vec<String> {
    let rust_flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let cpu = rust_flags.rsplit('\x1F').find_map(|flag| flag.split_once("target-cpu="));
    let is_x86 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64");
    if let Some((_, cpu)) = cpu.filter(|&(_, cpu)| cpu != "generic") {
        let flag = format!("{}={cpu}", if is_x86 { "-march" } else { "-mcpu" });
        if build.is_flag_supported(&flag).unwrap_or(false) {
            return vec![flag];
        }
    }
    // The C++ compiler may be older than the processor.
    let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    let mut flags = Vec::new();
    for (feature, flag) in X86_FEATURES {
        if features.split(',').any(|enabled| enabled == feature) {
            flags.push(flag.into());
        }
    }
    flags
}
