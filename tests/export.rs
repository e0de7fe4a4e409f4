mod common;
use common::{Sandbox, number};
use std::process::Command;

/// Exports, builds and runs `spec`, which must give the bits per key that `run` measures.
fn assert_as_measured(sandbox: &Sandbox, spec: &str, file: &str, flags: &str) {
    let name = format!("{}-{file}", spec.split(':').next().unwrap());
    sandbox.exits(
        0,
        &format!("run {spec} --keys {file} {flags} --repeat 1 --no-figures --out {name}-run"),
    );
    let row = &sandbox.rows(&format!("{name}-run"))[0];
    sandbox.exits(0, &format!("export {spec} {flags} --out {name}"));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--"]).arg(sandbox.path(file)).current_dir(sandbox.path(&name));
    let saves = sandbox.read(&format!("{name}/README.md")).contains("from_bytes");
    cargo.args(saves.then(|| sandbox.path(&format!("{name}.saved"))));
    let output = cargo.env("CARGO_TARGET_DIR", sandbox.path("target")).output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && !stderr.contains("warning"), "{spec}: {stderr}");
    assert!(stdout.starts_with(&format!("{} distinct keys", row["n"])), "{spec}: {stdout}");
    let bits = number(row, "bits_per_key");
    let bytes = (bits * number(row, "n") / 8.0).round();
    assert!(
        stdout.ends_with(&format!("{bits:.3} bits per key, {bytes} bytes\n")),
        "{spec}: {stdout}"
    );
    let saved = if flags.contains("--table") { "map saved" } else { "function saved" };
    assert_eq!(stdout.contains(saved), saves);
    if let Some((before, _)) = stdout.split_once(" bytes per key\n") {
        let bytes: f64 = before.rsplit(' ').next().unwrap().parse().unwrap();
        assert!(
            (bytes / number(row, "table_bytes_per_key") - 1.0).abs() < 0.02,
            "{spec}: {stdout}"
        );
    }
    assert_eq!(stdout.contains("map, verified"), flags.contains("--table"));
}

#[test]
fn an_exported_project_builds_the_function_that_was_measured() {
    let sandbox = Sandbox::new();
    let each = |text: fn(u64) -> String| (0..3000).map(|key| text(key % 2900)).collect::<String>();
    sandbox.write("lines", "\u{FEFF}".to_owned() + &each(|key| format!("key {key}\r\n")));
    sandbox
        .write("table", "name;Id\n".to_owned() + &each(|key| format!("\"a;b\";{}\n", key * key)));
    sandbox.write(
        "records",
        (0..3000u32).flat_map(|key| (key * 77).to_le_bytes()).collect::<Vec<_>>(),
    );
    let bases = |key: u64| {
        (0..16)
            .map(|at| ['A', 'c', 'G', 'T'][(key * key * 7919) as usize >> at & 3])
            .collect::<String>()
    };
    let reads = (0..500)
        .map(|key| format!("@read\n{}N{}\n+\n{}\n", bases(key), bases(key + 500), "@".repeat(33)));
    sandbox.write("reads", reads.into_iter().collect::<String>());

    // Compressed, in UTF-16, below a title, and with spaces before its quotes.
    let table =
        "\u{FEFF}Trees\nid, name\n".to_owned() + &each(|key| format!("{key}, \"oak, {key}\"\n"));
    let utf16: Vec<_> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("odd", zstd::encode_all(&utf16[..], 1).unwrap());

    assert_as_measured(&sandbox, "wbpm", "odd", "--column name");
    assert_as_measured(&sandbox, "sichash:minimal=true,w=32", "lines", "");
    assert_as_measured(&sandbox, "rustphf", "lines", "--table unchecked --value-size 40");
    assert_as_measured(&sandbox, "recsplit:leaf=5", "table", "--key-format decimal --column id");
    assert_as_measured(&sandbox, "consensus:k=64,epsilon=0.2", "reads", "--key-format kmer:11");
    assert_as_measured(&sandbox, "morphishash:leaf=32", "lines", "--table keys --inline-keys 11");
    assert_as_measured(&sandbox, "bbhash:prehash=true", "records", "--key-format bytes:6");
    assert_as_measured(&sandbox, "hashmap", "records", "--key-format u32 --table unchecked");
}

#[test]
fn only_an_unchanged_export_is_replaced() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "export bbhash --out project");
    sandbox.write("project/target/release/program", "built");
    sandbox.exits(0, "export PHast+ --out project");
    assert!(!sandbox.read("project/Cargo.toml").contains("boomphf"));

    sandbox.write("project/src/mine.rs", "mine");
    sandbox.refuses("export wbpm --out project", "`src/mine.rs`, which no export wrote");
    std::fs::rename(sandbox.path("project/src/mine.rs"), sandbox.path("project/src/lib.rs"))
        .unwrap();
    sandbox.refuses("export wbpm --out project", "`src/lib.rs` was changed");
    assert_eq!(sandbox.read("project/src/lib.rs"), "mine");
    assert!(sandbox.read("project/README.md").contains("PHast+"));

    sandbox.write("other/Cargo.lock", "mine");
    sandbox.refuses("export wbpm --out other", "`Cargo.lock`");
}

#[test]
#[cfg(feature = "pthash")]
fn an_export_of_pthash_has_its_cpp_with_the_licences_and_nothing_of_its_crate() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "export pthash --out project");
    let readme = sandbox.read("project/README.md");
    for fact in ["MIT", "g++", "include_bytes!", "A key outside the set gets"] {
        assert!(readme.contains(fact), "{fact}");
    }
    for file in ["LICENSE-MIT", "library/LICENSE", "library/include/pthash.hpp"] {
        assert!(sandbox.path(&format!("project/{file}")).is_file(), "{file}");
    }
    for file in ["Cargo.toml", "Cargo.lock"] {
        assert!(!sandbox.read(&format!("project/{file}")).contains("pthash"), "{file}");
    }
}

#[test]
#[cfg(not(feature = "pthash"))]
fn a_build_without_pthash_says_how_to_export_it() {
    Sandbox::new().refuses("export pthash --out project", "--features native");
}

#[test]
fn only_the_measured_library_is_pinned_and_a_readme_tells_of_stalls() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "export ptrhash:hasher=fast --key-format u64 --table keys --out project");
    let manifest = sandbox.read("project/Cargo.toml");
    let pinned: Vec<_> = manifest.lines().filter(|line| line.contains("\"=")).collect();
    assert!(matches!(pinned[..], [line] if line.starts_with("ptr_hash")), "{manifest}");
    assert!(sandbox.read("project/README.md").contains("can stall"));
    sandbox.exits(0, "export ptrhash --key-format u64 --out project");
    assert!(!sandbox.read("project/README.md").contains("can stall"));
}

#[test]
fn what_can_not_be_exported_leaves_no_folder() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("nope", "the methods are sichash"),
        ("recsplit:leaf=99", "from 2 to 16"),
        ("ptrhash:hasher=fast", "for integer keys"),
        ("sichash --name sichash", "another --name"),
        ("phastr --name mem-dbg", "another --name"),
        ("phast --name a/b", "a small letter"),
        ("sichash --source nowhere", "has no crates/phf-blocks"),
        ("sichash --key-format u64 --column a", "--column needs"),
    ] {
        sandbox.refuses(&format!("export {arguments} --out project"), cause);
        assert!(!sandbox.path("project").exists());
    }
}

#[test]
fn an_export_that_ran_out_of_room_does_not_block_the_next() {
    let sandbox = Sandbox::new();
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 16 && exec \"$0\" export wbpm --out project"]);
    let output = limited.arg(env!("CARGO_BIN_EXE_phfbench")).current_dir(sandbox.path("")).output();
    assert!(String::from_utf8_lossy(&output.unwrap().stderr).contains("can't write `Cargo.lock`"));
    sandbox.exits(0, "export wbpm --column a\u{202E}b --out project");
    assert!(sandbox.read("project/check/src/settings.rs").is_ascii());
    assert!(!sandbox.path("project/.phfbench-partial").exists());
}

#[test]
fn our_crates_are_copied_unless_a_source_is_given() {
    let sandbox = Sandbox::new();
    let checkout = env!("CARGO_MANIFEST_DIR");
    sandbox.exits(0, "export consensus --out copied");
    assert!(!sandbox.read("copied/Cargo.toml").contains(checkout));
    assert!(sandbox.path("copied/crates/recsplit/src/lib.rs").is_file());
    sandbox.exits(0, &format!("export consensus --source {checkout} --out linked"));
    assert!(sandbox.read("linked/Cargo.toml").contains("/crates/consensus"));
    assert!(!sandbox.path("linked/crates").exists());
}
