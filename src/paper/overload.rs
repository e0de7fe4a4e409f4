//! How far single cuckoo tables can be loaded.

use super::claim::{Outcome, RISK, Topic, Verdict};
use super::loads::{name, trials_of};
use super::{Claim, Data, Experiment, Work};
use crate::analysis::statistics::{median, median_interval, quantile};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel};
use crate::report::figures::{Axis, Exhibit, style};
use crate::text::{Sheet, units};
use sichash::Mix;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// All take two bits per key.
const TWO_BITS: &[(f64, f64)] = &[(0.0, 1.0), (0.1, 0.8), (0.33, 0.34), (0.5, 0.0)];
const TWO_CHOICES: &[(f64, f64)] = &[(1.0, 0.0)];
const SMALL_TABLE: usize = 500;

pub const MIXES: Experiment = Experiment {
    name: "overload",
    title: "Overloading small tables",
    draws_from: None,
    work: |scale| vec![Work::Tables { mixes: TWO_BITS, sizes: scale.tables }],
    exhibits: |data| {
        vec![exhibit("overload", "Load reached with two bits per key", TWO_BITS, data)]
    },
    claims: |data| vec![threshold_claim(data), medians_claim(data)],
    findings: |_| Vec::new(),
};

pub const BINARY: Experiment = Experiment {
    name: "overload-binary",
    title: "Overloading tables with two choices",
    draws_from: None,
    work: |scale| vec![Work::Tables { mixes: TWO_CHOICES, sizes: scale.tables }],
    exhibits: |data| {
        vec![exhibit("overload-binary", "Load reached with two choices", TWO_CHOICES, data)]
    },
    claims: |data| vec![two_choices_claim(data)],
    findings: |_| Vec::new(),
};

/// Whether the median load of these tables lies in `range`.
fn median_within(
    data: &Data,
    mix: (f64, f64),
    cells: usize,
    range: RangeInclusive<f64>,
) -> Outcome {
    let loads = Some(trials_of(&data.loads, mix, cells)).filter(|loads| !loads.is_empty())?;
    let interval = median_interval(&loads, RISK);
    let ends = interval.map_or(String::new(), |(low, high)| format!(" ({low:.4} to {high:.4})"));
    let measured = format!("{:.4}{ends} at M = {}", median(loads), units::count(cells as u64));
    Some((measured, Verdict::within(interval, range)))
}

fn threshold_claim(data: &Data) -> Claim {
    let largest = data.loads.iter().map(|load| load.cells).max().unwrap_or(0);
    Claim {
        claim: "four choices reach load 0.9768",
        paper: "0.9768",
        criterion: "the median load of the largest tables is within 0.001 of it",
        topic: Topic::Space,
        figure: MIXES.name.into(),
        outcome: median_within(data, TWO_BITS[0], largest, 0.9758..=0.9778),
    }
}

fn medians_claim(data: &Data) -> Claim {
    let exceeds = |&mix: &(f64, f64)| {
        let loads =
            Some(trials_of(&data.loads, mix, SMALL_TABLE)).filter(|loads| !loads.is_empty())?;
        Some(Verdict::above(median_interval(&loads, RISK / TWO_BITS.len() as f64), threshold(mix)))
    };
    let verdicts: Option<Vec<Verdict>> = TWO_BITS.iter().map(exceeds).collect();
    Claim {
        claim: "small tables' medians exceed the threshold",
        paper: "for some mixes",
        criterion: "for at least one of the four mixes at M = 500",
        topic: Topic::Space,
        figure: MIXES.name.into(),
        outcome: verdicts.and_then(|verdicts| {
            let above = verdicts.iter().filter(|&&verdict| verdict == Verdict::Holds).count();
            Some((
                format!("surely for {above} of {} mixes", verdicts.len()),
                verdicts.into_iter().max()?,
            ))
        }),
    }
}

fn two_choices_claim(data: &Data) -> Claim {
    Claim {
        claim: "two choices reach load 0.56 in small tables",
        paper: "0.56",
        criterion: "the median load at M = 500 is within 0.015 of it",
        topic: Topic::Space,
        figure: BINARY.name.into(),
        outcome: median_within(data, TWO_CHOICES[0], SMALL_TABLE, 0.545..=0.575),
    }
}

fn threshold((p1, p2): (f64, f64)) -> f64 {
    Mix::new(p1, p2).expect("the mixes above are valid").load_threshold()
}

fn exhibit(file: &str, title: &str, mixes: &[(f64, f64)], data: &Data) -> Exhibit {
    let sizes: BTreeSet<_> = data.loads.iter().map(|load| load.cells).collect();
    let x = Axis::categories(
        "Table size M (cells)",
        sizes.iter().map(|&cells| units::count(cells as u64)),
    );
    let mut panels = Vec::new();
    let mut rows = Vec::new();
    let mut heights = Vec::new();
    for (index, &mix) in mixes.iter().enumerate() {
        let style = style::series(index);
        let threshold = threshold(mix);
        let mut marks = vec![Mark::Rule {
            from: (x.min, threshold),
            to: (x.max, threshold),
            colour: style::GREY,
            label: "",
        }];
        for (position, &cells) in sizes.iter().enumerate() {
            let loads = Some(trials_of(&data.loads, mix, cells)).filter(|loads| !loads.is_empty());
            let Some(loads) = loads else { continue };
            let levels =
                [0.1, 0.25, 0.5, 0.75, 0.9].map(|share| quantile(loads.iter().copied(), share));
            let [p10, lower, middle, upper, p90] = levels.map(|level| units::rounded(level, 5));
            let tip = format!(
                "{}, M = {cells}: median {middle}, quartiles {lower} and {upper}",
                name(mix)
            );
            let median = Dot::new(position as f64, levels[2], tip);
            let quartiles = (levels[1], levels[3]);
            let extremes = (levels[0], levels[4]);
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
        title: format!("{title}, in the cuckoo tables of SicHash (phfbench)"),
        caption: "The load just before the first key that no placement can take. A panel's title gives the \
                  percent of keys with 2, 4 and 8 choices. Boxes span the quartiles, whiskers the 10th to the \
                  90th percentile, and the dashed line is the threshold of large tables."
            .into(),
        columns: 2,
        panels: panels.into_iter().map(|(title, marks)| Panel { title, x: x.clone(), y: y.clone(), marks }).collect(),
        legend: Vec::new(),
    };
    let columns =
        "mix cells trials threshold percentile_10 quartile_1 median quartile_3 percentile_90";
    Exhibit::figure(file, figure).with_data(Sheet::of_columns(columns, rows))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::loads::Load;
    use crate::paper::made_up::verdicts;

    /// Of the three claims, if all loads lie `offset` above the paper's, give or take `spread`.
    fn verdicts_at(offset: f64, spread: f64) -> Vec<Verdict> {
        let mut data = Data::default();
        let centres =
            TWO_BITS.iter().map(|&mix| (mix, threshold(mix))).chain([(TWO_CHOICES[0], 0.56)]);
        for (mix, centre) in centres {
            let load = |step: i8| centre + offset + spread * f64::from(step) / 10.0;
            data.loads.extend((-10..=10).map(|step| Load { mix, cells: 500, load: load(step) }));
        }
        [verdicts(&MIXES, &data), verdicts(&BINARY, &data)].concat()
    }

    #[test]
    fn each_claim_can_hold_differ_or_stay_open() {
        assert_eq!(verdicts_at(0.0005, 0.0001), [Verdict::Holds; 3]);
        assert_eq!(verdicts_at(-0.02, 0.0001), [Verdict::Differs; 3]);
        assert_eq!(verdicts_at(0.0005, 0.05), [Verdict::Inconclusive; 3]);
    }
}
