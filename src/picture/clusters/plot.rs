//! The picture of one cluster, or of several together.

use super::cast::Actor;
use super::coding::{Rows, used_data};
use super::options::ClusterPlotOptions;
use super::portrait::{Portrait, Studio};
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::checks::at_least_one;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::picture::drawing::legend::Key;
use crate::picture::drawing::page::Page;
use crate::picture::drawing::style::{Colour, Marker};
use crate::picture::image::Picture;
use crate::picture::network::paint::paint;
use crate::text::words::{count, grouped, rounded};

/// The time and the memory of a layout grow with the square of its nodes.
pub(super) const MOST_NODES: usize = 2000;

impl Clustering {
    /// One cluster as a network, with the default options of [`Self::plot_clusters`].
    pub fn plot(&self, id: usize, monitor: &Monitor) -> Result<Picture> {
        self.plot_clusters(&[id], &ClusterPlotOptions::default(), monitor)
    }

    /// One or several clusters as a network. Shapes tell kinds apart, lines tell layers apart, a
    /// node's size follows its degree and a line's width its weight. Several clusters get a colour
    /// each, and the nodes that they share are black or outlined. Fails if there is no such cluster.
    ///
    /// ```
    /// use hcscript::{ClusterPlotOptions, Hyperedge, Layout, Monitor, hypergraph};
    ///
    /// let monitor = Monitor::default();
    /// let h = hypergraph([Hyperedge::new(["a", "b"]), Hyperedge::new(["c", "d"])])?;
    /// let options = ClusterPlotOptions::default().layout(Layout::Ring);
    /// let picture = h.components(&monitor)?.plot_clusters(&[0, 1], &options, &monitor)?;
    /// assert!(picture.svg().contains("Clusters 0 and 1"));
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn plot_clusters(
        &self,
        ids: &[usize],
        options: &ClusterPlotOptions,
        monitor: &Monitor,
    ) -> Result<Picture> {
        at_least_one("max_nodes", options.max_nodes)?;
        let mut seen = foldhash::HashSet::default();
        let distinct = ids.iter().filter(|&&id| seen.insert(id));
        let clusters = distinct
            .map(|&id| self.get(id))
            .collect::<Result<Vec<_>>>()?;
        if clusters.is_empty() {
            return Err(Error::argument("the list of clusters to draw is empty"));
        }
        let guests = clusters.iter().filter(|_| options.guests);
        let guests: usize = guests.map(|cluster| cluster.guests.len()).sum();
        if options
            .max_nodes
            .min(distinct_nodes(&clusters).len() + guests)
            > MOST_NODES
        {
            let cause = format!("a picture has room for {} nodes", grouped(MOST_NODES));
            return Err(Error::limit(cause).with_hint("lower `max_nodes`, or use write_cytoscape"));
        }
        let _task = monitor.begin("drawing clusters", 0);
        let (picture, _) = draw(&Studio::new(self), &clusters, options, monitor)?;
        Ok(picture)
    }
}

/// Each node of `clusters`, with the number of them that hold it.
fn distinct_nodes(clusters: &[&Cluster]) -> foldhash::HashMap<u32, usize> {
    let mut counts = foldhash::HashMap::default();
    for node in clusters.iter().flat_map(|cluster| cluster.nodes()) {
        *counts.entry(node).or_default() += 1;
    }
    counts
}

fn title(clusters: &[&Cluster]) -> String {
    let size = distinct_nodes(clusters).len();
    let edges = clusters.iter().map(|cluster| cluster.edges.len()).sum();
    let sizes = format!("{}, {}", count(edges, "hyperedge"), count(size, "node"));
    if let [only] = clusters {
        let name = only
            .name
            .as_ref()
            .map_or_else(String::new, |name| format!(" ({name})"));
        return format!(
            "Cluster {}{name}: {sizes}, score {}",
            only.id,
            rounded(only.score)
        );
    }
    let mut ids: Vec<String> = clusters
        .iter()
        .map(|cluster| cluster.id.to_string())
        .collect();
    let last = ids.pop().unwrap_or_default();
    let shared = distinct_nodes(clusters)
        .into_values()
        .filter(|&homes| homes > 1);
    let shared = grouped(shared.count());
    format!(
        "Clusters {} and {last}: {sizes}, {shared} shared",
        ids.join(", ")
    )
}

/// Colours and sizes the nodes as the options `data`, `colour` and `size` ask.
fn apply_data(
    portrait: &mut Portrait,
    found: &Clustering,
    clusters: &[&Cluster],
    options: &ClusterPlotOptions,
    monitor: &Monitor,
) -> Result<()> {
    let is_used = options.colour.is_some() || options.size.is_some();
    let Some(table) = used_data(options.data.as_ref(), is_used)? else {
        return Ok(());
    };
    let shown: Vec<u32> = portrait.actors.iter().map(|actor| actor.node).collect();
    let ids: Vec<usize> = clusters.iter().map(|cluster| cluster.id).collect();
    let rows = Rows::of_nodes(table, found.hypergraph().node_set(), &shown, &ids, monitor)?;
    if let Some(column) = &options.colour {
        portrait.colour_keys = rows.colour(column, &mut portrait.scene.nodes)?;
    }
    if let Some(column) = &options.size {
        portrait.size_keys = rows.size(column, portrait.radii, &mut portrait.scene.nodes)?;
    }
    Ok(())
}

/// The picture, and the node behind each of its markers.
pub(crate) fn draw(
    studio: &Studio<'_>,
    clusters: &[&Cluster],
    options: &ClusterPlotOptions,
    monitor: &Monitor,
) -> Result<(Picture, Vec<Actor>)> {
    let mut portrait = studio.portrait(clusters, options, monitor)?;
    apply_data(&mut portrait, studio.found, clusters, options, monitor)?;
    let scene = &portrait.scene;
    let placement = options.layout.place(scene, studio.subject, monitor)?;

    let title = options.title.clone().unwrap_or_else(|| title(clusters));
    let mut page = Page::titled(&title);
    page.remarks = portrait.remarks;
    // Where colours mean something else, the keys of kinds show only their shapes.
    let are_plain = !portrait.colour_keys.is_empty();
    let marker_keys = portrait.markers.iter().map(|(marker, name)| {
        let fill = if are_plain {
            Colour::WHITE
        } else {
            marker.fill
        };
        Key::marker(Marker { fill, ..*marker }, name)
    });
    let layers = scene.layers.iter();
    let layer_keys = layers.map(|layer| Key::line(layer.line, 1.4, layer.has_arrows, &layer.name));
    page.legend.add(marker_keys.chain(layer_keys));
    page.legend.add(portrait.colour_keys);
    page.legend.add(portrait.size_keys);
    page.legend.add(portrait.width_keys);
    Ok((paint(scene, &placement, &page), portrait.actors))
}
