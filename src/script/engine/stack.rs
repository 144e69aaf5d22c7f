//! The stack that scripts run on.
//!
//! Rhai parses, evaluates and frees by recursion, and an overflow of the stack would abort the
//! process. So scripts get a thread with a large stack. That is only reserved, but batch systems
//! limit even what a job reserves (`ulimit -v`). There the stack is smaller, and a script that
//! comes near its end gets an error.

use std::cell::Cell;
use std::sync::{LazyLock, Mutex};

use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::lock;

/// Enough for the deepest calls and expressions that `limits` allows, without optimisation.
const MOST_BYTES: usize = 1 << 30;
const LEAST_BYTES: usize = 16 << 20;

/// Under a limit, the stack takes one part in this many, and leaves the rest for the data.
const SHARE: usize = 16;

thread_local! {
    /// The address below which this thread's stack is nearly used up. Stacks grow downwards.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

/// The tightest limit that counts reserved memory, where the system tells it as Linux does.
fn memory_limit() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let bytes = limits.lines().filter_map(|line| {
        let values = line.strip_prefix("Max address space");
        let values = values.or(line.strip_prefix("Max data size"))?;
        values.split_whitespace().next()?.parse().ok()
    });
    bytes.min()
}

/// An address in the caller's frame.
#[inline]
fn here() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// Fails if the running script has nearly used up its stack.
#[inline]
pub(super) fn check() -> Result<()> {
    if here() < FLOOR.get() {
        let error = Error::limit("the script's calls nest too deeply for the memory that it has");
        return Err(error.with_hint("use a loop in place of recursion, or raise `ulimit -v`"));
    }
    Ok(())
}

/// Runs `work` on a stack whose size is known, and turns a panic into an error.
pub(super) fn on_script_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    static WANTED: LazyLock<usize> = LazyLock::new(|| {
        memory_limit().map_or(MOST_BYTES, |limit| {
            (limit / SHARE).clamp(LEAST_BYTES, MOST_BYTES)
        })
    });
    // A thread that fails to start drops what it was given, so it only borrows the work.
    let work = Mutex::new(Some(work));
    let mut bytes = *WANTED;
    loop {
        let run = || {
            // The last quarter is kept for whatever the deepest call of the script does in Rust.
            FLOOR.set(here().saturating_sub(bytes / 4 * 3));
            let work = lock(&work).take().expect("only one thread starts");
            work()
        };
        let started = std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(bytes);
            let thread = builder.spawn_scoped(scope, run);
            thread.map(|thread| thread.join())
        });
        match started {
            Ok(outcome) => return outcome.unwrap_or_else(|panic| Err(internal_error(&*panic))),
            Err(_) if bytes / 4 >= LEAST_BYTES => bytes /= 4,
            Err(error) => return Err(Error::io("start a thread", &error)),
        }
    }
}

fn internal_error(panic: &dyn std::any::Any) -> Error {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let message = owned.or(panic.downcast_ref::<&str>().copied());
    let cause = format!("internal error: {}", message.unwrap_or("no message"));
    Error::new(ErrorKind::Script, cause)
        .with_hint("this is a fault in hcscript; please report it with the script")
}
