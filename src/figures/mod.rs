//! Figures, tables and the HTML report, made from stored runs alone.
//!
//! A figure is first described as data (`chart`), then drawn with plotters (`panel`, `sheet`).

mod axis;
mod canvas;
pub mod caveats;
pub mod chart;
pub mod comparison;
pub mod dashboards;
mod dominance;
mod exhibit;
pub mod history;
pub mod html;
mod measures;
mod panel;
pub mod pareto;
mod raster;
mod report;
mod sample;
mod sheet;
pub mod space_axis;
mod speed_up;
pub mod style;
pub mod tables;
pub mod winners;

pub use axis::Axis;
pub use exhibit::Exhibit;

use crate::analysis;
use crate::results::{Output, Run};
use crate::{console, units};
use anyhow::Result;

/// Writes a run's fronts, figures and report.
pub fn publish(run: &Run, output: &mut Output, with_figures: bool) -> Result<()> {
    let (groups, panels) = (analysis::groups(run), run.manifest.front_panels());
    output.write("pareto.csv", tables::fronts(&groups, &panels).csv())?;
    output.write("winners.csv", winners::for_programs(&groups, &panels).csv())?;
    if !with_figures || run.manifest.counting.is_some() {
        return Ok(());
    }
    let mut sections = Vec::new();
    for group in &groups {
        let suffix = match groups.len() {
            1 => String::new(),
            _ => format!("-n{}-t{}", units::count(group.n), group.thread_limit),
        };
        let mut exhibits = Vec::new();
        for time in group.times() {
            let name = format!("{}{suffix}", time.words().file);
            exhibits.push(Exhibit::figure(name, pareto::figure(group, &panels, time)));
        }
        exhibits
            .push(Exhibit::figure(format!("dominance{suffix}"), dominance::figure(group, &panels)));
        exhibits.extend(sample::exhibits(run, group, &suffix));
        sections.push((group, exhibits));
    }
    let speed_ups = speed_up::exhibits(&groups);
    for exhibit in sections.iter().flat_map(|(_, exhibits)| exhibits).chain(&speed_ups) {
        exhibit.write(output)?;
    }
    output.write("report.html", report::report(run, &sections, &speed_ups)?)
}

/// Prints what a run found, and what it left out.
pub fn summarise(run: &Run) {
    let groups = analysis::groups(run);
    for group in &groups {
        let winners = winners::in_brief(group, &run.manifest.front_panels());
        console::result(format!("Winners ({}); `=` is a tie within noise", group.title()));
        console::result(winners.terminal() + "\n");
    }
    console::result(caveats::disturbance(&run.rows, run.times));
    caveats::caveats(run, groups.iter()).into_iter().for_each(console::result);
}
