//! Merges twins: vertices of one role that lie in exactly the same edges.
//!
//! Twins have the same value at every power step and stand on the same side of every best cut, so
//! one vertex can stand for them all. Removing edges never parts twins, but it makes new ones.

use super::piece::Piece;
use crate::model::nodes::NONE;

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
        let (class, sizes) = self.twin_classes();
        let saved =
            (self.members.iter()).filter(|&&vertex| sizes[class[vertex as usize] as usize] > 1);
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
                order.push(((width as u32, split as u32), edge, members));
            }
        }
        order.sort_by_key(|entry| entry.0);
        for ((width, split), edge, members) in order {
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

    /// Each vertex's class of twins and each class's size, by partition refinement: every edge
    /// moves its members out of their classes into new ones.
    fn twin_classes(&self) -> (Vec<u32>, Vec<u32>) {
        let mut class: Vec<u32> = (0..self.num_vertices())
            .map(|v| u32::from(v >= self.sources))
            .collect();
        let mut sizes = vec![self.side(0).len() as u32, self.side(1).len() as u32];
        // For each class: the last edge that touched it, and the class that edge moves members to.
        let mut moves = vec![[NONE; 2]; 2];
        let mut free: Vec<u32> = Vec::new();
        self.for_each_edge(|edge, members, _| {
            for &vertex in members {
                let old = class[vertex as usize] as usize;
                if moves[old][0] != edge as u32 {
                    if sizes[old] == 1 {
                        continue;
                    }
                    let new = free.pop().unwrap_or_else(|| {
                        sizes.push(0);
                        moves.push([NONE; 2]);
                        sizes.len() as u32 - 1
                    });
                    moves[old] = [edge as u32, new];
                }
                let new = moves[old][1];
                class[vertex as usize] = new;
                sizes[new as usize] += 1;
                sizes[old] -= 1;
                if sizes[old] == 0 {
                    free.push(old as u32);
                }
            }
        });
        (class, sizes)
    }
}
