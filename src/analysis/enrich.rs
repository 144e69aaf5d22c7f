//! Tests clusters for sets of nodes, such as GO terms, that they hold more of than chance gives.

use foldhash::{HashMap, HashSet};

use super::statistics::{benjamini_hochberg, hypergeometric_tail};
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::text::mismatch::{near_miss, near_miss_clause};
use crate::text::words::{grouped, listed};

options! {
    /// Options of [`Clustering::enrich`].
    pub struct EnrichOptions {
        /// The kind of node that the sets name. It must be given if they name nodes of several kinds.
        kind: Option<String> = None,
        /// The names that could have been drawn. Default: the hypergraph's nodes of that kind.
        background: Option<Vec<String>> = None,
    }
}

pub(crate) struct Enrichment<'a> {
    pub cluster: usize,
    pub set: &'a str,
    pub hits: usize,
    pub size: usize,
    pub set_size: usize,
    pub p_value: f64,
    pub q_value: f64,
}

impl Clustering {
    /// One row for each cluster and set that share a node, by cluster and then rising p-value.
    ///
    /// `sets` pairs a set with a node's name. The correction counts every pair of a cluster and a
    /// set that both meet the background, whether they share a node or not.
    pub(crate) fn enrichments<'a>(
        &self,
        sets: &[(&'a str, &'a str)],
        options: &EnrichOptions,
        monitor: &Monitor,
    ) -> Result<Vec<Enrichment<'a>>> {
        let nodes = self.hypergraph().node_set();
        if nodes.len() == 0 || sets.is_empty() {
            return Ok(Vec::new());
        }
        let annotated: HashSet<&str> = sets.iter().map(|entry| entry.1).collect();
        let kind = self.annotated_kind(sets, &annotated, options)?;
        let of_kind = nodes
            .ids()
            .filter(|&node| nodes.kind(node) == kind)
            .map(|node| nodes.name(node));
        let mut background: HashMap<&str, u32> = HashMap::default();
        let given = options.background.iter().flatten().map(|name| name.trim());
        for name in given.chain(of_kind.clone().filter(|_| options.background.is_none())) {
            let next = background.len() as u32;
            background.entry(name).or_insert(next);
        }
        let outside = of_kind
            .clone()
            .filter(|name| !background.contains_key(name));
        if outside.clone().count() == of_kind.clone().count() {
            let given = options.background.iter().flatten().map(String::as_str);
            let cause = format!(
                "the background names no node: it has names like {}, and the hypergraph {}",
                listed(given.clone().take(3), 3),
                listed(of_kind.clone().take(3), 3)
            );
            let usage = "give an array or a column of names, as in background: read_table(path)[0]";
            return Err(
                Error::data(cause).with_hint(near_miss(of_kind, given).unwrap_or(usage.into()))
            );
        }
        monitor.note_count(outside.clone().count(), "node", |nodes| {
            let clause = near_miss_clause(outside, background.keys().copied());
            format!("enrich: left out {nodes} outside the background{clause}")
        });
        let bare = of_kind.clone().filter(|name| !annotated.contains(name));
        monitor.note_count(bare.clone().count(), "node", |nodes| {
            let clause = near_miss_clause(bare, sets.iter().map(|entry| entry.1));
            format!(
                "enrich: found no set for {nodes} of {}{clause}",
                grouped(of_kind.count())
            )
        });

        let mut pairs: Vec<(&str, u32)> = sets
            .iter()
            .filter_map(|&(set, name)| Some((set, *background.get(name)?)))
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
        let sets: Vec<&[(&str, u32)]> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
        let memberships = (0_u32..)
            .zip(&sets)
            .flat_map(|(set, pairs)| pairs.iter().map(move |pair| (pair.1, set)));
        let sets_of = Lists::grouped(background.len(), memberships);

        let (mut rows, mut tests) = (Vec::new(), 0);
        for (id, cluster) in self.list().iter().enumerate() {
            monitor.check()?;
            let members = cluster.nodes().filter(|&node| nodes.kind(node) == kind);
            let members: Vec<u32> = members
                .filter_map(|node| background.get(nodes.name(node)).copied())
                .collect();
            tests += if members.is_empty() { 0 } else { sets.len() };
            let mut met: Vec<u32> = members
                .iter()
                .flat_map(|&member| &sets_of[member as usize])
                .copied()
                .collect();
            met.sort_unstable();
            rows.extend(met.chunk_by(|a, b| a == b).map(|same| {
                let set = sets[same[0] as usize];
                let (hits, size, set_size) = (same.len(), members.len(), set.len());
                let p_value = hypergeometric_tail(hits, size, set_size, background.len());
                Enrichment {
                    cluster: id,
                    set: set[0].0,
                    hits,
                    size,
                    set_size,
                    p_value,
                    q_value: 1.0,
                }
            }));
        }
        let p_values: Vec<f64> = rows.iter().map(|row| row.p_value).collect();
        rows.iter_mut()
            .zip(benjamini_hochberg(&p_values, tests))
            .for_each(|(row, q)| row.q_value = q);
        rows.sort_by(|a, b| {
            a.cluster
                .cmp(&b.cluster)
                .then(a.p_value.total_cmp(&b.p_value))
        });
        Ok(rows)
    }

    /// The kind that the options give, or else the only one whose nodes the sets name.
    fn annotated_kind(
        &self,
        sets: &[(&str, &str)],
        annotated: &HashSet<&str>,
        options: &EnrichOptions,
    ) -> Result<u32> {
        let nodes = self.hypergraph().node_set();
        let only = options
            .kind
            .as_deref()
            .map(|kind| nodes.kind_called(kind))
            .transpose()?;
        let candidates = nodes
            .ids()
            .filter(|&node| only.is_none_or(|kind| nodes.kind(node) == kind));
        let named = candidates
            .clone()
            .filter(|&node| annotated.contains(nodes.name(node)));
        let mut kinds: Vec<u32> = named.map(|node| nodes.kind(node)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let (ours, theirs) = (
            candidates.map(|node| nodes.name(node)),
            sets.iter().map(|entry| entry.1),
        );
        match kinds[..] {
            [kind] => Ok(kind),
            [] => Err(Error::data(format!(
                "the sets name no node: they have names like {}, and the hypergraph {}",
                listed(theirs.clone().take(3), 3),
                listed(ours.clone().take(3), 3)
            ))
            .with_hint(near_miss(ours, theirs).unwrap_or(
                "the sets come first and the nodes second; read_sets has options for both columns".into(),
            ))),
            _ => {
                let kinds = listed(kinds.iter().map(|&kind| &nodes.kinds()[kind as usize]), 6);
                Err(Error::argument(format!("the sets name nodes of several kinds: {kinds}"))
                    .with_hint("say which they describe with the option `kind`"))
            }
        }
    }
}
