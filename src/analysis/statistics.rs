//! Medians, and intervals for the ratio of two noisy times.
//!
//! Noise on a shared machine multiplies times and has a heavy tail. So the estimates are means
//! of logarithms without the outer fifths, with Yuen's t intervals.

use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, StudentsT};

/// Interpolated between neighbours. 0 if there are no values.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let sorted = sorted(values);
    let Some(last) = sorted.len().checked_sub(1) else { return 0.0 };
    let position = share * last as f64;
    let below = sorted[position.floor() as usize];
    let above = sorted[position.ceil() as usize];
    below + position.fract() * (above - below)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

/// Two of the values that hold the true median between them, but for a chance of `risk`. `None`
/// if there are too few for that.
pub fn median_interval(values: &[f64], risk: f64) -> Option<(f64, f64)> {
    let sorted = sorted(values.iter().copied());
    let count = values.len() as u64;
    let below = Binomial::new(0.5, count).ok()?;
    let cut = (0..count / 2).take_while(|&cut| below.cdf(cut) <= risk / 2.0).last()? as usize;
    Some((sorted[cut], sorted[sorted.len() - 1 - cut]))
}

/// NaN if there are no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), v| (sum + v, count + 1.0));
    sum / count
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut sorted: Vec<_> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// The variance of a logarithm, and the degrees of freedom that it was estimated with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Margin {
    pub variance: f64,
    pub freedom: f64,
}

impl Margin {
    /// That of a sum or a difference, by Welch and Satterthwaite.
    pub fn plus(self, other: Self) -> Self {
        let variance = self.variance + other.variance;
        let parts = self.variance.powi(2) / self.freedom + other.variance.powi(2) / other.freedom;
        // Without any spread the formula gives 0 / 0.
        let least = self.freedom.min(other.freedom);
        Self { variance, freedom: if variance == 0.0 { least } else { variance.powi(2) / parts } }
    }

    /// That of the logarithm times `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { variance: self.variance * factor * factor, ..self }
    }

    /// Student's interval, which misses with a chance of `risk`.
    pub fn around(self, value: f64, risk: f64) -> Option<(f64, f64)> {
        let student = StudentsT::new(0.0, 1.0, self.freedom).ok()?;
        let factor = (student.inverse_cdf(1.0 - risk / 2.0) * self.variance.sqrt()).exp();
        (value * factor).is_finite().then_some((value / factor, value * factor))
    }

    /// Whether the interval around `value` lies wholly above 1.
    pub fn excludes_one(self, value: f64, risk: f64) -> bool {
        let t = value.ln() / self.variance.sqrt();
        // A bound on the tail settles most cases, without the distribution's slow series.
        let tail_at_most = (1.0 + t * t / self.freedom).powf((1.0 - self.freedom) / 2.0) / 2.0;
        let tail = || StudentsT::new(0.0, 1.0, self.freedom).map_or(1.0, |student| student.sf(t));
        t > 0.0 && (tail_at_most < risk / 2.0 || tail() < risk / 2.0)
    }

    /// The variance, scaled so that the median of many such is the true one. The median of a
    /// chi-squared distribution is from Wilson and Hilferty.
    pub fn unbiased_for_median(&self) -> f64 {
        self.variance / (1.0 - 2.0 / (9.0 * self.freedom)).powi(3)
    }
}

/// New over old.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ratio {
    pub estimate: f64,
    /// `None` if there are too few repetitions for one.
    pub interval: Option<(f64, f64)>,
}

impl Ratio {
    /// For independent series. The interval misses the truth with a chance of `risk`.
    pub fn unpaired(old: &[f64], new: &[f64], risk: f64) -> Self {
        let [old, new] = [old, new].map(|times| Trimmed::of(times.iter().map(|time| time.ln())));
        Trimmed { mean: new.mean - old.mean, margin: old.margin.plus(new.margin) }.ratio(risk)
    }

    /// For series that were taken in turn, so that each pair met the same noise.
    pub fn paired(old: &[f64], new: &[f64], risk: f64) -> Self {
        Trimmed::of(old.iter().zip(new).map(|(old, new)| (new / old).ln())).ratio(risk)
    }
}

/// A trimmed mean.
struct Trimmed {
    mean: f64,
    margin: Margin,
}

impl Trimmed {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let values = sorted(values);
        let cut = values.len() / 5;
        let kept = &values[cut..values.len() - cut];
        let winsorised: Vec<_> =
            values.iter().map(|value| value.clamp(kept[0], kept[kept.len() - 1])).collect();
        let centre = mean(winsorised.iter().copied());
        let squares: f64 = winsorised.iter().map(|value| (value - centre).powi(2)).sum();
        let freedom = kept.len() as f64 - 1.0;
        let variance = squares / (kept.len() as f64 * freedom);
        Self { mean: mean(kept.iter().copied()), margin: Margin { variance, freedom } }
    }

    fn ratio(&self, risk: f64) -> Ratio {
        let estimate = self.mean.exp();
        Ratio { estimate, interval: self.margin.around(estimate, risk) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_pairs_give_students_interval() {
        let new = [0.1f64, 0.2, 0.3].map(f64::exp);
        let (low, high) = Ratio::paired(&[1.0; 3], &new, 0.05).interval.unwrap();
        // 4.303 is the tabulated 97.5% point for two degrees of freedom.
        let margin = 4.303 * 0.1 / 3f64.sqrt();
        assert!(
            (low.ln() - (0.2 - margin)).abs() < 1e-3 && (high.ln() - (0.2 + margin)).abs() < 1e-3
        );
    }

    #[test]
    fn the_quick_test_agrees_with_the_interval() {
        for freedom in [1.0, 2.0, 3.7, 10.0, 200.0] {
            let margin = Margin { variance: 0.01, freedom };
            for value in (1..400).map(|step| 0.9 * 1.01f64.powi(step)) {
                for risk in [0.1, 1e-4] {
                    let is_above = margin.around(value, risk).is_some_and(|(low, _)| low > 1.0);
                    assert_eq!(margin.excludes_one(value, risk), is_above, "{freedom}, {value}");
                }
            }
        }
    }

    #[test]
    fn a_medians_interval_has_the_tabulated_ranks() {
        let ranks =
            |count: u32| median_interval(&(1..=count).map(f64::from).collect::<Vec<_>>(), 0.05);
        assert_eq!([ranks(5), ranks(6), ranks(100)], [None, Some((1.0, 6.0)), Some((40.0, 61.0))]);
    }

    #[test]
    fn one_outlier_does_not_move_the_estimate_and_one_repetition_gives_no_interval() {
        let ratio = Ratio::unpaired(&[10.0; 5], &[10.0, 10.0, 900.0, 10.0, 10.0], 0.05);
        assert!((ratio.estimate - 1.0).abs() < 1e-9);
        assert_eq!(Ratio::unpaired(&[1.0], &[2.0, 2.1], 0.05).interval, None);
    }
}
