//! The comparison of all methods, in six panels at each size.

use super::{Data, Experiment, Rivals, Work, lead};
use crate::analysis::{Group, Objective};
use crate::figures::{Choice, Exhibit, pareto, tables};
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::units;

pub const EXPERIMENT: Experiment = Experiment {
    name: "pareto",
    title: "Space against time",
    work: |scale| scale.pareto.iter().map(Work::Sweep).collect(),
    exhibits,
    claims: lead::claims,
    findings: lead::findings,
};

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let mut exhibits = Vec::new();
    for group in &data.groups {
        exhibits.push(exhibit("pareto", data, group, Rivals::Paper, Objective::Build));
        if data.swept(group.n).any(|method| !Rivals::Paper.include(method)) {
            exhibits.push(exhibit("pareto", data, group, Rivals::Today, Objective::Build));
        }
        if group.n == data.scale.n {
            exhibits.push(exhibit("query", data, group, Rivals::Today, Objective::Query));
        }
    }
    exhibits
}

fn exhibit(stem: &str, data: &Data, group: &Group, rivals: Rivals, time: Objective) -> Exhibit {
    let group = rivals.of(group);
    let mut figure = pareto::figure(&group, &DEFAULT_LOAD_FACTORS, time, &Choice::default());
    figure.title += &format!(", {}", rivals.title());
    if group.n > data.scale.n {
        figure.notes.push(
            "At this size methods far from every front are left out, and at scale standard the last \
             third of the plan, which holds most of PTHash's and CHD's slowest settings."
                .into(),
        );
    }
    let mut fronts = tables::fronts(std::slice::from_ref(&group), &DEFAULT_LOAD_FACTORS);
    fronts.rows.retain(|row| row[0] == time.name());
    let name = format!("{stem}-{}-{}", units::count(group.n), rivals.name());
    Exhibit::figure(name, figure).with_data(fronts)
}
