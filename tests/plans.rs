mod common;
use common::Sandbox;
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

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn dry_run(flags: &str) -> Vec<String> {
    let printed = Sandbox::new().exits(0, &format!("sweep --dry-run {flags}")).stdout;
    printed.lines().map(String::from).collect()
}

fn method(spec: &str) -> &str {
    spec.split(':').next().unwrap()
}

#[test]
#[cfg(feature = "native")]
fn every_built_in_plan_follows_from_its_stored_search() {
    for name in ["small", "large", "huge", "paper"] {
        let search = root().join("results/plans").join(name);
        let made =
            Sandbox::new().exits(0, &format!("plan --seconds '{}'", search.display())).stdout;
        let stored = std::fs::read_to_string(root().join(format!("plans/{name}.txt"))).unwrap();
        let stored = stored.replace("# The short plan ends here.\n", "");
        assert!(
            specs(&stored).len() > 50 && stored.lines().skip(1).eq(made.lines().skip(1)),
            "{name}"
        );
    }
}

#[test]
fn every_preset_is_in_every_default_sweep_and_a_huge_set_has_it_on_demand() {
    let sandbox = Sandbox::new();
    let mut presets = String::new();
    for info in phfbench_competitors::all().iter().map(|method| method.info()) {
        for preset in info.presets.iter().filter(|_| info.own_table.is_none()) {
            presets += &format!("{}:{preset}\n", info.name);
        }
    }
    sandbox.write("presets", presets);
    let presets = dry_run(&format!("--plan '{}'", sandbox.path("presets").display()));
    assert!(presets.len() > 20);
    for flags in ["--n 300", "--n 1M", "--n 5M", "--n 100M --budget 9h"] {
        let planned = dry_run(flags);
        let lacking: Vec<_> = presets.iter().filter(|spec| !planned.contains(spec)).collect();
        assert!(lacking.is_empty(), "{flags}: {lacking:?}");
    }
}

#[test]
fn a_budget_only_adds_to_the_end_and_shards_deal_out_the_whole() {
    let short = dry_run("--n 5M");
    let whole = dry_run("--n 3M");
    let mut long = dry_run("--n 5M --budget 1h");
    assert!(whole.starts_with(&short) && whole.len() > short.len());
    assert!(long.starts_with(&whole) && long.len() > 10 * whole.len());
    let part = |index| dry_run(&format!("--n 5M --budget 1h --shard {index}/3"));
    let mut parts: Vec<_> = (1..=3).flat_map(part).collect();
    long.sort();
    parts.sort();
    assert_eq!(parts, long);
}

#[test]
fn a_panel_without_a_plan_gets_a_few_rungs_from_the_start() {
    let specs = dry_run("--load-factors 0.93,1");
    for name in ["sichash", "ptrhash"] {
        assert!(
            specs[..50].iter().any(|spec| method(spec) == name && spec.contains("alpha=0.93,"))
        );
    }
    assert!(specs.len() < 400 && specs.iter().all(|spec| !spec.contains("alpha=0.8,")));
}

#[test]
fn the_leaders_of_the_published_run_come_first_and_with_a_table_the_hash_map() {
    let sandbox = Sandbox::new();
    let published = root().join("results/standard/pareto-5M");
    sandbox.exits(0, &format!("plot '{}' --formats svg --out run", published.display()));
    let plan = std::fs::read_to_string(root().join("plans/large.txt")).unwrap();
    let leaders = specs(plan.split_once("# The leaders end here.").unwrap().0);
    assert!(leaders.len() < 25);
    for winner in sandbox.csv("run/winners.csv").iter().filter(|row| row["min_load_factor"] == "1")
    {
        assert!(
            leaders.iter().any(|line| winner["method"] == method(line.split(' ').next().unwrap())),
            "{winner:?}"
        );
    }
    let of_table = dry_run("--n 100M --table keys");
    let opening = &of_table[..40];
    for spec in
        ["hashmap", "stdhashmap", "hashmap:inline=7", "phastr:inline=7", "consensus:inline=7"]
    {
        assert!(opening.contains(&spec.into()), "{spec}: {opening:?}");
    }
}

#[test]
fn the_papers_plan_has_only_the_papers_algorithms() {
    let specs = dry_run(&format!("--plan '{}'", root().join("plans/paper.txt").display()));
    for name in ["sichash", "recsplit"] {
        let own: Vec<_> = specs.iter().filter(|spec| method(spec) == name).collect();
        assert!(own.len() > 8 && own.iter().all(|spec| spec.ends_with("=paper")), "{own:?}");
    }
}

#[test]
fn the_spares_of_an_unlucky_setting_are_tried() {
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
    let needs = dry.stderr.split_once("The sweep needs about ").unwrap().1;
    let (minutes, memory) = needs.split_once(" minutes and ").unwrap();
    assert!(minutes.parse::<u32>().unwrap() <= 35 && memory.contains("GB of memory"), "{needs}");
    assert!(!dry.stdout.contains("chm"), "{}", dry.stdout);
    assert!(!dry_run("--n 100M --methods chm").is_empty());
    sandbox.refuses("sweep --n 4G --key-length 10000..10000 --out run", "the keys do not fit");
    assert!(!sandbox.path("run").exists());
    // Generating these would be refused.
    assert!(dry_run("--n 4G --key-format u64 --table keys").contains(&"hashmap".into()));
}
