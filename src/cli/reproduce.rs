use super::Exit;
use super::options::{ExternalOptions, MeasureOptions};
use crate::contenders::Program;
use crate::paper::{self, Experiment, Scale};
use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench reproduce overload-binary --scale smoke")]
pub struct Reproduce {
    /// The experiments to run [default: all]
    #[arg(value_name = "EXPERIMENT", value_parser = experiments())]
    experiments: Vec<&'static Experiment>,

    /// How large and how thorough
    #[arg(long, default_value = "standard", value_parser = scales())]
    scale: &'static Scale,

    /// Add an outside program to the comparison of all methods; may be repeated. See docs/adding-a-method.md
    #[arg(long, value_name = "NAME=COMMAND")]
    external: Vec<Program>,

    #[command(flatten)]
    measuring: MeasureOptions,
}

fn experiments() -> impl TypedValueParser<Value = &'static Experiment> {
    let names =
        paper::EXPERIMENTS.iter().map(|known| PossibleValue::new(known.name).help(known.title));
    PossibleValuesParser::new(names)
        .try_map(|name| paper::EXPERIMENTS.iter().find(|known| known.name == name).ok_or("unknown"))
}

fn scales() -> impl TypedValueParser<Value = &'static Scale> {
    let names = paper::SCALES.iter().map(|known| PossibleValue::new(known.name).help(known.cost));
    PossibleValuesParser::new(names)
        .try_map(|name| paper::SCALES.iter().find(|known| known.name == name).ok_or("unknown"))
}

impl Reproduce {
    pub(super) fn execute(self) -> Result<Exit> {
        let wanted = |known: &&Experiment| {
            self.experiments.is_empty() || self.experiments.iter().any(|e| e.name == known.name)
        };
        let experiments: Vec<_> = paper::EXPERIMENTS.iter().filter(wanted).collect();
        anyhow::ensure!(
            self.measuring.threads().len() == 1,
            "reproduce takes one number for --threads"
        );
        let limits = self.measuring.limits_or(self.scale.memory_limit, self.scale.turns);
        let contenders = ExternalOptions { external: self.external }.contenders(&limits)?;
        paper::reproduce(&experiments, self.scale, &contenders, limits, &self.measuring.folder()?)
            .map(Exit::pass_if)
    }
}
