//! A clustering whose clusters nest, and its levels.

use foldhash::HashMap;

use super::clustering::{Cluster, Clustering, Contents, Nesting};
use super::options::HierarchyOptions;
use super::search::Search;
use crate::model::error::{Error, Result};

impl Nesting {
    /// Of the levels at which the cluster stands, the one nearest to `base`.
    pub fn level_nearest(&self, base: usize) -> usize {
        base.clamp(*self.levels.start(), *self.levels.end())
    }
}

impl Clustering {
    /// The options of the hierarchy, if it is one.
    pub(crate) fn tree(&self) -> Option<&HierarchyOptions> {
        match &self.contents().search {
            Search::Hierarchy(options) => Some(options),
            _ => None,
        }
    }

    /// [`Self::tree`] for a `call` that needs one.
    pub(crate) fn tree_for(&self, call: &str) -> Result<&HierarchyOptions> {
        self.tree().ok_or_else(|| {
            Error::argument(format!("{call} needs nested clusters"))
                .with_hint("hierarchy gives them")
        })
    }

    /// For the id of each cluster that has any, the clusters whose parent it is, the best first.
    pub(crate) fn children(&self) -> foldhash::HashMap<usize, Vec<&Cluster>> {
        let mut children = foldhash::HashMap::<_, Vec<_>>::default();
        for child in self.list() {
            if let Some(parent) = child.parent() {
                children.entry(parent).or_default().push(child);
            }
        }
        children
    }

    /// The clusters of a [`hierarchy`](crate::Hypergraph::hierarchy) that stand at the level `p`,
    /// as an ordinary clustering: they are scored at `p` and numbered afresh, and are untested.
    ///
    /// Fails if this is no hierarchy, or has no such level.
    pub fn level(&self, p: f64) -> Result<Self> {
        let tree = self.tree_for("level")?.clone();
        let levels = tree.levels();
        let Some(level) = levels.iter().position(|&level| level == p) else {
            let error = Error::argument(format!("the hierarchy has no level {p}"));
            return Err(error.with_hint(format!("its levels are {levels:?}")));
        };
        let at_level = |cluster: &Cluster| {
            let stands = cluster.nesting.as_ref()?.levels.contains(&level);
            stands.then(|| Cluster {
                score: cluster.score_at(p),
                nesting: None,
                verdict: None,
                ..cluster.clone()
            })
        };
        let clusters = self.list().iter().filter_map(at_level).collect();
        let mut contents = Contents::ranked(self.hypergraph(), clusters, Search::Level { tree, p });
        contents.labels = self.contents().labels.clone();
        contents.inputs = self.contents().inputs.clone();
        Ok(contents.numbered())
    }
}

/// The parent of each of `clusters` that has one, by their ids.
pub(super) fn parents(clusters: &[Cluster]) -> HashMap<usize, usize> {
    let pair = |cluster: &Cluster| Some((cluster.id, cluster.parent()?));
    clusters.iter().filter_map(pair).collect()
}

/// Gives each of the clusters that were `kept` its nearest ancestor among them for a parent.
pub(super) fn adopt(kept: &mut [Cluster], all_parents: &HashMap<usize, usize>) {
    if all_parents.is_empty() {
        return;
    }
    let ids: foldhash::HashSet<usize> = kept.iter().map(|cluster| cluster.id).collect();
    for nesting in kept.iter_mut().flat_map(|cluster| &mut cluster.nesting) {
        let mut ancestors =
            std::iter::successors(nesting.parent, |id| all_parents.get(id).copied());
        nesting.parent = ancestors.find(|id| ids.contains(id));
    }
}
