//! What commands print for a reader.

pub mod advice;
pub mod comparison;

use super::caveats;
use super::sheets::{self, bands, winners};
use crate::analysis;
use crate::results::Run;
use crate::text::console;

/// Prints what a run left out, and what it found.
pub fn summarise(run: &Run) {
    let groups = analysis::groups(run);
    let panels = run.manifest.front_panels();
    for group in &groups {
        console::result(format!("Winners ({}); `=` is a tie within noise", group.title()));
        console::result(winners::in_brief(group, &panels).terminal() + "\n");
    }
    console::result(caveats::disturbance(&run.rows, run.times));
    caveats::caveats(run, groups.iter()).into_iter().for_each(console::result);
    for group in groups.iter().filter(|group| !group.points.is_empty()) {
        let key = crate::text::wrap::lines(bands::KEY, console::width());
        console::result(format!("\nWho wins where ({})\n{key}\n", group.title()));
        for time in group.times() {
            console::result(bands::for_terminal(group, &panels, time) + "\n");
        }
    }
}

/// Prints the figures of each configuration, and then the failures.
pub fn list_configurations(run: &Run) {
    for (n, sheet) in sheets::configurations(run).split_by("n") {
        console::result(format!("n = {n}\n{}\n", sheet.terminal()));
    }
    let failures = sheets::failures(&run.rows);
    if !failures.rows.is_empty() {
        console::result(failures.terminal() + "\n");
    }
    analysis::groups(run).iter().filter_map(caveats::own_times).take(1).for_each(console::result);
    caveats::without_batches(&run.rows).into_iter().for_each(console::result);
    console::result(caveats::disturbance(&run.rows, run.times));
}
