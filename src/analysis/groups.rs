//! The points that share a figure: those of one size and thread limit.

use super::{MIN_REPETITIONS, Objective, Point, front, points};
use crate::results::Run;
use crate::units;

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

    pub fn overall_front(&self, load_factor: f64, objective: Objective) -> Vec<&Point> {
        front(self.reaching(load_factor), objective)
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
    points(&run.rows, run.times)
        .chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit))
        .map(group)
        .collect()
}
