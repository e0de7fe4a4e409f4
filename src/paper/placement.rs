//! Rattle kicking against Hopcroft-Karp, and where construction spends its time.

use super::{Claim, Data, Experiment, Work};
use crate::analysis::Point;
use crate::figures::chart::{Dot, Figure, Mark, Panel};
use crate::figures::{Axis, Exhibit, style};
use crate::table::Table;
use crate::units;

/// Load factors with their mixes, from far below the threshold to right at it.
const SETTINGS: [(&str, &str); 4] = [
    ("0.85", "p1=0.45,p2=0.31"),
    ("0.95", "p1=0.44,p2=0.41"),
    ("0.97", "p1=0.45,p2=0.31"),
    ("0.9768", "p1=0.49,p2=0.22"),
];
const PLACEMENTS: [(&str, &str); 2] = [("rattle", "rattle kicking"), ("matching", "Hopcroft-Karp")];
const PHASES: [&str; 3] = ["partition", "placement", "retrieval"];

pub const EXPERIMENT: Experiment = Experiment {
    name: "placement",
    title: "Placement and retrieval",
    work: |scale| {
        let specs = SETTINGS
            .iter()
            .flat_map(|&setting| PLACEMENTS.map(|(placement, _)| spec(setting, placement)))
            .collect();
        vec![Work::Fixed {
            specs,
            sizes: vec![scale.grid_n],
            repetitions: scale.repetitions,
            patience: scale.patience,
        }]
    },
    exhibits,
    claims,
};

fn spec((alpha, mix): (&str, &str), placement: &str) -> String {
    format!("sichash:alpha={alpha},{mix},placement={placement}")
}

fn phase(data: &Data, setting: (&str, &str), placement: &str, name: &str) -> Option<f64> {
    data.of(&spec(setting, placement)).first()?.phase(name)
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let times = data.points.iter().flat_map(|point| PHASES.map(|name| point.phase(name))).flatten();
    let y = Axis::logarithmic("Time (ns per key)", times.map(|time| time.max(0.01)));
    let panel = |(placement, title): (&str, &str)| {
        let line = |(index, name): (usize, &str)| {
            let dot = |(position, setting): (usize, (&str, &str))| {
                let y = phase(data, setting, placement, name)?;
                let tip = format!("{}\n{name}: {y:.1} ns per key", spec(setting, placement));
                Some(Dot::new(position as f64, y, tip))
            };
            Mark::Line(
                style::series(index),
                SETTINGS.into_iter().enumerate().filter_map(dot).collect(),
            )
        };
        let x = Axis::categories("Load factor", SETTINGS.map(|(alpha, _)| alpha.into()));
        Panel {
            title: title.into(),
            x,
            y: y.clone(),
            marks: PHASES.into_iter().enumerate().map(line).collect(),
        }
    };
    let figure = Figure {
        title: format!("SicHash's construction time by part: n = {}", units::count(data.scale.grid_n)),
        caption: "Partition hashes the keys and sorts them into buckets, placement solves the cuckoo tables, and \
                  retrieval stores the choices. The mixes are those of the paper's selected configurations."
            .into(),
        notes: Vec::new(),
        columns: 2,
        panels: PLACEMENTS.map(panel).into(),
        legend: PHASES.iter().enumerate().map(|(index, name)| (name.to_string(), style::series(index))).collect(),
    };
    let row = |point: &Point| {
        let [partition, placement, retrieval] =
            PHASES.map(|name| point.phase(name).map_or(String::new(), units::nanoseconds));
        [
            point.spec.config.clone(),
            units::nanoseconds(point.build()),
            partition,
            placement,
            retrieval,
        ]
    };
    let header = [
        "config",
        "build_ns_per_key",
        "partition_ns_per_key",
        "placement_ns_per_key",
        "retrieval_ns_per_key",
    ];
    vec![
        Exhibit::figure(EXPERIMENT.name, figure)
            .with_data(Table::new(header, data.points.iter().map(row))),
    ]
}

fn claims(data: &Data) -> Vec<Claim> {
    let ratio = |setting| {
        Some(
            phase(data, setting, "matching", "placement")?
                / phase(data, setting, "rattle", "placement")?,
        )
    };
    let ratios: Option<Vec<f64>> = SETTINGS.into_iter().map(ratio).collect();
    let [placing, storing] =
        ["placement", "retrieval"].map(|name| phase(data, SETTINGS[0], "rattle", name));
    let share =
        placing.zip(storing).map(|(placing, storing)| 100.0 * placing / (placing + storing));
    vec![
        Claim {
            claim: "rattle kicking beats matching".into(),
            paper: "usually faster",
            criterion: "it places faster at three or more of the four settings",
            finding: ratios.map(|ratios| {
                let shown = Vec::from_iter(ratios.iter().map(|ratio| format!("{ratio:.1}")));
                (
                    format!("{} times as fast", shown.join("/")),
                    ratios.iter().filter(|&&ratio| ratio > 1.0).count() >= 3,
                )
            }),
        },
        Claim {
            claim: "placement and retrieval take equal time".into(),
            paper: "about 50% each",
            criterion: "without overloading (load 0.85), placement takes 35 to 65% of the two",
            finding: share.map(|share| {
                (format!("placement takes {share:.0}%"), (35.0..=65.0).contains(&share))
            }),
        },
    ]
}
