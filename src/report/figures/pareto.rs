//! Each method's front of space against time, in one panel per load factor.

use super::chart::{Dot, Emphasis, Figure, Mark, Panel, throughput};
use super::{Axis, Choice, space_axis, style};
use crate::analysis::statistics::quantile;
use crate::analysis::{Band, Group, Objective, Point, bands, front, lower_bound};
use crate::contenders::label;
use crate::report::words;
use crate::text::units;
use itertools::Itertools;
use phfbench_method::Style;

pub const THROUGHPUT: &str = "Construction (million keys/s)";

/// Hashing alone is drawn if the fastest query takes at most this many times as long.
const FLOOR_WITHIN: f64 = 3.0;

/// A point does not set the scale if it is this many times slower than nine in ten.
const STRAGGLING: f64 = 2.0;

/// One panel's fronts.
struct Contest<'a> {
    group: &'a Group,
    load_factor: f64,
    objective: Objective,
    overall: Vec<&'a Point>,
    bands: Vec<Band<'a>>,
    /// None is empty.
    fronts: Vec<Vec<&'a Point>>,
    x: Axis,
}

pub fn figure(
    whole: &Group,
    load_factors: &[f64],
    objective: Objective,
    choice: &Choice,
) -> Figure {
    let group = whole.only(|point| choice.takes(point));
    let drawn = group.methods().len();
    let measured = whole.methods().len();
    let contests = load_factors.iter().map(|&panel| Contest::new(&group, panel, objective, choice));
    let mut contests: Vec<_> = contests.into_iter().collect();
    let beyond = take_those_beyond(&mut contests);
    let heights: Vec<_> = contests.iter().flat_map(|contest| contest.heights(choice)).collect();
    let hashing = whole.floor(objective);
    let floor = hashing.filter(|floor| heights.iter().any(|&time| time <= FLOOR_WITHIN * floor));
    // The floor's label stands below it, where few points are.
    let y = Axis::logarithmic(
        &words::axis(whole.metric(objective)),
        heights.into_iter().chain(floor.map(|floor| 0.85 * floor)),
    );
    let panel = |contest: &Contest| {
        // A verdict among some methods could be taken for the verdict.
        let mut marks = if drawn == measured { contest.verdict() } else { Vec::new() };
        marks.extend(floor.map(|floor| Mark::Rule {
            from: (contest.x.min, floor),
            to: (contest.x.max, floor),
            colour: style::GREY,
            label: "hashing alone",
        }));
        marks.extend(contest.lines(choice));
        let title = panel_title(contest.load_factor, contest.fronts.is_empty());
        Panel { title, x: contest.x.clone(), y: y.clone(), marks }
    };
    let better = if objective == Objective::Build { "Higher" } else { "Lower" };
    let verdict = match drawn == measured {
        true => "The wide line is the overall front, and the strip names the fastest method within each space; hatched is tied or unconfirmed.".into(),
        false => format!("It shows {drawn} of {measured} measured methods."),
    };
    let has_tail = contests.iter().any(|contest| contest.x.knee().is_some());
    let tail = if has_tail { " The grey end is compressed." } else { "" };
    let sizes = beyond
        .iter()
        .map(|it| format!("{} at {:.0}", label(&it.spec.method), it.space()))
        .join(", ");
    let too_large = format!(" Too large to be drawn: {sizes} {}.", whole.space_unit());
    let too_large = if beyond.is_empty() { "" } else { &too_large };
    let group = group.only(|point| beyond.iter().all(|it| it.spec.method != point.spec.method));
    let hashing = hashing.filter(|_| floor.is_none()).map_or(String::new(), |time| {
        format!(" The time of hashing alone is {} ns.", units::nanoseconds(time))
    });
    Figure {
        title: format!(
            "{} against space: {}",
            words::title(whole.metric(objective)),
            whole.title()
        ),
        caption: format!(
            "A line is one method's Pareto front. {better} and further left is better. {verdict} Arrowheads mark points outside the range.{tail}{too_large}{hashing}"
        ),
        columns: 3,
        panels: contests.iter().map(panel).collect(),
        legend: legend(&group, objective),
    }
}

/// Takes out the methods whose space is over twice the end of every panel, and returns the smallest point of each.
fn take_those_beyond<'a>(contests: &mut [Contest<'a>]) -> Vec<&'a Point> {
    let starts =
        || contests.iter().flat_map(|it| it.fronts.iter().map(|front| (front[0], it.x.max)));
    let inside = starts().filter(|(point, end)| point.space() <= 2.0 * end);
    let inside: Vec<_> = inside.map(|(point, _)| &point.spec.method).collect();
    let beyond =
        starts().map(|start| start.0).filter(|point| !inside.contains(&&point.spec.method));
    let beyond = beyond.unique_by(|point| &point.spec.method).collect();
    for contest in contests {
        contest.fronts.retain(|front| inside.contains(&&front[0].spec.method));
    }
    beyond
}

impl<'a> Contest<'a> {
    fn new(group: &'a Group, load_factor: f64, objective: Objective, choice: &Choice) -> Self {
        let fronts = group
            .methods()
            .into_iter()
            .map(|method| group.front_of(method, load_factor, objective));
        let fronts: Vec<_> = fronts.filter(|front| !front.is_empty()).collect();
        let overall = front(group.reaching(load_factor), objective);
        let all = || fronts.iter().flatten();
        let name = match group.table {
            Some(_) => "Whole table (bytes per key)".into(),
            None => format!("Bits per key (lower bound {:.2})", lower_bound(load_factor)),
        };
        let x = match choice.space {
            Some((least, most)) => Axis::between(&name, least, most),
            None => {
                let of_subject = all().filter(|point| is_subject(point, group, choice));
                let subject = of_subject.map(|point| point.space()).fold(0.0, f64::max);
                let all: Vec<_> = all().map(|point| point.space()).collect();
                let leaders = overall.iter().map(|point| point.space());
                space_axis::around_contest(&name, &all, leaders, subject)
            }
        };
        let bands = bands(group.reaching(load_factor), objective);
        Self { group, load_factor, objective, overall, bands, fronts, x }
    }

    fn height(&self, time: f64) -> f64 {
        if self.objective == Objective::Build { throughput(time) } else { time }
    }

    /// Of the points that set the scale: the leaders', and all but the slowest few of the contest.
    fn heights(&self, choice: &Choice) -> Vec<f64> {
        let all = || self.fronts.iter().flatten().copied();
        let time = |point: &Point| point.cost(self.objective);
        let within =
            |end: f64| all().filter(move |point| (self.x.min..=end).contains(&point.space()));
        let mut times: Vec<_> = within(self.x.knee().unwrap_or(self.x.max)).map(time).collect();
        let usual = quantile(times.clone(), 0.9);
        times.retain(|&time| time <= STRAGGLING * usual);
        let is_needed =
            |point: &&Point| self.overall.contains(point) || is_subject(point, self.group, choice);
        times.extend(within(self.x.max).filter(is_needed).map(time));
        if times.is_empty() {
            times.extend(all().map(time));
        }
        times.into_iter().map(|time| self.height(time)).collect()
    }

    /// The overall front as the steps that it is, and the strip.
    fn verdict(&self) -> Vec<Mark> {
        let mut corners = Vec::new();
        for (index, point) in self.overall.iter().enumerate() {
            let end = self
                .overall
                .get(index + 1)
                .map_or(self.x.max.max(point.space()), |next| next.space());
            corners
                .extend([point.space(), end].map(|x| (x, self.height(point.cost(self.objective)))));
        }
        let mut marks = vec![Mark::Ridge(corners)];
        for band in &self.bands {
            let from = band.from;
            let to = band.to.unwrap_or(f64::MAX);
            let methods = band.winners.methods();
            let leader = |method| (label(method), style::of(method, &self.group.outside));
            let leaders = methods.map(leader).collect();
            if to > self.x.min && from < self.x.max {
                marks.push(Mark::Band {
                    from,
                    to: to.min(self.x.max),
                    leaders,
                    is_sure: band.winners.is_sure(),
                });
            }
        }
        marks
    }

    /// The strongest last, and so on top.
    fn lines(&self, choice: &Choice) -> Vec<Mark> {
        let mut fronts: Vec<_> =
            self.fronts.iter().map(|front| (self.emphasis(front, choice), front)).collect();
        fronts.sort_by_key(|front| front.0);
        let dot = |point: &&Point| {
            Dot::of_point(point.space(), point, self.objective, |time| self.height(time))
        };
        let line = |(emphasis, front): (Emphasis, &Vec<&Point>)| {
            let method = &front[0].spec.method;
            let style = style::of(method, &self.group.outside);
            Mark::Front(style, front.iter().map(dot).collect(), emphasis, label(method))
        };
        fronts.into_iter().map(line).collect()
    }

    fn emphasis(&self, front: &[&Point], choice: &Choice) -> Emphasis {
        let method = &front[0].spec.method;
        let contested =
            self.bands.iter().filter(|band| band.from < self.x.knee().unwrap_or(self.x.max));
        let mut leaders = contested.flat_map(|band| &band.winners.points).chain(&self.overall);
        let leads = match &choice.highlight {
            Some(chosen) => chosen == method,
            None => self.fronts.len() <= 4 || leaders.any(|leader| leader.spec.method == *method),
        };
        match leads {
            true => Emphasis::Leading,
            false if is_subject(front[0], self.group, choice) => Emphasis::Subject,
            false => Emphasis::Usual,
        }
    }
}

/// Whether the run is about the point's method: the highlighted one, an outside program, or else SicHash.
fn is_subject(point: &Point, group: &Group, choice: &Choice) -> bool {
    let method = &point.spec.method;
    match &choice.highlight {
        Some(chosen) => chosen == method,
        None if group.outside.is_empty() => method == "sichash",
        None => group.outside.contains(method),
    }
}

fn legend(group: &Group, objective: Objective) -> Vec<(String, Style)> {
    let mut legend = style::legend(group.methods(), &group.outside);
    for ((label, _), method) in legend.iter_mut().zip(group.methods()) {
        let mut own = group.points.iter().filter(|point| point.spec.method == method);
        if objective != Objective::Build && own.clone().all(|point| group.is_own_time(point)) {
            *label += " (its own times)";
        }
        if objective == Objective::Batch && own.all(Point::lacks_batches) {
            *label += " (plain loop)";
        }
    }
    legend
}

pub fn panel_title(load_factor: f64, is_empty: bool) -> String {
    units::load_factor(load_factor) + if is_empty { ": none measured" } else { "" }
}
