//! Telling regressions from noise, between two runs.

use super::Objective;
use super::statistics::{Ratio, median};
use crate::field::Spec;
use crate::results::{Row, Run, Status};
use crate::units;
use anyhow::{Result, bail, ensure};
use serde::Serialize;
use std::collections::BTreeMap;

/// Space is deterministic; this allows for rounding.
const SPACE_TOLERANCE: f64 = 0.001;

/// The chance that any interval of a comparison misses. Each time gets an equal part of it.
const RISK: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Verdict {
    Regression,
    Improvement,
    Unchanged,
    TooNoisy,
}

impl From<Verdict> for &str {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Regression => "regression",
            Verdict::Improvement => "improvement",
            Verdict::Unchanged => "unchanged",
            Verdict::TooNoisy => "too noisy to tell",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Subject {
    #[serde(flatten)]
    pub spec: Spec,
    pub n: u64,
    pub threads: usize,
}

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub enum Value {
    Figure(f64),
    Status(String),
}

/// One figure of one configuration, in both runs.
#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    #[serde(flatten)]
    pub subject: Subject,
    /// `status`, `space`, `build` or `query`.
    pub metric: &'static str,
    pub old: Value,
    pub new: Value,
    /// Relative, so 0.1 is a tenth more.
    pub change: Option<f64>,
    pub interval: Option<(f64, f64)>,
    pub verdict: Verdict,
}

#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub regressions: usize,
    pub matched: usize,
    pub threshold: f64,
    pub times_compared: bool,
    pub notes: Vec<String>,
    pub findings: Vec<Finding>,
    pub added: Vec<Subject>,
    pub missing: Vec<Subject>,
}

type Rows<'a> = Vec<&'a Row>;

/// Without a `threshold`, times are not compared.
pub fn compare(old: &Run, new: &Run, threshold: Option<f64>) -> Result<Comparison> {
    let mut notes = Vec::new();
    let times_compared = check_comparable(old, new, &mut notes)? && threshold.is_some();
    let (old, new) = (by_subject(old), by_subject(new));
    let pairs = Vec::from_iter(
        old.iter().filter_map(|(subject, old)| Some((subject, old, new.get(subject)?))),
    );
    ensure!(!pairs.is_empty(), "the runs have no configuration in common, so nothing was compared");
    let both_ok = Vec::from_iter(
        pairs.iter().filter(|(_, old, new)| [old, new].map(|rows| status(rows)) == [Status::Ok; 2]),
    );
    let risk = RISK / (Objective::TIMES.len() * both_ok.len()) as f64;
    if times_compared && !both_ok.iter().all(|(_, old, new)| were_in_turn(old, new)) {
        notes.push("The runs were not measured in turn, so a drift of the machine looks like a change in time.".into());
    }
    let mut findings = Vec::new();
    for &(subject, old, new) in &pairs {
        if [status(old), status(new)] != [Status::Ok; 2] {
            findings.push(status_finding(subject, status(old), status(new)));
            continue;
        }
        findings.push(finding(subject, Objective::Space, old, new, SPACE_TOLERANCE, risk));
        if let Some(threshold) = threshold.filter(|_| times_compared) {
            findings.extend(
                Objective::TIMES.map(|time| finding(subject, time, old, new, threshold, risk)),
            );
        }
    }
    let only_in = |these: &BTreeMap<Subject, Rows>, those: &BTreeMap<Subject, Rows>| {
        these.keys().filter(|subject| !those.contains_key(subject)).cloned().collect()
    };
    Ok(Comparison {
        regressions: findings
            .iter()
            .filter(|finding| finding.verdict == Verdict::Regression)
            .count(),
        matched: pairs.len(),
        threshold: threshold.unwrap_or(0.0),
        times_compared,
        notes,
        findings,
        added: only_in(&new, &old),
        missing: only_in(&old, &new),
    })
}

/// Refuses other keys, and tells whether the machine is the same.
fn check_comparable(old: &Run, new: &Run, notes: &mut Vec<String>) -> Result<bool> {
    if let Some(run) = [old, new].into_iter().find(|run| run.manifest.keys.is_empty()) {
        bail!("`{}` has no run.json, so its keys are unknown", run.path.display());
    }
    let (old, new) = (&old.manifest, &new.manifest);
    if let Some(n) = old.clashing_keys(new) {
        bail!("the runs have different keys: their checksums at n = {} differ", units::count(n));
    }
    ensure!(
        old.keys.iter().any(|keys| new.keys_of(keys.n).is_some()),
        "the runs have different keys: no n is in both"
    );
    let same_machine = old.machine.is_like(&new.machine);
    if !same_machine {
        notes.push(format!(
            "The machines differ ({}; {}), so only space and status are compared.",
            old.machine, new.machine
        ));
    }
    Ok(same_machine)
}

fn by_subject(run: &Run) -> BTreeMap<Subject, Rows<'_>> {
    let mut subjects: BTreeMap<Subject, Rows> = BTreeMap::new();
    for row in &run.rows {
        let subject = Subject { spec: row.spec.clone(), n: row.n, threads: row.thread_limit };
        subjects.entry(subject).or_default().push(row);
    }
    subjects
}

/// The gravest failure, if there is one.
fn status(rows: &[&Row]) -> Status {
    rows.iter()
        .map(|row| row.status())
        .filter(|&status| status != Status::Ok)
        .min()
        .unwrap_or(Status::Ok)
}

/// Whether both finished each repetition before either began the next.
fn were_in_turn(old: &[&Row], new: &[&Row]) -> bool {
    let rounds =
        Vec::from_iter(old.iter().zip(new).map(|(old, new)| (old.started_unix, new.started_unix)));
    let in_order = rounds.windows(2).all(|two| two[0].0.max(two[0].1) < two[1].0.min(two[1].1));
    old.len() == new.len() && rounds.len() > 1 && in_order
}

fn status_finding(subject: &Subject, old: Status, new: Status) -> Finding {
    let verdict = match (old, new) {
        (Status::Ok, _) => Verdict::Regression,
        (_, Status::Ok) => Verdict::Improvement,
        _ => Verdict::Unchanged,
    };
    let [old, new] = [old, new].map(|status| Value::Status(status.to_string()));
    Finding {
        subject: subject.clone(),
        metric: "status",
        old,
        new,
        change: None,
        interval: None,
        verdict,
    }
}

fn finding(
    subject: &Subject,
    objective: Objective,
    old: &[&Row],
    new: &[&Row],
    threshold: f64,
    risk: f64,
) -> Finding {
    let in_turn = were_in_turn(old, new);
    let [old, new] = [old, new].map(|rows| {
        Vec::from_iter(rows.iter().flat_map(|row| &row.outcome).filter_map(|s| s.cost(objective)))
    });
    let medians = [&old, &new].map(|values| median(values.iter().copied()));
    let exact = medians[1] / medians[0];
    let ratio = match objective {
        Objective::Space => Ratio { estimate: exact, interval: Some((exact, exact)) },
        _ if in_turn => Ratio::paired(&old, &new, risk),
        _ => Ratio::unpaired(&old, &new, risk),
    };
    let [old, new] = medians.map(Value::Figure);
    Finding {
        subject: subject.clone(),
        metric: objective.name(),
        old,
        new,
        change: Some(ratio.estimate - 1.0),
        interval: ratio
            .interval
            .filter(|_| objective != Objective::Space)
            .map(|(low, high)| (low - 1.0, high - 1.0)),
        verdict: verdict(ratio, 1.0 + threshold),
    }
}

fn verdict(Ratio { estimate, interval }: Ratio, limit: f64) -> Verdict {
    match interval {
        Some((low, _)) if estimate > limit && low > 1.0 => Verdict::Regression,
        Some((_, high)) if estimate < 1.0 / limit && high < 1.0 => Verdict::Improvement,
        Some((low, high)) if low >= 1.0 / limit && high <= limit => Verdict::Unchanged,
        _ => Verdict::TooNoisy,
    }
}
