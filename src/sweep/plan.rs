//! All that a sweep might measure.

use super::allowance::Patience;
use crate::contenders::{Contender, Contenders};
use crate::keys::Format;
use crate::results::{Shard, Spec};
use crate::{console, units};
use anyhow::{Result, bail};
use phfbench_competitors::Request;
use std::collections::HashSet;

#[derive(Clone)]
pub struct Plan {
    pub panels: Vec<f64>,
    pub offers: Vec<Offer>,
    /// Not worth trying, and why.
    pub hopeless: Vec<(Spec, String)>,
}

/// One contender's ladders. None is empty, and no configuration is on two.
#[derive(Clone, Default)]
pub struct Offer {
    pub method: String,
    pub ladders: Vec<Vec<Rung>>,
    pub is_baseline: bool,
    pub is_outside: bool,
}

#[derive(Clone)]
pub struct Rung {
    pub spec: Spec,
    /// What the search measures in its place.
    pub on_sample: Spec,
    /// Whether someone asked for this very one: it is a default, or alone on its ladder.
    pub is_named: bool,
}

impl Plan {
    /// A shard takes whole ladders in turn, so shards need nothing from each other.
    pub fn new(
        contenders: &Contenders,
        request: &Request,
        format: Format,
        shard: Option<Shard>,
    ) -> Result<Self> {
        let shard = shard.unwrap_or(Shard { index: 1, count: 1 });
        let mut turns = (1..=shard.count).cycle().map(|index| index == shard.index);
        let mut plan =
            Self { panels: request.load_factors.clone(), offers: Vec::new(), hopeless: Vec::new() };
        for contender in &contenders.0 {
            let mut ladders = ladders(contender, request, format)?;
            ladders.retain(|_| turns.next() == Some(true));
            for ladder in &mut ladders {
                plan.set_hopeless_aside(contender, ladder);
            }
            ladders.retain(|ladder| !ladder.is_empty());
            if !ladders.is_empty() {
                plan.offers.push(Offer {
                    method: contender.name().into(),
                    ladders,
                    is_baseline: matches!(contender, Contender::BuiltIn(method) if method.is_baseline()),
                    is_outside: matches!(contender, Contender::External(..)),
                });
            }
        }
        Ok(plan)
    }

    fn set_hopeless_aside(&mut self, contender: &Contender, ladder: &mut Vec<Rung>) {
        for rung in std::mem::take(ladder) {
            match contender.hopeless(&rung.spec) {
                None => ladder.push(rung),
                Some(reason) if rung.is_named => self.hopeless.push((rung.spec, reason)),
                Some(_) => {}
            }
        }
    }

    /// For a search on `sample` of `n` keys.
    pub fn with_sample(mut self, contenders: &Contenders, n: u64, sample: u64) -> Result<Self> {
        for offer in &mut self.offers {
            let contender = contenders.get(&offer.method)?;
            for rung in offer.ladders.iter_mut().flatten() {
                rung.on_sample = contender.on_sample(&rung.spec, n, sample);
            }
        }
        Ok(self)
    }

    pub fn patience(&self, spec: &Spec) -> Patience {
        let Some(offer) = self.offers.iter().find(|offer| offer.method == spec.method) else {
            return Patience::Usual;
        };
        let mut named = offer.ladders.iter().flatten().filter(|rung| rung.is_named);
        match named.any(|rung| rung.spec == *spec || rung.on_sample == *spec) {
            _ if offer.is_outside => Patience::Outside,
            true => Patience::Named,
            false => Patience::Usual,
        }
    }

    /// The first rung of each contender but those in `methods`.
    pub fn first_rungs_except(&self, methods: &HashSet<&str>) -> Vec<Spec> {
        let others = self.offers.iter().filter(|offer| !methods.contains(offer.method.as_str()));
        others.map(|offer| offer.ladders[0][0].spec.clone()).collect()
    }

    pub fn rungs(&self) -> impl Iterator<Item = &Rung> {
        self.offers.iter().flat_map(|offer| &offer.ladders).flatten()
    }
}

/// The contender's valid configurations. Its default is among them, unless they are a given list.
fn ladders(contender: &Contender, request: &Request, format: Format) -> Result<Vec<Vec<Rung>>> {
    let offered = contender.ladders(request, format);
    let is_list = offered.iter().all(|ladder| ladder.rungs.len() == 1);
    let default = contender.spec("").ok().filter(|_| !is_list);
    let (mut ladders, mut seen, mut invalid) = (Vec::new(), HashSet::new(), Vec::new());
    for ladder in &offered {
        let mut rungs = Vec::new();
        for rung in &ladder.rungs {
            match contender.spec(&rung.config) {
                Ok(spec) if seen.insert(spec.clone()) => {
                    let is_named = ladder.rungs.len() == 1 || default.as_ref() == Some(&spec);
                    rungs.push(Rung { on_sample: spec.clone(), spec, is_named });
                }
                Ok(_) => {}
                Err(error) => invalid.push(error),
            }
        }
        ladders.extend((!rungs.is_empty()).then_some(rungs));
    }
    if let Some(error) = invalid.first() {
        let (name, points) = (contender.name(), units::plural(invalid.len(), "point"));
        if ladders.is_empty() {
            bail!("{name}: {error}");
        }
        console::warn(format!("leaving out {points} of {name}'s grid: {error}"));
    }
    if let Some(spec) = default.filter(|spec| !seen.contains(spec)) {
        ladders.push(vec![Rung { on_sample: spec.clone(), spec, is_named: true }]);
    }
    Ok(ladders)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn specs(shard: Option<Shard>) -> Vec<Spec> {
        let request = Request { load_factors: vec![0.9, 1.0], ..Request::default() };
        let plan = Plan::new(&Contenders::built_in(), &request, Format::Lines, shard).unwrap();
        plan.rungs().map(|rung| rung.spec.clone()).collect()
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

    #[test]
    fn each_contender_that_is_not_excepted_has_one_first_rung() {
        let contenders =
            Contenders::built_in().only(|name| ["sichash", "bbhash", "fmph"].contains(&name));
        let request = Request { load_factors: vec![1.0], ..Request::default() };
        let plan = Plan::new(&contenders, &request, Format::Lines, None).unwrap();
        let first = plan.first_rungs_except(&HashSet::from(["bbhash"]));
        assert_eq!(Vec::from_iter(first.iter().map(|spec| &spec.method)), ["sichash", "fmph"]);
    }

    #[test]
    fn every_default_is_in_the_plan() {
        let specs = specs(None);
        for contender in Contenders::built_in().0 {
            assert!(specs.contains(&contender.spec("").unwrap()), "{}", contender.name());
        }
    }
}
