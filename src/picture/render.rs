//! SVG as PNG, through resvg, and as PDF, through krilla.
//!
//! The text is set in the built-in DejaVu Sans Condensed, so a picture has the same bytes on every
//! machine. Only if that font lacks a character are the machine's own fonts searched for it.

mod png;
mod shapes;
mod strokes;

use std::collections::BTreeSet;
use std::path::Path;

use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::usvg::fontdb::Source;
use resvg::usvg::{Group, Node, Options, Tree};

use crate::formats::output::{extension, stage};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::text::words::listed;

/// An inch in the units of SVG and of PDF.
const SVG_INCH: f32 = 96.0;
const PDF_INCH: f32 = 72.0;

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::data(format!("cannot render the picture: {cause}"))
}

/// Writes `svg` as PNG or as PDF, whichever the extension of `path` names.
pub(super) fn write(svg: &str, path: &Path, monitor: &Monitor) -> Result<()> {
    let mut tree = parse(svg, false)?;
    if !missing_characters(tree.root()).is_empty() {
        tree = parse(svg, true)?;
    }
    let missing = missing_characters(tree.root());
    if !missing.is_empty() {
        monitor.warn(format!(
            "{}: no font on this machine has {}, so boxes stand in their place; an .svg file keeps them",
            path.display(),
            listed(&missing, 5)
        ));
    }
    monitor.check()?;
    let parts = match extension(path).as_str() {
        "png" => png::png(&tree, monitor)?,
        _ => vec![pdf(&tree)?],
    };
    stage(path, monitor, |out| {
        Ok(parts.iter().try_for_each(|part| out.write_all(part))?)
    })?
    .commit()
}

fn parse(svg: &str, with_system_fonts: bool) -> Result<Tree> {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    let own = [
        dejavu::sans_condensed::regular(),
        dejavu::sans_condensed::bold(),
    ]
    .map(|font| fonts.load_font_source(Source::Binary(std::sync::Arc::new(font)))[0]);
    if with_system_fonts {
        fonts.load_system_fonts();
    }
    let [regular, bold] = own;
    options.font_resolver.select_font =
        Box::new(move |font, _| Some(if font.weight() > 500 { bold } else { regular }));
    Tree::from_str(svg, &options).map_err(failure)
}

/// The characters under `group` for which no font had a glyph.
fn missing_characters(group: &Group) -> BTreeSet<String> {
    let mut missing = BTreeSet::new();
    for node in group.children() {
        match node {
            Node::Group(inner) => missing.extend(missing_characters(inner)),
            Node::Text(text) => {
                let spans = text.layouted().iter();
                let glyphs = spans.flat_map(|span| &span.positioned_glyphs);
                // Glyph 0 of any font is the box for an unknown character.
                let boxes = glyphs.filter(|glyph| glyph.id.0 == 0);
                missing.extend(boxes.map(|glyph| glyph.text.clone()));
            }
            Node::Path(_) | Node::Image(_) => {}
        }
    }
    missing
}

fn pdf(tree: &Tree) -> Result<Vec<u8>> {
    let scale = PDF_INCH / SVG_INCH;
    let size =
        krilla::geom::Size::from_wh(tree.size().width() * scale, tree.size().height() * scale);
    let size = size.ok_or_else(|| failure("it has no size"))?;
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    let bytes = document.finish();
    bytes.map_err(|error| failure(format_args!("{error:?}")))
}
