//! How far single cuckoo tables can be loaded.

use super::loads::{name, samples};
use super::{Claim, Data, Experiment, Work};
use crate::analysis::statistics::{median, quantile};
use crate::figures::chart::{Dot, Figure, Mark, Panel};
use crate::figures::{Axis, Exhibit, style};
use crate::table::Table;
use crate::units;
use sichash::Mix;
use std::collections::BTreeSet;

/// All take two bits per key.
const TWO_BITS: &[(f64, f64)] = &[(0.0, 1.0), (0.1, 0.8), (0.33, 0.34), (0.5, 0.0)];
const TWO_CHOICES: &[(f64, f64)] = &[(1.0, 0.0)];
const SMALL_TABLE: usize = 500;

pub const MIXES: Experiment = Experiment {
    name: "overload",
    title: "Overloading small tables",
    work: |scale| vec![Work::Tables { mixes: TWO_BITS, sizes: scale.tables }],
    exhibits: |data| {
        vec![exhibit("overload", "Load reached with two bits per key", TWO_BITS, data)]
    },
    claims: |data| {
        let above =
            |&mix: &(f64, f64)| Some(usize::from(small_median(data, mix)? > threshold(mix)));
        let above: Option<usize> = TWO_BITS.iter().map(above).sum();
        let four = threshold((0.0, 1.0));
        vec![
            Claim {
                claim: "load threshold for four choices".into(),
                paper: "0.9768",
                criterion: "computed numerically, equal to four decimals",
                finding: Some((format!("{four:.5}"), (four - 0.9768).abs() < 5e-5)),
            },
            Claim {
                claim: "small tables' medians exceed the threshold".into(),
                paper: "for some mixes",
                criterion: "for at least one of the four mixes at M = 500",
                finding: above
                    .map(|above| (format!("for {above} of {} mixes", TWO_BITS.len()), above > 0)),
            },
        ]
    },
};

pub const BINARY: Experiment = Experiment {
    name: "overload-binary",
    title: "Overloading tables with two choices",
    work: |scale| vec![Work::Tables { mixes: TWO_CHOICES, sizes: scale.tables }],
    exhibits: |data| {
        vec![exhibit("overload-binary", "Load reached with two choices", TWO_CHOICES, data)]
    },
    claims: |data| {
        let finding = small_median(data, TWO_CHOICES[0])
            .map(|load| (format!("{:.1}%", 100.0 * load), (load - 0.56).abs() <= 0.015));
        vec![Claim {
            claim: "median load for two choices at M = 500".into(),
            paper: "56%",
            criterion: "within 1.5 points",
            finding,
        }]
    },
};

fn small_median(data: &Data, mix: (f64, f64)) -> Option<f64> {
    Some(samples(&data.loads, mix, SMALL_TABLE)).filter(|loads| !loads.is_empty()).map(median)
}

fn threshold((p1, p2): (f64, f64)) -> f64 {
    Mix::new(p1, p2).expect("the mixes above are valid").load_threshold()
}

fn exhibit(file: &str, title: &str, mixes: &[(f64, f64)], data: &Data) -> Exhibit {
    let sizes = BTreeSet::from_iter(data.loads.iter().map(|load| load.cells));
    let x = Axis::categories(
        "Table size M (cells)",
        sizes.iter().map(|&cells| units::count(cells as u64)),
    );
    let (mut panels, mut rows, mut heights) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &mix) in mixes.iter().enumerate() {
        let (style, threshold) = (style::series(index), threshold(mix));
        let mut marks = vec![Mark::Rule {
            from: (x.min, threshold),
            to: (x.max, threshold),
            colour: style::GREY,
            label: "",
            label_at: 0.0,
        }];
        for (position, &cells) in sizes.iter().enumerate() {
            let loads = Some(samples(&data.loads, mix, cells)).filter(|loads| !loads.is_empty());
            let Some(loads) = loads else { continue };
            let levels =
                [0.1, 0.25, 0.5, 0.75, 0.9].map(|share| quantile(loads.iter().copied(), share));
            let [p10, lower, middle, upper, p90] = levels.map(|level| units::rounded(level, 5));
            let tip = format!(
                "{}, M = {cells}: median {middle}, quartiles {lower} and {upper}",
                name(mix)
            );
            let median = Dot::new(position as f64, levels[2], tip);
            let (quartiles, extremes) = ((levels[1], levels[3]), (levels[0], levels[4]));
            marks.push(Mark::Whiskers { style, median, half_width: 0.25, quartiles, extremes });
            heights.extend([levels[0], levels[4], threshold]);
            rows.push([
                name(mix),
                cells.to_string(),
                loads.len().to_string(),
                units::rounded(threshold, 5),
                p10,
                lower,
                middle,
                upper,
                p90,
            ]);
        }
        panels.push((format!("{}: threshold {threshold:.4}", name(mix)), marks));
    }
    let y = Axis::linear("Load factor", heights);
    let figure = Figure {
        title: title.into(),
        caption: "The load just before the first key that no placement can take. A panel's title gives the \
                  percent of keys with 2, 4 and 8 choices. Boxes span the quartiles, whiskers the 10th to the \
                  90th percentile, and the dashed line is the threshold of large tables."
            .into(),
        notes: Vec::new(),
        columns: 2,
        panels: panels.into_iter().map(|(title, marks)| Panel { title, x: x.clone(), y: y.clone(), marks }).collect(),
        legend: Vec::new(),
    };
    let header = [
        "mix",
        "cells",
        "trials",
        "threshold",
        "percentile_10",
        "quartile_1",
        "median",
        "quartile_3",
        "percentile_90",
    ];
    Exhibit::figure(file, figure).with_data(Table::new(header, rows))
}
