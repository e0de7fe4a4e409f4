//! The files of a reproduction: figures, claims, findings and the report.

use super::claim::{self, Claim, Judged, Topic, Verdict};
use super::data::{Data, Stored};
use super::{EXPERIMENTS, Experiment, Rivals, SCALES, Scale};
use super::{audit, bucket_size, lead, published, scaling};
use crate::report::figures::Files;
use crate::report::html::{Extra, Page};
use crate::report::sheets;
use crate::results::{Manifest, Output, Status, Times};
use crate::text::{Sheet, console, units};
use anyhow::{Context, Result};
use std::path::Path;

const TOPICS: [Topic; 2] = [Topic::Space, Topic::Time];

const OUR_CODE: &str = "SicHash, RecSplit, Consensus, ShockHash, MorphisHash and WBPM are our own implementations. \
    The other methods are their libraries as released. So the timing claims are tested for our code, not the authors'.";

const PAPERS_ALGORITHMS: &str = "The paper's field is the methods that it compared. There, and in the claims, SicHash \
    places its keys and RecSplit searches its seeds as the paper had them. Today's field is all methods, with our faster algorithms.";

const OUR_ALGORITHMS: &str = "This run has SicHash and RecSplit with our faster algorithms, also in the paper's field. So \
    its claims lean towards SicHash against PTHash, CHD and BBHash, and RecSplit is a harder rival than it was.";

/// Makes them from the experiments stored in `path`. False if a function was wrong.
pub fn publish(
    path: &Path,
    manifest: &Manifest,
    times: Times,
    output: &mut Output,
    files: &Files,
) -> Result<bool> {
    let scale = SCALES.iter().find(|scale| manifest.scale.as_deref() == Some(scale.name));
    let scale = scale.context("run.json names no known scale")?;
    let stored = Stored::load(path, times, Rivals::of_the_paper(manifest))?;
    let with_data = |experiment| Ok((experiment, stored.data(experiment, scale)?));
    let all = EXPERIMENTS.iter().map(with_data).collect::<Result<Vec<_>>>()?;
    let audit = audit::findings(&all);
    let of_scaling = all.iter().find(|(experiment, _)| experiment.name == scaling::EXPERIMENT.name);
    let scaled = scaling::judged(&of_scaling.expect("it is an experiment").1.points);
    let mut papers = scaling::claims(&published::scaling(&scaled));
    papers.push(bucket_size::claim(&published::bucket_sizes()));
    papers.extend(lead::claims_on_papers_values());
    let claims: Vec<_> = all.iter().flat_map(|(it, data)| judge(it, data, &papers)).collect();
    let findings = all.iter().flat_map(|(experiment, data)| (experiment.findings)(data));
    let findings = Sheet::new(["question", "finding"], findings);
    let exhibits: Vec<_> = all
        .iter()
        .map(|(experiment, data)| experiment.exhibits_of(data, &manifest.machine))
        .collect();
    let rows: Vec<_> = all.iter().flat_map(|(_, data)| &data.rows).cloned().collect();
    exhibits.iter().flatten().try_for_each(|exhibit| exhibit.write(output, files))?;
    let audit_rows = audit.iter().map(|finding| [finding.clone()]);
    output.write("audit.csv", Sheet::new(["finding"], audit_rows).csv())?;
    output.write("claims.csv", claim::table(&claims).csv())?;
    output.write("findings.csv", findings.csv())?;

    let mut page = opening(manifest, scale, &audit, &claims, &findings);
    for run in stored.runs() {
        page.commands(&crate::analysis::points(&run.rows, times), &run.manifest);
    }
    page.fold("Claims with their criteria", |page| {
        page.cards(&claim::for_readers(&claims), &links(claims.iter()))
    });
    for (experiment, exhibits) in EXPERIMENTS.iter().zip(&exhibits) {
        page.fold(experiment.title, |page| {
            if exhibits.is_empty() {
                let name = experiment.name;
                page.paragraph(&format!("Not measured: `phfbench reproduce {name}` does it."));
            }
            exhibits.iter().for_each(|exhibit| page.exhibit(exhibit))
        });
    }
    page.section("Failures", &sheets::failures(&rows));
    let methods: Vec<_> =
        phfbench_competitors::all().iter().map(|method| method.info().name).collect();
    page.section("Libraries", &sheets::libraries(manifest, &methods));
    page.section("Machine", &sheets::machine(manifest));
    output.write("report.html", page.finish())?;

    let samples = stored.runs().flat_map(|run| &run.samples);
    let wrong = rows.iter().chain(samples).filter(|row| row.status() == Status::Wrong).count();
    if wrong > 0 {
        console::warn(format!("{} failed verification", units::plural(wrong, "function")));
    }
    audit_lines(&audit).for_each(console::result);
    for topic in TOPICS {
        let tally = claim::tally(&claims, topic);
        let table = claim::brief(&claims, topic);
        console::result(format!("\n{tally}\n\n{}\n", table.terminal()));
    }
    console::result(format!("{} {}", scale.caveat, caveats(manifest).join("\n")).trim_start());
    output.print_paths();
    Ok(wrong == 0)
}

/// `papers` are the claims as judged on the paper's own values.
fn judge(experiment: &Experiment, data: &Data, papers: &[Claim]) -> Vec<Judged> {
    let judged = |claim: Claim| Judged {
        on_papers_values: papers
            .iter()
            .find(|other| other.claim == claim.claim)
            .and_then(|other| other.outcome.clone()),
        claim,
    };
    let mut claims = (experiment.claims)(data);
    if data.is_unfinished {
        for (measured, verdict) in claims.iter_mut().filter_map(|claim| claim.outcome.as_mut()) {
            *measured += ", so far";
            *verdict = Verdict::Inconclusive;
        }
    }
    claims.into_iter().map(judged).collect()
}

/// From each claim to its figure.
fn links<'a>(claims: impl Iterator<Item = &'a Judged>) -> Vec<Extra<'a>> {
    claims.map(|judged| Extra::Link(&judged.claim.figure)).collect()
}

fn audit_lines(findings: &[String]) -> impl Iterator<Item = String> {
    let clean = "scaling has the paper's spaces, no method lacks a point without a reason, and \
        every verdict rests on three repetitions or more.";
    let lines = findings.iter().map(String::as_str).chain(findings.is_empty().then_some(clean));
    lines.map(|line| format!("Audit: {line}"))
}

fn caveats(manifest: &Manifest) -> [&'static str; 2] {
    [OUR_CODE, if manifest.papers_algorithms { PAPERS_ALGORITHMS } else { OUR_ALGORITHMS }]
}

/// What a reader sees without opening anything.
fn opening(
    manifest: &Manifest,
    scale: &Scale,
    audit: &[String],
    claims: &[Judged],
    findings: &Sheet,
) -> Page {
    let mut page = Page::new("The SicHash paper, reproduced");
    page.paragraph(&format!(
        "The paper is SicHash - Small Irregular Cuckoo Tables for Perfect Hashing, by Lehmann, Sanders \
         and Walzer (ALENEX 2023). Measured by phfbench at scale {} on {}.",
        scale.name,
        manifest.machine
    ));
    crate::report::caveats::warnings(manifest).iter().for_each(|warning| page.notice(warning));
    page.heading("The paper's claims, in the paper's field");
    page.paragraph(&format!(
        "{} Intervals are in brackets. A claim is inconclusive if they neither meet its criterion nor rule it out.",
        scale.caveat
    ));
    for topic in TOPICS {
        page.paragraph(&claim::tally(claims, topic));
        let of_topic = claims.iter().filter(|judged| judged.claim.topic == topic);
        page.cards(&claim::brief(claims, topic), &links(of_topic));
    }
    caveats(manifest).iter().for_each(|caveat| page.notice(caveat));
    let add = if audit.is_empty() { Page::paragraph } else { Page::notice };
    audit_lines(audit).for_each(|line| add(&mut page, &line));
    if !findings.rows.is_empty() {
        page.heading("Findings in today's field");
        page.cards(findings, &[]);
    }
    page
}
