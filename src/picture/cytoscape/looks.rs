//! The colours and sizes that the user's data give the nodes, on one scale for all the files.

use super::CytoscapeOptions;
use super::style::fill;
use crate::cluster::clustering::Clustering;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::clusters::coding::{Rows, used_data};
use crate::picture::drawing::scales::Span;
use crate::table::ColumnRef;
use crate::table::column::Column;

/// The least and the greatest radius of a node.
pub(super) const RADII: Span = Span::new(10.0, 20.0);

#[derive(Default)]
pub(super) struct Looks {
    /// The members of all clusters, sorted. The other lists are in their order.
    nodes: Vec<u32>,
    pub colours: Option<Vec<String>>,
    /// The diameters.
    pub sizes: Option<Vec<f64>>,
    /// The user's own values, as `colour_value` and `size_value`.
    values: Vec<Column>,
}

impl Looks {
    pub fn new(found: &Clustering, options: &CytoscapeOptions, monitor: &Monitor) -> Result<Self> {
        let is_used = options.colour.is_some() || options.size.is_some();
        let mut looks = Self::default();
        let Some(table) = used_data(options.data.as_ref(), is_used)? else {
            return Ok(looks);
        };
        looks.nodes = found.member_nodes();
        let ids: Vec<usize> = found.list().iter().map(|cluster| cluster.id).collect();
        let rows = Rows::of_nodes(
            table,
            found.hypergraph().node_set(),
            &looks.nodes,
            &ids,
            monitor,
        )?;
        let values = |name: &str, column: &ColumnRef| -> Result<Column> {
            let column = table.column(column)?;
            Ok(match column.is_numeric() {
                true => Column::of_optional_floats(name, rows.numbers(&column)?),
                false => Column::of_optional_texts(name, rows.texts(&column)?),
            })
        };
        if let Some(column) = &options.colour {
            let colours = rows.colours(column)?.0.into_iter();
            looks.colours = Some(colours.map(|colour| fill(colour).to_string()).collect());
            looks.values.push(values("colour_value", column)?);
        }
        if let Some(column) = &options.size {
            let radii = rows.radii(column, RADII)?.0.into_iter();
            looks.sizes = Some(radii.map(|radius| (20.0 * radius).round() / 10.0).collect());
            looks.values.push(values("size_value", column)?);
        }
        Ok(looks)
    }

    pub fn colour(&self, node: u32) -> Option<String> {
        Some(self.colours.as_ref()?[self.nodes.binary_search(&node).ok()?].clone())
    }

    pub fn size(&self, node: u32) -> Option<f64> {
        Some(self.sizes.as_ref()?[self.nodes.binary_search(&node).ok()?])
    }

    /// The columns that the table of nodes gains.
    pub fn columns(&self) -> Vec<Column> {
        let colours = self
            .colours
            .iter()
            .map(|colours| Column::of_texts("colour", colours));
        let sizes = self
            .sizes
            .iter()
            .map(|sizes| Column::of_floats("size", sizes.iter().copied()));
        colours
            .chain(sizes)
            .chain(self.values.iter().cloned())
            .collect()
    }
}
