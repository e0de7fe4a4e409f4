//! `plot`, `recommend` and `compare`, on stored runs.

mod common;
use common::{Record, Sandbox};

const HEADER: &str = "method,config,n,threads,repetition,status,load_factor,bits_per_key,build_ns_per_key,query_ns,started_unix\n";
const STEADY: [f64; 5] = [100.0, 101.0, 99.0, 100.5, 99.5];

/// Made-up rows, on the keys and the machine of the stored run.
fn made_up(sandbox: &Sandbox, folder: &str, configurations: &[(&str, f64, [f64; 5])]) {
    let rows = configurations.iter().flat_map(|&(method, bits, times)| {
        let status = if bits > 0.0 { "ok" } else { "timeout" };
        let row = move |(time, round)| {
            format!("{method},,20000,1,{round},{status},1,{bits},{time},{time},{round}\n")
        };
        times.into_iter().zip(1..).map(row)
    });
    sandbox.stored_run(folder);
    sandbox.write(
        &format!("{folder}/measurements.csv"),
        HEADER.to_owned() + &rows.collect::<String>(),
    );
}

#[test]
fn a_run_of_format_1_gives_the_fronts_that_it_gave() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    sandbox.exits(0, "plot run");
    sandbox.write("then.csv", include_str!("fixtures/run-v1/pareto.csv"));
    let then = sandbox.csv("then.csv");
    let now = sandbox.csv("run/pareto.csv");
    assert_eq!(then.len(), now.len());
    assert!(
        then.iter()
            .zip(&now)
            .all(|(then, now)| then.iter().all(|(column, value)| now[column] == *value))
    );
    sandbox.edit_manifest("run", |run| run["format_version"] = 99.into());
    sandbox.refuses("plot run", "newer phfbench");
}

#[test]
fn a_sweep_a_table_run_and_a_counted_run_without_turns_give_what_they_gave() {
    let sandbox = Sandbox::new();
    for name in ["sweep-v1", "table-v1", "counted-v1"] {
        let stored = format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
        let then = |file| std::fs::read_to_string(format!("{stored}/{file}")).unwrap();
        let shown = sandbox.exits(0, &format!("show '{stored}' --format json")).stdout;
        let [then_shown, now_shown] = [then("show.json"), shown].map(|text| figures_of(&text));
        assert_eq!(then_shown, now_shown, "{name}");
        if name == "counted-v1" {
            continue;
        }
        sandbox.exits(0, &format!("plot '{stored}' --formats svg --out {name}"));
        for file in ["pareto.csv", "winners.csv"] {
            let now = sandbox.read(&format!("{name}/{file}"));
            let now: Vec<_> = now.lines().filter(|line| !line.starts_with("balance,")).collect();
            let then = then(file);
            assert_eq!(then.lines().count(), now.len(), "{name}/{file}");
            // Columns may be added at the end.
            for (then, now) in then.lines().zip(now) {
                // Of a winner's settings that are as good, the best all-rounder is named.
                let judged = |line: &str| match file {
                    "winners.csv" => line.split('"').step_by(2).collect(),
                    _ => line.to_owned(),
                };
                assert!(judged(now).starts_with(&judged(then)), "{name}/{file}:\n{then}\n{now}");
            }
        }
        // Neighbouring ties make one band, so it is the verdict at each size that must stay.
        sandbox.write("then.csv", then("bands.csv"));
        let bands = sandbox.csv(&format!("{name}/bands.csv"));
        for old in sandbox.csv("then.csv") {
            let from = |band: &Record| band["from"].parse::<f64>().unwrap();
            let panel = ["objective", "n", "thread_limit", "min_load_factor"];
            let mut in_panel = bands.iter().filter(|new| panel.iter().all(|&c| new[c] == old[c]));
            let new = in_panel.rfind(|new| from(new) <= from(&old)).unwrap();
            // A sweep's lead that its plan can't resolve is no sole win.
            let is_narrow = [&*old["verdict"], &*new["verdict"]] == ["sole", "unconfirmed"];
            let is_swept = name.starts_with("sweep");
            assert!(new["verdict"] == old["verdict"] || (is_swept && is_narrow), "{name}: {old:?}");
            let is_named = new["method"] == old["method"]
                || new["tied_with"].split(' ').any(|method| method == old["method"]);
            assert!(is_named, "{name}: {old:?} became {new:?}");
        }
    }
    assert!(sandbox.path("sweep-v1/sample-mixes.svg").exists());
}

/// The fields of what `show` printed, with numbers rounded, as their last bits vary between systems.
fn figures_of(json: &str) -> Vec<String> {
    let rounded = |line: &str| {
        let line = line.trim().trim_end_matches(',');
        let (name, value) = line.rsplit_once(' ').unwrap_or(("", line));
        value.parse::<f64>().map_or(line.into(), |number| format!("{name} {number:.6}"))
    };
    let is_later = |line: &&str| {
        ["fragile", "own_variant", "unfinished"].iter().any(|field| line.contains(field))
    };
    json.lines().filter(|line| !is_later(line)).map(rounded).collect()
}

#[test]
fn a_spreadsheets_copy_reads_the_same_and_damage_is_located() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    let expected = sandbox.exits(0, "recommend run").stdout;
    let original = sandbox.read("run/measurements.csv");
    let mut saved = String::from("\u{FEFF}");
    for record in
        csv::ReaderBuilder::new().has_headers(false).from_reader(original.as_bytes()).records()
    {
        let german = |cell: &str| {
            if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { format!("\"{cell}\"") }
        };
        saved +=
            &(record.unwrap().iter().rev().map(german).collect::<Vec<_>>().join(";") + ";mine\r\n");
    }
    sandbox.write("run/measurements.csv", saved);
    assert_eq!(sandbox.exits(0, "recommend run").stdout, expected);

    for (row, cause) in [
        ("a,,9,1,1,ok,1,two,5,5,0", "line 2: bits_per_key is `two`"),
        ("a,,9,1,1,fine,1,2,5,5,0", "line 2: status is `fine`"),
        ("a,,9,1,1,ok,1,2,5,NaN,0", "line 2: query_ns"),
        ("a,,9,1,1,ok", "line 2: it has 6 cells"),
    ] {
        sandbox.write("run/measurements.csv", format!("{HEADER}{row}\n"));
        sandbox.refuses("plot run", cause);
    }
}

#[test]
fn recommend_ranks_within_the_constraints_or_names_the_nearest() {
    let sandbox = Sandbox::new();
    let slower = |factor: f64| STEADY.map(|time| time * factor);
    made_up(
        &sandbox,
        "run",
        &[("ptrhash", 3.0, slower(0.5)), ("phastr", 2.0, STEADY), ("phast", 1.9, slower(1.002))],
    );
    let free = sandbox.exits(0, "recommend run").stdout;
    assert!(free.starts_with("Take PtrHash ") && !free.contains("noise"), "{free}");
    let bounded = sandbox.exits(0, "recommend run --max-bits 2.2 --optimize query").stdout;
    assert!(
        bounded.starts_with("Take PHast ")
            && bounded.contains("within noise")
            && !bounded.contains("ptrhash"),
        "{bounded}"
    );
    assert!(sandbox.exits(0, "recommend run --optimize space").stdout.starts_with("Take PHast "));
    let impossible = sandbox.exits(1, "recommend run --max-bits 1.5").stdout;
    assert!(impossible.contains("1.900 bits per key, over the limit of 1.5"), "{impossible}");
}

#[test]
fn compare_tells_regressions_from_noise() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "old", &[("a", 2.0, STEADY), ("gone", 2.0, STEADY)]);
    for (bits, times, metric, verdict) in [
        (2.001, STEADY, "space", "unchanged"),
        (2.003, STEADY, "space", "regression"),
        (1.99, STEADY, "space", "improvement"),
        (0.0, STEADY, "status", "regression"),
        (2.0, STEADY.map(|time| time * 1.05), "build", "unchanged"),
        (2.0, STEADY.map(|time| time * 1.25), "build", "regression"),
        (2.0, [80.0, 190.0, 130.0, 95.0, 170.0], "build", "too noisy to tell"),
    ] {
        made_up(&sandbox, "new", &[("a", bits, times), ("fresh", 2.0, STEADY)]);
        let output =
            sandbox.exits((verdict == "regression").into(), "compare old new --format json");
        let json: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
        let finding =
            json["findings"].as_array().unwrap().iter().find(|finding| finding["metric"] == metric);
        assert_eq!(finding.unwrap()["verdict"], verdict, "{json}");
        assert_eq!([&json["added"][0]["method"], &json["missing"][0]["method"]], ["fresh", "gone"]);
    }
}

#[test]
fn compare_refuses_what_can_not_be_compared() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "old", &[("a|b", 2.0, STEADY)]);
    made_up(&sandbox, "new", &[("a|b", 2.0, STEADY.map(|time| time * 2.0))]);
    assert!(
        sandbox
            .exits(1, "compare old new --format markdown")
            .stdout
            .contains(r"| a\|b (n = 20k) | build |")
    );
    sandbox.exits(0, "compare old new --threshold 150%");
    sandbox.edit_manifest("new", |run| run["machine"]["cpu"] = "Other".into());
    assert!(sandbox.exits(0, "compare old new").stdout.contains("Only space and status"));
    sandbox.edit_manifest("new", |run| run["keys"][0]["checksum"] = "0".into());
    sandbox.refuses("compare old new", "different keys");
    made_up(&sandbox, "new", &[("other", 2.0, STEADY)]);
    sandbox.refuses("compare old new", "no configuration in common");
}

#[test]
fn history_labels_each_run_by_its_commit() {
    let sandbox = Sandbox::new();
    for (commit, bits) in [("aaaaaaa", 2.0), ("bbbbbbb", 2.5)] {
        made_up(&sandbox, commit, &[("sichash", bits, STEADY)]);
        sandbox.edit_manifest(commit, |run| run["build"]["commit"] = commit.into());
    }
    sandbox.exits(0, "plot --history aaaaaaa bbbbbbb --out history");
    let svg = sandbox.read("history/history-01-sichash.svg");
    assert!(svg.contains("aaaaaaa") && svg.contains("bbbbbbb"));
    assert_eq!(sandbox.csv("history/history.csv")[1]["bits_per_key"], "2.5");
}

#[test]
fn compare_is_inconclusive_when_it_could_not_have_seen_a_regression() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "old", &[("a", 2.0, STEADY)]);
    assert!(sandbox.exits(0, "compare old old --require-verdict").stdout.contains("No regression"));
    made_up(&sandbox, "noisy", &[("a", 2.0, [80.0, 190.0, 130.0, 95.0, 170.0])]);
    sandbox.stored_run("once");
    sandbox.write("once/measurements.csv", format!("{HEADER}a,,20000,1,1,ok,1,2,1e4,1e4,9\n"));
    for (run, reason) in [("noisy", "too much noise"), ("once", "too few repetitions")] {
        let stdout = sandbox.exits(0, &format!("compare old {run}")).stdout;
        assert!(stdout.contains(&format!("Inconclusive: {reason}")), "{stdout}");
        sandbox.exits(1, &format!("compare old {run} --require-verdict"));
    }
}

#[test]
fn a_function_that_turns_or_arrives_wrong_is_a_regression() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "old", &[("a", 2.0, STEADY), ("slow", 0.0, STEADY)]);
    for method in ["slow", "added"] {
        made_up(&sandbox, "new", &[("a", 2.0, STEADY)]);
        let rows = sandbox.read("new/measurements.csv");
        sandbox.write("new/measurements.csv", format!("{rows}{method},,20000,1,1,wrong,,,,,9\n"));
        assert!(sandbox.exits(1, "compare old new").stdout.contains("1 regression"));
    }
}

#[test]
fn lost_time_is_taken_out_unless_raw_times_are_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    let rows = [("a", 200, 0.5), ("b", 101, 0.0)].map(|(method, time, lost)| {
        let row = |round| format!("{method},,20000,1,{round},ok,1,2,{},9,0,{lost}\n", time + round);
        [1, 2, 3].map(row).concat()
    });
    sandbox.write("run/measurements.csv", HEADER.replace('\n', ",build_lost\n") + &rows.concat());
    let first = |flags: &str| {
        let summary = sandbox.exits(0, &format!("plot run {flags}")).stdout;
        (summary, sandbox.csv("run/pareto.csv").swap_remove(0))
    };
    let (summary, point) = first("");
    assert!(summary.contains("Disturbance: 3"), "{summary}");
    assert_eq!(point["build_ns_per_key"], "101");
    let [low, high] = ["build_low", "build_high"].map(|column| common::number(&point, column));
    assert!((98.0..101.0).contains(&low) && (101.0..104.0).contains(&high));
    assert_eq!(first("--raw-times").1["build_ns_per_key"], "202");
}

#[test]
#[cfg(target_os = "linux")]
fn a_result_that_can_not_be_written_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    for command in ["recommend run", "compare run run", "list"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = sandbox.command(command).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("standard output"));
    }
}

#[test]
fn a_figure_that_can_not_have_been_measured_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    let header = "method,config,n,status,load_factor,build_ns_per_key,query_ns,bits_per_key,build_core_ns,build_clock_ns";
    for (figures, column) in [("0,1,1", "bits_per_key"), ("2,1,1e-320", "build_clock_ns")] {
        sandbox
            .write("run/measurements.csv", format!("{header}\nwbpm,,20000,ok,1,50,5,{figures}\n"));
        for command in ["plot run", "compare run run"] {
            sandbox.refuses(command, &format!("line 2: {column}"));
        }
    }
}

#[test]
fn missing_shards_are_named_in_ranges() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    sandbox.edit_manifest("run", |run| {
        run["shards"] = serde_json::json!([{"index": 2, "count": 1000}])
    });
    let stdout = sandbox.exits(0, "plot run").stdout;
    assert!(stdout.contains("Missing shards: 1/1000, 3/1000 to 1000/1000."), "{stdout}");
}

#[test]
fn compare_counts_what_is_unmatched_and_shows_what_tells_rows_apart() {
    let sandbox = Sandbox::new();
    for (run, last) in [("old", "a,"), ("new", "b,")] {
        sandbox.stored_run(run);
        let specs = ["bbhash,gamma=1.7", "bbhash,gamma=2", last];
        let rows = specs.map(|spec| format!("{spec},20000,1,1,ok,1,2,5,5,0\n"));
        sandbox.write(&format!("{run}/measurements.csv"), HEADER.to_owned() + &rows.concat());
    }
    let stdout = sandbox.exits(0, "compare old new --format markdown").stdout;
    assert!(
        stdout.contains("bbhash:gamma=1.7,prehash=false (")
            && stdout.contains("Added: 1 configuration,")
    );
    assert!(stdout.contains("to judge 4 times") && stdout.matches("too noisy").count() == 4);
    assert!(sandbox.exits(0, "compare old new --list").stdout.contains("Missing: a (n = 20k)"));
}

#[test]
fn show_keeps_text_as_text_in_every_format() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "run", &[(r"[a|\b_%", 2.0, STEADY), ("slow", 0.0, STEADY)]);
    let show = |format: &str| sandbox.exits(0, &format!("show run --format {format}")).stdout;
    let json = |format| serde_json::from_str::<serde_json::Value>(&show(format)).unwrap();
    assert!(show("table").contains(r"[a|\b_%") && show("table").contains("timeout"));
    assert!(show("markdown").contains(r"| \[a\|\\b\_% | 20000 | 1 | 1.000 | 2.000 | 100 |"));
    assert!(show("latex").contains(r"{}[a\textbar{}\textbackslash{}b\_\% & 20000 &"));
    assert_eq!(json("json")["configurations"][0]["query_ns"], 100.0);
    assert_eq!(json("json")["failures"][0]["status"], "timeout");
    let metric = &json("bencher")[r"[a|\b_% n=20000 threads=1"]["query-ns"];
    assert!(metric["value"] == 100.0 && metric["lower_value"].as_f64().unwrap() < 100.0);
    let entries = &json("bencher-v1")[r"[a|\b_% n=20000 threads=1"];
    assert_eq!(&entries[0]["measures"]["query-ns"], metric);
    let entry = &json("benchmark-action")[1];
    assert!(entry["unit"] == "ns" && entry["range"].as_str().unwrap().starts_with('±'));
}

#[test]
fn runs_in_which_everything_fails_give_no_verdict() {
    let sandbox = Sandbox::new();
    made_up(&sandbox, "run", &[("a", 0.0, STEADY)]);
    for flags in ["", "--space-only"] {
        let stdout = sandbox.exits(1, &format!("compare run run --require-verdict {flags}")).stdout;
        assert!(stdout.contains("Inconclusive: no configuration is `ok`"), "{stdout}");
    }
}

#[test]
fn a_load_factor_that_falls_is_a_regression() {
    let sandbox = Sandbox::new();
    for (old, new, code) in [(0.94, 0.5, 1), (1.0, 0.9999, 1), (0.5, 0.94, 0), (0.94, 0.9399, 0)] {
        for (run, load_factor) in [("old", old), ("new", new)] {
            sandbox.stored_run(run);
            let row = format!("a,,20000,1,1,ok,{load_factor},2,5,5,0\n");
            sandbox.write(&format!("{run}/measurements.csv"), HEADER.to_owned() + &row);
        }
        sandbox.exits(code, "compare old new --space-only");
    }
}

#[test]
fn a_merged_run_records_the_commit_of_each_part() {
    let sandbox = Sandbox::new();
    for commit in ["aaaaaaa", "bbbbbbb"] {
        made_up(&sandbox, commit, &[(commit, 2.0, STEADY)]);
        sandbox.edit_manifest(commit, |run| run["build"]["commit"] = commit.into());
    }
    sandbox.exits(0, "plot aaaaaaa bbbbbbb --formats svg --out both");
    assert_eq!(sandbox.manifest("both")["other_builds"][0]["commit"], "bbbbbbb");
    assert!(sandbox.read("both/report.html").contains("several commits: aaaaaaa, bbbbbbb."));
}

#[test]
fn a_merged_run_only_grows_and_keeps_no_stale_picture() {
    let sandbox = Sandbox::new();
    for run in ["a", "b"] {
        made_up(&sandbox, run, &[(run, 2.0, STEADY)]);
    }
    sandbox.exits(0, "plot a --formats pdf --out merged");
    sandbox.write("merged/query-final.pdf", "the user's own");
    sandbox.exits(0, "plot a --formats svg --out merged");
    assert!(sandbox.path("merged/query.pdf").exists());
    sandbox.exits(0, "plot a b --formats svg --out merged");
    assert!(!sandbox.path("merged/query.pdf").exists());
    assert!(sandbox.path("merged/query-final.pdf").exists());
    sandbox.refuses("plot b --out merged", "other rows, which would be lost");
    assert_eq!(sandbox.rows("merged").len(), 10);
}
