//! Rattle kicking against matching, and where construction spends its time.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Work};
use crate::analysis::{Estimate, Objective, Point};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel};
use crate::report::figures::{Axis, Exhibit, style};
use crate::results::Measurement;
use crate::text::{Sheet, units};
use itertools::Itertools;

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
    ("greedy", "greedy start, augmenting paths"),
    ("matching", "greedy start, Hopcroft-Karp"),
];
const PHASES: [&str; 3] = ["partition", "placement", "retrieval"];

pub const EXPERIMENT: Experiment = Experiment {
    name: "placement",
    title: "Placement and retrieval",
    draws_from: None,
    work: |scale| {
        let specs = SETTINGS
            .iter()
            .flat_map(|&setting| PLACEMENTS.map(|(placement, _)| spec(setting, placement)))
            .collect();
        vec![Work::Fixed { specs, sizes: vec![scale.grid_n] }]
    },
    exhibits,
    claims,
    findings,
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
        title: format!("SicHash (phfbench): construction time by part: n = {}", units::count(data.scale.grid_n)),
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
    let columns =
        "config build_ns_per_key partition_ns_per_key placement_ns_per_key retrieval_ns_per_key";
    vec![
        Exhibit::figure(EXPERIMENT.name, figure)
            .with_data(Sheet::of_columns(columns, data.points.iter().map(row))),
    ]
}

fn time_in(measurement: &Measurement, name: &str) -> Option<f64> {
    Some(measurement.phases.iter().find(|phase| phase.0 == name)?.1).filter(|&time| time > 0.0)
}

/// The time of placement over another time of the same repetition, which met the same noise.
fn placement_over(
    data: &Data,
    spec: &str,
    other: fn(&Measurement) -> Option<f64>,
) -> Option<Estimate> {
    let own = *data.of(spec).first()?;
    let ratios = |point: &Point| {
        point
            .measurements
            .iter()
            .filter_map(|measurement| {
                Some(time_in(measurement, "placement")? / other(measurement)?)
            })
            .collect::<Vec<_>>()
    };
    let mut series = vec![Some(ratios(own)).filter(|ratios| !ratios.is_empty())?];
    let others = data.points.iter().filter(|point| point.spec != own.spec);
    series.extend(others.map(ratios).filter(|ratios| !ratios.is_empty()));
    Some(Estimate::of_each(&series)[0])
}

fn placement_time(data: &Data, setting: (&str, &str), placement: &str) -> Option<Estimate> {
    let spec = spec(setting, placement);
    let share = placement_over(data, &spec, Measurement::build_ns)?;
    Some(share.times(&data.of(&spec).first()?.times[&Objective::Build]))
}

/// At each setting, how many times as fast `placement` is as the fastest of `others`.
fn speed_ups(data: &Data, placement: &str, others: &[&str]) -> Option<Vec<Estimate>> {
    let speed_up = |setting| {
        let times: Option<Vec<_>> =
            others.iter().map(|other| placement_time(data, setting, other)).collect();
        let fastest = times?.into_iter().min_by(|a, b| a.value.total_cmp(&b.value))?;
        Some(fastest.over(&placement_time(data, setting, placement)?))
    };
    SETTINGS.into_iter().map(speed_up).collect()
}

fn by_load(ratios: &[Estimate], risk: f64) -> String {
    let text = |((alpha, _), ratio)| format!("{} at load {alpha}", with_interval(ratio, risk));
    SETTINGS.into_iter().zip(ratios).map(text).join(", ")
}

fn against_matching(data: &Data) -> Outcome {
    let ratios = speed_ups(data, "paper", &["greedy", "matching"])?;
    let risk = RISK / SETTINGS.len() as f64;
    let mut verdicts: Vec<_> =
        ratios.iter().map(|ratio| Verdict::above(ratio.interval_at(risk), 1.0)).collect();
    verdicts.sort();
    // One setting may fall short.
    Some((format!("times as fast: {}", by_load(&ratios, risk)), verdicts[1]))
}

fn against_retrieval(data: &Data) -> Outcome {
    let retrieval = |measurement: &Measurement| time_in(measurement, "retrieval");
    let over_retrieval = |placement| placement_over(data, &spec(SETTINGS[0], placement), retrieval);
    let ratio = over_retrieval("paper")?;
    let verdict = Verdict::within(ratio.interval(), 35.0 / 65.0..=65.0 / 35.0);
    let mut measured = format!(
        "the paper's placement takes {} times as long as retrieval",
        with_interval(&ratio, RISK)
    );
    if let Some(ours) = over_retrieval("rattle") {
        measured += &format!(", and our own {}", with_interval(&ours, RISK));
    }
    Some((measured, verdict))
}

fn claims(data: &Data) -> Vec<Claim> {
    vec![
        Claim {
            claim: "rattle kicking beats matching",
            paper: "usually faster",
            criterion: "at three of the four settings the paper's algorithm places faster than the better of two \
                        matchings that start greedily",
            topic: Topic::Time,
            outcome: against_matching(data),
        },
        Claim {
            claim: "placement and retrieval take equal time",
            paper: "about 50% each",
            criterion: "without overloading (load 0.85), the paper's placement takes 35 to 65% of its time \
                        and our retrieval's together",
            topic: Topic::Time,
            outcome: against_retrieval(data),
        },
    ]
}

fn findings(data: &Data) -> Vec<[String; 2]> {
    let question = "How many times as fast our rounds place as the paper's rattle kicking";
    speed_ups(data, "rattle", &["paper"])
        .map(|ratios| [question.into(), by_load(&ratios, RISK)])
        .into_iter()
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// Our rounds always win, and Hopcroft-Karp always loses: neither may sway a verdict.
    fn verdicts_with(papers_share: f64, noise: f64) -> Vec<Verdict> {
        let shares =
            [("paper", papers_share), ("rattle", 0.1), ("greedy", 0.6), ("matching", 0.95)];
        let truths = |setting| {
            shares.map(|(name, placement)| Truth { placement, ..Truth::of(&spec(setting, name)) })
        };
        verdicts(&EXPERIMENT, &data(SETTINGS.map(truths).as_flattened(), noise))
    }

    #[test]
    fn each_claim_can_hold_differ_or_stay_open() {
        assert_eq!(verdicts_with(0.5, QUIET), [Verdict::Holds; 2]);
        assert_eq!(verdicts_with(0.8, QUIET), [Verdict::Differs; 2]);
        assert_eq!(verdicts_with(0.5, NOISY), [Verdict::Inconclusive; 2]);
    }
}
