//! The comparison of all methods, in six panels at three sizes.

use super::{Claim, Data, Experiment, Rivals, Scale, Work};
use crate::analysis::{Group, Objective, best_within};
use crate::figures::{Exhibit, pareto, tables};
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::units;

/// The load factors and the largest space at which the paper has SicHash in the lead.
const CLAIMED_LOADS: [f64; 4] = [0.85, 0.9, 0.95, 0.97];
const CLAIMED_BITS: f64 = 2.5;

pub const EXPERIMENT: Experiment =
    Experiment { name: "pareto", title: "Space against time", work, exhibits, claims };

/// The paper too leaves uncompetitive methods out at its largest size.
pub fn is_competitive(method: &str) -> bool {
    !["bmz", "chm", "fch", "bdz", "fmphgo", "phast", "wbpm"].contains(&method)
}

fn work(scale: &Scale) -> Vec<Work> {
    let sweep = |&(n, seconds): &(u64, u64)| {
        let takes_part = if n > scale.n { is_competitive } else { |_: &str| true };
        Work::Sweep { n, seconds, load_factors: &DEFAULT_LOAD_FACTORS, takes_part }
    };
    scale.pareto.iter().map(sweep).collect()
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let mut exhibits = Vec::new();
    for group in &data.groups {
        let queries =
            (group.n == data.scale.n).then_some(("query", Rivals::Today, Objective::Query));
        for (stem, rivals, objective) in
            Rivals::BOTH.map(|r| ("pareto", r, Objective::Build)).into_iter().chain(queries)
        {
            let group = rivals.of(group);
            let mut figure = pareto::figure(&group, &DEFAULT_LOAD_FACTORS, objective);
            figure.title += &format!(", {}", rivals.title());
            figure.caption += &format!(
                " The sweep had a time budget: {}/run.json lists the settings left out.",
                Work::sweep_folder(&EXPERIMENT, group.n)
            );
            let mut fronts = tables::fronts(std::slice::from_ref(&group), &DEFAULT_LOAD_FACTORS);
            fronts.rows.retain(|row| row[0] == objective.name());
            exhibits.push(
                Exhibit::figure(
                    format!("{stem}-{}-{}", units::count(group.n), rivals.name()),
                    figure,
                )
                .with_data(fronts),
            );
        }
    }
    exhibits
}

/// For each space budget that any function meets: the best construction time of SicHash and of
/// the others, infinite if there is none.
fn duels(group: &Group, load_factor: f64) -> Vec<[f64; 2]> {
    let budgets = (0..=250).map(|step| CLAIMED_BITS - f64::from(step) / 100.0);
    let best = |bits: f64, sichash: bool| {
        let side =
            group.reaching(load_factor).filter(|point| (point.spec.method == "sichash") == sichash);
        best_within(side, bits, Objective::Build).map_or(f64::INFINITY, |point| point.build())
    };
    budgets
        .map(|bits| [best(bits, true), best(bits, false)])
        .filter(|duel| duel.iter().any(|time| time.is_finite()))
        .collect()
}

fn claims(data: &Data) -> Vec<Claim> {
    let is_complete = |group: &&Group| {
        ["sichash", "pthash", "chd", "recsplit"].iter().all(|name| group.methods().contains(name))
    };
    let main = data.groups.iter().filter(is_complete).find(|group| group.n == data.scale.n);
    let of_field = |rivals: Rivals| {
        let panels = main
            .map(|group| CLAIMED_LOADS.map(|load_factor| duels(&rivals.of(group), load_factor)));
        let leads = panels.as_ref().map(|panels| {
            let share = |duels: &Vec<[f64; 2]>| {
                duels.iter().filter(|[ours, theirs]| ours < theirs).count() as f64
                    / duels.len().max(1) as f64
            };
            let shares = panels.each_ref().map(share);
            let percents = shares.map(|share| format!("{:.0}", 100.0 * share)).join("/");
            (format!("fastest at {percents}% of budgets"), shares.iter().all(|&share| share > 0.5))
        });
        let ratios = panels.iter().flatten().flatten().map(|[ours, theirs]| theirs / ours);
        let most = ratios.filter(|ratio| ratio.is_finite()).reduce(f64::max);
        [
            Claim {
                claim: format!(
                    "SicHash leads construction from load 0.85 to 0.97 ({})",
                    rivals.title()
                ),
                paper: "leads",
                criterion: "at each of the loads 0.85, 0.9, 0.95 and 0.97, SicHash builds fastest for more than half of \
                            the space budgets from the smallest function to 2.5 bits",
                finding: leads,
            },
            Claim {
                claim: format!("up to three times faster than the next ({})", rivals.title()),
                paper: "up to 3 times",
                criterion: "at least 3 times at one of those loads and budgets that both SicHash and a rival meet",
                finding: most.map(|ratio| (format!("up to {ratio:.1} times"), ratio >= 3.0)),
            },
        ]
    };
    let smallest = main.and_then(|group| {
        let field = group.reaching(1.0).filter(|point| Rivals::Paper.include(&point.spec.method));
        best_within(field, f64::INFINITY, Objective::Space)
    });
    let recsplit = Claim {
        claim: "RecSplit gives the smallest minimal function".into(),
        paper: "RecSplit",
        criterion: "among all minimal functions on a front",
        finding: smallest.map(|p| {
            (format!("{}, {:.2} bits", p.spec.method, p.bits), p.spec.method == "recsplit")
        }),
    };
    Rivals::BOTH.into_iter().flat_map(of_field).chain([recsplit]).collect()
}
