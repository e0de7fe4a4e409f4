//! A panel's axis of space, which gives most of its length to where the fronts compete.

use super::Axis;
use super::axis::extent;
use crate::analysis::statistics::quantile;

pub const SPACE: &str = "Space (bits per key)";

/// The share of all fronts' points that lies on the linear part.
const CONTESTED: f64 = 0.7;

/// A tail must save at least this share of the length.
const LEAST_SAVING: f64 = 0.4;

/// A linear axis to a subject that is this many times the smallest would leave the contest no room.
const WIDEST_LINEAR: f64 = 3.0;

/// `all` is the space of each point that is drawn, and `needed` that of those that must lie inside.
/// Nothing up to `subject` is compressed.
pub fn around_contest(
    label: &str,
    all: &[f64],
    needed: impl IntoIterator<Item = f64>,
    subject: f64,
) -> Axis {
    let (least, _) = extent(all.iter().copied());
    let last_needed = extent(needed).1.max(least);
    // A few huge functions must not set the scale, even if they are a quarter of all.
    let near: Vec<_> = all.iter().copied().filter(|&space| space <= 3.0 * last_needed).collect();
    let knee = if near.is_empty() { least } else { quantile(near, CONTESTED) }
        .max(1.1 * least)
        .max(subject);
    if subject > WIDEST_LINEAR * least {
        return Axis::logarithmic(label, [least, last_needed.max(subject)]);
    }
    let last = last_needed.max(knee);
    if last - knee <= LEAST_SAVING * (last - least) {
        let margin = 0.04 * (last - least);
        return Axis::between(label, least - margin, last + 2.0 * margin);
    }
    let margin = 0.04 * (knee - least);
    Axis::broken(label, least - margin, knee + margin, last * (last / knee).powf(0.2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contest_gets_most_of_the_width_and_no_leader_lies_outside() {
        let contest = (0..30).map(|step| 1.25 + 0.025 * f64::from(step));
        let all: Vec<_> = contest.chain([2.2, 3.0, 3.5, 36.8, 67.0]).collect();
        let axis = around_contest(SPACE, &all, [1.25, 1.7, 3.0], 0.0);
        assert!(axis.share(2.0) - axis.share(1.25) > 0.6);
        assert!(
            axis.share(2.2) < axis.share(3.0) && axis.share(3.0) < 1.0 && axis.share(36.8) > 1.0
        );
    }

    #[test]
    fn every_axis_has_enough_ticks_to_read_a_value() {
        for step in 1..200 {
            let last = 1.7 * 1.03f64.powi(step);
            let broken = around_contest(SPACE, &[1.3, 1.5, 1.6, 1.7, last], [last], 0.0);
            let in_tail = broken.ticks.iter().filter(|tick| Some(tick.0) > broken.knee()).count();
            assert!(last < 4.0 || in_tail >= 2, "{broken:?}");
            for axis in [broken, Axis::logarithmic("", [1.6, last]), Axis::linear("", [1.6, last])]
            {
                assert!(axis.ticks.len() >= 4, "{axis:?}");
            }
        }
    }

    #[test]
    fn the_subject_is_never_compressed() {
        for subject in [2.0, 3.0, 30.0] {
            let axis =
                around_contest(SPACE, &[1.3, 1.4, 1.5, 1.6, subject, 8.0], [1.3, 8.0], subject);
            assert!(subject < axis.knee().unwrap_or(axis.max), "{subject}");
        }
    }

    #[test]
    fn one_point_or_none_still_makes_an_axis() {
        for all in [&[][..], &[2.0]] {
            let axis = around_contest(SPACE, all, all.iter().copied(), 0.0);
            assert!(axis.min < axis.max && !axis.ticks.is_empty());
        }
    }
}
