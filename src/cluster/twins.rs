//! Merges twins: vertices of one role that lie in exactly the same edges.
//!
//! Twins have the same value at every power step and stand on the same side of every best cut, so
//! one vertex can stand for them all. Removing edges never parts twins, but it makes new ones.
//!
//! Source: partition refinement (Paige and Tarjan, 1987).
//!
//! Invariant: when to merge depends on the piece alone. Merging reorders the edges, and so decides
//! the last bits of later sums.
//!
//! Cost: one pass over the members to find twins, and two more to merge them.

use super::piece::Piece;
use crate::model::nodes::NONE;

/// The vertices, grouped into classes of twins.
struct Classes {
    /// Each vertex's class.
    class: Vec<u32>,
    /// Each class's number of vertices.
    sizes: Vec<u32>,
}

/// An edge with its members before merging, and its shape after.
struct Shrunk<'a> {
    width: u32,
    split: u32,
    edge: usize,
    members: &'a [u32],
}

/// A class while it is being refined.
#[derive(Clone, Copy)]
struct Class {
    size: u32,
    /// The last edge that took members out of the class.
    split_by: u32,
    /// The class to which that edge moves them.
    successor: u32,
}

impl Piece {
    /// Merges twins if the piece has changed enough since the last look to repay another.
    pub fn merge_twins_if_due(self) -> Self {
        let size = self.members.len();
        if size < 256 || (self.merged_at > 0 && size > self.merged_at / 8 * 7) {
            return self;
        }
        self.merge_twins()
    }

    pub fn merge_twins(mut self) -> Self {
        self.merged_at = self.members.len();
        let Classes { class, sizes } = self.twin_classes();
        let has_twin: Vec<bool> = class
            .iter()
            .map(|&class| sizes[class as usize] > 1)
            .collect();
        let saved = (self.members.iter()).filter(|&&vertex| has_twin[vertex as usize]);
        // Without twins a piece of one edge size has faster kernels, so a few are not worth merging.
        if saved.count() * 16 < self.members.len() {
            return self;
        }
        let mut merged = Self {
            is_unsettled: self.is_unsettled,
            ..Self::default()
        };
        let mut number = vec![NONE; self.num_vertices()];
        let mut number_of_class = vec![NONE; sizes.len()];
        for (vertex, &class) in class.iter().enumerate() {
            let kept = &mut number_of_class[class as usize];
            if *kept == NONE {
                *kept = merged.twins.len() as u32;
                number[vertex] = *kept;
                merged.twins.push(0);
                merged.sources += usize::from(vertex < self.sources);
            }
            merged.twins[*kept as usize] += self.twins[vertex];
        }

        let stands = |vertex: &&u32| number[**vertex as usize] != NONE;
        let mut order = Vec::with_capacity(self.num_edges());
        for run in &self.runs {
            for (edge, members) in run
                .edges()
                .zip(self.members[run.slots()].chunks_exact(run.width))
            {
                let split = members[..run.split].iter().filter(stands).count();
                let width = split + members[run.split..].iter().filter(stands).count();
                order.push(Shrunk {
                    width: width as u32,
                    split: split as u32,
                    edge,
                    members,
                });
            }
        }
        order.sort_by_key(|shrunk| (shrunk.width, shrunk.split));
        merged.members.reserve(self.members.len());
        merged.weights.reserve(self.num_edges());
        merged.edges.reserve(self.num_edges());
        for Shrunk {
            width,
            split,
            edge,
            members,
        } in order
        {
            merged.extend_runs(1, width as usize, split as usize);
            merged.members.extend(
                members
                    .iter()
                    .filter(stands)
                    .map(|&vertex| number[vertex as usize]),
            );
            merged.weights.push(self.weights[edge]);
            merged.edges.push(self.edges[edge]);
        }
        merged.merged_at = merged.members.len();
        merged
    }

    /// Starts with one class for each side. Every edge then moves its members out of their classes
    /// into new ones.
    fn twin_classes(&self) -> Classes {
        let of_size = |size: usize| Class {
            size: size as u32,
            split_by: NONE,
            successor: NONE,
        };
        let mut classes = vec![of_size(self.side(0).len()), of_size(self.side(1).len())];
        let mut class: Vec<u32> = (0..self.num_vertices())
            .map(|vertex| u32::from(vertex >= self.sources))
            .collect();
        // Most members belong to a vertex that is already alone, and this array is the smallest.
        let mut is_alone = vec![false; self.num_vertices()];
        let mut emptied: Vec<u32> = Vec::new();
        self.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                for &vertex in members {
                    if is_alone[vertex as usize] {
                        continue;
                    }
                    let old = class[vertex as usize] as usize;
                    if classes[old].split_by != edge as u32 {
                        if classes[old].size == 1 {
                            is_alone[vertex as usize] = true;
                            continue;
                        }
                        classes[old].split_by = edge as u32;
                        classes[old].successor = emptied.pop().unwrap_or_else(|| {
                            classes.push(of_size(0));
                            classes.len() as u32 - 1
                        });
                    }
                    let new = classes[old].successor;
                    class[vertex as usize] = new;
                    classes[new as usize].size += 1;
                    classes[old].size -= 1;
                    if classes[old].size == 0 {
                        emptied.push(old as u32);
                    }
                }
            },
        );
        let sizes = classes.iter().map(|class| class.size).collect();
        Classes { class, sizes }
    }
}
