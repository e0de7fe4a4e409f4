//! The short answer of a run, for the terminal and the top of the report.

use crate::analysis::summary::{Need, picks};
use crate::analysis::{Group, Objective, Point};
use crate::contenders::{OURS, credited_label};
use crate::report::words;
use crate::text::Sheet;
use crate::text::quoting::one_line;

/// Of a method's name, which an outside program chooses.
const LONGEST_NAME: usize = 20;

pub struct Summary<'a> {
    pub sheet: Sheet,
    /// For each row.
    pub points: Vec<&'a Point>,
    /// What a newcomer needs to read it.
    pub key: String,
}

pub fn of<'a>(group: &'a Group, panels: &[f64]) -> Summary<'a> {
    let mut classes = vec![("minimal: ", 1.0)];
    if let Some(&least) =
        panels.first().filter(|_| group.points.iter().any(|point| !point.reaches(1.0)))
    {
        classes.extend((least < 1.0).then_some(("any load: ", least)));
    }
    if group.table.is_some() {
        classes = vec![("", 0.0)];
    }
    let space = format!("{}/key", group.space_unit());
    let query = group.metric(Objective::Query).name();
    let mut sheet = Sheet::new(["need", "method", "load", &space, "build", query], []);
    let mut points = Vec::new();
    for (index, &(class, load_factor)) in classes.iter().enumerate() {
        for (need, winners) in picks(group, load_factor) {
            let is_usual = matches!(
                need,
                Need::AllRounder
                    | Need::Best(Objective::Space | Objective::Build | Objective::Query)
            );
            // Further query modes are shown once, so that all fits a screen.
            if index > 0 && !is_usual {
                continue;
            }
            let need = match need {
                Need::Best(objective) => words::winner(group.metric(objective)),
                Need::AllRounder => "all-rounder",
            };
            let point = winners.points()[0];
            let mut row = vec![format!("{class}{need}"), words::first_of(&winners, short_label)];
            row.extend([point.load_factor, point.space()].map(|figure| format!("{figure:.2}")));
            row.extend([Objective::Build, Objective::Query].map(|time| point.time_text(time)));
            sheet.rows.push(row);
            points.push(point);
        }
    }
    Summary { key: key(group, &sheet), sheet, points }
}

fn short_label(method: &str) -> String {
    one_line(&credited_label(method), LONGEST_NAME)
}

fn key(group: &Group, sheet: &Sheet) -> String {
    let mut sentences = vec!["Times are ns per key."];
    if group.table.is_none() {
        sentences.push("Load is keys per slot; minimal means no empty slot.");
    }
    for (mark, meaning) in [
        (OURS, "Ours is phfbench's code, not the authors'."),
        (", tied", "Tied: another method is as good, within noise."),
        (", so far", "So far: a setting that is not measured yet could win."),
        (", unsure", "Unsure: too few runs."),
    ] {
        sentences.extend(sheet.rows.iter().any(|row| row[1].contains(mark)).then_some(meaning));
    }
    sentences.join(" ")
}
