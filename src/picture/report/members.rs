//! The nodes of a report: each cluster's members and pairs of orthologs, and the names of the nodes
//! that are in no cluster, which the search tells from unknown ones.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::Report;
use crate::analysis::links::LinkFinder;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::error::Result;
use crate::model::nodes::DEFAULT_KIND;
use crate::picture::clusters::cast::{Actor, Role, cast};

/// The members of all clusters, each once and sorted. The script knows a node by its place here.
pub(super) struct Roll(Vec<u32>);

impl Roll {
    pub fn of(found: &Clustering) -> Self {
        Self(found.member_nodes())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, node: u32) -> bool {
        self.0.binary_search(&node).is_ok()
    }

    /// The number of a member.
    pub fn number(&self, node: u32) -> usize {
        self.0.partition_point(|&other| other < node)
    }
}

/// What stands above the members of one kind and role.
fn heading(kind: &str, role: Role) -> String {
    let nodes = match role {
        Role::Member if kind != DEFAULT_KIND => return kind.to_owned(),
        Role::Member => "Nodes",
        Role::Source => "Sources",
        Role::Target => "Targets",
        Role::Regulator => "Regulators",
        Role::Intermediate => "Intermediates",
        Role::Responder => "Responders",
        Role::Guest => "Guests",
    };
    match kind {
        DEFAULT_KIND => nodes.to_owned(),
        kind => format!("{nodes}: {kind}"),
    }
}

impl Report<'_> {
    /// The nodes of the roll, and for each cluster its members by group and falling degree. A group is
    /// a kind in a role. A member is three numbers in a row: its node, its group and its degree.
    pub(super) fn nodes(&self) -> Result<Value> {
        let found = self.found;
        let all = found.hypergraph().node_set();
        let ranked = |cluster: &Cluster| {
            let mut actors = cast(found, &[cluster]);
            actors.sort_unstable_by_key(|actor| (actor.role, actor.kind, actor.rank()));
            actors
        };
        let casts: Vec<Vec<Actor>> = found.list().par_iter().map(ranked).collect();
        let mut numbers = BTreeMap::new();
        let mut groups = Vec::new();
        let mut members = Vec::new();
        for actors in &casts {
            let mut list = Vec::new();
            for actor in actors {
                let group = *numbers.entry((actor.role, actor.kind)).or_insert_with(|| {
                    let kind = all.kind_name(actor.node);
                    let heading = heading(kind, actor.role);
                    groups.push(
                        json!({ "heading": heading, "kind": kind, "role": actor.role.word() }),
                    );
                    groups.len() - 1
                });
                list.extend([self.roll.number(actor.node), group, actor.degree as usize]);
            }
            members.push(list);
        }
        let roll = || self.roll.0.iter().copied();
        let ids = || roll().map(|node| all.name(node)).collect::<Value>();
        Ok(json!({
            "labels": roll().map(|node| found.label(node)).collect::<Value>(),
            "ids": found.has_labels().then(ids),
            "groups": groups,
            "members": members,
            "columns": self.member_columns(&casts)?,
            "outsiders": self.outsiders(),
        }))
    }

    /// The names and labels of the nodes that are in no cluster, with those of the networks that no
    /// hyperedge took up.
    fn outsiders(&self) -> BTreeSet<&str> {
        let nodes = self.found.hypergraph().node_set();
        let outside = nodes.ids().filter(|&node| !self.roll.has(node));
        let mut names: BTreeSet<&str> = outside
            .flat_map(|node| [nodes.name(node), self.found.label(node)])
            .collect();
        for graph in self.study.graphs {
            let unused = |name: &&str| nodes.named(name).is_empty();
            names.extend(graph.node_set().names().filter(unused));
        }
        names
    }

    /// For each cluster of an alignment, the pairs of its members that the map joins in one of its
    /// hyperedges. A pair is two nodes, and the number of hyperedges that rest on it.
    pub(super) fn pairs(&self) -> Result<Option<Vec<Vec<[usize; 3]>>>> {
        let hypergraph = self.found.hypergraph();
        let Some(map_layer) = hypergraph.origin().map_layer else {
            return Ok(None);
        };
        let finder = LinkFinder::new(hypergraph);
        let pairs_of = |cluster: &Cluster| {
            let is_member = |node| cluster.has_member(node);
            let mut links = finder.count(&cluster.edges, is_member, self.monitor)?;
            links.retain(|(link, _)| link.layer == map_layer);
            links.sort_by_key(|&(_, count)| Reverse(count));
            let pairs = links.into_iter().map(|(link, count)| {
                let [a, b] = [link.source, link.target].map(|node| self.roll.number(node));
                [a, b, count as usize]
            });
            Ok(pairs.collect())
        };
        let pairs: Result<_> = self.found.list().par_iter().map(pairs_of).collect();
        pairs.map(Some)
    }
}
