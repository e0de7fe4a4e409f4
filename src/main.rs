//! phfbench: which perfect hash function gives the best trade between space, construction time
//! and query time, for these keys on this machine?
//!
//! Data flows one way: keys -> measure -> results on disk -> analysis -> figures.

mod advice;
mod analysis;
mod cli;
mod console;
mod contenders;
mod export;
mod figures;
mod interrupt;
mod keys;
mod measure;
mod paper;
mod pause;
mod plan;
mod quoting;
mod results;
mod sweep;
mod system;
mod table;
mod units;
mod wrap;

use clap::Parser;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: measure::CountingAllocator = measure::CountingAllocator;

fn main() -> ExitCode {
    interrupt::survive_file_size_limit();
    let verdict = cli::Cli::parse().execute();
    match verdict.and_then(|verdict| console::check_results().map(|()| verdict)) {
        Ok(cli::Verdict::Pass) => ExitCode::SUCCESS,
        Ok(cli::Verdict::Fail) => ExitCode::from(1),
        Err(error) => match error.downcast_ref::<interrupt::Interrupted>() {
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
