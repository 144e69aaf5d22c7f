//! Saved clusterings: a zip of Parquet tables with a JSON manifest. `docs/saving.md` describes the
//! format.
//!
//! Every file that was once written must open for good, so the layout is stated here and not derived
//! from the model's types. A file is not trusted: the reader checks each number in it against
//! whatever the rest of the crate will use that number for.

mod archive;
mod clusters;
mod hypergraph;
mod manifest;
mod networks;
#[cfg(feature = "python")]
pub(crate) mod parcel;

use std::path::Path;

use super::input::bytes::read_bytes;
use super::output::{extension, stage};
use super::write::unknown_extension;
use crate::cluster::clustering::Clustering;
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use archive::{Reader, Writer};
use manifest::Manifest;

/// The tables `edges` and `links` spell out every name, and serve only other programs. They are
/// left out if the hyperedges hold more pairs of nodes than this.
const MOST_PAIRS_SPELT_OUT: usize = 10_000_000;

impl Clustering {
    /// Saves the clustering whole in an `.hcs` file, for [`read_clustering`]: its hypergraph, links,
    /// options and labels, and the graphs and maps that it was built from.
    ///
    /// The same clustering always gives the same bytes. A failure leaves any old file whole.
    ///
    /// ```
    /// use hcscript::{Hyperedge, Monitor, hypergraph, read_clustering};
    ///
    /// let monitor = Monitor::default();
    /// let found = hypergraph([Hyperedge::new(["a", "b"])])?.components(&monitor)?;
    /// let folder = tempfile::tempdir()?;
    /// found.write(folder.path().join("pair.hcs"), &monitor)?;
    /// let again = read_clustering(folder.path().join("pair.hcs"), &monitor)?;
    /// assert_eq!(again.nodes()?, found.nodes()?);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn write(&self, path: impl AsRef<Path>, monitor: &Monitor) -> Result<()> {
        self.write_with_inputs(path.as_ref(), &[], monitor)
    }

    /// [`Self::write`], with further lines that say where the data came from.
    pub(crate) fn write_with_inputs(
        &self,
        path: &Path,
        inputs: &[String],
        monitor: &Monitor,
    ) -> Result<()> {
        if extension(path) != "hcs" {
            let choices = ".hcs for the whole clustering; its tables, such as `clusters` and `nodes`, have a write of their own";
            return Err(unknown_extension(path, choices));
        }
        let mut all_inputs = self.contents().inputs.clone();
        let new = inputs
            .iter()
            .filter(|&input| !self.contents().inputs.contains(input));
        all_inputs.extend(new.cloned());
        let bytes = self.pack(all_inputs, monitor);
        let bytes = bytes.map_err(|error| error.in_file(path))?;
        stage(path, monitor, |out| Ok(out.write_all(&bytes)?))?.commit()
    }

    fn pack(&self, inputs: Vec<String>, monitor: &Monitor) -> Result<Vec<u8>> {
        let mut archive = Writer::new(monitor);
        archive.table("nodes", &self.nodes()?)?;
        if pairs_of_nodes(self.hypergraph()) <= MOST_PAIRS_SPELT_OUT {
            archive.table("edges", &self.edges()?)?;
            archive.table("links", &self.links(monitor)?)?;
        } else {
            monitor.note(
                "write: the hypergraph is large, so the file holds no copy of the tables edges \
                 and links for other programs; read_clustering gives both",
            );
        }
        let _task = monitor.begin("saving tables", 0);
        self.pack_into(archive, inputs)
    }

    /// Adds all that [`unpack`] reads, and finishes the `archive`.
    fn pack_into(&self, mut archive: Writer<'_>, inputs: Vec<String>) -> Result<Vec<u8>> {
        let networks = networks::write(self.hypergraph(), &mut archive)?;
        let manifest = Manifest {
            inputs,
            clustering: clusters::write(self, &mut archive)?,
            hypergraph: hypergraph::write(self.hypergraph(), networks.searched, &mut archive)?,
            graphs: networks.graphs,
            steps: networks.steps,
        };
        archive.file(manifest::NAME, &manifest.to_json()?)?;
        archive.finish()
    }
}

/// The pairs of nodes that share a hyperedge, each node with itself included. Neither the names in
/// the table of hyperedges nor the links of one layer outnumber them.
fn pairs_of_nodes(hypergraph: &Hypergraph) -> usize {
    let sizes = hypergraph.members().iter().map(<[u32]>::len);
    sizes.map(|size| size * (size + 1) / 2).sum()
}

/// Opens a clustering that [`Clustering::write`] saved. It gives the same tables, pictures and
/// significance as it did then.
///
/// Fails if the file is damaged, or is in a version of the format that is newer than this crate.
pub fn read_clustering(path: impl AsRef<Path>, monitor: &Monitor) -> Result<Clustering> {
    let path = path.as_ref();
    let found = read_bytes(path, monitor).and_then(|bytes| unpack(&bytes, path, monitor));
    found.map_err(|error| error.in_file(path))
}

fn unpack(bytes: &[u8], path: &Path, monitor: &Monitor) -> Result<Clustering> {
    let _task = monitor.begin("opening tables", 0);
    let mut archive = Reader::new(bytes, path, monitor)?;
    let manifest = Manifest::from_json(&archive.file(manifest::NAME)?)?;
    let graphs = networks::read_graphs(&manifest.graphs, &mut archive)?;
    let mut hypergraph = hypergraph::read(manifest.hypergraph, &graphs, &mut archive)?;
    if let Some(recipe) = networks::read_recipe(manifest.steps, &graphs, &mut archive)? {
        hypergraph = hypergraph.with_recipe(recipe);
    }
    let mut contents = clusters::read(manifest.clustering, hypergraph, &mut archive)?;
    contents.inputs = manifest.inputs;
    archive.check_unread()?;
    Ok(contents.into())
}
