//! Every output that names a winner names the same, on any run.

use super::sheets::{bands, best, summary, winners};
use crate::analysis::advice::Advice;
use crate::analysis::advice::ranking::Constraints;
use crate::analysis::simulation::{Machine, row};
use crate::analysis::{self, Lead, Objective, machines};
use crate::results::{Failure, KeysRecord, Manifest, Row, Run, Status, SweepRecord, Times};
use crate::text::Sheet;
use fastrand::Rng;

/// Close times, failures, and settings with too few builds are all common in it.
fn random_run(random: &mut Rng, machine: &mut Machine) -> Run {
    let mut rows = Vec::new();
    for setting in 0..random.usize(1..12) {
        let spec = format!("m{}:{setting}", random.usize(0..4));
        let load_factor = [0.9, 1.0, 1.0][random.usize(0..3)];
        let bits = 1.5 + 0.1 * f64::from(random.u8(0..5));
        let truths = Objective::USUAL.map(|time| (time, 100.0 * 1.04f64.powi(random.i32(0..9))));
        for repetition in 1..=[1, 3, 3, 5][random.usize(0..4)] {
            let mut row = Row { repetition, ..row(&spec, load_factor, bits, 0.0) };
            let times = truths.map(|(time, ns)| (time.of_function(), machine.timing(ns)));
            row.outcome.as_mut().unwrap().times = times.into();
            if random.u8(0..30) == 0 {
                row.outcome = Err(Failure::new(Status::Failed, ""));
            }
            rows.push(row);
        }
    }
    let unfinished = random.u8(0..6) == 0;
    let sweep = SweepRecord { n: rows[0].n, thread_limit: 1, ..SweepRecord::default() };
    let searches = Vec::from_iter(random.bool().then_some(sweep));
    let keys = vec![KeysRecord::default()];
    let manifest = Manifest { unfinished, searches, keys, ..Manifest::default() };
    Run { path: "".into(), manifest, rows, samples: Vec::new(), times: Times::Steadied }
}

/// The SPEC and the verdict of each row for this objective.
fn named(sheet: &Sheet, objective: Objective) -> Vec<(String, String)> {
    let column = |name| sheet.header.iter().position(|heading| heading == name).unwrap();
    let [of, method, config, verdict] = ["objective", "method", "config", "verdict"].map(column);
    let rows = sheet.rows.iter().filter(|row| row[of] == objective.of_function().name());
    rows.map(|row| (format!("{}:{}", row[method], row[config]), row[verdict].clone())).collect()
}

#[test]
fn all_outputs_name_the_same_winner_and_are_equally_sure_of_it() {
    let mut random = Rng::with_seed(1);
    let mut machine = Machine::quiet();
    let mut leads = Vec::new();
    for _ in 0..200 {
        let runs = [random_run(&mut random, &mut machine)];
        let groups = analysis::groups(&runs[0]);
        let Some(group) = groups.first().filter(|group| !group.points.is_empty()) else { continue };
        let sides = machines::sides(&runs, None).unwrap();
        let picks = summary::picks(group);
        for (panel, objective) in itertools::iproduct!([1.0, 0.9], group.objectives()) {
            let limits = Constraints { min_load_factor: Some(panel), ..Constraints::default() };
            let advice = Advice::new(&runs[0], group, limits, objective, None);
            let stored = named(&winners::for_programs(&groups, &[panel]), objective);
            let (Some(first), Some(lead)) = (advice.choices.first(), advice.lead) else {
                assert!(stored.is_empty());
                continue;
            };
            leads.push(lead);
            let point = first.point;
            assert!(point.failures.is_empty());
            let verdict = match lead {
                Lead::BeyondNoise => "sole",
                Lead::WithinNoise => "tied",
                Lead::TooFewRuns | Lead::Unfinished | Lead::Narrow => "unconfirmed",
            };
            assert_eq!(stored[0], (point.spec.to_string(), verdict.into()));
            assert_eq!(stored.len(), 1 + advice.tied_with.len());

            let mut own = picks.iter().filter(|pick| pick.objective == objective);
            let pick = own.find(|pick| pick.winners.first() == point).expect("the screen has it");
            assert!(panel < 1.0 || pick.winners.lead == lead);
            if objective == Objective::Balance {
                continue;
            }
            let entries = best::entries(group, panel);
            let entry =
                entries.iter().find(|entry| entry.point == point).expect("the table has it");
            let is_highlighted = verdict != "unconfirmed" || lead == Lead::Narrow;
            assert_eq!(entry.wins.contains(&objective), is_highlighted);
            if objective == Objective::Space {
                continue;
            }
            let last_band =
                named(&bands::for_programs(&groups, &[panel]), objective).pop().unwrap();
            assert_eq!(last_band.1, verdict);
            assert!(verdict == "tied" || last_band.0.starts_with(first.method));
            let fastest = machines::verdicts(&sides, &[panel]);
            let fastest = fastest.iter().find(|it| it.time == objective).unwrap();
            assert_eq!((fastest.winners[0].first(), fastest.winners[0].lead), (point, lead));
            for band in analysis::bands(group.reaching(panel), objective) {
                let limits = Constraints { max_bits: Some(band.from), ..limits };
                let advice = Advice::new(&runs[0], group, limits, objective, None);
                assert_eq!(advice.lead, Some(band.winners.lead));
            }
        }
    }
    use Lead::*;
    for lead in [BeyondNoise, WithinNoise, TooFewRuns, Unfinished, Narrow] {
        assert!(leads.contains(&lead), "{lead:?}");
    }
}
