//! The names of the columns of `measurements.csv`, beside those of [times](Metric::column).

use super::metric::{Metric, Objective};

pub const METHOD: &str = "method";
pub const CONFIG: &str = "config";
pub const N: &str = "n";
pub const THREADS: &str = "threads";
pub const REPETITION: &str = "repetition";
pub const STATUS: &str = "status";
pub const LOAD_FACTOR: &str = "load_factor";
pub const BITS_PER_KEY: &str = "bits_per_key";
pub const RETAINED_BITS_PER_KEY: &str = "retained_bits_per_key";
pub const PEAK_BYTES_PER_KEY: &str = "peak_bytes_per_key";
pub const METRIC: &str = "metric";
pub const NS: &str = "ns";
pub const MESSAGE: &str = "message";
pub const PHASES: &str = "phases";
pub const THREAD_LIMIT: &str = "thread_limit";
pub const QUERY_THREADS: &str = "query_threads";
pub const WALL_SECONDS: &str = "wall_seconds";
pub const STARTED_UNIX: &str = "started_unix";
pub const CONTESTED: &str = "contested";
pub const LIMIT: &str = "limit";
pub const BATCH_INTERFACE: &str = "batch_interface";
pub const WASTE_BITS_PER_KEY: &str = "waste_bits_per_key";
pub const WASTE_RANGE_PER_KEY: &str = "waste_range_per_key";
pub const TABLE_BYTES_PER_KEY: &str = "table_bytes_per_key";
pub const FALSE_POSITIVE_RATE: &str = "false_positive_rate";

/// The time of a query loop that only hashes.
pub fn hashing(query: Objective) -> String {
    format!("{}_hash_ns", query.of_function().name())
}

/// The share of a time that was lost, and the readings of the core's and the clock's gauge.
pub fn disturbance(metric: Metric) -> [String; 3] {
    ["lost", "core_ns", "clock_ns"].map(|part| format!("{}_{part}", metric.name()))
}
