//! Who is fastest within each budget of space.

use super::winners::ROUNDING;
use super::{Objective, Point, Winners, best_within, winners_within};
use std::collections::BTreeSet;

/// Budgets go in steps of a hundredth of a bit, or of a byte for tables.
const STEPS: f64 = 100.0;

/// Budgets in a row that have the same verdict.
pub struct Band<'a> {
    /// In the unit of [`Point::space`].
    pub from: f64,
    /// Where the next begins. The last has no end.
    pub to: Option<f64>,
    /// Within `from`.
    pub winners: Winners<'a>,
    /// The least and the most that the next method's time is a multiple of the fastest one's.
    /// `None` where no other is that small.
    pub lead: Option<(f64, f64)>,
}

pub fn bands<'a>(
    points: impl IntoIterator<Item = &'a Point>,
    objective: Objective,
) -> Vec<Band<'a>> {
    let points: Vec<_> = points.into_iter().filter(|point| point.may_win(objective)).collect();
    let step = |space: f64| ((space - ROUNDING) * STEPS).ceil() as u64;
    let spaces = points.iter().map(|point| point.space());
    let of_untried = points.iter().filter_map(|point| Some(point.resolution?.least_space(point)));
    let mut bands: Vec<Band> = Vec::new();
    for budget in spaces.chain(of_untried).map(step).collect::<BTreeSet<_>>() {
        let from = budget as f64 / STEPS;
        let Some(winners) = winners_within(points.iter().copied(), from, objective) else {
            continue;
        };
        let fitting = points.iter().copied().filter(|point| step(point.space()) <= budget);
        let best = best_within(fitting.clone(), f64::INFINITY, objective).expect("one has won");
        let others = fitting.filter(|point| point.spec.method != best.spec.method);
        let lead = best_within(others, f64::INFINITY, objective)
            .map(|next| next.cost(objective) / best.cost(objective));
        if bands.last().is_none_or(|last| verdict(&last.winners) != verdict(&winners)) {
            if let Some(last) = bands.last_mut() {
                last.to = Some(from);
            }
            bands.push(Band { from, to: None, winners, lead: None });
        }
        if let (Some(lead), Some(band)) = (lead, bands.last_mut()) {
            let (least, most) = band.lead.unwrap_or((lead, lead));
            band.lead = Some((least.min(lead), most.max(lead)));
        }
    }
    bands
}

fn verdict<'a>(winners: &Winners<'a>) -> (&'static str, BTreeSet<&'a str>) {
    (winners.verdict(), winners.methods().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::row;
    use crate::analysis::{Resolution, points};
    use crate::results::{Row, Times};

    #[test]
    fn a_band_ends_where_its_verdict_changes() {
        let truths = [
            ("a:small", 1.401, 900.0),
            ("b:small", 1.5, 300.0),
            ("b:large", 1.6, 100.0),
            ("a:large", 1.8, 100.1),
            ("d:large", 1.9, 100.2),
            ("c:once", 2.0, 10.0),
        ];
        let mut rows = Vec::new();
        for (repetition, noise) in [(1, 1.0), (2, 0.99), (3, 1.01)] {
            let measured = truths.iter().filter(|truth| repetition == 1 || truth.0 != "c:once");
            rows.extend(
                measured
                    .map(|truth| Row { repetition, ..row(truth.0, 1.0, truth.1, truth.2 * noise) }),
            );
        }
        let points = points(&rows, Times::Raw);
        let found = bands(&points, Objective::Build);
        assert_eq!([2, 3].map(|band| found[band].winners.points.len()), [2, 3]);
        let brief = found.iter().map(|band| {
            (band.from, band.to, band.winners.verdict(), &*band.winners.first().spec.method)
        });
        assert_eq!(
            brief.into_iter().collect::<Vec<_>>(),
            [
                (1.41, Some(1.5), "sole", "a"),
                (1.5, Some(1.8), "sole", "b"),
                (1.8, Some(1.9), "tied", "b"),
                (1.9, Some(2.0), "tied", "b"),
                (2.0, None, "unconfirmed", "c")
            ]
        );
        assert_eq!([found[0].lead, found[1].lead], [None, Some((3.0, 9.0))]);
    }

    #[test]
    fn a_sweep_names_no_sole_winner_where_an_untried_setting_may_be_faster() {
        let truths = [("a", 1.5, 300.0), ("b", 2.0, 100.0), ("c", 3.0, 110.0)];
        let mut rows = Vec::new();
        for (repetition, noise) in [(1, 1.0), (2, 0.999), (3, 1.001)] {
            let build = |(spec, bits, ns)| Row { repetition, ..row(spec, 1.0, bits, ns * noise) };
            rows.extend(truths.map(build));
        }
        let mut points = points(&rows, Times::Raw);
        let brief = |points: &[Point]| {
            let found = bands(points, Objective::Build);
            found.iter().map(|band| (band.from, band.winners.is_sure())).collect::<Vec<_>>()
        };
        assert_eq!(brief(&points), [(1.5, true), (2.0, true)]);
        points.iter_mut().for_each(|point| point.resolution = Some(Resolution::DENSE));
        assert_eq!(brief(&points), [(1.5, true), (1.94, false), (2.0, true), (2.91, false)]);
    }
}
