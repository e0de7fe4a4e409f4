//! Runs that lack settings, and what resumes them.

mod common;
use common::Sandbox;

const SWEEP: &str = "sweep --n 2000 --plan plan --turns 30 --out run";

fn verdicts(sandbox: &Sandbox, run: &str) -> Vec<String> {
    let rows = ["winners", "bands"].map(|file| sandbox.csv(&format!("{run}/{file}.csv"))).concat();
    rows.iter().map(|row| row["verdict"].clone()).collect()
}

fn names_a_sole_winner(sandbox: &Sandbox, run: &str) -> bool {
    verdicts(sandbox, run).contains(&"sole".into())
}

/// Its first part measures two methods, and its second has no time for the smallest.
fn cut_short() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "fmph\nrecsplit:leaf=4\nrecsplit:leaf=10\nconsensus\n");
    sandbox.exits(0, &format!("{SWEEP} --methods fmph,recsplit"));
    assert!(names_a_sole_winner(&sandbox, "run"));
    assert!(!sandbox.read("run/report.html").contains("unfinished"));
    sandbox.exits(0, &format!("{SWEEP} --budget 1ms"));
    sandbox
}

#[test]
fn an_unfinished_run_says_so_wherever_it_is_shown_and_names_no_sole_winner() {
    let sandbox = cut_short();
    assert!(!names_a_sole_winner(&sandbox, "run"));
    for file in ["report.html", "construction.svg", "query.svg", "dominance.svg"] {
        assert!(sandbox.read(&format!("run/{file}")).contains("unfinished"), "{file}");
    }
    for file in ["pareto", "winners", "bands"] {
        assert!(
            sandbox.csv(&format!("run/{file}.csv")).iter().all(|row| row["unfinished"] == "true")
        );
    }
    for command in ["plot run", "recommend run", "show run", "show run --best --format latex"] {
        assert!(sandbox.exits(0, command).stdout.contains("unfinished"), "{command}");
    }
    for command in ["recommend run", "show run", "show run --best"] {
        let json = sandbox.exits(0, &format!("{command} --format json")).stdout;
        assert!(json.contains(r#""unfinished": true"#), "{command}");
    }
    assert!(sandbox.exits(0, "show run --format bencher").stderr.contains("unfinished"));
    assert!(sandbox.exits(0, "plot run").stdout.contains(", so far"));
}

#[test]
fn it_stays_unfinished_until_something_measures_what_it_lacks() {
    let sandbox = cut_short();
    sandbox.exits(0, &format!("{SWEEP} --methods fmph"));
    assert!(!names_a_sole_winner(&sandbox, "run"));
    sandbox.exits(0, "run consensus --n 2000 --turns 30 --out run");
    assert!(names_a_sole_winner(&sandbox, "run"));
}

#[test]
fn a_shard_alone_names_no_sole_winner() {
    let sandbox = Sandbox::new();
    for shard in 1..=2 {
        sandbox
            .exits(0, &format!("sweep --n 2000 --methods fmph --shard {shard}/2 --out s{shard}"));
    }
    sandbox.exits(0, "plot s1 s2 --out both");
    assert!(!names_a_sole_winner(&sandbox, "s1") && names_a_sole_winner(&sandbox, "both"));
}

#[test]
fn a_budget_that_was_spent_leaves_nothing_to_do() {
    let sandbox = cut_short();
    // The rows alone took seconds, and know nothing of the turns.
    sandbox.edit_manifest("run", |run| {
        assert!(run["seconds_spent"].as_f64().unwrap() > 0.0);
        run["seconds_spent"] = 3600.into();
    });
    let files = || ["run/measurements.csv", "run/turns.csv"].map(|file| sandbox.read(file));
    let before = files();
    sandbox.exits(0, &format!("{SWEEP} --budget 1h"));
    assert_eq!(files(), before);
}

#[test]
fn the_answer_so_far_comes_once_the_leaders_have_their_builds_and_turns() {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "fmph\n# The leaders end here.\nrecsplit\n");
    let stderr = sandbox.exits(0, "sweep --n 2000 --plan plan --turns 50 --out run").stderr;
    let answer = stderr.split_once("The answer so far:").unwrap().1;
    assert!(answer.contains("FMPH, so far") && !answer.contains("RecSplit"), "{answer}");
    let rows = sandbox.rows("run");
    let methods: Vec<_> = rows.iter().map(|row| &row["method"]).collect();
    assert_eq!(methods[..4], ["fmph", "fmph", "fmph", "recsplit"]);
    let turns = sandbox.csv("run/turns.csv");
    assert_eq!(turns.iter().position(|turn| turn["method"] == "recsplit"), Some(30));
}

#[test]
fn a_skipped_setting_is_measured_when_it_is_asked_for_and_is_no_failure() {
    let sandbox = Sandbox::new();
    let grid = "--methods sichash --load-factors 0.9 --p1 0.3,0.4 --p2 0.3";
    sandbox.exits(0, &format!("sweep --n 2000 {grid} --turns 1 --out run"));
    let rows = sandbox.read("run/measurements.csv");
    let mut lines = rows.lines();
    let skipped = [lines.next().unwrap(), &lines.next().unwrap().replace(",ok,", ",skipped,"), ""];
    sandbox.write("run/measurements.csv", skipped.join("\n"));
    let config = sandbox.rows("run")[0]["config"].clone();
    sandbox.exits(0, &format!("run sichash:{config} --n 2000 --out run"));
    let advice = sandbox.exits(0, "recommend run").stdout;
    assert!(!advice.contains("skipped") && advice.contains("sichash:"), "{advice}");
    assert_eq!(sandbox.manifest("run")["load_factors"], serde_json::json!([0.9]));
}

#[test]
fn run_keeps_its_own_rules_in_the_folder_of_a_sweep() {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "phastr\nbbhash:gamma=1.02\n");
    let turns = |method| {
        sandbox.csv("run/turns.csv").iter().filter(|turn| turn["method"] == method).count()
    };
    sandbox.exits(0, "sweep --n 2000 --plan plan --turns 200 --out run");
    assert_eq!(turns("phastr"), 200);
    sandbox.exits(0, "run bbhash:gamma=1.15 wbpm --n 2000 --turns 200 --out run");
    assert_eq!(turns("wbpm"), 200);
}

#[test]
fn a_panel_that_a_program_does_not_reach_is_not_blamed_on_another_settings_failure() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    let rows = "method,config,n,status,load_factor,bits_per_key,build_ns_per_key,query_ns,message
mine,a,20000,ok,0.9,2,100,10,
mine,b,20000,failed,,,,,it exited with code 1
";
    sandbox.write("run/measurements.csv", rows);
    let sweep = serde_json::json!([{ "n": 20000, "thread_limit": 1 }]);
    sandbox.edit_manifest("run", |run| run["searches"] = sweep);
    sandbox.exits(0, "plot run --formats svg");
    let reason = "none of the functions that it built reaches that, and 1 setting failed";
    assert!(sandbox.read("run/report.html").contains(reason));
}

#[test]
fn a_sweep_of_a_huge_set_names_only_a_needs_winner_as_the_sole_one_of_a_band() {
    let sandbox = Sandbox::new();
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/results/sweep-100M");
    sandbox.exits(0, &format!("plot '{stored}' --formats svg --out run"));
    let (sole, others): (Vec<_>, Vec<_>) =
        sandbox.csv("run/bands.csv").into_iter().partition(|band| band["verdict"] == "sole");
    assert!(!sole.is_empty() && sole.iter().all(|band| band["to"].is_empty()), "{sole:?}");
    assert!(others.iter().any(|band| band["least_lead"].parse().is_ok_and(|lead: f64| lead > 2.0)));
}
