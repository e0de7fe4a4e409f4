//! The reasons to measure a configuration at full size. None knows whose method it is.

use super::costs::{BUILD, Costs, Fronts, QUERY};
use super::forecast::Forecast;

/// A function stands for the smallest if it is within this much, and quicker to build.
const SPACE_SLACK: f64 = 0.004;

/// A fastest one is measured if it saves this much time.
const TIME_STEP: f64 = 0.15;

/// Times this close may be a tie.
const CLOSE: f64 = 0.05;

/// Fewer do not show a front's shape.
const LEAST_POINTS: usize = 3;

/// A contender is far if all its functions take this much more space than a panel's smallest, and
/// this much more time than its fronts: a quarter more, and three times as much.
const FAR_SPACE: f64 = 0.22;
const FAR_TIME: f64 = 1.1;

/// A contender's only point, or a named one, may be this many times what is otherwise too slow.
const BEARABLE: f64 = 1.8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Goal {
    /// One point for each contender.
    FirstPoint,
    /// Adding more than `gain` to the overall fronts, even with times longer by `doubt`.
    OverallFronts {
        gain: f64,
        doubt: f64,
    },
    /// A contender's smallest function, at whatever load factor.
    SmallestOfAll,
    /// A contender's smallest in each panel, if it saves more than `saving` of the space.
    Smallest {
        saving: f64,
    },
    /// These two are for each contender in each panel as well.
    Fastest,
    Shape,
    /// A contender's fastest, where that may take a panel's first place from another's.
    Challenge,
    /// Defaults, authors' settings, explicit grids and the lists of outside programs.
    Named,
    /// Adding to a contender's own fronts.
    Knees,
}

/// What is known of one contender at full size, and what is expected.
pub struct Standing<'a> {
    pub forecasts: Vec<Forecast<'a>>,
    pub measured: Vec<Costs>,
    pub fronts: Fronts,
    pub has_row: bool,
    pub slow_ns: f64,
}

impl<'a> Standing<'a> {
    /// The configurations that would serve `goal` next: at most one for each panel and time.
    pub fn wishes(&self, goal: Goal, overall: &Fronts) -> Vec<&Forecast<'a>> {
        match goal {
            Goal::FirstPoint => self.first_point().into_iter().collect(),
            Goal::OverallFronts { gain, doubt } => {
                self.most_gaining(gain, |costs| overall.gain(costs, doubt))
            }
            Goal::SmallestOfAll => self.smallest(1, 2.0 * SPACE_SLACK),
            Goal::Smallest { saving } => self.smallest(self.fronts.0.len(), saving),
            Goal::Fastest => self.fastest(overall, |time, own, _| time + TIME_STEP < own),
            Goal::Challenge => self.fastest(overall, |time, own, best| {
                best < own && time + CLOSE < own && time < best + CLOSE
            }),
            Goal::Shape => self.shape(),
            Goal::Named => self.named(),
            Goal::Knees => self.most_gaining(0.01, |costs| self.fronts.gain(costs, 0.05)),
        }
    }

    pub fn is_far(&self, overall: &Fronts) -> bool {
        let is_small = |costs: &Costs| {
            let mut reached = overall.0.iter().filter(|(panel, _)| costs.reaches(*panel));
            reached.any(|(_, fronts)| costs.space < fronts[BUILD].least_space() + FAR_SPACE)
        };
        let mut all = self.measured.iter().chain(self.quick().map(|forecast| &forecast.costs));
        !all.any(|costs| is_small(costs) || overall.lag(costs) < FAR_TIME)
    }

    /// Those that are not slow.
    fn quick(&self) -> impl Iterator<Item = &Forecast<'a>> + Clone {
        self.forecasts.iter().filter(|forecast| forecast.costs.build_ns() <= self.slow_ns)
    }

    fn quick_in(&self, panel: f64) -> impl Iterator<Item = &Forecast<'a>> + Clone {
        self.quick().filter(move |forecast| forecast.costs.reaches(panel))
    }

    /// A balanced function that counts in as many panels as can be; if all are slow, the quickest.
    fn first_point(&self) -> Option<&Forecast<'a>> {
        if !self.measured.is_empty() {
            return None;
        }
        let balance = |costs: &Costs| 3.0 * costs.space + costs.times[BUILD] + costs.times[QUERY];
        let mut panels = self.fronts.0.iter().rev();
        let balanced = panels.find_map(|(panel, _)| least(self.quick_in(*panel), balance));
        let quickest = least(self.forecasts.iter(), Costs::build_ns);
        balanced
            .or(quickest
                .filter(|it| !self.has_row && it.costs.build_ns() <= BEARABLE * self.slow_ns))
    }

    /// In the first `panels` panels, which are those of the lowest load factors.
    fn smallest(&self, panels: usize, saving: f64) -> Vec<&Forecast<'a>> {
        let mut wishes = Vec::new();
        for (panel, fronts) in self.fronts.0.iter().take(panels) {
            let Some(smallest) = least(self.quick_in(*panel), |costs| costs.space) else {
                continue;
            };
            let space = smallest.costs.space;
            if space + saving < fronts[BUILD].least_space() {
                let as_small =
                    self.quick_in(*panel).filter(|it| it.costs.space <= space + SPACE_SLACK);
                wishes.extend(least(as_small, Costs::build_ns));
            }
        }
        wishes
    }

    /// `is_worthwhile` takes the forecast time, the contender's best so far, and anyone's.
    fn fastest(
        &self,
        overall: &Fronts,
        is_worthwhile: impl Fn(f64, f64, f64) -> bool,
    ) -> Vec<&Forecast<'a>> {
        let mut wishes = Vec::new();
        for ((panel, own), (_, overall)) in self.fronts.0.iter().zip(&overall.0) {
            for time in self.measured.first().into_iter().flat_map(Costs::measured_times) {
                // Among nearly equal queries, the function that is cheap to measure.
                let fastest = least(self.quick_in(*panel), |costs| {
                    costs.times[time] + 0.05 * costs.times[BUILD]
                });
                let [own, best] = [own, overall].map(|fronts| fronts[time].time_at(f64::INFINITY));
                wishes.extend(fastest.filter(|it| is_worthwhile(it.costs.times[time], own, best)));
            }
        }
        wishes
    }

    fn shape(&self) -> Vec<&Forecast<'a>> {
        let mut wishes = Vec::new();
        for (panel, fronts) in
            self.fronts.0.iter().filter(|(_, fronts)| fronts[BUILD].points() < LEAST_POINTS)
        {
            let gain = |costs: &Costs| match costs.reaches(*panel) {
                true => fronts[BUILD].gain(costs.space, costs.times[BUILD]),
                false => 0.0,
            };
            wishes.extend(self.most_gaining(0.0, gain));
        }
        wishes
    }

    fn named(&self) -> Vec<&Forecast<'a>> {
        let is_bearable = |it: &&Forecast| it.costs.build_ns() <= BEARABLE * self.slow_ns;
        self.forecasts.iter().filter(|it| it.rung.is_named).filter(is_bearable).collect()
    }

    /// The one that gains most for its time, among those that gain more than `least_gain`.
    fn most_gaining(&self, least_gain: f64, gain: impl Fn(&Costs) -> f64) -> Vec<&Forecast<'a>> {
        let gains = self.quick().map(|forecast| (gain(&forecast.costs), forecast));
        let worths =
            gains.filter(|(gain, _)| *gain > least_gain).map(|(gain, it)| (gain / it.seconds, it));
        worths
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, forecast)| forecast)
            .into_iter()
            .collect()
    }
}

fn least<'b, 'a>(
    forecasts: impl Iterator<Item = &'b Forecast<'a>>,
    figure: impl Fn(&Costs) -> f64,
) -> Option<&'b Forecast<'a>> {
    forecasts.min_by(|a, b| figure(&a.costs).total_cmp(&figure(&b.costs)))
}
