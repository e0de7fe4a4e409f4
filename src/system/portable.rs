//! macOS and other Unix systems, through `sysinfo`. They tell less than Linux does.

use super::{Hardware, Resident, Schedule};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, Pid, ProcessRefreshKind, ProcessStatus};
use sysinfo::{ProcessesToUpdate, RefreshKind, System};

/// Whether [`private_memory`] includes the files that a process maps.
pub const COUNTS_MAPPED_FILES: bool = true;

fn memory() -> System {
    System::new_with_specifics(
        RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()),
    )
}

pub fn available_memory() -> Option<u64> {
    Some(memory().available_memory()).filter(|&bytes| bytes > 0)
}

pub fn hardware() -> Hardware {
    let system =
        System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
    let brand = system.cpus().first().map(|cpu| cpu.brand().trim()).filter(|name| !name.is_empty());
    Hardware {
        cpu: brand.unwrap_or(std::env::consts::ARCH).into(),
        caches: Vec::new(),
        huge_pages: None,
        memory_bytes: memory().total_memory(),
        os: System::long_os_version().unwrap_or(std::env::consts::OS.into()),
    }
}

/// A process's resident memory.
pub fn private_memory(process: u32) -> Option<u64> {
    let id = Pid::from_u32(process);
    let mut system = System::new();
    let wanted = ProcessRefreshKind::nothing().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, wanted);
    Some(system.process(id)?.memory())
}

pub fn resident_memory() -> Option<Resident> {
    None
}

pub fn can_watch_processes() -> bool {
    private_memory(std::process::id()).is_some_and(|bytes| bytes > 0)
}

/// Each living process, and its parent. No worker can adopt an orphan here, so that counts as a
/// child of its group's leader.
pub fn processes_with_parents() -> Vec<(u32, u32)> {
    let mut system = System::new();
    let wanted = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let mut living = Vec::new();
    for (id, process) in system.processes() {
        let parent = match process.parent().map(Pid::as_u32) {
            // SAFETY: the call only reads the table of processes.
            None | Some(1) => unsafe { libc::getpgid(id.as_u32() as i32) as u32 },
            Some(parent) => parent,
        };
        if process.status() != ProcessStatus::Zombie && parent != id.as_u32() {
            living.push((id.as_u32(), parent));
        }
    }
    living
}

pub fn memory_ceiling() -> Option<u64> {
    None
}

/// It does not know those that the user has already.
pub fn free_tasks() -> u64 {
    super::most_tasks_of_user() / 2
}

/// Threads do not count against the limit here.
pub fn threads_of(_: u32) -> u64 {
    1
}

pub fn is_stopped(process: u32) -> bool {
    let id = Pid::from_u32(process);
    let mut system = System::new();
    let wanted = ProcessRefreshKind::nothing();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, wanted);
    system.process(id).is_some_and(|process| process.status() == ProcessStatus::Stop)
}

/// These systems let no process choose its cores.
pub fn keep_to_quick_cores(_threads: usize) -> Vec<usize> {
    Vec::new()
}

pub fn adopt_orphans() {}

pub fn tie_to_this_process(_: &mut std::process::Command) {}

pub fn schedule_of_this_thread() -> Option<Schedule> {
    None
}

pub fn schedule_of_process(_: u32) -> Option<Schedule> {
    None
}

pub fn waits() -> Option<i64> {
    None
}

/// There are no timers on a thread's CPU time, so it never ticks.
pub fn ticking<R>(_tick: &mut dyn FnMut(), work: impl FnOnce() -> R) -> R {
    work()
}

/// A file with a path that children can open. It is removed when the path is dropped.
pub fn temporary_file() -> io::Result<(File, Box<dyn AsRef<Path> + Send + Sync>)> {
    let (file, path) = tempfile::NamedTempFile::new()?.into_parts();
    Ok((file, Box::new(path)))
}

pub fn own_executable() -> io::Result<PathBuf> {
    std::env::current_exe()
}
