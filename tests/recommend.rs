mod common;
use common::Sandbox;
use serde_json::Value;

/// Rows of 20 000 keys: the method, load factor, bits per key, and ns to build and to query.
fn made_up(repetitions: usize, points: &[(&str, f64, f64, f64, f64)]) -> Sandbox {
    let mut rows = String::from(
        "method,config,n,threads,repetition,status,load_factor,bits_per_key,build_ns_per_key,query_ns\n",
    );
    for (method, load, bits, build, query) in points {
        for (noise, round) in [1.0, 1.01, 0.99].into_iter().take(repetitions).zip(1..) {
            rows += &format!(
                "{method},,20000,1,{round},ok,{load},{bits},{},{}\n",
                build * noise,
                query * noise
            );
        }
    }
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    sandbox.write("run/measurements.csv", rows);
    sandbox
}

fn advice(sandbox: &Sandbox, code: i32, flags: &str) -> Value {
    serde_json::from_str(
        &sandbox.exits(code, &format!("recommend run --format json {flags}")).stdout,
    )
    .unwrap()
}

#[test]
fn of_tied_functions_it_prefers_one_that_is_better_otherwise() {
    let leader = ("ptrhash", 0.97, 2.1, 300.0, 10.0);
    for (rival, first, lead) in [
        (("phastr", 1.0, 1.9, 100.0, 10.02), "phastr", "better_otherwise"),
        (("phastr", 1.0, 1.9, 100.0, 12.0), "ptrhash", "beyond_noise"),
        (("phastr", 1.0, 3.0, 100.0, 10.02), "ptrhash", "within_noise"),
        (("phastr", 0.8, 1.9, 100.0, 10.02), "ptrhash", "within_noise"),
        (("phastr", 1.0, 1.0, 400.0, 10.02), "ptrhash", "within_noise"),
    ] {
        let json = advice(&made_up(3, &[leader, rival]), 0, "");
        assert_eq!([&json["choices"][0]["method"], &json["lead"]], [first, lead], "{rival:?}");
    }
}

#[test]
fn one_run_is_no_tie() {
    let sandbox =
        made_up(1, &[("ptrhash", 1.0, 3.0, 300.0, 10.0), ("recsplit", 1.0, 1.8, 100.0, 97.5)]);
    let stdout = sandbox.exits(0, "recommend run").stdout;
    assert!(
        stdout.contains("1. library: ptr_hash") && stdout.contains("875.0% more: too few runs"),
        "{stdout}"
    );
}

#[test]
fn a_function_that_is_not_minimal_comes_with_its_slots_and_the_best_minimal_one() {
    let sandbox =
        made_up(3, &[("sichash", 0.8, 1.6, 50.0, 10.0), ("recsplit", 1.0, 1.8, 200.0, 70.0)]);
    let stdout = sandbox.exits(0, "recommend run").stdout;
    for fact in [
        "25000 slots, 5000 of them unused",
        "is recsplit: 1.800",
        "4 KB, built in 1 ms; can be saved; MIT",
    ] {
        assert!(stdout.contains(fact), "{fact}: {stdout}");
    }
    let minimal = &advice(&sandbox, 0, "--minimal")["choices"][0];
    assert_eq!(minimal["total_bytes"], 4500.0);
    sandbox.exits(0, &minimal["export_command"].as_str().unwrap()["phfbench".len()..]);
    assert!(sandbox.read("my-recsplit/src/lib.rs").contains("leaf_size(8)"));
}

#[test]
fn if_nothing_fits_it_says_how_to_try_what_was_not() {
    let sandbox = made_up(3, &[("phastr", 1.0, 1.95, 100.0, 10.0)]);
    let stdout = sandbox.exits(1, "recommend run --max-bits 1.85 --minimal").stdout;
    let command = stdout.lines().last().unwrap();
    assert!(command.contains("phfbench run sichash") && command.contains(" recsplit "), "{stdout}");
    let json = advice(&sandbox, 1, "--max-bits 1.85");
    assert_eq!(json["nearest"]["method"], "phastr");
    assert!(json["not_tried"]["methods"].as_array().unwrap().contains(&"recsplit".into()));
}
