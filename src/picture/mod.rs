//! Pictures, the HTML report and the files for Cytoscape.
//!
//! Every picture is made as SVG, and PNG and PDF are rendered from that. The folders build on each
//! other: `drawing` knows shapes, text and legends; `network` lays out and paints any small network;
//! `clusters` and `charts` turn results into pictures; `report` and `cytoscape` pack those into files.

pub(crate) mod charts;
pub(crate) mod clusters;
pub(crate) mod cytoscape;
mod drawing;
mod image;
pub(crate) mod network;
#[cfg(feature = "render")]
mod render;
pub(crate) mod report;

pub use image::Picture;
