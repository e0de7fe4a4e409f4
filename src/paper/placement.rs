//! Rattle kicking against matching, and where construction spends its time.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Work};
use crate::analysis::{Estimate, Objective, Point};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel};
use crate::report::figures::{Axis, Exhibit, style};
use crate::results::Measurement;
use crate::text::{Sheet, units};
use itertools::{Itertools, iproduct};

/// Load factors with their mixes, from far below the threshold to right at it.
const SETTINGS: [(&str, &str); 4] = [
    ("0.85", "p1=0.45,p2=0.31"),
    ("0.95", "p1=0.44,p2=0.41"),
    ("0.97", "p1=0.45,p2=0.31"),
    ("0.9768", "p1=0.49,p2=0.22"),
];
const PLACEMENTS: [(&str, &str); 4] = [
    ("paper", "the paper's rattle kicking"),
    ("rattle", "our rattle kicking in rounds"),
    ("greedy", "augmenting paths"),
    ("matching", "Hopcroft-Karp"),
];
const PHASES: [&str; 3] = ["partition", "placement", "retrieval"];

pub const EXPERIMENT: Experiment = Experiment {
    name: "placement",
    title: "Placement and retrieval",
    draws_from: None,
    work: |scale| vec![Work::Fixed { specs, sizes: vec![scale.grid_n] }],
    exhibits,
    claims,
    findings,
};

fn spec((alpha, mix): (&str, &str), placement: &str) -> String {
    format!("sichash:alpha={alpha},{mix},placement={placement}")
}

fn specs(_: u64) -> Vec<String> {
    iproduct!(SETTINGS, PLACEMENTS)
        .map(|(setting, (placement, _))| spec(setting, placement))
        .collect()
}

/// The time of one phase at each setting.
fn dots(data: &Data, placement: &str, phase: &str) -> Vec<Dot> {
    let dot = |(position, setting): (usize, (&str, &str))| {
        let spec = spec(setting, placement);
        let time = data.of(&spec).first()?.phase(phase)?.max(0.01);
        Some(Dot::new(position as f64, time, format!("{spec}\n{phase}: {time:.1} ns per key")))
    };
    SETTINGS.into_iter().enumerate().filter_map(dot).collect()
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let placing = PLACEMENTS.map(|(placement, name)| (name, dots(data, placement, "placement")));
    let others = ["partition", "retrieval"].map(|phase| (phase, dots(data, "paper", phase)));
    let lines: Vec<_> = placing.into_iter().chain(others).collect();
    let times = lines.iter().flat_map(|line| &line.1).map(|dot| dot.y);
    let y = Axis::logarithmic("Time (ns per key)", times);
    let panel = |title: &str, indices: &[usize]| Panel {
        title: title.into(),
        x: Axis::categories("Load factor", SETTINGS.map(|(alpha, _)| alpha.into())),
        y: y.clone(),
        marks: indices
            .iter()
            .map(|&at| Mark::Line(style::series(at), lines[at].1.clone()))
            .collect(),
    };
    let figure = Figure {
        title: format!("SicHash (phfbench): placing the keys, n = {}", units::count(data.scale.grid_n)),
        caption: "Lower is better. Partition hashes the keys and sorts them into buckets, placement solves the cuckoo \
                  tables, and retrieval stores the choices. Both matchings start greedily. The mixes are the paper's."
            .into(),
        columns: 2,
        panels: vec![
            panel("placement, by each algorithm", &[0, 1, 2, 3]),
            panel("the parts of a build, as in the paper", &[0, 4, 5]),
        ],
        legend: lines.iter().enumerate().map(|(at, line)| (line.0.into(), style::series(at))).collect(),
    };
    let row = |point: &Point| {
        let mut row = vec![point.spec.config.clone(), units::nanoseconds(point.build())];
        row.extend(PHASES.map(|name| point.phase(name).map_or(String::new(), units::nanoseconds)));
        row
    };
    let columns =
        "config build_ns_per_key partition_ns_per_key placement_ns_per_key retrieval_ns_per_key";
    vec![
        Exhibit::figure(EXPERIMENT.name, figure)
            .with_data(Sheet::of_columns(columns, data.points.iter().map(row))),
    ]
}

/// A phase's share of construction. Both times of a repetition met the same noise.
fn share(data: &Data, spec: &str, phase: &str) -> Option<Estimate> {
    let own = *data.of(spec).first()?;
    let shares = |point: &Point| {
        let of_build = |build: &Measurement| {
            let (_, time) =
                build.phases.iter().find(|(name, time)| name == phase && *time > 0.0)?;
            Some(time / build.build_ns()?)
        };
        let shares: Vec<_> = point.measurements.iter().filter_map(of_build).collect();
        (!shares.is_empty()).then_some(shares)
    };
    let mut series = vec![shares(own)?];
    series.extend(data.points.iter().filter(|point| point.spec != own.spec).filter_map(shares));
    Some(Estimate::of_each(&series)[0])
}

/// At each setting, how many times as fast one algorithm places as the other.
fn speed_ups(data: &Data, placement: &str, other: &str) -> Option<Vec<Estimate>> {
    let time = |spec: String| {
        Some(share(data, &spec, "placement")?.times(&data.of(&spec)[0].times[&Objective::Build]))
    };
    let speed_up =
        |setting| Some(time(spec(setting, other))?.over(&time(spec(setting, placement))?));
    SETTINGS.into_iter().map(speed_up).collect()
}

fn by_load(ratios: &[Estimate], risk: f64) -> String {
    let text = |((alpha, _), ratio)| format!("{} at load {alpha}", with_interval(ratio, risk));
    SETTINGS.into_iter().zip(ratios).map(text).join(", ")
}

fn against_matching(data: &Data) -> Outcome {
    let ratios = speed_ups(data, "paper", "matching")?;
    let risk = RISK / SETTINGS.len() as f64;
    let mut verdicts: Vec<_> =
        ratios.iter().map(|ratio| Verdict::above(ratio.interval_at(risk), 1.0)).collect();
    verdicts.sort();
    // One setting may fall short.
    Some((format!("times as fast: {}", by_load(&ratios, risk)), verdicts[1]))
}

/// The paper's two halves make up the whole, so its first half has the partition in it.
fn halves(data: &Data) -> Outcome {
    let [partition, placement, retrieval] =
        PHASES.map(|phase| share(data, &spec(SETTINGS[0], "paper"), phase));
    let measured = format!(
        "retrieval takes {} of the time, placement {:.2} and partition {:.2}",
        with_interval(&retrieval?, RISK),
        placement?.value,
        partition.map_or(0.0, |share| share.value)
    );
    Some((measured, Verdict::within(retrieval?.interval(), 0.4..=0.6)))
}

fn claims(data: &Data) -> Vec<Claim> {
    vec![
        Claim {
            claim: "rattle kicking beats matching",
            paper: "usually faster",
            criterion: "at three of the four settings the paper's algorithm places faster than Hopcroft-Karp",
            topic: Topic::Time,
            figure: EXPERIMENT.name.into(),
            outcome: against_matching(data),
        },
        Claim {
            claim: "placement and retrieval take equal time",
            paper: "about 50% each",
            criterion: "without overloading (load 0.85), retrieval takes 40 to 60% of the whole construction, and \
                        the paper's placement with the partition the rest",
            topic: Topic::Time,
            figure: EXPERIMENT.name.into(),
            outcome: halves(data),
        },
    ]
}

fn findings(data: &Data) -> Vec<[String; 2]> {
    let question = "How many times as fast our rounds place as the paper's rattle kicking";
    speed_ups(data, "rattle", "paper")
        .map(|ratios| [question.into(), by_load(&ratios, RISK)])
        .into_iter()
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// Our rounds and the augmenting paths always win, and neither may sway a verdict.
    fn verdicts_with(papers_share: f64, noise: f64) -> Vec<Verdict> {
        let shares = [("paper", papers_share), ("rattle", 0.1), ("greedy", 0.1), ("matching", 0.6)];
        let truths = |setting| {
            shares.map(|(name, placement)| Truth { placement, ..Truth::of(&spec(setting, name)) })
        };
        verdicts(&EXPERIMENT, &data(SETTINGS.map(truths).as_flattened(), noise))
    }

    #[test]
    fn each_claim_can_hold_differ_or_stay_open() {
        assert_eq!(verdicts_with(0.5, QUIET), [Verdict::Holds; 2]);
        assert_eq!(verdicts_with(0.8, QUIET), [Verdict::Differs; 2]);
        assert_eq!(verdicts_with(0.5, NOISY), [Verdict::Inconclusive, Verdict::Holds]);
    }
}
