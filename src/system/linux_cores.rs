//! Keeping to the quick cores of a processor that has two kinds.
//!
//! A worker mostly wakes on the core where it last ran. One that sat on a slow core would get a
//! wrong time with a narrow interval.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

/// Cores of one kind may differ this much in their capacity.
const SAME_KIND: f64 = 0.95;

/// Confines this process and its children to the quick cores, and returns those. It is empty if
/// all cores are alike, the user has chosen some, or they are fewer than `threads`.
pub fn keep_to_quick_cores(threads: usize) -> Vec<usize> {
    // Only the first call can see what the user has chosen.
    static KEPT: OnceLock<Vec<usize>> = OnceLock::new();
    let keep = || {
        let quick = cores_to_use(Path::new("/sys"), &allowed_cores(), threads);
        quick.filter(|cores| allow_only(cores)).unwrap_or_default()
    };
    KEPT.get_or_init(keep).clone()
}

fn cores_to_use(system: &Path, allowed: &[usize], threads: usize) -> Option<Vec<usize>> {
    let online = listed_in(&system.join("devices/system/cpu/online"))?;
    let of_intel = listed_in(&system.join("devices/cpu_core/cpus"));
    let quick = of_intel.or_else(|| of_most_capacity(system, &online))?;
    (allowed == online && (threads..online.len()).contains(&quick.len())).then_some(quick)
}

/// From a file that reads like `0-3,8`.
fn listed_in(file: &Path) -> Option<Vec<usize>> {
    let mut cores = Vec::new();
    for range in fs::read_to_string(file).ok()?.trim().split(',') {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        cores.extend(first.parse::<usize>().ok()?..=last.parse().ok()?);
    }
    Some(cores)
}

fn of_most_capacity(system: &Path, online: &[usize]) -> Option<Vec<usize>> {
    let mut capacities = Vec::new();
    for &core in online {
        let file = system.join(format!("devices/system/cpu/cpu{core}/cpu_capacity"));
        capacities.push((core, fs::read_to_string(file).ok()?.trim().parse::<f64>().ok()?));
    }
    let most = capacities.iter().map(|&(_, capacity)| capacity).fold(0.0, f64::max);
    capacities.retain(|&(_, capacity)| capacity >= SAME_KIND * most);
    Some(capacities.into_iter().map(|(core, _)| core).collect())
}

fn allowed_cores() -> Vec<usize> {
    // SAFETY: zeros are an empty set, the call only fills it, and each core lies within its size.
    unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        libc::sched_getaffinity(0, size_of_val(&set), &mut set);
        (0..libc::CPU_SETSIZE as usize).filter(|&core| libc::CPU_ISSET(core, &set)).collect()
    }
}

/// Whether it could be done. The cores must be among the [`allowed_cores`].
fn allow_only(cores: &[usize]) -> bool {
    // SAFETY: zeros are an empty set, each core lies within its size, and the call only reads it.
    unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        cores.iter().for_each(|&core| libc::CPU_SET(core, &mut set));
        libc::sched_setaffinity(0, size_of_val(&set), &set) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a machine of four cores, which has these further files below `/sys/devices`.
    fn chosen(files: &[(String, &str)], allowed: &[usize], threads: usize) -> Option<Vec<usize>> {
        let system = tempfile::tempdir().unwrap();
        for (name, text) in files.iter().chain([&("system/cpu/online".into(), "0-3")]) {
            let path = system.path().join("devices").join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        }
        cores_to_use(system.path(), allowed, threads)
    }

    const ALL: &[usize] = &[0, 1, 2, 3];

    #[test]
    fn the_quick_cores_are_taken_unless_the_user_has_chosen_or_needs_more() {
        let intel = [("cpu_core/cpus".into(), "0-1,3")];
        assert_eq!(chosen(&intel, ALL, 3), Some(vec![0, 1, 3]));
        assert_eq!(chosen(&intel, ALL, 4), None);
        assert_eq!(chosen(&intel, &[1, 2], 1), None);
        assert_eq!(chosen(&[], ALL, 1), None);
    }

    #[test]
    fn on_arm_the_capacities_tell_the_kinds() {
        let arm = |capacities: [&'static str; 4]| {
            let file =
                |core: usize| (format!("system/cpu/cpu{core}/cpu_capacity"), capacities[core]);
            chosen(&[0, 1, 2, 3].map(file), ALL, 1)
        };
        assert_eq!(arm(["446", "446", "1024", "1012"]), Some(vec![2, 3]));
        assert_eq!(arm(["1024"; 4]), None);
    }

    #[test]
    fn a_thread_and_those_that_it_starts_keep_to_the_cores_that_are_allowed() {
        let first = vec![allowed_cores()[0]];
        assert!(allow_only(&first));
        assert_eq!(std::thread::spawn(allowed_cores).join().unwrap(), first);
    }
}
