//! Construction and query throughput against the number of keys, at equal space.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Rivals, Work, published};
use crate::analysis::statistics::median;
use crate::analysis::{Estimate, MIN_REPETITIONS, Objective, Point};
use crate::contenders;
use crate::report::figures::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use crate::report::figures::{Axis, Exhibit, style};
use crate::report::sheets;
use crate::results::Spec;
use crate::text::units;
use itertools::Itertools;
use phfbench_method::Style;
use std::collections::{BTreeMap, BTreeSet};

/// From each method's front at five million keys, the fastest to build within about the paper's 1.8
/// bits at load factor 0.95, or 2.2 bits if minimal, or 3.5 bits for BBHash. The audit checks that.
const SETTINGS: [&str; 10] = [
    "sichash:alpha=0.95,p1=0.485,p2=0.386,b=20000",
    "sichash:alpha=0.98,p1=0.464,p2=0.179,minimal=true",
    "pthash:alpha=0.95,c=3.79",
    "pthash:alpha=0.99,c=4.29,minimal=true,partition=100000",
    "chd:alpha=0.95,b=5,prehash=true",
    "recsplit:leaf=7,b=50",
    "bbhash:gamma=1.7,prehash=true",
    "ptrhash:variant=compact,alpha=0.95,lambda=4.4,minimal=false",
    "phastplus:seed_bits=10,bucket_size=5.4,wrap=0,prehash=true",
    "phastr:bucket_size=4.5",
];

pub const EXPERIMENT: Experiment = Experiment {
    name: "scaling",
    title: "Scaling with the number of keys",
    draws_from: None,
    work: |scale| {
        let in_both_fields = |spec| [Rivals::Today, Rivals::Paper].map(|field| field.spell(spec));
        let specs = SETTINGS.into_iter().flat_map(in_both_fields).dedup().collect();
        let sizes = scale.scaling.into();
        vec![Work::Fixed { specs, sizes }]
    },
    exhibits: |data| data.fields().map(|rivals| exhibit(data, rivals)).into(),
    claims: |data| claims(&judged(&data.points_in(data.papers))),
    findings,
};

/// One setting's points, by ascending size.
type Series<'a> = Vec<&'a Point>;

/// What sets a series apart from its method's plain one.
fn remarks(spec: &Spec) -> Vec<&'static str> {
    let has_both_forms = ["sichash", "pthash", "ptrhash"].contains(&spec.method.as_str());
    let remarks = [
        (has_both_forms && spec.parameter("minimal") == Some("true"), "minimal"),
        (spec.parameter("partition").is_some_and(|size| size != "0"), "in partitions"),
    ];
    remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark).collect()
}

/// From the rows, as a stored run may have other settings than these. Plain ones come first.
fn all_series(points: &[Point]) -> Vec<Series<'_>> {
    let mut by_spec: BTreeMap<_, Series> = BTreeMap::new();
    for point in points {
        let place = SETTINGS
            .iter()
            .position(|setting| setting.split(':').next() == Some(&point.spec.method));
        by_spec.entry((place, remarks(&point.spec).len(), &point.spec)).or_default().push(point);
    }
    by_spec.into_values().collect()
}

/// A minimal form is drawn hollow, and any further one with another marker.
fn styles(all: &[Series]) -> Vec<Style> {
    let mut styles: Vec<Style> = Vec::new();
    for series in all {
        let mut style = style::of(&series[0].spec.method, &[]);
        style.filled ^= remarks(&series[0].spec).contains(&"minimal");
        for spare in 0..style::SERIES_COUNT {
            if styles.iter().any(|&taken| style::key(taken) == style::key(style)) {
                style.marker = style::series(spare).marker;
            }
        }
        styles.push(style);
    }
    styles
}

fn label(series: &Series) -> String {
    let mut words = vec![contenders::credited_label(&series[0].spec.method)];
    words.extend(remarks(&series[0].spec).into_iter().map(String::from));
    words.join(" ")
}

/// Construction as a percentage of each series' best, or queries as they are.
fn lines(all: &[Series], objective: Objective, is_papers: bool) -> Vec<Mark> {
    let line = |(series, style): (&Series, Style)| {
        let best = series.iter().map(|point| throughput(point.build())).fold(0.0, f64::max);
        let unit = if objective == Objective::Build { best / 100.0 } else { 1.0 };
        let height = |time| throughput(time) / unit;
        let dot = |point: &&Point| {
            let x = point.n as f64;
            let y = height(point.cost(objective));
            match is_papers {
                true => Dot::new(
                    x,
                    y,
                    format!("{} in the paper: {y:.1}", contenders::label(&point.spec.method)),
                ),
                false => Dot::of_point(x, point, objective, height),
            }
        };
        Mark::Line(style, series.iter().map(dot).collect())
    };
    all.iter().zip(styles(all)).map(line).collect()
}

fn exhibit(data: &Data, rivals: Rivals) -> Exhibit {
    let measured = data.points_in(rivals);
    let ours = all_series(&measured);
    let published = if rivals == Rivals::Today { Vec::new() } else { published::scaling() };
    let papers = all_series(&published);
    let points = || ours.iter().chain(&papers).flatten();
    let sizes: BTreeSet<_> = points().map(|point| point.n).collect();
    let mut x = Axis::logarithmic("Number of keys", sizes.iter().map(|&n| n as f64));
    // 100M would touch 200M.
    let named = sizes.iter().filter(|&&n| n != 100_000_000);
    x.ticks = named.map(|&n| (n as f64, units::count(n))).collect();
    let relative = Axis::between("Throughput (% of its best)", 0.0, 115.0);
    let rates = points().map(|point| throughput(point.query()));
    let absolute = Axis::logarithmic("Throughput (million queries/s)", rates);
    let mut panels = Vec::new();
    for (all, is_papers) in [(&ours, false), (&papers, true)] {
        let whose = if is_papers { "in the paper" } else { "measured" };
        for (what, y, objective) in [
            ("construction", &relative, Objective::Build),
            ("queries", &absolute, Objective::Query),
        ] {
            let title = format!("{what}, {whose}");
            let marks = lines(all, objective, is_papers);
            panels.extend((!all.is_empty()).then(|| Panel {
                title,
                x: x.clone(),
                y: y.clone(),
                marks,
            }));
        }
    }
    let entry = |series: &Series| {
        format!("{}, {:.2} bits", label(series), median(series.iter().map(|point| point.bits)))
    };
    let credit = if papers.is_empty() { "" } else { published::CREDIT };
    let figure = Figure {
        title: format!("Scaling: {}", rivals.title()),
        caption: format!(
            "Each method keeps one setting from its front; the legend gives the space that we measured. {credit}"
        ),
        notes: vec![UNCERTAINTY.into()],
        columns: 2,
        panels,
        legend: ours.iter().map(entry).zip(styles(&ours)).collect(),
    };
    Exhibit::figure(format!("scaling-{}", rivals.name()), figure)
        .with_data(sheets::points(ours.iter().flatten().copied()))
}

/// Without the sizes that were repeated less than others, and too little for a verdict.
pub fn judged(points: &[Point]) -> Vec<Point> {
    let repetitions = |point: &Point| point.measurements.len().min(MIN_REPETITIONS);
    let most = points.iter().map(repetitions).max();
    let repeated = points.iter().filter(|point| Some(repetitions(point)) == most);
    let sizes: BTreeSet<_> = repeated.map(|point| point.n).collect();
    points.iter().filter(|point| sizes.contains(&point.n)).cloned().collect()
}

/// A method's plainest series that is not a minimal form. Empty if there is none.
fn plain<'a>(points: &'a [Point], method: &str) -> Series<'a> {
    series(points, method, false)
}

fn series<'a>(points: &'a [Point], method: &str, is_minimal_form: bool) -> Series<'a> {
    let fits = |series: &Series| {
        let spec = &series[0].spec;
        spec.method == method && remarks(spec).contains(&"minimal") == is_minimal_form
    };
    all_series(points).into_iter().find(fits).unwrap_or_default()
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

/// The time per key at the largest size that was measured, over that at the smallest.
fn growth(points: &[Point], method: &str) -> Option<Estimate> {
    let [first, .., last] = plain(points, method)[..] else { return None };
    let spans_all = points.iter().all(|point| (first.n..=last.n).contains(&point.n));
    spans_all.then(|| last.times[&Objective::Build].over(&first.times[&Objective::Build]))
}

fn flatter_than_rivals(points: &[Point]) -> Outcome {
    let own = growth(points, "sichash")?;
    let mut measured = format!("grows {} times", with_interval(&own, RISK));
    let mut verdict = Verdict::Holds;
    for method in ["pthash", "chd", "bbhash"] {
        let theirs = growth(points, method)?;
        measured += &format!("; {} {}", contenders::label(method), with_interval(&theirs, RISK));
        // The paper's own BBHash would fail this.
        if method != "bbhash" {
            verdict = verdict.min(Verdict::above(theirs.ratio_to(&own, RISK / 2.0), 1.0));
        }
    }
    Some((measured, verdict))
}

pub fn claims(points: &[Point]) -> Vec<Claim> {
    let sichash = plain(points, "sichash");
    let minimal = series(points, "sichash", true);
    vec![
        Claim {
            claim: "construction scales better than PTHash's and CHD's",
            paper: "more constant; its text names BBHash too, which in its plot speeds up until 20 million keys",
            criterion: "from the smallest N to the largest that was repeated, SicHash's time per key grows less than each of theirs",
            topic: Topic::Time,
            outcome: flatter_than_rivals(points),
        },
        Claim {
            claim: "queries are near PTHash's",
            paper: "close or faster",
            criterion: "at most 1.3 times its query time at equal space, in the geometric mean over N",
            topic: Topic::Time,
            outcome: query_ratio_within(&sichash, &plain(points, "pthash"), 0.0, 1.3),
        },
        Claim {
            claim: "the minimal variant's queries cost a little more",
            paper: "about 5 to 10% in its text, but 11 to 27% in its plot",
            criterion: "from 1.05 to 1.27 times the other variant's query time, in the geometric mean over N",
            topic: Topic::Time,
            outcome: query_ratio_within(&minimal, &sichash, 1.05, 1.27),
        },
        Claim {
            claim: "minimal SicHash has faster queries than RecSplit",
            paper: "significantly faster",
            criterion: "at most 0.8 times its query time at equal space, in the geometric mean over N",
            topic: Topic::Time,
            outcome: query_ratio_within(&minimal, &plain(points, "recsplit"), 0.0, 0.8),
        },
    ]
}

fn findings(data: &Data) -> Vec<[String; 2]> {
    let points = judged(&data.points_in(Rivals::Today));
    let finding = |method: &str| {
        let all = all_series(&points);
        let theirs = all.iter().find(|series| series[0].spec.method == method)?;
        let ratio = with_interval(&query_ratio(&plain(&points, "sichash"), theirs)?, RISK);
        Some([
            format!("SicHash's query time over {}'s", contenders::label(method)),
            format!("{ratio}, in the geometric mean over N"),
        ])
    };
    ["phastr", "ptrhash"].into_iter().filter_map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// The rivals' construction grows by half, and their queries take 20 ns.
    fn verdicts_with(growth: f64, [query, minimal_query]: [f64; 2], noise: f64) -> Vec<Verdict> {
        let ours = [("sichash", growth, query), ("sichash:minimal=true", growth, minimal_query)];
        let rivals = ["pthash", "chd", "bbhash", "recsplit"].map(|method| (method, 1.5, 20.0));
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
    fn the_papers_own_values_meet_every_criterion_up_to_each_scales_largest_size() {
        for largest in [10_000_000, 20_000_000, 50_000_000, 200_000_000] {
            let mut points = published::scaling();
            points.retain(|point| point.n <= largest);
            for claim in claims(&points) {
                assert_eq!(claim.outcome.unwrap().1, Verdict::Holds, "{}", claim.claim);
            }
        }
    }
}
