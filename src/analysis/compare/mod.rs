//! Telling regressions from noise, between two runs.

mod counts;
mod times;

use super::statistics::{Ratio, median};
use crate::results::{Manifest, Measurement, Row, Run, Spec, Status};
use crate::text::units;
use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::collections::BTreeMap;

/// Space is deterministic; this allows for rounding.
const SPACE_TOLERANCE: f64 = 0.001;

/// The chance that any interval of a comparison misses.
const RISK: f64 = 0.05;

const UNLIKE: &str = "Only one run timed its queries in turns, which gives shorter times, so query times are not compared.";

const DRIFT: &str = "The runs were not measured in turn, so a drift of the machine that no gauge \
    sees looks like a change in time.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Change {
    Regression,
    Improvement,
    Unchanged,
    TooNoisy,
}

impl From<Change> for &str {
    fn from(verdict: Change) -> Self {
        match verdict {
            Change::Regression => "regression",
            Change::Improvement => "improvement",
            Change::Unchanged => "unchanged",
            Change::TooNoisy => "too noisy to tell",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Case {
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
    pub case: Case,
    /// `status`, `space`, or the name of a time or a count.
    pub metric: String,
    pub old: Value,
    pub new: Value,
    /// Relative, so 0.1 is a tenth more.
    pub change: Option<f64>,
    pub interval: Option<(f64, f64)>,
    /// Of a cost that changed: the count that moved it most.
    pub moved: Option<String>,
    pub verdict: Change,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Conclusion {
    Regression,
    NoRegression,
    /// None was found, but the times could not have shown one, or the runs can't be compared.
    Inconclusive,
}

#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub conclusion: Conclusion,
    /// Why it is inconclusive.
    pub reason: Option<String>,
    /// Whether further repetitions could change the conclusion.
    #[serde(skip)]
    pub is_open: bool,
    /// Then it has too many findings to print them all.
    #[serde(skip)]
    pub is_of_sweeps: bool,
    pub regressions: usize,
    pub matched: usize,
    pub threshold: f64,
    pub times_compared: bool,
    pub counts_compared: bool,
    pub notes: Vec<String>,
    pub findings: Vec<Finding>,
    pub added: Vec<Case>,
    pub missing: Vec<Case>,
}

type Rows<'a> = Vec<&'a Row>;

/// A configuration that both runs have.
struct Pair<'a> {
    case: &'a Case,
    old: &'a Rows<'a>,
    new: &'a Rows<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct Rules {
    /// `None` for the default.
    pub threshold: Option<f64>,
    pub space_only: bool,
    /// Below 1 if the same runs are compared again as they grow.
    pub share_of_risk: f64,
}

/// What two runs can be compared in, beside space and status.
enum Basis {
    /// No more was asked for.
    Nothing,
    Counts,
    Times,
    /// Only one run timed its queries in turns.
    BuildTimes,
    /// With the reason.
    Obstructed(String),
}

impl Basis {
    fn of(old: &Manifest, new: &Manifest, rules: Rules) -> Self {
        if rules.space_only {
            Self::Nothing
        } else if old.counting.is_some() || new.counting.is_some() {
            counts::obstacle(old, new).map_or(Self::Counts, Self::Obstructed)
        } else if !old.machine.is_like(&new.machine) {
            Self::Obstructed(format!(
                "times from different machines can't be compared ({}; {}), but `phfbench plot OLD NEW` \
                draws them side by side",
                old.machine, new.machine
            ))
        } else if old.timed_in_turns == new.timed_in_turns {
            Self::Times
        } else {
            Self::BuildTimes
        }
    }
}

pub fn compare(old: &Run, new: &Run, rules: Rules) -> Result<Comparison> {
    check_keys(old, new)?;
    let basis = Basis::of(&old.manifest, &new.manifest, rules);
    let threshold = match basis {
        Basis::Nothing => 0.0,
        Basis::Counts => rules.threshold.unwrap_or(counts::THRESHOLD),
        _ => rules.threshold.unwrap_or(times::THRESHOLD),
    };
    let mut notes = Vec::new();
    let is_of_sweeps = [old, new].iter().any(|run| !run.manifest.searches.is_empty());
    let times = new.times;
    let old = by_case(old);
    let new = by_case(new);
    let pair = |(case, old)| Some(Pair { case, old, new: new.get(case)? });
    let pairs: Vec<_> = old.iter().filter_map(pair).collect();
    ensure!(!pairs.is_empty(), "the runs have no configuration in common, so nothing was compared");
    let matched = pairs.len();
    let (sound, failing): (Vec<_>, Vec<_>) =
        pairs.into_iter().partition(|pair| pair.statuses() == [Status::Ok; 2]);

    let mut findings: Vec<_> = sound.iter().flat_map(space_findings).collect();
    let failed_in_both = failing.iter().filter(|pair| !pair.statuses().contains(&Status::Ok));
    if let count @ 1.. = failed_in_both.count() {
        let settings = units::plural(count, "configuration");
        notes.push(format!("Failed in both runs, and so not compared: {settings}."));
    }
    for Pair { case, old, new } in failing {
        findings.push(status_finding(case, Some(status(old)), status(new)));
    }
    for (case, rows) in &new {
        if !old.contains_key(case) && status(rows) == Status::Wrong {
            findings.push(status_finding(case, None, Status::Wrong));
        }
    }
    match &basis {
        Basis::Counts => {
            findings.extend(sound.iter().flat_map(|pair| counts::findings(pair, threshold)));
        }
        Basis::Times | Basis::BuildTimes => {
            let risk = RISK * rules.share_of_risk;
            let is_alike = matches!(basis, Basis::Times);
            findings
                .extend(times::findings(&sound, times::Timed { times, threshold, risk, is_alike }));
            notes.extend((!is_alike).then(|| UNLIKE.into()));
            notes.extend((!sound.iter().all(Pair::was_in_turn)).then(|| DRIFT.into()));
        }
        Basis::Obstructed(why) => notes.push(format!("Only space and status are compared: {why}.")),
        Basis::Nothing => {}
    }
    findings.sort_by(|a, b| a.case.cmp(&b.case));

    let regressions = findings.iter().filter(|found| found.verdict == Change::Regression).count();
    let too_noisy = times::blind_spots(&findings, threshold);
    let reason = match &basis {
        _ if regressions > 0 => None,
        _ if sound.is_empty() => Some("no configuration is `ok` in both runs".into()),
        Basis::Obstructed(reason) => Some(reason.clone()),
        Basis::BuildTimes => Some("the runs timed their queries in different ways".into()),
        Basis::Nothing | Basis::Counts | Basis::Times => too_noisy.clone(),
    };
    let only_in = |these: &BTreeMap<Case, Rows>, those: &BTreeMap<Case, Rows>| {
        these.keys().filter(|case| !those.contains_key(case)).cloned().collect()
    };
    Ok(Comparison {
        conclusion: match (regressions, &reason) {
            (1.., _) => Conclusion::Regression,
            (0, None) => Conclusion::NoRegression,
            (0, Some(_)) => Conclusion::Inconclusive,
        },
        is_of_sweeps,
        is_open: regressions == 0 && too_noisy.is_some(),
        reason,
        regressions,
        matched,
        threshold,
        times_compared: matches!(basis, Basis::Times | Basis::BuildTimes),
        counts_compared: matches!(basis, Basis::Counts),
        notes,
        findings,
        added: only_in(&new, &old),
        missing: only_in(&old, &new),
    })
}

fn check_keys(old: &Run, new: &Run) -> Result<()> {
    let old = &old.manifest;
    let new = &new.manifest;
    let tables = old.table.zip(new.table);
    ensure!(tables.is_none_or(|(old, new)| old == new), "the runs differ in their --table");
    old.check_same_keys(new).context("can't compare the runs")?;
    ensure!(
        old.keys.iter().any(|keys| new.keys_of(keys.n).is_some()),
        "the runs have different keys: no n is in both"
    );
    Ok(())
}

fn by_case(run: &Run) -> BTreeMap<Case, Rows<'_>> {
    let mut cases: BTreeMap<Case, Rows> = BTreeMap::new();
    for row in &run.rows {
        let case =
            Case { spec: run.manifest.typed_spec(&row.spec), n: row.n, threads: row.thread_limit };
        cases.entry(case).or_default().push(row);
    }
    cases
}

/// The gravest failure, if there is one.
fn status(rows: &[&Row]) -> Status {
    let failures = rows.iter().map(|row| row.status()).filter(|&status| status != Status::Ok);
    failures.min().unwrap_or(Status::Ok)
}

impl Pair<'_> {
    fn statuses(&self) -> [Status; 2] {
        [status(self.old), status(self.new)]
    }

    /// Whether both finished each repetition before either began the next.
    fn was_in_turn(&self) -> bool {
        let rounds = self.old.iter().zip(self.new);
        let rounds: Vec<_> =
            rounds.map(|(old, new)| (old.started_unix, new.started_unix)).collect();
        let in_order = rounds.windows(2).all(|two| two[0].0.max(two[0].1) < two[1].0.min(two[1].1));
        self.old.len() == self.new.len() && rounds.len() > 1 && in_order
    }

    /// The old and the new values of a figure. `None` unless both runs have it.
    fn series<T>(&self, figure: impl Fn(&Measurement) -> Option<T>) -> Option<[Vec<T>; 2]> {
        let of =
            |rows: &Rows| rows.iter().flat_map(|row| &row.outcome).filter_map(&figure).collect();
        let series: [Vec<T>; 2] = [of(self.old), of(self.new)];
        series.iter().all(|values| !values.is_empty()).then_some(series)
    }
}

/// `old` is `None` for a configuration that was added.
fn status_finding(case: &Case, old: Option<Status>, new: Status) -> Finding {
    let verdict = match (old, new) {
        _ if old == Some(new) => Change::Unchanged,
        (Some(Status::Ok), _) | (_, Status::Wrong) => Change::Regression,
        (_, Status::Ok) => Change::Improvement,
        _ => Change::Unchanged,
    };
    let [old, new] =
        [old.map_or("absent", Status::name), new.name()].map(|name| Value::Status(name.into()));
    Finding {
        case: case.clone(),
        metric: "status".into(),
        old,
        new,
        change: None,
        interval: None,
        moved: None,
        verdict,
    }
}

fn space_findings(pair: &Pair) -> Vec<Finding> {
    let judge = |metric, figure: fn(&Measurement) -> Option<f64>| {
        Some(exact_finding(pair, metric, pair.series(figure)?.map(median), SPACE_TOLERANCE))
    };
    let mut findings: Vec<Finding> =
        judge("space", |row| Some(row.bits_per_key)).into_iter().collect();
    findings.extend(judge("table space", |row| row.table_bytes_per_key));
    // The inverse of the load factor, as less is better in every figure. It seldom changes.
    let range = judge("slots per key", |row| Some(1.0 / row.load_factor));
    findings.extend(range.filter(|finding| finding.verdict != Change::Unchanged));
    if let Some([1.0, ..1.0]) =
        pair.series(|row| Some(row.load_factor)).map(|sides| sides.map(median))
    {
        let [old, new] = ["minimal", "not minimal"].map(|word| Value::Status(word.into()));
        let regression = status_finding(pair.case, Some(Status::Ok), Status::Failed);
        findings.push(Finding { metric: "range".into(), old, new, ..regression });
    }
    findings
}

fn exact_finding(pair: &Pair, metric: &str, values: [f64; 2], threshold: f64) -> Finding {
    let exact = values[1] / values[0];
    let ratio = Ratio { estimate: exact, interval: Some((exact, exact)) };
    Finding { interval: None, ..finding(pair, metric, values, ratio, threshold) }
}

fn finding(pair: &Pair, metric: &str, medians: [f64; 2], ratio: Ratio, threshold: f64) -> Finding {
    let [old, new] = medians.map(Value::Figure);
    Finding {
        case: pair.case.clone(),
        metric: metric.into(),
        old,
        new,
        change: Some(ratio.estimate - 1.0),
        interval: ratio.interval.map(|(low, high)| (low - 1.0, high - 1.0)),
        moved: None,
        verdict: verdict(ratio, 1.0 + threshold),
    }
}

fn verdict(Ratio { estimate, interval }: Ratio, limit: f64) -> Change {
    match interval {
        Some((low, _)) if estimate > limit && low > 1.0 => Change::Regression,
        Some((_, high)) if estimate < 1.0 / limit && high < 1.0 => Change::Improvement,
        Some((low, high)) if low >= 1.0 / limit && high <= limit => Change::Unchanged,
        _ => Change::TooNoisy,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::Machine;
    use crate::results::{KeysRecord, Times};

    /// In how many of 50 comparisons a method that is `factor` times as slow is flagged.
    fn alarms(factor: f64, times: Times) -> usize {
        let mut machine = Machine::noisy(0.7);
        let manifest = Manifest { keys: vec![KeysRecord::default()], ..Manifest::default() };
        let mut run = |first| {
            let rows = machine.rows(&[first, 100.0, 100.0], 10);
            Run { path: "".into(), manifest: manifest.clone(), rows, samples: Vec::new(), times }
        };
        let flagged = |_: &u32| {
            let rules = Rules { threshold: Some(0.05), space_only: false, share_of_risk: 1.0 };
            compare(&run(100.0), &run(100.0 * factor), rules).unwrap().regressions > 0
        };
        (0..50).filter(flagged).count()
    }

    #[test]
    fn steadying_shows_a_slowdown_that_noise_hides_and_invents_none() {
        assert!(alarms(1.1, Times::Steadied) >= 45 && alarms(1.1, Times::Raw) < 15);
        assert!(alarms(1.0, Times::Steadied) <= 1);
    }
}
