//! Medians, and intervals for the ratio of two noisy times.
//!
//! Noise on a shared machine multiplies times and has a heavy tail. So the estimates are means
//! of logarithms without the outer fifths, with Yuen's t intervals.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// Interpolated between neighbours. 0 if there are no values.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let sorted = sorted(values);
    let Some(last) = sorted.len().checked_sub(1) else { return 0.0 };
    let position = share * last as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    below + position.fract() * (above - below)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// New over old.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ratio {
    pub estimate: f64,
    /// `None` if there are too few samples for one.
    pub interval: Option<(f64, f64)>,
}

impl Ratio {
    /// For independent samples. The interval misses the truth with a chance of `risk`.
    pub fn unpaired(old: &[f64], new: &[f64], risk: f64) -> Self {
        let [old, new] = [old, new].map(|times| Trimmed::of(times.iter().map(|time| time.ln())));
        let variance = old.variance + new.variance;
        let freedom = variance.powi(2)
            / (old.variance.powi(2) / old.freedom + new.variance.powi(2) / new.freedom);
        // Without any spread the formula gives 0 / 0.
        let freedom = if variance == 0.0 { old.freedom.min(new.freedom) } else { freedom };
        Trimmed { mean: new.mean - old.mean, variance, freedom }.ratio(risk)
    }

    /// For samples that were taken in turn, so that each pair met the same noise.
    pub fn paired(old: &[f64], new: &[f64], risk: f64) -> Self {
        Trimmed::of(old.iter().zip(new).map(|(old, new)| (new / old).ln())).ratio(risk)
    }
}

/// A trimmed mean, its variance, and the degrees of freedom of that.
struct Trimmed {
    mean: f64,
    variance: f64,
    freedom: f64,
}

impl Trimmed {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let values = sorted(values);
        let cut = values.len() / 5;
        let kept = &values[cut..values.len() - cut];
        let mean_of = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let winsorised =
            Vec::from_iter(values.iter().map(|value| value.clamp(kept[0], kept[kept.len() - 1])));
        let centre = mean_of(&winsorised);
        let squares: f64 = winsorised.iter().map(|value| (value - centre).powi(2)).sum();
        let freedom = kept.len() as f64 - 1.0;
        Self { mean: mean_of(kept), variance: squares / (kept.len() as f64 * freedom), freedom }
    }

    fn ratio(&self, risk: f64) -> Ratio {
        let student = StudentsT::new(0.0, 1.0, self.freedom).ok();
        let margin =
            student.map(|student| student.inverse_cdf(1.0 - risk / 2.0) * self.variance.sqrt());
        let interval =
            margin.map(|margin| ((self.mean - margin).exp(), (self.mean + margin).exp()));
        Ratio { estimate: self.mean.exp(), interval: interval.filter(|(_, high)| high.is_finite()) }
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
    fn one_outlier_does_not_move_the_estimate_and_one_sample_gives_no_interval() {
        let ratio = Ratio::unpaired(&[10.0; 5], &[10.0, 10.0, 900.0, 10.0, 10.0], 0.05);
        assert!((ratio.estimate - 1.0).abs() < 1e-9);
        assert_eq!(Ratio::unpaired(&[1.0], &[2.0, 2.1], 0.05).interval, None);
    }
}
