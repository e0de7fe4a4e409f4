//! `run --count`, and comparing counts.
#![cfg(target_os = "linux")]

mod common;
use common::{Sandbox, number};

const IS_COUNTABLE: bool =
    !cfg!(any(target_feature = "avx512f", target_feature = "gfni", target_feature = "sve"));

#[test]
fn counts_repeat_and_stand_in_place_of_times() {
    let sandbox = Sandbox::new();
    let run = "run recsplit:leaf=4 recsplit:leaf=8 --n 3000 --key-format u64 --count --out";
    if !IS_COUNTABLE {
        return sandbox.refuses(&format!("{run} a"), "target-cpu");
    }
    let [a, b] = ["a", "b"].map(|folder| {
        sandbox.exits(0, &format!("{run} {folder}"));
        sandbox.rows(folder)
    });
    assert_eq!(a.len(), 2);
    for (a, b) in a.iter().zip(&b) {
        assert_eq!(a["query_instructions"], b["query_instructions"]);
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
fn what_can_not_be_counted_is_refused_at_once() {
    let sandbox = Sandbox::new();
    let output = sandbox.command("run wbpm --count --out run").env("PATH", "").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt-get install valgrind"));
    sandbox.refuses("run wbpm --count --threads 2 --out run", "one thread");
    assert!(!sandbox.path("run").exists());
}
