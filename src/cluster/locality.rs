//! Reorders a large piece so that vertices which share edges stand near each other in memory.
//!
//! Both methods spend their time following edges to vertices, and beyond the size of the cache that
//! time is mostly waiting. An edge belongs to its least connected member. That vertex hangs under the
//! neighbour with which it shares most such edges, as an article does under the user who tagged it,
//! and a walk through the resulting forest gives the order.

use super::piece::Piece;
use crate::model::lists::Lists;
use crate::model::nodes::NONE;

/// Fewer vertices than this fit the cache in any order.
const FEW: usize = 4096;

impl Piece {
    /// Needs the order of a [`Layout`](super::layout::Layout), in which each edge's members rise.
    pub fn localise(self) -> Self {
        if self.num_vertices() < FEW {
            return self;
        }
        let lists = self.member_lists();
        let place = forest_order(&lists, self.num_vertices());
        let mut order: Vec<(u32, u32)> =
            lists.iter().zip(0..).map(|(members, edge)| (place[members[0] as usize], edge)).collect();
        self.runs.iter().for_each(|run| order[run.edges()].sort_unstable());

        // Numbered downwards, so that busy vertices, which appear early, come last as they did before.
        let (mut number, mut next) = (vec![NONE; self.num_vertices()], [self.sources, self.num_vertices()]);
        let (mut twins, mut members) = (vec![0; self.num_vertices()], Vec::with_capacity(self.members.len()));
        for &vertex in order.iter().flat_map(|entry| lists[entry.1 as usize]) {
            let vertex = vertex as usize;
            if number[vertex] == NONE {
                let next = &mut next[usize::from(vertex >= self.sources)];
                *next -= 1;
                (number[vertex], twins[*next]) = (*next as u32, self.twins[vertex]);
            }
            members.push(number[vertex]);
        }
        let weights = order.iter().map(|entry| self.weights[entry.1 as usize]).collect();
        let edges = order.iter().map(|entry| self.edges[entry.1 as usize]).collect();
        Self { members, weights, edges, twins, ..self }
    }
}

/// Each vertex's place in a walk of the forest.
fn forest_order(edges: &[&[u32]], vertices: usize) -> Vec<u32> {
    let owned = Lists::grouped(vertices, edges.iter().zip(0_u32..).map(|(members, edge)| (members[0], edge)));
    let (mut parents, mut sizes, mut shared) =
        (vec![NONE; vertices], vec![1_u32; vertices], vec![0_u32; vertices]);
    for (vertex, owned) in owned.iter().enumerate() {
        let others = owned.iter().flat_map(|&edge| &edges[edge as usize][1..]);
        others.clone().for_each(|&other| shared[other as usize] += 1);
        let counted =
            others.map(|&other| (std::mem::take(&mut shared[other as usize]), std::cmp::Reverse(other)));
        if let Some((_, std::cmp::Reverse(parent))) = counted.max() {
            parents[vertex] = parent;
            sizes[parent as usize] += sizes[vertex];
        }
    }
    // A parent has a higher number than its children, so it is placed first, with room for them all.
    let (mut places, mut free, mut free_at_top) = (vec![0; vertices], shared, 0);
    for vertex in (0..vertices).rev() {
        let next = free.get_mut(parents[vertex] as usize).unwrap_or(&mut free_at_top);
        places[vertex] = *next;
        *next += sizes[vertex];
        free[vertex] = places[vertex] + 1;
    }
    places
}
