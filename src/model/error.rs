//! The one error type: a kind to match on, a cause, a place and a hint.

use std::fmt;
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

use crate::text::words::printable;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file, a table or a list of hyperedges holds something that it must not.
    Data,
    /// An argument or option is unknown, of the wrong type or out of range.
    Argument,
    /// The work would pass a stated limit, such as `max_edges`.
    Limit,
    /// A script does not parse, or failed in the language itself.
    Script,
    /// [`Monitor::interrupt`](crate::Monitor::interrupt) was called.
    Interrupted,
}

/// A fault, with its place and a way to mend it where those are known.
#[derive(Clone)]
pub struct Error(Box<Facts>);

#[derive(Clone)]
struct Facts {
    kind: ErrorKind,
    cause: String,
    hint: Option<String>,
    path: Option<PathBuf>,
    line: Option<usize>,
    excerpts: Vec<Excerpt>,
}

/// A line of a script or pattern, and the character in it that is at fault.
#[derive(Clone)]
pub(crate) struct Excerpt {
    /// Where the line stands, such as `align.rhai:4:9`.
    pub place: String,
    pub text: String,
    /// Counted in characters from 0.
    pub column: usize,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Facts {
            kind,
            cause: cause.into(),
            hint: None,
            path: None,
            line: None,
            excerpts: Vec::new(),
        }))
    }

    pub(crate) fn data(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Data, cause)
    }

    pub(crate) fn argument(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Argument, cause)
    }

    pub(crate) fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "interrupted")
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }

    pub(crate) fn io(action: &str, error: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action}: {error}"))
    }

    /// A `panic` that was caught.
    pub(crate) fn internal(panic: &dyn std::any::Any) -> Self {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(panic.downcast_ref::<&str>().copied());
        let cause = format!("internal error: {}", message.unwrap_or("no message"));
        Self::new(ErrorKind::Script, cause)
            .with_hint("this is a fault in hcscript; please report it with the script")
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn with_hint_if(self, hint: Option<String>) -> Self {
        match hint {
            Some(hint) => self.with_hint(hint),
            None => self,
        }
    }

    /// Names the file at fault, unless a deeper call has done so.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        if self.0.kind != ErrorKind::Interrupted {
            self.0.path.get_or_insert_with(|| path.to_owned());
        }
        self
    }

    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Puts `context` before the cause, as in `row 7: the weight is negative`.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        if self.0.kind != ErrorKind::Interrupted {
            self.0.cause = format!("{context}: {}", self.0.cause);
        }
        self
    }

    pub(crate) fn with_excerpt(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpts.push(excerpt);
        self
    }

    /// The sort of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place or the hint.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The data file at fault.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line of that file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const REACH: usize = 100;
        let skipped = self.column.saturating_sub(REACH);
        let shown = |count: usize| {
            let part: String = self.text.chars().skip(skipped).take(count).collect();
            printable(&part.replace('\t', "    ")).into_owned()
        };
        let indent = " ".repeat(shown(self.column - skipped).width());
        let line = shown(2 * REACH);
        write!(f, "\n --> {}\n  | {line}\n  | {indent}^", self.place)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path(), self.line()) {
            (Some(path), Some(line)) => write!(f, "{}, line {line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&printable(self.cause()))?;
        for excerpt in &self.0.excerpts {
            excerpt.fmt(f)?;
        }
        match self.hint() {
            Some(hint) => write!(f, "\nhint: {}", printable(hint)),
            None => Ok(()),
        }
    }
}

// `main` and `unwrap` show an error through `Debug`, so it reads as `Display` does.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// Says neither "read" nor "write": the code that opened the file knows which, and puts it first.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, error.to_string())
    }
}

/// Passes a weight that is finite and not negative.
pub(crate) fn check_weight(weight: f64) -> Result<f64> {
    if weight.is_finite() && weight >= 0.0 {
        // Adding zero turns -0.0 into 0.0.
        return Ok(weight + 0.0);
    }
    let fault = match weight {
        _ if weight.is_nan() => "the weight is NaN, not a number".to_owned(),
        _ if weight < 0.0 => format!("the weight {weight} is negative"),
        _ => "the weight is infinite".to_owned(),
    };
    Err(Error::data(fault).with_hint("weights must be finite and not negative"))
}
