//! SicHash's fronts by bucket size.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Rivals, Scale, Work};
use crate::analysis::{Estimate, Objective, Point, best_within, front};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use crate::report::figures::pareto::THROUGHPUT;
use crate::report::figures::space_axis::SPACE;
use crate::report::figures::{Axis, Exhibit, style};
use crate::report::sheets;
use crate::text::units;
use sichash::Mix;

const ALPHA: f64 = 0.9;
const BUCKET_SIZES: [usize; 6] = [100, 200, 500, 5000, 20_000, 100_000];
const PAPERS_SIZE: usize = 5000;
const METADATA: [&str; 2] = ["plain", "compact"];

pub const EXPERIMENT: Experiment = Experiment {
    name: "bucket-size",
    title: "Bucket size",
    draws_from: None,
    work,
    exhibits,
    claims,
    findings: |_| Vec::new(),
};

/// From far below the threshold to the steep end of the front, each with the fewest bits.
fn mixes(b: usize) -> impl Iterator<Item = Mix> {
    let above = |margin| Mix::smallest_for_threshold(ALPHA + margin);
    // A table's load varies with 1 / sqrt(b), and so does how far it can be overloaded.
    let overloaded =
        |step: f64| Mix::from_budget(above(0.0)?.beta() - step / (b as f64).sqrt(), 0.0).ok();
    let easy = [0.08, 0.05, 0.025, 0.01].map(above);
    let hard = [0.0, 0.4, 0.8, 1.2].map(overloaded);
    easy.into_iter().chain(hard).flatten()
}

fn work(scale: &Scale) -> Vec<Work> {
    let rungs = |b| mixes(b).enumerate().map(move |(rung, mix)| (rung, b, mix));
    let mut settings: Vec<_> = BUCKET_SIZES.into_iter().flat_map(rungs).collect();
    // The bucket sizes take turns, so that they meet the same noise.
    settings.sort_by_key(|&(rung, ..)| rung);
    let mut specs = Vec::new();
    for (_, b, mix) in settings {
        let [p1, p2] = [mix.p1(), mix.p2()].map(|share| (share * 1e4).floor() / 1e4);
        specs.extend(METADATA.map(|metadata| {
            Rivals::Paper
                .spell(&format!("sichash:alpha={ALPHA},p1={p1},p2={p2},b={b},metadata={metadata}"))
        }));
    }
    vec![Work::Fixed { specs, sizes: vec![scale.grid_n] }]
}

fn front_of<'a>(data: &'a Data, b: usize, metadata: &str) -> Vec<&'a Point> {
    let b = b.to_string();
    let matches = |p: &&Point| {
        (p.spec.parameter("b"), p.spec.parameter("metadata")) == (Some(&b), Some(metadata))
    };
    front(data.points.iter().filter(matches), Objective::Build)
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let fronts = METADATA.map(|metadata| BUCKET_SIZES.map(|b| front_of(data, b, metadata)));
    let all = || fronts.iter().flatten().flatten().copied();
    let dot = |point: &&Point| Dot::of_point(point.bits, point, Objective::Build, throughput);
    let panel = |(metadata, fronts): (&str, &[Vec<&Point>; 6])| Panel {
        title: format!("{metadata} metadata"),
        x: Axis::linear(SPACE, all().map(|point| point.bits)),
        y: Axis::linear(THROUGHPUT, all().map(|point| 1000.0 / point.build()).chain([0.0])),
        marks: fronts
            .iter()
            .enumerate()
            .map(|(i, front)| Mark::Line(style::series(i), front.iter().map(dot).collect()))
            .collect(),
    };
    let figure = Figure {
        title: format!("SicHash (phfbench) by bucket size: load factor {ALPHA}, n = {}", units::count(data.scale.grid_n)),
        caption: "Pareto fronts of construction throughput against space. The paper only estimates the right \
                  panel; here the compact metadata is built and queried."
            .to_owned() + " " + UNCERTAINTY,
        notes: Vec::new(),
        columns: 2,
        panels: METADATA.into_iter().zip(&fronts).map(panel).collect(),
        legend: BUCKET_SIZES.iter().enumerate().map(|(i, b)| (format!("b = {b}"), style::series(i))).collect(),
    };
    vec![Exhibit::figure(EXPERIMENT.name, figure).with_data(sheets::points(all()))]
}

/// The sum of a front's throughputs at 20 space budgets above `smallest`.
fn score(front: &[&Point], smallest: f64) -> Option<Estimate> {
    let budgets = (1..=20).map(|step| smallest + 0.02 * f64::from(step));
    let best: Vec<_> = budgets
        .filter_map(|bits| best_within(front.iter().copied(), bits, Objective::Build))
        .collect();
    // A point that serves several budgets is still one measurement.
    let term = |budgets: &[&Point]| {
        let time = budgets[0].times[&Objective::Build];
        Estimate { value: budgets.len() as f64 / time.value, ..time }
    };
    Estimate::sum(&best.chunk_by(|a, b| a.spec == b.spec).map(term).collect::<Vec<_>>())
}

fn against_other_sizes(data: &Data) -> Outcome {
    let fronts = BUCKET_SIZES.map(|b| front_of(data, b, "plain"));
    let smallest =
        fronts.iter().map(|front| Some(front.first()?.bits)).collect::<Option<Vec<_>>>()?;
    let smallest = smallest.into_iter().fold(f64::INFINITY, f64::min);
    let Some(papers) = score(&front_of(data, PAPERS_SIZE, "plain"), smallest) else {
        return Some(("it meets none of the budgets".into(), Verdict::Differs));
    };
    let others = BUCKET_SIZES.into_iter().zip(&fronts).filter(|&(b, _)| b != PAPERS_SIZE);
    let ratios: Vec<_> =
        others.filter_map(|(b, front)| Some((b, papers.over(&score(front, smallest)?)))).collect();
    let risk = RISK / ratios.len() as f64;
    let verdict =
        ratios.iter().map(|(_, ratio)| Verdict::above(ratio.interval_at(risk), 1.0)).min()?;
    let (b, ratio) = ratios.iter().min_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
    Some((
        format!("{} times the throughput of b = {b}, the best other", with_interval(ratio, risk)),
        verdict,
    ))
}

fn claims(data: &Data) -> Vec<Claim> {
    vec![Claim {
        claim: "b = 5000 is the best bucket size",
        paper: "5000",
        criterion: "with plain metadata, its mean construction throughput over space budgets up to 0.4 bits above \
                    the smallest function is above that of each other bucket size",
        topic: Topic::Time,
        outcome: against_other_sizes(data),
    }]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    #[test]
    fn it_holds_only_if_no_other_size_may_be_better() {
        let with_best = |best: usize, noise: f64| {
            let truth = |b: usize| Truth {
                build: if b == best { 97.0 } else { 100.0 },
                ..Truth::of(&format!("sichash:b={b}"))
            };
            verdicts(&EXPERIMENT, &data(&BUCKET_SIZES.map(truth), noise))
        };
        assert_eq!(with_best(5000, QUIET), [Verdict::Holds]);
        assert_eq!(with_best(20_000, QUIET), [Verdict::Differs]);
        assert_eq!(with_best(5000, NOISY), [Verdict::Inconclusive]);
    }
}
