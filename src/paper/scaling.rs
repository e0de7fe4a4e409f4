//! Construction and query throughput against the number of keys, at equal space.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Rivals, Work, published};
use crate::analysis::{Estimate, MIN_REPETITIONS, Objective, Point};
use crate::contenders::label;
use crate::report::figures::chart::{Dot, Emphasis, Figure, Mark, Panel, throughput};
use crate::report::figures::{Axis, Exhibit, style};
use crate::report::sheets;
use crate::results::Spec;
use crate::text::units;
use itertools::Itertools;
use phfbench_method::Style;
use std::collections::{BTreeMap, BTreeSet};

/// A point has the paper's space if it is within this share of it.
const SAME_SPACE: f64 = 0.02;

const TIMES: [Objective; 2] = [Objective::Build, Objective::Query];

/// Each method's fastest way to build in [the paper's space](papers_bits).
fn settings(n: u64) -> [String; 10] {
    // PTHash has c n / log2 n buckets, so its space is constant only if c grows.
    let c = |keys_per_bucket: f64| format!("{:.2}", (n as f64).log2() / keys_per_bucket);
    [
        "sichash:alpha=0.95,p1=0.515,p2=0.213".into(),
        "sichash:alpha=0.95,p1=0.51,p2=0.163,minimal=true".into(),
        format!("pthash:alpha=0.95,c={}", c(5.95)),
        format!("pthash:alpha=0.97,c={},minimal=true", c(5.0)),
        "chd:alpha=0.95,b=5".into(),
        "recsplit:leaf=5,b=32".into(),
        "bbhash:gamma=1.76".into(),
        "ptrhash:variant=compact,alpha=0.95,lambda=4.45,minimal=false".into(),
        "phastplus:bucket_size=4.3,wrap=1".into(),
        "phastr:bucket_size=3.7".into(),
    ]
}

fn papers_bits(point: &Point) -> f64 {
    match point.spec.method.as_str() {
        "bbhash" => 3.5,
        _ if point.reaches(1.0) => 2.2,
        _ => 1.8,
    }
}

fn specs(n: u64) -> Vec<String> {
    let in_both_fields = |spec: &String| [Rivals::Today, Rivals::Paper].map(|it| it.spell(spec));
    settings(n).iter().flat_map(in_both_fields).collect()
}

pub const EXPERIMENT: Experiment = Experiment {
    name: "scaling",
    title: "Scaling with the number of keys",
    draws_from: None,
    work: |scale| vec![Work::Fixed { specs, sizes: scale.scaling.into() }],
    exhibits: |data| vec![beside_the_paper(data), of_today(data)],
    claims: |data| claims(&judged(&data.points_in(data.papers))),
    findings,
};

/// The points of one form of a method, by ascending size.
type Series<'a> = Vec<&'a Point>;

fn is_minimal_form(spec: &Spec) -> bool {
    let has_both_forms = ["sichash", "pthash", "ptrhash"].contains(&spec.method.as_str());
    has_both_forms && spec.parameter("minimal") == Some("true")
}

/// As in the paper's figure. Only stored runs have partitions.
fn name(spec: &Spec) -> String {
    let form = if is_minimal_form(spec) { " Minimal" } else { "" };
    let is_partitioned = spec.parameter("partition").is_some_and(|size| size != "0");
    let parts = if is_partitioned { " in partitions" } else { "" };
    format!("{}{form}{parts}", label(&spec.method))
}

/// From the rows, as a stored run may have other settings than these. Plain ones come first.
fn all_series(points: &[Point]) -> Vec<Series<'_>> {
    let mut by_name: BTreeMap<_, Series> = BTreeMap::new();
    for point in points {
        by_name.entry(name(&point.spec)).or_default().push(point);
    }
    by_name.into_values().collect()
}

/// A minimal form is drawn hollow.
fn style_of(series: &Series) -> Style {
    let style = style::of(&series[0].spec.method, &[]);
    Style { filled: style.filled ^ is_minimal_form(&series[0].spec), ..style }
}

/// Names the series that miss the paper's space at some size, each with its worst miss.
pub fn other_spaces(points: &[Point]) -> Option<String> {
    let miss = |point: &Point| (point.bits / papers_bits(point) - 1.0).abs();
    let mut misses = Vec::new();
    for series in all_series(points) {
        let worst = series.into_iter().max_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        if miss(worst) > SAME_SPACE {
            let n = units::count(worst.n);
            misses.push(format!("{} has {:.2} bits at n = {n}", name(&worst.spec), worst.bits));
        }
    }
    (!misses.is_empty()).then(|| format!("Over 2% from the paper's space: {}.", misses.join(", ")))
}

/// Throughput. In the paper's field, that of construction is a percentage of each series' best.
fn panel(class: &str, all: &[Series], time: Objective, field: Rivals, is_papers: bool) -> Panel {
    let is_relative = time == Objective::Build && field != Rivals::Today;
    let what = if time == Objective::Build { "construction" } else { "queries" };
    let mut marks = Vec::new();
    let mut heights = vec![0.0];
    for series in all {
        let best = series.iter().map(|point| throughput(point.cost(time))).fold(0.0, f64::max);
        let height = |ns| throughput(ns) / if is_relative { best / 100.0 } else { 1.0 };
        let name = name(&series[0].spec);
        let credit = format!("{name} in the paper");
        let dot = |point: &&Point| match is_papers {
            true => Dot::new(point.n as f64, height(point.cost(time)), credit.clone()),
            false => Dot::of_point(point.n as f64, point, time, height),
        };
        let dots: Vec<_> = series.iter().map(dot).collect();
        heights.extend(dots.iter().map(|dot| dot.y));
        marks.push(Mark::Front(style_of(series), dots, Emphasis::Usual, name));
    }
    let sizes: BTreeSet<_> = all.iter().flatten().map(|point| point.n).collect();
    let y = match is_relative {
        true => Axis::between("Throughput (% of its best)", 0.0, 110.0),
        false => Axis::linear("Throughput (million keys/s)", heights),
    };
    let x = Axis::of_counts("Number of keys", sizes.iter().copied());
    Panel { title: format!("{what}, {class}"), x, y, marks }
}

fn exhibit(points: &[Point], rivals: Rivals, panels: Vec<Panel>, credit: &str) -> Exhibit {
    let all = all_series(points);
    let spaces = other_spaces(points).unwrap_or("All are within 2% of that.".into());
    let figure = Figure {
        title: format!("Scaling: {}", rivals.title()),
        caption: format!(
            "Higher is better. The paper gives 1.8 bits per key to functions of load factor 0.95, 3.5 to BBHash and 2.2 to \
             other minimal ones. {spaces} What was measured of SicHash and RecSplit is phfbench's code.{credit}"
        ),
        columns: 2,
        panels,
        legend: all.iter().map(|series| (name(&series[0].spec), style_of(series))).collect(),
    };
    let settings = settings(1);
    let mut lacking: Vec<_> = settings.iter().map(|it| Spec::method_of(it)).collect();
    lacking.retain(|&it| rivals.include(it) && points.iter().all(|point| point.spec.method != it));
    Exhibit::figure(format!("scaling-{}", rivals.name()), figure)
        .lacking(lacking)
        .with_data(sheets::points(all.into_iter().flatten()))
}

fn beside_the_paper(data: &Data) -> Exhibit {
    let measured = data.points_in(data.papers);
    let mut panels = Vec::new();
    for (points, is_papers) in [(&measured, false), (&published::scaling(&measured), true)] {
        let all = all_series(points);
        let whose = published::whose(is_papers);
        panels.extend(TIMES.map(|time| panel(whose, &all, time, data.papers, is_papers)));
    }
    exhibit(&measured, data.papers, panels, &format!(" {}", published::CREDIT))
}

fn of_today(data: &Data) -> Exhibit {
    let measured = data.points_in(Rivals::Today);
    let (minimal, sparse): (Vec<_>, Vec<_>) =
        all_series(&measured).into_iter().partition(|series| series[0].reaches(1.0));
    let mut panels = Vec::new();
    for (class, all) in [("load factor 0.95", sparse), ("minimal", minimal)] {
        panels.extend(TIMES.map(|time| panel(class, &all, time, Rivals::Today, false)));
    }
    exhibit(&measured, Rivals::Today, panels, "")
}

/// Without the sizes that were repeated less than others, and too little for a verdict.
pub fn judged(points: &[Point]) -> Vec<Point> {
    let repetitions = |point: &Point| point.measurements.len().min(MIN_REPETITIONS);
    let most = points.iter().map(repetitions).max();
    let repeated = points.iter().filter(|point| Some(repetitions(point)) == most);
    let sizes: BTreeSet<_> = repeated.map(|point| point.n).collect();
    points.iter().filter(|point| sizes.contains(&point.n)).cloned().collect()
}

/// Empty if there is none.
fn series<'a>(points: &'a [Point], method: &str, is_minimal: bool) -> Series<'a> {
    let fits = |spec: &Spec| spec.method == method && is_minimal_form(spec) == is_minimal;
    all_series(points).into_iter().find(|series| fits(&series[0].spec)).unwrap_or_default()
}

/// One series' query time over the other's, in the geometric mean over the sizes.
fn query_ratio(series: &Series, others: &Series) -> Option<Estimate> {
    let ratio = |point: &&Point| {
        let other = others.iter().find(|other| other.n == point.n)?;
        Some(point.times[&Objective::Query].over(&other.times[&Objective::Query]))
    };
    Estimate::geometric_mean(&series.iter().filter_map(ratio).collect::<Vec<_>>())
}

fn query_ratio_within(series: &Series, others: &Series, least: f64, most: f64) -> Outcome {
    let ratio = query_ratio(series, others)?;
    let verdict = Verdict::within(ratio.interval(), least..=most);
    Some((format!("{} times the query time", with_interval(&ratio, RISK)), verdict))
}

/// The time per key at the largest size that was measured, over that at the first from `least` on.
fn growth(points: &[Point], method: &str, least: u64) -> Option<Estimate> {
    let sizes = points.iter().map(|point| point.n).filter(|&n| n >= least);
    let (first, last) = sizes.minmax().into_option().filter(|(first, last)| first < last)?;
    let series = series(points, method, false);
    let at = |n| Some(series.iter().find(|point| point.n == n)?.times[&Objective::Build]);
    Some(at(last)?.over(&at(first)?))
}

fn flatter_than_rivals(points: &[Point]) -> Outcome {
    let mut methods = vec![("sichash", 0), ("recsplit", 0), ("pthash", 0), ("chd", 0)];
    // In the paper's plot BBHash speeds up until 20 million keys, and falls behind from 100 million.
    if points.iter().any(|point| point.n >= 100_000_000) {
        methods.push(("bbhash", 20_000_000));
    }
    let growths = methods.iter().map(|&(method, least)| growth(points, method, least));
    let growths = growths.collect::<Option<Vec<_>>>()?;
    let (flat, steep) = growths.split_at(2);
    let risk = RISK / (flat.len() * steep.len()) as f64;
    let pairs = steep.iter().cartesian_product(flat);
    let verdict =
        pairs.map(|(steep, flat)| Verdict::above(steep.ratio_to(flat, risk), 1.0)).min()?;
    let text = |((method, _), growth)| format!("{} {}", label(method), with_interval(growth, RISK));
    let largest = units::count(points.iter().map(|point| point.n).max()?);
    let measured = methods.into_iter().zip(&growths).map(text).join(", ");
    Some((format!("growth of the time per key up to n = {largest}: {measured}"), verdict))
}

pub fn claims(points: &[Point]) -> Vec<Claim> {
    let sichash = series(points, "sichash", false);
    let minimal = series(points, "sichash", true);
    let claim = |claim, paper, criterion, outcome| Claim {
        claim,
        paper,
        criterion,
        topic: Topic::Time,
        figure: "scaling-paper".into(),
        outcome,
    };
    vec![
        claim(
            "construction scales better than PTHash's and CHD's",
            "PTHash, BBHash and CHD drop significantly, while SicHash and RecSplit stay more constant",
            "up to the largest N that was repeated, the time per key grows less for SicHash and RecSplit than for each \
             of those. BBHash counts from 100 million keys on, where it falls in the paper's plot",
            flatter_than_rivals(points),
        ),
        claim(
            "queries are near PTHash's",
            "close or faster; its plot has up to 1.28 times the time",
            "at most 1.3 times its query time at equal space, in the geometric mean over N",
            query_ratio_within(&sichash, &series(points, "pthash", false), 0.0, 1.3),
        ),
        claim(
            "the minimal variant's queries cost a little more",
            "about 5 to 10% in its text, but 11 to 27% in its plot",
            "from 1.025 to 1.125 times the other variant's query time, in the geometric mean over N",
            query_ratio_within(&minimal, &sichash, 1.025, 1.125),
        ),
        claim(
            "minimal SicHash has faster queries than RecSplit",
            "significantly faster",
            "at most 0.8 times its query time at equal space, in the geometric mean over N",
            query_ratio_within(&minimal, &series(points, "recsplit", false), 0.0, 0.8),
        ),
    ]
}

fn findings(data: &Data) -> Vec<[String; 2]> {
    let points = judged(&data.points_in(Rivals::Today));
    let finding = |method: &str| {
        let ratio =
            query_ratio(&series(&points, "sichash", false), &series(&points, method, false))?;
        Some([
            format!("SicHash's query time over {}'s", label(method)),
            format!("{}, in the geometric mean over N", with_interval(&ratio, RISK)),
        ])
    };
    ["phastr", "ptrhash"].into_iter().filter_map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// PTHash's and CHD's construction grows by half, and all rivals' queries take 20 ns.
    fn verdicts_with(growth: f64, [query, minimal_query]: [f64; 2], noise: f64) -> Vec<Verdict> {
        let ours = [
            ("sichash", growth, query),
            ("sichash:minimal=true", growth, minimal_query),
            ("recsplit", growth, 20.0),
        ];
        let rivals = ["pthash", "chd", "bbhash"].map(|method| (method, 1.5, 20.0));
        let mut truths = Vec::new();
        for (spec, growth, query) in ours.into_iter().chain(rivals) {
            truths.push(Truth { n: 1, query, ..Truth::of(spec) });
            truths.push(Truth { n: 2, query, build: 100.0 * growth, ..Truth::of(spec) });
        }
        verdicts(&EXPERIMENT, &data(&truths, noise))
    }

    #[test]
    #[cfg_attr(not(all(feature = "cmph", feature = "pthash")), ignore = "needs the feature native")]
    fn each_claim_can_hold_differ_or_stay_open() {
        assert_eq!(verdicts_with(1.1, [14.0, 15.0], QUIET), [Verdict::Holds; 4]);
        assert_eq!(verdicts_with(1.6, [30.0, 40.0], QUIET), [Verdict::Differs; 4]);
        assert_eq!(verdicts_with(1.1, [14.0, 15.0], NOISY), [Verdict::Inconclusive; 4]);
    }

    #[test]
    fn a_size_that_was_measured_once_is_judged_only_if_all_were() {
        let mut points = data(&[1, 2].map(|n| Truth { n, ..Truth::of("sichash") }), QUIET).points;
        let sizes =
            |points: &[Point]| judged(points).iter().map(|point| point.n).collect::<Vec<_>>();
        points[1].measurements.truncate(1);
        assert_eq!(sizes(&points), [1]);
        points[0].measurements.truncate(1);
        assert_eq!(sizes(&points), [1, 2]);
    }

    #[test]
    fn the_papers_plot_meets_each_criterion_but_for_the_overhead_in_which_its_text_differs() {
        use Verdict::*;
        for largest in [10_000_000, 20_000_000, 50_000_000, 200_000_000] {
            let mut measured = published::scaling(&[]);
            measured.retain(|point| point.n <= largest);
            let papers = published::scaling(&measured);
            assert_eq!(papers, measured);
            let verdicts = claims(&papers).into_iter().map(|claim| claim.outcome.unwrap().1);
            assert_eq!(verdicts.collect::<Vec<_>>(), [Holds, Holds, Differs, Holds]);
        }
    }
}
