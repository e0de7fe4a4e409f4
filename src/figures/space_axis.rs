//! The axis of space that all panels of a figure share.

use super::axis::extent;
use super::chart::Mark;
use super::{Axis, style};
use crate::analysis::lower_bound;
use crate::units::rounded;

pub const SPACE: &str = "Space (bits per key)";

/// The logarithmic part, and the gap on either side of it, as shares of the linear part.
const FAR_WIDTH: f64 = 0.26;
const GAP: f64 = 0.04;

/// Linear over the contested range: up to 1.6 bits or a half above a panel's smallest function.
/// What is larger lies on a short logarithmic part.
pub struct SpaceAxis {
    pub axis: Axis,
    /// Where the linear part ends.
    pub limit: f64,
    span: f64,
    largest: f64,
}

impl SpaceAxis {
    /// `panels` has the bits per key that are drawn at each load factor.
    pub fn new(load_factors: &[f64], panels: &[Vec<f64>]) -> Self {
        let all = || panels.iter().flatten().copied();
        let (least_bound, most_bound) = extent(load_factors.iter().map(|&load| lower_bound(load)));
        let smallest = extent(panels.iter().map(|bits| extent(bits.iter().copied()).0)).1;
        let contested = (smallest + 1.6).max(1.5 * smallest);
        let last = extent(all().filter(|&bits| bits <= contested)).1;
        let limit = (10.0 * last.max(most_bound + 0.3)).ceil() / 10.0;
        let (least, largest) = extent(all());
        let left = least_bound.min(least);
        let span = limit - left;
        let axis = Axis::between(SPACE, left - 0.03 * span, limit + 0.02 * span);
        let mut space = Self { axis, limit, span, largest };
        if largest > limit {
            space.add_logarithmic_part();
        }
        space
    }

    fn add_logarithmic_part(&mut self) {
        self.axis.max = self.limit + (FAR_WIDTH + 2.0 * GAP) * self.span;
        let powers = (0..10).map(|power| 10f64.powi(power));
        let mut values =
            Vec::from_iter(powers.filter(|bits| (self.limit..self.largest).contains(bits)));
        if values.is_empty() {
            values.push(self.largest);
        }
        for bits in values {
            let (position, last) = (self.position(bits), self.axis.ticks.last());
            if last.is_none_or(|tick| position - tick.0 > 0.11 * self.span) {
                self.axis.ticks.push((position, rounded(bits, 1)));
            }
        }
    }

    pub fn position(&self, bits: f64) -> f64 {
        if bits <= self.limit {
            return bits;
        }
        let share = (bits / self.limit).ln() / (self.largest / self.limit).ln();
        self.limit + (GAP + FAR_WIDTH * share) * self.span
    }

    /// The lower bound, and the border of the logarithmic part.
    pub fn rules(&self, load_factor: f64, y: &Axis, label_at: f64) -> Vec<Mark> {
        let rule = |x, colour, label| Mark::Rule {
            from: (x, y.min),
            to: (x, y.max),
            colour,
            label,
            label_at,
        };
        let border = self.limit + GAP * self.span / 2.0;
        let border = (self.largest > self.limit).then(|| rule(border, 0xAAAAAA, ""));
        border
            .into_iter()
            .chain([rule(lower_bound(load_factor), style::GREY, "lower bound")])
            .collect()
    }

    /// Explains the logarithmic part, if there is one.
    pub fn note(&self) -> Option<String> {
        let limit = rounded(self.limit, 1);
        (self.largest > self.limit).then(|| {
            format!("Beyond {limit} bits, right of the pale dashed line, the scale is logarithmic.")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_functions_keep_their_order_and_their_distance() {
        let bits = vec![1.5, 2.9, 3.4, 36.8, 400.0];
        let space = SpaceAxis::new(&[0.8, 1.0], &[vec![1.3], bits.clone()]);
        let positions = Vec::from_iter(bits.iter().map(|&bits| space.position(bits)));
        assert!(positions.windows(2).all(|pair| pair[1] - pair[0] > 0.08), "{positions:?}");
        assert!(positions[4] < space.axis.max);
        assert_eq!(space.axis.tick_text(space.position(100.0)), "100");
    }
}
