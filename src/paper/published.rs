//! The figures that the paper itself gives, by Lehmann, Sanders and Walzer (ALENEX 2023).

use crate::analysis::statistics::Margin;
use crate::analysis::{Estimate, Group, Objective, Point};
use crate::report::figures::chart::throughput;
use crate::results::{Measurement, Spec};
use itertools::Itertools;

pub const CREDIT: &str = "The paper's values are by Lehmann, Sanders and Walzer, from a Xeon E5-2670 v3: \
    compare ratios, not times.";

/// For a panel's title.
pub fn whose(is_papers: bool) -> &'static str {
    if is_papers { "in the paper" } else { "measured" }
}

const MILLIONS: [u64; 8] = [1, 2, 5, 10, 20, 50, 100, 200];

/// Its scaling figure: the SPEC, the percent of the best construction throughput, and millions of
/// queries per second.
#[rustfmt::skip]
const SCALING: [(&str, [f64; 8], [f64; 8]); 7] = [
    ("sichash:",
        [100.0, 99.35, 92.35, 90.23, 87.62, 92.84, 87.90, 89.65],
        [15.54, 14.30, 13.48, 14.26, 14.61, 14.11, 11.51, 8.872]),
    ("sichash:minimal=true",
        [99.71, 100.0, 94.09, 81.42, 84.14, 96.15, 90.53, 91.53],
        [13.90, 12.84, 11.96, 12.42, 12.14, 11.79, 9.098, 7.717]),
    ("pthash:",
        [100.0, 95.91, 78.50, 76.88, 72.65, 67.04, 61.13, 56.40],
        [19.89, 16.92, 15.46, 13.78, 12.24, 12.67, 10.73, 8.521]),
    ("pthash:minimal=true",
        [100.0, 96.50, 78.77, 76.82, 72.96, 67.28, 61.52, 55.22],
        [18.61, 16.26, 14.87, 12.43, 12.87, 11.88, 10.05, 8.096]),
    ("chd:",
        [100.0, 94.31, 87.05, 83.01, 79.12, 64.74, 54.72, 41.70],
        [8.216, 7.455, 6.118, 6.227, 5.603, 5.613, 4.677, 3.761]),
    ("recsplit:",
        [100.0, 98.44, 96.66, 96.05, 94.18, 94.44, 92.98, 91.59],
        [6.169, 5.920, 5.543, 5.362, 4.865, 4.882, 4.094, 3.554]),
    ("bbhash:",
        [59.97, 71.59, 89.57, 94.58, 100.0, 96.15, 74.79, 60.40],
        [13.91, 12.08, 11.41, 12.26, 11.76, 11.02, 7.216, 5.921]),
];

/// The load factors of [`TABLE`].
pub const PANELS: [f64; 3] = [0.85, 0.95, 1.0];

/// Its appendix's points from the Pareto fronts: the load factor, the SPEC, and bits and
/// nanoseconds per key.
pub const TABLE: [(f64, &str, f64, f64); 16] = [
    (1.0, "recsplit:leaf=5,b=100", 2.01, 350.0),
    (1.0, "pthash:alpha=0.95,c=3,minimal=true", 2.06, 3333.0),
    (1.0, "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true", 2.04, 340.0),
    (1.0, "recsplit:leaf=3,b=50", 2.50, 259.0),
    (1.0, "pthash:alpha=0.95,c=6,minimal=true", 2.51, 327.0),
    (1.0, "sichash:alpha=0.9,p1=0.21,p2=0.78,minimal=true", 2.50, 204.0),
    (0.95, "recsplit:leaf=8,b=250", 1.78, 1316.0),
    (0.95, "pthash:alpha=0.95,c=3", 1.76, 1639.0),
    (0.95, "sichash:alpha=0.95,p1=0.44,p2=0.41", 1.75, 305.0),
    (0.95, "recsplit:leaf=5,b=50", 2.09, 315.0),
    (0.95, "pthash:alpha=0.95,c=5.8", 2.06, 375.0),
    (0.95, "sichash:alpha=0.95,p1=0.43,p2=0.18", 2.04, 220.0),
    (0.85, "pthash:alpha=0.85,c=4.6", 1.61, 351.0),
    (0.85, "sichash:alpha=0.85,p1=0.48,p2=0.51", 1.61, 211.0),
    (0.85, "pthash:alpha=0.85,c=7.4", 1.91, 235.0),
    (0.85, "sichash:alpha=0.85,p1=0.45,p2=0.31", 1.89, 189.0),
];

fn point(spec: &str, n: u64, times: &[(Objective, f64)]) -> Point {
    let (method, config) = spec.split_once(':').expect("each SPEC above has a colon");
    // The paper gives no intervals, so its values are taken as exact.
    let margin = Some(Margin { variance: 1e-12, freedom: 100.0 });
    Point {
        spec: Spec { method: method.into(), config: config.into() },
        n,
        times: times.iter().map(|&(time, value)| (time, Estimate::new(value, margin))).collect(),
        measurements: vec![Measurement::default()],
        ..Point::default()
    }
}

/// At those of its sizes that `measured` has too, or at all if that leaves no curve. Times of
/// construction are right only in their ratios within one series.
pub fn scaling(measured: &[Point]) -> Vec<Point> {
    let mut points = Vec::new();
    for (index, millions) in MILLIONS.into_iter().enumerate() {
        for (spec, builds, queries) in SCALING {
            // Throughput and time are each other's inverse.
            let times = [(Objective::Build, builds[index]), (Objective::Query, queries[index])];
            let times = times.map(|(objective, rate)| (objective, throughput(rate)));
            points.push(point(spec, millions * 1_000_000, &times));
        }
    }
    let is_shared = |point: &Point| measured.iter().any(|own| own.n == point.n);
    if points.iter().filter(|point| is_shared(point)).count() > SCALING.len() {
        points.retain(is_shared);
    }
    points
}

/// Its figure of bucket sizes. A line of the file is one front: its setting, and then bits per key
/// and million keys per second, for one point in each 0.02 bits.
pub fn bucket_sizes() -> Vec<Point> {
    let mut points = Vec::new();
    for line in include_str!("bucket-size.txt").lines() {
        let (setting, figures) = line.split_once(' ').expect("each line has figures");
        let figures = figures.split(' ').map(|figure| figure.parse().expect("it is a number"));
        for (bits, rate) in figures.tuples() {
            let spec = format!("sichash:{setting},bits={bits}");
            points.push(Point { bits, ..point(&spec, 0, &[(Objective::Build, throughput(rate))]) });
        }
    }
    points
}

pub fn fronts() -> Group {
    let n = 5_000_000;
    let points = TABLE.map(|(load_factor, spec, bits, build)| {
        let load_factor = if spec.starts_with("recsplit") { 1.0 } else { load_factor };
        Point { load_factor, bits, ..point(spec, n, &[(Objective::Build, build)]) }
    });
    Group { n, points: points.into(), ..Group::default() }
}
