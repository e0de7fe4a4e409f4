//! From rows to one point per configuration.

use super::statistics::median;
use super::steady::{self, Usual};
use super::turns::{self, MIN_TURNS};
use super::{Estimate, Resolution};
use crate::contenders::{self, is_baseline};
use crate::results::{Case, Timing, Turn};
use crate::results::{Counts, Measurement, Metric, Objective, Row, Spec, Status, Subject, Times};
use crate::text::units;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// A point on a front is the median of at least this many repetitions.
pub const MIN_REPETITIONS: usize = 3;

/// A function may miss a load factor by this much, as its range is rounded.
const LOAD_FACTOR_SLACK: f64 = 0.001;

/// Whether a function counts in a panel. That of 1 takes only those whose range is n.
pub fn reaches(load_factor: f64, panel: f64) -> bool {
    load_factor >= if panel < 1.0 { panel - LOAD_FACTOR_SLACK } else { 1.0 }
}

/// A configuration's figures at one size and thread limit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Point {
    pub spec: Spec,
    pub n: u64,
    pub thread_limit: usize,
    pub load_factor: f64,
    /// What the point competes as. Its bits and times are those of this subject.
    pub subject: Subject,
    /// Per key.
    pub bits: f64,
    pub times: BTreeMap<Objective, Estimate>,
    /// Of the function inside a table.
    pub inner_times: BTreeMap<Objective, Estimate>,
    /// Never empty.
    pub measurements: Vec<Measurement>,
    /// The turns of each query mode that its times rest on. 0 if they rest on repetitions.
    pub turns: usize,
    /// The repetitions that failed.
    pub failures: Vec<Status>,
    /// For each repetition that timed out, the least that its construction can have taken.
    pub cut_short: Vec<Timing>,
    /// Whether its run is unfinished, so that a setting which was left out could beat it.
    pub lacks_rivals: bool,
    /// That of its sweep's plan. `None` if the user chose the settings.
    pub resolution: Option<Resolution>,
    /// Why it may stall or fail on other ordinary keys.
    pub fragility: Option<&'static str>,
}

impl Point {
    pub fn case(&self) -> Case {
        Case { spec: self.spec.clone(), n: self.n, thread_limit: self.thread_limit }
    }

    /// Infinite for a time that was not measured.
    pub fn cost(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Space => self.bits,
            _ => self.noisy(objective).map_or(f64::INFINITY, |estimate| estimate.value),
        }
    }

    /// The estimate of a cost that rests on times.
    pub fn noisy(&self, objective: Objective) -> Option<Estimate> {
        if objective != Objective::Balance {
            return self.times.get(&objective).copied();
        }
        // A table's space has its empty slots in it.
        let slots = if self.is_table() { 1.0 } else { 1.0 / self.load_factor };
        let times = self.noisy(Objective::Build)?.times(&self.noisy(Objective::Query)?);
        Some(Estimate { value: self.bits * slots * times.value, ..times })
    }

    /// By cost, and then by space.
    pub fn compare(&self, other: &Self, objective: Objective) -> Ordering {
        self.cost(objective)
            .total_cmp(&other.cost(objective))
            .then(self.bits.total_cmp(&other.bits))
    }

    /// What keeps it from every verdict, as it may not build next time. It follows "which".
    pub fn flaw(&self) -> Option<String> {
        let Some(status) = self.failures.first() else { return self.fragility.map(String::from) };
        let tries = self.failures.len() + self.measurements.len();
        Some(format!("had the status `{status}` in {} of {tries} tries", self.failures.len()))
    }

    pub fn may_win(&self, objective: Objective) -> bool {
        self.competes() && self.flaw().is_none() && self.cost(objective).is_finite()
    }

    /// The 95% interval of a time.
    pub fn interval(&self, objective: Objective) -> Option<(f64, f64)> {
        self.times.get(&objective)?.interval()
    }

    /// The estimate of any time, also of the function inside a table.
    pub fn estimate(&self, metric: Metric) -> Option<&Estimate> {
        match metric.subject {
            subject if subject == self.subject => self.times.get(&metric.objective),
            Subject::Function => self.inner_times.get(&metric.objective),
            Subject::Table => None,
        }
    }

    pub fn estimates(&self) -> impl Iterator<Item = (Metric, &Estimate)> {
        Metric::all_times().filter_map(|metric| Some((metric, self.estimate(metric)?)))
    }

    fn timings(&self, metric: Metric) -> Vec<Timing> {
        let finished = self.measurements.iter().filter_map(|row| row.times.get(&metric));
        let mut timings: Vec<Timing> = finished.copied().collect();
        if metric == Objective::Build.of(self.subject) {
            timings.extend(&self.cut_short);
        }
        timings
    }

    fn set(&mut self, metric: Metric, estimate: Estimate) {
        let is_own = metric.subject == self.subject;
        let times = if is_own { &mut self.times } else { &mut self.inner_times };
        times.insert(metric.objective, estimate);
    }

    /// The factor by which waiting for a CPU may have lengthened a time that a program took itself.
    fn unforgiven(&self, metric: Metric) -> f64 {
        let waited = |build: &Measurement| {
            build
                .contested
                .filter(|_| build.times.get(&metric).is_some_and(|time| time.lost.is_none()))
        };
        1.0 / (1.0 - self.median_of(waited).unwrap_or(0.0).min(Timing::MOST_LOST))
    }

    fn turns_in(&self, metric: Metric) -> impl Iterator<Item = &Turn> {
        self.measurements.iter().filter_map(move |build| build.turns.get(&metric)).flatten()
    }

    /// Whether enough was measured for a verdict to name this point.
    pub fn is_confirmed(&self, objective: Objective) -> bool {
        match objective {
            // Space does not vary between repetitions.
            Objective::Space => true,
            Objective::Balance => Objective::USUAL.iter().all(|&time| self.is_confirmed(time)),
            _ if self.rests_on_turns(objective) => self.turns >= MIN_TURNS,
            _ => self.measurements.len() >= MIN_REPETITIONS,
        }
    }

    pub fn rests_on_turns(&self, objective: Objective) -> bool {
        self.turns > 0 && objective.is_query()
    }

    pub fn is_table(&self) -> bool {
        self.subject == Subject::Table
    }

    pub fn build(&self) -> f64 {
        self.cost(Objective::Build)
    }

    pub fn query(&self) -> f64 {
        self.cost(Objective::Query)
    }

    /// Bits per key, without any table.
    pub fn function_bits(&self) -> f64 {
        self.median_of(|measurement| Some(measurement.bits_per_key)).unwrap_or(self.bits)
    }

    /// Per key: the bits of a function, or the bytes of a table.
    pub fn space(&self) -> f64 {
        self.subject.space(self.bits)
    }

    /// Per key. A table is filled once its function is built.
    pub fn peak_bytes(&self) -> Option<f64> {
        let building = self.median_of(|measurement| measurement.peak_bytes_per_key);
        match self.is_table() {
            true if is_baseline(&self.spec.method) => Some(self.space()),
            true => building.map(|bytes| bytes.max(self.space())),
            false => building,
        }
    }

    /// A hash map does another job than a function alone, so it is then on no front.
    pub fn competes(&self) -> bool {
        self.is_table() || !is_baseline(&self.spec.method)
    }

    pub fn reaches(&self, load_factor: f64) -> bool {
        reaches(self.load_factor, load_factor)
    }

    /// The median of a figure that measurements may lack.
    pub fn median_of(&self, figure: impl Fn(&Measurement) -> Option<f64>) -> Option<f64> {
        let values: Vec<_> = self.measurements.iter().filter_map(figure).collect();
        (!values.is_empty()).then(|| median(values))
    }

    pub fn counts(&self, phase: Objective) -> Option<Counts> {
        Counts::median(self.measurements.iter().filter_map(|it| it.counts.get(&phase).copied()))
    }

    /// Nanoseconds per key in one part of construction.
    pub fn phase(&self, name: &str) -> Option<f64> {
        let time = |measurement: &Measurement| {
            Some(measurement.phases.iter().find(|phase| phase.0 == name)?.1)
        };
        let steadying = self.build() / self.median_of(Measurement::build_ns)?;
        Some(self.median_of(time)? * steadying)
    }

    /// Load factor, bits per key, build and query time, as tables show them.
    pub fn figures(&self) -> [String; 4] {
        let [build, query] = [self.build(), self.query()].map(units::nanoseconds);
        [format!("{:.3}", self.load_factor), format!("{:.3}", self.bits), build, query]
    }

    /// Whether its batches were only its plain loop.
    pub fn lacks_batches(&self) -> bool {
        self.measurements.iter().any(|measurement| measurement.batch_interface == Some(false))
    }

    /// One of its times, as tables show it.
    pub fn time_text(&self, objective: Objective) -> String {
        self.times.get(&objective).map_or(String::new(), |time| units::nanoseconds(time.value))
    }

    pub fn describe(&self) -> String {
        let mut text = format!(
            "{}\n{:.3} bits/key, load factor {:.3}",
            self.spec,
            self.function_bits(),
            self.load_factor
        );
        if self.is_table() {
            text += &format!("\nwhole table: {:.2} bytes/key", self.space());
        }
        for (metric, estimate) in self.estimates() {
            text += &format!("\n{}: {}", metric.heading(), units::nanoseconds(estimate.value));
            if let Some((low, high)) = estimate.interval() {
                text += &format!(" ({} to {})", units::nanoseconds(low), units::nanoseconds(high));
            }
        }
        if self.lacks_batches() {
            text += "\nIt has no batch interface, so that is its plain loop";
        }
        text.extend(self.flaw().map(|flaw| format!("\nIt {flaw}, and so wins nothing")));
        if contenders::is_own_variant(&self.spec) {
            text += &format!("\nIt is {}", contenders::OWN_VARIANT);
        }
        text += &format!("\n{}", units::plural(self.measurements.len(), "run"));
        if self.turns > 0 {
            text += &format!(", {}", units::plural(self.turns, "turn"));
        }
        text
    }
}

/// By size, thread limit and SPEC. A configuration that was ever `wrong` has no point.
pub fn points(rows: &[Row], times: Times) -> Vec<Point> {
    let mut grouped: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        grouped.entry((row.n, row.thread_limit, &row.spec)).or_default().push(row);
    }
    let mut points: Vec<_> = grouped.values().filter_map(|rows| untimed_point(rows)).collect();
    for metric in Metric::all_times() {
        // One state for all sizes, so that they can be compared.
        let all: Vec<_> = points.iter().flat_map(|point| point.timings(metric)).collect();
        let usual = Usual::of(&all);
        for group in points.chunk_by_mut(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit)) {
            estimate(group, metric, usual, times);
        }
    }
    points
}

/// The parts of [`points`] that may share a front.
pub fn by_size_and_threads(points: &[Point]) -> impl Iterator<Item = &[Point]> {
    points.chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit))
}

/// [`points`], with the query times that each of so many threads had. A function that they could
/// not share has no point.
pub fn points_queried_by(threads: usize, rows: &[Row], times: Times) -> Vec<Point> {
    if threads == 1 {
        return points(rows, times);
    }
    let mut rows = rows.to_vec();
    for build in rows.iter_mut().flat_map(|row| &mut row.outcome) {
        *build = build.queried_by(threads);
    }
    let mut points = points(&rows, times);
    points.retain(|point| point.turns > 0);
    points
}

fn untimed_point(rows: &[&Row]) -> Option<Point> {
    let measurements: Vec<_> = rows.iter().filter_map(|row| row.outcome.clone().ok()).collect();
    let sound = !measurements.is_empty() && rows.iter().all(|row| row.status() != Status::Wrong);
    sound.then(|| Point {
        spec: rows[0].spec.clone(),
        n: rows[0].n,
        thread_limit: rows[0].thread_limit,
        load_factor: median(measurements.iter().map(|measurement| measurement.load_factor)),
        bits: median(measurements.iter().map(Measurement::space)),
        subject: measurements[0].subject(),
        times: BTreeMap::new(),
        inner_times: BTreeMap::new(),
        turns: measurements.iter().map(Measurement::whole_turns).sum(),
        failures: rows.iter().filter_map(|row| Some(row.outcome.as_ref().err()?.status)).collect(),
        measurements,
        cut_short: cut_short(rows),
        lacks_rivals: false,
        resolution: None,
        fragility: contenders::fragility(&rows[0].spec, rows[0].n),
    })
}

/// A timeout counts as its limit, less what the finished rows needed beside construction.
fn cut_short(rows: &[&Row]) -> Vec<Timing> {
    let ns_per_key = |seconds: f64| 1e9 * seconds / rows[0].n as f64;
    let mut beside = 0.0f64;
    let mut slowest = 0.0f64;
    for row in rows {
        if let Some(build) = row.outcome.as_ref().ok().and_then(Measurement::build_ns) {
            (beside, slowest) =
                (beside.max(ns_per_key(row.wall_seconds) - build), slowest.max(build));
        }
    }
    // One that a later row repeats ran under a limit that was raised since.
    let stands = |row: &Row| {
        rows.iter().all(|other| other.repetition != row.repetition || other.outcome.is_err())
    };
    let timeouts = rows.iter().filter(|row| row.status() == Status::Timeout && stands(row));
    let least =
        |row: &&Row| (ns_per_key(row.limit().unwrap_or(row.wall_seconds)) - beside).max(slowest);
    timeouts.map(|row| Timing::plain(least(row))).collect()
}

/// Gives the points of one size and thread limit their estimates of one metric.
fn estimate(group: &mut [Point], metric: Metric, usual: Usual, times: Times) {
    let has_turns = group.iter().any(|point| point.turns > 0);
    let all_turns: Vec<Vec<f64>> =
        group.iter().map(|point| point.turns_in(metric).map(|turn| turn.ns).collect()).collect();
    let first_turns = group.iter().filter_map(|point| point.turns_in(metric).next());
    let all_built = first_turns.map(|turn| turn.started_unix).fold(0.0, f64::max);
    let load = turns::load(&all_turns);
    let mut repeated = Vec::new();
    for (point, own) in group.iter_mut().zip(&all_turns) {
        if !own.is_empty() {
            let early = point.turns_in(metric).filter(|turn| turn.started_unix < all_built).count();
            point.set(metric, turns::estimate(own, early, load, times));
        } else if !point.timings(metric).is_empty() {
            repeated.push(point);
        }
    }
    let series: Vec<_> = repeated.iter().map(|point| point.timings(metric)).collect();
    let values = steady::values(&series, usual, times);
    // A run without turns keeps the intervals that it had, with one scatter for all methods.
    let families: Vec<&str> =
        repeated.iter().map(|point| if has_turns { &*point.spec.method } else { "" }).collect();
    let estimates = Estimate::of_families(&values, &families);
    for (point, estimate) in repeated.into_iter().zip(estimates) {
        let inflation = if times == Times::Raw { 1.0 } else { load * point.unforgiven(metric) };
        point.set(metric, Estimate { inflation, ..estimate });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::{self, Machine};

    /// Twelve methods, each 10% slower than the one before.
    fn truths() -> Vec<f64> {
        (0..12).map(|method| 100.0 * 1.1f64.powi(method)).collect()
    }

    /// The error of each estimate once their common factor is removed, and whether its interval
    /// then holds the truth.
    fn errors(machine: &mut Machine, times: Times) -> Vec<(f64, bool)> {
        let points = points(&machine.rows(&truths(), 3), times);
        let factor = median(points.iter().zip(truths()).map(|(p, truth)| p.build() / truth));
        let judge = |(point, truth): (&Point, f64)| {
            let (low, high) = point.interval(Objective::Build).unwrap();
            let truth = factor * truth;
            ((point.build() / truth).ln().abs(), (low..high).contains(&truth))
        };
        points.iter().zip(truths()).map(judge).collect()
    }

    #[test]
    fn steadying_recovers_the_truth_and_its_intervals_hold_it() {
        // Powers on both sides of the one that is assumed.
        for power in [0.2, 1.2] {
            let mut machine = Machine::noisy(power);
            let [raw, steadied] = [Times::Raw, Times::Steadied].map(|times| {
                (0..100).flat_map(|_| errors(&mut machine, times)).collect::<Vec<_>>()
            });
            let typical = |errors: &[(f64, bool)]| median(errors.iter().map(|error| error.0));
            let before = typical(&raw);
            let after = typical(&steadied);
            assert!(after < 0.017 && before > 2.5 * after, "{before} became {after}");
            let covered = steadied.iter().filter(|error| error.1).count() as f64 / 1200.0;
            assert!((0.92..0.99).contains(&covered), "{covered}");
        }
    }

    #[test]
    fn a_timeout_counts_as_at_least_its_limit() {
        let finished = |ns, repetition| Row { repetition, ..simulation::row("m", 1.0, 2.0, ns) };
        let outcome = Err(crate::results::Failure::new(Status::Timeout, "").at_limit(30.0));
        let mut rows = vec![finished(100.0, 1), finished(120.0, 2)];
        rows.push(Row { outcome, ..finished(0.0, 3) });
        let point = &points(&rows, Times::Raw)[0];
        assert_eq!((point.build(), point.query()), (120.0, 110.0));
        assert!(point.interval(Objective::Build).unwrap().1 > 1000.0);
    }

    #[test]
    fn on_a_quiet_machine_the_estimate_is_the_plain_median() {
        let rows = Machine::quiet().rows(&truths(), 3);
        assert_eq!(points(&rows, Times::Steadied), points(&rows, Times::Raw));
    }

    #[test]
    fn a_single_measurement_borrows_its_interval_or_has_none() {
        let mut rows = Machine::quiet().rows(&truths(), 3);
        rows.retain(|row| row.repetition == 1 || row.spec.method != "m00");
        let width = |point: &Point| point.interval(Objective::Build).map(|(low, high)| high / low);
        let some = points(&rows, Times::Steadied);
        assert!(width(&some[0]).unwrap() > median(some.iter().filter_map(width)));
        rows.retain(|row| row.repetition == 1);
        assert_eq!(width(&points(&rows, Times::Steadied)[0]), None);
    }
}
