use super::choice::{self, ChoiceOptions};
use super::options::ReadOptions;
use crate::report::{self, history, machines, terminal};
use crate::results::{self, Kind, MEASUREMENTS, Manifest, Output, Run};
use crate::{analysis, paper};
use anyhow::{Context, Result, ensure};
use clap::ValueHint;
use itertools::Itertools;
use std::fs::File;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  phfbench plot shard-1 shard-2 --out merged\n  \
    phfbench plot run --load-factors 0.9 --bits 1.4..2.2 --highlight sichash --formats pdf")]
pub struct Plot {
    /// Run folders. Those from one kind of machine are merged, and different machines are drawn side by side
    #[arg(value_name = "DIR", required = true, value_hint = ValueHint::DirPath)]
    folders: Vec<PathBuf>,

    /// Draw each setting over the runs in the order given, labelled by commit
    #[arg(long)]
    history: bool,

    /// The method that each machine's times are relative to [default: phastr]
    #[arg(long, value_name = "METHOD", conflicts_with = "history")]
    reference: Option<String>,

    /// Where to write [default: DIR itself if there is one, else a new folder in results/runs/]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadOptions,

    #[command(flatten)]
    choice: ChoiceOptions,
}

impl Plot {
    pub(super) fn execute(self) -> Result<()> {
        let first = &self.folders[0];
        let times = self.reading.times();
        let is_first = |out: &Path| {
            out.canonicalize().is_ok_and(|out| first.canonicalize().is_ok_and(|first| first == out))
        };
        let in_place = self.folders.len() == 1 && self.out.as_deref().is_none_or(is_first);
        let out = || self.out.clone().map_or_else(results::new_folder, Ok);
        if let Some(manifest) =
            Manifest::load(first)?.filter(|manifest| manifest.kind == Kind::Reproduce)
        {
            ensure!(
                self.folders.len() == 1 && !self.history,
                "the paper's experiments can only be plotted alone"
            );
            let files =
                self.choice.files_alone("a whole reproduction; give one of its subfolders")?;
            let copy = Manifest { kind: Kind::Figures, ..manifest.clone() };
            let mut output =
                if in_place { Output::new(first) } else { Output::for_derived(&out()?, &copy)? };
            return paper::publish(first, &manifest, times, &mut output, &files).map(drop);
        }
        let runs: Vec<Run> =
            self.folders.iter().map(|folder| Run::load(folder, times)).try_collect()?;
        if let Some(run) = runs.iter().find(|run| run.manifest.counting.is_some()) {
            let path = run.path.display();
            anyhow::bail!(
                "`{path}` was counted, so it has no times to draw; `show` prints its counts"
            );
        }
        if self.history {
            let files = self.choice.files_alone("--history")?;
            let mut output = Output::for_derived(&out()?, &Manifest::new(Kind::Figures)?)?;
            history::publish(&runs, &mut output, &files)?;
            output.print_paths();
            return Ok(());
        }
        let runs = results::merge_by_machine(runs)?;
        let choice = choice::within(self.choice.as_typed(), &runs[0])?;
        let [run] = &runs[..] else {
            let sides = analysis::machines::sides(&runs, self.reference.as_deref())?;
            let mut output = Output::for_derived(&out()?, &Manifest::new(Kind::Figures)?)?;
            machines::publish(&runs, &sides, &mut output, &choice)?;
            output.print_paths();
            return Ok(());
        };
        ensure!(self.reference.is_none(), "--reference needs runs from different machines");
        let log = File::open(first.join(MEASUREMENTS))?;
        let mut output = if in_place {
            results::lock(&log)
                .with_context(|| format!("can't write to `{}`; give --out", first.display()))?;
            Output::new(first)
        } else {
            Output::for_copy_of(&out()?, run)?
        };
        report::publish(run, &mut output, Some(&choice))?;
        terminal::summarise(run, &output);
        Ok(())
    }
}
