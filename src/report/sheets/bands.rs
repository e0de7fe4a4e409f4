//! The tables of who is fastest within each budget of space.

use crate::analysis::{Band, Group, Lead, Objective, bands};
use crate::contenders::label;
use crate::report::words;
use crate::text::Sheet;
use crate::text::units::{self, rounded};
use itertools::Itertools;

pub const KEY: &str =
    "Each line says which method is fastest from that space up to the next line's.";

fn each<'a>(group: &'a Group, panels: &[f64]) -> Vec<(Objective, f64, Band<'a>)> {
    let mut all = Vec::new();
    for time in group.own_times() {
        for &panel in panels {
            all.extend(
                bands(group.reaching(panel), time).into_iter().map(|band| (time, panel, band)),
            );
        }
    }
    all
}

fn describe(band: &Band) -> String {
    let mut names = band.winners.methods().map(label);
    let lead = band.lead.map(|(least, most)| [least, most].map(|lead| format!("{lead:.1}")));
    let remark = match (band.winners.lead, lead) {
        (Lead::Unfinished | Lead::Narrow, _) => ", unless an untried setting is faster".into(),
        (Lead::TooFewRuns, _) => ", on too few runs".into(),
        (Lead::WithinNoise, _) => " are tied".into(),
        (_, Some([least, most])) if least == most => format!(", {most} times as fast as the next"),
        (_, Some([least, most])) => format!(", {least} to {most} times as fast as the next"),
        (_, None) => " alone is this small".into(),
    };
    format!("{:.2}: {}{remark}", band.from, names.join(", "))
}

pub fn heading(group: &Group, time: Objective) -> String {
    format!("{}, from {} per key", words::title(group.metric(time)), group.space_unit())
}

/// Each panel that has points, with its bands.
pub fn lists(group: &Group, panels: &[f64], time: Objective) -> Vec<(f64, Vec<String>)> {
    let list = |&panel: &f64| {
        (panel, bands(group.reaching(panel), time).iter().map(describe).collect::<Vec<_>>())
    };
    panels.iter().map(list).filter(|(_, bands)| !bands.is_empty()).collect()
}

/// `bands.csv`.
pub fn for_programs(groups: &[Group], panels: &[f64]) -> Sheet {
    let header = "objective n thread_limit min_load_factor from to unit method config time_ns verdict \
        least_lead most_lead tied_with query_threads unfinished";
    let mut table =
        Sheet { header: header.split(' ').map(String::from).collect(), ..Sheet::default() };
    for group in groups {
        for (time, panel, band) in each(group, panels) {
            let best = band.winners.first();
            let leads = band.lead.map(|(least, most)| [least, most].map(|lead| rounded(lead, 3)));
            let mut row = vec![
                group.metric(time).name().into(),
                group.n.to_string(),
                group.thread_limit.to_string(),
                panel.to_string(),
                band.from.to_string(),
                band.to.map_or(String::new(), |to| to.to_string()),
                format!("{}_per_key", group.space_unit()),
                best.spec.method.clone(),
                best.spec.config.clone(),
                units::nanoseconds(best.cost(time)),
                band.winners.verdict().into(),
            ];
            row.extend(leads.unwrap_or_default());
            row.push(band.winners.methods().skip(1).join(" "));
            row.push(group.query_threads.to_string());
            row.push(group.is_unfinished().to_string());
            table.rows.push(row);
        }
    }
    table
}
