//! How long work talks to its caller without printing: notes, warnings, progress and interruption.

mod remark;

use std::fmt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::error::{Error, Result};
use crate::text::words::{count, grouped, printable};
pub(crate) use remark::Remark;

/// Receives the notes and the progress of a call, and can interrupt it from another thread.
///
/// A note tells of something routine that was dropped or guessed. One that starts with `warning: `
/// says that the result may be wrong, and a correct run makes none of those.
///
/// Clones share their state. `Monitor::default()` keeps notes until they are taken.
#[derive(Clone, Default)]
pub struct Monitor(Arc<State>);

type Listener = Box<dyn Fn(Remark) + Send + Sync>;

#[derive(Default)]
struct State {
    /// Shared with every monitor that is made from this one.
    interrupted: Arc<AtomicBool>,
    /// Shared with those that [`Monitor::about`] makes.
    work: Arc<Work>,
    audience: Audience,
    notes: Mutex<Vec<Remark>>,
}

#[derive(Default)]
struct Work {
    /// Each one once, in the order in which they came.
    warnings: Mutex<Vec<String>>,
    task: Mutex<Option<Announced>>,
    done: AtomicUsize,
}

#[derive(Clone, Copy)]
struct Announced {
    task: &'static str,
    total: usize,
    start: Instant,
}

/// Where a monitor's notes go.
#[derive(Default)]
enum Audience {
    /// They are kept until they are taken.
    #[default]
    Later,
    Listener(Listener),
    /// They are kept, and passed on to `parent` in one line at the end.
    File {
        parent: Monitor,
        path: String,
    },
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
        Self::with_remarks(move |remark| listener(&remark.flattened()))
    }

    /// [`Self::with_listener`] for our own front ends, which get notes and warnings apart.
    pub(crate) fn with_remarks(listener: impl Fn(Remark) + Send + Sync + 'static) -> Self {
        Self(Arc::new(State {
            audience: Audience::Listener(Box::new(listener)),
            interrupted: Arc::default(),
            work: Arc::default(),
            notes: Mutex::default(),
        }))
    }

    /// Removes and returns the notes so far: whatever was dropped or guessed.
    pub fn take_notes(&self) -> Vec<String> {
        let notes = std::mem::take(&mut *lock(&self.0.notes));
        notes.iter().map(Remark::flattened).collect()
    }

    /// Makes running and later calls fail with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted), until [`Self::resume`].
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    /// Lets calls run again after [`Self::interrupt`].
    pub fn resume(&self) {
        self.0.interrupted.store(false, Relaxed);
    }

    /// The state of the work under way, if there is any.
    pub fn progress(&self) -> Option<Progress> {
        let Announced { task, total, start } = (*lock(&self.0.work.task))?;
        Some(Progress {
            task,
            done: self.0.work.done.load(Relaxed),
            total,
            elapsed: start.elapsed(),
        })
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_interrupted() {
            return Err(Error::interrupted());
        }
        Ok(())
    }

    /// [`Self::check`] for tight loops: looks only now and then, as `step` counts up.
    #[inline]
    pub(crate) fn check_at(&self, step: usize) -> Result<()> {
        if step.is_multiple_of(1 << 14) {
            self.0.work.done.store(step, Relaxed);
            return self.check();
        }
        Ok(())
    }

    /// Tells of something routine. By custom it starts with its subject: a file, graph or function.
    pub(crate) fn note(&self, note: impl AsRef<str>) {
        self.deliver(Remark::Note(printable(note.as_ref()).into_owned()));
    }

    /// Says that the result may be wrong. A correct run makes no warning; all else is a note.
    pub(crate) fn warn(&self, warning: impl AsRef<str>) {
        let warning = printable(warning.as_ref());
        let mut warnings = lock(&self.0.work.warnings);
        // Interrupted work has no result for a report to warn of.
        if !self.is_interrupted() && !warnings.iter().any(|earlier| *earlier == warning) {
            warnings.push(warning.to_string());
        }
        drop(warnings);
        self.deliver(Remark::Warning(warning.into_owned()));
    }

    fn deliver(&self, remark: Remark) {
        match &self.0.audience {
            Audience::Listener(listener) => listener(remark),
            Audience::File { parent, .. } if remark.is_warning() => parent.deliver(remark),
            Audience::File { .. } | Audience::Later => lock(&self.0.notes).push(remark),
        }
    }

    /// Every warning so far, each once, without the `warning: ` that it had as a note.
    pub fn warnings(&self) -> Vec<String> {
        lock(&self.0.work.warnings).clone()
    }

    /// Starts its [`Self::warnings`] with those of `earlier` work, without giving them again.
    #[cfg(feature = "python")]
    pub(crate) fn recall(&self, earlier: Vec<String>) {
        *lock(&self.0.work.warnings) = earlier;
    }

    /// A monitor for the work on one file. It is this one, except that its routine notes come as
    /// one line, when it is dropped.
    pub(crate) fn about(&self, path: &Path) -> Self {
        Self(Arc::new(State {
            interrupted: self.0.interrupted.clone(),
            work: self.0.work.clone(),
            audience: Audience::File {
                parent: self.clone(),
                path: printable(&path.display().to_string()).into_owned(),
            },
            notes: Mutex::default(),
        }))
    }

    /// A monitor that is interrupted with this one, and whose notes and progress go nowhere.
    pub(crate) fn muted(&self) -> Self {
        Self(Arc::new(State {
            interrupted: self.0.interrupted.clone(),
            work: Arc::default(),
            audience: Audience::Listener(Box::new(|_| {})),
            notes: Mutex::default(),
        }))
    }

    /// A monitor for work that may be left to end by itself. It is this one, except that it must be
    /// interrupted on its own, for good, and then falls silent.
    pub(crate) fn apart(&self) -> Self {
        let interrupted = Arc::<AtomicBool>::default();
        let (parent, is_silent) = (self.clone(), interrupted.clone());
        let listener = move |remark| {
            if !is_silent.load(Relaxed) {
                parent.deliver(remark);
            }
        };
        Self(Arc::new(State {
            interrupted,
            work: self.0.work.clone(),
            audience: Audience::Listener(Box::new(listener)),
            notes: Mutex::default(),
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

    /// Warns of `text(count of nouns)`, unless the count is zero.
    pub(crate) fn warn_count(
        &self,
        number: usize,
        noun: &str,
        text: impl FnOnce(String) -> String,
    ) {
        if number > 0 {
            self.warn(text(count(number, noun)));
        }
    }

    #[must_use]
    pub(crate) fn begin(&self, task: &'static str, total: usize) -> Task<'_> {
        self.0.work.done.store(0, Relaxed);
        let start = Instant::now();
        *lock(&self.0.work.task) = Some(Announced { task, total, start });
        Task(self)
    }

    pub(crate) fn advance(&self, items: usize) {
        self.0.work.done.fetch_add(items, Relaxed);
    }
}

/// The notes on the file at `path` as one, which names the file once.
fn in_one_line(path: &str, notes: &[Remark]) -> String {
    // A graph is called after its file, less the extensions.
    let file = Path::new(path).file_name().unwrap_or_default();
    let file = file.to_string_lossy();
    let is_the_file = |subject: &str| {
        let extensions = file.strip_prefix(subject);
        extensions.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let own_prefix = format!("{path}: ");
    let mut clauses: Vec<&str> = Vec::new();
    for Remark::Note(note) | Remark::Warning(note) in notes {
        let clause = match (note.strip_prefix(&own_prefix), note.split_once(": ")) {
            (Some(clause), _) => clause,
            (None, Some((subject, clause))) if is_the_file(subject) => clause,
            _ => note,
        };
        if !clauses.contains(&clause) {
            clauses.push(clause);
        }
    }
    format!("{own_prefix}{}", clauses.join("; "))
}

impl Drop for State {
    fn drop(&mut self) {
        let notes = lock(&self.notes);
        if let Audience::File { parent, path } = &self.audience
            && !notes.is_empty()
        {
            parent.note(in_one_line(path, &notes));
        }
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        *lock(&self.0.0.work.task) = None;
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
