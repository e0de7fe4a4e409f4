//! A sweep at one size and thread limit.

use super::agenda::{Agenda, Item, Origin, SweepOptions};
use super::forecast::Forecast;
use super::{grid, repeats};
use crate::keys::{KeySet, Keys};
use crate::measure::{Recorder, TimeLimit};
use crate::results::{LeftOut, Row, Spec, Status, SweepRecord};
use crate::system::pause::Clock;
use crate::text::units;
use anyhow::Result;
use itertools::Itertools;
use std::time::Duration;

/// The most of the time that goes to the sample, and that is held back for repetitions and turns.
const SAMPLE_SHARE: f64 = 0.05;
const RESERVED_SHARE: f64 = 0.35;

/// A try on the sample is stopped after this long for each key.
const SAMPLE_SECONDS_PER_KEY: f64 = 3e-6;

/// A setting from a ladder may take a contender's even share of the time, as if there were at least
/// this many.
const LEAST_CONTENDERS: usize = 10;

/// A timeout is tried again if its share has grown by this factor.
const GROWN: f64 = 1.2;

/// A function is unlucky if it wastes this share of its space. So many neighbours are then tried.
const UNLUCKY_WASTE: f64 = 0.015;
const NEIGHBOURS: usize = 2;

/// A shorter sweep does not say how long it will take.
const WORTH_A_FORECAST: f64 = 30.0;

pub struct Time {
    /// Infinite without a budget.
    pub seconds: f64,
    /// Before a resume.
    pub spent: f64,
    pub start: Clock,
    /// This group's share of the work that the sweep has left.
    pub share: f64,
}

impl Time {
    fn left(&self) -> f64 {
        self.seconds - self.spent - self.start.seconds()
    }
}

struct GroupSweep<'a> {
    recorder: &'a mut Recorder,
    set: KeySet,
    agenda: &'a Agenda,
    /// Those whose fronts are repeated.
    panels: &'a [f64],
    time: Time,
}

pub fn sweep(
    recorder: &mut Recorder,
    keys: &Keys,
    n: u64,
    options: &SweepOptions,
    agenda: &Agenda,
    time: Time,
) -> Result<()> {
    let record = SweepRecord {
        n,
        thread_limit: recorder.limits.threads,
        sample: grid::sample_size(n).filter(|_| options.samples),
        slow_ns_per_key: None,
        offered: agenda.items().count(),
        plan: Some(agenda.plan_name.clone()),
    };
    recorder.describe(record.clone(), Vec::new())?;
    let panels = if keys.table.is_some() { &[0.0] } else { &options.load_factors[..] };
    let panels = if options.repeats { panels } else { &[] };
    let mut group = GroupSweep { recorder, set: keys.set(n)?, agenda, panels, time };
    let result = group.measure_all(keys, options);
    let left_out = group.left_out();
    result.and(recorder.describe(record, left_out))
}

impl GroupSweep<'_> {
    fn measure_all(&mut self, keys: &Keys, options: &SweepOptions) -> Result<()> {
        let agenda = self.agenda;
        for (spec, reason) in &agenda.hopeless {
            self.recorder.skip(&self.set, spec, reason)?;
        }
        if let Some(size) = grid::sample_size(self.set.n).filter(|_| options.samples) {
            let grid = options.sampled_specs(&self.recorder.contenders, size);
            self.measure_sample(&keys.sample(self.set.n, size)?, &grid)?;
        }
        if self.measure_in_order(&agenda.first)? && !agenda.further.is_empty() {
            self.repeat(false)?;
            self.measure_in_order(&agenda.further)?;
        }
        self.restore_hopefuls()?;
        if self.recorder.seconds_of_turns() > self.time.left() {
            self.recorder.dismiss_losers()?;
        }
        self.repeat(true)?;
        self.recorder.take_share_of_rounds(0, self.time.left())?;
        self.recorder.end_turns();
        Ok(())
    }

    /// After a resume: builds those functions again that lack turns, and that may win.
    fn restore_hopefuls(&mut self) -> Result<()> {
        let hopefuls = self.recorder.hopefuls();
        let specs: Vec<Spec> =
            self.recorder.rows(self.set.n).map(|row| row.spec.clone()).unique().collect();
        for spec in specs {
            let is_wanted =
                hopefuls.contains(&(spec.clone(), self.set.n, self.recorder.limits.threads))
                    && self.last_row(&spec).is_some_and(|row| row.outcome.is_ok())
                    && self.recorder.lacks_turns(&spec, self.set.n);
            let free = self.time.left() - self.recorder.seconds_of_turns();
            if is_wanted && free > 0.0 {
                self.recorder.measure(&self.set, &spec, TimeLimit::Deadline(duration(free)))?;
            }
        }
        Ok(())
    }

    fn measure_sample(&mut self, sample: &KeySet, grid: &[Spec]) -> Result<()> {
        let limit = TimeLimit::Share(duration(SAMPLE_SECONDS_PER_KEY * sample.n as f64 + 0.1));
        for spec in grid {
            let rows = || self.recorder.samples(sample.n);
            let spent: f64 = rows().map(|row| row.wall_seconds).sum();
            if spent >= SAMPLE_SHARE * self.time.seconds || self.time.left() <= 0.0 {
                break;
            }
            if rows().all(|row| row.spec != *spec) {
                self.recorder.measure(sample, spec, limit)?;
            }
        }
        Ok(())
    }

    /// Returns whether the time sufficed.
    fn measure_in_order(&mut self, items: &[Item]) -> Result<bool> {
        let mut forecast = Forecast::new(items);
        let mut has_announced = false;
        for (index, item) in items.iter().enumerate() {
            if self.is_out_of_reach(item) {
                continue;
            }
            if !self.measure_or_replace(item)? {
                return Ok(false);
            }
            forecast.observe(index, self.last_row(&item.spec).map_or(0.0, |row| row.wall_seconds));
            let left = forecast.seconds_from(index + 1, self.recorder.seconds_of_a_series());
            if let Some(left) = left.filter(|_| self.time.seconds.is_infinite()) {
                self.foretell(left, items.len(), !has_announced);
                has_announced = true;
            }
        }
        Ok(true)
    }

    /// Returns whether the time sufficed.
    fn measure_or_replace(&mut self, item: &Item) -> Result<bool> {
        let spare_forms = self.agenda.spare_forms.get(&item.spec).cloned().unwrap_or_default();
        let has_spare_forms = !spare_forms.is_empty();
        let replacements = if has_spare_forms { spare_forms } else { self.neighbours(item) };
        for spec in [item.spec.clone()].into_iter().chain(replacements) {
            let Some(row) = self.row_of(spec, item.origin)? else { return Ok(false) };
            let is_replaced = if has_spare_forms { row.outcome.is_err() } else { is_unlucky(&row) };
            if !is_replaced {
                break;
            }
        }
        Ok(true)
    }

    /// `left` is what this group still needs.
    fn foretell(&mut self, left: f64, settings: usize, is_first: bool) {
        let elapsed = self.time.start.seconds();
        let of_sweep = (elapsed + left) / self.time.share - elapsed;
        self.recorder.progress.expect_to_end_in(of_sweep);
        if is_first && of_sweep > WORTH_A_FORECAST {
            let minutes = units::plural((of_sweep / 60.0).ceil() as usize, "more minute");
            let line = format!(
                "The sweep of {settings} settings will take about {minutes}; --budget sets another time"
            );
            self.recorder.progress.finish(line, true);
        }
    }

    fn is_out_of_reach(&self, item: &Item) -> bool {
        let status = |spec: &Spec| self.last_row(spec).map(Row::status);
        item.origin == Origin::Ladder
            && self.agenda.ladders[&item.spec.method].is_out_of_reach(&item.spec, status)
    }

    /// What stands in for an unlucky item: the nearest rungs, easier first.
    fn neighbours(&self, item: &Item) -> Vec<Spec> {
        if item.origin != Origin::BuiltInPlan {
            return Vec::new();
        }
        let (below, above) = self.agenda.ladders[&item.spec.method].around(&item.spec);
        let at = |distance| [below.iter().nth_back(distance), above.get(distance)];
        (0..NEIGHBOURS).flat_map(at).flatten().take(NEIGHBOURS).cloned().collect()
    }

    /// The one that it has, or a new one. `None` if the time is up.
    fn row_of(&mut self, spec: Spec, origin: Origin) -> Result<Option<Row>> {
        let contenders = self.recorder.contenders.0.len().max(LEAST_CONTENDERS);
        let share = match origin {
            Origin::Ladder => self.time.seconds / contenders as f64,
            _ => f64::INFINITY,
        };
        let stands = |row: &&Row| !self.recorder.is_outgrown(row, duration(share / GROWN));
        if let Some(row) = self.last_row(&spec).filter(stands) {
            return Ok(Some(row.clone()));
        }
        let limit = match self.free_seconds() {
            ..=0.0 => return Ok(None),
            free if free < share => TimeLimit::Deadline(duration(free)),
            _ => TimeLimit::Share(duration(share)),
        };
        self.recorder.measure(&self.set, &spec, limit)
    }

    /// What is left beyond the time that repetitions and turns need.
    fn free_seconds(&self) -> f64 {
        let left = self.time.left();
        if left.is_infinite() {
            return left;
        }
        let most = RESERVED_SHARE * self.time.seconds;
        let timeout = self.recorder.limits.timeout_for(self.set.n).as_secs_f64();
        // Finding what is due takes milliseconds, so it waits until it can matter.
        if left - most > timeout {
            return left - most;
        }
        let of_repetitions: f64 = self.due().iter().map(|due| due.seconds).sum();
        left - most.min(of_repetitions + self.recorder.seconds_of_turns())
    }

    /// Repeats the builds that verdicts rest on. Rounds of turns may go between them.
    fn repeat(&mut self, with_rounds: bool) -> Result<()> {
        loop {
            let due = self.due();
            let builds_left = due.iter().map(|due| due.builds).sum();
            let free =
                self.time.left() - self.recorder.seconds_of_turns().min(self.time.left() / 2.0);
            let Some(spec) = repeats::next(due, free) else { return Ok(()) };
            self.recorder.measure(&self.set, &spec, TimeLimit::Deadline(duration(free)))?;
            if with_rounds {
                self.recorder.take_share_of_rounds(builds_left, self.time.left())?;
            }
        }
    }

    fn due(&self) -> Vec<repeats::Due> {
        repeats::due(&self.recorder.rows(self.set.n).cloned().collect::<Vec<_>>(), self.panels)
    }

    fn last_row(&self, spec: &Spec) -> Option<&Row> {
        self.recorder.rows(self.set.n).rfind(|row| row.spec == *spec)
    }

    fn left_out(&self) -> Vec<LeftOut> {
        let mut reasons = Vec::new();
        for item in self.agenda.first.iter().filter(|item| self.last_row(&item.spec).is_none()) {
            let reason = match self.is_out_of_reach(item) {
                true => "an easier setting failed or was too slow",
                false => "no time to measure it within --budget",
            };
            reasons.push((item.spec.clone(), reason));
        }
        let unrepeated = self.due().into_iter();
        reasons.extend(unrepeated.map(|due| (due.spec, "no time to repeat it within --budget")));
        let n = self.set.n;
        let thread_limit = Some(self.recorder.limits.threads);
        let left_out =
            |(spec, reason): (Spec, &str)| LeftOut { spec, n, thread_limit, reason: reason.into() };
        reasons.into_iter().map(left_out).collect()
    }
}

/// Status and space are exact, so the same keys always lead to the same neighbours.
fn is_unlucky(row: &Row) -> bool {
    match &row.outcome {
        Ok(build) => build.waste.is_some_and(|[bits, _]| bits > UNLUCKY_WASTE * build.bits_per_key),
        Err(failure) => matches!(failure.status, Status::Failed | Status::Crashed),
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}
