//! How long work talks to its caller without printing: notes, progress and interruption.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::error::{Error, ErrorKind, Result};
use crate::text::words::{count, grouped, printable};

/// Receives the notes and the progress of a call, and can interrupt it from another thread.
///
/// Clones share their state. `Monitor::default()` keeps notes until they are taken.
#[derive(Clone, Default)]
pub struct Monitor(Arc<State>);

type Listener = Box<dyn Fn(&str) + Send + Sync>;

#[derive(Default)]
struct State {
    /// Shared with the monitors that [`Monitor::muted`] makes.
    interrupted: Arc<AtomicBool>,
    listener: Option<Listener>,
    notes: Mutex<Vec<String>>,
    warnings: Mutex<Vec<String>>,
    task: Mutex<Option<(&'static str, usize, Instant)>>,
    done: AtomicUsize,
}

/// How far the work under way has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `clustering hyperedges`.
    pub task: &'static str,
    /// The items finished.
    pub done: usize,
    /// The items in all, or 0 if that is not known.
    pub total: usize,
    /// The time since the task began.
    pub elapsed: Duration,
}

/// Ends the task that [`Monitor::begin`] announced when it is dropped.
pub(crate) struct Task<'a>(&'a Monitor);

/// Locks a mutex whose contents stay valid even if a holder panicked.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Monitor {
    /// A monitor that hands each note to `listener` as it is made.
    pub fn with_listener(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self(Arc::new(State {
            listener: Some(Box::new(listener)),
            ..State::default()
        }))
    }

    /// Removes and returns the notes so far: whatever was dropped or guessed.
    pub fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.0.notes))
    }

    /// Makes running and later calls fail with [`ErrorKind::Interrupted`], until [`Self::resume`].
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    /// Lets calls run again after [`Self::interrupt`].
    pub fn resume(&self) {
        self.0.interrupted.store(false, Relaxed);
    }

    /// The state of the work under way, if there is any.
    pub fn progress(&self) -> Option<Progress> {
        let (task, total, start) = (*lock(&self.0.task))?;
        Some(Progress {
            task,
            done: self.0.done.load(Relaxed),
            total,
            elapsed: start.elapsed(),
        })
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
        }
        Ok(())
    }

    /// [`Self::check`] for tight loops: looks only now and then, as `step` counts up.
    #[inline]
    pub(crate) fn check_at(&self, step: usize) -> Result<()> {
        if step.is_multiple_of(1 << 14) {
            self.0.done.store(step, Relaxed);
            return self.check();
        }
        Ok(())
    }

    pub(crate) fn note(&self, note: impl AsRef<str>) {
        let note = printable(note.as_ref());
        match &self.0.listener {
            Some(listener) => listener(&note),
            None => lock(&self.0.notes).push(note.into_owned()),
        }
    }

    /// Says that the result may be wrong. A correct run makes no warning; all else is a note.
    pub(crate) fn warn(&self, warning: impl AsRef<str>) {
        lock(&self.0.warnings).push(printable(warning.as_ref()).into_owned());
        self.note(format!("warning: {}", warning.as_ref()));
    }

    /// Every warning so far.
    pub(crate) fn warnings(&self) -> Vec<String> {
        lock(&self.0.warnings).clone()
    }

    /// A monitor that is interrupted with this one, and whose notes and progress go nowhere.
    pub(crate) fn muted(&self) -> Self {
        Self(Arc::new(State {
            interrupted: self.0.interrupted.clone(),
            listener: Some(Box::new(|_| {})),
            ..State::default()
        }))
    }

    /// Notes `text(count of nouns)`, unless the count is zero.
    pub(crate) fn note_count(
        &self,
        number: usize,
        noun: &str,
        text: impl FnOnce(String) -> String,
    ) {
        if number > 0 {
            self.note(text(count(number, noun)));
        }
    }

    #[must_use]
    pub(crate) fn begin(&self, task: &'static str, total: usize) -> Task<'_> {
        self.0.done.store(0, Relaxed);
        *lock(&self.0.task) = Some((task, total, Instant::now()));
        Task(self)
    }

    pub(crate) fn advance(&self, items: usize) {
        self.0.done.fetch_add(items, Relaxed);
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        *lock(&self.0.0.task) = None;
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").finish_non_exhaustive()
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.task, grouped(self.done))?;
        if let Some(percent) = (100 * self.done).checked_div(self.total) {
            write!(f, " of {} ({percent}%)", grouped(self.total))?;
        }
        write!(f, ", {} s", self.elapsed.as_secs())
    }
}
