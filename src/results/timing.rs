//! One observed time, and what disturbed it.

use super::{CsvReader, Objective};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// Per key or per query.
    pub wall_ns: f64,
    /// The share of that in which the host or another process had the CPU.
    pub lost: Option<f64>,
    pub gauges: Option<Gauges>,
}

/// The mean times of two fixed loops, which ran on the measuring thread during the work.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Gauges {
    pub core_ns: f64,
    pub clock_ns: f64,
}

impl Timing {
    pub const MOST_LOST: f64 = 0.999;

    /// The wall time without what was lost.
    pub fn kept_ns(&self) -> f64 {
        self.wall_ns * (1.0 - self.lost.unwrap_or(0.0))
    }

    /// Of one piece of work after the other.
    pub fn then(self, next: Self) -> Self {
        let wall_ns = self.wall_ns + next.wall_ns;
        let mean = |own: f64, other: f64| (own * self.wall_ns + other * next.wall_ns) / wall_ns;
        let gauges = |(own, other): (Gauges, Gauges)| Gauges {
            core_ns: mean(own.core_ns, other.core_ns),
            clock_ns: mean(own.clock_ns, other.clock_ns),
        };
        Self {
            wall_ns,
            lost: self.lost.zip(next.lost).map(|(own, other)| mean(own, other)),
            gauges: self.gauges.zip(next.gauges).map(gauges),
        }
    }

    pub fn disturbance_columns(objective: Objective) -> [String; 3] {
        ["lost", "core_ns", "clock_ns"].map(|part| format!("{}_{part}", objective.name()))
    }

    pub(super) fn read(wall_ns: f64, reader: &CsvReader, objective: Objective) -> Result<Self> {
        let [lost_column, core, clock] = Self::disturbance_columns(objective);
        let lost = reader.optional(&lost_column)?;
        ensure!(
            lost.is_none_or(|lost| lost <= 1.0),
            "{lost_column} is a share, so it can't pass 1"
        );
        let readings = reader.optional(&core)?.zip(reader.optional(&clock)?);
        let readings = readings.filter(|&(core, clock)| core > 0.0 && clock > 0.0);
        Ok(Self {
            wall_ns,
            lost: lost.map(|lost| lost.min(Self::MOST_LOST)),
            gauges: readings.map(|(core_ns, clock_ns)| Gauges { core_ns, clock_ns }),
        })
    }
}
