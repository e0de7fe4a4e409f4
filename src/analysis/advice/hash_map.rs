//! The best function's table beside hash maps.

use crate::analysis::{Group, Objective, Point, winners};
use crate::contenders::{USUAL_MAP, is_baseline};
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
    /// The objective, or the lookups if that is no time.
    pub time: &'static str,
    pub time_is_beyond_noise: bool,
    /// Then there is no verdict.
    pub too_few_runs: bool,
    pub hash_map_is_as_good: bool,
    /// The share saved of each other time in which the two clearly differ.
    pub other_times_saved: Vec<(&'static str, f64)>,
}

/// Against the standard library's map, and against the best. `ranked` are the points that fit, best first.
pub fn gains<'a>(
    ranked: &[&'a Point],
    group: &'a Group,
    objective: Objective,
) -> [Option<Gain<'a>>; 2] {
    let is_map = |point: &&Point| is_baseline(&point.spec.method);
    let fitting = ranked.iter().copied().find(|point| !is_map(point));
    let any = winners(group.points.iter().filter(|point| !is_map(point)), objective);
    let function = fitting.or(any.map(|any| any.first())).filter(|_| !ranked.is_empty());
    let against = |map| Gain::between(function?, map, objective);
    let usual = group.points.iter().find(|point| point.spec.method == USUAL_MAP);
    let maps = group.points.iter().filter(is_map).filter(|map| map.spec.method != USUAL_MAP);
    // The loser gets every chance: any of its forms may be as good.
    let as_good = maps.clone().filter_map(against).find(|gain| gain.hash_map_is_as_good);
    [usual.and_then(against), as_good.or_else(|| against(winners(maps, objective)?.first()))]
}

impl<'a> Gain<'a> {
    fn between(function: &'a Point, map: &'a Point, objective: Objective) -> Option<Self> {
        let time =
            if function.times.contains_key(&objective) { objective } else { Objective::Query };
        let saved = |time| 1.0 - function.cost(time) / map.cost(time);
        let differs = |time| {
            let ratio = function.times.get(&time)?.ratio_to(map.times.get(&time)?, 0.05);
            Some(ratio.is_some_and(|(low, high)| low > 1.0 || high < 1.0))
        };
        let is_clear = |&other: &Objective| {
            other != time && saved(other).abs() > SAME_OTHER_TIME && differs(other) == Some(true)
        };
        let others = function.times.keys().copied().filter(is_clear);
        let other_times_saved: Vec<_> =
            others.map(|other| (other.of(map.subject).name(), saved(other))).collect();
        let time_is_beyond_noise = differs(time)?;
        let too_few_runs = ![function, map].iter().all(|it| it.is_confirmed(Objective::Balance));
        let memory_saved = 1.0 - function.bits / map.bits;
        let is_faster = saved(time) > 0.0 && time_is_beyond_noise
            || other_times_saved.iter().any(|&(_, saved)| saved > 0.0);
        Some(Self {
            function,
            map,
            function_spec: function.spec.short(),
            spec: map.spec.short(),
            memory_saved,
            time_saved: saved(time),
            time: time.of(map.subject).name(),
            time_is_beyond_noise,
            too_few_runs,
            hash_map_is_as_good: memory_saved < SAME_SPACE && !is_faster && !too_few_runs,
            other_times_saved,
        })
    }
}
