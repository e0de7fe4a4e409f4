//! Queries that take turns.

mod common;
use common::{Record, Sandbox, number, wait_until};
use std::collections::BTreeMap;
use std::process::Stdio;

/// The number of turns of each method, metric and repetition.
fn counts(sandbox: &Sandbox, run: &str) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for turn in sandbox.csv(&format!("{run}/turns.csv")) {
        let name = format!("{} {} {}", turn["method"], turn["metric"], turn["repetition"]);
        *counts.entry(name).or_default() += 1;
    }
    counts
}

fn expected(counts: &[(&str, usize)]) -> BTreeMap<String, usize> {
    counts.iter().map(|&(name, count)| (name.into(), count)).collect()
}

fn query_front(sandbox: &Sandbox, run: &str) -> Vec<Record> {
    let mut points = sandbox.csv(&format!("{run}/pareto.csv"));
    points.retain(|point| point["objective"] == "query" && point["min_load_factor"] == "1");
    points
}

#[test]
fn one_build_of_each_function_takes_equally_many_turns_in_every_mode() {
    let sandbox = Sandbox::new();
    let run = "run fmph wbpm --n 500 --queries latency --turns 40 --no-figures --out run";
    sandbox.exits(0, run);
    let names = ["fmph latency 1", "fmph query 1", "wbpm latency 1", "wbpm query 1"];
    assert_eq!(counts(&sandbox, "run"), expected(&names.map(|name| (name, 40))));
    let turns = sandbox.csv("run/turns.csv");
    let changes = turns.windows(2).filter(|pair| pair[0]["method"] != pair[1]["method"]).count();
    assert!(changes >= 70, "the functions alternated {changes} times");

    // A finished run needs nothing more, and further repetitions bring a further series.
    sandbox.exits(0, run);
    assert_eq!([sandbox.rows("run").len(), sandbox.csv("run/turns.csv").len()], [6, 160]);
    sandbox.exits(0, &format!("{run} --repeat 4"));
    assert_eq!(counts(&sandbox, "run")["wbpm query 4"], 40);
    sandbox.exits(0, "plot run --formats svg --out copy");
    assert_eq!(counts(&sandbox, "copy"), counts(&sandbox, "run"));
}

#[test]
fn a_table_takes_turns_and_all_get_theirs_though_few_fit_the_memory() {
    let sandbox = Sandbox::new();
    let table = "--n 50k --table unchecked --value-size 256 --memory-limit 24M --turns 12";
    sandbox.exits(
        0,
        &format!("run fmph bbhash recsplit:leaf=4 {table} --repeat 1 --no-figures --out run"),
    );
    let counts = counts(&sandbox, "run");
    assert_eq!(counts.len(), 6);
    assert!(
        counts.iter().all(|(name, &count)| name.contains("lookup") && count == 12),
        "{counts:?}"
    );
    assert_eq!(sandbox.rows("run").len(), 3);
}

#[test]
fn an_outside_programs_time_is_the_low_end_of_its_turns() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let program = "--external 'f=env TURNS=yes bash fake.sh' --n 50";
    sandbox.exits(0, &format!("run f:modes {program} --queries latency --turns 30 --out run"));
    let point = &query_front(&sandbox, "run")[0];
    assert_eq!([&point["query_ns"], &point["turns"]], ["5", "30"]);
    assert_eq!(sandbox.read("turns").matches("modes latency").count(), 30 + 2);
    assert!(!sandbox.read("run/query.svg").contains("its own times"));

    sandbox.exits(1, &format!("run f:quit {program} --repeat 1 --no-figures --out quits"));
    let last = sandbox.rows("quits").pop().unwrap();
    assert!(last["status"] == "failed" && last["message"].contains("in a turn"), "{last:?}");
}

#[test]
fn a_kill_loses_no_turn_and_the_same_command_takes_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let run = "run f wbpm --external 'f=env TURNS=gate bash fake.sh' --n 50 --repeat 1 --timeout 1h --turns 35 --out run";
    let mut harness =
        sandbox.command(run).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| sandbox.path("waiting").exists());
    harness.kill().unwrap();
    harness.wait().unwrap();
    let before = counts(&sandbox, "run");
    assert_eq!(before["f query 1"], 19);

    sandbox.write("release", "");
    sandbox.exits(0, run);
    let after = counts(&sandbox, "run");
    assert_eq!([after["f query 1"], after["f query 2"]], [19, 16]);
    assert_eq!(after["wbpm query 1"] + after["wbpm query 2"], 35);
}

#[test]
fn a_sweep_repeats_no_build_for_its_queries_and_resumes_with_what_may_win() {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "recsplit:leaf=8\nphastr\n");
    let sweep = "sweep --n 20k --plan plan --turns 40 --out run";
    sandbox.exits(0, sweep);
    assert_eq!(
        counts(&sandbox, "run"),
        expected(&[("phastr query 1", 40), ("recsplit query 1", 40)])
    );
    let first_turns: String = sandbox.read("run/turns.csv").split_inclusive('\n').take(6).collect();
    sandbox.write("run/turns.csv", first_turns);
    sandbox.exits(0, sweep);
    let smallest = &query_front(&sandbox, "run")[0];
    assert_eq!([&smallest["method"], &smallest["turns"]], ["recsplit", "40"]);
}

/// A run of 20 000 keys with three builds of each method, all of 2 bits and 100 ns per key. Each has
/// its time in its rows, the share that it queued for a CPU, and its turns.
fn made_up(sandbox: &Sandbox, folder: &str, methods: &[(&str, f64, f64, &[f64])]) {
    let mut rows = String::from(
        "method,config,n,repetition,status,load_factor,bits_per_key,build_ns_per_key,query_ns,contested\n",
    );
    let mut turns =
        String::from("method,config,n,thread_limit,repetition,metric,ns,started_unix\n");
    for (method, time, queued, times) in methods {
        for (repetition, noise) in [(1, 1.0), (2, 1.01), (3, 0.99)] {
            let [build, query] = [100.0, *time].map(|time| time * noise);
            rows += &format!("{method},,20000,{repetition},ok,1,2,{build},{query},{queued}\n");
        }
        turns.extend(times.iter().map(|ns| format!("{method},,20000,1,1,query,{ns},0\n")));
    }
    sandbox.stored_run(folder);
    sandbox.write(&format!("{folder}/measurements.csv"), rows);
    if methods.iter().any(|method| !method.3.is_empty()) {
        sandbox.edit_manifest(folder, |run| run["timed_in_turns"] = true.into());
        sandbox.write(&format!("{folder}/turns.csv"), turns);
    }
}

/// A hundred turns, of which a third meet a quiet machine and the others take up to 1.6 times as long.
fn turns_of(truth: f64) -> Vec<f64> {
    (0..100)
        .map(|turn| {
            truth
                * if turn % 3 == 0 {
                    1.0 + 1e-4 * f64::from(turn)
                } else {
                    1.1 + 0.005 * f64::from(turn)
                }
        })
        .collect()
}

/// The verdict on queries, with the methods that it names.
fn fastest(sandbox: &Sandbox, run: &str) -> Vec<String> {
    sandbox.exits(0, &format!("plot {run} --formats svg"));
    let winners = sandbox.csv(&format!("{run}/winners.csv")).into_iter();
    let minimal =
        winners.filter(|row| row["objective"] == "query" && row["min_load_factor"] == "1");
    minimal.map(|row| format!("{} {}", row["verdict"], row["method"])).collect()
}

#[test]
fn turns_tell_a_lead_of_five_percent_from_one_of_none_and_few_turns_tell_nothing() {
    let sandbox = Sandbox::new();
    let quick = turns_of(10.0);
    for (rival, verdict) in [
        (&turns_of(10.5)[..], &["sole wbpm"][..]),
        (&turns_of(10.05), &["tied wbpm", "tied fmph"]),
        (&turns_of(12.0)[..10], &["tied wbpm", "tied fmph"]),
        (&turns_of(5.0)[..10], &["unconfirmed fmph"]),
    ] {
        made_up(&sandbox, "run", &[("wbpm", 30.0, 0.0, &quick), ("fmph", 20.0, 0.0, rival)]);
        assert_eq!(fastest(&sandbox, "run"), verdict);
    }
    let wbpm = query_front(&sandbox, "run").into_iter().find(|point| point["method"] == "wbpm");
    assert!((10.0..10.02).contains(&number(&wbpm.unwrap(), "query_ns")));
}

#[test]
fn a_program_without_turns_loses_only_by_more_than_the_load_explains() {
    let sandbox = Sandbox::new();
    let ours = turns_of(10.0);
    for (time, queued, count) in [(14.0, 0.0, 2), (70.0, 0.86, 2), (70.0, 0.0, 1)] {
        made_up(&sandbox, "run", &[("wbpm", 10.0, 0.0, &ours), ("mine", time, queued, &[])]);
        assert_eq!(fastest(&sandbox, "run").len(), count, "{time} ns, {queued}");
    }
    assert!(sandbox.read("run/query.svg").contains("mine (its own times)"));
    assert!(sandbox.exits(0, "recommend run").stdout.contains("their own clocks"));
}

#[test]
fn compare_judges_turns_against_turns_and_never_against_passes() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "passes", &[("wbpm", 20.0, 0.0, &[])]);
    made_up(&sandbox, "turns", &[("wbpm", 10.0, 0.0, &turns_of(10.0))]);
    made_up(&sandbox, "slower", &[("wbpm", 10.0, 0.0, &turns_of(12.0))]);
    for runs in ["passes turns", "turns passes"] {
        let stdout = sandbox.exits(0, &format!("compare {runs} --format markdown")).stdout;
        assert!(stdout.contains("in different ways") && !stdout.contains("| query |"), "{stdout}");
        sandbox.refuses(&format!("plot {runs} --out merged"), "in turns");
    }
    assert!(sandbox.exits(1, "compare turns slower").stdout.contains("+20.0%"));
    sandbox.exits(0, "compare turns turns --require-verdict");
}
