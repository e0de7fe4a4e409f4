//! The best function's table beside a hash map.

use crate::analysis::{Objective, Point, best_within};
use crate::contenders::is_baseline;
use serde::Serialize;

/// A table that saves less of the memory than this is no smaller.
const SAME_SPACE: f64 = 0.05;

/// Beside the time that is asked for, a table must save this share of another to be better.
const SAME_OTHER_TIME: f64 = 0.1;

#[derive(Serialize)]
pub struct Gain<'a> {
    #[serde(skip)]
    pub function: &'a Point,
    #[serde(skip)]
    pub map: &'a Point,
    pub function_spec: String,
    /// Of the hash map.
    pub spec: String,
    /// As shares of the hash map's. A loss is negative.
    pub memory_saved: f64,
    pub time_saved: f64,
    /// The objective, or the lookups if that is space.
    pub time: &'static str,
    pub time_is_beyond_noise: bool,
    pub hash_map_is_as_good: bool,
    /// The share saved of each other time in which the two clearly differ.
    pub other_times_saved: Vec<(&'static str, f64)>,
}

impl<'a> Gain<'a> {
    /// `ranked` are the points that fit. `None` if the run lacks a hash map or a function.
    pub fn of(ranked: &[&'a Point], points: &'a [Point], objective: Objective) -> Option<Self> {
        let is_map = |point: &&Point| is_baseline(&point.spec.method);
        let functions = points.iter().filter(|point| !is_map(point));
        let fitting = ranked.iter().copied().find(|point| !is_map(point));
        let function = fitting.or(best_within(functions, f64::INFINITY, objective))?;
        let maps = points.iter().filter(is_map);
        let against = |map| Self::between(function, map, objective);
        // The loser gets every chance: any of its forms may be as good.
        let as_good = maps.clone().filter_map(against).find(|gain| gain.hash_map_is_as_good);
        let best =
            ranked.iter().copied().find(is_map).or(best_within(maps, f64::INFINITY, objective));
        as_good.or_else(|| against(best?))
    }

    fn between(function: &'a Point, map: &'a Point, objective: Objective) -> Option<Self> {
        let time = if objective == Objective::Space { Objective::Query } else { objective };
        let saved = |time| 1.0 - function.cost(time) / map.cost(time);
        // Without an interval the estimates are all that there is.
        let differs = |time| {
            let ratio = function.times.get(&time)?.ratio_to(map.times.get(&time)?, 0.05);
            Some(ratio.map(|(low, high)| low > 1.0 || high < 1.0))
        };
        let is_clear = |&other: &Objective| {
            other != time
                && saved(other).abs() > SAME_OTHER_TIME
                && differs(other) == Some(Some(true))
        };
        let others = function.times.keys().copied().filter(is_clear);
        let other_times_saved: Vec<_> =
            others.map(|other| (other.of(map.subject).name(), saved(other))).collect();
        let is_beyond_noise = differs(time)?;
        let memory_saved = 1.0 - function.bits / map.bits;
        let is_faster = saved(time) > 0.0 && is_beyond_noise != Some(false)
            || other_times_saved.iter().any(|&(_, saved)| saved > 0.0);
        Some(Self {
            function,
            map,
            function_spec: function.spec.short(),
            spec: map.spec.short(),
            memory_saved,
            time_saved: saved(time),
            time: time.of(map.subject).name(),
            time_is_beyond_noise: is_beyond_noise == Some(true),
            hash_map_is_as_good: memory_saved < SAME_SPACE && !is_faster,
            other_times_saved,
        })
    }
}
