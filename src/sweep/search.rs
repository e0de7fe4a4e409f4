//! Which rung of a contender to try next on the sample.
//!
//! Named rungs come first. Then each ladder gets two tries, which tell where it leads. From there
//! on, the next rung is the one that may add most to the contender's own fronts, for its time.

use super::costs::{Costs, Fronts};
use super::ladder::{Line, Tries, Try};
use super::plan::{Offer, Rung};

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
    let built = tries.iter().flat_map(|tries| &tries.built).map(|built| built.1);
    let fronts =
        Fronts::new(&Vec::from_iter(built.filter(|costs| costs.build_ns() <= slow_ns)), panels);
    let mut best = (0.0, None);
    for (ladder, tries) in ladders {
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

/// One of a ladder's first two tries.
fn opening(tries: &Tries, slow_ns: f64) -> Option<usize> {
    let open = tries.open();
    let rung = match tries.built[..] {
        [] if open.len() == tries.all.len() => open.len() / STRIDES,
        [(only, costs)] if costs.build_ns() <= slow_ns && only + 1 < open.end => {
            within_a_stride(tries, open.end - 1)
        }
        [] | [_] => open.start,
        _ => return None,
    };
    tries.untried_for(rung)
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
