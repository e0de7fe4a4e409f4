//! The flags that choose what `plot` draws and `show --best` prints.

use super::parse::{self, List};
use crate::analysis;
use crate::report::figures::{Choice, Files, Format};
use crate::results::Run;
use crate::text::quoting::one_line;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The part of a run to look at.
#[derive(clap::Args)]
pub struct Selection {
    /// Only these methods, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    methods: Vec<String>,

    /// Only these of the run's load factors
    #[arg(long, value_name = "LIST", value_parser = parse::load_factors, allow_hyphen_values = true)]
    load_factors: Option<List>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What the pictures show; the CSV files and the report stay whole")]
pub struct ChoiceOptions {
    #[command(flatten)]
    selection: Selection,

    /// This range of bits per key; for whole tables, of bytes
    #[arg(long, value_name = "LOW..HIGH", value_parser = range, allow_hyphen_values = true)]
    bits: Option<(f64, f64)>,

    /// Draw this method strongest, and keep all its points in range
    #[arg(long, value_name = "METHOD")]
    highlight: Option<String>,

    /// The kinds of files, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "svg,png")]
    formats: Vec<Format>,

    /// Leave titles and captions out of the pictures, and print them
    #[arg(long)]
    bare: bool,
}

fn range(text: &str) -> Result<(f64, f64)> {
    let ends = text.split_once("..").and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    let (low, high): (f64, f64) = ends.context("expected LOW..HIGH, such as 1.4..2.2")?;
    ensure!(low >= 0.0 && high <= 1e9, "both ends must be from 0 to a billion");
    ensure!(high - low >= 0.000_999, "HIGH must be at least 0.001 above LOW");
    Ok((low, high))
}

impl Selection {
    pub fn as_typed(&self) -> Choice {
        let panels = self.load_factors.clone().unwrap_or_default().0;
        Choice { methods: self.methods.clone(), panels, ..Choice::default() }
    }
}

impl ChoiceOptions {
    pub fn as_typed(&self) -> Choice {
        Choice {
            space: self.bits,
            highlight: self.highlight.clone(),
            files: Files { formats: self.formats.clone(), are_bare: self.bare },
            ..self.selection.as_typed()
        }
    }

    pub fn files_alone(&self, with: &str) -> Result<Files> {
        ensure!(self.as_typed().is_whole(), "only --formats and --bare can be chosen for {with}");
        Ok(self.as_typed().files)
    }
}

/// Refuses what the run does not have.
pub fn within(typed: Choice, run: &Run) -> Result<Choice> {
    let groups = analysis::groups(run);
    let drawn: BTreeSet<_> = groups.iter().flat_map(|group| group.methods()).collect();
    let name = |typed: &String| {
        let built_in =
            phfbench_competitors::find_as_typed(typed.trim()).map(|method| method.info().name);
        let found = drawn.get(typed.trim()).or(built_in.and_then(|name| drawn.get(name)));
        found.map(|&name| name.to_owned()).with_context(|| {
            let all = drawn.iter().copied().join(", ");
            one_line(&format!("the run has no point of `{typed}`; it has: {all}"), 600)
        })
    };
    let methods = typed.methods.iter().map(name).collect::<Result<Vec<_>>>()?;
    let highlight = typed.highlight.as_ref().map(name).transpose()?;
    let is_drawn = |name| methods.is_empty() || methods.contains(name);
    ensure!(highlight.as_ref().is_none_or(is_drawn), "--highlight must be among --methods");
    let choice = Choice { methods, highlight, ..typed };
    let panels = run.manifest.front_panels();
    if let Some(missing) = choice.panels.iter().find(|panel| !panels.contains(panel)) {
        ensure!(run.manifest.table.is_none(), "whole tables have one panel for all load factors");
        let all = panels.iter().map(f64::to_string).join(", ");
        anyhow::bail!("the run has no panel for load factor {missing}; it has: {all}");
    }
    Ok(choice)
}
