//! Whether the choice is worth it, beside a hash map.

use crate::analysis::{self, Objective, Point};
use crate::contenders::is_baseline;
use serde::Serialize;

/// A table that saves less of the memory than this is no smaller.
const SAME_SPACE: f64 = 0.05;

#[derive(Serialize)]
pub struct Gain {
    /// The hash map that is best in the objective.
    spec: String,
    /// As shares of the hash map's. A loss is negative.
    memory_saved: f64,
    time_saved: f64,
    /// The objective, or the lookups if that is space.
    time: &'static str,
    time_is_beyond_noise: bool,
    hash_map_is_as_good: bool,
}

impl Gain {
    /// `None` if the run has no hash map.
    pub fn of(choice: &Point, points: &[Point], objective: Objective) -> Option<Self> {
        let maps = points.iter().filter(|point| is_baseline(&point.spec.method));
        let time = if objective == Objective::Space { Objective::Query } else { objective };
        let against = |map: &Point| {
            let ratio = choice.times.get(&time)?.ratio_to(map.times.get(&time)?, 0.05);
            let memory_saved = 1.0 - choice.bits / map.bits;
            let time_saved = 1.0 - choice.cost(time) / map.cost(time);
            let is_beyond_noise = ratio.is_some_and(|(low, high)| low > 1.0 || high < 1.0);
            let is_faster = time_saved > 0.0 && (is_beyond_noise || ratio.is_none());
            Some(Self {
                spec: map.spec.short(),
                memory_saved,
                time_saved,
                time: time.of(choice.subject).name(),
                time_is_beyond_noise: is_beyond_noise,
                hash_map_is_as_good: memory_saved < SAME_SPACE && !is_faster,
            })
        };
        // The loser gets every chance: any of its forms may be as good.
        let as_good = maps.clone().filter_map(against).find(|gain| gain.hash_map_is_as_good);
        as_good.or_else(|| against(analysis::best_within(maps, f64::INFINITY, objective)?))
    }

    pub fn text(&self) -> String {
        if self.hash_map_is_as_good {
            return format!("Keep your hash map: {} is as good.", self.spec);
        }
        let amount = |saved: f64| match saved {
            ..-1.0 => format!("{:.1} times the", 1.0 - saved),
            ..0.0 => format!("{:.0}% more", -100.0 * saved),
            _ => format!("{:.0}% less", 100.0 * saved),
        };
        let time = self.time.replace("table_", "").replace("lookup_", "");
        let doubt = if self.time_is_beyond_noise { "" } else { " (within noise)" };
        let memory = amount(self.memory_saved);
        let saved = amount(self.time_saved);
        format!("Against the hash map: {memory} memory, {saved} {time} time{doubt}.")
    }
}
