//! The comparison of all methods, in six panels at each size.

use super::data::is_as_in_the_paper;
use super::{Data, Experiment, Rivals, Work, lead, published};
use crate::analysis::{Group, Objective, Point};
use crate::report::figures::chart::{Dot, Mark, Panel, throughput};
use crate::report::figures::{Axis, Choice, Exhibit, pareto, style};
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
        exhibits.push(exhibit("pareto", data, group, Rivals::Paper, Objective::Build));
        if data.swept(group.n).any(|method| !Rivals::Paper.include(method)) {
            exhibits.push(exhibit("pareto", data, group, Rivals::Today, Objective::Build));
        }
        if group.n == data.scale.n {
            exhibits.push(exhibit("query", data, group, Rivals::Today, Objective::Query));
            exhibits.extend(beside_the_papers(group));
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
            "At this size methods far from every front are left out, and at scale standard the later \
             half of the plan. That thins the fronts of PTHash and CHD most."
                .into(),
        );
    }
    let name = format!("{stem}-{}-{}", units::count(group.n), rivals.name());
    Exhibit::figure(name, figure).with_data(fronts_table(&group, time))
}

/// Ours with the paper's placement above, and the points that the paper lists below.
fn beside_the_papers(group: &Group) -> Option<Exhibit> {
    let ours = Rivals::Paper.of(group).only(is_as_in_the_paper);
    ours.methods().contains(&"sichash").then_some(())?;
    let choice = Choice { space: Some((1.35, 2.6)), ..Choice::default() };
    let mut figure = pareto::figure(&ours, &published::PANELS, Objective::Build, &choice);
    let papers = published::fronts();
    let fronts = |load_factor| {
        let methods = papers.methods().into_iter();
        methods
            .map(|method| papers.front_of(method, load_factor, Objective::Build))
            .collect::<Vec<_>>()
    };
    let rates = papers.points.iter().map(|point| throughput(point.build()));
    let top = figure.panels[0].y.max;
    let y = Axis::logarithmic(pareto::THROUGHPUT, rates.chain([top]));
    let dot = |point: &&Point| {
        let tip = format!(
            "In the paper: {}\n{} bits/key, {} ns/key",
            point.spec,
            point.bits,
            point.build()
        );
        Dot::new(point.bits, throughput(point.build()), tip)
    };
    let line = |front: &Vec<&Point>| {
        Some(Mark::Line(
            style::of(&front.first()?.spec.method, &[]),
            front.iter().map(dot).collect(),
        ))
    };
    for (column, load_factor) in published::PANELS.into_iter().enumerate() {
        let above = &mut figure.panels[column];
        above.y = y.clone();
        let title = format!("{}, in the paper", above.title);
        let x = above.x.clone();
        let marks = fronts(load_factor).iter().filter_map(line).collect();
        figure.panels.push(Panel { title, x, y: y.clone(), marks });
    }
    figure.title = format!(
        "SicHash with the paper's placement, and the paper's own points: {}",
        group.title()
    );
    figure.caption = format!(
        "Above are our fronts, and below the points of the paper's appendix table. {}",
        published::CREDIT
    );
    let name = format!("pareto-{}-original", units::count(group.n));
    Some(Exhibit::figure(name, figure).with_data(fronts_table(&ours, Objective::Build)))
}

fn fronts_table(group: &Group, time: Objective) -> Sheet {
    let mut fronts = sheets::fronts(std::slice::from_ref(group), &DEFAULT_LOAD_FACTORS);
    fronts.rows.retain(|row| row[0] == group.metric(time).name());
    fronts
}
