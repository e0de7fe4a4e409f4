//! Axes with round ticks.

use crate::text::units::{count, rounded};

#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub min: f64,
    pub max: f64,
    scale: Scale,
    pub ticks: Vec<(f64, String)>,
}

#[derive(Debug, Clone, Copy)]
enum Scale {
    Linear,
    Logarithmic,
    /// Linear up to this value, and logarithmic on the last [`TAIL`] of the length.
    Broken(f64),
}

const TAIL: f64 = 0.17;

/// Between the ticks of a linear axis.
const MOST_STEPS: f64 = 6.9;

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
        let magnitude = 10f64.powf(((max - min) / MOST_STEPS).log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * magnitude);
        let step = steps.find(|step| (max - min) / step <= MOST_STEPS).unwrap_or(10.0 * magnitude);
        let values = (0..8).map(|index| ((min / step).ceil() + f64::from(index)) * step);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let ticks = values
            .filter(|&value| value <= max)
            .map(|value| (value, format!("{:.places$}", value + 0.0)));
        Self { label: label.into(), min, max, scale: Scale::Linear, ticks: ticks.collect() }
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
        let min = least / margin;
        let max = most * margin;
        let decades = (max / min).log10();
        let (factors, stride): (&[f64], _) = match decades {
            ..0.6 => return Self { scale: Scale::Logarithmic, ..Self::between(label, min, max) },
            ..2.7 => (&[1.0, 2.0, 5.0], 1),
            ..4.0 => (&[1.0, 3.0], 1),
            _ => (&[1.0], (decades / 7.0).ceil() as usize),
        };
        let powers = (min.log10().floor() as i32..=max.log10().ceil() as i32).step_by(stride);
        let values =
            powers.flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        let text = |value: f64| match value {
            0.001..1e4 => rounded(value, 3),
            1e4..1e12 => count(value.round() as u64),
            _ => format!("{value:.0e}"),
        };
        let ticks =
            values.filter(|value| (min..=max).contains(value)).map(|value| (value, text(value)));
        Self { label: label.into(), min, max, scale: Scale::Logarithmic, ticks: ticks.collect() }
    }

    /// Category `i` lies at `i`.
    pub fn categories(label: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> =
            names.into_iter().enumerate().map(|(index, name)| (index as f64, name)).collect();
        Self {
            label: label.into(),
            min: -0.5,
            max: ticks.len().max(1) as f64 - 0.5,
            scale: Scale::Linear,
            ticks,
        }
    }

    /// From `min` to `max`, with most of its length below `knee`.
    pub fn broken(label: &str, min: f64, knee: f64, max: f64) -> Self {
        let mut axis = Self { max, scale: Scale::Broken(knee), ..Self::between(label, min, knee) };
        let step = 10f64.powf((max - knee).log10().floor());
        let last = step * (max / step).floor();
        let text = rounded(last, 6);
        let room = 0.035 * (text.len() as f64 + 1.0);
        let crowded = axis.share(last) - room;
        let ticks = std::mem::take(&mut axis.ticks).into_iter();
        axis.ticks = ticks.filter(|tick| axis.share(tick.0) < crowded).collect();
        axis.ticks.push((last, text));
        axis
    }

    pub fn knee(&self) -> Option<f64> {
        if let Scale::Broken(knee) = self.scale { Some(knee) } else { None }
    }

    /// Where a value lies: 0 for `min` and 1 for `max`.
    pub fn share(&self, value: f64) -> f64 {
        let linear = |from: f64, to: f64| (value - from) / (to - from);
        let logarithmic = |from: f64, to: f64| (value / from).ln() / (to / from).ln();
        match self.scale {
            Scale::Linear => linear(self.min, self.max),
            Scale::Logarithmic => logarithmic(self.min, self.max),
            Scale::Broken(knee) if value <= knee => (1.0 - TAIL) * linear(self.min, knee),
            Scale::Broken(knee) => 1.0 - TAIL + TAIL * logarithmic(knee, self.max),
        }
    }

    /// For the report's script, as JSON: each piece's ends as shares and as values, and whether it
    /// is logarithmic.
    pub fn pieces(&self) -> String {
        let Self { min, max, .. } = *self;
        let pieces = match self.scale {
            Scale::Linear => vec![(0.0, 1.0, min, max, false)],
            Scale::Logarithmic => vec![(0.0, 1.0, min, max, true)],
            Scale::Broken(knee) => {
                vec![(0.0, 1.0 - TAIL, min, knee, false), (1.0 - TAIL, 1.0, knee, max, true)]
            }
        };
        serde_json::json!(pieces).to_string()
    }
}
