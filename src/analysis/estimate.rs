//! The median of a few repetitions, and how far it may be from the truth.
//!
//! Three repetitions say little of their own scatter. So each configuration borrows from the
//! others that were measured with it, as in Smyth's moderated t statistic.

use super::statistics::{Margin, mean, median};
use itertools::Itertools;
use std::collections::HashMap;

/// The other configurations count as at most this many further repetitions.
const BORROWED_FREEDOM: f64 = 8.0;

/// Methods differ in their scatter, so the others count for less.
const FREEDOM_FROM_OTHER_FAMILIES: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub value: f64,
    /// Of its logarithm. `None` if nothing was repeated.
    pub margin: Option<Margin>,
    /// The factor by which the machine's load may have raised the value, beyond the margin.
    pub inflation: f64,
    /// Likewise, that by which it may have lowered a ratio.
    pub deflation: f64,
}

impl Estimate {
    pub fn new(value: f64, margin: Option<Margin>) -> Self {
        Self { value, margin, inflation: 1.0, deflation: 1.0 }
    }

    /// One estimate for each series of repetitions. None may be empty. Each borrows from those
    /// of the same family.
    pub fn of_families(series: &[Vec<f64>], families: &[&str]) -> Vec<Self> {
        let scatters: Vec<_> = series.iter().map(|times| scatter(times)).collect();
        let of_all = typical(scatters.iter());
        let by_family = families.iter().zip(&scatters).into_group_map();
        let of_family = |kin: Vec<&Margin>| {
            if kin.len() == series.len() { of_all } else { drawn_towards(of_all, &kin) }
        };
        let lenders: HashMap<_, Margin> =
            by_family.into_iter().map(|(family, kin)| (family, of_family(kin))).collect();
        let mut estimates = Vec::new();
        for ((times, own), family) in series.iter().zip(&scatters).zip(families) {
            let lender = lenders[family];
            let borrowed = (lender.freedom - own.freedom).min(BORROWED_FREEDOM);
            let freedom = own.freedom + borrowed;
            let variance = (own.freedom * own.variance + borrowed * lender.variance) / freedom;
            let margin = Margin { variance: variance * variance_of_median(times.len()), freedom };
            estimates
                .push(Self::new(median(times.iter().copied()), (freedom > 0.0).then_some(margin)));
        }
        estimates
    }

    /// [`of_families`](Self::of_families), where all are of one family.
    pub fn of_each(series: &[Vec<f64>]) -> Vec<Self> {
        Self::of_families(series, &vec![""; series.len()])
    }

    /// It holds the truth with a chance of 95%.
    pub fn interval(&self) -> Option<(f64, f64)> {
        self.interval_at(0.05)
    }

    /// It misses the truth with a chance of `risk`.
    pub fn interval_at(&self, risk: f64) -> Option<(f64, f64)> {
        let (low, high) = self.margin?.around(self.value, risk)?;
        Some((low / self.inflation, high * self.deflation))
    }

    /// Whether the interval of `self / other` lies wholly above 1. It is far quicker than that.
    pub fn is_above(&self, other: &Self, risk: f64) -> bool {
        let ratio = self.over(other);
        ratio.margin.is_some_and(|margin| margin.excludes_one(ratio.value / ratio.inflation, risk))
    }

    /// The interval of `self / other`, which misses with a chance of `risk`.
    pub fn ratio_to(&self, other: &Self, risk: f64) -> Option<(f64, f64)> {
        self.over(other).interval_at(risk)
    }

    pub fn times(&self, other: &Self) -> Self {
        let margin = self.margin.zip(other.margin).map(|(own, other)| own.plus(other));
        Self {
            value: self.value * other.value,
            margin,
            inflation: self.inflation * other.inflation,
            deflation: self.deflation * other.deflation,
        }
    }

    pub fn over(&self, other: &Self) -> Self {
        let inverse = Self { inflation: other.deflation, deflation: other.inflation, ..*other };
        Self { value: self.value / other.value, ..self.times(&inverse) }
    }

    /// Of independent estimates. `None` if there are none.
    pub fn geometric_mean(factors: &[Self]) -> Option<Self> {
        let product = factors.iter().copied().reduce(|product, factor| product.times(&factor))?;
        let power = 1.0 / factors.len() as f64;
        Some(Self {
            value: product.value.powf(power),
            margin: product.margin.map(|margin| margin.scaled(power)),
            inflation: product.inflation.powf(power),
            deflation: product.deflation.powf(power),
        })
    }

    /// Of independent estimates. `None` if there are none.
    pub fn sum(terms: &[Self]) -> Option<Self> {
        let value: f64 = terms.iter().map(|term| term.value).sum();
        let margins = terms.iter().map(|term| Some(term.margin?.scaled(term.value / value)));
        Some(Self::new(value, margins.reduce(|all, next| Some(all?.plus(next?)))?))
    }
}

/// The median variance of those that were repeated, with the degrees of freedom of all.
fn typical<'a>(scatters: impl Iterator<Item = &'a Margin> + Clone) -> Margin {
    let repeated = scatters.filter(|scatter| scatter.freedom > 0.0);
    Margin {
        variance: median(repeated.clone().map(Margin::unbiased_for_median)),
        freedom: repeated.map(|scatter| scatter.freedom).sum(),
    }
}

/// The pooled variance of one family, to which that of all families adds a few repetitions.
fn drawn_towards(of_all: Margin, kin: &[&Margin]) -> Margin {
    let own_freedom: f64 = kin.iter().map(|scatter| scatter.freedom).sum();
    let own_squares: f64 = kin.iter().map(|scatter| scatter.freedom * scatter.variance).sum();
    let borrowed = (of_all.freedom - own_freedom).min(FREEDOM_FROM_OTHER_FAMILIES);
    let freedom = own_freedom + borrowed;
    Margin { variance: (own_squares + borrowed * of_all.variance) / freedom.max(1.0), freedom }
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
