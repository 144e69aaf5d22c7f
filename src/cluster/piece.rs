//! The working form of a connected piece: densely numbered vertices, and edges grouped by size.
//!
//! A vertex is a node, or in a directed hypergraph a node in one role. Sources are numbered before
//! targets, and an edge lists its members in rising order.

mod split;

use std::ops::Range;

use rayon::prelude::*;

/// Passes over the edges are shared among threads in stretches of this many members.
const STRETCH: usize = 1 << 15;

/// Consecutive edges that list the same numbers of sources and of targets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: usize,
    pub len: usize,
    /// Where its first edge starts in [`Piece::members`].
    pub start: usize,
    pub width: usize,
    /// How many of an edge's members are sources; all of them if the piece is undirected.
    pub split: usize,
}

impl Run {
    pub fn edges(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    pub fn slots(&self) -> Range<usize> {
        self.start..self.start + self.len * self.width
    }

    /// The positions of the sources (side 0) or the targets (side 1) within an edge.
    pub fn side(&self, side: usize) -> Range<usize> {
        if side == 0 {
            0..self.split
        } else {
            self.split..self.width
        }
    }

    /// Up to `len` of its edges, after the first `skip`.
    pub fn part(&self, skip: usize, len: usize) -> Self {
        Self {
            first: self.first + skip,
            len: len.min(self.len - skip),
            start: self.start + skip * self.width,
            ..*self
        }
    }
}

/// Runs `$body` with the constant `$K` set to `$width` if that is one of `$sizes`, and to 0 if not,
/// so that the loops over an edge's members unroll.
macro_rules! by_width {
    ($width:expr, [$($size:literal),*], $K:ident => $body:expr) => {
        match $width {
            $($size => {
                const $K: usize = $size;
                $body
            })*
            _ => {
                const $K: usize = 0;
                $body
            }
        }
    };
}
pub(super) use by_width;

/// The constant that [`by_width`] chose, or else `width`.
#[inline(always)]
pub(super) const fn known<const K: usize>(width: usize) -> usize {
    if K == 0 { width } else { K }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Piece {
    pub runs: Vec<Run>,
    pub members: Vec<u32>,
    pub weights: Vec<f64>,
    /// What each edge is called outside this piece.
    pub edges: Vec<u32>,
    /// How many nodes each vertex stands for: twins are merged into one.
    pub twins: Vec<u32>,
    /// The number of source vertices; all of them if the piece is undirected.
    pub sources: usize,
    /// The length of `members` when twins were last looked for, or 0.
    pub merged_at: usize,
    /// Whether a cut that led to this piece used a vector that had not converged.
    pub is_unsettled: bool,
}

impl Piece {
    pub fn num_edges(&self) -> usize {
        self.weights.len()
    }

    pub fn num_vertices(&self) -> usize {
        self.twins.len()
    }

    pub fn is_directed(&self) -> bool {
        self.sources < self.num_vertices()
    }

    pub fn num_sides(&self) -> usize {
        1 + usize::from(self.is_directed())
    }

    /// The vertices that are sources (side 0) or targets (side 1).
    pub fn side(&self, side: usize) -> Range<usize> {
        if side == 0 {
            0..self.sources
        } else {
            self.sources..self.num_vertices()
        }
    }

    /// The numbers of source and target nodes.
    pub fn sizes(&self) -> [usize; 2] {
        [0, 1].map(|side| {
            self.twins[self.side(side)]
                .iter()
                .map(|&twins| twins as usize)
                .sum()
        })
    }

    /// Starts or extends the run for `count` more edges, whose members are yet to be added.
    pub fn extend_runs(&mut self, count: usize, width: usize, split: usize) {
        match self.runs.last_mut() {
            Some(run) if (run.width, run.split) == (width, split) => run.len += count,
            last => {
                let first = last.as_ref().map_or(0, |run| run.edges().end);
                let start = last.map_or(0, |run| run.slots().end);
                self.runs.push(Run {
                    first,
                    len: count,
                    start,
                    width,
                    split,
                });
            }
        }
    }

    /// Calls `visit` with each edge's number, its members and how many of those are sources.
    #[inline(always)]
    pub fn for_each_edge(&self, mut visit: impl FnMut(usize, &[u32], usize)) {
        for run in &self.runs {
            by_width!(run.width, [2, 3, 4], K => {
                let members = self.members[run.slots()].chunks_exact(known::<K>(run.width));
                for (edge, members) in run.edges().zip(members) {
                    visit(edge, members, run.split);
                }
            });
        }
    }

    /// A value for each edge, made from its members. A large piece shares the work among threads.
    #[inline(always)]
    pub fn map_edges<T: Clone + Default + Send>(
        &self,
        value_of: impl Fn(&[u32]) -> T + Sync,
    ) -> Vec<T> {
        let fill = |run: &Run, values: &mut [T]| {
            by_width!(run.width, [2, 3, 4], K => {
                let members = self.members[run.slots()].chunks_exact(known::<K>(run.width));
                for (value, members) in values.iter_mut().zip(members) {
                    *value = value_of(members);
                }
            });
        };
        let mut values = vec![T::default(); self.num_edges()];
        for run in &self.runs {
            let values = &mut values[run.edges()];
            if run.slots().len() < 2 * STRETCH {
                fill(run, values);
                continue;
            }
            let length = STRETCH.div_ceil(run.width);
            let stretches = values.par_chunks_mut(length).enumerate();
            stretches.for_each(|(i, values)| fill(&run.part(i * length, length), values));
        }
        values
    }

    /// Each edge's members.
    pub fn member_lists(&self) -> Vec<&[u32]> {
        let mut lists = Vec::with_capacity(self.num_edges());
        self.runs
            .iter()
            .for_each(|run| lists.extend(self.members[run.slots()].chunks_exact(run.width)));
        lists
    }

    /// What the chosen edges are called outside this piece.
    pub fn names_where(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<u32> {
        let chosen = (0..self.num_edges()).filter(|&edge| is_chosen(edge));
        chosen.map(|edge| self.edges[edge]).collect()
    }

    /// For each edge, whether all its members are `chosen`.
    pub fn edges_within(&self, chosen: &[bool]) -> Vec<bool> {
        self.map_edges(
            #[inline(always)]
            |members| {
                members
                    .iter()
                    .fold(true, |all, &vertex| all & chosen[vertex as usize])
            },
        )
    }

    /// For each vertex, whether one of the `chosen` edges holds it.
    pub fn vertices_of(&self, chosen: &[bool]) -> Vec<bool> {
        let mut held = vec![false; self.num_vertices()];
        self.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                if chosen[edge] {
                    members
                        .iter()
                        .for_each(|&vertex| held[vertex as usize] = true);
                }
            },
        );
        held
    }

    /// For each edge, whether it shares no vertex with the `chosen` edges.
    pub fn edges_apart_from(&self, chosen: &[bool]) -> Vec<bool> {
        self.edges_within(&negated(&self.vertices_of(chosen)))
    }

    /// For tests: edges of weight 1, whose vertices below `sources` are sources.
    #[cfg(test)]
    pub fn of_lists(lists: &[impl AsRef<[u32]>], sources: usize) -> Self {
        let mut piece = Self {
            sources,
            ..Self::default()
        };
        for (edge, members) in (0..).zip(lists) {
            let members = members.as_ref();
            let split = members.partition_point(|&vertex| (vertex as usize) < sources);
            piece.extend_runs(1, members.len(), split);
            piece.members.extend(members);
            piece.weights.push(1.0);
            piece.edges.push(edge);
        }
        let vertices = piece.members.iter().max().map_or(0, |last| last + 1);
        piece.twins = vec![1; vertices as usize];
        piece
    }
}

pub(super) fn negated(flags: &[bool]) -> Vec<bool> {
    flags.iter().map(|&flag| !flag).collect()
}
