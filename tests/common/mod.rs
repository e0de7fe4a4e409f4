//! Running the real binary in a folder of its own.
#![allow(dead_code, reason = "each test file uses a part")]

pub mod keys;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use sysinfo::ProcessStatus;

pub type Record = HashMap<String, String>;

pub struct Sandbox(tempfile::TempDir);

pub struct Output {
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `arguments` are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phfbench"));
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    /// Runs phfbench, which must exit with `code`.
    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(output.status.code(), Some(code), "phfbench {arguments}\n{stdout}\n{stderr}");
        Output { stdout, stderr }
    }

    /// Runs phfbench, which must refuse with a message that holds `cause`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let stderr = self.exits(2, arguments).stderr;
        assert!(stderr.contains(cause), "phfbench {arguments}\nexpected: {cause}\nfound: {stderr}");
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn csv(&self, name: &str) -> Vec<Record> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    pub fn rows(&self, folder: &str) -> Vec<Record> {
        self.csv(&format!("{folder}/measurements.csv"))
    }

    pub fn manifest(&self, folder: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(&format!("{folder}/run.json"))).unwrap()
    }

    pub fn edit_manifest(&self, folder: &str, edit: impl FnOnce(&mut serde_json::Value)) {
        let mut manifest = self.manifest(folder);
        edit(&mut manifest);
        self.write(&format!("{folder}/run.json"), manifest.to_string());
    }

    /// A copy of the run that the first release stored. It must open in every later one.
    pub fn stored_run(&self, folder: &str) {
        self.write(&format!("{folder}/run.json"), include_str!("../fixtures/run-v1/run.json"));
        self.write(
            &format!("{folder}/measurements.csv"),
            include_str!("../fixtures/run-v1/measurements.csv"),
        );
    }

    /// Writes `fake.sh`, an outside program for `--external 'NAME=bash fake.sh'`.
    pub fn fake_program(&self) {
        self.write("fake.sh", include_str!("../fixtures/fake.sh"));
    }

    /// Whether the process whose id is in the file is gone.
    pub fn has_ended(&self, id_file: &str) -> bool {
        matches!(
            state(self.read(id_file).trim().parse().unwrap()),
            None | Some(ProcessStatus::Zombie)
        )
    }
}

pub fn is_stopped_or_gone(id: i32) -> bool {
    matches!(state(id), None | Some(ProcessStatus::Stop | ProcessStatus::Zombie))
}

fn state(id: i32) -> Option<ProcessStatus> {
    let id = sysinfo::Pid::from_u32(id as u32);
    let mut system = sysinfo::System::new();
    system.refresh_processes(sysinfo::ProcessesToUpdate::Some(&[id]), true);
    system.process(id).map(sysinfo::Process::status)
}

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("the condition never held");
}

pub fn number(record: &Record, column: &str) -> f64 {
    record[column].parse().unwrap()
}
