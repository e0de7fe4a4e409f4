mod common;
use common::{Record, Sandbox, number};
use std::collections::BTreeSet;

fn specs(rows: &[Record]) -> BTreeSet<String> {
    rows.iter().map(|row| format!("{}:{}", row["method"], row["config"])).collect()
}

#[test]
fn a_sweep_goes_from_keys_to_fronts_and_figures() {
    let sandbox = Sandbox::new();
    // It runs out of ladders within seconds, so the clock never decides what is measured.
    let output = sandbox.exits(
        0,
        "sweep --n 20k --methods sichash,bbhash,phastr --load-factors 0.9,1 --budget 1h --turns 30 --out run",
    );
    let ending =
        "Report: run/report.html\nNext, to choose within your limits: phfbench recommend run\n";
    assert!(output.stdout.ends_with(ending), "{}", output.stdout);
    assert!(std::fs::read(sandbox.path("run/construction.png")).unwrap().starts_with(b"\x89PNG"));
    let svg = sandbox.read("run/query.svg");
    assert!(
        ["SicHash", "BBHash", "PHast-R", "lower bound", "load factor ≥ 0.9", "minimal"]
            .iter()
            .all(|text| svg.contains(text))
    );

    let rows = sandbox.rows("run");
    let front = sandbox.csv("run/pareto.csv");
    let overall: Vec<_> = front
        .iter()
        .filter(|point| point["overall"] == "true" && point["objective"] != "query")
        .collect();
    assert!(!overall.is_empty());
    for point in overall {
        assert!(number(point, "repetitions") >= 3.0, "{point:?}");
    }
    for point in &front {
        let own =
            rows.iter().filter(|row| row["config"] == point["config"] && row["status"] == "ok");
        let own: Vec<&Record> = own.collect();
        assert_eq!(point["repetitions"], own.len().to_string(), "{point:?}");
        assert!(number(own[0], "load_factor") >= number(point, "min_load_factor") - 0.001);
        assert!(
            (number(own[0], "retained_bits_per_key") / number(point, "bits_per_key") - 1.0).abs()
                < 0.05,
            "{own:?}"
        );
    }

    let winners = sandbox.csv("run/winners.csv");
    let smallest =
        winners.iter().find(|it| it["objective"] == "space" && it["min_load_factor"] == "1");
    assert_ne!(smallest.unwrap()["method"], "bbhash");

    let first = &rows[0];
    sandbox.exits(
        0,
        &format!("run {}:{} --n 20k --repeat 1 --out again", first["method"], first["config"]),
    );
    assert_eq!(sandbox.rows("again")[0]["bits_per_key"], first["bits_per_key"]);
}

const GRID: &str = "sweep --n 3000 --methods sichash --load-factors 0.8,0.95 --bucket-size 1000,5000 --p1 0.3..0.9:0.6 --p2 0.1";

#[test]
fn a_grid_is_the_product_and_hopeless_mixes_are_skipped() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, &format!("{GRID} --out run"));
    let rows = sandbox.rows("run");
    assert_eq!(specs(&rows).len(), 8);
    for row in rows.iter().filter(|row| {
        row["config"].contains("p1=0.3")
            || row["config"].contains("alpha=0.95,p1=0.9,p2=0.1,b=5000")
    }) {
        let expected = if row["config"].contains("p1=0.3") { "ok" } else { "skipped" };
        assert_eq!(row["status"], expected, "{row:?}");
    }
}

#[test]
fn shards_merge_into_the_whole_and_missing_ones_are_named() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --n 3000 --methods sichash --load-factors 0.8,0.9 --p1 0.1..0.4:0.1";
    for shard in 1..=3 {
        sandbox.exits(0, &format!("{sweep} --shard {shard}/3 --out s{shard}"));
    }
    assert!(sandbox.exits(0, "plot s1 s3 --out part").stdout.contains("Missing shards: 2/3."));
    assert!(!sandbox.exits(0, "plot s1 s2 s3 s1 --out all").stdout.contains("Missing"));
    for (run, missing) in [("s1", "2/3 to 3/3"), ("part", "2/3")] {
        let advice = sandbox.exits(0, &format!("recommend {run}")).stdout.replace('\n', " ");
        assert!(advice.contains(&format!("Missing shards: {missing}.")), "{advice}");
        assert_eq!(advice.contains("as its --plan"), run == "part");
    }
    sandbox.exits(0, "sweep --n 3000 --plan part --budget 1h --dry-run");
    let parts = ["s1", "s2", "s3"].map(|folder| sandbox.rows(folder));
    assert_eq!(parts.iter().map(|rows| specs(rows).len()).sum::<usize>(), 8);
    assert_eq!(specs(&sandbox.rows("all")).len(), 8);
    assert_eq!(sandbox.rows("all").len(), parts.iter().map(Vec::len).sum::<usize>());

    sandbox.refuses("plot s1 s2 --out s3", "holds another run");
    sandbox.refuses(&format!("{sweep} --shard 2/3 --out s1"), "another shard");
    sandbox.edit_manifest("s2", |run| run["machine"]["cpu"] = "Other".into());
    sandbox.refuses("plot s1 s2", "different CPU models");
    sandbox.edit_manifest("s3", |run| run["keys"][0]["checksum"] = "0".into());
    sandbox.refuses("plot s1 s3", "different keys");
}

#[test]
fn every_method_ends_with_a_row_on_tiny_sets() {
    let sandbox = Sandbox::new();
    let present = phfbench_competitors::all()
        .iter()
        .map(|method| method.info())
        .filter(|info| info.missing_feature.is_none());
    let (ours, all): (Vec<_>, Vec<_>) =
        present.map(|info| (info.ours.then_some(info.name), info.name)).unzip();
    let arguments = format!("run {} --n 1,2,19,100,1000 --repeat 1 --out run", all.join(" "));
    assert!(matches!(sandbox.command(&arguments).output().unwrap().status.code(), Some(0 | 1)));
    let rows = sandbox.rows("run");
    assert_eq!(rows.len(), 5 * all.len());
    for row in rows.iter().filter(|row| row["status"] != "ok") {
        assert_eq!(row["status"], "failed", "{row:?}");
        assert!(!row["message"].is_empty() && !ours.contains(&Some(&row["method"])), "{row:?}");
    }
}

#[test]
fn rows_tell_the_threads_really_used() {
    let sandbox = Sandbox::new();
    let serial = if cfg!(feature = "cmph") { "bdz" } else { "" };
    sandbox.exits(
        0,
        &format!(
            "run sichash phastr {serial} --n 5000 --threads 2 --repeat 1 --no-figures --out run"
        ),
    );
    for row in sandbox.rows("run") {
        assert_eq!(row["threads"], if row["method"] == "bdz" { "1" } else { "2" });
    }
}

#[test]
fn several_thread_counts_draw_the_speed_up_and_too_many_are_warned_of() {
    let sandbox = Sandbox::new();
    let usable = std::thread::available_parallelism().unwrap().get();
    // Far more would take seconds to start, and starve the other tests.
    let too_many = (usable + 1).to_string();
    let run = format!("run sichash --n 5000 --threads 1,{too_many} --repeat 1 --timeout 5m");
    let output = sandbox.exits(0, &format!("{run} --out run"));
    assert!(output.stderr.contains(&format!("{too_many} threads share the")), "{}", output.stderr);
    let limits: Vec<_> =
        sandbox.rows("run").iter().map(|row| row["thread_limit"].clone()).collect();
    assert_eq!(limits, ["1", &too_many]);
    assert!(sandbox.read("run/speed-up.svg").contains("SicHash"));
    assert_eq!(sandbox.manifest("run")["machine"]["cores"], usable);
}

#[test]
fn the_sample_is_kept_apart_and_drawn() {
    let sandbox = Sandbox::new();
    sandbox.exits(
        0,
        "sweep --n 150k --methods sichash --load-factors 0.9 --p1 0.3,0.4 --p2 0.3,0.4 --out run",
    );
    let samples = sandbox.csv("run/samples.csv");
    assert_eq!(specs(&samples).len(), 4);
    assert!(samples.iter().all(|row| row["n"] == "50000"));
    for file in ["measurements.csv", "pareto.csv"] {
        let rows = sandbox.csv(&format!("run/{file}"));
        assert!(!rows.is_empty() && rows.iter().all(|row| row["n"] == "150000"));
    }
    assert!(sandbox.read("run/sample-mixes.svg").contains("p2"));
}

#[test]
fn a_function_is_minimal_only_if_its_range_is_n() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "run sichash:alpha=0.9992,p1=0,p2=0 recsplit --n 20k --out run");
    let front = sandbox.csv("run/pareto.csv");
    let minimal: Vec<_> = front.iter().filter(|point| point["min_load_factor"] == "1").collect();
    assert!(!minimal.is_empty() && minimal.iter().all(|point| point["method"] == "recsplit"));
    assert!(!sandbox.exits(0, "recommend run --min-load-factor 1").stdout.contains("0.9992"));
}
