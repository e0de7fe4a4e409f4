//! Records how the binary was built, for `run.json` and exported projects.

use std::env;
use std::path::Path;
use std::process::Command;

const SOURCES: [&str; 7] =
    ["src", "plans", "crates", "competitors", "build.rs", "Cargo.toml", "Cargo.lock"];

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn watch(path: &str) {
    // Watching a missing path would rebuild every time.
    if Path::new(path).exists() {
        println!("cargo::rerun-if-changed={path}");
    }
}

fn commit_of_checkout() -> Option<String> {
    // Without its own .git, this source may merely lie inside another repository.
    Path::new(".git").exists().then_some(())?;
    watch(&output("git", &["rev-parse", "--git-path", "logs/HEAD"])?);
    let commit = output("git", &["rev-parse", "--short=12", "HEAD"])?;
    let changes = output("git", &[&["status", "--porcelain", "--"], &SOURCES[..]].concat())?;
    Some(if changes.is_empty() { commit } else { format!("{commit}-dirty") })
}

fn commit_of_package() -> Option<String> {
    let text = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    Some(text.split_once("\"sha1\": \"")?.1.get(..12)?.to_owned())
}

fn main() {
    SOURCES.into_iter().for_each(watch);
    println!("cargo::rerun-if-env-changed=PHFBENCH_COMMIT");
    let given = env::var("PHFBENCH_COMMIT").ok().filter(|commit| !commit.is_empty());
    let facts = [
        ("COMMIT", given.or_else(commit_of_checkout).or_else(commit_of_package)),
        ("COMPILER", env::var("RUSTC").ok().and_then(|rustc| output(&rustc, &["--version"]))),
        ("TARGET", env::var("TARGET").ok()),
        ("TARGET_FEATURES", env::var("CARGO_CFG_TARGET_FEATURE").ok()),
        ("OPT_LEVEL", env::var("OPT_LEVEL").ok()),
        ("RUSTFLAGS", Some(env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default())),
    ];
    for (name, value) in facts {
        println!("cargo::rustc-env=BUILD_{name}={}", value.as_deref().unwrap_or("unknown"));
    }
}
