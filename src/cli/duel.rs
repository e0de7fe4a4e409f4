use super::compare::Judging;
use super::options::{KeyOptions, MeasureOptions};
use super::{Cli, Verdict, parse};
use crate::analysis::duel::Looks;
use crate::contenders::Program;
use crate::measure;
use crate::system::pause::Clock;
use crate::system::{self, interrupt};
use crate::text::quoting::one_line;
use crate::text::{console, units};
use anyhow::{Context, Result, bail, ensure};
use clap::{Args, CommandFactory, parser::ValueSource};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

const SUITE: [&str; 6] = [
    "sichash:alpha=0.85,p1=0.45,p2=0.31",
    "sichash:alpha=0.95,p1=0.44,p2=0.41",
    "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true",
    "sichash:alpha=0.9768,p1=0.49,p2=0.22",
    "recsplit:leaf=6",
    "phastr",
];

const MOST_ROUNDS: usize = 10_000;

/// Both outside programs go by this name, so that their rows match.
const OUTSIDE: &str = "program";

#[derive(Args)]
#[command(after_help = "Without --n or --keys it takes 200k keys. --out keeps the two runs.\n\n\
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

const BETWEEN_LOOKS_AT_CHILD: std::time::Duration = std::time::Duration::from_millis(20);

/// One of the two, as a call of `run`.
struct Side {
    name: String,
    binary: PathBuf,
    arguments: Vec<OsString>,
    folder: PathBuf,
}

impl Duel {
    pub(super) fn execute(self) -> Result<Verdict> {
        let scratch = tempfile::tempdir()?;
        let out = self.run.measuring.out.as_deref().unwrap_or(scratch.path());
        let is_used = ["old", "new"].iter().any(|side| out.join(side).exists());
        ensure!(!is_used, "`{}` holds a duel already; give another --out", out.display());
        let sides = self.sides(out)?;
        interrupt::defer();
        let clock = Clock::start();
        let mut looks = Looks::default();
        for round in 1.. {
            // Who goes first alternates.
            for side in [round % 2, 1 - round % 2] {
                sides[side].measure(round)?;
            }
            let next_end = clock.elapsed() + clock.elapsed() / round as u32;
            let is_last = match self.rounds {
                Some(rounds) => round == rounds,
                None => next_end > self.budget || round == MOST_ROUNDS,
            };
            if is_last || self.rounds.is_none() && Looks::is_due_after(round) {
                let risk = looks.next_share(is_last);
                let found = self.judging.compare(&sides[0].folder, &sides[1].folder, risk)?;
                let spent = units::seconds(clock.seconds());
                console::note(format!("{} in {spent}", units::plural(round, "round")));
                if is_last || !found.is_open {
                    return self.judging.announce(&found);
                }
            }
        }
        unreachable!("some round is the last")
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

impl Side {
    /// Resumes its run, which adds one repetition.
    fn measure(&self, round: usize) -> Result<()> {
        let mut command = Command::new(&self.binary);
        command.args(["run", "--no-figures", "--repeat", &round.to_string(), "--out"]);
        command.arg(Path::new(".").join(&self.folder)).args(&self.arguments);
        let messages = tempfile::NamedTempFile::new()?;
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages.reopen()?);
        system::tie_to_this_process(&mut command);
        let mut child = command.spawn().with_context(|| format!("can't start `{}`", self.name))?;
        let status = loop {
            interrupt::check().inspect_err(|_| drop(child.kill()))?;
            match child.try_wait()? {
                Some(status) => break status,
                None => std::thread::sleep(BETWEEN_LOOKS_AT_CHILD),
            }
        };
        interrupt::check()?;
        // Exit code 1 tells of a row that is not ok, which the comparison judges.
        if !matches!(status.code(), Some(0 | 1)) {
            let words = String::from_utf8_lossy(&std::fs::read(messages)?).into_owned();
            let cause = words.rsplit_once("error: ").map_or(&*words, |(_, cause)| cause);
            bail!("`{}` failed: {}", self.name, one_line(cause.trim(), 500));
        }
        let has_rows = self.folder.join(crate::results::MEASUREMENTS).exists();
        ensure!(
            has_rows,
            "`{}` is no phfbench binary; an outside program needs --outside",
            self.name
        );
        Ok(())
    }
}
