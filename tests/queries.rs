mod common;
use common::{Sandbox, number};

#[test]
fn each_mode_has_its_column_front_figure_and_verdict() {
    let sandbox = Sandbox::new();
    let run = "run ptrhash fmph --n 5000 --key-format u64 --queries throughput,latency,batch";
    sandbox.exits(0, &format!("{run} --out run"));
    for row in sandbox.rows("run") {
        assert!(number(&row, "latency_ns") > 0.0 && number(&row, "batch_ns") > 0.0);
        assert_eq!(row["batch_interface"], (row["method"] == "ptrhash").to_string());
    }
    let front = sandbox.csv("run/pareto.csv");
    let comparison = sandbox.exits(0, "compare run run --format json").stdout;
    for mode in ["latency", "batch"] {
        assert!(front.iter().any(|point| point["objective"] == mode));
        assert!(sandbox.read(&format!("run/{mode}.svg")).contains("hashing alone"));
        assert!(
            sandbox.exits(0, &format!("recommend run --optimize {mode}")).stdout.contains(mode)
        );
        assert!(comparison.contains(mode), "{comparison}");
    }
    assert!(sandbox.read("run/batch.svg").contains("plain loop"));
}

#[test]
fn a_mode_that_was_not_measured_is_asked_for_by_its_flag() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "run fmph --n 500 --no-figures --out run");
    assert_eq!(sandbox.rows("run")[0]["latency_ns"], "");
    sandbox.refuses("recommend run --optimize latency", "--queries");
}

#[test]
fn without_a_table_the_hash_map_is_measured_but_does_not_compete() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "run hashmap recsplit --n 5000 --key-length 20..20 --out run");
    let map = sandbox.rows("run").into_iter().find(|row| row["method"] == "hashmap").unwrap();
    assert!(number(&map, "bits_per_key") > 8.0 * 20.0, "{map:?}");
    assert!(sandbox.csv("run/pareto.csv").iter().all(|point| point["method"] == "recsplit"));
    assert!(!sandbox.read("run/query.svg").contains("Hash map"));
    assert!(!sandbox.exits(0, "sweep --dry-run").stdout.contains("hashmap"));
    let advice = sandbox.exits(0, "recommend run --optimize query").stdout;
    assert!(!advice.contains("run hashmap"), "{advice}");
}

#[test]
fn several_threads_query_one_function_in_every_mode_or_get_a_reason() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    let run = "run phastr wbpm fake --external 'fake=bash fake.sh' --n 200 --turns 3 \
        --queries latency,batch --query-threads 1,3 --out run";
    let stdout = sandbox.exits(0, run).stdout;
    assert!(stdout.contains("each of 3 querying") && stdout.contains("by one thread"), "{stdout}");
    let turns = sandbox.csv("run/turns.csv");
    for threads in ["1", "3"] {
        assert_eq!(turns.iter().filter(|turn| turn["query_threads"] == threads).count(), 2 * 3 * 3);
    }
    let fronts = sandbox.csv("run/pareto.csv");
    let shared: Vec<_> = fronts.iter().filter(|point| point["query_threads"] == "3").collect();
    assert!(shared.iter().any(|point| point["objective"] == "latency"));
    assert!(shared.iter().all(|point| point["objective"] != "build" && point["method"] != "fake"));
    for row in sandbox.csv("run/query-threads.csv") {
        let each = common::number(&row, "million_per_second_each");
        let all = common::number(&row, "million_per_second_all");
        assert!((all - each * common::number(&row, "query_threads")).abs() < 0.01);
    }
    assert!(sandbox.read("run/batch-q3.svg").contains("each of 3 querying"));
    assert!(sandbox.exits(0, "recommend run").stdout.contains("each of 3 threads"));
    assert!(!sandbox.exits(0, "recommend run --query-threads 1").stdout.contains("each of"));
    sandbox.refuses("recommend run --query-threads 2", "not in the run");
    sandbox.refuses(&run.replace("1,3", "2"), "other --query-threads");
}

#[test]
fn several_threads_look_keys_up_in_one_table() {
    let sandbox = Sandbox::new();
    let flags = "--n 2000 --table keys --absent 20% --turns 2 --query-threads 2 --repeat 1";
    sandbox.exits(0, &format!("run phastr hashmap {flags} --no-figures --out run"));
    let turns = sandbox.csv("run/turns.csv");
    let shared = turns.iter().filter(|turn| turn["query_threads"] == "2");
    assert_eq!(shared.filter(|turn| turn["metric"].starts_with("lookup")).count(), 2 * 2 * 2);
}
