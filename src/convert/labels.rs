//! Display names for the nodes of a clustering: from a table, and back into tables.

use super::graphs::name_in;
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;
use crate::text::mismatch::near_miss;
use crate::text::words::{grouped, listed};

impl Clustering {
    /// The same clustering with display names for its nodes, from the columns `node` and `label`,
    /// or else the first two. A column `kind` tells namesakes apart.
    ///
    /// Pictures, reports and Cytoscape files show the labels, and tables gain columns of them; ids
    /// stay as they are. A node without a label keeps its last one, or else shows its id. Of
    /// several labels for one node, the first in the alphabet counts. Fails if the table names no
    /// node.
    pub fn with_labels(&self, table: &Table, monitor: &Monitor) -> Result<Self> {
        let given = self.labels_in(table, monitor)?;
        let mut contents = self.contents().clone();
        let earlier = |node: usize| self.contents().labels.as_ref()?[node].clone();
        let labels = given.into_iter().enumerate();
        let labels: Vec<_> = labels
            .map(|(node, label)| label.or_else(|| earlier(node)))
            .collect();
        let unlabelled = labels.iter().filter(|label| label.is_none()).count();
        monitor.note_count(unlabelled, "node", |nodes| {
            format!(
                "with_labels: no label for {nodes} of {}",
                grouped(labels.len())
            )
        });
        contents.labels = Some(labels.into());
        Ok(contents.into())
    }

    /// The label that `table` gives each node, if it gives one.
    fn labels_in(&self, table: &Table, monitor: &Monitor) -> Result<Vec<Option<String>>> {
        let nodes = self.hypergraph().node_set();
        let kind_at = table.find("kind");
        let mut free = (0..table.width())
            .filter(|&at| ![kind_at, table.find("node"), table.find("label")].contains(&Some(at)));
        let mut column = |name: &str| match table.find(name).or_else(|| free.next()) {
            Some(position) => table.names(position, monitor),
            None => table.column(&name.into())?.text(),
        };
        let names = column("node")?;
        let texts = column("label")?;
        let kinds = kind_at.map(|at| table.names(at, monitor)).transpose()?;

        let mut labels: Vec<Option<&str>> = vec![None; nodes.len()];
        let mut is_ambiguous = vec![false; nodes.len()];
        for row in 0..table.height() {
            monitor.check_at(row)?;
            let (Some(name), Some(text)) = (name_in(names.get(row)), name_in(texts.get(row)))
            else {
                continue;
            };
            let kind = kinds.as_ref().and_then(|kinds| name_in(kinds.get(row)));
            for node in nodes.named(name) {
                if kind.is_none_or(|kind| kind == nodes.kind_name(node)) {
                    let label = labels[node as usize].get_or_insert(text);
                    is_ambiguous[node as usize] |= *label != text;
                    *label = text.min(label);
                }
            }
        }
        if nodes.len() > 0 && labels.iter().all(Option::is_none) {
            let theirs: Vec<&str> = names.iter().flatten().collect();
            let cause = format!(
                "the labels are for no node: the table has names like {}, and the hypergraph {}",
                listed(theirs.iter().take(3), 3),
                listed(nodes.names().take(3), 3)
            );
            let hint = near_miss(nodes.names(), theirs.iter().copied());
            let usage = "head the column of ids `node` and that of display names `label`";
            return Err(table
                .blame(Error::data(cause))
                .with_hint(hint.unwrap_or(usage.into())));
        }
        let ambiguous = is_ambiguous.iter().filter(|&&is| is).count();
        monitor.note_count(ambiguous, "node", |nodes| {
            format!("with_labels: several labels for {nodes}; kept the first in the alphabet")
        });
        Ok(labels
            .iter()
            .map(|label| label.map(str::to_owned))
            .collect())
    }

    /// The labels of `nodes` as a column, if the clustering has labels.
    pub(super) fn label_column(
        &self,
        name: &str,
        nodes: impl Iterator<Item = u32>,
    ) -> Option<Column> {
        let labels = nodes.map(|node| self.label(node));
        self.has_labels().then(|| Column::of_texts(name, labels))
    }

    /// The labels of each hyperedge's nodes, as columns of lists, if the clustering has labels.
    pub(super) fn label_lists(&self) -> Vec<Column> {
        let hypergraph = self.hypergraph();
        let names: &[&str] = match (self.has_labels(), hypergraph.is_directed()) {
            (false, _) => &[],
            (true, false) => &["labels"],
            (true, true) => &["source_labels", "target_labels"],
        };
        let column = |(side, name): (usize, &&str)| {
            let list = |edge| {
                hypergraph.sides(edge)[side]
                    .iter()
                    .map(|&node| self.label(node))
            };
            Column::of_lists(name, (0..hypergraph.num_edges()).map(list))
        };
        names.iter().enumerate().map(column).collect()
    }
}
