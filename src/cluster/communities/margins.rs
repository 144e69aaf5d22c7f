//! How much has to change around a vertex before it could want to move.
//!
//! A vertex's margin is how much more it is worth to its own part than to any other. A neighbour's
//! move takes at most twice the weight of their link from that. Any move takes at most twice the
//! volume that moved, times the vertex's toll. While some margin is left the vertex is sure to stay,
//! so after the first sweep few vertices need another look.

use super::network::Network;

/// A margin below this share of a vertex's degree may be rounding.
const NOISE: f64 = 1e-8;

/// After this much drift without a new margin, too few hold to be worth keeping up.
const STALE: f64 = 0.1;

#[derive(Default)]
pub(super) struct Margins {
    /// Each vertex's margin, as if all of `drift` had come since. It is empty until one is set.
    left: Vec<f64>,
    /// The volume that has moved since then, as a share of all, times twice the resolution.
    drift: f64,
    /// What that was when a margin was last set.
    drift_at_last: f64,
}

impl Margins {
    pub fn set(&mut self, network: &Network, vertices: &[u32], margins: &[f64]) {
        self.left.resize(network.len(), 0.0);
        self.drift_at_last = self.drift;
        for (&vertex, margin) in vertices.iter().zip(margins) {
            let degree = network.degrees[vertex as usize] as f64;
            self.left[vertex as usize] = margin + degree * self.drift;
        }
    }

    #[inline]
    pub fn is_sure_to_stay(&self, network: &Network, vertex: u32) -> bool {
        self.left.get(vertex as usize).is_some_and(|&left| {
            let degree = network.degrees[vertex as usize] as f64;
            left > degree * (self.drift * (1.0 + NOISE) + NOISE)
        })
    }

    /// Records that `vertex` has gone to another part.
    #[inline]
    pub fn shift(&mut self, network: &Network, resolution: f64, vertex: u32) {
        if self.drift > self.drift_at_last + STALE {
            self.left.clear();
        }
        if self.left.is_empty() {
            return;
        }
        let share = network.degrees[vertex as usize] as f64 / network.total.max(1) as f64;
        self.drift += 2.0 * resolution * share;
        self.left[vertex as usize] = 0.0;
        for link in network.links(vertex) {
            self.left[link.to as usize] -= 2.0 * link.weight as f64;
        }
    }

    /// Records that `coarse` parts were split into `fine` ones, or the reverse. The largest fine
    /// part of each stays, and the others count as moves.
    pub fn regroup(&mut self, network: &Network, resolution: f64, fine: &[u32], coarse: &[u32]) {
        let volumes = network.volumes(fine, fine.len());
        let mut largest = vec![(0, 0); coarse.len()];
        for (&part, &outer) in fine.iter().zip(coarse) {
            let largest = &mut largest[outer as usize];
            *largest = (volumes[part as usize], part).max(*largest);
        }
        for (vertex, (&part, &outer)) in (0..).zip(fine.iter().zip(coarse)) {
            if largest[outer as usize].1 != part {
                self.shift(network, resolution, vertex);
            }
        }
    }
}
