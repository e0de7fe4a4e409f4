//! What `recommend` answers, as data.

pub mod commands;
pub mod estimates;
pub mod hash_map;
pub mod ranking;

use super::{Estimate, Group, Lead, Objective, Point, winners};
use crate::contenders;
use crate::results::{Kind, Manifest, Metric, Row, Run, Spec};
use crate::text::units;
use itertools::Itertools;
use ranking::Constraints;
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct Advice<'a> {
    #[serde(skip)]
    pub group: &'a Group,
    pub n: u64,
    pub threads: usize,
    pub query_threads: usize,
    pub unfinished: bool,
    pub optimize: &'static str,
    #[serde(skip)]
    pub objective: Objective,
    /// Best first. Empty if nothing fits.
    pub choices: Vec<Choice<'a>>,
    pub lead: Option<Lead>,
    /// The other methods that may be as good as the first choice.
    pub tied_with: Vec<&'a str>,
    /// The winners in space and in each time, where the first choice is not.
    pub specialists: Vec<Specialist>,
    /// The cost of the second choice, as a multiple of the first choice's.
    pub runner_up: Option<f64>,
    /// Only if the first choice is not minimal.
    pub best_minimal: Option<Choice<'a>>,
    /// Only if nothing fits.
    pub nearest: Option<Choice<'a>>,
    /// Only of whole tables.
    pub against_hash_map: Option<hash_map::Gain<'a>>,
    pub against_std_hash_map: Option<hash_map::Gain<'a>>,
    /// How to get the best hash map.
    pub hash_map_export_command: Option<String>,
    pub not_tried: NotTried,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub struct Specialist {
    #[serde(skip)]
    pub objective: Objective,
    pub optimize: &'static str,
    pub method: String,
    /// As a share of the first choice's cost.
    pub saved: f64,
}

#[derive(Serialize)]
pub struct Choice<'a> {
    #[serde(skip)]
    pub point: &'a Point,
    pub method: &'a str,
    pub spec: String,
    /// Without the parameters that have their defaults.
    pub short_spec: String,
    pub bits_per_key: f64,
    pub table_bytes_per_key: Option<f64>,
    pub false_positive_rate: Option<f64>,
    /// These four are of its whole table, if it has one.
    pub total_bytes: f64,
    pub peak_build_bytes: Option<f64>,
    pub build_seconds: f64,
    pub load_factor: f64,
    pub minimal: bool,
    pub slots: u64,
    /// Nanoseconds, by objective.
    pub times: BTreeMap<&'static str, Time>,
    pub repetitions: usize,
    /// The constraints that it breaks.
    pub misses: Vec<String>,
    /// Why it may stall or fail on other ordinary keys.
    pub fragility: Option<&'static str>,
    pub is_own_variant: bool,
    pub library: String,
    /// These four are unknown for an outside program.
    pub licence: Option<&'static str>,
    /// Then it also loads from memory, and so can be embedded in a program.
    pub can_be_saved: Option<bool>,
    /// About how many its export brings into a program.
    pub crates: Option<usize>,
    pub export_command: Option<String>,
    pub run_command: String,
}

#[derive(Serialize)]
pub struct Time {
    pub ns: f64,
    pub interval: Option<(f64, f64)>,
}

#[derive(Serialize)]
pub struct NotTried {
    /// Built-in methods without a point.
    pub methods: Vec<&'static str>,
    /// Methods of this build whose default configuration has no row, and how to measure those.
    pub defaults: Vec<&'static str>,
    pub defaults_command: Option<String>,
    /// The configurations that a sweep wanted and did not measure.
    pub left_out: usize,
    /// A sweep looked for nothing that takes longer to build.
    pub slower_than_ns_per_key: Option<f64>,
    /// The plan that a sweep followed.
    pub beyond_plan: Option<String>,
    /// Whether the folder holds a copy of rows, which no sweep can add to.
    #[serde(skip)]
    pub is_copy: bool,
}

impl<'a> Advice<'a> {
    pub fn new(
        run: &Run,
        group: &'a Group,
        constraints: Constraints,
        objective: Objective,
        top: Option<usize>,
    ) -> Self {
        let choice = |point: &'a Point| Choice::new(point, &constraints, &run.manifest);
        let mut ranked = constraints.rank(&group.points, objective);
        let found = constraints.winners(&group.points, objective);
        let first = found.as_ref().map(|found| found.first());
        ranked.sort_by_key(|&point| first.is_none_or(|first| first.spec != point.spec));
        let shown = ranking::shown(&ranked, top);
        let minimal = winners(ranked.iter().copied().filter(|point| point.reaches(1.0)), objective);
        let wants_minimal = first.is_some_and(|first| !first.reaches(1.0) && !first.is_table());
        // The group lacks the points that are left with too few repetitions.
        let mut all = super::points(&run.rows, run.times);
        all.retain(|point| (point.n, point.thread_limit) == (group.n, group.thread_limit));
        all.retain(|point| point.competes() && !ranked.iter().any(|it| it.spec == point.spec));
        let passed_over = constraints.passed_over(&all, objective, shown.last().copied());
        let [against_std_hash_map, against_hash_map] = hash_map::gains(&ranked, group, objective);
        let best_map = against_hash_map.as_ref().map(|gain| choice(gain.map));
        Self {
            group,
            n: group.n,
            threads: group.thread_limit,
            query_threads: group.query_threads,
            unfinished: group.is_unfinished(),
            optimize: group.metric(objective).name(),
            objective,
            choices: shown.iter().copied().map(choice).collect(),
            against_hash_map,
            against_std_hash_map,
            hash_map_export_command: best_map.and_then(|map| map.export_command),
            lead: found.as_ref().map(|found| found.lead),
            tied_with: found.iter().flat_map(|found| found.methods().skip(1)).collect(),
            specialists: specialists(&ranked, group),
            runner_up: shown.get(1).map(|next| next.cost(objective) / ranked[0].cost(objective)),
            best_minimal: minimal.filter(|_| wants_minimal).map(|found| choice(found.first())),
            nearest: constraints
                .nearest(&group.points, objective)
                .filter(|_| first.is_none())
                .map(choice),
            not_tried: NotTried::new(run, group),
            notes: untimed(group, objective).into_iter().chain(passed_over).collect(),
        }
    }
}

fn specialists(ranked: &[&Point], group: &Group) -> Vec<Specialist> {
    let mut specialists = Vec::new();
    for objective in [Objective::Space].into_iter().chain(group.times()) {
        let Some(found) = winners(ranked.iter().copied(), objective) else { continue };
        let saved = 1.0 - found.first().cost(objective) / ranked[0].cost(objective);
        let optimize = group.metric(objective).name();
        let method = found.first().spec.method.clone();
        specialists.extend((saved > 0.0).then_some(Specialist {
            objective,
            optimize,
            method,
            saved,
        }));
    }
    specialists
}

/// Names the methods that a merged run has without this time.
fn untimed(group: &Group, objective: Objective) -> Option<String> {
    let lacking = group.only(|point| !point.cost(objective).is_finite());
    let labels = lacking.methods().into_iter().map(contenders::label).join(", ");
    let name = group.metric(objective).name();
    let count = units::plural(lacking.points.len(), "configuration");
    (!labels.is_empty())
        .then(|| format!("Passed over, for lack of {name} times: {count} of {labels}."))
}

impl<'a> Choice<'a> {
    fn new(point: &'a Point, constraints: &Constraints, manifest: &Manifest) -> Self {
        let Point { n, thread_limit, .. } = point;
        let spec = &manifest.typed_spec(&point.spec);
        let keys = *n as f64;
        // An outside program may have a name that a later release gave to a method.
        let export =
            contenders::export(spec).filter(|_| manifest.method(&spec.method).command.is_empty());
        let time = |(metric, estimate): (Metric, &Estimate)| {
            (metric.name(), Time { ns: estimate.value, interval: estimate.interval() })
        };
        Self {
            point,
            method: &point.spec.method,
            spec: spec.to_string(),
            short_spec: spec.short(),
            bits_per_key: point.function_bits(),
            table_bytes_per_key: point.is_table().then(|| point.space()),
            false_positive_rate: point.median_of(|measurement| measurement.false_positive_rate),
            peak_build_bytes: point.peak_bytes().map(|bytes| (bytes * keys).round()),
            total_bytes: (point.bits * keys / 8.0).round(),
            build_seconds: point.build() * keys / 1e9,
            load_factor: point.load_factor,
            minimal: point.reaches(1.0),
            slots: (keys / point.load_factor).round() as u64,
            times: point.estimates().map(time).collect(),
            repetitions: point.measurements.len(),
            misses: constraints.misses(point).into_iter().map(|(_, words)| words).collect(),
            fragility: contenders::fragility(spec, *n),
            is_own_variant: contenders::is_own_variant(spec),
            library: manifest.method(&spec.method).origin(),
            licence: export.as_ref().map(|export| export.licence),
            can_be_saved: export.as_ref().map(|export| export.saves),
            crates: export.as_ref().map(|export| export.crates),
            export_command: export.map(|_| commands::export(spec, *n, *thread_limit, manifest)),
            run_command: commands::run(std::slice::from_ref(spec), &[*n], *thread_limit, manifest),
        }
    }
}

impl NotTried {
    fn new(run: &Run, group: &Group) -> Self {
        let n = group.n;
        let threads = group.thread_limit;
        let manifest = &run.manifest;
        let mut methods = Vec::new();
        let mut defaults = Vec::new();
        let mut specs = Vec::new();
        for method in phfbench_competitors::all()
            .iter()
            .filter(|method| group.table.is_some() || method.info().own_table.is_none())
        {
            let name = method.info().name;
            if group.points.iter().all(|point| point.spec.method != name) {
                methods.push(name);
            }
            let config = method.config("", manifest.key_format().is_integer());
            let default = Spec {
                method: name.into(),
                config: config.map(|config| config.to_string()).unwrap_or_default(),
            };
            let is_its_row =
                |row: &Row| (row.n, row.thread_limit, &row.spec) == (n, threads, &default);
            let has_row = run.rows.iter().any(is_its_row);
            if !has_row && method.info().missing_feature.is_none() {
                defaults.push(name);
                specs.push(Spec { config: String::new(), ..default });
            }
        }
        let left_out = manifest.left_out.iter().filter(|left| left.is_of(n, threads));
        let search = manifest.sweep_of(n, threads);
        Self {
            methods,
            defaults,
            defaults_command: (!specs.is_empty())
                .then(|| commands::run(&specs, &[n], threads, manifest)),
            is_copy: manifest.kind == Kind::Derived,
            left_out: left_out.count(),
            slower_than_ns_per_key: search.and_then(|search| search.slow_ns_per_key),
            beyond_plan: search.and_then(|search| search.plan.clone()),
        }
    }
}
