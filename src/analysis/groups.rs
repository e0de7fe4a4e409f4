//! The points that share a figure: those of one size and thread limit.

use super::statistics::median;
use super::{MIN_REPETITIONS, Objective, Point, front, points};
use crate::results::{Metric, Run, Subject, TableRecord};
use crate::text::units;
use std::collections::BTreeSet;

/// The points that may stand on one front.
#[derive(Debug, Clone)]
pub struct Group {
    pub n: u64,
    pub thread_limit: usize,
    pub points: Vec<Point>,
    pub table: Option<TableRecord>,
    /// The methods of its run that are not built in, by name.
    pub outside: Vec<String>,
    /// Whether its overall fronts rest on too few repetitions: the run was cut short, or repeated
    /// nothing.
    pub provisional: bool,
}

impl Group {
    pub fn reaching(&self, load_factor: f64) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().filter(move |point| point.reaches(load_factor))
    }

    pub fn front_of(&self, method: &str, load_factor: f64, objective: Objective) -> Vec<&Point> {
        front(self.reaching(load_factor).filter(|point| point.spec.method == method), objective)
    }

    /// A point with too few repetitions is not on it, and yet keeps off those that it beats.
    pub fn overall_front(&self, load_factor: f64, objective: Objective) -> Vec<&Point> {
        let mut front = front(self.reaching(load_factor), objective);
        front.retain(|point| self.provisional || is_repeated(point));
        front
    }

    /// Those that its points compete in.
    pub fn times(&self) -> Vec<Objective> {
        Vec::from_iter(BTreeSet::from_iter(
            self.points.iter().flat_map(|point| point.times.keys().copied()),
        ))
    }

    /// What its points compete as.
    pub fn subject(&self) -> Subject {
        let of_run = if self.table.is_some() { Subject::Table } else { Subject::Function };
        self.points.first().map_or(of_run, |point| point.subject)
    }

    pub fn metric(&self, objective: Objective) -> Metric {
        objective.of(self.subject())
    }

    /// The unit of [`Point::space`].
    pub fn space_unit(&self) -> &'static str {
        self.subject().space_unit()
    }

    /// The time of hashing alone, in one way to query.
    pub fn floor(&self, query: Objective) -> Option<f64> {
        let functions = self.points.iter().filter(|point| point.subject == Subject::Function);
        let measurements = functions.flat_map(|point| &point.measurements);
        let times = Vec::from_iter(
            measurements.filter_map(|measurement| measurement.hashing.get(&query).copied()),
        );
        (!times.is_empty()).then(|| median(times))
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
            outside: self.outside.clone(),
            ..*self
        }
    }

    pub fn title(&self) -> String {
        let remark = if self.provisional { ", provisional: under 3 repetitions" } else { "" };
        let table = self.table.map_or(String::new(), |table| format!(", {table}"));
        format!(
            "n = {}, {}{table}{remark}",
            units::count(self.n),
            units::plural(self.thread_limit, "thread")
        )
    }
}

fn is_repeated(point: &Point) -> bool {
    point.measurements.len() >= MIN_REPETITIONS
}

/// By ascending size and thread limit.
pub fn groups(run: &Run) -> Vec<Group> {
    let methods = BTreeSet::from_iter(run.rows.iter().map(|row| row.spec.method.clone()));
    let outside =
        Vec::from_iter(methods.into_iter().filter(|it| phfbench_competitors::find(it).is_none()));
    let group = |points: &[Point]| {
        let (n, thread_limit) = (points[0].n, points[0].thread_limit);
        let mut points = Vec::from_iter(points.iter().filter(|it| it.competes()).cloned());
        let is_settled = !run.manifest.unfinished && points.iter().any(is_repeated);
        // A sweep measures a point once on purpose, if it is far from the overall fronts.
        if is_settled
            && !run.manifest.searches.iter().any(|it| (it.n, it.thread_limit) == (n, thread_limit))
        {
            points.retain(is_repeated);
        }
        let provisional = !is_settled && !points.iter().all(is_repeated);
        Group {
            n,
            thread_limit,
            points,
            table: run.manifest.table,
            outside: outside.clone(),
            provisional,
        }
    };
    points(&run.rows, run.times)
        .chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit))
        .map(group)
        .collect()
}
