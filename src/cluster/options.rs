//! The options of clustering, and their ranges.

use crate::model::error::{Error, Result};
use crate::model::options::{Choice, choices, options};

choices! {
    /// How each cluster is found.
    pub enum Method {
        /// The paper's method: cut the dominant vector at its best threshold.
        Spectral = "spectral",
        /// The provably best cluster, by minimum cuts. Needs p = q = 1.
        Exact = "exact",
    }
}

choices! {
    /// How the spectral method chooses the two thresholds of a directed hypergraph.
    pub enum Thresholds {
        /// Sources and targets separately, as in the paper's results.
        Fast = "fast",
        /// The best of all pairs of thresholds.
        All = "all",
    }
}

choices! {
    /// What clusters may not share.
    pub enum Partition {
        /// Each hyperedge is in one cluster; nodes may be in several.
        Edges = "edges",
        /// Each node is in one cluster at most (per role); hyperedges between clusters are in none.
        Nodes = "nodes",
    }
}

options! {
    /// Options of [`Hypergraph::cluster`](crate::Hypergraph::cluster).
    pub struct ClusterOptions {
        /// How clusters are found.
        method: Method = Method::Spectral,
        /// At least 1; a larger value favours larger clusters.
        p: f64 = 1.0,
        /// The same for targets. Default: `p`.
        q: Option<f64> = None,
        /// Whether a spectral cluster is cut again until it no longer splits.
        recursive: bool = true,
        /// The directed spectral cut.
        thresholds: Thresholds = Thresholds::Fast,
        /// What clusters may not share.
        partition: Partition = Partition::Edges,
        /// The power iteration stops once its norm changes by no more than this ratio.
        tolerance: f64 = 1e-5,
        /// The power iteration gives up after this many steps.
        max_iterations: usize = 1000,
        /// Keep the clusters of at least this many hyperedges.
        min_edges: usize = 1,
        /// Keep the clusters of at least this many nodes.
        min_nodes: usize = 1,
        /// Keep the clusters of at least this score.
        min_score: f64 = 0.0,
        /// Keep only this many of the best clusters. Default: all.
        top: Option<usize> = None,
    }
}

options! {
    /// Options of [`Hypergraph::eigenvector`](crate::Hypergraph::eigenvector).
    pub struct EigenvectorOptions {
        /// The norm of the vector, at least 1.
        p: f64 = 1.0,
        /// The norm of the targets' vector. Default: `p`.
        q: Option<f64> = None,
        /// The iteration stops once its norm changes by no more than this ratio.
        tolerance: f64 = 1e-5,
        /// The iteration gives up after this many steps.
        max_iterations: usize = 1000,
    }
}

options! {
    /// Options of [`Hypergraph::score`](crate::Hypergraph::score).
    pub struct ScoreOptions {
        /// At least 1; a larger value favours larger sets.
        p: f64 = 1.0,
        /// The same for targets. Default: `p`.
        q: Option<f64> = None,
    }
}

pub(crate) fn at_least_one(name: &str, value: usize) -> Result<()> {
    if value == 0 {
        return Err(Error::argument(format!("{name} must be at least 1, got 0")));
    }
    Ok(())
}

impl ScoreOptions {
    /// `[p, q]`.
    pub(crate) fn norms(&self) -> [f64; 2] {
        [self.p, self.q.unwrap_or(self.p)]
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (name, value) in ["p", "q"].into_iter().zip(self.norms()) {
            if !(value >= 1.0 && value.is_finite()) {
                return Err(Error::argument(format!(
                    "{name} must be at least 1 and finite, got {value}"
                ))
                .with_hint("1 gives the densest clusters, and 10 nearly whole components"));
            }
        }
        Ok(())
    }
}

impl EigenvectorOptions {
    pub(crate) fn scoring(&self) -> ScoreOptions {
        ScoreOptions {
            p: self.p,
            q: self.q,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.scoring().check()?;
        if !(self.tolerance > 0.0 && self.tolerance < 1.0) {
            let cause = format!("tolerance must lie between 0 and 1, got {}", self.tolerance);
            return Err(Error::argument(cause));
        }
        at_least_one("max_iterations", self.max_iterations)
    }
}

impl ClusterOptions {
    pub(crate) fn power(&self) -> EigenvectorOptions {
        let Self {
            p,
            q,
            tolerance,
            max_iterations,
            ..
        } = *self;
        EigenvectorOptions {
            p,
            q,
            tolerance,
            max_iterations,
        }
    }

    pub(crate) fn norms(&self) -> [f64; 2] {
        self.power().scoring().norms()
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.power().check()?;
        at_least_one("min_edges", self.min_edges)?;
        at_least_one("min_nodes", self.min_nodes)?;
        at_least_one("top", self.top.unwrap_or(1))?;
        if !(self.min_score >= 0.0 && self.min_score.is_finite()) {
            let cause = format!(
                "min_score must be finite and not negative, got {}",
                self.min_score
            );
            return Err(Error::argument(cause));
        }
        let [p, q] = self.norms();
        if self.method == Method::Exact && [p, q] != [1.0, 1.0] {
            let cause = format!("method \"exact\" needs p = q = 1, got p = {p} and q = {q}");
            return Err(
                Error::argument(cause).with_hint("use method \"spectral\" for other values")
            );
        }
        Ok(())
    }

    /// The options that had a bearing on the result, as a script would write them.
    pub(crate) fn summary(&self) -> String {
        let [p, q] = self.norms();
        let mut text = format!("method: {:?}, p: {p}, q: {q}", self.method.word());
        text += &format!(", partition: {:?}", self.partition.word());
        if self.method == Method::Spectral {
            text += &format!(
                ", recursive: {}, thresholds: {:?}",
                self.recursive,
                self.thresholds.word()
            );
            text += &format!(
                ", tolerance: {:e}, max_iterations: {}",
                self.tolerance, self.max_iterations
            );
        }
        text += &format!(
            ", min_edges: {}, min_nodes: {}",
            self.min_edges, self.min_nodes
        );
        text += &format!(", min_score: {}", self.min_score);
        text.extend(self.top.map(|top| format!(", top: {top}")));
        text
    }
}
