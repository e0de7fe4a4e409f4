mod common;
use common::{Sandbox, number};
use std::path::Path;

fn tried(sandbox: &Sandbox, run: &str) -> Vec<String> {
    let mut specs = Vec::new();
    for row in sandbox.rows(run).iter().filter(|row| row["repetition"] == "1") {
        specs.push(format!("{}:{}", row["method"], row["config"]));
    }
    specs
}

fn specs(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn a_sweep_measures_what_its_dry_run_prints_and_what_a_stored_run_measured() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --n 2000 --methods recsplit,fmph,phastr";
    let printed = sandbox.exits(0, &format!("{sweep} --dry-run --out dry")).stdout;
    assert!(!sandbox.path("dry").exists());
    sandbox.write("plan", format!("\u{FEFF}# a plan\n{printed}").replace('\n', " # why\r\n"));
    sandbox.exits(0, &format!("{sweep} --load-factors 0.9,1 --out first"));
    sandbox.exits(0, "sweep --n 2000 --plan plan --out second");
    let other_keys = sandbox.exits(0, "sweep --n 2001 --plan first --out third").stderr;
    assert!(other_keys.contains("not those of the run"), "{other_keys}");
    assert_eq!(tried(&sandbox, "first").len(), printed.lines().count());
    assert_eq!(tried(&sandbox, "first"), tried(&sandbox, "second"));
    assert_eq!(tried(&sandbox, "first"), tried(&sandbox, "third"));
    assert_eq!(
        sandbox.manifest("third")["load_factors"],
        sandbox.manifest("first")["load_factors"]
    );
}

#[test]
fn a_plan_that_can_not_be_measured_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("wbpm\n\nnope:a=1", "line 3: unknown method"),
        ("recsplit:leaf=99", "line 1"),
        ("# none", "no setting"),
    ] {
        sandbox.write("plan", text);
        sandbox.refuses("sweep --n 100 --plan plan --out run", cause);
        assert!(!sandbox.path("run").exists());
    }
    sandbox.refuses("sweep --plan /dev/zero", "larger than");
}

#[test]
fn the_built_in_plans_follow_from_their_stored_rows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for name in ["small", "large"] {
        let mut runs: Vec<_> = root
            .join("results/plans")
            .join(name)
            .read_dir()
            .unwrap()
            .map(|it| it.unwrap().path())
            .collect();
        runs.sort();
        let output =
            Sandbox::new().command("plan --seconds").current_dir(root).args(runs).output().unwrap();
        let stored = std::fs::read_to_string(root.join(format!("plans/{name}.txt"))).unwrap();
        let stored = specs(&stored);
        let distilled = String::from_utf8(output.stdout).unwrap();
        assert!(stored.len() > 50 && specs(&distilled).starts_with(&stored), "{name}");
    }
}

#[test]
fn the_neighbours_of_an_unlucky_setting_are_tried() {
    let sandbox = Sandbox::new();
    let sweep = "sweep --n 20k --methods phast,phastplus --load-factors 0.8";
    let planned = sandbox.exits(0, &format!("{sweep} --dry-run")).stdout.lines().count();
    sandbox.exits(0, &format!("{sweep} --out run"));
    assert!((planned + 1..=3 * planned).contains(&tried(&sandbox, "run").len()));
    assert!(sandbox.rows("run").iter().all(|row| row["status"] != "crashed"));
}

#[test]
fn a_budget_that_is_too_small_for_anything_is_named() {
    let stdout =
        Sandbox::new().exits(1, "sweep --n 1000 --methods wbpm --budget 1ns --out run").stdout;
    assert!(stdout.contains("a larger --budget"), "{stdout}");
}

#[test]
fn a_stored_plan_opens_whole_with_the_nearest_of_a_form_that_is_not_compiled() {
    let sandbox = Sandbox::new();
    sandbox.write("plan", "phast:seed_bits=6,bucket_size=3,remap=fast\nwbpm\n");
    let output = sandbox.exits(0, "sweep --plan plan --dry-run");
    assert_eq!(output.stdout, "phast:seed_bits=6,bucket_size=3,prehash=true\nwbpm\n");
    assert!(output.stderr.contains("is not compiled"), "{}", output.stderr);

    // The first release stored `prehash=false` by leaving it out.
    sandbox.stored_run("run");
    let planned = sandbox.exits(0, "sweep --plan run --dry-run --methods chd").stdout;
    assert!(planned.lines().all(|spec| spec.ends_with("prehash=false")), "{planned}");
    assert!(!planned.is_empty());
}

#[test]
fn an_empty_plan_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("run");
    sandbox.refuses("plan run --budget 1ns", "give a larger one");
    sandbox.write("plan", "# nothing\n");
    sandbox.refuses("sweep --plan plan --dry-run", "has no setting");
}

#[test]
fn a_huge_sweep_says_what_it_needs_and_is_refused_if_that_is_too_much() {
    let sandbox = Sandbox::new();
    let dry = sandbox.exits(0, "sweep --n 100M --key-format u64 --dry-run");
    assert!(
        dry.stderr.contains("minutes and") && dry.stderr.contains("GB of memory"),
        "{}",
        dry.stderr
    );
    assert!(dry.stdout.lines().count() < 80 && !dry.stdout.contains("wbpm"), "{}", dry.stdout);
    sandbox.refuses("sweep --n 4G --key-length 10000..10000 --out run", "need more");
    assert!(!sandbox.path("run").exists());
}

/// The least space of the libraries as released, among a run's functions that reach a load factor.
fn smallest_rival(sandbox: &Sandbox, run: &str, load_factor: f64) -> f64 {
    let manifest = sandbox.manifest(run);
    let methods = manifest["methods"].as_array().unwrap();
    let mut smallest = f64::INFINITY;
    for row in sandbox.rows(run).iter().filter(|row| row["status"] == "ok") {
        let method = methods.iter().find(|method| method["name"] == row["method"]).unwrap();
        if method["our_implementation"] == false && number(row, "load_factor") >= load_factor {
            smallest = smallest.min(number(row, "bits_per_key"));
        }
    }
    smallest
}

#[test]
fn the_huge_plan_gives_our_methods_a_small_rival_at_every_load_factor() {
    let sandbox = Sandbox::new();
    let huge = concat!(env!("CARGO_MANIFEST_DIR"), "/results/sweep-100M");
    let large = concat!(env!("CARGO_MANIFEST_DIR"), "/results/standard/pareto-5M");
    for load_factor in [0.8, 0.85, 0.9, 0.95, 0.97, 1.0] {
        let reached = smallest_rival(&sandbox, huge, load_factor);
        let possible = smallest_rival(&sandbox, large, load_factor);
        assert!(reached < 1.07 * possible, "{reached} bits at load {load_factor}");
    }

    // That run speaks for the plan as long as the plan has its best settings.
    let best = sandbox.exits(0, &format!("plan '{huge}'")).stdout;
    let planned = sandbox.exits(0, "sweep --n 100M --key-format u64 --dry-run").stdout;
    let mut of_phast = specs(&best);
    of_phast.retain(|spec| spec.starts_with("phast"));
    assert!(of_phast.len() > 5);
    for spec in of_phast {
        assert!(specs(&planned).contains(&spec), "{spec}");
    }
}
