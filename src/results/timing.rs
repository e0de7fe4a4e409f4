//! One observed time, and what disturbed it.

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

    /// A time of which nothing else is known.
    pub fn plain(wall_ns: f64) -> Self {
        Self { wall_ns, lost: None, gauges: None }
    }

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
}

/// A few milliseconds of queries on a warm cache.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Turn {
    /// Per query.
    pub ns: f64,
    pub started_unix: f64,
}

/// The seconds since 1970.
pub fn now_unix() -> f64 {
    std::time::SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}
