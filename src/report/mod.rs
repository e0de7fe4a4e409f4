//! All that is shown of a stored run: CSV files, figures, the HTML report and the terminal's text.

#[cfg(test)]
mod agreement;
pub mod caveats;
pub mod dashboards;
pub mod figures;
pub mod history;
pub mod html;
pub mod machines;
mod measures;
pub mod sheets;
pub mod terminal;
mod words;

use crate::analysis::{self, Group};
use crate::contenders::is_baseline;
use crate::results::{Metric, Output, Run};
use crate::text::units;
use anyhow::Result;
use figures::{Choice, Exhibit, dominance, growth, pareto, readers, sample, speed_up};
use itertools::{Itertools, iproduct};
use sheets::{bands, winners};

/// Writes a run's fronts, and with a choice its figures and its report.
pub fn publish(run: &Run, output: &mut Output, choice: Option<&Choice>) -> Result<()> {
    let groups = analysis::all_groups(run);
    let alone: Vec<_> = groups.iter().filter(|group| group.query_threads == 1).cloned().collect();
    output.remove_stale(picture_names(&groups))?;
    let panels = run.manifest.front_panels();
    output.write("pareto.csv", sheets::fronts(&groups, &panels).csv())?;
    output.write("winners.csv", winners::for_programs(&groups, &panels).csv())?;
    output.write("bands.csv", bands::for_programs(&groups, &panels).csv())?;
    let Some(choice) = choice.filter(|_| run.manifest.counting.is_none()) else { return Ok(()) };
    let mut sections = Vec::new();
    for group in &groups {
        let suffix = suffix_of(group, alone.len() > 1);
        for exhibit in exhibits(run, group, &suffix, choice) {
            exhibit.write(output, &choice.files)?;
        }
        sections.push((group, exhibits(run, group, &suffix, &Choice::default())));
    }
    let mut across = speed_up::exhibits(&alone);
    let thread_limits: Vec<_> = alone.iter().map(|group| group.thread_limit).unique().collect();
    for &limit in &thread_limits {
        let sizes: Vec<_> = alone.iter().filter(|group| group.thread_limit == limit).collect();
        let name =
            if thread_limits.len() > 1 { format!("growth-t{limit}") } else { "growth".into() };
        across.extend(growth::exhibit(&sizes, name));
    }
    for groups in groups.chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit)) {
        let name = format!("query-threads{}", suffix_of(&groups[0], alone.len() > 1));
        across.extend((groups.len() > 1).then(|| readers::exhibit(groups, name)));
    }
    let across = credited(across, run);
    across.iter().try_for_each(|exhibit| exhibit.write(output, &choice.files))?;
    output.write("report.html", html::report(run, &sections, &across))
}

/// `names_size` if the run has several sizes or thread limits.
fn suffix_of(group: &Group, names_size: bool) -> String {
    let mut suffix = String::new();
    if names_size {
        suffix += &format!("-n{}-t{}", units::count(group.n), group.thread_limit);
    }
    if group.query_threads > 1 {
        suffix += &format!("-q{}", group.query_threads);
    }
    suffix
}

/// The report, and every picture that may have been drawn of these groups or of fewer.
fn picture_names(groups: &[Group]) -> Vec<String> {
    let mut stems: Vec<String> = Metric::all_times().map(words::file).collect();
    stems.extend(
        ["dominance", "sample-mixes", "sample-costs", "speed-up", "query-threads", "growth"]
            .map(String::from),
    );
    let mut suffixes = vec![String::new()];
    for group in groups {
        suffixes.extend([false, true].map(|names_size| suffix_of(group, names_size)));
        suffixes.push(format!("-n{}", units::count(group.n)));
        suffixes.push(format!("-t{}", group.thread_limit));
    }
    let pictures = iproduct!(stems, suffixes, ["svg", "png", "pdf"]);
    let names = pictures.map(|(stem, suffix, extension)| format!("{stem}{suffix}.{extension}"));
    names.chain(["report.html".into()]).collect()
}

fn exhibits(run: &Run, group: &Group, suffix: &str, choice: &Choice) -> Vec<Exhibit> {
    let panels = choice.among(run.manifest.front_panels());
    let meant = run.manifest.methods.iter().map(|method| method.name.as_str());
    let meant = meant.chain(run.manifest.missing_methods.iter().map(String::as_str));
    let drawn = group.only(|point| choice.takes(point));
    let competes = |method: &&str| group.table.is_some() || !is_baseline(method);
    let lacking: Vec<_> =
        meant.filter(competes).filter(|it| !drawn.methods().contains(it)).collect();
    let mut exhibits = Vec::new();
    for time in group.own_times() {
        let name = format!("{}{suffix}", words::file(group.metric(time)));
        let figure = pareto::figure(group, &panels, time, choice);
        exhibits.push(Exhibit::figure(name, figure).lacking(lacking.iter().copied()));
    }
    if group.query_threads == 1 {
        let dominance = dominance::figure(group, &panels, choice);
        exhibits.push(Exhibit::figure(format!("dominance{suffix}"), dominance));
        exhibits.extend(sample::exhibits(run, group, suffix));
    }
    credited(exhibits, run)
}

fn credited(mut exhibits: Vec<Exhibit>, run: &Run) -> Vec<Exhibit> {
    for exhibit in &mut exhibits {
        exhibit.credit(&run.manifest.keys_in_words(), &run.manifest.machine);
        if run.is_unfinished() {
            exhibit.mark_as_unfinished();
        }
    }
    exhibits
}
