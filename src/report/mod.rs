//! All that is shown of a stored run: CSV files, figures, the HTML report and the terminal's text.

pub mod caveats;
pub mod dashboards;
pub mod figures;
pub mod history;
pub mod html;
mod measures;
pub mod sheets;
pub mod terminal;
mod words;

use crate::analysis::{self, Group};
use crate::results::{Metric, Output, Run};
use crate::text::units;
use anyhow::Result;
use figures::{Choice, Exhibit, dominance, pareto, sample, speed_up};
use itertools::iproduct;
use sheets::{bands, winners};

/// Writes a run's fronts, and with a choice its figures and its report.
pub fn publish(run: &Run, output: &mut Output, choice: Option<&Choice>) -> Result<()> {
    let groups = analysis::groups(run);
    output.remove_stale(picture_names(&groups))?;
    let panels = run.manifest.front_panels();
    output.write("pareto.csv", sheets::fronts(&groups, &panels).csv())?;
    output.write("winners.csv", winners::for_programs(&groups, &panels).csv())?;
    output.write("bands.csv", bands::for_programs(&groups, &panels).csv())?;
    let Some(choice) = choice.filter(|_| run.manifest.counting.is_none()) else { return Ok(()) };
    let mut sections = Vec::new();
    for group in &groups {
        let suffix = match groups.len() {
            1 => String::new(),
            _ => suffix_of(group),
        };
        for exhibit in exhibits(run, group, &suffix, choice) {
            exhibit.write(output, &choice.files)?;
        }
        sections.push((group, exhibits(run, group, &suffix, &Choice::default())));
    }
    let speed_ups = credited(speed_up::exhibits(&groups), run);
    speed_ups.iter().try_for_each(|exhibit| exhibit.write(output, &choice.files))?;
    output.write("report.html", html::report(run, &sections, &speed_ups))
}

fn suffix_of(group: &Group) -> String {
    format!("-n{}-t{}", units::count(group.n), group.thread_limit)
}

/// The report, and every picture that may have been drawn of these groups or of fewer.
fn picture_names(groups: &[Group]) -> Vec<String> {
    let mut stems: Vec<String> = Metric::all_times().map(words::file).collect();
    stems.extend(["dominance", "sample-mixes", "sample-costs", "speed-up"].map(String::from));
    let mut suffixes = vec![String::new()];
    suffixes.extend(
        groups.iter().flat_map(|group| [suffix_of(group), format!("-n{}", units::count(group.n))]),
    );
    let pictures = iproduct!(stems, suffixes, ["svg", "png", "pdf"]);
    let names = pictures.map(|(stem, suffix, extension)| format!("{stem}{suffix}.{extension}"));
    names.chain(["report.html".into()]).collect()
}

fn exhibits(run: &Run, group: &Group, suffix: &str, choice: &Choice) -> Vec<Exhibit> {
    let panels = choice.among(run.manifest.front_panels());
    let mut exhibits = Vec::new();
    for time in group.times() {
        let name = format!("{}{suffix}", words::file(group.metric(time)));
        exhibits.push(Exhibit::figure(name, pareto::figure(group, &panels, time, choice)));
    }
    exhibits.push(Exhibit::figure(
        format!("dominance{suffix}"),
        dominance::figure(group, &panels, choice),
    ));
    exhibits.extend(sample::exhibits(run, group, suffix));
    credited(exhibits, run)
}

fn credited(mut exhibits: Vec<Exhibit>, run: &Run) -> Vec<Exhibit> {
    for exhibit in &mut exhibits {
        exhibit.credit(&run.manifest.keys_in_words(), &run.manifest.machine);
    }
    exhibits
}
