//! How much memory this process may use, where the system tells it as Linux does.
//!
//! An allocation that fails ends the process, and with it a notebook's variables. So a call that has
//! no limit of its own asks here before it makes something large.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::error::{Error, Result};

/// So much is always allowed, so a small call reads no file.
const HARMLESS_BYTES: usize = 256 << 20;

/// The first number after `label` at the start of a line of `text`.
fn number_after(text: &str, label: &str) -> Option<usize> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// The tightest limit that also counts memory which is only reserved, as `ulimit -v` does.
pub(crate) fn reservation_limit() -> Option<usize> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let labels = ["Max address space", "Max data size"].into_iter();
    labels
        .filter_map(|label| number_after(&limits, label))
        .min()
}

/// The tightest limit of the control groups, which containers and batch systems set.
fn group_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/"))?;
    let limit = |group: &Path| {
        let file = Path::new("/sys/fs/cgroup").join(group).join("memory.max");
        number_after(&read_to_string(file).ok()?, "")
    };
    Path::new(own).ancestors().filter_map(limit).min()
}

/// The most that this process can have now, swap space included.
fn most_bytes() -> usize {
    let sizes = read_to_string("/proc/meminfo").unwrap_or_default();
    let bytes = |label| Some(number_after(&sizes, label)? * 1024);
    let resident = [group_limit(), bytes("MemTotal:")]
        .into_iter()
        .flatten()
        .min();
    let with_swap =
        resident.map(|resident| resident.saturating_add(bytes("SwapTotal:").unwrap_or(0)));
    [reservation_limit(), with_swap]
        .into_iter()
        .flatten()
        .min()
        .unwrap_or(usize::MAX)
}

/// Fails if `call` cannot have `count` things of `bytes_each`, which must not be overstated. `narrow`
/// says how to get a smaller result.
pub(crate) fn check_memory(
    call: &str,
    count: usize,
    bytes_each: usize,
    narrow: &str,
) -> Result<()> {
    static ALLOWED: AtomicUsize = AtomicUsize::new(HARMLESS_BYTES);
    let bytes = count.saturating_mul(bytes_each);
    if bytes <= ALLOWED.load(Relaxed) {
        return Ok(());
    }
    // The limits are read again before each refusal, since the user may have raised them.
    let most = most_bytes().max(HARMLESS_BYTES);
    ALLOWED.store(most, Relaxed);
    if bytes <= most {
        return Ok(());
    }
    const TENTH: usize = 100_000_000;
    let [needed, given] = [bytes.div_ceil(TENTH), most / TENTH].map(|tenths| tenths as f64 / 10.0);
    let cause = format!(
        "{call} would need about {needed:.1} GB of memory, but this process may have {given:.1} GB"
    );
    Err(Error::limit(cause).with_hint(format!("{narrow}; or give it more memory")))
}
