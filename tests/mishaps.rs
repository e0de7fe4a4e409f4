//! A row says what a method did, and never what the machine did to it.
#![cfg(target_os = "linux")]

mod common;
use common::{Sandbox, wait_until};
use std::collections::BTreeSet;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

/// Each setting's status and size.
fn outcomes(sandbox: &Sandbox, run: &str) -> BTreeSet<[String; 4]> {
    let columns = ["method", "config", "status", "bits_per_key"];
    sandbox.rows(run).iter().map(|row| columns.map(|column| row[column].clone())).collect()
}

fn signal(process: &str, number: i32) {
    // SAFETY: sending a signal touches no memory.
    unsafe { libc::kill(process.parse().unwrap(), number) };
}

fn spawn(sandbox: &Sandbox, arguments: &str) -> Child {
    sandbox.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Root has no limit on processes, so it runs a copy of the binary as a user who has no others.
fn with_few_processes(sandbox: &Sandbox, room: u64, arguments: &str) -> std::process::Output {
    std::fs::copy(env!("CARGO_BIN_EXE_phfbench"), sandbox.path("phfbench")).unwrap();
    std::fs::set_permissions(sandbox.path(""), PermissionsExt::from_mode(0o777)).unwrap();
    let script = format!(
        "ulimit -u $(($(grep -lsP \"^Uid:\\t$UID\\t\" /proc/*/task/*/status | wc -l) + {room})) && exec ./phfbench {arguments}"
    );
    let mut shell = Command::new("bash");
    shell.args(["-c", &script]).current_dir(sandbox.path(""));
    // SAFETY: asking who we are touches no memory.
    if unsafe { libc::getuid() } == 0 {
        shell.uid(61_234);
    }
    shell.output().unwrap()
}

#[test]
fn a_limit_on_processes_changes_no_status_and_no_size() {
    let sandbox = Sandbox::new();
    let specs: String = (100..180).map(|size| format!(" fmph:level_size={size}")).collect();
    let run = format!("run{specs} --n 300 --repeat 1 --turns 12 --no-figures --out");
    sandbox.exits(0, &format!("{run} free"));
    let output = with_few_processes(&sandbox, 64, &format!("{run} limited"));
    assert!(output.status.success(), "{output:?}");
    assert_eq!(outcomes(&sandbox, "limited"), outcomes(&sandbox, "free"));
}

#[test]
fn an_idle_worker_that_is_killed_or_stopped_is_built_again() {
    for number in [libc::SIGKILL, libc::SIGTERM, libc::SIGSTOP] {
        let sandbox = Sandbox::new();
        sandbox.fake_program();
        let run = "run wbpm f:gate --external 'f=bash fake.sh' --n 50 --repeat 1 --timeout 1h --turns 30 --no-figures --out run";
        let mut harness = spawn(&sandbox, run);
        wait_until(|| sandbox.path("starts").exists());
        let children = format!("/proc/{0}/task/{0}/children", harness.id());
        signal(std::fs::read_to_string(children).unwrap().split(' ').next().unwrap(), number);
        sandbox.write("release", "");
        assert!(harness.wait().unwrap().success());
        let rows = sandbox.rows("run");
        let methods: Vec<_> = rows.iter().map(|row| &row["method"]).collect();
        assert_eq!(methods, ["wbpm", "f", "wbpm"]);
        assert_eq!(sandbox.csv("run/turns.csv").len(), 30);
    }
}

#[test]
fn a_build_that_the_machine_ends_is_tried_again_or_stops_the_run_and_leaves_no_row() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let flags = "--external 'f=bash fake.sh' --n 50 --repeat 1 --no-figures --out run";
    sandbox.exits(0, &format!("run f:killed-once {flags}"));
    sandbox.refuses(&format!("run wbpm f:killed {flags}"), "not its fault: it was killed");
    sandbox.refuses(&format!("run f:starved {flags}"), "the limit on processes");
    let rows = sandbox.rows("run");
    assert!(rows.len() == 2 && rows.iter().all(|row| row["status"] == "ok"), "{rows:?}");
}

#[test]
fn a_harness_that_is_killed_during_a_turn_leaves_no_child_of_the_program() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    for attempt in 0..8 {
        let run = "run f:parent --external 'f=env TURNS=yes bash fake.sh' --n 50 --repeat 1";
        sandbox.write("turns", "");
        let mut harness = spawn(&sandbox, &format!("{run} --turns 10000 --out run{attempt}"));
        wait_until(|| sandbox.read("turns").lines().count() > 5);
        harness.kill().unwrap();
        harness.wait().unwrap();
        wait_until(|| sandbox.has_ended("child.pid"));
    }
}

#[test]
fn a_run_that_lacks_a_file_is_refused_by_name_and_the_order_of_lines_changes_nothing() {
    let sandbox = Sandbox::new();
    let run = "run wbpm fmph --n 500 --turns 40 --no-figures --out run";
    sandbox.exits(0, run);
    let shown = sandbox.exits(0, "show run --format json").stdout;
    for file in ["turns.csv", "run.json", "measurements.csv"] {
        std::fs::rename(sandbox.path(&format!("run/{file}")), sandbox.path(file)).unwrap();
        sandbox.refuses("recommend run", file);
        if file == "turns.csv" {
            sandbox.refuses(run, file);
        }
        std::fs::rename(sandbox.path(file), sandbox.path(&format!("run/{file}"))).unwrap();
    }
    let turns = sandbox.read("run/turns.csv");
    let mut lines: Vec<_> = turns.split_inclusive('\n').collect();
    let start = |line: &&str| line.rsplit(',').nth(1).unwrap().to_owned();
    lines[1..].sort_by_key(|line| std::cmp::Reverse(start(line)));
    sandbox.write("run/turns.csv", lines.concat());
    assert_eq!(sandbox.exits(0, "show run --format json").stdout, shown);
}

#[test]
fn a_new_build_adopts_no_turn_of_a_row_that_was_taken_out() {
    let sandbox = Sandbox::new();
    let run = "run wbpm fmph --n 500 --repeat 1 --turns 20 --no-figures --out run";
    sandbox.exits(0, run);
    let old = sandbox.csv("run/turns.csv");
    let rows = sandbox.read("run/measurements.csv");
    sandbox.write("run/measurements.csv", rows.split_inclusive('\n').take(2).collect::<String>());
    sandbox.exits(0, run);
    let turns = sandbox.csv("run/turns.csv");
    assert_eq!(turns.len(), 40);
    assert!(turns.iter().all(|turn| old.contains(turn) == (turn["method"] == "wbpm")));
}

#[test]
fn runs_are_merged_only_with_the_same_keys_machine_and_query_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("words", "oak\nash\nelm\n");
    let flags = "--repeat 1 --turns 1 --no-figures";
    for (folder, keys) in [
        ("words", "--keys words"),
        ("integers", "--key-format u64 --n 50"),
        ("strings", "--n 50"),
        ("more", "--n 60"),
        ("reseeded", "--n 70 --seed 5"),
        ("shared", "--n 50 --query-threads 2"),
    ] {
        sandbox.exits(0, &format!("run wbpm {keys} {flags} --out {folder}-run"));
    }
    for other in ["words", "integers", "reseeded"] {
        sandbox.refuses(&format!("plot {other}-run more-run"), "different keys");
    }
    sandbox.refuses("plot strings-run shared-run", "--query-threads");
    sandbox.exits(0, "plot strings-run more-run --formats svg --out merged");
    sandbox.exits(0, &format!("run wbpm --n 50 {flags} --out larger"));
    sandbox.edit_manifest("larger", |run| {
        run["machine"]["online_cores"] = 999.into();
        run["warnings"] = vec!["a remark"].into();
    });
    let stdout = sandbox.exits(0, "plot strings-run larger --formats svg --out sides").stdout;
    assert!(
        stdout.contains("B: Warning: a remark") && !sandbox.path("sides/measurements.csv").exists()
    );
}

#[test]
fn no_escape_in_a_name_reaches_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("a\x1B[2Jb", "oak\nash\n");
    let measured =
        sandbox.exits(0, "run wbpm --keys 'a\x1B[2Jb' --turns 1 --no-figures --out 'r\x1B'");
    let advised = sandbox.exits(0, "recommend 'r\x1B'");
    let refused = sandbox.exits(2, "run wbpm --keys 'missing\x1B'");
    for output in [measured, advised, refused] {
        assert!(!(output.stdout + &output.stderr).contains('\x1B'));
    }
}
