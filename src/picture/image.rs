//! A finished picture, and its files.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::formats::output::{extension, write_text};
use crate::formats::write::unknown_extension;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::text::words::printable;

/// An image. Notebooks show it, and [`Picture::write`] saves it as SVG, PNG or PDF.
#[derive(Clone)]
pub struct Picture {
    svg: Arc<str>,
    title: Arc<str>,
}

impl Picture {
    pub(super) fn new(title: &str, svg: String) -> Self {
        Self {
            svg: svg.into(),
            title: printable(title).into(),
        }
    }

    /// The SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Writes an `.svg` or `.pdf` file, or a `.png` file of 300 dots an inch. The last two need the
    /// default feature `render`, and carry their own font. A character that neither it nor a font of
    /// the machine has is drawn as a box.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_monitored(path.as_ref(), &Monitor::default())
    }

    /// As [`Self::write`], with a warning if no font has some of the picture's characters.
    pub(crate) fn write_monitored(&self, path: &Path, monitor: &Monitor) -> Result<()> {
        match extension(path).as_str() {
            "svg" => write_text(path, &self.svg, monitor),
            "png" | "pdf" => self.render(path, monitor),
            _ => Err(unknown_extension(path, ".svg, .png or .pdf")),
        }
    }

    #[cfg(feature = "render")]
    fn render(&self, path: &Path, monitor: &Monitor) -> Result<()> {
        super::render::write(&self.svg, path, monitor).map_err(|error| error.in_file(path))
    }

    #[cfg(not(feature = "render"))]
    fn render(&self, path: &Path, _: &Monitor) -> Result<()> {
        let cause = "PNG and PDF need the feature `render`, which this build of hcscript lacks";
        Err(crate::model::error::Error::argument(cause)
            .in_file(path)
            .with_hint("write an .svg file, or build hcscript with `--features render`"))
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture: {}", self.title)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
