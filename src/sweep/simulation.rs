//! Sweeps of imaginary methods, whose true fronts are known.

use super::allowance::Allowance;
use super::plan::{Offer, Plan, Rung};
use super::planner::{Planner, seconds};
use super::survey::Survey;
use crate::analysis::simulation::Machine;
use crate::analysis::{self, Objective, Point, reaches};
use crate::results::{Failure, Row, Sample, Spec, Status, Times};

const N: u64 = 5_000_000;
/// What is slow follows from their number, which is about that of a real sweep.
const CONTENDERS: usize = 16;
const PANELS: [f64; 3] = [0.8, 0.9, 1.0];
const METHODS: [&str; 8] =
    ["steep", "bumping", "quick", "late", "huge", "endless", "even", "cliff"];

struct Truth {
    load_factor: f64,
    bits: f64,
    build_ns: f64,
    query_ns: f64,
}

/// `None` where it fails. Each ladder has 40 rungs.
fn truth(spec: &Spec, n: u64) -> Option<Truth> {
    let [ladder, rung] =
        ["ladder", "rung"].map(|name| spec.parameter(name).unwrap().parse::<f64>().unwrap());
    let (x, panel, is_full) = (rung / 39.0, PANELS[ladder as usize % 3], f64::from(n == N));
    let (load_factor, bits, build_ns, query_ns) = match spec.method.as_str() {
        "steep" => (panel, (2.6 - 0.9 * x) * panel, 40.0 + 8000.0 * x.powi(12), 20.0),
        // Its load is an outcome, and lower at full size. On the sample it is erratic.
        "bumping" => (
            0.98 - 0.25 * x - 0.004 * is_full,
            (1.9 - 0.7 * x) * (1.0 - 0.02 * ladder),
            90.0 * 2f64.powf(ladder),
            12.0,
        ),
        // Its smallest functions lie beyond the first two tries of each of its many ladders.
        "broad" => (0.98 - 0.2 * x, (1.7 - 0.6 * x) * (1.0 + 0.001 * ladder), 200.0, 12.0),
        "quick" => (1.0, 5.0 - 2.0 * x + ladder, 25.0 + 60.0 * x, 30.0),
        // The sample flatters it.
        "late" => (panel, (3.0 - x) * panel, (30.0 + 100.0 * x) * (1.0 + 1.5 * is_full), 6.0),
        "huge" => (1.0, 40.0 - x, 900.0, 200.0),
        "endless" => (1.0, 3.0, 1e6, 50.0),
        "even" => (1.0, 2.2 - 0.5 * x + 0.1 * ladder, 70.0 * 40f64.powf(x), 80.0),
        _ if x > 0.6 => return None,
        _ => (panel, (2.8 - 1.2 * x) * panel, 150.0 + 100.0 * x, 15.0),
    };
    Some(Truth { load_factor, bits: bits * (1.02 - 0.02 * is_full), build_ns, query_ns })
}

fn offer(method: &str, ladders: usize) -> Offer {
    let rung = |ladder, rung| {
        let spec = Spec { method: method.into(), config: format!("ladder={ladder},rung={rung}") };
        Rung { on_sample: spec.clone(), spec, is_named: (ladder, rung) == (0, 0) }
    };
    let ladders = (0..ladders).map(|ladder| (0..40).map(|index| rung(ladder, index)).collect());
    Offer { method: method.into(), ladders: ladders.collect(), ..Offer::default() }
}

fn plan() -> Plan {
    let offers = METHODS.map(|method| offer(method, PANELS.len())).into();
    Plan { panels: PANELS.into(), offers, hopeless: Vec::new() }
}

struct Sweep {
    samples: Vec<Row>,
    rows: Vec<Row>,
    points: Vec<Point>,
    left_out: Vec<(Spec, String)>,
    allowance: Allowance,
}

/// `slowness` tells how many times as long measurements take at a share of the budget. With
/// `resuming`, each step is decided by a new planner.
fn sweep(budget: f64, slowness: impl Fn(f64) -> f64, resuming: bool) -> Sweep {
    sweep_of(&plan(), budget, slowness, resuming)
}

fn sweep_of(plan: &Plan, budget: f64, slowness: impl Fn(f64) -> f64, resuming: bool) -> Sweep {
    let allowance = Allowance::new(N, budget, CONTENDERS, 30.0);
    let mut planner = Planner::new(plan, allowance, Vec::new(), Vec::new());
    let (mut machine, mut samples, mut rows, mut clock) =
        (Machine::quiet(), Vec::new(), Vec::new(), 0.0);
    while let Some(task) = planner.next(budget - clock) {
        let n = if task.on_sample { allowance.sample.unwrap() } else { N };
        let truth = truth(&task.spec, n);
        let needed =
            0.02 + truth.as_ref().map_or(0.0, |it| (it.build_ns + it.query_ns) * n as f64 / 1e9);
        let (needed, limit) = (needed * slowness(clock / budget), task.limit.unwrap_or(30.0));
        let luck = xxhash_rust::xxh3::xxh3_64(format!("{}{n}", task.spec).as_bytes()) % 5;
        let is_erratic = task.spec.method == "bumping" && task.on_sample;
        let outcome = match truth {
            _ if is_erratic && luck == 0 => Err(Failure::new(Status::Crashed, "")),
            None => Err(Failure::new(Status::Failed, "")),
            Some(_) if needed > limit => Err(Failure::new(Status::Timeout, "")),
            Some(Truth { load_factor, bits, build_ns, query_ns }) => {
                let times = [(Objective::Build, build_ns), (Objective::Query, query_ns)];
                let times = times.map(|(objective, time)| (objective, machine.timing(time))).into();
                let wasted = if is_erratic { 0.3 * (luck - 1) as f64 } else { 0.0 };
                let (bits_per_key, waste) = (bits + wasted, Some([wasted, 0.0]));
                Ok(Sample { load_factor, bits_per_key, waste, times, ..Sample::default() })
            }
        };
        let row = Row {
            spec: task.spec,
            n,
            thread_limit: 1,
            repetition: 1,
            outcome,
            wall_seconds: needed.min(limit),
            started_unix: clock,
        };
        clock += row.wall_seconds;
        (if task.on_sample { &mut samples } else { &mut rows }).push(row.clone());
        match resuming {
            true => planner = Planner::new(plan, allowance, samples.clone(), rows.clone()),
            false => planner.observe(row),
        }
    }
    Sweep {
        points: analysis::points(&rows, Times::Steadied),
        samples,
        rows,
        left_out: planner.left_out(),
        allowance,
    }
}

/// The methods and true figures of all functions in a panel that are well short of slow.
fn truths(sweep: &Sweep, panel: f64) -> Vec<(String, Truth)> {
    let all = Vec::from_iter(
        plan().rungs().filter_map(|rung| Some((rung.spec.method.clone(), truth(&rung.spec, N)?))),
    );
    let counts = |truth: &Truth| {
        reaches(truth.load_factor, panel) && truth.build_ns < 0.8 * sweep.allowance.slow_ns
    };
    all.into_iter().filter(|(_, truth)| counts(truth)).collect()
}

#[test]
fn each_near_method_gets_its_smallest_function_and_a_front() {
    let sweep = sweep(600.0, |_| 1.0, false);
    for panel in PANELS {
        for method in ["steep", "bumping", "late", "even", "cliff"] {
            let truths = truths(&sweep, panel).into_iter().filter(|(name, _)| name == method);
            let Some(smallest) = truths.map(|(_, truth)| truth.bits).reduce(f64::min) else {
                continue;
            };
            let own = sweep
                .points
                .iter()
                .filter(|point| point.spec.method == method && point.reaches(panel));
            let front = analysis::front(own, Objective::Build);
            assert!(
                front[0].bits < 1.02 * smallest && front.len() >= 3,
                "{method} at {panel}: {smallest}, {front:?}"
            );
        }
    }
}

#[test]
fn the_overall_fronts_are_near_the_true_ones_and_repeated_over_the_run() {
    let sweep = sweep(600.0, |_| 1.0, false);
    for (panel, objective) in
        PANELS.into_iter().flat_map(|panel| Objective::USUAL.map(|time| (panel, time)))
    {
        let time = |truth: &Truth| {
            if objective == Objective::Build { truth.build_ns } else { truth.query_ns }
        };
        let truths = truths(&sweep, panel);
        let front =
            analysis::front(sweep.points.iter().filter(|point| point.reaches(panel)), objective);
        let is_near = |&step: &i32| {
            let bits = front[0].bits + 0.015 * f64::from(step);
            let best = truths
                .iter()
                .filter(|it| it.1.bits <= bits)
                .map(|it| time(&it.1))
                .fold(f64::INFINITY, f64::min);
            let found = front.iter().rfind(|point| point.bits <= bits).unwrap();
            time(&truth(&found.spec, N).unwrap()) <= 1.15 * best
        };
        assert!((0..100).filter(is_near).count() >= 90, "{panel}, {objective:?}");
        assert!(front.iter().all(|point| point.samples.len() >= 3));
    }
    let smallest = analysis::front(&sweep.points, Objective::Build)[0];
    let starts = Vec::from_iter(
        sweep.rows.iter().filter(|row| row.spec == smallest.spec).map(|row| row.started_unix),
    );
    assert!(starts[2] - starts[0] > 40.0, "{starts:?}");
}

#[test]
fn a_method_whose_opening_tries_use_up_its_turn_still_finds_its_smallest_function() {
    let offers = ["broad", "steep", "even", "late"].map(|method| offer(method, 50)).into();
    let plan = Plan { offers, ..plan() };
    let sweep = sweep_of(&plan, 120.0, |_| 1.0, false);
    let truths = plan.rungs().filter_map(|rung| truth(&rung.spec, N));
    let counting = truths.filter(|truth| reaches(truth.load_factor, PANELS[0]));
    let smallest = counting.map(|truth| truth.bits).fold(f64::INFINITY, f64::min);
    let reaching = sweep.points.iter().filter(|point| point.reaches(PANELS[0]));
    let found = analysis::front(reaching, Objective::Build)[0];
    assert!(found.spec.method == "broad" && found.bits < 1.02 * smallest, "{smallest}, {found:?}");
}

#[test]
fn a_far_method_is_measured_once_and_a_slow_one_has_a_reason() {
    let sweep = sweep(600.0, |_| 1.0, false);
    let huge = Vec::from_iter(sweep.points.iter().filter(|point| point.spec.method == "huge"));
    assert!(!huge.is_empty() && huge.iter().all(|point| point.samples.len() == 1));
    assert!(sweep.rows.iter().all(|row| row.spec.method != "endless"));
    assert!(
        sweep
            .left_out
            .iter()
            .any(|(spec, reason)| spec.method == "endless" && reason.contains("slow"))
    );
}

#[test]
fn a_default_that_is_brief_is_measured_even_when_time_is_short() {
    let sweep = sweep(100.0, |_| 1.0, false);
    for method in ["steep", "bumping", "quick", "even", "cliff"] {
        let default = Spec { method: method.into(), config: "ladder=0,rung=0".into() };
        assert!(sweep.rows.iter().any(|row| row.spec == default), "{method}");
    }
}

#[test]
fn the_budget_and_the_shares_hold_when_the_machine_slows_down() {
    for (budget, factor) in [(100.0, 1.0), (300.0, 1.0), (300.0, 2.0)] {
        let sweep = sweep(budget, |share| if share < 0.6 { 1.0 } else { factor }, false);
        let all = || sweep.samples.iter().chain(&sweep.rows);
        assert!(seconds(all()) < 1.03 * budget);
        for method in METHODS {
            let own = seconds(all().filter(|row| row.spec.method == method));
            assert!(own < 0.26 * factor * budget, "{method}: {own} of {budget}");
        }
    }
}

#[test]
fn a_resumed_sweep_decides_as_an_unbroken_one() {
    assert_eq!(sweep(100.0, |_| 1.0, true).rows, sweep(100.0, |_| 1.0, false).rows);
}

#[test]
fn knees_are_new_settings_that_close_the_gaps_of_a_short_sweep() {
    let (plan, sweep) = (plan(), sweep(150.0, |_| 1.0, false));
    let planner = Planner::new(&plan, sweep.allowance, sweep.samples, sweep.rows.clone());
    let knees = Survey::new(&planner).knees(30.0);
    assert!(knees.iter().all(|knee| sweep.rows.iter().all(|row| row.spec != *knee)));

    let truths = Vec::from_iter(knees.iter().filter_map(|knee| Some((knee, truth(knee, N)?))));
    let seconds: f64 =
        truths.iter().map(|(_, it)| (it.build_ns + it.query_ns) * N as f64 / 1e9).sum();
    assert!(seconds < 1.2 * 30.0, "{seconds}");
    let is_gain = |(knee, truth): &&(&Spec, Truth)| {
        let own = sweep.points.iter().filter(|point| point.spec.method == knee.method);
        let known = analysis::best_within(
            own.filter(|it| it.reaches(truth.load_factor)),
            truth.bits,
            Objective::Build,
        );
        known.is_none_or(|known| truth.build_ns < known.build())
    };
    let gains = truths.iter().filter(is_gain).count();
    assert!(gains >= 5 && 2 * gains > knees.len(), "{gains} of {}", knees.len());
    assert!(Survey::new(&planner).knees(0.0).is_empty());
}
