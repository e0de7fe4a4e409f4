//! Whole tables, with `--table`.

mod common;
use common::{Sandbox, number};

#[test]
fn a_table_pays_for_keys_values_and_empty_slots_and_meets_the_hash_map() {
    let sandbox = Sandbox::new();
    let specs =
        "phastr sichash:alpha=0.8 hashmap:hasher=foldhash phast --n 7000 --key-length 15..15";
    sandbox.exits(0, &format!("run {specs} --table keys --absent 30% --value-size 16 --out run"));
    sandbox.exits(0, &format!("run {specs} --repeat 1 --no-figures --out plain"));
    let rows = sandbox.rows("run");
    for (row, slots, plain) in [(0, 1.0, 0), (1, 1.25, 1), (2, 8192.0 / 7000.0, 2), (3, 1.0, 3)] {
        let row = &rows[row];
        let plain = &sandbox.rows("plain")[plain];
        let beyond = number(row, "table_bytes_per_key") - 32.0 * slots;
        assert!(0.1 < beyond && beyond < 1.3, "{row:?}");
        assert_eq!(
            [&row["false_positive_rate"], &row["bits_per_key"]],
            ["0", &plain["bits_per_key"]]
        );
        assert!(number(row, "lookup_ns") > 0.0 && number(row, "lookup_latency_ns") > 0.0);
    }
    assert!(number(&rows[0], "table_build_ns_per_key") > number(&rows[0], "build_ns_per_key"));
    let fronts = sandbox.csv("run/pareto.csv");
    assert!(fronts.iter().all(|point| point["min_load_factor"] == "0"));
    assert!(fronts.iter().any(|it| it["method"] == "hashmap" && it["objective"] == "lookup"));
    assert!(sandbox.read("run/lookup-latency.svg").contains("bytes per key"));
}

#[test]
fn a_file_is_measured_whole_and_fingerprints_miss_their_share_of_absent_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("keys", (0..300).map(|key| format!("key {key}\n")).collect::<String>());
    let run = "run phastr --keys keys --table fingerprint:8 --repeat 1 --no-figures --out run";
    sandbox.exits(0, run);
    let row = &sandbox.rows("run")[0];
    assert_eq!(row["n"], "300");
    assert!((0.8..1.2).contains(&(256.0 * number(row, "false_positive_rate"))), "{row:?}");
    sandbox.refuses(&run.replace(":8", ":4"), "another --table");
}

#[test]
fn what_makes_no_table_is_refused() {
    let sandbox = Sandbox::new();
    for (flags, cause) in [
        ("--table unchecked --absent 1%", "can't know an absent key"),
        ("--absent 30%", "--table"),
        ("--table keys --absent 101%", "0% to 100%"),
        ("--table fingerprint:65", "1 to 64 bits"),
        ("--table keys --value-size 257", "0 to 256"),
        ("--table keys --external a=true", "--external"),
        ("--table keys --n 255 --key-length 1..1", "leaves none"),
    ] {
        sandbox.refuses(&format!("run wbpm {flags} --out run"), cause);
        assert!(!sandbox.path("run").exists());
    }
}

#[test]
fn the_hash_map_pays_for_a_slot_what_a_function_pays() {
    let sandbox = Sandbox::new();
    let keys = "--key-format bytes:12 --n 7000 --table keys --inline-keys 12 --value-size 4";
    sandbox.exits(0, &format!("run hashmap {keys} --repeat 1 --no-figures --out run"));
    // A length, a key, a value and a control byte.
    let expected = (1.0 + 12.0 + 4.0 + 1.0) * 8192.0 / 7000.0;
    assert!((number(&sandbox.rows("run")[0], "table_bytes_per_key") - expected).abs() < 0.05);
}

#[test]
fn a_sweep_tries_inline_lengths_for_functions_and_the_hash_map_alike() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --methods wbpm,hashmap --n 2000 --key-length 12..12 --table keys";
    sandbox.exits(0, &format!("{sweep} --turns 1 --out run"));
    let rows = sandbox.rows("run");
    let bytes = |method: &str, config: &str| {
        let row = rows.iter().find(|row| row["method"] == method && row["config"] == config);
        number(row.unwrap(), "table_bytes_per_key")
    };
    assert!((bytes("wbpm", "b=12288") - bytes("wbpm", "b=12288,inline=12") - 3.0).abs() < 1e-3);
    assert!(bytes("hashmap", "inline=12") < bytes("hashmap", ""));
    assert!(sandbox.exits(0, &format!("{sweep} --dry-run")).stdout.contains("wbpm:inline=7\n"));
    let chosen = sandbox.exits(0, &format!("{sweep} --inline-keys 15 --dry-run"));
    assert!(!chosen.stdout.contains("inline="));
    sandbox.refuses("run wbpm:inline=9 --n 100 --out plain", "inline needs --table keys");
}
