//! The files of a reproduction: figures, claims, findings and the report.

use super::data::Stored;
use super::{EXPERIMENTS, Rivals, SCALES, Scale, claim};
use crate::figures::html::Page;
use crate::figures::{Exhibit, Format, tables};
use crate::results::{Manifest, Output, Status, Times};
use crate::table::Table;
use crate::{console, units};
use anyhow::{Context, Result};
use std::path::Path;

const TUNING: &str = "SicHash, RecSplit, Consensus and WBPM are our own implementations, all but the last tuned \
    beyond the originals. The other methods are their libraries as released. So the timing claims are \
    tested for our code, not the authors': they lean towards SicHash against PTHash, CHD and BBHash, \
    and RecSplit is a harder rival than it was. Claims on space and load do not depend on tuning.";

/// Makes them from the experiments stored in `path`. False if a function was wrong.
pub fn publish(
    path: &Path,
    manifest: &Manifest,
    times: Times,
    output: &mut Output,
    formats: &[Format],
) -> Result<bool> {
    let scale = SCALES.iter().find(|scale| manifest.scale.as_deref() == Some(scale.name));
    let scale = scale.context("run.json names no known scale")?;
    let (mut claims, mut findings, mut exhibits) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rows, mut wrong) = (Vec::new(), 0);
    let stored = Stored::load(path, times)?;
    for experiment in &EXPERIMENTS {
        let data = stored.data(experiment, scale)?;
        claims.extend((experiment.claims)(&data));
        findings.extend((experiment.findings)(&data));
        exhibits.push(experiment.exhibits_of(&data));
        wrong += data.wrong_samples;
        rows.extend(data.rows);
    }
    let findings = Table::new(["question", "finding"], findings);
    exhibits.iter().flatten().try_for_each(|exhibit| exhibit.write(output, formats))?;
    output.write("claims.csv", claim::table(&claims).csv())?;
    output.write("findings.csv", findings.csv())?;

    let mut page = opening(manifest, scale, &claims, &findings, &exhibits);
    for run in stored.runs() {
        page.commands(&crate::analysis::points(&run.rows, times), &run.manifest);
    }
    page.section("Claims with their criteria", &claim::table(&claims));
    for (experiment, exhibits) in EXPERIMENTS.iter().zip(&exhibits) {
        page.fold(experiment.title, |page| {
            if exhibits.is_empty() {
                page.paragraph(&format!(
                    "Not measured: `phfbench reproduce {}` does it.",
                    experiment.name
                ));
            }
            exhibits.iter().for_each(|exhibit| exhibit.add_to(page))
        });
    }
    page.section("Failures", &tables::failures(&rows));
    let methods =
        Vec::from_iter(phfbench_competitors::all().iter().map(|method| method.info().name));
    page.section("Libraries", &tables::libraries(manifest, &methods));
    page.section("Machine", &tables::machine(manifest));
    output.write("report.html", page.finish())?;

    wrong += rows.iter().filter(|row| row.status() == Status::Wrong).count();
    if wrong > 0 {
        console::warn(format!("{} failed verification", units::plural(wrong, "function")));
    }
    console::result(format!("{}\n\n{}\n", claim::tally(&claims), claim::brief(&claims).terminal()));
    caveats(scale).for_each(console::result);
    output.print_paths();
    Ok(wrong == 0)
}

fn caveats(scale: &Scale) -> impl Iterator<Item = &'static str> {
    [scale.caveat, TUNING].into_iter().filter(|text| !text.is_empty())
}

/// What a reader sees without opening anything.
fn opening(
    manifest: &Manifest,
    scale: &Scale,
    claims: &[claim::Claim],
    findings: &Table,
    exhibits: &[Vec<Exhibit>],
) -> Page {
    let mut page = Page::new("The SicHash paper, reproduced");
    page.paragraph(&format!(
        "{} The paper is SicHash - Small Irregular Cuckoo Tables for Perfect Hashing, by Lehmann, Sanders \
         and Walzer (ALENEX 2023). Measured by phfbench at scale {} on {}.",
        claim::tally(claims),
        scale.name,
        manifest.machine
    ));
    caveats(scale).for_each(|caveat| page.notice(caveat));
    if !findings.rows.is_empty() {
        page.heading(2, "Findings in today's field");
        page.cards(findings);
    }
    let main = format!("pareto-{}-{}", units::count(scale.n), Rivals::Today.name());
    if let Some(exhibit) = exhibits.iter().flatten().find(|exhibit| exhibit.name == main) {
        exhibit.add_to(&mut page);
    }
    page.heading(2, "The paper's claims, in the paper's field");
    page.paragraph("Intervals are in brackets. A claim is inconclusive if they neither meet its criterion nor rule it out.");
    page.cards(&claim::brief(claims));
    page
}
