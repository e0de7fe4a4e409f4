use super::compare::Judging;
use super::options::{KeyOptions, MeasureOptions};
use super::{Cli, Exit, parse};
use crate::contenders::Program;
use crate::duel::{MOST_ROUNDS, Side, duel};
use crate::{measure, system};
use anyhow::{Result, ensure};
use clap::{Args, CommandFactory, parser::ValueSource};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

const SUITE: [&str; 6] = [
    "sichash:alpha=0.85,p1=0.45,p2=0.31",
    "sichash:alpha=0.95,p1=0.44,p2=0.41",
    "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true",
    "sichash:alpha=0.9768,p1=0.49,p2=0.22",
    "recsplit:leaf=6",
    "phastr",
];

/// Both outside programs go by this name, so that their rows match.
const OUTSIDE: &str = "program";

#[derive(Args)]
#[command(mut_arg("n", |n| n.help("How many keys [default: 200k, or all of --keys]")))]
#[command(after_help = "--out keeps the two runs.\n\n\
    Example:\n  phfbench duel ./old ./new sichash phastr --n 1M --threshold 5% --budget 10m")]
pub struct Duel {
    /// The phfbench binary to compare against
    #[arg(value_hint = clap::ValueHint::ExecutablePath)]
    old: String,

    /// The one to judge
    #[arg(value_hint = clap::ValueHint::ExecutablePath)]
    new: String,

    /// What both measure [default: four of SicHash, RecSplit and PHast-R; with --outside, all that both list]
    #[arg(value_name = "SPEC")]
    specs: Vec<String>,

    /// OLD and NEW are the commands of outside programs, and each SPEC is a setting of theirs
    #[arg(long)]
    outside: bool,

    /// Stop after this long, also without a verdict
    #[arg(long, value_name = "TIME", default_value = "5m", value_parser = parse::duration)]
    budget: Duration,

    /// Measure each side exactly this often instead
    #[arg(long, value_name = "R", conflicts_with = "budget", value_parser = parse::up_to::<{ MOST_ROUNDS as u64 }>)]
    rounds: Option<usize>,

    #[command(flatten)]
    judging: Judging,

    #[command(flatten)]
    run: RunFlags,
}

#[derive(Args)]
struct RunFlags {
    #[command(flatten)]
    keys: KeyOptions,

    #[command(flatten)]
    measuring: MeasureOptions,
}

impl Duel {
    pub(super) fn execute(self) -> Result<Exit> {
        let scratch = tempfile::tempdir()?;
        let out = self.run.measuring.out.as_deref().unwrap_or(scratch.path());
        let is_used = ["old", "new"].iter().any(|side| out.join(side).exists());
        ensure!(!is_used, "`{}` holds a duel already; give another --out", out.display());
        let sides = self.sides(out)?;
        let compare = |risk| self.judging.compare(&sides[0].folder, &sides[1].folder, risk);
        self.judging.announce(&duel(&sides, self.rounds, self.budget, compare)?)
    }

    fn sides(&self, out: &Path) -> Result<[Side; 2]> {
        let specs = match (self.outside, self.specs.is_empty()) {
            (false, true) => SUITE.map(String::from).into(),
            (true, true) => self.common_configs()?,
            (_, false) => self.specs.clone(),
        };
        let flags = given_flags()?;
        let side = |name: &String, folder: &str| -> Result<Side> {
            let mut binary = PathBuf::from(name);
            let mut arguments = flags.clone();
            if self.outside {
                binary = system::own_executable()?;
                arguments.push(format!("--external={OUTSIDE}={name}").into());
            }
            let prefix = if self.outside { format!("{OUTSIDE}:") } else { String::new() };
            arguments.push("--".into());
            arguments.extend(specs.iter().map(|spec| format!("{prefix}{spec}").into()));
            Ok(Side { name: name.clone(), binary, arguments, folder: out.join(folder) })
        };
        Ok([side(&self.old, "old")?, side(&self.new, "new")?])
    }

    fn common_configs(&self) -> Result<Vec<String>> {
        let list = |command: &String| -> Result<Vec<String>> {
            let program: Program = format!("{OUTSIDE}={command}").parse()?;
            Ok(measure::list(&program, &self.run.measuring.limits())?.configs)
        };
        let mut configs = list(&self.old)?;
        let new = list(&self.new)?;
        configs.retain(|config| new.contains(config));
        ensure!(!configs.is_empty(), "the programs list no configuration in common");
        Ok(configs)
    }
}

/// Those of [`RunFlags`] as they were typed. An older binary does not know all of today's.
fn given_flags() -> Result<Vec<OsString>> {
    let matches = Cli::command().get_matches();
    let (_, matches) = matches.subcommand().expect("this is one");
    let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let mut flags = Vec::new();
    for argument in RunFlags::augment_args(clap::Command::new("run")).get_arguments() {
        let id = argument.get_id().as_str();
        let name = argument.get_long().unwrap_or_default();
        if !argument.get_action().takes_values() {
            flags.extend(is_given(id).then(|| format!("--{name}").into()));
            continue;
        }
        for value in
            matches.get_raw(id).into_iter().flatten().filter(|_| is_given(id) && id != "out")
        {
            let is_stream =
                value == "-" || Path::new(value).metadata().is_ok_and(|file| !file.is_file());
            ensure!(
                id != "keys" || !is_stream,
                "a duel reads its keys often, so --keys must be a file"
            );
            let mut flag = OsString::from(format!("--{name}="));
            flag.push(value);
            flags.push(flag);
        }
    }
    if !is_given("n") && !is_given("keys") {
        flags.push("--n=200k".into());
    }
    Ok(flags)
}
