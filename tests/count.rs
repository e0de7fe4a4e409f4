//! `run --count`, and comparing counts.
#![cfg(target_os = "linux")]

mod common;
use common::{Sandbox, number};

const IS_COUNTABLE: bool =
    !cfg!(any(target_feature = "avx512f", target_feature = "gfni", target_feature = "sve"));

#[test]
fn counts_repeat_and_stand_in_place_of_times() {
    let sandbox = Sandbox::new();
    let run = "run recsplit:leaf=4 recsplit:leaf=8 ptrhash --n 3000 --key-format u64 --count --out";
    if !IS_COUNTABLE {
        return sandbox.refuses(&format!("{run} a"), "target-cpu");
    }
    let [a, b] = ["a", "b"].map(|folder| {
        sandbox.exits(0, &format!("{run} {folder}"));
        sandbox.rows(folder)
    });
    assert_eq!(a.len(), 3);
    for (a, b) in a.iter().zip(&b) {
        assert_eq!(a["query_instructions"], b["query_instructions"]);
        let [first, second] = [a, b].map(|row| number(row, "build_instructions_per_key"));
        assert!((first / second - 1.0).abs() < 1e-3, "{}: {first} and {second}", a["method"]);
        assert!(a["query_ns"].is_empty() && a["build_ns_per_key"].is_empty());
        assert!(number(a, "query_cost") > number(a, "query_instructions"));
    }
    let [easy, hard] = [0, 1].map(|row| number(&a[row], "build_instructions_per_key"));
    assert!(50.0 < easy && easy < hard, "{easy} and {hard}");
    assert!(sandbox.manifest("a")["counting"]["valgrind"].as_str().unwrap().contains("valgrind"));
    sandbox.refuses("run wbpm --n 3000 --key-format u64 --out a", "--count");
    sandbox.refuses("plot a", "was counted");
}

#[test]
#[cfg(all(feature = "cmph", target_env = "gnu"))]
fn filling_memory_does_not_count_as_an_instruction_for_each_byte() {
    if IS_COUNTABLE {
        // FCH clears a byte per key for each bucket, which here is about 10 000 bytes per key.
        let sandbox = Sandbox::new();
        sandbox.exits(0, "run fch:c=8 --n 20k --count --out run");
        assert!(number(&sandbox.rows("run")[0], "build_instructions_per_key") < 8000.0);
    }
}

#[test]
fn what_can_not_be_counted_is_refused_at_once() {
    let sandbox = Sandbox::new();
    let output = sandbox.command("run wbpm --count --out run").env("PATH", "").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt-get install valgrind"));
    sandbox.refuses("run wbpm --count --threads 2 --out run", "one thread");
    assert!(!sandbox.path("run").exists());
}

/// A counted run with these counts of a query.
fn made_up(sandbox: &Sandbox, folder: &str, query: &str) {
    let events = ["instructions", "l1_misses", "ll_misses", "mispredictions"];
    let columns = events.map(|it| format!(",build_{it}_per_key")).concat()
        + &events.map(|it| format!(",query_{it}")).concat();
    let header = "method,config,n,status,load_factor,bits_per_key,build_ns_per_key,query_ns";
    sandbox.stored_run(folder);
    sandbox.edit_manifest(folder, |run| run["counting"] = serde_json::json!({"libc": "one"}));
    let rows = format!("{header}{columns}\na,,20000,ok,1,2,,,500,2,1,3,{query}\n");
    sandbox.write(&format!("{folder}/measurements.csv"), rows);
}

#[test]
fn compare_says_which_count_moved_or_why_it_can_not_tell() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "old", "100,1,0,0");
    for (query, code, words) in [
        ("101.9,1,0,0", 0, "No regression"),
        ("103,1,0,0", 1, "| query instructions | 100.0 | 103.0 | +3.0% |  | regression"),
        ("100,1,0,0.5", 1, "mispredicted branches 0.00 to 0.50 | regression"),
        ("100,2,1,0", 1, "last-level misses 0.00 to 1.00 | regression"),
    ] {
        made_up(&sandbox, "new", query);
        sandbox.edit_manifest("new", |run| run["machine"]["cpu"] = "Other".into());
        let stdout =
            sandbox.exits(code, "compare old new --require-verdict --format markdown").stdout;
        assert!(stdout.contains(words), "{stdout}");
    }
    sandbox.edit_manifest("new", |run| run["counting"]["libc"] = "two".into());
    let stdout = sandbox.exits(1, "compare old new --require-verdict").stdout;
    assert!(stdout.contains("Inconclusive: counts depend on the libc"), "{stdout}");
    sandbox.edit_manifest("new", |run| run["counting"] = ().into());
    assert!(sandbox.exits(0, "compare old new").stdout.contains("counted and the other timed"));
}

#[test]
fn a_crate_from_any_folder_is_compiled_under_the_name_of_its_pinned_release() {
    let metadata = |folder: &str, version: &str, flags: &[&str]| {
        let wrapper = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/rustc-for-counting");
        let mut command = std::process::Command::new(wrapper);
        command.env("CARGO_PKG_NAME", "sux").env("CARGO_PKG_VERSION", version);
        command.env("CARGO_MANIFEST_DIR", folder).args(["echo", "metadata=cargos"]).args(flags);
        let stdout = String::from_utf8(command.output().unwrap().stdout).unwrap();
        stdout.split_whitespace().next().unwrap().to_owned()
    };
    let pinned = phfbench_competitors::find("phastr").unwrap().info().version;
    let capped = ["--cap-lints", "allow"];
    let release = metadata("/registry/sux", pinned, &capped);
    assert_eq!(metadata("/checkout", "99.0.0-dev", &[]), release);
    // These can be linked beside it.
    assert_ne!(metadata("/registry/sux", "0.10.3", &capped), release);
    assert_ne!(metadata("/git/checkouts/sux", pinned, &capped), release);
}
