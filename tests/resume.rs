mod common;
use common::{Sandbox, wait_until};
use std::process::{Child, Stdio};

/// It measures two configurations, and hangs in the third until the file `release` exists.
const RUN: &str = "run sichash f:good f:hang --external 'f=bash fake.sh' --n 100 --repeat 2 --timeout 5m --out run";

fn hanging_run() -> (Sandbox, Child) {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let child = sandbox.command(RUN).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| sandbox.path("child.pid").exists());
    (sandbox, child)
}

#[test]
fn ctrl_c_leaves_the_rows_fronts_and_figures() {
    let (sandbox, mut child) = hanging_run();
    assert!(!sandbox.has_ended("child.pid"));
    // SAFETY: sending a signal touches no memory.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(sandbox.rows("run").len(), 2);
    assert!(sandbox.read("run/pareto.csv").contains("sichash"));
    assert!(sandbox.read("run/construction.svg").contains("provisional"));
    assert!(sandbox.has_ended("child.pid"));
}

#[test]
fn after_kill_9_nothing_lingers_and_the_same_command_resumes() {
    let (sandbox, mut child) = hanging_run();
    sandbox.refuses(RUN, "another phfbench process");
    child.kill().unwrap();
    child.wait().unwrap();
    wait_until(|| sandbox.has_ended("child.pid"));

    let finished = sandbox.read("run/measurements.csv");
    sandbox.write("run/measurements.csv", format!("{finished}f,\"hang,to"));
    assert!(sandbox.exits(0, "plot run").stderr.contains("torn"));
    sandbox.write("release", "");
    sandbox.exits(0, RUN);
    assert!(sandbox.read("run/measurements.csv").starts_with(&finished));
    let mut repetitions: Vec<_> =
        sandbox.rows("run").iter().map(|row| row["repetition"].clone()).collect();
    repetitions.sort();
    assert_eq!(repetitions, ["1", "1", "1", "2", "2", "2"]);
}

#[test]
fn a_sweep_resumes_without_measuring_a_row_again() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --n 2000 --methods fmph,bbhash --out run";
    sandbox.exits(0, sweep);
    let start: String =
        sandbox.read("run/measurements.csv").split_inclusive('\n').take(8).collect();
    sandbox.write("run/measurements.csv", &start);
    sandbox.exits(0, sweep);
    assert!(sandbox.read("run/measurements.csv").starts_with(&start));
    let rows = sandbox.rows("run");
    let distinct = std::collections::HashSet::<_>::from_iter(
        rows.iter().map(|row| (&row["method"], &row["config"], &row["repetition"])),
    );
    assert!(rows.len() > 7 && distinct.len() == rows.len());
}

#[test]
fn a_folder_of_another_run_or_of_foreign_files_is_left_alone() {
    let sandbox = Sandbox::new();
    let run = "run sichash --repeat 1 --no-figures --out run --n";
    sandbox.exits(0, &format!("{run} 100"));
    let before = sandbox.read("run/measurements.csv");
    sandbox.refuses(&format!("{run} 101"), "other keys");
    sandbox.edit_manifest("run", |run| run["machine"]["cpu"] = "Other".into());
    sandbox.refuses(&format!("{run} 100"), "another machine");
    sandbox.edit_manifest("run", |run| run["build"]["id"] = "0".into());
    sandbox.refuses(&format!("{run} 100"), "another build");
    assert_eq!(sandbox.read("run/measurements.csv"), before);

    for (folder, file) in [("a", "notes.txt"), ("b", "measurements.csv"), ("c", "run.json")] {
        sandbox.write(&format!("{folder}/{file}"), "{}");
        sandbox.refuses(&format!("run sichash --n 100 --out {folder}"), file);
        sandbox.refuses(&format!("plot run --out {folder}"), file);
        assert_eq!(std::fs::read_dir(sandbox.path(folder)).unwrap().count(), 1);
        assert_eq!(sandbox.read(&format!("{folder}/{file}")), "{}");
    }
}

#[test]
fn a_failure_is_tried_again_only_under_a_larger_limit() {
    let sandbox = Sandbox::new();
    for (flag, small, large) in [("--timeout", "1ms", "1m"), ("--memory-limit", "1M", "1G")] {
        let run = format!("run sichash --n 500k --repeat 1 --no-figures --out r{small} {flag}");
        for _ in 0..2 {
            sandbox.exits(1, &format!("{run} {small}"));
            assert_eq!(sandbox.rows(&format!("r{small}")).len(), 1);
        }
        sandbox.exits(0, &format!("{run} {large}"));
        assert_eq!(sandbox.rows(&format!("r{small}"))[1]["status"], "ok");
    }
}

#[test]
fn a_sweep_tries_a_timeout_again_under_a_larger_budget() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --methods rustphf --plan /dev/null --n 50 --timeout 5h --out run --budget";
    sandbox.exits(0, &format!("{sweep} 1h"));
    // As if it had passed its share of that hour.
    let header = sandbox.read("run/measurements.csv").lines().next().unwrap().to_owned();
    let cell = |column| match column {
        "method" => "rustphf",
        "n" => "50",
        "status" => "timeout",
        "limit" => "360",
        _ => "",
    };
    let row = header.split(',').map(cell).collect::<Vec<_>>().join(",");
    sandbox.write("run/measurements.csv", format!("{header}\n{row}\n"));
    for (budget, expected) in [("1h", &["timeout"][..]), ("10h", &["timeout", "ok"])] {
        sandbox.exits(0, &format!("{sweep} {budget}"));
        let hanging = sandbox.rows("run").into_iter().filter(|row| row["config"].is_empty());
        assert_eq!(hanging.map(|row| row["status"].clone()).take(2).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_measurement_starts_again_after_a_pause_of_the_harness_the_worker_or_the_program() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.write("starts", "");
    let run = "run f:gate --external 'f=bash fake.sh' --n 50 --repeat 1 --timeout 1h --no-figures --out run";
    let mut harness =
        sandbox.command(run).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let starts = || sandbox.read("starts").lines().map(String::from).collect::<Vec<_>>();
    for paused in 0..3 {
        wait_until(|| starts().len() > paused);
        let ids = format!("{} {}", starts()[paused], harness.id());
        let id = ids.split(' ').nth(paused).unwrap().parse().unwrap();
        for signal in [libc::SIGSTOP, libc::SIGCONT] {
            // SAFETY: sending a signal touches no memory.
            unsafe { libc::kill(id, signal) };
            if signal == libc::SIGSTOP {
                wait_until(|| common::is_stopped_or_gone(id));
            }
        }
    }
    wait_until(|| starts().len() == 4);
    sandbox.write("release", "");
    assert!(harness.wait().unwrap().success());
    assert_eq!(sandbox.rows("run").len(), 1);
}

#[test]
fn a_limit_on_the_size_of_files_is_named() {
    let sandbox = Sandbox::new();
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -f 8; exec \"$0\" run wbpm --n 100k --out run",
        env!("CARGO_BIN_EXE_phfbench"),
    ]);
    let output = shell.current_dir(sandbox.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("File too large"));
}
