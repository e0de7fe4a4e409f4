//! Bands, and what `plot` can be told to draw.

mod common;
use common::{Sandbox, number};

const STORED_SWEEP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sweep-5M");

#[test]
fn each_band_names_the_fastest_point_of_the_fronts_that_fits() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, &format!("plot '{STORED_SWEEP}' --formats svg --out run"));
    assert!(!sandbox.path("run/query.png").exists());
    let bands = sandbox.csv("run/bands.csv");
    let fronts = sandbox.csv("run/pareto.csv");
    let rows = sandbox.rows("run");
    let (built, failed): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row["status"] == "ok");
    assert!(bands.iter().any(|it| it["method"] == "sichash" && it["verdict"] == "sole"));
    for (index, band) in bands.iter().enumerate() {
        let time = if band["objective"] == "build" { "build_ns_per_key" } else { "query_ns" };
        let fitting = fronts.iter().filter(|point| {
            ["objective", "min_load_factor"].iter().all(|&column| point[column] == band[column])
                && number(point, "bits_per_key") <= number(band, "from")
                && failed.iter().all(|row| row["config"] != point["config"])
        });
        let best =
            fitting.clone().min_by(|a, b| number(a, time).total_cmp(&number(b, time))).unwrap();
        let named: Vec<_> =
            band["tied_with"].split_whitespace().chain([&*band["method"]]).collect();
        assert!(named.contains(&&*best["method"]), "{band:?}");
        assert!(number(band, "time_ns") <= 1.04 * number(best, time), "{band:?}");
        let small = built.iter().filter(|row| number(row, "bits_per_key") <= number(band, "from"));
        assert!(named.iter().all(|name| small.clone().any(|row| row["method"] == *name)));
        assert!(band["to"].is_empty() || band["to"] == bands[index + 1]["from"]);
        assert!(band["verdict"] != "tied" || !band["tied_with"].is_empty());
    }
}

#[test]
fn a_choice_changes_pictures_alone_and_drops_no_point_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, &format!("plot '{STORED_SWEEP}' --formats svg --out run"));
    let stored = || {
        ["measurements.csv", "run.json", "pareto.csv", "winners.csv", "bands.csv", "report.html"]
            .map(|file| sandbox.read(&format!("run/{file}")))
    };
    sandbox.exits(0, "plot run --formats svg");
    let before = stored();
    let choice = "--methods SicHash,chd --load-factors 0.9 --bits 1.5..1.8 --highlight chd";
    sandbox.exits(0, &format!("plot run {choice} --formats svg,pdf"));
    assert!(before == stored());

    let svg = sandbox.read("run/construction.svg");
    assert!(svg.contains("≥ 0.9<") && !svg.contains("minimal<") && !svg.contains("recsplit:"));
    assert!(svg.contains("RecSplit,"), "its caption names what it lacks");
    let mut drawn = sandbox.csv("run/pareto.csv");
    drawn.retain(|it| it["objective"] == "build" && it["min_load_factor"] == "0.9");
    drawn.retain(|it| ["sichash", "chd"].contains(&&*it["method"]));
    let outside = drawn.iter().filter(|it| !(1.5..1.8).contains(&number(it, "bits_per_key")));
    assert_eq!(svg.matches("class=\"dot").count(), drawn.len());
    assert_eq!(svg.matches("dot outside").count(), outside.count());

    let pdf = std::fs::read(sandbox.path("run/construction.pdf")).unwrap();
    let pdf = String::from_utf8_lossy(&pdf);
    assert!(
        pdf.contains("/MediaBox [0 0 241.")
            && pdf.contains("/FontFile2")
            && !pdf.contains("/Subtype /Image")
    );
    for size in svg.split("font-size=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(size.parse::<f64>().unwrap() * 241.0 / 440.0 >= 7.0, "{size}");
    }
}

#[test]
fn a_choice_of_what_the_run_lacks_is_refused() {
    let sandbox = Sandbox::new();
    for (flags, cause) in [
        ("--methods sichash,nobody", "no point of `nobody`"),
        ("--methods sichash --highlight chd", "among --methods"),
        ("--load-factors 0.93", "no panel for load factor 0.93"),
        ("--bits 2..1", "above LOW"),
        ("--bits NaN..inf", "from 0"),
        ("--bits 2", "LOW..HIGH"),
        ("--formats gif", "svg, png, pdf"),
        ("--history --bits 1..2", "only --formats"),
    ] {
        sandbox.refuses(&format!("plot '{STORED_SWEEP}' {flags} --out run"), cause);
        assert!(!sandbox.path("run").exists());
    }
}

#[test]
fn a_figure_names_our_code_the_keys_and_the_processor_unless_it_is_bare() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, &format!("plot '{STORED_SWEEP}' --formats svg --out run"));
    let facts = ["Query time against space", "authors'", "random strings", "EPYC"];
    let words = |svg: String| {
        svg.split(['<', '>'])
            .skip(2)
            .step_by(2)
            .filter(|text| *text != "\n")
            .collect::<Vec<_>>()
            .join(" ")
    };
    let whole = words(sandbox.read("run/query.svg"));
    assert!(facts.iter().all(|fact| whole.contains(fact)) && !whole.contains("PTHash (phfbench)"));

    let printed = sandbox.exits(0, "plot run --formats svg --bare").stdout;
    let bare = words(sandbox.read("run/query.svg"));
    assert!(facts.iter().all(|fact| printed.contains(fact) && !bare.contains(fact)));
    assert!(bare.contains("SicHash (phfbench)"));
}

#[test]
fn the_short_answer_fits_one_screen_however_much_went_wrong() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, &format!("plot '{STORED_SWEEP}' --formats svg --out run"));
    sandbox
        .edit_manifest("run", |run| run["warnings"] = vec!["of some length ".repeat(8); 20].into());
    let stdout = sandbox.exits(0, "plot run --formats svg").stdout;
    assert!(
        stdout.lines().count() <= 24 && stdout.lines().all(|line| line.chars().count() <= 80),
        "{stdout}"
    );
    let line = |need: &str| stdout.lines().find(|line| line.starts_with(need)).expect(need);
    assert!(
        line("minimal: smallest").contains("Consensus")
            && line("  consensus:epsilon=").ends_with("(phfbench's code)")
            && line("any load: smallest").contains("CHD")
    );
    assert!(
        line("minimal: all-rounder").contains("PHast-R")
            && line("The report has").ends_with("more notes.")
    );
}

#[test]
fn the_table_for_a_paper_has_each_methods_best_with_the_winners_in_bold() {
    let sandbox = Sandbox::new();
    let show = format!("show '{STORED_SWEEP}' --best --methods consensus,PHast-R --load-factors 1");
    let latex = sandbox.exits(0, &format!("{show} --format latex")).stdout;
    let smallest = latex.lines().find(|line| line.contains("Consensus (phfbench)")).unwrap();
    // The fastest build of these two was not repeated often enough to be named.
    assert!(smallest.contains(r"\textbf{1.4") && latex.matches(r"\textbf").count() == 2, "{latex}");
    assert!(
        ["2 of 17", "sux 0.15", "own implementation", "EPYC"]
            .iter()
            .all(|fact| latex.contains(fact)),
        "{latex}"
    );
    assert!(smallest.contains("epsilon="), "{latex}");
    let text = sandbox.exits(0, &format!("show '{STORED_SWEEP}' --best")).stdout;
    assert!(text.starts_with("Each method's best: minimal"), "{text}");
    let json = sandbox.exits(0, &format!("{show} --format json")).stdout;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["tables"][0]["configurations"][0]["best_in"][0], "space");
    sandbox.refuses(&format!("show '{STORED_SWEEP}' --methods chd"), "need --best");
    sandbox.refuses(&format!("show '{STORED_SWEEP}' --best --methods nobody"), "no point of");
}
