//! From the sample's figures to those at full size.
//!
//! A sample orders one method's settings, but each form of a method scales in its own way. So a
//! rung is corrected by how the settings most like it differed, when they were measured at both sizes.

use super::costs::{Costs, QUERY};
use super::ladder::{Tries, Try};
use super::plan::{Offer, Rung};
use crate::results::Spec;
use std::ops::Range;

/// A load factor that is an outcome may turn out this much lower.
const LOAD_DOUBT: f64 = 0.001;

/// A measurement counts this many times less for each parameter in which its ladder differs.
const UNLIKENESS: f64 = 30.0;

/// With this many rungs, neighbours differ little.
const FINE_LADDER: usize = 40;

/// One in this many parts of such a ladder is avoided below a failure.
const MARGIN_PARTS: usize = 20;

/// A rung that has not been measured at full size.
pub struct Forecast<'a> {
    pub rung: &'a Rung,
    pub costs: Costs,
    /// For one measurement.
    pub seconds: f64,
}

/// A rung that is known at both sizes.
struct Anchor {
    ladder: usize,
    rung: usize,
    /// Full size less sample.
    shift: Costs,
}

/// Nanoseconds per key to build a function and to verify it.
pub fn work_ns(costs: &Costs) -> f64 {
    costs.build_ns() + costs.times[QUERY].exp()
}

/// A measurement takes its work for each of `n` keys, and `overhead` seconds.
pub fn forecasts<'a>(
    offer: &'a Offer,
    sampled: &[Tries],
    measured: &[Tries],
    n: u64,
    overhead: f64,
) -> Vec<Forecast<'a>> {
    let anchors = anchors(sampled, measured);
    let mut forecasts = Vec::new();
    for (ladder, rungs) in offer.ladders.iter().enumerate() {
        let likeness = |anchor: &Anchor| {
            UNLIKENESS.powf(-distance(&rungs[0].spec, &offer.ladders[anchor.ladder][0].spec))
        };
        let likenesses = Vec::from_iter(anchors.iter().map(likeness));
        let tries = &measured[ladder];
        for rung in promising(tries).filter(|&rung| tries.all[rung] == Try::None) {
            let Some(on_sample) = sampled[ladder].estimate(rung) else { continue };
            let mut costs =
                on_sample.combine(&shift(&anchors, &likenesses, ladder, rung), |a, b| a + b);
            costs.load_factor = match sampled[ladder].load_is_an_outcome() {
                true => costs.load_factor.min(1.0) - LOAD_DOUBT,
                false => on_sample.load_factor,
            };
            let seconds = overhead + n as f64 * work_ns(&costs) / 1e9;
            forecasts.push(Forecast { rung: &rungs[rung], costs, seconds });
        }
    }
    forecasts
}

/// The rungs just below a failure would often fail too, and cost as much.
fn promising(tries: &Tries) -> Range<usize> {
    let open = tries.open();
    let margin = match tries.all.get(open.end) {
        _ if tries.all.len() < FINE_LADDER => 0,
        Some(Try::Failed) => tries.all.len() / MARGIN_PARTS,
        Some(_) => 1,
        None => 0,
    };
    open.start..open.end.saturating_sub(margin)
}

fn anchors(sampled: &[Tries], measured: &[Tries]) -> Vec<Anchor> {
    let mut anchors = Vec::new();
    for (ladder, tries) in measured.iter().enumerate() {
        for &(rung, costs) in &tries.built {
            let shift =
                sampled[ladder].estimate(rung).map(|sample| costs.combine(&sample, |a, b| a - b));
            anchors.extend(shift.map(|shift| Anchor { ladder, rung, shift }));
        }
    }
    anchors
}

/// The weighted mean of the anchors' shifts. On the same ladder, the nearest count most.
fn shift(anchors: &[Anchor], likenesses: &[f64], ladder: usize, rung: usize) -> Costs {
    let (mut mean, mut total) = (Costs::default(), 0.0);
    for (anchor, likeness) in anchors.iter().zip(likenesses) {
        let nearness =
            if anchor.ladder == ladder { 20.0 / anchor.rung.abs_diff(rung) as f64 } else { 0.0 };
        let weight = likeness + nearness;
        total += weight;
        mean = mean.combine(&anchor.shift, |mean, shift| mean + (shift - mean) * weight / total);
    }
    mean
}

/// The number of parameters that differ, where numbers count by their ratio.
fn distance(a: &Spec, b: &Spec) -> f64 {
    let mut sum = 0.0;
    for (own, other) in [(a, b), (b, a)] {
        for (name, value) in own.config.split(',').filter_map(|pair| pair.split_once('=')) {
            let theirs = other.parameter(name).unwrap_or_default();
            sum += match (value.parse::<f64>(), theirs.parse::<f64>()) {
                _ if value == theirs => 0.0,
                (Ok(value), Ok(theirs)) => (value / theirs).ln().abs().min(1.0),
                _ => 1.0,
            };
        }
    }
    // The weight must not vanish, however many parameters an outside program has.
    (sum / 2.0).min(20.0)
}
