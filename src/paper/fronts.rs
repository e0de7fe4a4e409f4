//! The comparison of all methods, in six panels at each size.

use super::{Data, Experiment, Rivals, Scale, Work, lead};
use crate::analysis::Objective;
use crate::figures::{Choice, Exhibit, pareto, tables};
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::units;

pub const EXPERIMENT: Experiment = Experiment {
    name: "pareto",
    title: "Space against time",
    work,
    exhibits,
    claims: lead::claims,
    findings: lead::findings,
};

/// The paper too leaves uncompetitive methods out at its largest size.
pub fn is_competitive(method: &str) -> bool {
    !["bmz", "chm", "fch", "bdz", "fmphgo", "phast", "wbpm"].contains(&method)
}

fn work(scale: &Scale) -> Vec<Work> {
    let sweep = |&(n, seconds): &(u64, u64)| {
        let takes_part = if n > scale.n { is_competitive } else { |_: &str| true };
        Work::Sweep {
            n,
            seconds,
            load_factors: &DEFAULT_LOAD_FACTORS,
            takes_part,
            front_repetitions: scale.repetitions,
        }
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
            let mut figure =
                pareto::figure(&group, &DEFAULT_LOAD_FACTORS, objective, &Choice::default());
            figure.title += &format!(", {}", rivals.title());
            figure.notes.push(format!(
                "The sweep had a time budget: {}/run.json lists the settings left out.",
                Work::sweep_folder(&EXPERIMENT, group.n)
            ));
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
