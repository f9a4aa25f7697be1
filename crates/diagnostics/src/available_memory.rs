//! How much more memory Linux lets this process have.

use std::fs;
use std::path::Path;

const KIB: usize = 1 << 10;

/// Gives the text of a file, or an empty text if there is none.
type ReadFile<'a> = &'a dyn Fn(&Path) -> String;

/// Where one version of control groups keeps its figures on memory.
struct GroupFiles {
    root: &'static str,
    limit: &'static str,
    /// What all processes of the group use, cached files included.
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which Linux drops when memory is needed.
    cached: [&'static str; 2],
}

const VERSION_1: GroupFiles = GroupFiles {
    root: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cached: ["total_active_file ", "total_inactive_file "],
};
const VERSION_2: GroupFiles = GroupFiles {
    root: "/sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    cached: ["active_file ", "inactive_file "],
};

/// The bytes that are left under the tightest bound, if one is known.
pub(crate) fn of_process() -> Option<usize> {
    least(&|path| fs::read_to_string(path).unwrap_or_default())
}

fn least(read: ReadFile<'_>) -> Option<usize> {
    let limits = read(Path::new("/proc/self/limits"));
    let status = read(Path::new("/proc/self/status"));
    let left_under = |limit, usage| {
        let used = number(&status, usage).unwrap_or(0).saturating_mul(KIB);
        Some(number(&limits, limit)?.saturating_sub(used))
    };
    let mut bounds = vec![
        left_under("Max address space", "VmSize:"),
        left_under("Max data size", "VmData:"),
        left_on_machine(read),
    ];
    for line in read(Path::new("/proc/self/cgroup")).lines() {
        bounds.push(left_in_groups(line, read));
    }
    bounds.into_iter().flatten().min()
}

/// What the machine's other processes leave. Swap counts, but not beyond the size of the memory.
fn left_on_machine(read: ReadFile<'_>) -> Option<usize> {
    let machine = read(Path::new("/proc/meminfo"));
    let total = number(&machine, "MemTotal:")?;
    let available = number(&machine, "MemAvailable:").unwrap_or(total);
    let swap = number(&machine, "SwapFree:").unwrap_or(0);
    available.saturating_add(swap).min(total).checked_mul(KIB)
}

/// The least that is left in the control group that `line` names, and in those above it. A
/// container may see its own group as the root.
fn left_in_groups(line: &str, read: ReadFile<'_>) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let files = match controllers {
        "" => VERSION_2,
        _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
        _ => return None,
    };
    let groups = Path::new(group.trim_start_matches('/')).ancestors();
    groups.filter_map(|group| left_in_group(group, &files, read)).min()
}

fn left_in_group(group: &Path, files: &GroupFiles, read: ReadFile<'_>) -> Option<usize> {
    let folder = Path::new(files.root).join(group);
    let limit = number(&read(&folder.join(files.limit)), "")?;
    let mut used = number(&read(&folder.join(files.usage)), "").unwrap_or(0);
    let statistics = read(&folder.join("memory.stat"));
    for entry in files.cached {
        used = used.saturating_sub(number(&statistics, entry).unwrap_or(0));
    }
    Some(limit.saturating_sub(used))
}

/// The number after `label`. There is none where it says `unlimited` or `max`.
fn number(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(files: &[(&str, &str)]) -> Option<usize> {
        least(&|path| {
            let file = files.iter().find(|(name, _)| Path::new(name) == path);
            file.map_or("", |(_, text)| text).into()
        })
    }

    #[test]
    fn a_resource_limit_counts_less_what_is_in_use() {
        let limits =
            "Max data size  unlimited  unlimited  bytes\nMax address space  9000  9999  bytes";
        let status = "VmSize:\t  2 kB\nVmData:\t 1 kB";
        assert_eq!(
            room(&[("/proc/self/limits", limits), ("/proc/self/status", status)]),
            Some(6952)
        );
        assert_eq!(room(&[]), None);
    }

    #[test]
    fn the_tightest_control_group_counts_in_either_version() {
        let second = [
            ("/proc/self/cgroup", "0::/grader/job"),
            ("/proc/meminfo", "MemTotal: 100 kB"),
            ("/sys/fs/cgroup/grader/job/memory.max", "max"),
            ("/sys/fs/cgroup/grader/memory.max", "5000"),
            ("/sys/fs/cgroup/memory.max", "7000"),
        ];
        assert_eq!(room(&second), Some(5000));
        let first = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3000"),
        ];
        assert_eq!(room(&first), Some(3000));
    }

    #[test]
    fn other_processes_of_a_control_group_count_and_its_cached_files_do_not() {
        let second = [
            ("/proc/self/cgroup", "0::/grader/job"),
            ("/sys/fs/cgroup/grader/job/memory.max", "5000"),
            ("/sys/fs/cgroup/grader/job/memory.current", "100"),
            ("/sys/fs/cgroup/grader/memory.max", "9000"),
            ("/sys/fs/cgroup/grader/memory.current", "8000"),
            ("/sys/fs/cgroup/grader/memory.stat", "anon 7500\ninactive_file 300\nactive_file 200"),
        ];
        assert_eq!(room(&second), Some(1500));
        let first = [
            ("/proc/self/cgroup", "4:memory:/"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3000"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "2000"),
            ("/sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 500"),
        ];
        assert_eq!(room(&first), Some(1500));
    }

    #[test]
    fn other_processes_of_the_machine_count() {
        let machine = "MemTotal: 100 kB\nMemAvailable: 10 kB\nSwapFree: 5 kB";
        assert_eq!(room(&[("/proc/meminfo", machine)]), Some(15 * KIB));
    }
}
