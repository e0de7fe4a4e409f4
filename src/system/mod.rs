//! Memory, processes and the machine. What differs between systems is in one file for each.

pub mod interrupt;
pub mod pause;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
mod linux_cores;
#[cfg(target_os = "linux")]
mod linux_timer;
// Linux compiles it for the tests, which compare the two.
#[cfg(any(test, not(target_os = "linux")))]
#[cfg_attr(target_os = "linux", expect(dead_code))]
mod portable;

#[cfg(not(target_os = "linux"))]
pub use portable::*;
#[cfg(target_os = "linux")]
pub use {linux::*, linux_cores::keep_to_quick_cores, linux_timer::ticking};

use std::io::{self, Read, Write};
use std::time::Duration;

/// What tells one kind of machine from another.
pub struct Hardware {
    pub cpu: String,
    pub caches: Vec<String>,
    pub memory_bytes: u64,
    /// When the system gives a process huge pages unasked. `None` if it does not tell.
    pub huge_pages: Option<String>,
    pub os: String,
}

/// This process's resident memory, in bytes.
pub struct Resident {
    pub now: u64,
    pub peak: u64,
}

/// The time that a thread has run, and has queued for a CPU.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub running: Duration,
    pub queued: Duration,
}

impl Schedule {
    pub fn queued_share(&self) -> f64 {
        self.queued.div_duration_f64(self.running + self.queued)
    }
}

/// Within this process's affinity and quota.
pub fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn online_cores() -> usize {
    // SAFETY: `sysconf` only reads a setting.
    unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize
}

/// How many files this process may have open.
pub fn most_open_files() -> u64 {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a valid `rlimit`, which the call only fills.
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    limit.rlim_cur
}

/// How many processes and threads this user may have.
fn most_tasks_of_user() -> u64 {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a valid `rlimit`, which the call only fills. Asking who we are touches no memory.
    let is_root = unsafe {
        libc::getrlimit(libc::RLIMIT_NPROC, &mut limit);
        libc::getuid() == 0
    };
    if is_root { u64::MAX } else { limit.rlim_cur }
}

/// Gives the system back the heap that is free, which an idle process would else keep.
pub fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only touches memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Has a copy of this process take `value` apart, and returns the number that `consume` gives there.
/// `consume` must need no other thread.
pub fn consume_a_copy<T>(value: &T, consume: fn(T) -> u64) -> io::Result<u64> {
    let (mut reader, mut writer) = io::pipe()?;
    // SAFETY: the child needs only the allocator, which libc keeps sound across a fork. Its copy
    // of the value is read once, and it ends before anything else could use or drop that.
    let child = unsafe {
        let child = libc::fork();
        if child == 0 {
            let _ = writer.write_all(&consume(std::ptr::read(value)).to_ne_bytes());
            libc::_exit(0);
        }
        child
    };
    if child < 0 {
        return Err(io::Error::last_os_error());
    }
    drop(writer);
    let mut number = [0; 8];
    let received = reader.read_exact(&mut number);
    // SAFETY: the child is ours, and no status is written.
    unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) };
    received.map(|()| u64::from_ne_bytes(number))
}

/// The processor time of the children that were waited for. `None` if they gave the processor
/// up more often than it was taken from them, as their waiting may then be their own.
pub fn time_of_preempted_children() -> Option<Duration> {
    // SAFETY: a `rusage` is plain numbers, for which zeros are valid, and the call only fills it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let duration =
        |time: libc::timeval| Duration::new(time.tv_sec as u64, 1000 * time.tv_usec as u32);
    (usage.ru_nivcsw > usage.ru_nvcsw).then(|| duration(usage.ru_utime) + duration(usage.ru_stime))
}

/// Waits for a child to end, and leaves it for whoever waits next. If the child is stopped, so is
/// this process, which tells its own parent.
pub fn await_exit(child: u32) {
    let events = libc::WEXITED | libc::WSTOPPED | libc::WCONTINUED;
    while matches!(event_of(child, events), libc::CLD_STOPPED | libc::CLD_CONTINUED) {
        // SAFETY: sending a signal touches no memory.
        unsafe { libc::raise(libc::SIGSTOP) };
    }
}

/// Whether a signal has stopped a child, even if it has been continued since.
pub fn was_stopped(child: u32) -> bool {
    let events = libc::WSTOPPED | libc::WCONTINUED | libc::WNOHANG;
    matches!(event_of(child, events), libc::CLD_STOPPED | libc::CLD_CONTINUED)
}

/// The code of one of these events, or 0. It can be asked for again.
fn event_of(child: u32, events: libc::c_int) -> libc::c_int {
    // SAFETY: zeros are a valid `siginfo_t`, and the call only fills it.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        libc::waitid(libc::P_PID, child, &mut info, events | libc::WNOWAIT);
        info.si_code
    }
}

/// The living processes below `root`.
pub fn descendants(root: u32) -> Vec<u32> {
    below(root, processes_with_parents())
}

fn below(root: u32, mut others: Vec<(u32, u32)>) -> Vec<u32> {
    let mut found = vec![root];
    let mut next = 0;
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

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};

    #[test]
    fn both_ways_find_a_grandchild_and_its_memory() {
        let mut shell = Command::new("sh");
        shell.args(["-c", "sleep 60 & echo $!; wait"]).stdout(Stdio::piped()).process_group(0);
        let mut shell = shell.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(shell.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let sleeper: u32 = line.trim().parse().unwrap();
        for processes in [processes_with_parents(), portable::processes_with_parents()] {
            assert_eq!(below(shell.id(), processes), [sleeper]);
        }
        for memory in [private_memory(shell.id()), portable::private_memory(shell.id())] {
            assert!(memory.is_some_and(|bytes| (1..100 << 20).contains(&bytes)), "{memory:?}");
        }
        kill_group(shell.id());
        shell.wait().unwrap();
        assert_eq!([private_memory(shell.id()), portable::private_memory(shell.id())], [None; 2]);
    }

    #[test]
    fn both_ways_know_the_machine() {
        let own = hardware();
        let portable = portable::hardware();
        assert_eq!(own.memory_bytes, portable.memory_bytes);
        assert!(portable::available_memory().is_some_and(|bytes| bytes <= own.memory_bytes));
        if cfg!(target_arch = "x86_64") {
            assert!(own.cpu.starts_with(&portable.cpu), "{} and {}", own.cpu, portable.cpu);
        }
    }
}
