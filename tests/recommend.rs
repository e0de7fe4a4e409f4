mod common;
use common::Sandbox;
use serde_json::Value;

/// Rows of 20 000 keys: the method, load factor, bits per key, and ns to build and to query.
fn made_up(repetitions: usize, points: &[(&str, f64, f64, f64, f64)]) -> Sandbox {
    let mut rows = String::from(
        "method,config,n,threads,repetition,status,load_factor,bits_per_key,build_ns_per_key,query_ns\n",
    );
    for (method, load, bits, build, query) in points {
        for (noise, round) in [1.0, 1.01, 0.99].into_iter().take(repetitions).zip(1..) {
            rows += &format!(
                "{method},,20000,1,{round},ok,{load},{bits},{},{}\n",
                build * noise,
                query * noise
            );
        }
    }
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    sandbox.write("run/measurements.csv", rows);
    sandbox
}

fn advice(sandbox: &Sandbox, code: i32, flags: &str) -> Value {
    serde_json::from_str(
        &sandbox.exits(code, &format!("recommend run --format json {flags}")).stdout,
    )
    .unwrap()
}

#[test]
fn of_tied_functions_it_prefers_the_best_all_rounder() {
    let leader = ("ptrhash", 0.97, 2.1, 300.0, 10.0);
    for (rival, first, lead) in [
        (("phastr", 1.0, 1.9, 100.0, 10.02), "phastr", "within_noise"),
        (("phastr", 1.0, 1.9, 100.0, 12.0), "ptrhash", "beyond_noise"),
        (("phastr", 1.0, 3.0, 300.0, 10.02), "ptrhash", "within_noise"),
        (("phastr", 0.8, 1.9, 300.0, 10.02), "ptrhash", "within_noise"),
    ] {
        let json = advice(&made_up(3, &[leader, rival]), 0, "--optimize query");
        assert_eq!([&json["choices"][0]["method"], &json["lead"]], [first, lead], "{rival:?}");
    }
}

#[test]
fn one_run_is_no_tie() {
    let sandbox =
        made_up(1, &[("ptrhash", 1.0, 3.0, 300.0, 10.0), ("recsplit", 1.0, 1.8, 100.0, 97.5)]);
    let stdout = sandbox.exits(0, "recommend run").stdout;
    assert!(
        stdout.contains("library: ptr_hash") && stdout.replace('\n', " ").contains("too few runs"),
        "{stdout}"
    );
}

#[test]
fn a_function_that_is_not_minimal_comes_with_its_slots_and_the_best_minimal_one() {
    let sandbox =
        made_up(3, &[("sichash", 0.8, 1.6, 50.0, 10.0), ("recsplit", 1.0, 1.8, 200.0, 70.0)]);
    let stdout = sandbox.exits(0, "recommend run").stdout.replace('\n', " ");
    for fact in [
        "25000 slots, 5000 of them unused",
        "is recsplit: 1.800",
        "4 KB, built in 1 ms; can be saved and embedded",
        "; MIT",
    ] {
        assert!(stdout.contains(fact), "{fact}: {stdout}");
    }
    let minimal = &advice(&sandbox, 0, "--minimal")["choices"][0];
    assert_eq!(minimal["total_bytes"], 4500.0);
    sandbox.exits(0, &minimal["export_command"].as_str().unwrap()["phfbench".len()..]);
    assert!(sandbox.read("my-recsplit/src/lib.rs").contains("recsplit:leaf=8,b=100"));
}

#[test]
fn if_nothing_fits_it_says_how_to_try_what_was_not() {
    let sandbox = made_up(3, &[("phastr", 1.0, 1.95, 100.0, 10.0)]);
    let stdout = sandbox.exits(1, "recommend run --max-bits 1.85 --minimal").stdout;
    let command = stdout.lines().last().unwrap();
    assert!(command.contains("phfbench run sichash") && command.contains(" recsplit "), "{stdout}");
    let json = advice(&sandbox, 1, "--max-bits 1.85");
    assert_eq!(json["nearest"]["method"], "phastr");
    assert!(json["not_tried"]["methods"].as_array().unwrap().contains(&"recsplit".into()));
}

fn with_rows(columns: &str, rows: &[&str]) -> Sandbox {
    let header = "method,config,n,status,load_factor,bits_per_key,build_ns_per_key,query_ns";
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    let thrice: String = rows.iter().map(|row| format!("{row}\n").repeat(3)).collect();
    sandbox.write("run/measurements.csv", format!("{header},{columns}\n{thrice}"));
    sandbox
}

#[test]
fn it_shows_real_alternatives_in_short_lines_and_says_what_it_passed_over() {
    let sandbox = with_rows(
        "peak_bytes_per_key,latency_ns",
        &[
            "bbhash,gamma=2,20000,ok,1,3.7,50,20,100,40",
            "bbhash,gamma=2.1,20000,ok,1,3.8,50,21,100,40",
            "bbhash,gamma=1.1,20000,ok,1,3.0,60,30,100,40",
            "wbpm,,20000,ok,1,1.9,900,60,20,",
        ],
    );
    let bits = |flags| {
        let choices = advice(&sandbox, 0, &format!("--optimize query {flags}"))["choices"]
            .as_array()
            .unwrap()
            .clone();
        choices.iter().map(|choice| choice["bits_per_key"].as_f64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(bits(""), [3.7, 3.0, 1.9]);
    assert_eq!(bits("--top 4"), [3.7, 3.8, 3.0, 1.9]);
    assert_eq!(bits("--max-build-memory 1M"), [1.9]);
    let stdout = sandbox.exits(0, "recommend run --optimize latency").stdout;
    for fact in ["lack of latency times: 1 configuration of WBPM", "--table", "with 2 MB beyond"] {
        assert!(stdout.contains(fact), "{fact}: {stdout}");
    }
    assert!(stdout.lines().all(|line| line.chars().count() <= 80), "{stdout}");
}

#[test]
fn a_table_is_set_against_the_hash_map_in_one_line() {
    let columns = "table_bytes_per_key,table_build_ns_per_key,lookup_ns,lookup_latency_ns";
    for (map, line) in [
        (
            "40,50,100,200",
            "PHast-R against the best hash map: 50% less memory, 20% less lookup time, 2.6 times the build time.",
        ),
        ("20.5,50,70,200", "PHast-R gains nothing over the best hash map."),
        // The hash map is the first choice here, and still the function is better in two ways.
        ("50,130,40,380", "60% less memory, 100% more lookup time, 50% less latency."),
    ] {
        let map = format!("hashmap,,20000,ok,1,300,50,90,{map}");
        let sandbox = with_rows(columns, &["phastr,,20000,ok,1,2,100,10,20,130,80,190", &map]);
        let table = serde_json::json!({"kind": "keys", "value_bytes": 4, "inline_key_bytes": 55, "absent": 0.3});
        sandbox.edit_manifest("run", |run| run["table"] = table);
        let stdout = sandbox.exits(0, "recommend run --top 1").stdout;
        let is_shown =
            |spec| stdout.lines().any(|row| row.contains("1.000") && row.ends_with(spec));
        assert!(is_shown("hashmap") && is_shown("phastr"), "{stdout}");
        let stdout = stdout.replace('\n', " ");
        assert!(
            stdout.contains(line)
                && stdout.contains("phfbench export hashmap")
                && !stdout.contains("Keep your")
                && stdout.contains("--value-size 4 --inline-keys 55 --absent 30%"),
            "{stdout}"
        );
    }
}

const STORED_SWEEP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sweep-5M");

#[test]
fn noise_promotes_nothing_and_the_runner_up_is_one_that_is_shown() {
    for bits in ["1.7", "1.9", "2", "2.2", "3"] {
        let command =
            format!("recommend '{STORED_SWEEP}' --optimize query --max-bits {bits} --format json");
        let times = |flags: &str| {
            let stdout = Sandbox::new().exits(0, &format!("{command} {flags}")).stdout;
            let json: Value = serde_json::from_str(&stdout).unwrap();
            let choices = json["choices"].as_array().unwrap().iter();
            let times: Vec<f64> =
                choices.map(|choice| choice["times"]["query"]["ns"].as_f64().unwrap()).collect();
            (times, json["runner_up"].as_f64().unwrap())
        };
        let (shown, runner_up) = times("");
        let fastest = times("--top 1000").0.into_iter().fold(f64::MAX, f64::min);
        assert!(shown[0] <= 1.03 * fastest, "{bits}: {shown:?} and {fastest}");
        assert_eq!(runner_up, shown[1] / shown[0]);
    }
}

#[test]
fn a_setting_that_failed_once_is_passed_over_and_named() {
    let sandbox =
        made_up(3, &[("ptrhash", 1.0, 3.0, 300.0, 10.0), ("wbpm", 1.0, 1.9, 900.0, 60.0)]);
    let rows = sandbox.read("run/measurements.csv");
    sandbox.write("run/measurements.csv", rows + "ptrhash,,20000,1,4,timeout,,,,\n");
    let json = advice(&sandbox, 0, "");
    assert_eq!(json["choices"][0]["method"], "wbpm");
    assert_eq!(
        json["notes"][0],
        "Passed over: ptrhash, which had the status `timeout` in 1 of 4 tries."
    );
    assert_eq!(advice(&sandbox, 0, "--max-bits 2")["notes"], serde_json::json!([]));
}

#[test]
fn a_warning_of_the_keys_is_stored_and_repeated() {
    let sandbox = Sandbox::new();
    sandbox.write("keys", "oak\nelm\noak\n");
    sandbox.exits(0, "run wbpm --keys keys --out run");
    let advice = sandbox.exits(0, "recommend run").stdout;
    for text in [advice, sandbox.read("run/report.html")] {
        assert!(text.contains("Warning: dropped 1 "), "{text}");
    }
}

#[test]
fn a_run_of_several_sizes_draws_its_growth_and_estimates_another_size() {
    let sandbox = Sandbox::new();
    let flags = "--key-format u64 --repeat 1 --turns 1";
    sandbox.exits(0, &format!("run recsplit:leaf=5 phastr --n 20k,60k {flags} --out run"));
    assert!(
        sandbox.read("run/growth.svg").contains("Growth")
            && sandbox.csv("run/growth.csv").len() == 4
    );
    let text = sandbox.exits(0, "recommend run --n 300k --optimize space").stdout;
    assert!(
        text.contains("Estimates") && text.contains("20k, 60k") && text.contains("--n 300000"),
        "{text}"
    );

    let json = sandbox.exits(0, "recommend run --n 300k --max-bits 3 --format json").stdout;
    let estimates: serde_json::Value = serde_json::from_str(&json).unwrap();
    let choices = estimates["choices"].as_array().unwrap();
    let recsplit = choices.iter().find(|choice| choice["spec"] == "recsplit:leaf=5,b=100").unwrap();
    assert_eq!(recsplit["measured_n"], 60_000);
    sandbox.exits(0, &format!("run recsplit:leaf=5 --n 300k {flags} --no-figures --out true"));
    let measured = common::number(&sandbox.rows("true")[0], "bits_per_key");
    assert!((recsplit["estimated_bits_per_key"].as_f64().unwrap() / measured - 1.0).abs() < 0.02);

    let rows = sandbox.read("run/measurements.csv");
    let own = rows.lines().find(|row| row.starts_with("recsplit")).unwrap();
    let failed = own.replace(",20000,", ",40000,").replace(",ok,", ",failed,");
    sandbox.write("run/measurements.csv", format!("{rows}{failed}\n"));
    let text = sandbox.exits(0, "recommend run --n 300k --optimize space").stdout;
    assert!(
        text.starts_with("Passed over: recsplit:leaf=5, which had the status `failed`"),
        "{text}"
    );
    assert_eq!(text.matches("recsplit").count(), 1, "{text}");

    let text = sandbox.exits(1, "recommend run --n 600k --max-build-memory 1M").stdout;
    assert!(text.contains("The nearest is phastr"), "{text}");
    sandbox.refuses("recommend run --n 700k", " --n 17500,70000 ");
    sandbox.refuses("recommend run --n 500M", " --n 1250000,5000000 ");
    sandbox.refuses("recommend true --n 1G", "needs two sizes");
}

#[test]
fn by_default_it_gives_the_all_rounder_on_one_screen_and_says_what_others_would_save() {
    let sandbox = Sandbox::new();
    let text = sandbox.exits(0, &format!("recommend '{STORED_SWEEP}'")).stdout;
    assert!(text.starts_with("Take PHast-R as the all-rounder"), "{text}");
    assert!(text.contains("would save: space 3") && text.lines().count() <= 24, "{text}");
    assert_eq!(text.matches("phfbench export").count(), 1);
}

#[test]
fn embeddable_keeps_to_what_can_be_saved() {
    let rows = ["ptrhash,remap=ef,20000,ok,1,2.4,50,10,", "phastr,,20000,ok,1,2,100,10,"];
    let sandbox = with_rows("message", &rows);
    assert_eq!(advice(&sandbox, 0, "")["choices"][0]["method"], "ptrhash");
    assert_eq!(advice(&sandbox, 0, "--embeddable")["choices"][0]["method"], "phastr");
}

#[test]
fn a_fragile_setting_is_drawn_with_a_mark_beside_its_twin_and_advised_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "ptrhash:hasher=fast\n");
    sandbox.exits(0, "sweep --n 2000 --key-format u64 --plan plan --turns 1 --out swept");
    assert!(sandbox.rows("swept")[0]["config"].ends_with("hasher=strong"));

    let rows =
        ["ptrhash,hasher=fast,20000,ok,1,3,50,5,", "ptrhash,hasher=strong,20000,ok,1,3,60,6,"];
    let sandbox = with_rows("message", &rows);
    sandbox.edit_manifest("run", |run| run["keys"][0]["format"] = "u64".into());
    let plain = advice(&sandbox, 0, "--optimize query");
    assert!(plain["choices"][0]["spec"].as_str().unwrap().ends_with("hasher=strong"));
    assert!(plain["notes"][0].as_str().unwrap().contains("hasher=fast, which can stall"));
    assert!(advice(&sandbox, 0, "--allow-fragile")["choices"][0]["fragility"].is_string());
    assert!(!sandbox.exits(0, "plot run --formats svg").stdout.contains("hasher=fast"));
    assert!(!sandbox.read("run/winners.csv").contains("hasher=fast"));
    assert!(sandbox.read("run/query.svg").contains("ringed"));
    let fronts = sandbox.csv("run/pareto.csv");
    assert!(fronts.iter().any(|it| it["config"] == "hasher=fast" && it["fragile"] == "true"));
}

#[test]
fn a_table_is_set_against_the_map_that_people_have_if_both_have_enough_runs() {
    let sandbox = Sandbox::new();
    let flags = "--n 7000 --key-length 15..15 --table keys --turns 30 --out run";
    sandbox.exits(0, &format!("run phastr:inline=15 stdhashmap {flags} --repeat 1"));
    let bytes = common::number(&sandbox.rows("run")[1], "table_bytes_per_key");
    assert!((bytes - (24.0 + 8.0 + 1.0) * 8192.0 / 7000.0 - 15.0).abs() < 0.05, "{bytes}");
    let text = sandbox.exits(0, "recommend run --optimize space").stdout;
    assert!(text.contains("too few runs to set PHast-R against std's HashMap"), "{text}");
    assert!(text.contains("export phastr:inline=15 --table keys --value-size 8 --out"), "{text}");
    sandbox.exits(0, &format!("run phastr:inline=15 stdhashmap {flags}"));
    let text = sandbox.exits(0, "recommend run --optimize space").stdout;
    assert!(text.contains("PHast-R against std's HashMap: 54% less memory"), "{text}");
}

#[test]
fn a_variant_that_is_in_no_paper_is_named_as_ours_wherever_its_figures_appear() {
    for (config, is_variant) in [("alpha=0.9", true), ("leaf=8", true), ("k=64", false)] {
        let sandbox =
            with_rows("message", &[&format!("consensus,{config},20000,ok,0.9,1.3,50,5,")]);
        for command in ["plot run --formats svg", "recommend run", "show run", "show run --best"] {
            let text = sandbox.exits(0, command).stdout.replace('\n', " ");
            assert_eq!(text.contains("own variant"), is_variant, "{command}: {text}");
        }
        assert_eq!(sandbox.read("run/query.svg").contains("variant"), is_variant);
    }
}
