mod common;
use common::Sandbox;

const BINARY: &str = env!("CARGO_BIN_EXE_phfbench");

#[test]
fn two_binaries_take_turns_with_the_flags_that_are_given() {
    let sandbox = Sandbox::new();
    let duel = format!("duel '{BINARY}' '{BINARY}' wbpm --key-format u32 --n 100,200 --space-only");
    let stdout = sandbox.exits(0, &format!("{duel} --rounds 2 --out runs")).stdout;
    assert!(stdout.contains("No regression in 2 matched"), "{stdout}");
    assert_eq!(["runs/old", "runs/new"].map(|run| sandbox.rows(run).len()), [4, 4]);
    assert_eq!(sandbox.manifest("runs/new")["keys"][0]["format"], "u32");
    sandbox.refuses(&format!("{duel} --out runs"), "holds a duel already");
}

#[test]
fn it_ends_with_its_first_verdict_or_with_its_budget() {
    let sandbox = Sandbox::new();
    let duel = format!("duel '{BINARY}' '{BINARY}' wbpm --n 100");
    assert!(
        sandbox.exits(0, &format!("{duel} --space-only --budget 1h")).stderr.contains("8 rounds")
    );
    let cut_short = sandbox.exits(1, &format!("{duel} --budget 1ns --require-verdict"));
    assert!(cut_short.stderr.contains("1 round ") && cut_short.stdout.contains("Inconclusive"));
}

#[test]
fn what_can_not_duel_is_named() {
    let sandbox = Sandbox::new();
    sandbox.refuses(&format!("duel true '{BINARY}' wbpm --n 100"), "needs --outside");
    sandbox.refuses(&format!("duel '{BINARY}' ./none"), "can't start `./none`");
    sandbox.refuses(&format!("duel '{BINARY}' '{BINARY}' nope"), "unknown method `nope`");
    sandbox.refuses(&format!("duel '{BINARY}' '{BINARY}' --keys -"), "must be a file");
}

#[test]
fn two_outside_programs_are_compared_on_what_both_list() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.write("slow.sh", sandbox.read("fake.sh").replace("query_ns 7.5", "query_ns 9"));
    let duel = "duel 'bash fake.sh' 'env ALSO_LIST=new bash slow.sh' --outside --n 50 --rounds 3";
    let stdout = sandbox.exits(1, duel).stdout;
    assert!(stdout.contains("+20.0%") && stdout.contains("1 regression in 1 matched"), "{stdout}");
}

#[test]
fn a_signal_stops_the_duel_and_the_side_that_is_measuring() {
    for signal in ["TERM", "KILL"] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "side",
            "#!/bin/sh\necho $$ >pid.part && mv pid.part side.pid && exec sleep 1000\n",
        );
        let mut script = std::process::Command::new("chmod");
        assert!(script.arg("+x").arg(sandbox.path("side")).status().unwrap().success());
        let mut duel = sandbox.command("duel ./side ./side wbpm").spawn().unwrap();
        common::wait_until(|| sandbox.path("side.pid").exists());
        let mut kill = std::process::Command::new("sh");
        assert!(
            kill.args(["-c", &format!("kill -{signal} {}", duel.id())]).status().unwrap().success()
        );
        assert!(!duel.wait().unwrap().success());
        common::wait_until(|| sandbox.has_ended("side.pid"));
    }
}

#[test]
fn a_flag_without_a_value_reaches_both_sides() {
    let sandbox = Sandbox::new();
    sandbox.write("keys", "name\noak\nash\n");
    sandbox.exits(0, &format!("duel '{BINARY}' '{BINARY}' wbpm --keys keys --header --space-only --rounds 1 --out runs"));
    assert_eq!(sandbox.rows("runs/old")[0]["n"], "2");
}
