//! Axes with round ticks, as plotters coordinates.

use crate::units::rounded;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use std::ops::Range;

#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub min: f64,
    pub max: f64,
    logarithmic: bool,
    pub ticks: Vec<(f64, String)>,
}

/// The least and the greatest; 1 for both if there are no values.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or((1.0, 1.0))
}

impl Axis {
    /// From exactly `min` to `max`.
    pub fn between(label: &str, min: f64, max: f64) -> Self {
        let magnitude = 10f64.powf(((max - min) / 5.5).log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * magnitude);
        let step = steps.find(|step| (max - min) / step <= 5.5).unwrap_or(10.0 * magnitude);
        let values = (0..8).map(|index| ((min / step).ceil() + f64::from(index)) * step);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let ticks = values
            .filter(|&value| value <= max)
            .map(|value| (value, format!("{:.places$}", value + 0.0)));
        Self { label: label.into(), min, max, logarithmic: false, ticks: ticks.collect() }
    }

    /// Around the values, with a margin.
    pub fn linear(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (least, most) = extent(values);
        let margin = (0.06 * (most - least)).max(0.002 * most).max(1e-6);
        Self::between(label, if least == 0.0 { 0.0 } else { least - margin }, most + margin)
    }

    /// Around positive values, with a margin.
    pub fn logarithmic(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (least, most) = extent(values);
        let margin = (most / least).powf(0.06).max(1.1);
        let (min, max) = (least / margin, most * margin);
        let decades = (max / min).log10();
        let (factors, stride): (&[f64], _) = match decades {
            ..0.6 => return Self { logarithmic: true, ..Self::between(label, min, max) },
            ..2.7 => (&[1.0, 2.0, 5.0], 1),
            ..4.0 => (&[1.0, 3.0], 1),
            _ => (&[1.0], (decades / 7.0).ceil() as usize),
        };
        let powers = (min.log10().floor() as i32..=max.log10().ceil() as i32).step_by(stride);
        let values =
            powers.flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        let text = |value: f64| {
            if (0.001..1e5).contains(&value) { rounded(value, 3) } else { format!("{value:.0e}") }
        };
        let ticks =
            values.filter(|value| (min..=max).contains(value)).map(|value| (value, text(value)));
        Self { label: label.into(), min, max, logarithmic: true, ticks: ticks.collect() }
    }

    /// Category `i` lies at `i`.
    pub fn categories(label: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks =
            Vec::from_iter(names.into_iter().enumerate().map(|(index, name)| (index as f64, name)));
        Self {
            label: label.into(),
            min: -0.5,
            max: ticks.len().max(1) as f64 - 0.5,
            logarithmic: false,
            ticks,
        }
    }

    pub fn tick_text(&self, value: f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == value).map_or(String::new(), |tick| tick.1.clone())
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let [value, min, max] =
            [*value, self.min, self.max].map(|v| if self.logarithmic { v.ln() } else { v });
        start
            + (f64::from(end - start) * ((value - min) / (max - min)).clamp(0.0, 1.0)).round()
                as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.0).collect()
    }

    fn range(&self) -> Range<f64> {
        self.min..self.max
    }
}
