//! The worker's end of its socket to the harness. Each message is a line of JSON, or an empty line.
//!
//! The socket is the worker's standard input, so whatever a library prints does no harm. When it
//! closes the harness is gone, however it ended, and the worker takes itself and its descendants down.

use crate::results::{Failure, Measurement, Series, Timing, Turn, now_unix};
use crate::system;
use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::mpsc::{self, Receiver};

pub struct Harness {
    socket: UnixStream,
    lines: Receiver<String>,
}

impl Harness {
    pub fn connect() -> Result<Self> {
        let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            for line in io::stdin().lines().map_while(Result::ok) {
                let _ = sender.send(line);
            }
            system::kill_descendants(std::process::id());
            system::kill_group(std::process::id());
        });
        Ok(Self { socket, lines })
    }

    pub fn receive<T: DeserializeOwned>(&self) -> Result<T> {
        Ok(serde_json::from_str(&self.lines.recv().context("the harness is gone")?)?)
    }

    pub fn answer(&self, value: &impl Serialize) -> Result<(), Failure> {
        self.send(Ok(value)).map_err(Failure::mishap)
    }

    pub fn fail(&self, failure: Failure) -> Result<()> {
        self.send(Err::<(), _>(failure))
    }

    /// What follows no longer counts against the limit of the build.
    pub fn announce_turn(&self) -> Result<(), Failure> {
        (&self.socket).write_all(b"\n").map_err(Failure::mishap)
    }

    fn send(&self, outcome: Result<impl Serialize, Failure>) -> Result<()> {
        let line = serde_json::to_string(&outcome)? + "\n";
        Ok((&self.socket).write_all(line.as_bytes())?)
    }

    /// Answers with the measurement and a first turn of each series. Then the worker is idle, but
    /// for the turns that the harness asks for.
    pub fn offer_turns(
        &self,
        mut measurement: Measurement,
        all_series: &[Series],
        mut time: impl FnMut(Series) -> Result<f64, Failure>,
    ) -> Result<(), Failure> {
        let mut take_turn = |series| -> Result<Turn, Failure> {
            let started_unix = now_unix();
            Ok(Turn { ns: time(series)?, started_unix })
        };
        for &series in all_series {
            self.announce_turn()?;
            let turn = take_turn(series)?;
            if series.threads == 1 {
                measurement.times.insert(series.metric, Timing::plain(turn.ns));
            }
            // The function inside a table does not compete, and needs no further turn.
            if series.metric.subject == measurement.subject() {
                measurement.add_turn(series, turn);
            }
        }
        self.answer(&measurement)?;
        loop {
            self.answer(&take_turn(self.receive().map_err(Failure::mishap)?)?)?;
        }
    }
}
