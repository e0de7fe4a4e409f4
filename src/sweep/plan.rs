//! All that a sweep might measure.

use crate::contenders::Contenders;
use crate::results::Shard;
use crate::results::Spec;
use crate::{console, units};
use anyhow::{Result, bail};
use phfbench_competitors::Request;
use std::collections::HashSet;

pub struct Plan {
    pub panels: Vec<f64>,
    pub entrants: Vec<Entrant>,
    /// Not worth trying, and why.
    pub hopeless: Vec<(Spec, String)>,
}

/// One method's ladders. No configuration is on two.
pub struct Entrant {
    pub ladders: Vec<Vec<Step>>,
    /// The number of load factors that it serves, and so its share of the budget.
    pub weight: f64,
}

pub struct Step {
    pub spec: Spec,
    pub pass: u8,
    pub load_factor: f64,
}

impl Plan {
    /// A shard takes whole ladders in turn, so shards need nothing from each other.
    pub fn new(contenders: &Contenders, request: &Request, shard: Option<Shard>) -> Result<Self> {
        let shard = shard.unwrap_or(Shard { index: 1, count: 1 });
        let mut turns = (1..=shard.count).cycle().map(|index| index == shard.index);
        let mut plan = Self {
            panels: request.load_factors.clone(),
            entrants: Vec::new(),
            hopeless: Vec::new(),
        };
        let mut seen = HashSet::new();
        for contender in &contenders.0 {
            let (mut ladders, mut served, mut invalid, before) =
                (Vec::new(), HashSet::new(), Vec::new(), seen.len());
            for ladder in contender.ladders(request) {
                let mut steps = Vec::new();
                for rung in &ladder.rungs {
                    match contender.spec(&rung.config) {
                        Ok(spec) if seen.insert(spec.clone()) => steps.push(Step {
                            spec,
                            pass: rung.pass,
                            load_factor: ladder.load_factor,
                        }),
                        Ok(_) => {}
                        Err(error) => invalid.push(error),
                    }
                }
                if steps.is_empty() || turns.next() == Some(false) {
                    continue;
                }
                steps.retain(|step| {
                    let reason = contender.hopeless(&step.spec);
                    reason.map(|reason| plan.hopeless.push((step.spec.clone(), reason))).is_none()
                });
                served.insert(ladder.load_factor.to_bits());
                ladders.push(steps);
            }
            match invalid.first() {
                Some(error) if seen.len() == before => bail!("{}: {error}", contender.name()),
                Some(error) => {
                    let points = units::plural(invalid.len(), "point");
                    console::warn(format!(
                        "leaving out {points} of {}'s grid: {error}",
                        contender.name()
                    ));
                }
                None => {}
            }
            if !ladders.is_empty() {
                plan.entrants.push(Entrant { ladders, weight: served.len() as f64 });
            }
        }
        Ok(plan)
    }

    pub fn entrant_of(&self, spec: &Spec) -> Option<usize> {
        let first_step = |entrant: &Entrant| {
            entrant.ladders.iter().flatten().next().map(|s| s.spec.method == spec.method)
        };
        self.entrants.iter().position(|entrant| first_step(entrant) == Some(true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn specs(shard: Option<Shard>) -> Vec<Spec> {
        let request = Request { load_factors: vec![0.9, 1.0], ..Request::default() };
        let plan = Plan::new(&Contenders::built_in(), &request, shard).unwrap();
        let steps = plan.entrants.into_iter().flat_map(|entrant| entrant.ladders).flatten();
        steps.map(|step| step.spec).chain(plan.hopeless.into_iter().map(|(spec, _)| spec)).collect()
    }

    #[test]
    fn shards_are_disjoint_and_cover_the_plan() {
        let mut whole = specs(None);
        whole.sort();
        for count in [2, 3, 7] {
            let mut parts =
                Vec::from_iter((1..=count).flat_map(|index| specs(Some(Shard { index, count }))));
            parts.sort();
            assert_eq!(parts, whole);
        }
    }
}
