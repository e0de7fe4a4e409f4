//! How far a long command has come.

use super::console::note;
use super::units;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::fmt::Display;
use std::time::{Duration, Instant};

/// A bar on a terminal, and a plain line now and then elsewhere.
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
    end: Option<Instant>,
    last_line: Option<Instant>,
}

impl Progress {
    const STEPS: u64 = 1000;
    const BETWEEN_LINES: Duration = Duration::from_secs(20);

    pub fn new() -> Self {
        // Drawing is rare, so that it does not disturb the measurement.
        let bar =
            ProgressBar::with_draw_target(Some(Self::STEPS), ProgressDrawTarget::stderr_with_hz(2));
        let style = ProgressStyle::with_template("{bar:20} {prefix}{wide_msg}");
        bar.set_style(style.expect("the template is valid"));
        Self { bar, start: Instant::now(), end: None, last_line: None }
    }

    pub fn expect_to_end_in(&mut self, seconds: f64) {
        self.end =
            Duration::try_from_secs_f64(seconds).ok().and_then(|d| Instant::now().checked_add(d));
    }

    pub fn begin(&self, step: impl Display) {
        self.bar.set_message(step.to_string());
        self.tick();
    }

    pub fn tick(&self) {
        let share =
            self.end.map_or(0.0, |end| self.start.elapsed().div_duration_f64(end - self.start));
        self.bar.set_prefix(self.time_left());
        self.bar.set_position((share * Self::STEPS as f64) as u64);
    }

    /// What is `noteworthy` is always printed.
    pub fn finish(&mut self, line: impl Display, noteworthy: bool) {
        let is_due = self.last_line.is_none_or(|last| last.elapsed() >= Self::BETWEEN_LINES);
        if self.bar.is_hidden() && (noteworthy || is_due) {
            note(format!("{}{line}", self.time_left()));
            self.last_line = Some(Instant::now());
        } else if noteworthy {
            self.bar.println(line.to_string());
        }
    }

    /// Empty once the forecast is overdue.
    fn time_left(&self) -> String {
        let Some(left) = self.end.and_then(|end| end.checked_duration_since(Instant::now())) else {
            return String::new();
        };
        format!("[{} left] ", units::seconds(left.as_secs_f64().ceil()))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Counts keys while they are made or read. It shows nothing if that is soon done.
pub struct KeyCounter {
    verb: &'static str,
    start: Instant,
    progress: Option<Progress>,
}

impl KeyCounter {
    const SILENT_FOR: Duration = Duration::from_secs(2);

    /// It looks at the clock once for so many keys.
    pub const STEP: u64 = 1 << 16;

    pub fn new(verb: &'static str) -> Self {
        Self { verb, start: Instant::now(), progress: None }
    }

    pub fn show(&mut self, count: u64, total: Option<u64>) {
        let elapsed = self.start.elapsed();
        if elapsed < Self::SILENT_FOR {
            return;
        }
        let progress = self.progress.get_or_insert_with(Progress::new);
        let mut line = format!("{} keys: {:.1}M", self.verb, count as f64 / 1e6);
        if let Some(total) = total {
            line += &format!(" of {}", units::count(total));
            progress
                .expect_to_end_in(elapsed.as_secs_f64() * (total - count) as f64 / count as f64);
        }
        progress.begin(&line);
        progress.finish(line, false);
    }
}
