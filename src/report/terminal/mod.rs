//! What commands print for a reader.

pub mod advice;
pub mod comparison;
pub mod estimates;

use super::caveats;
use super::sheets::{self, summary};
use crate::analysis::{self, Group};
use crate::results::{Output, Run};
use crate::text::quoting::shell_command;
use crate::text::{console, units, wrap};

/// The height of a small terminal.
const SCREEN: usize = 24;

/// The short answer, of the largest size and thread limit. Empty if nothing was built.
fn answer(groups: &[Group]) -> Vec<String> {
    let Some(group) = groups.iter().rfind(|group| !group.points.is_empty()) else {
        return Vec::new();
    };
    let picks = summary::picks(group);
    let settings = units::plural(group.points.len(), "setting");
    let others = if groups.len() > 1 { "; the report has the other sizes and threads" } else { "" };
    let title = format!("The best of {settings} ({}){others}:", group.title());
    vec![fitted(&title), summary::terminal(group, &picks), fitted(&summary::key(group, &picks))]
}

fn fitted(text: &str) -> String {
    wrap::lines(text, console::width())
}

/// What a sweep tells once it has measured the leaders.
pub fn answer_so_far(run: &Run) -> String {
    let answer = answer(&analysis::all_groups(run)).join("\n");
    format!(
        "The answer so far:\n\n{answer}\n\nThe sweep goes on. Ctrl-C ends it, and keeps its results."
    )
}

/// Prints the short answer, what went wrong and where to go on, in one screen.
pub fn summarise(run: &Run, output: &Output) {
    let folder = output.path();
    let groups = analysis::all_groups(run);
    let mut parts = answer(&groups);
    let command = shell_command(&["phfbench", "recommend", &folder.to_string_lossy()]);
    let ending = format!(
        "Report: {}\nNext, to choose within your limits: {command}",
        folder.join("report.html").display()
    );
    let mut notes = caveats::caveats(run, groups.iter().filter(|group| group.query_threads == 1));
    notes.push(caveats::disturbance(&run.rows, run.times));
    let height = |text: &str| text.split('\n').count();
    let mut used = parts.iter().map(|part| height(part)).sum::<usize>() + height(&ending);
    for (index, note) in notes.iter().map(|note| fitted(note)).enumerate() {
        let left = notes.len() - index;
        used += height(&note);
        // The gravest note is shown in any case.
        if index > 0 && used + usize::from(left > 1) > SCREEN {
            parts.push(format!("The report has {}.", units::plural(left, "more note")));
            break;
        }
        parts.push(note);
    }
    parts.push(ending);
    console::result(parts.join("\n"));
}

/// Prints the figures of each configuration, and then the failures.
pub fn list_configurations(run: &Run) {
    for (n, sheet) in sheets::configurations(run).split_by("n") {
        console::result(format!("n = {n}\n{}\n", sheet.terminal()));
    }
    for group in analysis::all_groups(run).iter().filter(|group| group.query_threads > 1) {
        console::result(format!("{}\n{}\n", group.title(), sheets::shared(group).terminal()));
    }
    caveats::incompleteness(run).into_iter().for_each(console::result);
    caveats::variants(&run.rows).into_iter().for_each(console::result);
    caveats::unshared(run).into_iter().for_each(console::result);
    let failures = sheets::failures(&run.rows);
    if !failures.rows.is_empty() {
        console::result(failures.terminal() + "\n");
    }
    analysis::groups(run).iter().filter_map(caveats::own_times).take(1).for_each(console::result);
    caveats::without_batches(&run.rows).into_iter().for_each(console::result);
    console::result(caveats::disturbance(&run.rows, run.times));
}
