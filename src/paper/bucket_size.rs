//! SicHash's fronts by bucket size.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Experiment, Rivals, Work, published};
use crate::analysis::{Estimate, Objective, Point, best_within, front};
use crate::report::figures::chart::{Dot, Figure, Mark, Panel, throughput};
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
    work: |scale| vec![Work::Fixed { specs, sizes: vec![scale.grid_n] }],
    exhibits,
    claims: |data| vec![claim(&data.points)],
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

fn specs(_: u64) -> Vec<String> {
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
    specs
}

fn front_of<'a>(points: &'a [Point], b: usize, metadata: &str) -> Vec<&'a Point> {
    let b = b.to_string();
    let matches = |p: &&Point| {
        (p.spec.parameter("b"), p.spec.parameter("metadata")) == (Some(&b), Some(metadata))
    };
    front(points.iter().filter(matches), Objective::Build)
}

fn panel(points: &[Point], metadata: &str, is_papers: bool) -> Panel {
    let dot = |point: &Point| match is_papers {
        true => Dot::new(point.bits, throughput(point.build()), "In the paper".into()),
        false => Dot::of_point(point.bits, point, Objective::Build, throughput),
    };
    let mut marks = Vec::new();
    for (index, b) in BUCKET_SIZES.into_iter().enumerate() {
        let dots = front_of(points, b, metadata).into_iter().map(dot).collect();
        marks.push(Mark::Line(style::series(index), dots));
    }
    let rates = points.iter().map(|point| throughput(point.build()));
    Panel {
        title: format!("{metadata} metadata, {}", published::whose(is_papers)),
        x: Axis::between(SPACE, 1.4, if metadata == "plain" { 3.0 } else { 2.2 }),
        y: Axis::linear(THROUGHPUT, rates.chain([0.0])),
        marks,
    }
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let mut panels = Vec::new();
    for (points, is_papers) in [(&data.points, false), (&published::bucket_sizes(), true)] {
        panels.extend(METADATA.map(|metadata| panel(points, metadata, is_papers)));
    }
    let entry = |(index, b)| (format!("b = {b}"), style::series(index));
    let n = units::count(data.scale.grid_n);
    let figure = Figure {
        title: format!("SicHash by bucket size: load factor {ALPHA}, n = {n}"),
        caption: format!(
            "Pareto fronts of construction throughput against space. The upper panels show phfbench's code. \
             It builds and queries the compact metadata, whose space the paper only estimates. {}",
            published::CREDIT
        ),
        columns: 2,
        panels,
        legend: BUCKET_SIZES.into_iter().enumerate().map(entry).collect(),
    };
    let fronts = METADATA.map(|metadata| BUCKET_SIZES.map(|b| front_of(&data.points, b, metadata)));
    let drawn = fronts.into_iter().flatten().flatten();
    vec![Exhibit::figure(EXPERIMENT.name, figure).with_data(sheets::points(drawn))]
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

fn against_other_sizes(points: &[Point]) -> Outcome {
    let fronts = BUCKET_SIZES.map(|b| front_of(points, b, "plain"));
    let smallest =
        fronts.iter().map(|front| Some(front.first()?.bits)).collect::<Option<Vec<_>>>()?;
    let smallest = smallest.into_iter().fold(f64::INFINITY, f64::min);
    let Some(papers) = score(&front_of(points, PAPERS_SIZE, "plain"), smallest) else {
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

pub fn claim(points: &[Point]) -> Claim {
    Claim {
        claim: "b = 5000 is the best bucket size",
        paper: "5000",
        criterion: "with plain metadata, its mean construction throughput over space budgets up to 0.4 bits above \
                    the smallest function is above that of each other bucket size",
        topic: Topic::Time,
        figure: EXPERIMENT.name.into(),
        outcome: against_other_sizes(points),
    }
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
        assert_eq!(claim(&published::bucket_sizes()).outcome.unwrap().1, Verdict::Holds);
    }
}
