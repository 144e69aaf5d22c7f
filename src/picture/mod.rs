//! Pictures as SVG, and the HTML report. Colour never carries a meaning that shape or line does not.

pub(crate) mod charts;
mod layouts;
pub(crate) mod networks;
pub(crate) mod report;
mod scene;
mod style;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::formats::output::{extension, write_text};
use crate::formats::write::unknown_extension;
use crate::model::error::Result;
use crate::text::words::printable;

/// An SVG image. Notebooks show it, and [`Picture::write`] saves it.
#[derive(Clone)]
pub struct Picture {
    svg: Arc<str>,
    title: Arc<str>,
}

impl Picture {
    fn new(title: &str, svg: String) -> Self {
        Self {
            svg: svg.into(),
            title: printable(title).into(),
        }
    }

    /// The SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Writes an `.svg` file.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if extension(path) != "svg" {
            return Err(unknown_extension(path, ".svg"));
        }
        write_text(path, &self.svg)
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
