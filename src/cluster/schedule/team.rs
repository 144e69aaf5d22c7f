//! Threads that stay awake between short parallel stages.
//!
//! A power step on a large piece has two halves of some tens of microseconds each. Rayon's idle
//! threads fall asleep sooner than that, and waking a virtual core takes longer than the work. So
//! while [`drain`] has a task in hand, its idle workers keep asking rayon for work, and [`both`]
//! waits awake for the half that another thread took.
//!
//! Invariants:
//! - No thread waits for work that has not begun. A worker is an ordinary rayon job, so in a busy
//!   pool none starts, and the caller does everything itself without spinning.
//! - A wait keeps its core for [`EAGER`] at most, then offers it to other processes at every turn,
//!   and ends after [`PATIENCE`].
//! - A thread is never a worker twice over, so the depth of its stack does not depend on the data.
//!
//! Cost: one lock for each task, and well under a microsecond for each call of [`both`].

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::{Scope, Yield};

use crate::model::error::{Error, Result};
use crate::model::monitor::lock;

/// How long a waiting thread spins before it starts to offer its core to others.
const EAGER: Duration = Duration::from_micros(5);

/// How long a waiting thread stays awake.
const PATIENCE: Duration = Duration::from_millis(2);

thread_local! {
    /// Whether this thread is a worker of some team, lower down its stack.
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

/// A bounded wait.
struct Wait(Instant);

impl Wait {
    fn begin() -> Self {
        Self(Instant::now())
    }

    /// Lets a moment pass. Returns false once it is time to sleep instead.
    fn pause(&self) -> bool {
        let waited = self.0.elapsed();
        if waited < EAGER {
            std::hint::spin_loop();
        } else {
            std::thread::yield_now();
        }
        waited < PATIENCE
    }
}

/// Runs both closures, side by side if `parallel` and if another thread is free.
pub(in crate::cluster) fn both<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !parallel {
        return (first(), second());
    }
    // Only a hint for how to wait: rayon's join is what orders the two threads' memory.
    let is_second_running = AtomicBool::new(false);
    rayon::join(
        || {
            let result = first();
            if is_second_running.load(Relaxed) {
                let wait = Wait::begin();
                while is_second_running.load(Relaxed) {
                    if !wait.pause() {
                        break;
                    }
                }
            }
            result
        },
        || {
            is_second_running.store(true, Relaxed);
            let result = second();
            is_second_running.store(false, Relaxed);
            result
        },
    )
}

/// Calls `work` on each of `parts`, sharing them among the free threads.
pub(in crate::cluster) fn for_each<T: Send>(parts: &mut [T], work: &(impl Fn(&mut T) + Sync)) {
    match parts {
        [] => {}
        [only] => work(only),
        _ => {
            let (left, right) = parts.split_at_mut(parts.len() / 2);
            both(true, || for_each(left, work), || for_each(right, work));
        }
    }
}

/// Does `tasks`, and the tasks that `work` makes of each, until none is left. Fails if any did.
///
/// A worker goes on with the last task that it made, whose data is in its cache, and leaves the
/// others to the team.
pub(in crate::cluster) fn drain<T: Send>(
    tasks: Vec<T>,
    work: impl Fn(T) -> Result<Vec<T>> + Sync,
) -> Result<()> {
    let team = Team {
        work: &work,
        waiting: AtomicUsize::new(tasks.len()),
        unfinished: AtomicUsize::new(tasks.len()),
        tasks: Mutex::new(tasks),
        workers: AtomicUsize::new(1),
        failure: Mutex::default(),
    };
    rayon::scope(|scope| team.serve(scope));
    let failure = lock(&team.failure).take();
    failure.map_or(Ok(()), Err)
}

struct Team<'a, T> {
    work: &'a (dyn Fn(T) -> Result<Vec<T>> + Sync),
    tasks: Mutex<Vec<T>>,
    /// The length of `tasks`, which idle workers watch without taking the lock.
    waiting: AtomicUsize,
    /// The tasks that are waiting or in hand.
    unfinished: AtomicUsize,
    /// The workers that are serving, or have been called and are yet to start.
    workers: AtomicUsize,
    failure: Mutex<Option<Error>>,
}

/// Marks this thread as a worker until it is dropped.
struct Shift {
    was_worker: bool,
}

impl Drop for Shift {
    fn drop(&mut self) {
        IS_WORKER.set(self.was_worker);
    }
}

impl<T: Send> Team<'_, T> {
    /// Works until nothing is left, or nothing has come for a while. A worker looks at the list
    /// after it has added to it, so no task is left behind.
    fn serve<'scope>(&'scope self, scope: &Scope<'scope>) {
        let _shift = Shift {
            was_worker: IS_WORKER.replace(true),
        };
        let mut next = self.wait_for_task();
        while let Some(task) = next {
            self.call_workers(scope, rayon::current_num_threads() - 1);
            next = self.perform(task).or_else(|| self.wait_for_task());
        }
        self.workers.fetch_sub(1, Relaxed);
    }

    /// Asks for one more worker, unless every thread of the pool is one. Each calls the next, so
    /// that a team has its full size from the start. That chain ends after `most`, or workers that
    /// find nothing to do would call each other for ever.
    fn call_workers<'scope>(&'scope self, scope: &Scope<'scope>, most: usize) {
        let threads = rayon::current_num_threads();
        let one_more = |workers| (most > 0 && workers < threads).then_some(workers + 1);
        if self
            .workers
            .fetch_update(Relaxed, Relaxed, one_more)
            .is_err()
        {
            return;
        }
        scope.spawn(move |scope| {
            if IS_WORKER.get() {
                self.workers.fetch_sub(1, Relaxed);
            } else {
                self.call_workers(scope, most - 1);
                self.serve(scope);
            }
        });
    }

    /// Does a task, and returns the one to go on with.
    fn perform(&self, task: T) -> Option<T> {
        let mut made = (self.work)(task).unwrap_or_else(|error| {
            *lock(&self.failure) = Some(error);
            Vec::new()
        });
        let Some(next) = made.pop() else {
            self.unfinished.fetch_sub(1, Relaxed);
            return None;
        };
        if !made.is_empty() {
            self.unfinished.fetch_add(made.len(), Relaxed);
            let mut tasks = lock(&self.tasks);
            tasks.append(&mut made);
            self.waiting.store(tasks.len(), Relaxed);
        }
        Some(next)
    }

    /// The next task on the list. Until there is one, helps with the other workers' stages.
    fn wait_for_task(&self) -> Option<T> {
        let mut wait = Wait::begin();
        while self.unfinished.load(Relaxed) > 0 {
            if self.waiting.load(Relaxed) > 0 {
                let mut tasks = lock(&self.tasks);
                if let Some(task) = tasks.pop() {
                    self.waiting.store(tasks.len(), Relaxed);
                    return Some(task);
                }
            } else if rayon::yield_now() == Some(Yield::Executed) {
                wait = Wait::begin();
            } else if !wait.pause() {
                break;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    /// Counts the leaves of a binary tree of tasks, each of which also forks.
    fn leaves(depth: u32) -> usize {
        let count = AtomicUsize::new(0);
        let work = |depth: u32| {
            if depth == 0 {
                count.fetch_add(1, Relaxed);
                return Ok(Vec::new());
            }
            let (left, right) = both(true, || depth - 1, || depth - 1);
            Ok(vec![left, right])
        };
        drain(vec![depth], work).unwrap();
        count.into_inner()
    }

    #[test]
    fn every_task_is_done_once_even_inside_a_busy_pool() {
        for threads in [1, 2, 7] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let counts: Vec<usize> = (pool.build().unwrap())
                .install(|| (0..40).into_par_iter().map(|i| leaves(i % 10)).collect());
            let wanted: Vec<usize> = (0..40).map(|i| 1 << (i % 10)).collect();
            assert_eq!(counts, wanted);
        }
    }

    #[test]
    fn a_failure_is_returned() {
        let work = |task: u32| match task {
            0 => Err(Error::data("the last task")),
            _ => Ok(vec![task - 1]),
        };
        let error = drain(vec![3, 50], work).unwrap_err();
        assert!(error.to_string().contains("the last task"));
    }
}
