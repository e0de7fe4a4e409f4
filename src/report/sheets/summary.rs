//! The short answer of a run, for the terminal and the top of the report.

use crate::analysis::{Group, Lead, Objective, Point, Winners, winners};
use crate::contenders::{self, label};
use crate::report::words;
use crate::text::quoting::one_line;
use crate::text::{Sheet, console, wrap};
use itertools::Itertools;

/// Of a method's name, which an outside program chooses.
const LONGEST_NAME: usize = 20;

pub struct Pick<'a> {
    /// As a reader sees it.
    pub need: String,
    pub objective: Objective,
    pub winners: Winners<'a>,
}

/// The winners among the minimal functions, and then those that win only if any load will do. The
/// needs that one setting meets stand together.
pub fn picks(group: &Group) -> Vec<Pick<'_>> {
    let classes: &[_] = match group.table {
        Some(_) => &[("", 0.0)],
        None => &[("minimal: ", 1.0), ("any load: ", 0.0)],
    };
    let mut picks: Vec<Pick> = Vec::new();
    for (&(class, load_factor), objective) in classes.iter().cartesian_product(group.objectives()) {
        let Some(winners) = winners(group.reaching(load_factor), objective) else { continue };
        let has_it = |pick: &Pick| pick.winners.first().spec == winners.first().spec;
        if !picks.iter().any(|pick| has_it(pick) && pick.objective == objective) {
            let place = picks.iter().rposition(has_it).map_or(picks.len(), |last| last + 1);
            let need = format!("{class}{}", words::winner(group.metric(objective)));
            picks.insert(place, Pick { need, objective, winners });
        }
    }
    picks
}

/// A row for each pick, with its figures.
fn figures(group: &Group, picks: &[Pick]) -> Sheet {
    let mut sheet = Sheet::new(["need", "method", "load", group.space_unit()], []);
    let name = |time| group.metric(time).name().trim_start_matches("table_").replace("lookup_", "");
    sheet.header.extend(group.times().into_iter().map(name));
    for Pick { need, winners, .. } in picks {
        let point = winners.first();
        let method = words::first_of(winners, |method| one_line(&label(method), LONGEST_NAME));
        let mut row = vec![need.clone(), method];
        row.extend([point.load_factor, point.space()].map(|figure| format!("{figure:.2}")));
        row.extend(group.times().into_iter().map(|time| point.time_text(time)));
        sheet.rows.push(row);
    }
    sheet
}

/// The SPEC, and whose work it is.
fn setting(point: &Point) -> String {
    let credit = contenders::credit(&point.spec).map(|credit| format!(" ({credit})"));
    one_line(&point.spec.short(), 300) + &credit.unwrap_or_default()
}

pub fn sheet(group: &Group, picks: &[Pick]) -> Sheet {
    let mut sheet = figures(group, picks);
    sheet.header.iter_mut().skip(4).for_each(|time| *time += " ns");
    sheet.header.push("setting".into());
    for (row, pick) in sheet.rows.iter_mut().zip(picks) {
        row.push(setting(pick.winners.first()));
    }
    sheet
}

/// Each setting has its figures once, and its SPEC below the needs that it meets.
pub fn terminal(group: &Group, picks: &[Pick]) -> String {
    let mut sheet = figures(group, picks);
    let points: Vec<_> = picks.iter().map(|pick| pick.winners.first()).collect();
    for (row, pair) in sheet.rows.iter_mut().skip(1).zip(points.windows(2)) {
        if pair[0].spec == pair[1].spec {
            row[2..].fill(String::new());
        }
    }
    let drawn = sheet.terminal();
    let lines: Vec<_> = drawn.lines().collect();
    // A narrow terminal breaks rows over lines, and then the settings need a column.
    if lines.len() != picks.len() + 2 {
        return self::sheet(group, picks).terminal();
    }
    let mut text = vec![lines[0].to_owned()];
    for (index, (point, line)) in points.iter().zip(&lines[2..]).enumerate() {
        text.push(line.to_string());
        if points.get(index + 1).is_none_or(|next| next.spec != point.spec) {
            text.push(wrap::lines(&format!("  {}", setting(point)), console::width()));
        }
    }
    text.join("\n")
}

/// What a newcomer needs to read it.
pub fn key(group: &Group, picks: &[Pick]) -> String {
    let mut sentences = vec!["Space and times, in ns, are per key."];
    if group.table.is_none() {
        sentences.push("Load is keys per slot, and 1 is minimal.");
    }
    for (lead, meaning) in [
        (Lead::WithinNoise, "Tied: another method is as good, within noise."),
        (Lead::Unfinished, "So far: a setting that is not measured yet could win."),
        (Lead::Narrow, "Narrowly: by so little that an untried setting could win."),
        (Lead::TooFewRuns, "Unsure: too few runs."),
    ] {
        sentences.extend(picks.iter().any(|pick| pick.winners.lead == lead).then_some(meaning));
    }
    sentences.join(" ")
}
