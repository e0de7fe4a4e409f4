//! Figures, tables and the HTML report, made from stored runs alone.
//!
//! A figure is first described as data (`chart`), then laid out as shapes (`panel`, `sheet`), which
//! `picture` writes.

mod axis;
mod bands;
pub mod caveats;
pub mod chart;
mod choice;
pub mod comparison;
pub mod dashboards;
mod dominance;
mod exhibit;
pub mod history;
pub mod html;
mod marker;
mod measures;
mod panel;
pub mod pareto;
mod picture;
mod report;
mod sample;
mod sheet;
pub mod space_axis;
mod speed_up;
pub mod style;
pub mod tables;
pub mod winners;

pub use axis::Axis;
pub use choice::Choice;
pub use exhibit::Exhibit;
pub use picture::Format;

use crate::analysis::{self, Group};
use crate::results::{Output, Run};
use crate::{console, units};
use anyhow::Result;

/// Writes a run's fronts, and with a choice its figures and its report.
pub fn publish(run: &Run, output: &mut Output, choice: Option<&Choice>) -> Result<()> {
    let (groups, panels) = (analysis::groups(run), run.manifest.front_panels());
    output.write("pareto.csv", tables::fronts(&groups, &panels).csv())?;
    output.write("winners.csv", winners::for_programs(&groups, &panels).csv())?;
    output.write("bands.csv", bands::for_programs(&groups, &panels).csv())?;
    let Some(choice) = choice.filter(|_| run.manifest.counting.is_none()) else { return Ok(()) };
    let mut sections = Vec::new();
    for group in &groups {
        let suffix = match groups.len() {
            1 => String::new(),
            _ => format!("-n{}-t{}", units::count(group.n), group.thread_limit),
        };
        for exhibit in exhibits(run, group, &suffix, choice) {
            exhibit.write(output, &choice.formats)?;
        }
        sections.push((group, exhibits(run, group, &suffix, &Choice::default())));
    }
    let speed_ups = speed_up::exhibits(&groups);
    speed_ups.iter().try_for_each(|exhibit| exhibit.write(output, &choice.formats))?;
    output.write("report.html", report::report(run, &sections, &speed_ups))
}

fn exhibits(run: &Run, group: &Group, suffix: &str, choice: &Choice) -> Vec<Exhibit> {
    let mut panels = run.manifest.front_panels();
    panels.retain(|panel| choice.panels.is_empty() || choice.panels.contains(panel));
    let mut exhibits = Vec::new();
    for time in group.times() {
        let name = format!("{}{suffix}", time.words().file);
        exhibits.push(Exhibit::figure(name, pareto::figure(group, &panels, time, choice)));
    }
    exhibits.push(Exhibit::figure(
        format!("dominance{suffix}"),
        dominance::figure(group, &panels, choice),
    ));
    exhibits.extend(sample::exhibits(run, group, suffix));
    exhibits
}

/// Prints what a run left out, and what it found.
pub fn summarise(run: &Run) {
    let (groups, panels) = (analysis::groups(run), run.manifest.front_panels());
    for group in &groups {
        console::result(format!("Winners ({}); `=` is a tie within noise", group.title()));
        console::result(winners::in_brief(group, &panels).terminal() + "\n");
    }
    console::result(caveats::disturbance(&run.rows, run.times));
    caveats::caveats(run, groups.iter()).into_iter().for_each(console::result);
    for group in groups.iter().filter(|group| !group.points.is_empty()) {
        let key = crate::wrap::lines(bands::KEY, console::width()).join("\n");
        console::result(format!("\nWho wins where ({})\n{key}\n", group.title()));
        for time in group.times() {
            console::result(bands::for_terminal(group, &panels, time) + "\n");
        }
    }
}
