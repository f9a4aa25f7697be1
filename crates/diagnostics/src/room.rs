//! How much more memory Linux lets this process have.

use std::fs;
use std::path::Path;

const KIB: usize = 1 << 10;

/// The bytes that are left under the tightest bound, if one is known.
pub(crate) fn of_process() -> Option<usize> {
    least(&|path| fs::read_to_string(path).unwrap_or_default())
}

fn least(read: &dyn Fn(&Path) -> String) -> Option<usize> {
    let [limits, status, groups, machine] =
        ["/proc/self/limits", "/proc/self/status", "/proc/self/cgroup", "/proc/meminfo"]
            .map(|path| read(Path::new(path)));
    let left = |bound: Option<usize>, used| {
        Some(bound?.saturating_sub(number(&status, used).unwrap_or(0) * KIB))
    };
    let physical = number(&machine, "MemTotal:").and_then(|kib| kib.checked_mul(KIB));
    let resident = groups.lines().filter_map(|line| group_bound(line, read)).chain(physical).min();
    let bounds = [
        left(number(&limits, "Max address space"), "VmSize:"),
        left(number(&limits, "Max data size"), "VmData:"),
        left(resident, "VmRSS:"),
    ];
    bounds.into_iter().flatten().min()
}

/// The least limit of the control group that `line` names, and of those above it. A container may
/// see its own group as the root.
fn group_bound(line: &str, read: &dyn Fn(&Path) -> String) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (root, file) = match controllers {
        "" => ("/sys/fs/cgroup", "memory.max"),
        _ if controllers.split(',').any(|name| name == "memory") => {
            ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
        }
        _ => return None,
    };
    let groups = Path::new(group.trim_start_matches('/')).ancestors();
    groups.filter_map(|group| number(&read(&Path::new(root).join(group).join(file)), "")).min()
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
}
