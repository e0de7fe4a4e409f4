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
