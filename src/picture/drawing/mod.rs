//! What every picture is drawn with. Lengths are in pixels, 96 to the inch, and y grows downwards.

pub(super) mod geometry;
pub(super) mod legend;
pub(super) mod page;
pub(super) mod scales;
pub(super) mod style;
pub(super) mod svg;
pub(super) mod text;
