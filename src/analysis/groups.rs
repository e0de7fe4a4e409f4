//! The points that share a figure: those of one size and thread limit.

use super::statistics::median;
use super::{
    MIN_REPETITIONS, Objective, Point, Resolution, by_size_and_threads, front, points_queried_by,
    turns,
};
use crate::results::{Metric, Run, Subject, TableRecord};
use crate::text::units;
use itertools::Itertools;
use std::collections::BTreeSet;

/// The points that may stand on one front.
#[derive(Debug, Clone, Default)]
pub struct Group {
    pub n: u64,
    pub thread_limit: usize,
    /// Those that query a function at once. A query's time is the one that each of them sees.
    pub query_threads: usize,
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

    /// A point that is not confirmed is not on it, and yet keeps off those that it beats.
    pub fn overall_front(&self, load_factor: f64, objective: Objective) -> Vec<&Point> {
        let mut front = front(self.reaching(load_factor), objective);
        front.retain(|point| self.provisional || point.is_confirmed(objective));
        front
    }

    /// Those that its points compete in.
    pub fn times(&self) -> Vec<Objective> {
        self.points.iter().flat_map(|point| point.times.keys().copied()).sorted().dedup().collect()
    }

    /// All that has a winner.
    pub fn objectives(&self) -> Vec<Objective> {
        [vec![Objective::Balance, Objective::Space], self.times()].concat()
    }

    /// Its [`times`](Self::times), but for construction if another group has the very same.
    pub fn own_times(&self) -> Vec<Objective> {
        let mut times = self.times();
        times.retain(|&time| self.query_threads == 1 || time != Objective::Build);
        times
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

    /// Whether an outside program timed these queries itself, at a few moments, and took no turns.
    pub fn is_own_time(&self, point: &Point) -> bool {
        point.turns == 0 && self.outside.contains(&point.spec.method)
    }

    /// The time of hashing alone, in one way to query.
    pub fn floor(&self, query: Objective) -> Option<f64> {
        let functions = self.points.iter().filter(|point| point.subject == Subject::Function);
        let measurements = functions.flat_map(|point| &point.measurements);
        let times: Vec<_> = measurements
            .filter_map(|measurement| measurement.hashing.get(&query).copied())
            .collect();
        let has_turns = self.points.iter().any(|point| point.turns > 0);
        (!times.is_empty())
            .then(|| if has_turns { turns::undisturbed(&times) } else { median(times) })
    }

    /// In the order of the registry; outside programs follow by name.
    pub fn methods(&self) -> Vec<&str> {
        let mut names: Vec<_> =
            self.points.iter().map(|point| point.spec.method.as_str()).collect();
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

    /// Whether its run lacks settings that it was meant to have.
    pub fn is_unfinished(&self) -> bool {
        self.points.iter().any(|point| point.lacks_rivals)
    }

    pub fn title(&self) -> String {
        let remark = match (self.is_unfinished(), self.provisional) {
            (true, true) => ", unfinished and provisional",
            (true, false) => ", unfinished",
            (false, true) => ", provisional: under 3 repetitions",
            (false, false) => "",
        };
        let table = self.table.map_or(String::new(), |table| format!(", {table}"));
        let mut threads = units::plural(self.thread_limit, "thread");
        if self.query_threads > 1 {
            threads += &format!(" to build, each of {} querying", self.query_threads);
        }
        format!("n = {}, {threads}{table}{remark}", units::count(self.n))
    }
}

fn is_repeated(point: &Point) -> bool {
    point.measurements.len() >= MIN_REPETITIONS
}

/// Those with one query thread, by ascending size and thread limit.
pub fn groups(run: &Run) -> Vec<Group> {
    groups_queried_by(1, run)
}

/// By ascending size, thread limit and query threads.
pub fn all_groups(run: &Run) -> Vec<Group> {
    let mut all = groups(run);
    for &threads in run.manifest.query_threads.iter().filter(|&&threads| threads > 1) {
        all.extend(groups_queried_by(threads, run));
    }
    all.sort_by_key(|group| (group.n, group.thread_limit, group.query_threads));
    all
}

fn groups_queried_by(query_threads: usize, run: &Run) -> Vec<Group> {
    let methods: BTreeSet<_> = run.rows.iter().map(|row| row.spec.method.clone()).collect();
    let outside: Vec<_> =
        methods.into_iter().filter(|name| phfbench_competitors::find(name).is_none()).collect();
    let group = |points: &[Point]| {
        let n = points[0].n;
        let thread_limit = points[0].thread_limit;
        let mut points: Vec<_> = points.iter().filter(|point| point.competes()).cloned().collect();
        let lacks_rivals = run.manifest.is_unfinished_at(n, thread_limit);
        let is_sweep = run.manifest.sweep_of(n, thread_limit).is_some();
        for point in &mut points {
            point.lacks_rivals = lacks_rivals;
            point.resolution = is_sweep.then(|| Resolution::of_sweep(n));
        }
        let is_settled = !run.manifest.unfinished && points.iter().any(is_repeated);
        // A sweep measures a point once on purpose, if it is far from the overall fronts.
        if is_settled && !is_sweep {
            points.retain(is_repeated);
        }
        let provisional = !is_settled && !points.iter().all(is_repeated);
        Group {
            n,
            thread_limit,
            query_threads,
            points,
            table: run.manifest.table,
            outside: outside.clone(),
            provisional,
        }
    };
    by_size_and_threads(&points_queried_by(query_threads, &run.rows, run.times))
        .map(group)
        .collect()
}
