//! Lays out and paints a small network, whatever it stands for.
//!
//! A [`scene::Scene`] says what there is to see. A [`Layout`] turns it into a
//! [`placement::Placement`], in which no label overlaps another label or a node, and `paint` draws
//! the two. Nothing depends on the clock, on hash order or on the platform's mathematics, so a scene
//! always gives the same bytes.

mod columns;
mod facing;
mod free;
mod labels;
pub(crate) mod layout;
pub(super) mod paint;
pub(super) mod placement;
pub(super) mod scene;
pub(super) mod spacing;
mod stress;
