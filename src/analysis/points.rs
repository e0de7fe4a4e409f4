//! From rows to one point per configuration.

use super::front;
use super::statistics::median;
use crate::field::Spec;
use crate::results::{Objective, Row, Run, Sample, Status};
use crate::units;
use std::collections::BTreeMap;

/// A point on a front is the median of at least this many repetitions.
pub const MIN_REPETITIONS: usize = 3;

/// A function may miss a load factor by this much, as its range is rounded.
const LOAD_FACTOR_SLACK: f64 = 0.001;

/// A configuration's medians at one size and thread limit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Point {
    pub spec: Spec,
    pub n: u64,
    pub thread_limit: usize,
    pub load_factor: f64,
    pub bits: f64,
    pub times: BTreeMap<Objective, f64>,
    /// Never empty.
    pub samples: Vec<Sample>,
}

impl Point {
    /// Infinite for a time that was not measured.
    pub fn cost(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Space => self.bits,
            time => self.times.get(&time).copied().unwrap_or(f64::INFINITY),
        }
    }

    pub fn build(&self) -> f64 {
        self.cost(Objective::Build)
    }

    pub fn query(&self) -> f64 {
        self.cost(Objective::Query)
    }

    pub fn reaches(&self, load_factor: f64) -> bool {
        self.load_factor >= load_factor - LOAD_FACTOR_SLACK
    }

    /// The median of a figure that samples may lack.
    pub fn median_of(&self, figure: impl Fn(&Sample) -> Option<f64>) -> Option<f64> {
        let values = Vec::from_iter(self.samples.iter().filter_map(figure));
        (!values.is_empty()).then(|| median(values))
    }

    /// Nanoseconds per key in one part of construction.
    pub fn phase(&self, name: &str) -> Option<f64> {
        self.median_of(|sample| {
            sample.phases.iter().find(|phase| phase.0 == name).map(|phase| phase.1)
        })
    }

    /// Load factor, bits per key, build and query time, as tables show them.
    pub fn figures(&self) -> [String; 4] {
        let [build, query] = [self.build(), self.query()].map(units::nanoseconds);
        [format!("{:.3}", self.load_factor), format!("{:.3}", self.bits), build, query]
    }

    pub fn describe(&self) -> String {
        let [load_factor, bits, build, query] = self.figures();
        format!(
            "{}\n{bits} bits/key, build {build} ns/key, query {query} ns, load factor {load_factor}",
            self.spec
        )
    }
}

/// A configuration that was ever `wrong` has no point.
pub fn points(rows: &[Row]) -> Vec<Point> {
    let mut grouped: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    rows.iter()
        .for_each(|row| grouped.entry((row.n, row.thread_limit, &row.spec)).or_default().push(row));
    let point = |((n, thread_limit, spec), rows): ((u64, usize, &Spec), Vec<&Row>)| {
        let samples = Vec::from_iter(rows.iter().filter_map(|row| row.outcome.clone().ok()));
        let median_of = |objective| median(samples.iter().filter_map(|s| s.cost(objective)));
        let (bits, times) =
            (median_of(Objective::Space), Objective::TIMES.map(|t| (t, median_of(t))));
        let load_factor = median(samples.iter().map(|sample| sample.load_factor));
        let sound = !samples.is_empty() && rows.iter().all(|row| row.status() != Status::Wrong);
        sound.then(|| Point {
            spec: spec.clone(),
            n,
            thread_limit,
            load_factor,
            bits,
            times: times.into(),
            samples,
        })
    };
    grouped.into_iter().filter_map(point).collect()
}

/// The points that may stand on one front.
#[derive(Debug, Clone)]
pub struct Group {
    pub n: u64,
    pub thread_limit: usize,
    pub points: Vec<Point>,
    /// Whether some have too few repetitions. They count only if the run was cut short, or if
    /// there are no others.
    pub provisional: bool,
}

impl Group {
    pub fn reaching(&self, load_factor: f64) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().filter(move |point| point.reaches(load_factor))
    }

    pub fn front_of(&self, method: &str, load_factor: f64, objective: Objective) -> Vec<&Point> {
        front(self.reaching(load_factor).filter(|point| point.spec.method == method), objective)
    }

    /// In the order of the registry; outside programs follow by name.
    pub fn methods(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.points.iter().map(|point| point.spec.method.as_str()));
        let known = phfbench_competitors::all();
        names.sort_by_key(|&name| {
            (known.iter().position(|m| m.info().name == name).unwrap_or(usize::MAX), name)
        });
        names.dedup();
        names
    }

    pub fn only(&self, wanted: impl Fn(&Point) -> bool) -> Self {
        Self {
            points: self.points.iter().filter(|point| wanted(point)).cloned().collect(),
            ..*self
        }
    }

    pub fn title(&self) -> String {
        let remark = if self.provisional { ", provisional: under 3 repetitions" } else { "" };
        format!(
            "n = {}, {}{remark}",
            units::count(self.n),
            units::plural(self.thread_limit, "thread")
        )
    }
}

/// By ascending size and thread limit.
pub fn groups(run: &Run) -> Vec<Group> {
    let group = |points: &[Point]| {
        let repeated = |point: &Point| point.samples.len() >= MIN_REPETITIONS;
        let strict = !run.manifest.unfinished && points.iter().any(repeated);
        let kept =
            Vec::from_iter(points.iter().filter(|point| !strict || repeated(point)).cloned());
        let provisional = !kept.iter().all(repeated);
        Group { n: points[0].n, thread_limit: points[0].thread_limit, points: kept, provisional }
    };
    points(&run.rows)
        .chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit))
        .map(group)
        .collect()
}
