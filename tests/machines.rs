//! Runs from different machines, and two sweeps side by side.

mod common;
use common::{Sandbox, number};

/// Three methods with three builds each. Their build times are given, and `tiny` is the smallest.
fn store(sandbox: &Sandbox, folder: &str, cpu: &str, builds: [f64; 3]) {
    sandbox.stored_run(folder);
    let n = sandbox.manifest(folder)["keys"][0]["n"].clone();
    sandbox.edit_manifest(folder, |manifest| manifest["machine"]["cpu"] = cpu.into());
    let mut rows =
        "method,config,n,repetition,status,load_factor,bits_per_key,build_ns_per_key,query_ns\n"
            .to_owned();
    for ((method, bits, query), build) in
        [("phastr", 2.0, 5), ("fmph", 3.0, 30), ("tiny", 1.5, 60)].into_iter().zip(builds)
    {
        for repetition in 1..=3 {
            let build = build * (1.0 + 0.001 * f64::from(repetition));
            rows +=
                &format!("{method},,{n},{repetition},ok,1,{bits},{build},{query}.0{repetition}\n");
        }
    }
    sandbox.write(&format!("{folder}/measurements.csv"), rows);
}

#[test]
fn machines_are_drawn_side_by_side_with_the_verdicts_that_hold_and_flip() {
    let sandbox = Sandbox::new();
    store(&sandbox, "old", "Old <CPU>", [100.0, 50.0, 400.0]);
    store(&sandbox, "new", "New CPU", [20.0, 40.0, 200.0]);
    let stdout = sandbox.exits(0, "plot old new --out both").stdout;
    let line = |need: &str| stdout.lines().find(|line| line.starts_with(need)).unwrap();
    assert!(line("build, minimal  ").contains("flips"), "{stdout}");
    assert!(line("build, minimal  ").ends_with("A: FMPH; B: PHast-R"), "{stdout}");
    assert!(line("query, minimal  ").contains("holds"), "{stdout}");
    assert!(stdout.lines().count() <= 24 && !sandbox.path("both/measurements.csv").exists());
    assert!(sandbox.read("both/machines-construction.svg").contains("Old &lt;CPU&gt;"));
    let times = sandbox.csv("both/machines.csv");
    let own = times.iter().filter(|row| row["method"] == "tiny" && row["objective"] == "build");
    assert_eq!(own.map(|row| number(row, "relative_speed")).collect::<Vec<_>>(), [0.25, 0.1]);

    // A method takes part with all its settings, even those that only one machine measured.
    let rows = sandbox.read("new/measurements.csv").replace("phastr,,", "phastr,seed_bits=7,");
    store(&sandbox, "other", "New CPU", [1.0; 3]);
    sandbox.write("other/measurements.csv", rows.replace("tiny", "rare"));
    let stdout = sandbox.exits(0, "plot old other --out unlike").stdout;
    assert!(
        stdout.contains("A: FMPH; B: PHast-R") && stdout.contains("settings differ"),
        "{stdout}"
    );
    assert!(stdout.contains("lacks them: tiny, rare"), "{stdout}");

    assert!(sandbox.exits(0, "compare old new").stdout.contains("phfbench plot OLD NEW"));
    sandbox.refuses("plot old new --reference wbpm", "all runs have");
    sandbox.edit_manifest("new", |manifest| manifest["keys"][0]["checksum"] = "other".into());
    sandbox.refuses("plot old new", "different keys");
}

#[test]
fn two_sweeps_are_compared_on_one_screen_with_the_gravest_regression_first() {
    let sandbox = Sandbox::new();
    for (folder, growth) in [("old", 0.0), ("new", 0.01)] {
        sandbox.stored_run(folder);
        let n = sandbox.manifest(folder)["keys"][0]["n"].clone();
        sandbox.edit_manifest(folder, |manifest| {
            manifest["searches"] = serde_json::json!([{ "n": n }])
        });
        let mut rows =
            "method,config,n,status,load_factor,bits_per_key,build_ns_per_key,query_ns\n"
                .to_owned();
        for step in 1..200 {
            rows += &format!(
                "wbpm,b={},{n},ok,1,{},100,50\n",
                100 + step,
                2.0 + growth * f64::from(step)
            );
        }
        sandbox.write(&format!("{folder}/measurements.csv"), rows);
    }
    let stdout = sandbox.exits(1, "compare old new").stdout;
    assert!(stdout.lines().count() <= 24 && stdout.contains("199 regressions"), "{stdout}");
    assert!(
        stdout.lines().find(|line| line.starts_with("wbpm")).unwrap().contains("b=299"),
        "{stdout}"
    );
    assert!(sandbox.exits(1, "compare old new --list").stdout.lines().count() > 200);
}
