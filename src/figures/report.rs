//! `report.html` of a run.

use super::html::Page;
use super::{Exhibit, style, tables};
use crate::analysis::Group;
use crate::field::HOW_TO_GET_ALL;
use crate::results::{Run, Status};
use crate::units::plural;
use anyhow::Result;
use std::collections::BTreeSet;

pub fn report(run: &Run, sections: &[(&Group, [Exhibit; 3])]) -> Result<String> {
    let mut page = Page::new("Perfect hash functions compared");
    page.paragraph(&format!(
        "Measured by phfbench on {}. Times are medians.",
        run.manifest.machine
    ));
    let groups = sections.iter().map(|(group, _)| *group);
    caveats(run, groups).iter().for_each(|caveat| page.notice(caveat));
    for (group, exhibits) in sections {
        page.heading(2, &format!("Winners: {}", group.title()));
        page.table(&tables::winners(group, &run.manifest.panels()));
        exhibits.iter().try_for_each(|exhibit| exhibit.add_to(&mut page))?;
    }
    page.heading(2, "All configurations");
    page.searchable_table(&tables::configurations(run));
    page.section("Failures", &tables::failures(&run.rows));
    page.section("Left out", &tables::left_out(&run.manifest));
    let methods = BTreeSet::from_iter(run.rows.iter().map(|row| row.spec.method.as_str()));
    page.section("Methods", &tables::libraries(&run.manifest, &Vec::from_iter(methods)));
    page.section("Machine and keys", &tables::machine(&run.manifest));
    Ok(page.finish())
}

/// The methods that took part at a group's size and have no point in it.
fn absentees(run: &Run, group: &Group) -> Option<String> {
    let rows =
        run.rows.iter().filter(|row| (row.n, row.thread_limit) == (group.n, group.thread_limit));
    let left_out = run.manifest.left_out.iter().filter(|left| left.n == group.n);
    let specs = rows.map(|row| &row.spec).chain(left_out.map(|left| &left.spec));
    let took_part = BTreeSet::from_iter(specs.map(|spec| spec.method.as_str()));
    let present = group.methods();
    let absent =
        Vec::from_iter(took_part.into_iter().filter(|m| !present.contains(m)).map(style::label));
    (!absent.is_empty()).then(|| format!("No point for {} ({}).", absent.join(", "), group.title()))
}

/// What a reader must know before trusting the fronts.
pub fn caveats<'a>(run: &Run, groups: impl Iterator<Item = &'a Group>) -> Vec<String> {
    let manifest = &run.manifest;
    let count = |status| run.rows.iter().filter(|row| row.status() == status).count();
    let failures = Status::ALL.into_iter().filter(|&s| s != Status::Ok && count(s) > 0);
    let failures = Vec::from_iter(failures.map(|status| format!("{} {status}", count(status))));
    let shards = Vec::from_iter(manifest.missing_shards().iter().map(|shard| shard.to_string()));
    let (left_out, lacking) =
        (plural(manifest.left_out.len(), "configuration"), manifest.missing_methods.join(", "));
    let caveats = [
        (
            manifest.unfinished,
            "The run did not finish. The same command with the same --out resumes it.".into(),
        ),
        (!shards.is_empty(), format!("Missing shards: {}.", shards.join(", "))),
        (count(Status::Ok) == 0, "No configuration was measured successfully.".into()),
        (
            !failures.is_empty(),
            format!(
                "Rows that are not ok: {}. measurements.csv gives each reason.",
                failures.join(", ")
            ),
        ),
        (
            !manifest.left_out.is_empty(),
            format!("Left out: {left_out}. run.json lists them with the reasons."),
        ),
        (!lacking.is_empty(), format!("Not in this build: {lacking}. {HOW_TO_GET_ALL}.")),
    ];
    let general = caveats.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text);
    general.chain(groups.filter_map(|group| absentees(run, group))).collect()
}
