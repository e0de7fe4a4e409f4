//! What a sweep measures, in order. It follows from the command line and the binary alone.

use super::plan::{self, Cost, Extent, Plan};
use super::{Grid, Ladders};
use crate::contenders::{Contender, Contenders, is_baseline, stores_keys};
use crate::keys::{Format, Keys};
use crate::results::{DEFAULT_LOAD_FACTORS, Shard, Spec};
use anyhow::Result;
use itertools::Itertools;
use phfbench_method::{Info, Ladder};
use std::collections::{HashMap, HashSet, VecDeque};

/// Without a budget a method gets this many rungs of ladders that no plan knows.
const UNPLANNED_RUNGS: usize = 24;

const SET_ASIDE: &str = "it is slow and leads nowhere at 5M keys, so a sweep of so many has it only if --methods names it";

/// What the command line asks for.
pub struct SweepOptions {
    pub load_factors: Vec<f64>,
    /// In place of SicHash's ladders.
    pub grid: Option<Grid>,
    pub format: Format,
    /// In place of the built-in one.
    pub plan: Option<Plan>,
    pub shard: Option<Shard>,
    /// After the whole of a plan, a sweep goes on through the ladders.
    pub extent: Extent,
    /// Whether SicHash's grid is measured on a sample.
    pub samples: bool,
    /// Whether what is near an overall front is measured three times.
    pub repeats: bool,
}

impl SweepOptions {
    fn grid_of(&self, contender: &Contender) -> Option<&Grid> {
        self.grid.as_ref().filter(|_| contender.name() == Grid::METHOD)
    }

    fn ladders(&self, contender: &Contender, load_factors: &[f64]) -> Vec<Ladder> {
        match self.grid_of(contender) {
            Some(grid) => grid.ladders(load_factors),
            None => contender.ladders(load_factors, self.format),
        }
    }

    /// The points of the grid that are tried on a sample of `size` keys.
    pub fn sampled_specs(&self, contenders: &Contenders, size: u64) -> Vec<Spec> {
        let Ok(contender) = contenders.get(Grid::METHOD) else { return Vec::new() };
        let grid = self.grid.clone().unwrap_or_else(Grid::usual);
        let mut specs = Vec::new();
        for ladder in grid.ladders(&self.load_factors) {
            specs.extend(contender.spec(&ladder.rungs[0], self.format));
        }
        specs.retain(|spec| contender.hopeless(spec, size, self.format).is_none());
        dealt(specs, self.shard)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Origin {
    BuiltInPlan,
    /// From the user's plan or outside program.
    User,
    /// Nothing is known of its cost.
    Ladder,
}

#[derive(Debug, Clone)]
pub struct Item {
    pub spec: Spec,
    pub origin: Origin,
    /// Only if a built-in plan knows it.
    pub cost: Option<Cost>,
}

pub struct Agenda {
    pub plan_name: String,
    /// The plan, and what it does not know.
    pub first: Vec<Item>,
    /// The rest of the ladders.
    pub further: Vec<Item>,
    /// Settings that were asked for by name and are not worth trying, each with the reason.
    pub hopeless: Vec<(Spec, String)>,
    /// What to measure in place of a setting that fails.
    pub spare_forms: HashMap<Spec, Vec<Spec>>,
    /// By method.
    pub ladders: HashMap<String, Ladders>,
}

impl Agenda {
    pub fn new(options: &SweepOptions, contenders: &Contenders, n: u64) -> Result<Self> {
        let mut plan = match &options.plan {
            Some(plan) => plan.clone(),
            None => Plan::built_in(n, options.format, contenders, options.extent)?,
        };
        let origin = if plan.is_built_in { Origin::BuiltInPlan } else { Origin::User };
        let presets = plan::presets(contenders, options.format)?;
        let mut ladders = HashMap::new();
        let mut unplanned = Vec::new();
        let mut rest = Vec::new();
        let mut hopeless = Vec::new();
        for contender in &contenders.0 {
            let own = Ladders::checked(
                contender,
                &options.ladders(contender, &options.load_factors),
                options.format,
            )?;
            let aside = plan.set_aside.iter().find(|spec| spec.method == contender.name());
            if let Some(spec) = aside.filter(|_| options.grid_of(contender).is_none()) {
                hopeless.push((spec.clone(), SET_ASIDE.into()));
                continue;
            }
            // Other panels have other ladders, and a list leaves a plan no choice.
            let is_replaced =
                |spec: &Spec| own.is_list() || !(own.contains(spec) || presets.contains(spec));
            if options.plan.is_none() {
                plan.specs.retain(|spec| spec.method != contender.name() || !is_replaced(spec));
            }
            let mut rungs = unknown_to(&plan, options, contender, &own)?;
            hopeless.extend(take_hopeless(&mut rungs, contender, n, options.format, own.is_list()));
            if !own.is_list() {
                rungs.truncate(UNPLANNED_RUNGS);
            }
            unplanned.push(rungs);
            if options.extent == Extent::Whole {
                let mut rungs = own.coarse_to_fine();
                take_hopeless(&mut rungs, contender, n, options.format, false);
                rest.push(rungs);
            }
            ladders.insert(contender.name().to_owned(), own);
        }
        plan.specs.retain(|spec| ladders.contains_key(&spec.method));
        let planned: Vec<_> = plan
            .specs
            .into_iter()
            .map(|spec| Item { cost: plan.costs.get(&spec).copied(), spec, origin })
            .collect();
        let mut first = in_turn(planned, unplanned);
        // The author of an outside program came for its settings.
        let is_outside =
            |item: &Item| matches!(contenders.get(&item.spec.method), Ok(Contender::External(..)));
        for item in first.iter_mut().filter(|item| is_outside(item)) {
            item.origin = Origin::User;
        }
        first.sort_by_key(|item| !is_outside(item));
        let mut seen = HashSet::new();
        first.retain(|item| seen.insert(item.spec.clone()));
        rest.iter_mut().for_each(|rungs| rungs.retain(|spec| !seen.contains(spec)));
        Ok(Self {
            plan_name: plan.name,
            first: dealt(first, options.shard),
            further: dealt(in_turn(Vec::new(), rest), options.shard),
            hopeless: dealt(hopeless, options.shard),
            spare_forms: plan.spare_forms,
            ladders,
        })
    }

    /// Adds each method's usual setting with the other inline lengths. Slots take far more than
    /// a function does, so its other settings would show nothing new.
    pub fn add_inline_lengths(
        &mut self,
        keys: &Keys,
        contenders: &Contenders,
        shard: Option<Shard>,
    ) -> Result<()> {
        let Some(table) = keys.table else { return Ok(()) };
        let mut items = Vec::new();
        for bytes in &keys.other_inline_lengths {
            for contender in &contenders.0 {
                let Contender::BuiltIn(method) = contender else { continue };
                let Info { name, presets, .. } = method.info();
                let count = if is_baseline(name) { presets.len() } else { 1 };
                for preset in presets.iter().take(count).filter(|_| stores_keys(name, table.kind)) {
                    let spec = contender.spec(&format!("{preset},inline={bytes}"), keys.format)?;
                    items.push(Item { spec, origin: Origin::User, cost: None });
                }
            }
        }
        // They matter more than the rest of the plan, which a budget may cut off.
        let rest = self.first.split_off(contenders.0.len().min(self.first.len()));
        self.first.extend(dealt(items, shard).into_iter().interleave(rest));
        Ok(())
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.first.iter().chain(&self.further)
    }
}

/// The rungs that a contender gets from the start, beside the plan.
fn unknown_to(
    plan: &Plan,
    options: &SweepOptions,
    contender: &Contender,
    own: &Ladders,
) -> Result<Vec<Spec>> {
    // A new method has only its presets in a built-in plan.
    let is_known = |spec: &Spec| !plan.is_built_in || plan.costs.contains_key(spec);
    let is_planned =
        plan.specs.iter().any(|spec| spec.method == contender.name() && is_known(spec));
    if !plan.is_built_in {
        let is_outside = matches!(contender, Contender::External(..));
        let is_asked_for = options.grid_of(contender).is_some() || (is_outside && !is_planned);
        return Ok(if is_asked_for { own.coarse_to_fine() } else { Vec::new() });
    }
    if !is_planned {
        return Ok(own.coarse_to_fine());
    }
    let mut unplanned = options.load_factors.clone();
    unplanned.retain(|panel| !DEFAULT_LOAD_FACTORS.contains(panel));
    let mut offered = options.ladders(contender, &unplanned);
    offered.retain(|ladder| ladder.load_factor < 1.0);
    Ok(Ladders::checked(contender, &offered, options.format)?.coarse_to_fine())
}

/// Returns those that deserve a row: all of a list, or one if no other is left.
fn take_hopeless(
    rungs: &mut Vec<Spec>,
    contender: &Contender,
    n: u64,
    format: Format,
    is_list: bool,
) -> Vec<(Spec, String)> {
    let mut hopeless = Vec::new();
    for spec in std::mem::take(rungs) {
        match contender.hopeless(&spec, n, format) {
            Some(reason) => hopeless.push((spec, reason)),
            None => rungs.push(spec),
        }
    }
    if !is_list {
        hopeless.truncate(usize::from(rungs.is_empty()));
    }
    hopeless
}

/// In each round the plan gives as many settings as it has methods, and each other list gives one.
fn in_turn(planned: Vec<Item>, others: Vec<Vec<Spec>>) -> Vec<Item> {
    let methods = planned.iter().map(|item| &item.spec.method).unique().count();
    let total = planned.len() + others.iter().map(Vec::len).sum::<usize>();
    let mut planned = planned.into_iter();
    let mut items = Vec::new();
    let mut others: Vec<_> = others.into_iter().map(VecDeque::from).collect();
    while items.len() < total {
        items.extend(planned.by_ref().take(methods));
        let rungs = others.iter_mut().filter_map(VecDeque::pop_front);
        items.extend(rungs.map(|spec| Item { spec, origin: Origin::Ladder, cost: None }));
    }
    items
}

/// A shard's part, so that shards need nothing from each other.
fn dealt<T>(all: Vec<T>, shard: Option<Shard>) -> Vec<T> {
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    all.into_iter().skip(usize::from(index) - 1).step_by(count.into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(load_factors: &[f64]) -> SweepOptions {
        SweepOptions {
            load_factors: load_factors.into(),
            grid: None,
            format: Format::Lines,
            plan: None,
            shard: None,
            extent: Extent::Short,
            samples: true,
            repeats: true,
        }
    }

    fn specs(options: &SweepOptions, n: u64) -> Vec<Spec> {
        let agenda = Agenda::new(options, &Contenders::built_in(), n).unwrap();
        agenda.items().map(|item| item.spec.clone()).collect()
    }

    #[test]
    fn shards_are_disjoint_and_cover_the_whole() {
        let options = |shard| SweepOptions { shard, extent: Extent::Whole, ..options(&[0.9, 1.0]) };
        let mut whole = specs(&options(None), 1 << 20);
        let part = |index| specs(&options(Some(Shard { index, count: 3 })), 1 << 20);
        let mut parts: Vec<_> = (1..=3).flat_map(part).collect();
        whole.sort();
        parts.sort();
        assert_eq!(parts, whole);
    }

    #[test]
    fn the_built_in_plans_are_measured_whole_and_open_with_every_method() {
        let contenders = Contenders::built_in();
        for (n, format) in [(300, Format::Lines), (1 << 20, Format::Lines), (1 << 20, Format::U64)]
        {
            let specs = specs(&SweepOptions { format, ..options(&DEFAULT_LOAD_FACTORS) }, n);
            for planned in Plan::built_in(n, format, &contenders, Extent::Whole).unwrap().specs {
                assert!(specs.contains(&planned), "{planned} is on no ladder");
            }
            for contender in &contenders.0 {
                let opening = &specs[..=contenders.0.len()];
                assert!(opening.iter().any(|spec| spec.method == contender.name()), "{opening:?}");
            }
        }
    }

    #[test]
    fn every_preset_is_in_every_default_sweep() {
        for (n, format) in
            [(300, Format::Lines), (5_000_000, Format::Lines), (1 << 24, Format::U64)]
        {
            let specs = specs(&SweepOptions { format, ..options(&DEFAULT_LOAD_FACTORS) }, n);
            let presets = plan::presets(&Contenders::built_in(), format).unwrap();
            assert!(presets.len() > 20);
            assert!(presets.iter().all(|preset| specs.contains(preset)), "{n}");
        }
    }

    #[test]
    fn a_huge_set_gets_each_method_or_a_reason_and_with_a_budget_every_preset() {
        let contenders = Contenders::built_in().only(|name| !is_baseline(name));
        let usual = SweepOptions { format: Format::U64, ..options(&DEFAULT_LOAD_FACTORS) };
        let agenda = Agenda::new(&usual, &contenders, 100_000_000).unwrap();
        let plan = Plan::built_in(100_000_000, Format::U64, &contenders, Extent::Short).unwrap();
        assert!(agenda.items().all(|item| item.cost.is_some_and(|cost| cost.bytes_per_key > 0.0)));
        assert_eq!(agenda.items().count(), plan.specs.len(), "a line is on no ladder");
        for contender in &contenders.0 {
            let name = contender.name();
            let has_reason = agenda.hopeless.iter().any(|(spec, _)| spec.method == name);
            assert_ne!(agenda.items().any(|item| item.spec.method == name), has_reason, "{name}");
        }
        let whole = specs(
            &SweepOptions { extent: Extent::Whole, ..options(&DEFAULT_LOAD_FACTORS) },
            100_000_000,
        );
        for preset in plan::presets(&contenders, Format::Lines).unwrap() {
            assert!(whole.contains(&preset), "{preset}");
        }
        let named = SweepOptions { extent: Extent::EveryMethod, ..usual };
        let agenda = Agenda::new(&named, &contenders.only(|name| name == "wbpm"), 100_000_000);
        assert!(agenda.unwrap().items().any(|item| item.spec.method == "wbpm"));
    }

    #[test]
    fn a_huge_set_keeps_ptrhashs_strong_hasher_for_when_the_fast_one_fails() {
        let options = SweepOptions { format: Format::U64, ..options(&DEFAULT_LOAD_FACTORS) };
        let contenders = Contenders::built_in().only(|name| name == "ptrhash");
        let agenda = Agenda::new(&options, &contenders, 100_000_000).unwrap();
        assert!(agenda.first.len() >= 4);
        for item in agenda.items() {
            assert_eq!(item.spec.parameter("hasher"), Some("fast"));
            assert_eq!(agenda.spare_forms[&item.spec][0].parameter("hasher"), Some("strong"));
        }
    }

    #[test]
    fn a_panel_without_a_plan_gets_its_ladders_from_the_start() {
        let specs = specs(&options(&[0.93, 1.0]), 1 << 20);
        for method in ["sichash", "ptrhash"] {
            let is_new =
                |spec: &Spec| spec.method == method && spec.parameter("alpha") == Some("0.93");
            assert!(specs[..40].iter().any(is_new), "{method}");
        }
        assert!(specs.iter().all(|spec| spec.parameter("alpha") != Some("0.8")));
    }

    #[test]
    fn without_a_budget_ladders_add_few_settings() {
        let usual = specs(&options(&DEFAULT_LOAD_FACTORS), 1 << 20).len();
        assert!(specs(&options(&[0.93, 1.0]), 1 << 20).len() < usual + 8 * UNPLANNED_RUNGS);
    }

    #[test]
    fn a_large_set_gets_the_start_of_the_plan_and_a_budget_its_rest_before_the_ladders() {
        let usual = options(&DEFAULT_LOAD_FACTORS);
        let n = 5_000_000;
        let short = specs(&usual, n);
        let whole = specs(&usual, 3_000_000);
        assert!(whole.starts_with(&short) && whole.len() > short.len());
        assert!(specs(&SweepOptions { extent: Extent::Whole, ..usual }, n).starts_with(&whole));
    }

    #[test]
    fn a_budget_only_adds_to_the_end() {
        let short = specs(&options(&DEFAULT_LOAD_FACTORS), 1 << 20);
        let long = specs(
            &SweepOptions { extent: Extent::Whole, ..options(&DEFAULT_LOAD_FACTORS) },
            1 << 20,
        );
        assert!(long.starts_with(&short) && long.len() > 10 * short.len());
    }
}
