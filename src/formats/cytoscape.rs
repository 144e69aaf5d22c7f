//! Networks for Cytoscape: GraphML, and SIF with a table of nodes.

use std::io::Write;
use std::path::Path;

use super::options::WriteOptions;
use super::output::{escape, stage};
use super::schype::labels;
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, Layer, Link};
use crate::model::monitor::Monitor;
use crate::model::nodes::Nodes;
use crate::table::Table;
use crate::table::column::Column;
use crate::text::words::quoted;

/// Nodes and links, each with a row of attributes.
pub(super) struct Network<'a> {
    layers: &'a [Layer],
    ids: Vec<String>,
    /// The nodes to write, in the order of `node_table`.
    nodes: Vec<u32>,
    node_table: Table,
    links: Vec<Link>,
    link_table: Table,
}

impl<'a> Network<'a> {
    fn new(
        all: &Nodes,
        layers: &'a [Layer],
        nodes: (Vec<u32>, Vec<Column>),
        links: (Vec<Link>, Vec<Column>),
    ) -> Result<Self> {
        let (ids, listed) = (labels(all)?, nodes.0.iter().copied());
        let node_columns = vec![
            // Cytoscape joins a table to a network by its column `name`.
            Column::of_texts("name", listed.clone().map(|node| &ids[node as usize])),
            Column::of_texts("label", listed.clone().map(|node| all.name(node))),
            Column::of_texts("kind", listed.map(|node| all.kind_name(node))),
        ];
        let link_layers = links.0.iter().map(|link| &layers[link.layer as usize]);
        let link_columns = vec![
            Column::of_texts("interaction", link_layers.clone().map(|layer| &layer.name)),
            Column::of_texts("layer", link_layers.clone().map(|layer| &layer.name)),
            Column::of_flags("is_directed", link_layers.map(|layer| layer.directed)),
        ];
        let (node_table, link_table) = (
            Table::new([node_columns, nodes.1].concat())?,
            Table::new([link_columns, links.1].concat())?,
        );
        Ok(Self {
            layers,
            ids,
            nodes: nodes.0,
            node_table,
            links: links.0,
            link_table,
        })
    }

    pub fn of_graph(graph: &'a Graph) -> Result<Self> {
        let weights = graph
            .weights()
            .map(|weights| Column::of_floats("weight", weights.iter().copied()));
        let (nodes, links) = (graph.node_set().ids().collect(), graph.link_list().to_vec());
        Self::new(
            graph.node_set(),
            graph.layer_list(),
            (nodes, Vec::new()),
            (links, weights.into_iter().collect()),
        )
    }

    fn of_clustering(found: &'a Clustering, monitor: &Monitor) -> Result<Self> {
        let hypergraph = found.hypergraph();
        let mut homes = vec![Vec::new(); hypergraph.num_nodes()];
        for (id, cluster) in found.list().iter().enumerate() {
            cluster
                .nodes()
                .for_each(|node| homes[node as usize].push(id));
        }
        let nodes = hypergraph
            .node_set()
            .ids()
            .filter(|&node| !homes[node as usize].is_empty())
            .collect();
        homes.retain(|homes| !homes.is_empty());
        let node_columns = vec![
            Column::of_counts("cluster", homes.iter().map(|homes| homes[0])),
            Column::of_texts(
                "clusters",
                homes
                    .iter()
                    .map(|homes| serde_json::json!(homes).to_string()),
            ),
            Column::of_floats(
                "score",
                homes.iter().map(|homes| found.list()[homes[0]].score),
            ),
        ];
        let counts = found.link_counts(monitor)?;
        let rows = counts
            .iter()
            .enumerate()
            .flat_map(|(id, links)| links.iter().map(move |&(link, count)| (id, link, count)));
        let link_columns = vec![
            Column::of_counts("cluster", rows.clone().map(|row| row.0)),
            Column::of_counts("count", rows.clone().map(|row| row.2 as usize)),
        ];
        let links = rows.map(|row| row.1).collect();
        Self::new(
            hypergraph.node_set(),
            &hypergraph.origin().layers,
            (nodes, node_columns),
            (links, link_columns),
        )
    }

    /// Fails on the first name of a node or a layer for which `is_unfit` holds.
    fn check_names(&self, format: &str, is_unfit: impl Fn(&str) -> bool) -> Result<()> {
        let ids = self.nodes.iter().map(|&node| &self.ids[node as usize]);
        match ids
            .chain(self.layers.iter().map(|layer| &layer.name))
            .find(|name| is_unfit(name))
        {
            Some(name) => Err(Error::data(format!(
                "{format} cannot hold the name {}",
                quoted(name)
            ))),
            None => Ok(()),
        }
    }

    pub fn write_sif(&self, out: &mut dyn Write) -> Result<()> {
        self.check_names("SIF", |name| {
            name.is_empty() || name.contains(|c: char| c.is_control() || c == '\u{feff}')
        })?;
        let mut links = self.links.clone();
        links.sort_unstable();
        links.dedup();
        let mut is_linked = vec![false; self.ids.len()];
        for Link {
            layer,
            source,
            target,
        } in links
        {
            let [source, target] = [source, target].map(|node| {
                is_linked[node as usize] = true;
                &self.ids[node as usize]
            });
            writeln!(
                out,
                "{source}\t{}\t{target}",
                self.layers[layer as usize].name
            )?;
        }
        // The tab keeps a name with spaces whole in a file without links.
        for &node in self.nodes.iter().filter(|&&node| !is_linked[node as usize]) {
            writeln!(out, "{}\t", self.ids[node as usize])?;
        }
        Ok(())
    }

    /// Readers refuse a mix of directed and undirected edges, so all are directed if any is, and the
    /// attribute `is_directed` tells them apart.
    pub fn write_graphml(&self, out: &mut dyn Write) -> Result<()> {
        self.check_names("GraphML", |name| {
            name.contains(
                |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}'),
            )
        })?;
        writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
        )?;
        let parts = [("node", &self.node_table), ("edge", &self.link_table)];
        for (element, table) in parts {
            for column in table.all_columns() {
                let (name, data_type) = (
                    column.name(),
                    match column.type_name() {
                        "int" => "int",
                        "float" => "double",
                        "bool" => "boolean",
                        _ => "string",
                    },
                );
                writeln!(
                    out,
                    "<key id=\"{element}_{name}\" for=\"{element}\" attr.name=\"{name}\" attr.type=\"{data_type}\"/>"
                )?;
            }
        }
        let is_directed = self.layers.iter().any(|layer| layer.directed);
        writeln!(
            out,
            "<graph id=\"hcscript\" edgedefault=\"{}\">",
            if is_directed {
                "directed"
            } else {
                "undirected"
            }
        )?;
        let id = |node: u32| escape(&self.ids[node as usize]);
        for (element, table) in parts {
            let columns = table
                .all_columns()
                .iter()
                .map(Column::text)
                .collect::<Result<Vec<_>>>()?;
            for row in 0..table.height() {
                match element {
                    "node" => write!(out, "<node id=\"{}\">", id(self.nodes[row]))?,
                    _ => write!(
                        out,
                        "<edge source=\"{}\" target=\"{}\">",
                        id(self.links[row].source),
                        id(self.links[row].target)
                    )?,
                }
                for (name, cells) in table.columns().iter().zip(&columns) {
                    write!(
                        out,
                        "<data key=\"{element}_{name}\">{}</data>",
                        escape(cells.get(row).unwrap_or(""))
                    )?;
                }
                writeln!(out, "</{element}>")?;
            }
        }
        Ok(writeln!(out, "</graph>\n</graphml>")?)
    }
}

impl Clustering {
    /// Writes the clusters' typed links and their nodes into `folder`: `clusters.graphml`, and
    /// `clusters.sif` with `nodes.tsv`. If one of them fails, none is written.
    pub fn write_cytoscape(&self, folder: impl AsRef<Path>, monitor: &Monitor) -> Result<()> {
        let (folder, network) = (folder.as_ref(), Network::of_clustering(self, monitor)?);
        let files = [
            stage(&folder.join("clusters.graphml"), |out| {
                network.write_graphml(out)
            })?,
            stage(&folder.join("clusters.sif"), |out| network.write_sif(out))?,
            network.node_table.stage(
                &folder.join("nodes.tsv"),
                &WriteOptions::default(),
                monitor,
            )?,
        ];
        files
            .into_iter()
            .try_for_each(super::output::Staged::commit)
    }
}
