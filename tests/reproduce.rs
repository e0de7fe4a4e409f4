mod common;
use common::Sandbox;

fn verdict(sandbox: &Sandbox, claim: &str) -> String {
    let claims = sandbox.csv("out/claims.csv");
    claims.iter().find(|row| row["claim"].contains(claim)).unwrap()["verdict"].clone()
}

#[test]
fn smoke_makes_every_figure_and_judges_the_claims_from_the_rows() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "reproduce placement --scale smoke --out out");
    assert_eq!(verdict(&sandbox, "two choices"), "not_measured");
    let placement = sandbox.read("out/placement/measurements.csv");

    let audit = "Audit: The verdicts of scaling rest on";
    assert!(sandbox.exits(0, "reproduce --scale smoke --out out").stdout.contains(audit));
    assert!(sandbox.read("out/report.html").contains(audit));
    for finding in ["no point", "verdicts of pareto"] {
        assert!(!sandbox.read("out/audit.csv").contains(finding), "{finding}");
    }
    assert_eq!(sandbox.read("out/placement/measurements.csv"), placement);
    assert_eq!(verdict(&sandbox, "1.84 bits"), "holds");
    assert!(sandbox.read("out/report.html").contains("href=\"#pareto-20k-paper\""));
    assert!(sandbox.read("out/pareto-40k-paper.svg").contains("no function of"));
    assert!(!sandbox.read("out/claims.csv").contains("PHast"));
    assert!(sandbox.read("out/findings.csv").contains("PHast-R"));
    assert!(sandbox.read("out/pareto-20k-today.svg").contains("<title>sichash:"));
    for (field, is_papers) in [("paper", true), ("today", false)] {
        let mut points = sandbox.csv(&format!("out/pareto-20k-{field}.csv"));
        points.retain(|point| ["sichash", "recsplit"].contains(&&*point["method"]));
        assert!(
            points.len() > 2
                && points.iter().all(|point| point["config"].contains("=paper") == is_papers)
        );
    }
    let rows = sandbox.rows("out/pareto-10k");
    for method in sandbox.manifest("out/pareto-10k")["methods"].as_array().unwrap() {
        assert!(rows.iter().any(|row| method["name"] == row["method"]), "{method}");
    }
    let twice = ["scaling", "pareto-10k", "pareto-20k", "pareto-40k", "heatmap"]
        .map(|stem| ["paper", "today"].map(|field| format!("{stem}-{field}")));
    let once =
        ["overload", "overload-binary", "bucket-size", "parameters", "placement"].map(String::from);
    for name in twice.iter().flatten().chain(&once) {
        assert!(!sandbox.csv(&format!("out/{name}.csv")).is_empty(), "{name}");
        assert!(
            sandbox.read(&format!("out/{name}.svg")).starts_with("<svg")
                && sandbox.path(&format!("out/{name}.png")).exists()
        );
    }
    assert!(
        !sandbox.read("out/scaling-paper.svg").contains("PHast")
            && sandbox.read("out/scaling-today.svg").contains("PHast")
    );
    sandbox.refuses("reproduce --scale standard --out out", "another scale");

    sandbox.edit_manifest("out/pareto-20k", |run| run["unfinished"] = true.into());
    sandbox.write(
        "out/overload-binary/loads.csv",
        format!("p1,p2,cells,load\n{}", "1,0,500,0.5\n".repeat(9)),
    );
    sandbox.exits(0, "plot out");
    assert_eq!(verdict(&sandbox, "two choices"), "differs");
    assert_eq!(verdict(&sandbox, "smallest minimal"), "inconclusive");
    assert!(sandbox.read("out/heatmap-paper.svg").contains("unfinished"));
}

#[test]
fn an_outside_program_takes_part() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", "[ $1 = list ] && echo only || exit 3");
    sandbox.exits(0, "reproduce heatmap --scale smoke --external 'mine=sh mine.sh' --out out");
    assert!(sandbox.rows("out/pareto-20k").iter().any(|row| row["method"] == "mine"));
}

#[test]
fn the_published_run_gives_its_published_claims() {
    let sandbox = Sandbox::new();
    let published = concat!(env!("CARGO_MANIFEST_DIR"), "/results/standard");
    sandbox.exits(0, &format!("plot '{published}' --out out"));
    assert_eq!(
        sandbox.read("out/claims.csv"),
        std::fs::read_to_string(format!("{published}/claims.csv")).unwrap()
    );
}

#[test]
fn a_reproduction_of_the_first_release_is_still_drawn_whole() {
    let sandbox = Sandbox::new();
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/reproduce-v1");
    sandbox.exits(0, &format!("plot '{stored}' --out out"));
    let names = "overload overload-binary bucket-size scaling-paper pareto-1M-paper pareto-5M-today \
        pareto-20M-today query-5M-today heatmap-paper parameters placement";
    for name in names.split(' ') {
        assert!(!sandbox.csv(&format!("out/{name}.csv")).is_empty(), "{name}");
        assert!(sandbox.path(&format!("out/{name}.png")).exists(), "{name}");
    }
    // It has sizes that its scale no longer has, and lacks the paper's own placement.
    assert!(sandbox.read("out/scaling-paper.svg").contains(">50M<"));
    assert!(sandbox.read("out/parameters.svg").contains("configurations: n = 5M"));
    assert_eq!(verdict(&sandbox, "beats matching"), "not_measured");
    assert_eq!(verdict(&sandbox, "1.84 bits"), "holds");
}

#[test]
fn a_reproduction_from_before_there_were_plans_is_drawn_and_audited() {
    let sandbox = Sandbox::new();
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/reproduce-budgets");
    sandbox.exits(0, &format!("plot '{stored}' --out out"));
    for name in ["scaling-paper", "pareto-1M-today", "pareto-5M-paper", "heatmap-today"] {
        assert!(!sandbox.csv(&format!("out/{name}.csv")).is_empty(), "{name}");
    }
    assert!(sandbox.read("out/scaling-today.svg").contains("PTHash in partitions"));
    assert!(sandbox.read("out/audit.csv").contains("Over 2% from the paper's space"));
    assert_eq!(verdict(&sandbox, "1.84 bits"), "holds");
}
