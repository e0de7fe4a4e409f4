//! The command line: one file per subcommand, with flags in and one call out.

mod choice;
mod compare;
mod duel;
mod export;
mod list;
mod options;
mod parse;
mod plan;
mod plot;
mod recommend;
mod reproduce;
mod run;
mod show;
mod sweep;
mod table;
mod threshold;

use crate::measure;
use crate::system::interrupt::{self, Interrupted};
use crate::text::console;
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    interrupt::survive_file_size_limit();
    interrupt::stop_as_first_process();
    let exit = Cli::parse().execute();
    match exit.and_then(|exit| console::check_results().map(|()| exit)) {
        Ok(Exit::Pass) => ExitCode::SUCCESS,
        Ok(Exit::Fail) => ExitCode::from(1),
        Err(error) => match error.downcast_ref::<Interrupted>() {
            Some(interrupted) => {
                console::note(format!("{error:#}"));
                ExitCode::from(interrupted.exit_code())
            }
            None => {
                console::note(format!("error: {error:#}"));
                ExitCode::from(2)
            }
        },
    }
}

/// Whether a command that did its work found all well. The exit code is 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Pass,
    Fail,
}

impl Exit {
    fn pass_if(condition: bool) -> Self {
        if condition { Self::Pass } else { Self::Fail }
    }
}

/// Benchmarks perfect hash functions: space against construction time and query time.
#[derive(Parser)]
#[command(name = "phfbench", version, max_term_width = 80)]
#[command(
    after_help = "Example:\n  phfbench sweep --n 5M --out run\n  phfbench recommend run --minimal\n\n\
    A setting is a method with a value for each of its parameters. It is typed as a SPEC, such as \
    sichash:alpha=0.9. A run is the folder that one command writes. A Pareto front is the settings \
    that no other beats in both space and time.\n\nExit codes: 0 done; 1 a failed row, a regression or no recommendation; \
    2 bad usage or input; 130 interrupted."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Measure every method's best settings, and draw the Pareto fronts
    Sweep(Box<sweep::Sweep>),
    /// Measure the settings that you name
    Run(Box<run::Run>),
    /// List the best settings of stored runs, for `sweep --plan`
    Plan(plan::Plan),
    /// Show the methods, their parameters, and whether this build has them
    List(list::List),
    /// Make fronts, figures and a report from stored runs
    Plot(plot::Plot),
    /// Print a stored run's figures, for a reader, a paper or a dashboard
    Show(show::Show),
    /// Choose the best settings of a stored run, within your limits
    Recommend(recommend::Recommend),
    /// Write one setting as a Rust library for your own program
    Export(export::Export),
    /// Find regressions between two stored runs
    Compare(compare::Compare),
    /// Time two binaries, or two outside programs, alternately until there is a verdict
    Duel(Box<duel::Duel>),
    /// Repeat the SicHash paper's experiments, and test its claims
    Reproduce(reproduce::Reproduce),
    /// Print the load up to which large cuckoo tables with this mix have a solution
    Threshold(threshold::Threshold),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  phfbench completions bash")]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
    /// Used by phfbench itself, for one measurement
    #[command(hide = true)]
    Worker,
}

impl Cli {
    fn execute(self) -> Result<Exit> {
        match self.command {
            Command::Sweep(sweep) => return sweep.execute(),
            Command::Run(run) => return run.execute(),
            Command::Recommend(recommend) => return recommend.execute(),
            Command::Compare(compare) => return compare.execute(),
            Command::Duel(duel) => return duel.execute(),
            Command::Reproduce(reproduce) => return reproduce.execute(),
            Command::Plan(plan) => plan.execute()?,
            Command::List(list) => list.execute()?,
            Command::Export(export) => export.execute()?,
            Command::Plot(plot) => plot.execute()?,
            Command::Show(show) => show.execute()?,
            Command::Threshold(threshold) => threshold.execute()?,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "phfbench", &mut script);
                console::result(String::from_utf8_lossy(&script));
            }
            Command::Worker => measure::worker::serve()?,
        }
        Ok(Exit::Pass)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_help_has_an_example_that_parses() {
        let cli = Cli::command();
        for command in cli.get_subcommands().filter(|command| !command.is_hide_set()).chain([&cli])
        {
            let help = command.get_after_help().unwrap().to_string();
            let examples: Vec<_> =
                help.lines().filter(|line| line.starts_with("  phfbench ")).collect();
            assert!(!examples.is_empty(), "{}", command.get_name());
            for example in examples {
                assert!(Cli::try_parse_from(example.split_whitespace()).is_ok(), "{example}");
            }
        }
    }
}
