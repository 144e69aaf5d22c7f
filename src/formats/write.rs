//! Writes tables, graphs and hypergraphs in the format that the file's extension names.

use std::path::Path;

use super::hypergraphs::{hif, schype};
use super::networks::writing::Network;
use super::options::{Format, WriteOptions};
use super::output::{Staged, extension, stage};
use super::tables::writing;
use super::{columnar, excel};
use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::table::Table;

pub(crate) fn unknown_extension(path: &Path, choices: &str) -> Error {
    Error::argument("the extension names no format for this")
        .in_file(path)
        .with_hint(format!("use {choices}"))
}

impl Table {
    /// Writes `.csv`, `.tsv` (or `.txt`), `.xlsx`, `.json`, `.parquet` or `.arrow`, gzipped if `.gz`
    /// follows. A failure leaves any old file whole.
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        self.stage(path.as_ref(), options, monitor)?.commit()
    }

    pub(crate) fn stage(
        &self,
        path: &Path,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<Staged> {
        let _task = monitor.begin("writing rows", self.height());
        match extension(path).as_str() {
            "csv" => stage(path, monitor, |out| {
                writing::write(self, b',', !options.raw, out, monitor)
            }),
            "tsv" | "txt" | "tab" => stage(path, monitor, |out| {
                writing::write(self, b'\t', false, out, monitor)
            }),
            "xlsx" => stage(path, monitor, |out| excel::write(self, out, monitor)),
            "json" => stage(path, monitor, |out| {
                columnar::write_json(self, out, monitor)
            }),
            "parquet" => stage(path, monitor, |out| {
                columnar::write(self, Format::Parquet, out)
            }),
            "arrow" | "feather" | "ipc" => stage(path, monitor, |out| {
                columnar::write(self, Format::Arrow, out)
            }),
            _ => Err(unknown_extension(
                path,
                ".csv, .tsv, .xlsx, .json, .parquet or .arrow",
            )),
        }
    }
}

impl Graph {
    /// Writes `.sif` or `.graphml`, or else [`Self::links`] in any format of [`Table::write`].
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "sif" => stage(path, monitor, |out| Network::of_graph(self)?.write_sif(out))?.commit(),
            "graphml" => stage(path, monitor, |out| {
                Network::of_graph(self)?.write_graphml(out)
            })?
            .commit(),
            _ => self.links()?.write(path, options, monitor),
        }
    }
}

impl Hypergraph {
    /// Writes HIF (`.hif`, `.json`) or SCHype's format (`.txt`, `.schype`), gzipped if `.gz` follows.
    ///
    /// Fails, and leaves any old file whole, on a name or a hyperedge that the format cannot hold.
    pub fn write(&self, path: impl AsRef<Path>, monitor: &Monitor) -> Result<()> {
        let path = path.as_ref();
        let _task = monitor.begin("writing hyperedges", self.num_edges());
        match extension(path).as_str() {
            "hif" | "json" => stage(path, monitor, |out| hif::write(self, out, monitor))?.commit(),
            "txt" | "schype" => {
                stage(path, monitor, |out| schype::write(self, out, monitor))?.commit()
            }
            _ => Err(unknown_extension(
                path,
                ".hif or .json for HIF, or .txt for SCHype's format; h.edges is a table",
            )),
        }
    }
}
