//! `report.html` of a run.

use super::caveats::{caveats, disturbance};
use super::html::Page;
use super::{Exhibit, tables, winners};
use crate::analysis::Group;
use crate::results::Run;
use anyhow::Result;
use std::collections::BTreeSet;

pub fn report(
    run: &Run,
    sections: &[(&Group, Vec<Exhibit>)],
    speed_ups: &[Exhibit],
) -> Result<String> {
    let mut page = Page::new("Perfect hash functions compared");
    page.paragraph(&format!(
        "Measured by phfbench on {}. {}",
        run.manifest.machine,
        disturbance(&run.rows, run.times)
    ));
    let groups = sections.iter().map(|(group, _)| *group);
    caveats(run, groups).iter().for_each(|caveat| page.notice(caveat));
    for (group, exhibits) in sections {
        page.heading(2, &format!("Winners: {}", group.title()));
        page.table(&winners::for_readers(group, &run.manifest.panels()));
        page.table(&tables::methods(group));
        exhibits.iter().try_for_each(|exhibit| exhibit.add_to(&mut page))?;
    }
    if !speed_ups.is_empty() {
        page.heading(2, "Threads");
        speed_ups.iter().try_for_each(|exhibit| exhibit.add_to(&mut page))?;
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
