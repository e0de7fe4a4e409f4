//! `report.html` of a run.

use super::{Extra, Page};
use crate::analysis::{self, Group, Point};
use crate::report::caveats::{bounds, caveats, disturbance, ours, variants};
use crate::report::figures::Exhibit;
use crate::report::sheets::{self, bands, summary, winners};
use crate::results::Run;
use crate::text::units;
use itertools::Itertools;

const FUNCTION: &str = "A perfect hash function gives each key of a fixed set a slot of its own. Less space and less time are better.";
const ALL_ROUNDER: &str =
    "The all-rounder has the least product of space, slots per key and both times.";

/// The figures of construction and of queries, which come first.
const MAIN_FIGURES: usize = 2;

fn extras<'a>(points: impl IntoIterator<Item = &'a Point>) -> Vec<Extra<'a>> {
    points.into_iter().map(Extra::Point).collect()
}

/// `across` are the figures that span several sections.
pub fn report(run: &Run, sections: &[(&Group, Vec<Exhibit>)], across: &[Exhibit]) -> String {
    let mut page = Page::new("Perfect hash functions compared");
    let methods: Vec<_> =
        run.rows.iter().map(|row| row.spec.method.as_str()).sorted().dedup().collect();
    let panels = run.manifest.front_panels();
    for (group, exhibits) in sections {
        let picks = summary::picks(group);
        page.heading(&format!("What to take: {}", group.title()));
        page.cards(
            &summary::sheet(group, &picks),
            &extras(picks.iter().map(|pick| pick.winners.first())),
        );
        page.paragraph(&format!("{FUNCTION} {} {ALL_ROUNDER}", summary::key(group, &picks)));
        page.side_by_side(|page| {
            exhibits.iter().take(MAIN_FIGURES).for_each(|exhibit| page.exhibit(exhibit))
        });
    }
    page.heading("Before you quote it");
    let machine = &run.manifest.machine;
    page.paragraph(&format!(
        "Measured by phfbench on {machine}. {}",
        disturbance(&run.rows, run.times)
    ));
    let groups = sections.iter().map(|(group, _)| *group).filter(|group| group.query_threads == 1);
    groups.clone().filter_map(|group| bounds(run, group)).for_each(|bound| page.paragraph(&bound));
    let credits = ours(&methods).into_iter().chain(variants(&run.rows));
    credits.chain(caveats(run, groups)).for_each(|caveat| page.notice(&caveat));

    for (group, exhibits) in sections {
        let suffix =
            if sections.len() > 1 { format!(": {}", group.title()) } else { String::new() };
        page.fold(&format!("Who wins where{suffix}"), |page| add_bands(page, group, &panels));
        page.fold(&format!("Further figures{suffix}"), |page| {
            exhibits.iter().skip(MAIN_FIGURES).for_each(|exhibit| page.exhibit(exhibit))
        });
        let (sheet, points) = winners::for_readers(group, &panels);
        page.fold(&format!("The winners at each load factor{suffix}"), |page| {
            page.cards(&sheet, &extras(points))
        });
        page.section(&format!("Each method's best{suffix}"), &sheets::methods(group));
    }
    if !across.is_empty() {
        page.fold("Across sizes and threads", |page| {
            across.iter().for_each(|exhibit| page.exhibit(exhibit))
        });
    }
    let points = analysis::points(&run.rows, run.times);
    let mut all = sheets::configurations(run);
    for heading in ["n", "threads"] {
        if let [(_, without)] = &all.clone().split_by(heading)[..] {
            all = without.clone();
        }
    }
    page.fold("All configurations", |page| page.searchable_table(&all, &extras(&points)));
    page.commands(&points, &run.manifest);
    page.section("Failures", &sheets::failures(&run.rows));
    page.section("Left out", &sheets::left_out(&run.manifest));
    page.section("Libraries", &sheets::libraries(&run.manifest, &methods));
    page.section("Machine and keys", &sheets::machine(&run.manifest));
    page.finish()
}

fn add_bands(page: &mut Page, group: &Group, panels: &[f64]) {
    page.paragraph(bands::KEY);
    for time in group.own_times() {
        page.subheading(&bands::heading(group, time));
        let lists = bands::lists(group, panels, time).into_iter();
        page.lists(lists.map(|(panel, bands)| (units::load_factor(panel), bands)));
    }
}
