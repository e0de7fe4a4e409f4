//! What `recommend` answers for a size that was not measured.

use super::commands;
use super::ranking::{self, Constraints};
use crate::analysis::growth::{self, Projection};
use crate::analysis::{Group, Objective, Point};
use crate::results::{Manifest, Run, Status};
use crate::text::units;
use anyhow::{Result, ensure};
use itertools::Itertools;
use serde::Serialize;

/// Smaller sets lie in the caches and are ruled by fixed costs, so they tell of only ten times as many keys.
const TELLING_SIZE: u64 = 1_000_000;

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
    /// Only if nothing fits.
    pub nearest: Option<Estimated>,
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
    /// The constraints that it breaks.
    pub misses: Vec<String>,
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
    ) -> Result<Self> {
        check_reach(groups, run, n, objective)?;
        let distance = |size: u64| (size as f64 / n as f64).ln().abs();
        let sizes = groups.iter().rev().map(|group| group.n);
        let nearest_size = sizes.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let mut projections: Vec<_> =
            growth::tracks(groups).iter().map(|track| growth::project(track, n)).collect();
        // Only figures from one size can be ranked.
        projections.retain(|projection| projection.nearest.n == nearest_size);
        // A size at which a setting always failed has no point, so only the rows tell of it.
        for Projection { point, .. } in &mut projections {
            let own = run.rows.iter().filter(|row| row.spec == point.spec);
            let own: Vec<_> = own.filter(|row| row.thread_limit == point.thread_limit).collect();
            let built = own.iter().filter(|row| row.outcome.is_ok()).count();
            point.measurements = vec![point.measurements[0].clone(); built];
            point.failures =
                own.iter().map(|row| row.status()).filter(|&it| it != Status::Ok).collect();
        }
        let points: Vec<Point> = projections.iter().map(|found| found.point.clone()).collect();
        let shown = ranking::shown(&constraints.rank(&points, objective), top);
        let query = if objective.is_query() { objective } else { Objective::Query };
        let estimated = |point: &Point| {
            let own = projections.iter().find(|found| found.point.spec == point.spec)?;
            Some(Estimated::new(own, query, &constraints, &run.manifest))
        };
        let nearest = constraints.nearest(&points, objective).filter(|_| shown.is_empty());
        Ok(Self {
            n,
            estimated_from: groups.iter().map(|group| group.n).collect(),
            optimize: groups[0].metric(objective).name(),
            query_metric: groups[0].metric(query).name(),
            choices: shown.iter().copied().filter_map(estimated).collect(),
            nearest: nearest.and_then(estimated),
            notes: Vec::from_iter(constraints.passed_over(&points, objective, None)),
        })
    }
}

/// The error has the command that measures enough.
fn check_reach(groups: &[&Group], run: &Run, n: u64, objective: Objective) -> Result<()> {
    let largest = groups[groups.len() - 1];
    let needed = n.div_ceil(100).max(n.div_ceil(10).min(TELLING_SIZE));
    let ranked = Constraints::default().rank(&largest.points, objective);
    let best = ranked.iter().unique_by(|point| &point.spec.method);
    let specs: Vec<_> = best.map(|point| run.manifest.typed_spec(&point.spec)).take(8).collect();
    let size = needed.max(largest.n);
    let sizes = if n < size { vec![n] } else { vec![size.div_ceil(4), size] };
    ensure!(
        groups.len() > 1 && largest.n >= needed,
        "an estimate for --n {} needs two sizes, one of them at least {}, and the run has {}. \
        This measures enough, with its best methods:\n  {}",
        units::count(n),
        units::count(needed),
        groups.iter().map(|group| units::count(group.n)).join(", "),
        commands::run(&specs, &sizes, largest.thread_limit, &run.manifest)
    );
    Ok(())
}

impl Estimated {
    fn new(
        Projection { point, nearest }: &Projection,
        query: Objective,
        constraints: &Constraints,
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
            misses: constraints.misses(point).into_iter().map(|(_, words)| words).collect(),
            run_command: commands::run(&[spec], &[point.n], point.thread_limit, manifest),
        }
    }
}
