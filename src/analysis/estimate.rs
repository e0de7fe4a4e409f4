//! The median of a few repetitions, and how far it may be from the truth.
//!
//! Three repetitions say little of their own scatter. So each configuration borrows from the
//! others that were measured with it, as in Smyth's moderated t statistic.

use super::statistics::{Margin, mean, median};

/// The other configurations count as at most this many further repetitions.
const BORROWED_FREEDOM: f64 = 8.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub value: f64,
    /// Of its logarithm. `None` if nothing was repeated.
    pub margin: Option<Margin>,
}

impl Estimate {
    /// One estimate for each series of repetitions. None may be empty.
    pub fn of_each(series: &[Vec<f64>]) -> Vec<Self> {
        let scatters: Vec<_> = series.iter().map(|times| scatter(times)).collect();
        let repeated = || scatters.iter().filter(|scatter| scatter.freedom > 0.0);
        let typical = median(repeated().map(Margin::unbiased_for_median));
        let all_freedom: f64 = repeated().map(|scatter| scatter.freedom).sum();
        let mut estimates = Vec::new();
        for (times, own) in series.iter().zip(&scatters) {
            let borrowed = (all_freedom - own.freedom).min(BORROWED_FREEDOM);
            let freedom = own.freedom + borrowed;
            let variance = (own.freedom * own.variance + borrowed * typical) / freedom;
            let margin = Margin { variance: variance * variance_of_median(times.len()), freedom };
            estimates.push(Self {
                value: median(times.iter().copied()),
                margin: (freedom > 0.0).then_some(margin),
            });
        }
        estimates
    }

    /// It holds the truth with a chance of 95%.
    pub fn interval(&self) -> Option<(f64, f64)> {
        self.interval_at(0.05)
    }

    /// It misses the truth with a chance of `risk`.
    pub fn interval_at(&self, risk: f64) -> Option<(f64, f64)> {
        self.margin?.around(self.value, risk)
    }

    /// The interval of `self / other`, which misses with a chance of `risk`.
    pub fn ratio_to(&self, other: &Self, risk: f64) -> Option<(f64, f64)> {
        self.over(other).interval_at(risk)
    }

    pub fn times(&self, other: &Self) -> Self {
        let margin = self.margin.zip(other.margin).map(|(own, other)| own.plus(other));
        Self { value: self.value * other.value, margin }
    }

    pub fn over(&self, other: &Self) -> Self {
        Self { value: self.value / other.value, ..self.times(other) }
    }

    /// Of independent estimates. `None` if there are none.
    pub fn geometric_mean(factors: &[Self]) -> Option<Self> {
        let product = factors.iter().copied().reduce(|product, factor| product.times(&factor))?;
        let power = 1.0 / factors.len() as f64;
        Some(Self {
            value: product.value.powf(power),
            margin: product.margin.map(|margin| margin.scaled(power)),
        })
    }

    /// Of independent estimates. `None` if there are none.
    pub fn sum(terms: &[Self]) -> Option<Self> {
        let value: f64 = terms.iter().map(|term| term.value).sum();
        let margins = terms.iter().map(|term| Some(term.margin?.scaled(term.value / value)));
        Some(Self { value, margin: margins.reduce(|all, next| Some(all?.plus(next?)))? })
    }
}

/// The variance of the logarithms.
fn scatter(times: &[f64]) -> Margin {
    let centre = mean(times.iter().map(|time| time.ln()));
    let squares: f64 = times.iter().map(|time| (time.ln() - centre).powi(2)).sum();
    let freedom = times.len() as f64 - 1.0;
    Margin { variance: squares / freedom.max(1.0), freedom }
}

/// For normal values of variance 1. It tends to π / 2n.
fn variance_of_median(count: usize) -> f64 {
    match count {
        1 => 1.0,
        2 => 0.5,
        _ if count.is_multiple_of(2) => std::f64::consts::FRAC_PI_2 / (count as f64 + 1.3),
        _ => std::f64::consts::FRAC_PI_2 / (count as f64 + 0.5),
    }
}
