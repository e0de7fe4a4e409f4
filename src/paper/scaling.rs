//! Construction and query throughput against the number of keys, at equal space.

use super::claim::{Outcome, RISK, Verdict, with_interval};
use super::{Claim, Data, Experiment, Rivals, Work};
use crate::analysis::statistics::median;
use crate::analysis::{Estimate, Objective, Point};
use crate::figures::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use crate::figures::{Axis, Exhibit, style, tables};
use crate::units;
use phfbench_competitors::Style;

const SICHASH: &str = "sichash:alpha=0.95,p1=0.44,p2=0.36";
const SICHASH_MINIMAL: &str = "sichash:alpha=0.95,p1=0.43,p2=0.3,minimal=true";
const PTHASH: &str = "pthash:alpha=0.95,c=3.7";
const PTRHASH: &str = "ptrhash:variant=compact,lambda=3.8";
const CHD: &str = "chd:alpha=0.95,b=5";
const RECSPLIT: &str = "recsplit:leaf=4,b=100";
const BBHASH: &str = "bbhash:gamma=1.75";

/// As near as each method gets to the paper's 1.8 bits at load factor 0.95, or 2.2 bits if
/// minimal, or 3.5 bits for BBHash. A setting may be for one field alone.
const SETTINGS: [(&str, Option<Rivals>); 12] = [
    (SICHASH, None),
    (SICHASH_MINIMAL, None),
    (PTHASH, Some(Rivals::Paper)),
    ("pthash:alpha=0.99,c=4.55,minimal=true", Some(Rivals::Paper)),
    ("pthash:alpha=0.95,c=3.8,partition=1000000", Some(Rivals::Today)),
    ("pthash:alpha=0.99,c=4.7,minimal=true,partition=1000000", Some(Rivals::Today)),
    (CHD, None),
    (RECSPLIT, None),
    (BBHASH, None),
    (PTRHASH, None),
    ("phastplus:wrap=0,bucket_size=5.25", None),
    ("phastr", None),
];

pub const EXPERIMENT: Experiment = Experiment {
    name: "scaling",
    title: "Scaling with the number of keys",
    work: |scale| {
        let (specs, sizes) = (SETTINGS.map(|(spec, _)| spec.into()).into(), scale.scaling.into());
        vec![Work::Fixed { specs, sizes, repetitions: scale.repetitions }]
    },
    exhibits: |data| Rivals::BOTH.map(|rivals| exhibit(data, rivals)).into(),
    claims,
    findings,
};

/// The minimal form of a method that has both is drawn hollow.
fn legend_entry(series: &[&Point]) -> (String, Style) {
    let spec = &series[0].spec;
    let is_second_form = ["sichash", "pthash"].contains(&spec.method.as_str())
        && spec.parameter("minimal") == Some("true");
    let (style, bits) =
        (style::of(&spec.method, &[]), median(series.iter().map(|point| point.bits)));
    let label = format!(
        "{}{}, {bits:.2} bits",
        style::label(&spec.method),
        if is_second_form { " minimal" } else { "" }
    );
    (label, Style { filled: style.filled != is_second_form, ..style })
}

fn exhibit(data: &Data, rivals: Rivals) -> Exhibit {
    let settings = SETTINGS.iter().filter(|(_, field)| field.is_none_or(|field| field == rivals));
    let mut all = Vec::from_iter(settings.map(|(spec, _)| data.of(spec)));
    all.retain(|series| series.first().is_some_and(|point| rivals.include(&point.spec.method)));
    let sizes = std::collections::BTreeSet::from_iter(data.points.iter().map(|point| point.n));
    let mut x = Axis::logarithmic("Number of keys", sizes.iter().map(|&n| n as f64));
    x.ticks = sizes.iter().map(|&n| (n as f64, units::count(n))).collect();
    // `unit` gives the throughput that a series draws at height 1.
    let lines = |objective, unit: fn(&[&Point]) -> f64| {
        let line = |series: &Vec<&Point>| {
            let height = |time| throughput(time) / unit(series);
            let dot = |point: &&Point| Dot::of_point(point.n as f64, point, objective, height);
            Mark::Line(legend_entry(series).1, series.iter().map(dot).collect())
        };
        all.iter().map(line).collect()
    };
    let construction = Panel {
        title: "construction".into(),
        x: x.clone(),
        y: Axis::between("Throughput (% of its best)", 0.0, 115.0),
        marks: lines(Objective::Build, |series| {
            series.iter().map(|point| throughput(point.build())).fold(0.0, f64::max) / 100.0
        }),
    };
    let queries = Panel {
        title: "queries".into(),
        x,
        y: Axis::logarithmic(
            "Throughput (million queries/s)",
            all.iter().flatten().map(|point| 1000.0 / point.query()),
        ),
        marks: lines(Objective::Query, |_| 1.0),
    };
    let figure = Figure {
        title: format!("Scaling: {}", rivals.title()),
        caption: "Each method keeps one setting, near the paper's equal space; the legend gives the space measured. \
                  PTHash is built in one piece in the paper's field, and in partitions in today's."
            .to_owned() + " " + UNCERTAINTY,
        notes: Vec::new(),
        columns: 2,
        panels: vec![construction, queries],
        legend: all.iter().map(|series| legend_entry(series)).collect(),
    };
    Exhibit::figure(format!("scaling-{}", rivals.name()), figure)
        .with_data(tables::points(all.iter().flatten().copied()))
}

/// One setting's query time over the other's, in the geometric mean over the sizes.
fn query_ratio(data: &Data, spec: &str, other: &str) -> Option<Estimate> {
    let others = data.of(other);
    let ratio = |point: &Point| {
        let other = others.iter().find(|other| other.n == point.n)?;
        Some(point.times[&Objective::Query].over(&other.times[&Objective::Query]))
    };
    Estimate::geometric_mean(&Vec::from_iter(data.of(spec).into_iter().filter_map(ratio)))
}

fn query_ratio_within(data: &Data, [spec, other]: [&str; 2], least: f64, most: f64) -> Outcome {
    let ratio = query_ratio(data, spec, other)?;
    let verdict = Verdict::within(ratio.interval(), least..=most);
    Some((format!("{} times the query time", with_interval(&ratio, RISK)), verdict))
}

/// The time per key at the largest size that was measured, over that at the smallest.
fn growth(data: &Data, spec: &str) -> Option<Estimate> {
    let [first, .., last] = data.of(spec)[..] else { return None };
    let spans_all = data.points.iter().all(|point| (first.n..=last.n).contains(&point.n));
    spans_all.then(|| last.times[&Objective::Build].over(&first.times[&Objective::Build]))
}

fn flatter_than_rivals(data: &Data) -> Outcome {
    let rivals = [("PTHash", PTHASH), ("CHD", CHD), ("BBHash", BBHASH)];
    let own = growth(data, SICHASH)?;
    let (mut measured, mut verdict) =
        (format!("grows {} times", with_interval(&own, RISK)), Verdict::Holds);
    for (label, spec) in rivals {
        let theirs = growth(data, spec)?;
        measured += &format!("; {label} {}", with_interval(&theirs, RISK));
        verdict =
            verdict.min(Verdict::above(theirs.ratio_to(&own, RISK / rivals.len() as f64), 1.0));
    }
    Some((measured, verdict))
}

fn claims(data: &Data) -> Vec<Claim> {
    vec![
        Claim {
            claim: "construction scales better than PTHash's, CHD's and BBHash's",
            paper: "more constant",
            criterion: "from the smallest N to the largest, SicHash's time per key grows less than each of theirs",
            outcome: flatter_than_rivals(data),
        },
        Claim {
            claim: "queries are near PTHash's",
            paper: "close or faster",
            criterion: "at most 1.3 times its query time at equal space, in the geometric mean over N",
            outcome: query_ratio_within(data, [SICHASH, PTHASH], 0.0, 1.3),
        },
        Claim {
            claim: "the minimal variant's queries cost 5 to 10% more",
            paper: "about 5 to 10%",
            criterion: "from 1.03 to 1.12 times the other variant's query time, in the geometric mean over N",
            outcome: query_ratio_within(data, [SICHASH_MINIMAL, SICHASH], 1.03, 1.12),
        },
        Claim {
            claim: "minimal SicHash has faster queries than RecSplit",
            paper: "significantly faster",
            criterion: "at most 0.8 times its query time at equal space, in the geometric mean over N",
            outcome: query_ratio_within(data, [SICHASH_MINIMAL, RECSPLIT], 0.0, 0.8),
        },
    ]
}

fn findings(data: &Data) -> Vec<[String; 2]> {
    let rivals = [("PHast-R", "phastr"), ("PtrHash", PTRHASH)];
    let finding = |(label, spec): (&str, &str)| {
        let ratio = with_interval(&query_ratio(data, SICHASH, spec)?, RISK);
        Some([
            format!("SicHash's query time over {label}'s"),
            format!("{ratio}, in the geometric mean over N"),
        ])
    };
    rivals.into_iter().filter_map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// The rivals' construction grows by half, and their queries take 20 ns.
    fn verdicts_with(growth: f64, [query, minimal_query]: [f64; 2], noise: f64) -> Vec<Verdict> {
        let ours = [(SICHASH, growth, query), (SICHASH_MINIMAL, growth, minimal_query)];
        let mut truths = Vec::new();
        for (spec, growth, query) in
            ours.into_iter().chain([PTHASH, CHD, BBHASH, RECSPLIT].map(|it| (it, 1.5, 20.0)))
        {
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
}
