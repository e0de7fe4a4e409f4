//! Which rung of a contender to try next on the sample.
//!
//! Named rungs come first. Then each ladder gets two tries, which tell where it leads. From there
//! on, the next rung is the one that may add most to the contender's own fronts, for its time.
//! Last comes the start of each ladder whose first try was slow or failed.

use super::costs::{Costs, Fronts};
use super::ladder::{Line, Tries, Try};
use super::plan::{Offer, Rung};
use crate::results::{Row, Status};
use std::collections::HashMap;

/// No try lies more than one in this many parts of its ladder beyond those before, as time may
/// rise steeply.
const STRIDES: usize = 3;

/// Costs are convex along most ladders. Midway between two tries they may lie below the straight
/// line by this share of their difference.
const SAG: f64 = 0.15;

/// One try's times are this noisy.
const DOUBT: f64 = 0.08;

/// That of a function 0.1% smaller than any other, in one panel.
const LEAST_GAIN: f64 = 0.003;

/// The sample may overstate a time by this factor, so it searches beyond the limit.
const LEEWAY: f64 = 1.25;

/// `None` if no rung is worth a try.
pub fn next<'a>(
    offer: &'a Offer,
    tries: &[Tries],
    panels: &[f64],
    slow_ns: f64,
) -> Option<&'a Rung> {
    let (ladders, slow_ns) = (offer.ladders.iter().zip(tries), LEEWAY * slow_ns);
    for (ladder, tries) in ladders.clone() {
        let mut rungs = ladder.iter().zip(&tries.all);
        if let Some((rung, _)) = rungs.find(|(rung, tried)| rung.is_named && **tried == Try::None) {
            return Some(rung);
        }
    }
    for (ladder, tries) in ladders.clone() {
        if let Some(rung) = opening(tries, slow_ns) {
            return Some(&ladder[rung]);
        }
    }
    let restarts = || ladders.clone().find_map(|(ladder, tries)| Some(&ladder[restart(tries)?]));
    most_promising(offer, tries, panels, slow_ns).or_else(restarts)
}

/// The time of the `rows` on ladders that had two built rungs by then. Only those tries are aimed
/// at the fronts.
pub fn aimed_seconds(offer: &Offer, rows: &[Row]) -> f64 {
    let mut ladder_of = HashMap::new();
    for (ladder, rungs) in offer.ladders.iter().enumerate() {
        ladder_of.extend(rungs.iter().map(|rung| (&rung.on_sample, ladder)));
    }
    let (mut built, mut seconds) = (vec![0; offer.ladders.len()], 0.0);
    for row in rows {
        let Some(&ladder) = ladder_of.get(&row.spec) else { continue };
        if built[ladder] >= 2 {
            seconds += row.wall_seconds;
        }
        built[ladder] += usize::from(row.status() == Status::Ok);
    }
    seconds
}

fn most_promising<'a>(
    offer: &'a Offer,
    tries: &[Tries],
    panels: &[f64],
    slow_ns: f64,
) -> Option<&'a Rung> {
    let built = tries.iter().flat_map(|tries| &tries.built).map(|built| built.1);
    let fronts =
        Fronts::new(&Vec::from_iter(built.filter(|costs| costs.build_ns() <= slow_ns)), panels);
    let mut best = (0.0, None);
    for (ladder, tries) in offer.ladders.iter().zip(tries) {
        for rung in tries.open().filter(|&rung| tries.all[rung] == Try::None) {
            let Some(hope) = tries.line(rung).map(|line| hope(&line)) else { continue };
            let gain = fronts.gain(&hope, DOUBT);
            let worth = gain / hope.build_ns().sqrt();
            if gain > LEAST_GAIN && hope.build_ns() <= slow_ns && worth > best.0 {
                let on_the_way = tries.untried_for(within_a_stride(tries, rung));
                best = (worth, Some(&ladder[on_the_way.unwrap_or(rung)]));
            }
        }
    }
    best.1
}

/// One of a ladder's first two tries, unless the first was slow or failed.
fn opening(tries: &Tries, slow_ns: f64) -> Option<usize> {
    let open = tries.open();
    let rung = match tries.built[..] {
        [] if open.len() == tries.all.len() => open.len() / STRIDES,
        [(_, costs)] if costs.build_ns() > slow_ns => return None,
        [(only, _)] if only + 1 < open.end => within_a_stride(tries, open.end - 1),
        [_] => return restart(tries),
        _ => return None,
    };
    tries.untried_for(rung)
}

/// The first rung of a ladder that has no two built ones. If that fails too, the ladder is left.
fn restart(tries: &Tries) -> Option<usize> {
    tries.untried_for(0).filter(|_| tries.built.len() < 2 && tries.open().start == 0)
}

/// `rung`, or one on the way to it. The way to a failure is halved.
fn within_a_stride(tries: &Tries, rung: usize) -> usize {
    let (highest, end) = (tries.built.last().map_or(0, |built| built.0), tries.open().end);
    let stride = match end < tries.all.len() {
        true => (end - highest) / 2,
        false => tries.all.len().div_ceil(STRIDES),
    };
    rung.min(highest + stride.max(1))
}

/// The best that an untried rung is likely to be.
fn hope(line: &Line) -> Costs {
    let straight = line.costs();
    let depth = SAG * (4.0 * line.share * (1.0 - line.share)).max(0.0);
    let sag = line.from.combine(&line.to, |from, to| depth * (from - to).abs());
    let mut hope = straight.combine(&sag, |cost, sag| cost - sag);
    hope.load_factor =
        straight.load_factor.min(line.from.load_factor.max(line.to.load_factor).max(0.999));
    hope
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ladder_that_is_slow_throughout_costs_two_tries() {
        let slow = Costs { times: [9.0; _], ..Costs::default() };
        let mut all = [Try::None; 30];
        all[10] = Try::Built(slow);
        let tries = Tries::new(all.into_iter());
        assert_eq!((opening(&tries, 1000.0), restart(&tries)), (None, Some(0)));
        all[0] = Try::Failed;
        let tries = Tries::new(all.into_iter());
        assert_eq!((opening(&tries, 1000.0), restart(&tries)), (None, None));
    }
}
