//! The method that builds fastest, by load factor and space.

use super::{Data, Experiment, Rivals, Work, fronts};
use crate::analysis::{Group, Objective, best_within};
use crate::figures::chart::{Dot, Figure, Mark, Panel};
use crate::figures::{Axis, Exhibit, style};
use crate::table::Table;

const LOAD_FACTORS: &[f64] = &[0.8, 0.84, 0.88, 0.92, 0.95, 0.97, 0.99, 1.0];

/// Space budgets, in tenths of a bit.
const BUDGETS: std::ops::RangeInclusive<u8> = 13..=30;

pub const EXPERIMENT: Experiment = Experiment {
    name: "heatmap",
    title: "The fastest method to build",
    work: |scale| {
        let (n, seconds) = (scale.grid_n, scale.heatmap_seconds);
        vec![Work::Sweep {
            n,
            seconds,
            load_factors: LOAD_FACTORS,
            takes_part: fronts::is_competitive,
            // It shows only overall fronts, which a sweep repeats by itself.
            front_repetitions: 1,
        }]
    },
    exhibits,
    claims: |_| Vec::new(),
    findings: |_| Vec::new(),
};

fn exhibits(data: &Data) -> Vec<Exhibit> {
    data.groups
        .last()
        .into_iter()
        .flat_map(|group| Rivals::BOTH.map(|rivals| exhibit(&rivals.of(group), rivals)))
        .collect()
}

fn exhibit(group: &Group, rivals: Rivals) -> Exhibit {
    let (mut panels, mut rows, mut winners) = (Vec::new(), Vec::new(), Vec::new());
    let [least, most] = [BUDGETS.start(), BUDGETS.end()].map(|&tenths| f64::from(tenths) / 10.0);
    for (title, with_sichash) in [("without SicHash", false), ("with SicHash", true)] {
        let (mut patches, mut markers) = (Vec::new(), Vec::new());
        for (row, &load_factor) in LOAD_FACTORS.iter().enumerate() {
            for bits in BUDGETS.map(|tenths| f64::from(tenths) / 10.0) {
                let field = group
                    .reaching(load_factor)
                    .filter(|point| with_sichash || point.spec.method != "sichash");
                let Some(point) = best_within(field, bits, Objective::Build) else { continue };
                let (style, y) = (style::of(&point.spec.method), row as f64);
                patches.push(Mark::Patch {
                    from: (bits - 0.05, y - 0.5),
                    to: (bits + 0.05, y + 0.5),
                    colour: style.colour,
                });
                markers.push(Mark::Scatter(style, vec![Dot::new(bits, y, point.describe())]));
                winners.push(point.spec.method.as_str());
                let [method, config] = [&point.spec.method, &point.spec.config].map(String::clone);
                rows.push([
                    with_sichash.to_string(),
                    load_factor.to_string(),
                    bits.to_string(),
                    method,
                    config,
                    format!("{:.1}", point.build()),
                ]);
            }
        }
        patches.extend(markers);
        panels.push(Panel {
            title: title.into(),
            x: Axis::between("Space budget (bits per key)", least - 0.05, most + 0.05),
            y: Axis::categories("Least load factor", LOAD_FACTORS.iter().map(f64::to_string)),
            marks: patches,
        });
    }
    let figure = Figure {
        title: format!("Fastest to build: {}, {}", group.title(), rivals.title()),
        caption: "Each cell shows the method that builds fastest within the space and at the load factor. Where it is \
                  white, nothing that was measured fits."
            .into(),
        notes: Vec::new(),
        columns: 2,
        panels,
        legend: style::legend(group.methods().into_iter().filter(|method| winners.contains(method))),
    };
    let header = [
        "with_sichash",
        "min_load_factor",
        "max_bits_per_key",
        "method",
        "config",
        "build_ns_per_key",
    ];
    Exhibit::figure(format!("heatmap-{}", rivals.name()), figure)
        .with_data(Table::new(header, rows))
}
