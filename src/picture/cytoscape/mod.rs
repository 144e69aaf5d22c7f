//! A clustering for Cytoscape, looking as it does in our pictures.

mod cx2;
mod looks;
mod network;
mod positions;
mod style;

use std::collections::HashSet;
use std::path::Path;

use super::clusters::portrait::Studio;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::formats::output::{Staged, stage};
use crate::model::checks::check_size;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
use crate::model::options::options;
use crate::table::{ColumnRef, Table};
use crate::text::words::{count, grouped};
use looks::Looks;

/// Unless others are chosen, so many of the best clusters get a network of their own.
const CHOSEN: usize = 10;

/// An export of more links than this is announced, with a size of so many bytes for each.
const MANY_LINKS: usize = 100_000;
const BYTES_PER_LINK: usize = 400;

options! {
    /// Options of [`Clustering::write_cytoscape_with`].
    pub struct CytoscapeOptions {
        /// The ids of the clusters that get a network of their own. Default: the best ten.
        clusters: Option<Vec<usize>> = None,
        /// A table with a column `node` (or else the first), for `colour` and `size`. Default: none.
        #[serde(skip)]
        data: Option<Table> = None,
        /// The column of `data` that colours the nodes, on one scale in all files. Default: the kind does.
        colour: Option<ColumnRef> = None,
        /// The column of `data` that sizes the nodes. Default: the degree does.
        size: Option<ColumnRef> = None,
        /// Refuse to write more links than this.
        max_links: usize = 1_000_000,
    }
}

impl Clustering {
    /// [`Self::write_cytoscape_with`] the default options.
    pub fn write_cytoscape(&self, folder: impl AsRef<Path>, monitor: &Monitor) -> Result<()> {
        self.write_cytoscape_with(folder, &CytoscapeOptions::default(), monitor)
    }

    /// Writes files for Cytoscape into `folder`. All clusters' typed links and their nodes go into
    /// `clusters.graphml`, and into `clusters.sif` with `nodes.tsv`; `style.xml` gives those their
    /// look and their positions. Each chosen cluster goes into a file such as `cluster-0.cx2`, which
    /// holds its own style and positions. If one of the files fails, none is written. The
    /// `.cx2` files of other clusters that an earlier export left in the folder are removed.
    pub fn write_cytoscape_with(
        &self,
        folder: impl AsRef<Path>,
        options: &CytoscapeOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let folder = folder.as_ref();
        let chosen = match &options.clusters {
            Some(ids) => ids
                .iter()
                .map(|&id| self.get(id))
                .collect::<Result<Vec<_>>>()?,
            None => self.list().iter().take(CHOSEN).collect(),
        };
        // This comes first, since it refuses clusters of too many links.
        let narrow = "keep fewer clusters, or write the table members";
        let check = |links| {
            check_size(
                "write_cytoscape",
                links,
                "link",
                ("max_links", options.max_links),
                narrow,
            )
        };
        let mut links = self.link_counts(check, monitor)?;
        // A link to a guest stays only if the guest's own community is in the export.
        let homes = self.homes();
        for links in &mut links {
            let is_member = |node: u32| homes[node as usize] != NONE;
            links.retain(|(link, _)| is_member(link.source) && is_member(link.target));
        }
        let total: usize = links.iter().map(Vec::len).sum();
        if total > MANY_LINKS {
            monitor.note(format!("write_cytoscape: writing {} in about {} MB, which Cytoscape will be slow to open; {narrow}", count(total, "link"), grouped(total * BYTES_PER_LINK / 1_000_000)));
        }
        let looks = Looks::new(self, options, monitor)?;
        let studio = Studio::new(self);
        let positions = positions::of_all(&studio, monitor)?;
        let positions: Vec<[f64; 2]> = positions.iter().map(|at| [at.x, at.y]).collect();
        let network = network::of_clustering(self, &links, &positions, looks.columns())?;
        let mut files = network::stage_all(&network, folder, monitor)?;
        files.push(stage(&folder.join("style.xml"), monitor, |out| {
            style::write(self.hypergraph(), &looks, out)
        })?);
        for &cluster in &chosen {
            let place = self.list().partition_point(|other| other.id < cluster.id);
            let mut own = links[place].clone();
            own.retain(|(link, _)| {
                cluster.has_member(link.source) && cluster.has_member(link.target)
            });
            let path = folder.join(format!("cluster-{}.cx2", cluster.id));
            files.push(stage(&path, monitor, |out| {
                cx2::write(&studio, cluster, &own, &looks, out, monitor)
            })?);
        }
        files.into_iter().try_for_each(Staged::commit)?;
        remove_stale(folder, &chosen, monitor)
    }
}

/// Removes the networks that an earlier export left of other clusters than the `chosen`, so that the
/// folder holds one result. A file that another program has written or saved again stays.
fn remove_stale(folder: &Path, chosen: &[&Cluster], monitor: &Monitor) -> Result<()> {
    let ids: HashSet<usize> = chosen.iter().map(|cluster| cluster.id).collect();
    let mut removed = 0;
    for entry in std::fs::read_dir(folder.join("."))
        .into_iter()
        .flatten()
        .flatten()
    {
        let name = entry.file_name();
        let id = name.to_str().and_then(|name| {
            name.strip_prefix("cluster-")?
                .strip_suffix(".cx2")?
                .parse()
                .ok()
        });
        let path = entry.path();
        if id.is_some_and(|id| !ids.contains(&id)) && cx2::is_ours(&path) {
            std::fs::remove_file(&path).map_err(|error| {
                Error::from(error)
                    .within("cannot remove the file")
                    .in_file(&path)
            })?;
            removed += 1;
        }
    }
    monitor.note_count(removed, "file", |files| {
        format!("write_cytoscape: removed {files} of clusters of an earlier export")
    });
    Ok(())
}
