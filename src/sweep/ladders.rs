//! Ladders of checked SPECs, and the order in which to try their rungs.

use crate::contenders::Contender;
use crate::keys::Format;
use crate::results::{Spec, Status};
use crate::text::{console, units};
use anyhow::{Result, bail};
use itertools::Itertools;
use phfbench_method::Ladder;
use std::collections::{HashMap, HashSet};

/// None is empty, and no SPEC is on two.
pub struct Ladders {
    pub all: Vec<Vec<Spec>>,
    /// Each SPEC's ladder and rung.
    places: HashMap<Spec, (usize, usize)>,
}

impl Ladders {
    pub fn new(all: Vec<Vec<Spec>>) -> Self {
        let mut places = HashMap::new();
        for (ladder, rungs) in all.iter().enumerate() {
            places.extend(rungs.iter().cloned().zip((0..).map(|rung| (ladder, rung))));
        }
        Self { all, places }
    }

    /// The valid rungs of those that a contender offers.
    pub fn checked(contender: &Contender, offered: &[Ladder], format: Format) -> Result<Self> {
        let mut ladders = Vec::new();
        let mut seen = HashSet::new();
        let mut invalid = Vec::new();
        for ladder in offered {
            let mut rungs = Vec::new();
            for rung in &ladder.rungs {
                match contender.spec(rung, format) {
                    Ok(spec) => rungs.extend(seen.insert(spec.clone()).then_some(spec)),
                    Err(error) => invalid.push(error),
                }
            }
            ladders.extend((!rungs.is_empty()).then_some(rungs));
        }
        if let Some(error) = invalid.first() {
            let name = contender.name();
            let points = units::plural(invalid.len(), "point");
            if ladders.is_empty() {
                bail!("{name}: {error}");
            }
            console::warn(format!("leaving out {points} of {name}'s grid: {error}"));
        }
        Ok(Self::new(ladders))
    }

    pub fn contains(&self, spec: &Spec) -> bool {
        self.places.contains_key(spec)
    }

    /// Whether each setting stands for itself, as those of a grid or an outside program do.
    pub fn is_list(&self) -> bool {
        self.all.iter().all(|ladder| ladder.len() == 1)
    }

    /// The rungs below `spec`, and those above.
    pub fn around(&self, spec: &Spec) -> (&[Spec], &[Spec]) {
        let Some(&(ladder, rung)) = self.places.get(spec) else { return (&[], &[]) };
        (&self.all[ladder][..rung], &self.all[ladder][rung + 1..])
    }

    /// The two nearest rungs, the easier first.
    pub fn neighbours(&self, spec: &Spec) -> Vec<Spec> {
        let (below, above) = self.around(spec);
        below.iter().rev().interleave(above).take(2).cloned().collect()
    }

    /// The easiest rung of each ladder, then the middle ones, then those between, and so on.
    pub fn coarse_to_fine(&self) -> Vec<Spec> {
        let mut rungs = Vec::new();
        for ladder in &self.all {
            let mut depths = vec![0; ladder.len()];
            halve(&mut depths[1..], 1);
            rungs.extend(depths.into_iter().zip(ladder));
        }
        rungs.sort_by_key(|&(depth, _)| depth);
        rungs.into_iter().map(|(_, spec)| spec.clone()).collect()
    }

    /// Whether the nearest easier rung that was tried hit a limit, or the nearest two failed. One
    /// failure may be chance.
    pub fn is_out_of_reach(&self, spec: &Spec, status: impl Fn(&Spec) -> Option<Status>) -> bool {
        let mut below = self.around(spec).0.iter().rev().filter_map(status);
        match below.next() {
            None | Some(Status::Ok) => false,
            Some(Status::Timeout | Status::OutOfMemory) => true,
            Some(_) => below.next().is_some_and(|status| status != Status::Ok),
        }
    }
}

fn halve(depths: &mut [u8], depth: u8) {
    if let (below, [middle, above @ ..]) = depths.split_at_mut(depths.len() / 2) {
        *middle = depth;
        halve(below, depth + 1);
        halve(above, depth + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::spec;

    fn ladders() -> Ladders {
        let ladder =
            |form: &str, rungs| (0..rungs).map(|at| spec(&format!("m:{form}{at}"))).collect();
        Ladders::new(vec![ladder("a", 8), ladder("b", 2)])
    }

    #[test]
    fn every_ladder_is_opened_before_any_is_refined() {
        let order: Vec<_> =
            ladders().coarse_to_fine().into_iter().map(|spec| spec.config).collect();
        assert_eq!(order.join(" "), "a0 b0 a4 b1 a2 a6 a1 a3 a5 a7");
    }

    #[test]
    fn a_limit_or_two_failures_end_a_ladder() {
        use Status::{Failed, Ok, Timeout};
        for (a2, a4, ends) in [(Ok, Timeout, true), (Ok, Failed, false), (Failed, Failed, true)] {
            let status = |spec: &Spec| match &*spec.config {
                "a2" => Some(a2),
                "a4" => Some(a4),
                _ => None,
            };
            assert_eq!(ladders().is_out_of_reach(&spec("m:a6"), status), ends);
            assert!(!ladders().is_out_of_reach(&spec("m:a3"), status));
        }
    }
}
