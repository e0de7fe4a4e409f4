//! What Linux tells of memory and processes. Elsewhere the answers are empty.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The value of `name` in a file of `name: value` lines.
pub fn field(path: impl AsRef<Path>, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}

/// A [`field`] given in kB, as bytes.
pub fn size_field(path: impl AsRef<Path>, name: &str) -> Option<u64> {
    Some(1024 * field(path, name)?.strip_suffix(" kB")?.parse::<u64>().ok()?)
}

/// The memory that is free for use, within the limit of a container or batch job.
pub fn available_memory() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let files = memory_limit_files(&groups).into_iter();
    let limits = files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok());
    limits.chain(size_field("/proc/meminfo", "MemAvailable")).min()
}

/// Where the control groups of either version, and those above them, state their limits.
fn memory_limit_files(groups: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for line in groups.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (root, name) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        files.extend(groups.map(|group| Path::new(root).join(group).join(name)));
    }
    files
}

/// Within this process's affinity and quota.
pub fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// A process's resident memory without mapped files, so without the shared keys.
pub fn private_memory(process: u32) -> u64 {
    size_field(format!("/proc/{process}/status"), "RssAnon").unwrap_or(0)
}

/// The time that a thread has run, and has queued for a CPU.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub running: Duration,
    pub queued: Duration,
}

impl Schedule {
    /// `task` is a folder of /proc, such as a process's id for its first thread.
    pub fn of(task: impl std::fmt::Display) -> Option<Self> {
        let text = fs::read_to_string(format!("/proc/{task}/schedstat")).ok()?;
        let mut times = text.split(' ').map(|time| time.parse().ok().map(Duration::from_nanos));
        let schedule = Self { running: times.next()??, queued: times.next()?? };
        (!schedule.running.is_zero()).then_some(schedule)
    }

    pub fn queued_share(&self) -> f64 {
        self.queued.div_duration_f64(self.running + self.queued)
    }
}

/// Waits for a child to end, and leaves it in /proc for whoever waits next.
pub fn await_exit(child: u32) {
    // SAFETY: zeros are a valid `siginfo_t`, and the call only fills it.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        libc::waitid(libc::P_PID, child, &mut info, libc::WEXITED | libc::WNOWAIT);
    }
}

/// The living processes below `root`.
pub fn descendants(root: u32) -> Vec<u32> {
    let parent_of = |process: u32| {
        let stat = fs::read(format!("/proc/{process}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The name before them may hold anything.
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        fields.next().filter(|&state| state != "Z")?;
        fields.next()?.parse::<u32>().ok()
    };
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let mut others: Vec<(u32, u32)> =
        processes.filter_map(|id| Some((id, parent_of(id)?))).collect();
    let (mut found, mut next) = (vec![root], 0);
    while let Some(&parent) = found.get(next) {
        found.extend(others.extract_if(.., |other| other.1 == parent).map(|(child, _)| child));
        next += 1;
    }
    found.split_off(1)
}

/// Kills everything below `root`, also what is forked meanwhile.
pub fn kill_descendants(root: u32) {
    for _ in 0..200 {
        let living = descendants(root);
        if living.is_empty() {
            return;
        }
        living.into_iter().for_each(|process| kill(process as i32));
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Kills the process group that `leader` leads.
pub fn kill_group(leader: u32) {
    kill(-(leader as i32));
}

fn kill(target: i32) {
    // SAFETY: sending a signal touches no memory.
    unsafe { libc::kill(target, libc::SIGKILL) };
}

/// The running binary. On Linux this stays the same file when a rebuild replaces it on disk.
pub fn own_executable() -> std::io::Result<PathBuf> {
    if cfg!(target_os = "linux") { Ok("/proc/self/exe".into()) } else { std::env::current_exe() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn memory_limits_are_looked_for_in_both_versions_of_control_groups() {
        let files = super::memory_limit_files("5:cpu:/a\n4:blkio,memory:/job\n0::/\n");
        let expected =
            ["memory/job/memory.limit_in_bytes", "memory/memory.limit_in_bytes", "memory.max"];
        assert_eq!(files, expected.map(|file| std::path::Path::new("/sys/fs/cgroup").join(file)));
    }
}
