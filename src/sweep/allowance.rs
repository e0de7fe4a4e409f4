//! What a sweep's time allows, at one size and thread limit.

/// Fewer keys are searched at full size.
const SAMPLED_FROM: u64 = 150_000;

/// A sample is this many times smaller, within these sizes.
const SAMPLE_RATIO: u64 = 20;
const SAMPLE_SIZES: (u64, u64) = (50_000, 1_000_000);

/// A function is slow if it takes more than this much of a contender's even share to build. With
/// all methods that is a hundredth of the budget.
const SLOW_SHARE: f64 = 0.17;

/// The search may overrun by this share of the time, for contenders that had few aimed tries.
const SEARCH_OVERTIME: f64 = 0.07;

/// No one waits longer for a key, however small the set.
const SLOWEST_NS: f64 = 20_000.0;

/// For starting a worker and for its queries.
const OVERHEAD_SECONDS: f64 = 0.3;
const SAMPLE_OVERHEAD_SECONDS: f64 = 0.15;

/// A try is stopped at this many times what is slow.
const USUAL_LIMIT: f64 = 1.7;
const NAMED_LIMIT: f64 = 2.5;

#[derive(Debug, Clone, Copy)]
pub enum Patience {
    Usual,
    /// For a configuration that someone asked for.
    Named,
    /// An outside program may take long to start, whatever the number of keys.
    Outside,
}

pub fn sample_size(n: u64) -> Option<u64> {
    (n >= SAMPLED_FROM).then(|| (n / SAMPLE_RATIO).clamp(SAMPLE_SIZES.0, SAMPLE_SIZES.1))
}

#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    pub n: u64,
    /// `None` if the search is on all keys.
    pub sample: Option<u64>,
    pub seconds: f64,
    /// Nanoseconds per key.
    pub slow_ns: f64,
    /// The most that one contender may take.
    pub contender_seconds: f64,
    contenders: f64,
}

impl Allowance {
    pub fn new(n: u64, seconds: f64, contenders: usize, timeout: f64) -> Self {
        let (seconds, contenders) = (seconds.max(0.0), contenders as f64);
        let slow_seconds = (SLOW_SHARE * seconds / contenders.max(2.0)).min(timeout / 2.0);
        Self {
            n,
            sample: sample_size(n),
            seconds,
            slow_ns: (1e9 * slow_seconds / n as f64).min(SLOWEST_NS),
            contender_seconds: seconds * (2.0 / contenders).max(0.23),
            contenders,
        }
    }

    /// The nearer the sample is to the whole, the less is left to confirm.
    pub fn search_seconds(&self) -> f64 {
        let share = 2.0 * self.sample.unwrap_or(self.n) as f64 / self.n as f64;
        self.seconds * share.clamp(0.2, 0.5)
    }

    pub fn search_seconds_with_overtime(&self) -> f64 {
        self.search_seconds() + SEARCH_OVERTIME * self.seconds
    }

    /// What each contender is owed for aimed tries, however long its opening ones took.
    pub fn aimed_seconds(&self) -> f64 {
        self.search_seconds() / self.contenders
    }

    /// The seconds after which a measurement of `keys` keys is stopped.
    pub fn limit(&self, keys: u64, patience: Patience) -> f64 {
        let slow_seconds = |keys: u64| self.slow_ns * keys as f64 / 1e9;
        let overhead = if keys < self.n { SAMPLE_OVERHEAD_SECONDS } else { OVERHEAD_SECONDS };
        match patience {
            Patience::Usual => USUAL_LIMIT * slow_seconds(keys) + overhead,
            Patience::Named => NAMED_LIMIT * slow_seconds(keys) + OVERHEAD_SECONDS,
            Patience::Outside => {
                (NAMED_LIMIT * slow_seconds(self.n)).max(0.025 * self.seconds).max(0.5)
            }
        }
    }
}
