//! `report.html` of a run.

use super::Page;
use crate::analysis::Group;
use crate::report::caveats::{bounds, caveats, disturbance, ours};
use crate::report::figures::Exhibit;
use crate::report::sheets::{self, bands, winners};
use crate::results::Run;
use crate::text::units;
use itertools::Itertools;

pub fn report(run: &Run, sections: &[(&Group, Vec<Exhibit>)], speed_ups: &[Exhibit]) -> String {
    let mut page = Page::new("Perfect hash functions compared");
    let methods: Vec<_> =
        run.rows.iter().map(|row| row.spec.method.as_str()).sorted().dedup().collect();
    let panels = run.manifest.front_panels();
    for (group, exhibits) in sections {
        page.heading(2, &format!("Who wins where: {}", group.title()));
        page.paragraph(bands::KEY);
        for (index, time) in group.times().into_iter().enumerate() {
            page.heading(3, &bands::heading(group, time));
            let lists = bands::lists(group, &panels, time).into_iter();
            page.lists(lists.map(|(panel, bands)| (units::load_factor(panel), bands)));
            if index == 0 {
                page.exhibit(&exhibits[0]);
            }
        }
        page.heading(3, "Winners at any space");
        page.cards(&winners::in_brief(group, &panels));
        page.paragraph("The figure is that of the first method named.");
        page.commands(&group.points, &run.manifest);
    }
    page.heading(2, "Before you quote it");
    let machine = &run.manifest.machine;
    page.paragraph(&format!(
        "Measured by phfbench on {machine}. {}",
        disturbance(&run.rows, run.times)
    ));
    for (group, _) in sections {
        bounds(run, group).iter().for_each(|bound| page.paragraph(bound));
    }
    let groups = sections.iter().map(|(group, _)| *group);
    ours(&methods).iter().chain(&caveats(run, groups)).for_each(|caveat| page.notice(caveat));

    for (group, exhibits) in sections {
        let suffix =
            if sections.len() > 1 { format!(": {}", group.title()) } else { String::new() };
        page.fold(&format!("Queries and further figures{suffix}"), |page| {
            exhibits.iter().skip(1).for_each(|exhibit| page.exhibit(exhibit))
        });
        page.section(
            &format!("The winners' settings{suffix}"),
            &winners::for_readers(group, &panels),
        );
        page.section(&format!("Each method's best{suffix}"), &sheets::methods(group));
    }
    if !speed_ups.is_empty() {
        page.fold("Threads", |page| speed_ups.iter().for_each(|exhibit| page.exhibit(exhibit)));
    }
    page.fold("All configurations", |page| page.searchable_table(&sheets::configurations(run)));
    page.section("Failures", &sheets::failures(&run.rows));
    page.section("Left out", &sheets::left_out(&run.manifest));
    page.section("Libraries", &sheets::libraries(&run.manifest, &methods));
    page.section("Machine and keys", &sheets::machine(&run.manifest));
    page.finish()
}
