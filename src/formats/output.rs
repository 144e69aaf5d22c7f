//! The one place where files are written: to a temporary file first, which is then renamed.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::TempPath;

use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::{Monitor, lock};

/// The temporary files that exist now, for a process that must end without unwinding.
static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Names the file in an error of writing it.
fn writing(path: &Path, error: Error) -> Error {
    match error.kind() {
        ErrorKind::Io => error.within("cannot write the file").in_file(path),
        _ => error.in_file(path),
    }
}

/// The extension in lower case, less a final `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    name.strip_suffix(".gz")
        .unwrap_or(&name)
        .rsplit_once('.')
        .map_or("", |parts| parts.1)
        .to_owned()
}

/// A complete file that has not yet taken its name. Dropping it leaves any old file as it was.
pub(crate) struct Staged {
    path: PathBuf,
    /// It is closed, so that any number can wait. None for a device or a pipe, which is written directly.
    file: Option<(TempPath, Registration)>,
}

struct Registration(PathBuf);

impl Drop for Registration {
    fn drop(&mut self) {
        lock(&UNFINISHED).remove(&self.0);
    }
}

/// Removes the temporary files of writes under way, and ends the process.
#[cfg(feature = "cli")]
pub(crate) fn abandon(status: i32) -> ! {
    let unfinished = lock(&UNFINISHED);
    for path in unfinished.iter() {
        // Nothing more can be done about a file that will not go.
        let _ = std::fs::remove_file(path);
    }
    std::process::exit(status)
}

/// A file that takes no more bytes once the work is interrupted.
struct Watched<'a> {
    file: &'a File,
    monitor: &'a Monitor,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.monitor.check().map_err(std::io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.file.flush()
    }
}

/// Writes what `fill` gives, compressed if `path` ends in `.gz`, and makes any missing folders.
pub(crate) fn stage(
    path: &Path,
    monitor: &Monitor,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>,
) -> Result<Staged> {
    let write = |file: &File| -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, Watched { file, monitor });
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
        {
            let mut packed = BufWriter::new(flate2::write::GzEncoder::new(
                &mut out,
                flate2::Compression::fast(),
            ));
            fill(&mut packed)?;
            packed
                .into_inner()
                .map_err(std::io::IntoInnerError::into_error)?
                .finish()?;
        } else {
            fill(&mut out)?;
        }
        Ok(out.flush()?)
    };
    let attempt = || {
        let old = std::fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            write(&File::options().write(true).open(path)?)?;
            return Ok(Staged {
                path: path.to_owned(),
                file: None,
            });
        }
        // A rename would replace even a file that may not be written.
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            let error = Error::from(std::io::Error::other("it is write-protected"));
            return Err(error.with_hint("choose another name, or allow writing to it"));
        }
        // Through a symbolic link, it is the file behind it that is replaced.
        let path = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let mut unfinished = lock(&UNFINISHED);
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let file = tempfile::Builder::new()
            .prefix(".hcscript-")
            .suffix(".tmp")
            .make_in(folder, create)?;
        unfinished.insert(file.path().to_owned());
        drop(unfinished);
        let registration = Registration(file.path().to_owned());
        write(file.as_file())?;
        old.map_or(Ok(()), |old| {
            file.as_file().set_permissions(old.permissions())
        })?;
        // A full disk or a quota may show itself only here.
        file.as_file().sync_data()?;
        Ok(Staged {
            path,
            file: Some((file.into_temp_path(), registration)),
        })
    };
    let staged = attempt();
    // Whoever has interrupted may have gone on, and counts on the old file.
    monitor.check()?;
    staged.map_err(|error| writing(path, error))
}

impl Staged {
    pub fn commit(self) -> Result<()> {
        let Some((file, _registration)) = self.file else {
            return Ok(());
        };
        file.persist(&self.path)
            .map_err(|failure| writing(&self.path, failure.error.into()))
    }
}

pub(crate) fn write_text(path: &Path, text: &str, monitor: &Monitor) -> Result<()> {
    stage(path, monitor, |out| Ok(out.write_all(text.as_bytes())?))?.commit()
}

/// Text as the content or a quoted attribute of XML or HTML.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' | '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ => escaped.push(c),
        }
    }
    escaped
}
