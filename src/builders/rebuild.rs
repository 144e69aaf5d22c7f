//! Follows a [`Recipe`] again, with other graphs in place of its own.

use super::cliques::cliques;
use super::node_map::Pair;
use super::paths::{self, PathOptions};
use super::patterns::{PatternOptions, motifs, patterns};
use super::per_link::multislice;
use super::pool::pool;
use super::{BuildOptions, interologs};
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::model::recipe::{Builder, NameMap, NamePair, Recipe, Step};

impl Recipe {
    /// The hypergraph that the steps build from `graphs`, which stand for [`Self::graphs`].
    pub fn rebuild(&self, graphs: &[Graph], monitor: &Monitor) -> Result<Hypergraph> {
        let parts = self.steps.iter().map(|step| step.rebuild(graphs, monitor));
        pool(&parts.collect::<Result<Vec<_>>>()?, monitor)
    }
}

impl Step {
    fn rebuild(&self, all_graphs: &[Graph], monitor: &Monitor) -> Result<Hypergraph> {
        let graphs = self.graphs.iter().map(|&graph| all_graphs[graph].clone());
        let graphs: Vec<Graph> = graphs.collect();
        let graph = &graphs[0];
        let max_edges = self.max_edges;
        let plain = BuildOptions { max_edges };
        match self.builder {
            Builder::Links => Hypergraph::from_graph(graph, &plain, monitor),
            Builder::Multislice => multislice(graph, &plain, monitor),
            Builder::Cliques { k } => cliques(graph, k, &plain, monitor),
            Builder::Patterns {
                ref texts,
                are_codes,
                induced,
                ref sources,
            } => {
                let options = PatternOptions {
                    induced,
                    sources: sources.clone(),
                    max_edges,
                };
                let build = if are_codes { motifs } else { patterns };
                build(graph, texts, &options, monitor)
            }
            Builder::ShortestPaths {
                max_length,
                weighted,
            } => {
                let options = PathOptions {
                    max_length,
                    weighted,
                    max_edges,
                };
                let pairs = self.maps.first().map(NameMap::borrowed);
                paths::build(graph, pairs.as_deref(), &options, monitor)
            }
            Builder::Interologs { weighted } => {
                let maps = self.maps.iter().map(|map| (map.between, map.borrowed()));
                let maps: Vec<_> = maps.collect();
                interologs::build(&graphs, &maps, weighted, max_edges, monitor)
            }
        }
    }
}

impl NameMap {
    /// A copy of `pairs` that outlives their table.
    pub fn of(between: [usize; 2], pairs: &[Pair<'_>]) -> Self {
        let owned = |pair: &Pair<'_>| NamePair {
            names: pair.names.map(str::to_owned),
            kinds: pair.kinds.map(|kind| kind.map(str::to_owned)),
            weight: pair.weight,
        };
        Self {
            between,
            pairs: pairs.iter().map(owned).collect(),
        }
    }

    fn borrowed(&self) -> Vec<Pair<'_>> {
        let pairs = self.pairs.iter().map(|pair| Pair {
            names: pair.names.each_ref().map(String::as_str),
            kinds: pair.kinds.each_ref().map(Option::as_deref),
            weight: pair.weight,
        });
        pairs.collect()
    }
}
