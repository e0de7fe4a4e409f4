//! The method that builds fastest, by load factor and space.

use super::{Data, Experiment, Rivals, Work};
use crate::analysis::{Group, Objective, Point, Winners, winners_within};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel};
use crate::report::figures::{Axis, Exhibit, style};
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::text::Sheet;
use itertools::Itertools;

/// Space budgets, in tenths of a bit.
const BUDGETS: std::ops::RangeInclusive<u8> = 13..=30;

/// A cell has room for this many markers.
const SHOWN: usize = 3;

pub const EXPERIMENT: Experiment = Experiment {
    name: "heatmap",
    title: "The fastest method to build",
    draws_from: Some(super::work::SWEEPS),
    work: |scale| scale.pareto.iter().filter(|sweep| sweep.n == scale.n).map(Work::Sweep).collect(),
    exhibits,
    claims: |_| Vec::new(),
    findings: |_| Vec::new(),
};

fn exhibits(data: &Data) -> Vec<Exhibit> {
    data.groups
        .last()
        .into_iter()
        .flat_map(|group| data.fields().map(|rivals| exhibit(&rivals.of(group), rivals)))
        .collect()
}

/// A tie is grey, with the fastest on top.
fn cell(winners: &Winners, (x, y): (f64, f64), group: &Group) -> Vec<Mark> {
    let shown = &winners.points[..winners.points.len().min(SHOWN)];
    let style = |point: &Point| style::of(&point.spec.method, &group.outside);
    let colour = if let [only] = shown { style(only).colour } else { style::GREY };
    let from = (x - 0.05, y - 0.5);
    let to = (x + 0.05, y + 0.5);
    let mut marks = vec![Mark::Patch { from, to, colour, is_sure: winners.is_sure() }];
    for (place, point) in shown.iter().enumerate() {
        let offset = 0.3 * ((shown.len() - 1) as f64 / 2.0 - place as f64);
        marks.push(Mark::Scatter(style(point), vec![Dot::placing(point, x, y + offset)]));
    }
    marks
}

fn exhibit(group: &Group, rivals: Rivals) -> Exhibit {
    let mut panels = Vec::new();
    let mut rows = Vec::new();
    let mut drawn = Vec::new();
    let [least, most] = [BUDGETS.start(), BUDGETS.end()].map(|&tenths| f64::from(tenths) / 10.0);
    for (title, with_sichash) in [("without SicHash", false), ("with SicHash", true)] {
        let mut marks = Vec::new();
        for (row, &load_factor) in DEFAULT_LOAD_FACTORS.iter().enumerate() {
            for bits in BUDGETS.map(|tenths| f64::from(tenths) / 10.0) {
                let field = group
                    .reaching(load_factor)
                    .filter(|point| with_sichash || point.spec.method != "sichash");
                let Some(winners) = winners_within(field, bits, Objective::Build) else {
                    continue;
                };
                marks.extend(cell(&winners, (bits, row as f64), group));
                let leaders = &winners.points;
                let point = winners.first();
                drawn.extend(leaders.iter().take(SHOWN).map(|&point| point.spec.method.as_str()));
                let [method, config] = [&point.spec.method, &point.spec.config].map(String::clone);
                rows.push([
                    with_sichash.to_string(),
                    load_factor.to_string(),
                    bits.to_string(),
                    method,
                    config,
                    format!("{:.1}", point.build()),
                    leaders[1..].iter().map(|point| point.spec.method.as_str()).join(" "),
                    winners.verdict().into(),
                ]);
            }
        }
        panels.push(Panel {
            title: title.into(),
            x: Axis::between("Space budget (bits per key)", least - 0.05, most + 0.05),
            y: Axis::categories(
                "Least load factor",
                DEFAULT_LOAD_FACTORS.iter().map(f64::to_string),
            ),
            marks,
        });
    }
    let figure = Figure {
        title: format!("Fastest to build: {}, {}", group.title(), rivals.title()),
        caption: "Each cell shows the method that builds fastest within the space and at the load factor. A hatched cell \
                  has no sure winner: it is a tie, with the fastest on top, or an untried setting may be faster. \
                  Where it is white, nothing that was measured fits."
            .into(),
        columns: 2,
        panels,
        legend: style::legend(group.methods().into_iter().filter(|method| drawn.contains(method)), &group.outside),
    };
    let columns = "with_sichash min_load_factor max_bits_per_key method config build_ns_per_key tied_with verdict";
    Exhibit::figure(format!("heatmap-{}", rivals.name()), figure)
        .with_data(Sheet::of_columns(columns, rows))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::winners;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data};

    #[test]
    fn only_a_repeated_lead_beyond_noise_is_drawn_as_sure() {
        let truths = [Truth { build: 95.0, ..Truth::of("sichash") }, Truth::of("recsplit")];
        for (noise, runs, expected) in
            [(QUIET, 3, (true, 1)), (NOISY, 3, (false, 2)), (QUIET, 1, (false, 1))]
        {
            let mut group = data(&truths, noise).groups.remove(0);
            group.points.iter_mut().for_each(|point| point.measurements.truncate(runs));
            let marks =
                cell(&winners(&group.points, Objective::Build).unwrap(), (2.0, 0.0), &group);
            assert_eq!(
                (matches!(marks[0], Mark::Patch { is_sure: true, .. }), marks.len() - 1),
                expected
            );
        }
    }
}
