//! What figures and sheets call each metric.

use crate::analysis::{Lead, Winners};
use crate::results::{Metric, Objective, Subject};

pub fn winner(metric: Metric) -> &'static str {
    match (metric.objective, metric.subject) {
        (Objective::Build, _) => "fastest build",
        (Objective::Query, Subject::Function) => "fastest query",
        (Objective::Query, Subject::Table) => "fastest lookup",
        (Objective::Latency, _) => "lowest latency",
        (Objective::Batch, _) => "fastest batch",
        (Objective::Space, _) => "smallest",
        (Objective::Balance, _) => "all-rounder",
    }
}

/// The stem of the files of the metric's figure.
pub fn file(metric: Metric) -> String {
    metric.name().replace("build", "construction").replace('_', "-")
}

pub fn title(metric: Metric) -> &'static str {
    match (metric.objective, metric.subject) {
        (Objective::Build, Subject::Function) => "Construction throughput",
        (Objective::Build, Subject::Table) => "Construction of whole tables",
        (Objective::Query, Subject::Function) => "Query time",
        (Objective::Query, Subject::Table) => "Lookup time",
        (Objective::Latency, Subject::Function) => "Latency of dependent queries",
        (Objective::Latency, Subject::Table) => "Latency of dependent lookups",
        (Objective::Batch, _) => "Query time in batches",
        (Objective::Space, _) => "Space",
        (Objective::Balance, _) => "Balance",
    }
}

pub fn axis(metric: Metric) -> String {
    match metric.objective {
        Objective::Build => "Construction (million keys/s)".into(),
        Objective::Query => format!("{} (ns)", title(metric)),
        Objective::Latency => "Latency (ns)".into(),
        Objective::Batch => "Time per query in a batch (ns)".into(),
        Objective::Balance => title(metric).into(),
        Objective::Space => format!("Space ({} per key)", metric.subject.space_unit()),
    }
}

/// What follows a winner's name. Empty if it is sure.
pub fn doubt(lead: Lead) -> &'static str {
    match lead {
        Lead::BeyondNoise => "",
        Lead::WithinNoise => ", tied",
        Lead::Unfinished => ", so far",
        Lead::Narrow => ", narrowly",
        Lead::TooFewRuns => ", unsure",
    }
}

/// The best method, with its [`doubt`]. `label` names a method.
pub fn first_of(winners: &Winners, label: impl Fn(&str) -> String) -> String {
    label(&winners.first().spec.method) + doubt(winners.lead)
}
