//! What Linux tells of memory and processes, mostly in /proc.

use super::{Hardware, Resident, Schedule};
use std::fs::{self, File};
use std::io;
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Whether [`private_memory`] includes the files that a process maps.
pub const COUNTS_MAPPED_FILES: bool = false;

/// The value of `name` in a file of `name: value` lines.
fn field(path: impl AsRef<Path>, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}

/// A [`field`] given in kB, as bytes.
fn size_field(path: impl AsRef<Path>, name: &str) -> Option<u64> {
    Some(1024 * field(path, name)?.strip_suffix(" kB")?.parse::<u64>().ok()?)
}

/// The memory that is free for use, within the limit of a container or batch job.
pub fn available_memory() -> Option<u64> {
    let rooms = own_groups("memory")
        .into_iter()
        .filter_map(|group| Some(limit_of(&group)?.saturating_sub(use_of(&group).unwrap_or(0))));
    rooms.chain(size_field("/proc/meminfo", "MemAvailable")).min()
}

/// The limit of a container or batch job.
pub fn memory_ceiling() -> Option<u64> {
    own_groups("memory").iter().filter_map(|group| limit_of(group)).min()
}

/// How many more processes and threads can be started, within the limits of the user and of a container.
pub fn free_tasks() -> u64 {
    let user = |process: &str| field(format!("/proc/{process}/status"), "Uid");
    let own = user("self");
    let processes = processes_with_parents().into_iter().map(|(process, _)| process);
    let used: u64 = processes.filter(|id| user(&id.to_string()) == own).map(threads_of).sum();
    let of_groups = own_groups("pids").into_iter().filter_map(|group| free_tasks_in(&group));
    of_groups.fold(super::most_tasks_of_user().saturating_sub(used), u64::min)
}

fn free_tasks_in(group: &Path) -> Option<u64> {
    Some(least_in(group, &["pids.max"])?.saturating_sub(least_in(group, &["pids.current"])?))
}

pub fn threads_of(process: u32) -> u64 {
    let count = field(format!("/proc/{process}/status"), "Threads");
    count.and_then(|count| count.parse().ok()).unwrap_or(1)
}

/// Whether a signal has stopped it, and none has continued it yet.
pub fn is_stopped(process: u32) -> bool {
    field(format!("/proc/{process}/status"), "State").is_some_and(|state| state.starts_with('T'))
}

fn own_groups(controller: &str) -> Vec<PathBuf> {
    groups(&fs::read_to_string("/proc/self/cgroup").unwrap_or_default(), controller)
}

/// The folders of the control groups of either version, and of those above them.
fn groups(listing: &str, controller: &str) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for line in listing.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let root = match controllers {
            "" => "",
            _ if controllers.split(',').any(|name| name == controller) => controller,
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        folders.extend(groups.map(|group| Path::new("/sys/fs/cgroup").join(root).join(group)));
    }
    folders
}

/// The least of the numbers in those of these files that a group has.
fn least_in(group: &Path, files: &[&str]) -> Option<u64> {
    files
        .iter()
        .filter_map(|file| fs::read_to_string(group.join(file)).ok()?.trim().parse().ok())
        .min()
}

/// Beyond `memory.high` a group is slowed down, which would spoil its times.
fn limit_of(group: &Path) -> Option<u64> {
    least_in(group, &["memory.max", "memory.high", "memory.limit_in_bytes"])
}

/// Without cached files, which give way.
fn use_of(group: &Path) -> Option<u64> {
    let used = least_in(group, &["memory.current", "memory.usage_in_bytes"])?;
    let statistics = fs::read_to_string(group.join("memory.stat")).ok()?;
    // The first version has the sums over a group's children under names of their own.
    let prefix = if statistics.contains("total_active_file") { "total_" } else { "" };
    let figure = |name: &str| -> Option<u64> {
        statistics
            .lines()
            .find_map(|line| line.strip_prefix(prefix)?.strip_prefix(name)?.trim().parse().ok())
    };
    Some(used.saturating_sub(figure("active_file")? + figure("inactive_file")?))
}

pub fn hardware() -> Hardware {
    let cpu = |name| field("/proc/cpuinfo", name);
    let name = cpu("model name").or(name_on_arm(cpu)).unwrap_or(std::env::consts::ARCH.into());
    // Virtual machines give several generations one name.
    let generation = cpu("cpu family").zip(cpu("model"));
    let cache = |index| {
        let read = |name| {
            fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{name}"))
                .ok()
        };
        Some(format!(
            "L{} {} {}",
            read("level")?.trim(),
            read("type")?.trim().to_lowercase(),
            read("size")?.trim()
        ))
    };
    let huge_pages = fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled");
    let release = fs::read_to_string("/etc/os-release").unwrap_or_default();
    let distribution = release.lines().find_map(|line| line.strip_prefix("PRETTY_NAME="));
    Hardware {
        cpu: generation.map_or(name.clone(), |(family, model)| {
            format!("{name} (family {family}, model {model})")
        }),
        huge_pages: chosen_among(&huge_pages.unwrap_or_default()).map(String::from),
        caches: (0..).map_while(cache).collect(),
        memory_bytes: size_field("/proc/meminfo", "MemTotal").unwrap_or(0),
        os: distribution.unwrap_or(std::env::consts::OS).trim_matches('"').into(),
    }
}

/// A virtual machine on Apple's processors hides their part, so only their features tell them apart.
fn name_on_arm(cpu: impl Fn(&'static str) -> Option<String>) -> Option<String> {
    let part = cpu("CPU part")?;
    if part != "0x000" {
        return Some(part);
    }
    let maker = if cpu("CPU implementer")? == "0x61" { "Apple" } else { "ARM" };
    let features = xxhash_rust::xxh3::xxh3_64(cpu("Features")?.as_bytes());
    Some(format!("{maker} processor (features {:04x})", features as u16))
}

/// The kernel lists a setting's values, with the current one in brackets.
fn chosen_among(values: &str) -> Option<&str> {
    Some(values.split_once('[')?.1.split_once(']')?.0)
}

/// A process's resident memory without mapped files, so without the shared keys.
pub fn private_memory(process: u32) -> Option<u64> {
    size_field(format!("/proc/{process}/status"), "RssAnon")
}

pub fn resident_memory() -> Option<Resident> {
    let size = |name| size_field("/proc/self/status", name);
    Some(Resident { now: size("VmRSS")?, peak: size("VmHWM")? })
}

/// Not if /proc is missing, or counts processes differently than this one's namespace does.
pub fn can_watch_processes() -> bool {
    let id = std::process::id();
    let is_own = fs::read_link("/proc/self").is_ok_and(|link| link == Path::new(&id.to_string()));
    is_own && private_memory(id).is_some()
}

/// Each living process, and its parent.
pub fn processes_with_parents() -> Vec<(u32, u32)> {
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
    processes.filter_map(|id| Some((id, parent_of(id)?))).collect()
}

/// Keeps orphans below this process, where they can be found.
pub fn adopt_orphans() {
    // SAFETY: this option takes a flag and touches no memory.
    unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1) };
}

/// Has the command's process killed when this one ends, even by `kill -9`.
pub fn tie_to_this_process(command: &mut Command) {
    // SAFETY: the closure makes one system call, which touches no memory.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

pub fn schedule_of_this_thread() -> Option<Schedule> {
    schedule("thread-self")
}

/// That of its first thread.
pub fn schedule_of_process(process: u32) -> Option<Schedule> {
    schedule(&process.to_string())
}

fn schedule(task: &str) -> Option<Schedule> {
    let text = fs::read_to_string(format!("/proc/{task}/schedstat")).ok()?;
    let mut times = text.split(' ').map(|time| time.parse().ok().map(Duration::from_nanos));
    let schedule = Schedule { running: times.next()??, queued: times.next()?? };
    (!schedule.running.is_zero()).then_some(schedule)
}

/// How often this thread has blocked. Safe to call in a signal handler.
pub fn waits() -> Option<i64> {
    // SAFETY: a `rusage` is plain numbers, for which zeros are valid, and the call only fills it.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_THREAD, &mut usage) == 0).then_some(usage.ru_nvcsw)
    }
}

/// A file in memory with a path that children can open. Not even `kill -9` leaves it behind.
pub fn temporary_file() -> io::Result<(File, Box<dyn AsRef<Path> + Send + Sync>)> {
    // SAFETY: the name is a C string.
    let descriptor = unsafe { libc::memfd_create(c"phfbench".as_ptr(), libc::MFD_CLOEXEC) };
    if descriptor < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor is open, and nothing else owns it.
    let file = unsafe { File::from_raw_fd(descriptor) };
    // /proc may count processes differently than this one's namespace does.
    let process = std::fs::canonicalize("/proc/self")?;
    Ok((file, Box::new(process.join(format!("fd/{descriptor}")))))
}

/// It stays the same file when a rebuild replaces it on disk.
pub fn own_executable() -> io::Result<PathBuf> {
    Ok("/proc/self/exe".into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn apples_processors_are_named_and_told_apart_by_their_features() {
        let name = |features: &'static str| {
            let fields =
                [("CPU part", "0x000"), ("CPU implementer", "0x61"), ("Features", features)];
            super::name_on_arm(|name| Some(fields.iter().find(|field| field.0 == name)?.1.into()))
        };
        assert!(name("fp asimd").unwrap().starts_with("Apple processor"));
        assert_ne!(name("fp asimd"), name("fp asimd bf16"));
    }

    #[test]
    fn a_group_has_room_for_the_tasks_that_its_limit_leaves() {
        let group = tempfile::tempdir().unwrap();
        std::fs::write(group.path().join("pids.current"), "48\n").unwrap();
        for (limit, free) in [("2048\n", Some(2000)), ("max\n", None)] {
            std::fs::write(group.path().join("pids.max"), limit).unwrap();
            assert_eq!(super::free_tasks_in(group.path()), free);
        }
    }

    #[test]
    fn the_setting_in_brackets_is_the_current_one() {
        assert_eq!(super::chosen_among("always [madvise] never\n"), Some("madvise"));
    }

    #[test]
    fn memory_limits_are_looked_for_in_both_versions_of_control_groups() {
        let folders = super::groups("5:cpu:/a\n4:blkio,memory:/job\n0::/\n", "memory");
        let expected = ["memory/job", "memory", ""];
        assert_eq!(
            folders,
            expected.map(|group| std::path::Path::new("/sys/fs/cgroup").join(group))
        );
    }

    #[test]
    fn a_group_has_the_lower_of_its_limits_and_uses_all_but_cached_files() {
        let group = tempfile::tempdir().unwrap();
        let statistics = "anon 250\ninactive_file 100\nactive_file 50\n";
        for (name, text) in
            [("max", "max\n"), ("high", "900\n"), ("current", "400\n"), ("stat", statistics)]
        {
            std::fs::write(group.path().join(format!("memory.{name}")), text).unwrap();
        }
        assert_eq!(
            [super::limit_of(group.path()), super::use_of(group.path())],
            [Some(900), Some(250)]
        );
    }
}
