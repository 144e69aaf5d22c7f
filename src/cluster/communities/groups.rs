//! A given number of groups, each of which is some whole communities.
//!
//! Lowering the resolution until there are that many fails on sparse data, where it gives one
//! giant. So the communities are gathered by regularised spectral clustering (Qin and Rohe, 2013)
//! of their own graph, which is small and free of the dangling trees that mislead that method on
//! the nodes. `docs/method.md` lists the steps.

use nalgebra::DMatrix;

use super::connected::connected_parts;
use super::eigen::leading_eigenvectors;
use super::kmeans::kmeans;
use super::leiden::{Leiden, Outcome};
use super::network::Network;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::random::Random;
use crate::text::words::{count, grouped};

/// The time grows with the square of the number of groups.
const MOST_GROUPS: usize = 1000;

/// A separate piece gets a group if its degree is at least that of a mean group over this.
const SMALLEST_PIECE: i128 = 10;

/// While there are too few communities, the resolution rises by this factor.
const RESOLUTION_STEP: f64 = 1.25;

/// No two nodes stay together at this resolution.
const HIGHEST_RESOLUTION: f64 = 1e20;

/// The groups are the first `wanted` parts. Any further parts are the communities of pieces that
/// are too small for a group.
pub(super) fn find(network: &Network, wanted: usize, mut leiden: Leiden<'_>) -> Result<Outcome> {
    if wanted > MOST_GROUPS {
        let cause = format!(
            "groups must be at most {}, got {wanted}",
            grouped(MOST_GROUPS)
        );
        return Err(Error::limit(cause).with_hint("for many small groups, raise the resolution"));
    }
    let monitor = leiden.monitor;
    let (communities, coarse, eligible) = loop {
        let parts = leiden.run(network)?.parts;
        let count = parts.iter().max().map_or(0, |&last| last as usize + 1);
        let coarse = network.contract(&parts, count, monitor)?;
        let is_eligible = in_large_pieces(&coarse, wanted, monitor)?;
        let eligible: Vec<u32> = (0..count as u32)
            .filter(|&part| is_eligible[part as usize])
            .collect();
        if eligible.len() >= wanted {
            break (parts, coarse, eligible);
        }
        let nodes = parts
            .iter()
            .filter(|&&part| is_eligible[part as usize])
            .count();
        if nodes < wanted {
            return Err(too_few(nodes, wanted));
        }
        let shortfall = wanted as f64 / eligible.len() as f64;
        leiden.resolution *= RESOLUTION_STEP.max(shortfall.sqrt());
        if leiden.resolution > HIGHEST_RESOLUTION {
            // Only the ties between the copies of a node hold at any resolution.
            return Err(too_few(eligible.len(), wanted));
        }
    };

    let _task = monitor.begin("gathering communities into groups", 0);
    let mut random = Random::new(leiden.seed);
    let graph = Normalised::new(&coarse, &eligible);
    let multiply = |vectors: &DMatrix<f64>| graph.times(vectors);
    let vectors = leading_eigenvectors(eligible.len(), wanted, multiply, &mut random, monitor)?;
    let mut points = vectors.transpose();
    for mut point in points.column_iter_mut() {
        // The row of a community that no leading vector reaches stays at the origin.
        point.try_normalize_mut(1e-9);
    }
    let weights = eligible
        .iter()
        .map(|&part| coarse.degrees[part as usize] as f64);
    let homes = kmeans(
        &points,
        &weights.collect::<Vec<_>>(),
        wanted,
        &mut random,
        monitor,
    )?;

    let mut groups: Vec<Option<u32>> = vec![None; coarse.len()];
    for (&part, home) in eligible.iter().zip(homes) {
        groups[part as usize] = Some(home as u32);
    }
    let mut parts = wanted;
    let further = |group: Option<u32>| {
        group.unwrap_or_else(|| {
            parts += 1;
            parts as u32 - 1
        })
    };
    let groups: Vec<u32> = groups.into_iter().map(further).collect();
    let coarsest = coarse.contract(&groups, parts, monitor)?;
    let of_vertices = communities.iter().map(|&part| groups[part as usize]);
    Ok(Outcome::new(of_vertices.collect(), &coarsest))
}

fn too_few(nodes: usize, wanted: usize) -> Error {
    let cause = format!(
        "{} cannot be made of the {} in pieces that are large enough for one",
        count(wanted, "group"),
        count(nodes, "node")
    );
    Error::argument(cause).with_hint("components shows the connected pieces")
}

/// For each vertex, whether its connected piece is large enough for one of so many `groups`.
fn in_large_pieces(network: &Network, groups: usize, monitor: &Monitor) -> Result<Vec<bool>> {
    let pieces = connected_parts(network, &vec![0; network.len()], &[true], monitor)?;
    let volumes = network.volumes(&pieces, network.len());
    let is_large = |&piece: &u32| {
        let volume = i128::from(volumes[piece as usize]);
        volume > 0 && volume * SMALLEST_PIECE * groups as i128 >= i128::from(network.total)
    };
    Ok(pieces.iter().map(is_large).collect())
}

/// The graph of some communities, with entry `(i, j)` divided by `sqrt((d_i + m) (d_j + m))`, where
/// `d` are their degrees in it and `m` is the mean of those. Its eigenvalues lie from -1 to 1.
struct Normalised<'a> {
    network: &'a Network,
    vertices: &'a [u32],
    /// `1 / sqrt(d + m)` for each of `vertices`, or none for one that is a whole piece.
    scales: Vec<Option<f64>>,
}

impl<'a> Normalised<'a> {
    fn new(network: &'a Network, vertices: &'a [u32]) -> Self {
        let outward = network.outward();
        let degrees = vertices
            .iter()
            .map(|&vertex| outward[vertex as usize] as f64);
        let mean = degrees.clone().sum::<f64>() / vertices.len() as f64;
        let scale = |degree: f64| (degree > 0.0).then(|| 1.0 / (degree + mean).sqrt());
        Self {
            network,
            vertices,
            scales: degrees.map(scale).collect(),
        }
    }

    /// The product of the graph and each column of `vectors`.
    fn times(&self, vectors: &DMatrix<f64>) -> DMatrix<f64> {
        let mut products = vectors.clone();
        let mut scaled = vec![0.0; self.network.len()];
        for mut vector in products.column_iter_mut() {
            let rows = || self.vertices.iter().zip(&self.scales);
            for ((&vertex, scale), value) in rows().zip(vector.iter()) {
                scaled[vertex as usize] = scale.unwrap_or(0.0) * value;
            }
            let sums = self.network.times(&scaled);
            for ((&vertex, scale), value) in rows().zip(vector.iter_mut()) {
                // A whole piece has no neighbour. It keeps its value, as if it were linked to
                // itself, and so gets an eigenvector and a group of its own.
                *value = scale.map_or(*value, |scale| scale * sums[vertex as usize]);
            }
        }
        products
    }
}
