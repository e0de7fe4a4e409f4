//! Axes, each of one or two of plotters' coordinate ranges.

use crate::text::units::{count, rounded};
use itertools::iproduct;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{IntoLogRange, LogCoord, Ranged};
use std::ops::Range;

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

const TAIL: f64 = 0.3;

const LEAST_TICKS: usize = 4;

/// The least share of an axis between two ticks of a logarithmic scale.
const TICK_GAP: f64 = 0.085;

/// Its ends as shares of the axis and as values, and whether it is logarithmic.
type Piece = (f64, f64, f64, f64, bool);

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
        let mut attempts = (7..20).map(|most| RangedCoordf64::from(min..max).key_points(most));
        let values = attempts.find(|values| values.len() >= LEAST_TICKS).unwrap_or_default();
        let decimals =
            |&value: &f64| rounded(value, 6).split_once('.').map_or(0, |(_, rest)| rest.len());
        let places = values.iter().map(decimals).max().unwrap_or(0);
        let ticks = values.into_iter().map(|value| (value, format!("{:.places$}", value + 0.0)));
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
        let mut axis = Self { scale: Scale::Logarithmic, ..Self::between(label, min, max) };
        if max > 3.0 * min {
            axis.ticks.clear();
            axis.add_round_ticks(min);
        }
        axis
    }

    /// From `start` on, wherever there is room. The roundest values get their places first.
    fn add_round_ticks(&mut self, start: f64) {
        let powers = start.log10().floor() as i32..=self.max.log10().ceil() as i32;
        for (factor, power) in iproduct!([1.0, 5.0, 2.0, 3.0, 4.0, 7.0, 1.5, 2.5, 3.5], powers) {
            let value = factor * 10f64.powi(power);
            let text = match value {
                0.001..1e4 => rounded(value, 4),
                1e4..1e12 => count(value.round() as u64),
                _ => format!("{value:.0e}"),
            };
            let is_far =
                |tick: &(f64, String)| (self.share(tick.0) - self.share(value)).abs() > TICK_GAP;
            if (start..=self.max).contains(&value) && self.ticks.iter().all(is_far) {
                self.ticks.push((value, text));
            }
        }
    }

    /// Logarithmic, with a tick at each of the ascending counts that has room.
    pub fn of_counts(label: &str, counts: impl Iterator<Item = u64> + Clone) -> Self {
        let axis = Self::logarithmic(label, counts.clone().map(|value| value as f64));
        let mut ticks: Vec<_> = counts.map(|value| (value as f64, count(value))).collect();
        ticks.dedup_by(|next, last| {
            axis.share(next.0) - axis.share(last.0) < 0.03 * next.1.len() as f64
        });
        Self { ticks, ..axis }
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
        if axis.ticks.len() > 7 {
            axis.ticks = axis.ticks.into_iter().step_by(2).collect();
        }
        axis.add_round_ticks(knee);
        axis
    }

    pub fn knee(&self) -> Option<f64> {
        if let Scale::Broken(knee) = self.scale { Some(knee) } else { None }
    }

    /// Where a value lies: 0 for `min` and 1 for `max`.
    pub fn share(&self, value: f64) -> f64 {
        const STEPS: i32 = 100_000;
        f64::from(self.map(&value, (0, STEPS))) / f64::from(STEPS)
    }

    /// The inverse of [`share`](Self::share).
    pub fn value_at(&self, share: f64) -> f64 {
        let (start, end, least, most, is_logarithmic) = self.piece(|piece| share <= piece.1);
        let along = (share - start) / (end - start);
        if is_logarithmic {
            least * (most / least).powf(along)
        } else {
            least + along * (most - least)
        }
    }

    pub fn pieces(&self) -> Vec<Piece> {
        let Self { min, max, .. } = *self;
        match self.scale {
            Scale::Linear => vec![(0.0, 1.0, min, max, false)],
            Scale::Logarithmic => vec![(0.0, 1.0, min, max, true)],
            Scale::Broken(knee) => {
                vec![(0.0, 1.0 - TAIL, min, knee, false), (1.0 - TAIL, 1.0, knee, max, true)]
            }
        }
    }

    /// The first that suits, or else the last.
    fn piece(&self, suits: impl Fn(&Piece) -> bool) -> Piece {
        let pieces = self.pieces();
        pieces.iter().copied().find(suits).unwrap_or(pieces[pieces.len() - 1])
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (from, to): (i32, i32)) -> i32 {
        let (start, end, least, most, is_logarithmic) = self.piece(|piece| value <= piece.3);
        let unit = |share: f64| from + (share * f64::from(to - from)).round() as i32;
        let limits = (unit(start), unit(end));
        // Further out, plotters' integers would overflow.
        let far = 1000.0 * (most - least);
        let value = value.clamp(least - far, most + far);
        match is_logarithmic {
            true => LogCoord::from((least..most).log_scale()).map(&value.max(least / 1e6), limits),
            false => RangedCoordf64::from(least..most).map(&value, limits),
        }
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.0).take(hint.max_num_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.min..self.max
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map_or(String::new(), |tick| tick.1.clone())
    }
}
