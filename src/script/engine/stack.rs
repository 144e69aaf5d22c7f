//! The stack that scripts run on.
//!
//! Rhai parses, evaluates and frees by recursion, and an overflow of the stack would abort the
//! process. So scripts get a thread with a large stack. That is only reserved, but batch systems
//! limit even what a job reserves (`ulimit -v`). There the stack is smaller, and a script that
//! comes near its end gets an error.

use std::cell::Cell;
use std::sync::{LazyLock, Mutex};

use crate::model::error::{Error, Result};
use crate::model::memory::reservation_limit;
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
pub(in crate::script) fn on_script_stack<T: Send>(
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    static WANTED: LazyLock<usize> = LazyLock::new(|| {
        reservation_limit().map_or(MOST_BYTES, |limit| {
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
        match on_thread(bytes, run) {
            Ok(outcome) => return outcome.unwrap_or_else(|panic| Err(Error::internal(&*panic))),
            Err(_) if bytes / 4 >= LEAST_BYTES => bytes /= 4,
            Err(error) => return Err(Error::io("start a thread", &error)),
        }
    }
}

/// Runs `work` on a new thread whose stack has so many `bytes`. The outer error is the thread's
/// failure to start, and the inner one a panic.
fn on_thread<T: Send>(
    bytes: usize,
    work: impl FnOnce() -> T + Send,
) -> std::io::Result<std::thread::Result<T>> {
    // A forked process has lost the threads of rayon's global pool, and would wait for them for
    // ever. So there the script's thread is a pool by itself.
    #[cfg(feature = "python")]
    if crate::model::fork::is_forked() {
        use std::panic::{AssertUnwindSafe, catch_unwind};

        let builder = rayon::ThreadPoolBuilder::new().num_threads(1);
        let pool = builder
            .stack_size(bytes)
            .build()
            .map_err(std::io::Error::other)?;
        return Ok(pool.install(|| catch_unwind(AssertUnwindSafe(work))));
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(bytes);
        builder
            .spawn_scoped(scope, work)
            .map(|thread| thread.join())
    })
}
