//! What `recommend` answers for a size that was not measured.

use super::ranking::{Constraints, alternatives};
use super::{USUAL_TOP, commands};
use crate::analysis::growth::{self, Projection};
use crate::analysis::{Group, Objective, Point};
use crate::results::{Manifest, Run, Status};
use serde::Serialize;
use std::collections::HashSet;

#[derive(Serialize)]
pub struct Estimates {
    pub n: u64,
    /// The sizes that were measured.
    pub estimated_from: Vec<u64>,
    pub optimize: &'static str,
    /// Which way to query `measured_query_ns` is of.
    pub query_metric: &'static str,
    /// Best first. Empty if nothing fits.
    pub choices: Vec<Estimated>,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub struct Estimated {
    pub spec: String,
    #[serde(skip)]
    pub short_spec: String,
    pub load_factor: f64,
    pub estimated_bits_per_key: f64,
    /// These three are of its whole table, if it has one.
    pub estimated_total_bytes: f64,
    pub estimated_peak_build_bytes: Option<f64>,
    pub estimated_build_seconds: f64,
    /// At `measured_n`, the nearest size that it was measured at.
    pub measured_query_ns: f64,
    pub measured_n: u64,
    /// It measures what is estimated here.
    pub run_command: String,
}

impl Estimates {
    /// `groups` differ only in their sizes, which ascend.
    pub fn new(
        groups: &[&Group],
        run: &Run,
        n: u64,
        constraints: Constraints,
        objective: Objective,
        top: Option<usize>,
    ) -> Self {
        let distance = |size: u64| (size as f64 / n as f64).ln().abs();
        let sizes = groups.iter().rev().map(|group| group.n);
        let nearest_size = sizes.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let mut projections: Vec<_> =
            growth::tracks(groups).iter().map(|track| growth::project(track, n)).collect();
        // Only figures from one size can be ranked.
        projections.retain(|projection| projection.nearest.n == nearest_size);
        // A size at which a setting always failed has no point, so only the rows tell of it.
        let failed = run.rows.iter().filter(|row| row.status() != Status::Ok);
        let failed: HashSet<_> = failed.map(|row| (&row.spec, row.thread_limit)).collect();
        projections.retain(|Projection { point, .. }| {
            !failed.contains(&(&point.spec, point.thread_limit))
        });
        let points: Vec<Point> = projections.iter().map(|found| found.point.clone()).collect();
        let ranked = constraints.rank(&points, objective);
        let mut shown = if top.is_some() { ranked } else { alternatives(&ranked) };
        shown.truncate(top.unwrap_or(USUAL_TOP));
        let is_query = !matches!(objective, Objective::Build | Objective::Space);
        let query = if is_query { objective } else { Objective::Query };
        let mut choices = Vec::new();
        for point in shown {
            let own = projections.iter().find(|found| found.point.spec == point.spec);
            choices.extend(own.map(|projection| Estimated::new(projection, query, &run.manifest)));
        }
        Self {
            n,
            estimated_from: groups.iter().map(|group| group.n).collect(),
            optimize: groups[0].metric(objective).name(),
            query_metric: groups[0].metric(query).name(),
            choices,
            notes: Vec::new(),
        }
    }
}

impl Estimated {
    fn new(
        Projection { point, nearest }: &Projection,
        query: Objective,
        manifest: &Manifest,
    ) -> Self {
        let spec = manifest.typed_spec(&point.spec);
        let keys = point.n as f64;
        Self {
            spec: spec.to_string(),
            short_spec: spec.short(),
            load_factor: point.load_factor,
            estimated_bits_per_key: point.function_bits(),
            estimated_total_bytes: (point.bits * keys / 8.0).round(),
            estimated_peak_build_bytes: point.peak_bytes().map(|bytes| (bytes * keys).round()),
            estimated_build_seconds: point.build() * keys / 1e9,
            measured_query_ns: nearest.cost(query),
            measured_n: nearest.n,
            run_command: commands::run(&[spec], point.n, point.thread_limit, manifest),
        }
    }
}
