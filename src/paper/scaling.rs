//! Construction and query throughput against the number of keys, at equal space.

use super::{Claim, Data, Experiment, Rivals, Work};
use crate::analysis::statistics::median;
use crate::analysis::{Objective, Point};
use crate::figures::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use crate::figures::{Axis, Exhibit, style, tables};
use crate::units;
use phfbench_competitors::Style;

const SICHASH: &str = "sichash:alpha=0.95,p1=0.44,p2=0.36";
const SICHASH_MINIMAL: &str = "sichash:alpha=0.95,p1=0.43,p2=0.3,minimal=true";
const PTHASH: &str = "pthash:alpha=0.95,c=3.7";

/// As near as each method gets to the paper's 1.8 bits at load factor 0.95, or 2.2 bits if
/// minimal, or 3.5 bits for BBHash. A setting may be for one field alone.
const SETTINGS: [(&str, Option<Rivals>); 12] = [
    (SICHASH, None),
    (SICHASH_MINIMAL, None),
    (PTHASH, Some(Rivals::Paper)),
    ("pthash:alpha=0.99,c=4.55,minimal=true", Some(Rivals::Paper)),
    ("pthash:alpha=0.95,c=3.8,partition=1000000", Some(Rivals::Today)),
    ("pthash:alpha=0.99,c=4.7,minimal=true,partition=1000000", Some(Rivals::Today)),
    ("chd:alpha=0.95,b=5", None),
    ("recsplit:leaf=4,b=100", None),
    ("bbhash:gamma=1.75", None),
    ("ptrhash:variant=compact,lambda=3.8", None),
    ("phastplus:wrap=0,bucket_size=5.25", None),
    ("phastr", None),
];

pub const EXPERIMENT: Experiment = Experiment {
    name: "scaling",
    title: "Scaling with the number of keys",
    work: |scale| {
        let (specs, sizes) = (SETTINGS.map(|(spec, _)| spec.into()).into(), scale.scaling.into());
        vec![Work::Fixed { specs, sizes, repetitions: scale.repetitions, patience: scale.patience }]
    },
    exhibits: |data| Rivals::BOTH.map(|rivals| exhibit(data, rivals)).into(),
    claims,
};

/// Throughput at each size, as a share of the series' best.
fn relative_throughput(series: &[&Point]) -> Vec<f64> {
    let best = series.iter().map(|point| point.build()).fold(f64::INFINITY, f64::min);
    series.iter().map(|point| best / point.build()).collect()
}

/// The minimal form of a method that has both is drawn hollow.
fn legend_entry(series: &[&Point]) -> (String, Style) {
    let spec = &series[0].spec;
    let is_second_form = ["sichash", "pthash"].contains(&spec.method.as_str())
        && spec.parameter("minimal") == Some("true");
    let (style, bits) = (style::of(&spec.method), median(series.iter().map(|point| point.bits)));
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
    let mut x = Axis::logarithmic("Number of keys", data.scale.scaling.iter().map(|&n| n as f64));
    x.ticks = data.scale.scaling.iter().map(|&n| (n as f64, units::count(n))).collect();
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
                  PTHash is built in one piece in the paper's field, and in partitions in today's. \
                  At scale standard, measurements of more than six seconds are made once."
            .into(),
        notes: vec![UNCERTAINTY.into()],
        columns: 2,
        panels: vec![construction, queries],
        legend: all.iter().map(|series| legend_entry(series)).collect(),
    };
    Exhibit::figure(format!("scaling-{}", rivals.name()), figure)
        .with_data(tables::points(all.iter().flatten().copied()))
}

/// The median over the sizes of one setting's query time divided by the other's.
fn query_ratio(data: &Data, spec: &str, other: &str) -> Option<f64> {
    let others = data.of(other);
    let ratio = |point: &Point| {
        Some(point.query() / others.iter().find(|other| other.n == point.n)?.query())
    };
    Some(Vec::from_iter(data.of(spec).into_iter().filter_map(ratio)))
        .filter(|ratios| !ratios.is_empty())
        .map(median)
}

fn claims(data: &Data) -> Vec<Claim> {
    let series = data.of(SICHASH);
    let lowest = relative_throughput(&series)
        .into_iter()
        .reduce(f64::min)
        .filter(|_| series.len() == data.scale.scaling.len());
    let near = |rival: &str, label: &str, paper| Claim {
        claim: format!("queries are near {label}"),
        paper,
        criterion: "SicHash's query time is at most 1.3 times the rival's, in the median over N",
        finding: query_ratio(data, SICHASH, rival)
            .map(|ratio| (format!("{ratio:.2} times its query time"), ratio <= 1.3)),
    };
    let extra = query_ratio(data, SICHASH_MINIMAL, SICHASH).map(|ratio| 100.0 * (ratio - 1.0));
    vec![
        Claim {
            claim: "construction scales flatly".into(),
            paper: "88% of its best at worst",
            criterion: "at every N, SicHash has at least 80% of its best throughput",
            finding: lowest
                .map(|share| (format!("{:.0}% of its best at worst", 100.0 * share), share >= 0.8)),
        },
        near(PTHASH, "PTHash's", "close or faster"),
        near("phastr", "PHast-R's (today's field)", "near the fastest"),
        Claim {
            claim: "query cost of the minimal variant".into(),
            paper: "5 to 10%",
            criterion: "from 3 to 12%, in the median over N",
            finding: extra.map(|extra| (format!("{extra:.1}%"), (3.0..=12.0).contains(&extra))),
        },
    ]
}
