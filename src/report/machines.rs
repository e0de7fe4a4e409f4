//! What `plot` makes of runs from different machines.

use super::figures::{self, Choice, Exhibit};
use super::html::Page;
use super::{caveats, words};
use crate::analysis::machines::{self, Agreement, Fastest, Side};
use crate::contenders::label;
use crate::results::{Output, Run};
use crate::text::{Sheet, console, units, wrap};
use anyhow::Result;
use itertools::Itertools;

pub fn publish(runs: &[Run], sides: &[Side], output: &mut Output, choice: &Choice) -> Result<()> {
    let all_panels = runs[0].manifest.front_panels();
    // Unless some are chosen, the two ends stand for all.
    let panels = match choice.panels.is_empty() {
        true => [all_panels[all_panels.len() - 1], all_panels[0]].into_iter().dedup().collect(),
        false => choice.panels.clone(),
    };
    let verdicts = sheet_of_verdicts(sides, &machines::verdicts(sides, &panels));
    let mut lines: Vec<_> =
        sides.iter().map(|side| format!("{}: {}", side.name, side.machine)).collect();
    lines.extend(notes(runs, sides));
    let mut page = Page::new("Perfect hash functions on several machines");
    lines.iter().for_each(|line| page.paragraph(line));
    page.table(&verdicts);
    for time in machines::common_times(sides) {
        let name = format!("machines-{}", words::file(sides[0].group.metric(time)));
        let mut exhibit =
            Exhibit::figure(name, figures::machines::figure(sides, &panels, time, choice));
        exhibit.credit(&runs[0].manifest.keys_in_words(), &"those machines");
        exhibit.write(output, &choice.files)?;
        page.exhibit(&exhibit);
    }
    output.write("machines.csv", sheet_of_times(sides).csv())?;
    output.write("report.html", page.finish())?;
    console::result(format!(
        "{}\n\n{}\n",
        wrap::lines(&lines.join("\n"), console::width()),
        verdicts.terminal()
    ));
    Ok(())
}

fn notes(runs: &[Run], sides: &[Side]) -> Vec<String> {
    let group = &sides[0].group;
    let common = units::plural(group.methods().len(), "method");
    let mut notes = vec![format!("Compared are the {common} that all have ({}).", group.title())];
    let left_out = sides.iter().flat_map(|side| &side.left_out).unique();
    let left_out = left_out.map(|method| label(method)).join(", ");
    if !left_out.is_empty() {
        notes.push(format!("Left out, as some machine lacks them: {left_out}."));
    }
    if !sides.iter().map(Side::specs).all_equal() {
        notes.push("Their settings differ; `sweep --plan RUN` measures those of a run.".into());
    }
    if !runs.iter().map(|run| &run.manifest.build.commit).all_equal() {
        notes.push(
            "The runs are of different commits, so a difference may be one of the code.".into(),
        );
    }
    if !runs.iter().map(|run| run.manifest.timed_in_turns).all_equal() {
        notes.push("Not all runs timed their queries in turns, so some have more noise.".into());
    }
    for (run, side) in runs.iter().zip(sides) {
        let own = [caveats::warnings(&run.manifest), caveats::incompleteness(run)].concat();
        notes.extend(own.iter().map(|note| format!("{}: {note}", side.name)));
    }
    notes.extend(caveats::ours(&group.methods()));
    notes.extend(caveats::variants(&runs[0].rows));
    notes
}

fn sheet_of_verdicts(sides: &[Side], verdicts: &[Fastest]) -> Sheet {
    let mut sheet = Sheet::new(["fastest", "verdict", "methods"], []);
    for verdict in verdicts {
        let mut need = sides[0].group.metric(verdict.time).words();
        need += &match verdict.load_factor {
            ..=0.0 => String::new(),
            1.0.. => ", minimal".into(),
            least => format!(", load ≥ {least}"),
        };
        need.extend(verdict.most_bits.map(|bits| format!(", ≤ {bits} bits")));
        let mut on_each = sides
            .iter()
            .zip(&verdict.winners)
            .map(|(side, winners)| format!("{}: {}", side.name, words::first_of(winners, label)));
        let (word, methods) = match verdict.agreement() {
            Agreement::Holds(method) => ("holds", label(method)),
            Agreement::Undecided => ("too close", on_each.join("; ")),
            Agreement::Flips => ("flips", on_each.join("; ")),
        };
        sheet.rows.push(vec![need, word.into(), methods]);
    }
    sheet
}

fn sheet_of_times(sides: &[Side]) -> Sheet {
    let mut rows = Vec::new();
    for (side, time) in sides.iter().cartesian_product(machines::common_times(sides)) {
        let reference_time = side.reference_time(time);
        for point in side.group.points.iter().filter(|point| point.cost(time).is_finite()) {
            let mut row = vec![side.name.clone(), side.machine.cpu.clone()];
            row.extend([point.spec.method.clone(), point.spec.config.clone()]);
            row.push(side.group.metric(time).name().into());
            let figures = [
                point.load_factor,
                point.space(),
                point.cost(time),
                reference_time / point.cost(time),
            ];
            row.extend(figures.map(|figure| units::rounded(figure, 4)));
            rows.push(row);
        }
    }
    Sheet::of_columns(
        "machine cpu method config objective load_factor space ns relative_speed",
        rows,
    )
}
