use super::parse;
use crate::text::console;
use anyhow::Result;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench threshold --p1 0.49 --p2 0.22")]
pub struct Threshold {
    /// Share of keys with 2 choices
    #[arg(long, value_name = "P", value_parser = parse::share, allow_negative_numbers = true)]
    p1: f64,

    /// Share of keys with 4 choices; the rest has 8
    #[arg(long, value_name = "P", value_parser = parse::share, allow_negative_numbers = true)]
    p2: f64,
}

impl Threshold {
    pub(super) fn execute(self) -> Result<()> {
        console::result(format!("{:.6}", sichash::Mix::new(self.p1, self.p2)?.load_threshold()));
        Ok(())
    }
}
