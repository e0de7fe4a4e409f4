mod common;
use common::{Sandbox, number};

#[test]
fn each_way_to_misbehave_costs_one_row_that_names_it() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let expected = [
        ("collide", "wrong", "collides"),
        ("abort", "crashed", "SIGABRT"),
        ("hog", "out_of_memory", "50 MiB"),
        ("complain", "failed", "code 3: =1+1"),
        ("garbage", "failed", "reads `hello`"),
        ("flood", "failed", "more than 1 MiB"),
        ("short", "failed", "8 bytes of values"),
        ("good", "ok", ""),
    ];
    let specs = expected.map(|(config, ..)| format!("f:{config}")).join(" ");
    sandbox.exits(1, &format!("run {specs} --external 'f=bash fake.sh' --n 50 --repeat 1 --timeout 1h --memory-limit 50M --out run"));
    let rows = sandbox.rows("run");
    assert_eq!(rows.len(), expected.len());
    for (row, (_, status, cause)) in rows.iter().zip(expected) {
        assert!(row["status"] == status && row["message"].contains(cause), "{row:?}");
    }
    assert_eq!(
        ["bits_per_key", "build_ns_per_key", "query_ns"].map(|column| number(&rows[7], column)),
        [2.0, 40.0, 7.5]
    );
}

#[test]
fn a_program_that_never_ends_costs_one_row() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(1, "run f:hang --external 'f=bash fake.sh' --n 50 --timeout 1s --out run");
    let rows = sandbox.rows("run");
    assert!(
        rows.len() == 1 && rows[0]["status"] == "timeout" && rows[0]["message"].contains("1 s")
    );
}

#[test]
fn nothing_that_a_program_started_outlives_its_measurement() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    // With this file the program leaves its child behind, and ends.
    sandbox.write("release", "");
    sandbox.exits(
        0,
        "run f:hang --external 'f=bash fake.sh' --n 50 --repeat 1 --timeout 1h --out run",
    );
    assert!(sandbox.has_ended("child.pid"));
}

#[test]
fn built_in_methods_meet_the_same_limits() {
    let sandbox = Sandbox::new();
    for (flags, status) in [("--timeout 1ms", "timeout"), ("--memory-limit 1M", "out_of_memory")] {
        sandbox.exits(1, &format!("run sichash --n 500k {flags} --out {status}"));
        assert_eq!(
            sandbox.rows(status).iter().map(|row| &row["status"]).collect::<Vec<_>>(),
            [status]
        );
    }
}

#[test]
fn a_colliding_contender_fails_the_sweep_and_reaches_no_front() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(
        1,
        "sweep --methods f --external 'f=env ALSO_LIST=collide bash fake.sh' --n 50 --out run",
    );
    let front = sandbox.csv("run/pareto.csv");
    assert!(!front.is_empty() && front.iter().all(|point| point["config"] == "good"));
}

#[test]
fn a_method_without_any_point_is_named() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(1, "run wbpm f:abort --external 'f=bash fake.sh' --n 50 --out run");
    assert!(sandbox.read("run/report.html").contains("No point for f (n = 50,"));
}

#[test]
fn names_and_messages_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let name = "@<script>&\"x";
    sandbox.write("<img> $(keys).txt", "a\nb\n");
    sandbox.exits(1, &format!("run '{name}' '{name}:complain' --external '{name}=bash fake.sh' --keys '<img> $(keys).txt' --out run"));
    for file in ["measurements.csv", "pareto.csv"] {
        assert_eq!(sandbox.csv(&format!("run/{file}"))[0]["method"], format!("'{name}"));
    }
    let report = sandbox.read("run/report.html");
    let svg = sandbox.read("run/query.svg");
    assert!(report.contains("&lt;img&gt;") && svg.contains("@&lt;script&gt;&amp;"));
    assert!(
        ["<img>", "<b>", "<i>", "@<script>"]
            .iter()
            .all(|markup| !report.contains(markup) && !svg.contains(markup))
    );

    let advice = sandbox.exits(0, "recommend run").stdout;
    let command = advice.lines().find_map(|line| line.trim().strip_prefix("phfbench ")).unwrap();
    sandbox.exits(0, &format!("{command} --out again"));
    assert_eq!(sandbox.manifest("again")["keys"], sandbox.manifest("run")["keys"]);
}

#[test]
#[ignore = "needs g++, libbbhash-dev and libxxhash-dev; scripts/test runs it"]
fn the_original_bbhash_takes_part() {
    let sandbox = Sandbox::new();
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/competitors/bbhash-cpp/run");
    sandbox.exits(0, &format!("run cpp:gamma=2 --external 'cpp=\"{program}\"' --n 200k --repeat 1 --timeout 5m --out run"));
    let row = &sandbox.rows("run")[0];
    // Its paper gives 3.7 bits per key for this gamma.
    assert!(
        (number(row, "bits_per_key") - 3.7).abs() < 0.1 && row["load_factor"] == "1",
        "{row:?}"
    );
}

#[test]
fn impossible_figures_reach_no_front() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(1, "run f:tiny f:endless f:good --external 'f=bash fake.sh' --n 200 --out run");
    let rows = sandbox.rows("run");
    for (row, cause) in rows.iter().zip(["needs at least 1.443", "but ran for only"]) {
        assert!(row["status"] == "failed" && row["message"].contains(cause), "{row:?}");
    }
    let front = sandbox.csv("run/pareto.csv");
    assert!(!front.is_empty() && front.iter().all(|point| point["config"] == "good"));
}

#[test]
fn an_edited_program_does_not_resume_a_run() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let run = "run f --external 'f=bash fake.sh' --n 50 --no-figures --out run --repeat";
    sandbox.exits(0, &format!("{run} 1"));
    sandbox.write("fake.sh", sandbox.read("fake.sh").replace("2 * n", "3 * n"));
    sandbox.refuses(&format!("{run} 2"), "fake.sh");
    assert_eq!(sandbox.rows("run").len(), 1);
}

#[test]
fn programs_take_part_in_the_modes_that_they_know() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(0, "run f:modes f:good --external 'f=bash fake.sh' --n 50 --key-format u64 --queries latency,batch --repeat 1 --out run");
    assert_eq!(sandbox.read("asked"), "u64 throughput,latency,batch\n");
    let modes = |row: &common::Record| {
        ["latency_ns", "batch_ns", "batch_interface"].map(|name| row[name].clone())
    };
    let rows = sandbox.rows("run");
    assert_eq!(modes(&rows[0]), ["30", "2.5", "true"]);
    assert_eq!([&rows[0]["build_lost"], &rows[0]["query_lost"]], ["", ""]);
    assert_eq!(modes(&rows[1]), ["", "7.5", "false"]);
    assert_eq!(sandbox.manifest("run")["methods"][0]["keys_as"], "bytes");
}

#[test]
fn a_sweep_starts_with_all_that_a_program_lists() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", "seq 30");
    let stdout =
        sandbox.exits(0, "sweep --external 'mine=sh mine.sh' --budget 90s --dry-run").stdout;
    let own = stdout.lines().take_while(|spec| spec.starts_with("mine:"));
    assert!(own.count() == 30 && stdout.lines().count() > 100);
}
