//! The comparison of all methods, in six panels at each size.

use super::{Data, Experiment, Rivals, Work, lead};
use crate::analysis::{Group, Objective};
use crate::contenders;
use crate::report::figures::{Choice, Exhibit, pareto};
use crate::report::sheets;
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::text::{Sheet, units};

pub const EXPERIMENT: Experiment = Experiment {
    name: super::work::SWEEPS,
    title: "Space against time",
    draws_from: None,
    work: |scale| scale.pareto.iter().map(Work::Sweep).collect(),
    exhibits,
    claims: lead::claims,
    findings: lead::findings,
};

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let mut exhibits = Vec::new();
    for group in &data.groups {
        exhibits.push(exhibit("pareto", group, data.papers, Objective::Build));
        if data.swept(group.n).any(|method| !Rivals::Paper.include(method)) {
            exhibits.push(exhibit("pareto", group, Rivals::Today, Objective::Build));
        }
        if group.n == data.scale.n {
            exhibits.push(exhibit("query", group, Rivals::Today, Objective::Query));
        }
    }
    exhibits
}

fn exhibit(stem: &str, group: &Group, rivals: Rivals, time: Objective) -> Exhibit {
    let group = rivals.of(group);
    let mut figure = pareto::figure(&group, &DEFAULT_LOAD_FACTORS, time, &Choice::default());
    figure.title += &format!(", {}", rivals.title());
    let name = format!("{stem}-{}-{}", units::count(group.n), rivals.name());
    let of_field = contenders::functions().filter(|method| rivals.include(method));
    let lacking = of_field.filter(|method| !group.methods().contains(method));
    Exhibit::figure(name, figure).lacking(lacking).with_data(fronts_table(&group, time))
}

fn fronts_table(group: &Group, time: Objective) -> Sheet {
    let mut fronts = sheets::fronts(std::slice::from_ref(group), &DEFAULT_LOAD_FACTORS);
    fronts.rows.retain(|row| row[0] == group.metric(time).name());
    fronts
}
