//! The working form of a connected piece: densely numbered vertices, and edges grouped by size.
//!
//! A vertex is a node, or in a directed hypergraph a node in one role. Sources are numbered before
//! targets, and every renumbering keeps the order of vertices and of edges.

use std::ops::Range;

use crate::model::nodes::NONE;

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
                let (first, start) = last.map_or((0, 0), |run| (run.edges().end, run.slots().end));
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

    /// Each edge's members.
    pub fn member_lists(&self) -> Vec<&[u32]> {
        let mut lists = Vec::with_capacity(self.num_edges());
        self.runs
            .iter()
            .for_each(|run| lists.extend(self.members[run.slots()].chunks_exact(run.width)));
        lists
    }

    /// For each edge, whether all its members are `chosen`.
    pub fn edges_within(&self, chosen: &[bool]) -> Vec<bool> {
        let mut within = vec![false; self.num_edges()];
        self.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                within[edge] = members
                    .iter()
                    .fold(true, |all, &vertex| all & chosen[vertex as usize]);
            },
        );
        within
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

    /// The connected pieces of all edges.
    pub fn pieces(&self) -> Vec<Self> {
        self.split(&vec![true; self.num_edges()])
    }

    /// The connected pieces of the `kept` edges.
    pub fn split(&self, kept: &[bool]) -> Vec<Self> {
        let root = self.roots(kept);
        // Each vertex's piece and its number there.
        let mut place = vec![[NONE; 2]; root.len()];
        let mut pieces: Vec<Self> = Vec::new();
        for vertex in (0..root.len()).rev() {
            match root[vertex] as usize {
                root if root == vertex => {
                    place[vertex][0] = pieces.len() as u32;
                    pieces.push(Self {
                        merged_at: self.merged_at,
                        ..Self::default()
                    });
                }
                root if root != NONE as usize => place[vertex][0] = place[root][0],
                _ => {}
            }
        }
        for (vertex, [piece, number]) in place.iter_mut().enumerate() {
            if let Some(piece) = pieces.get_mut(*piece as usize) {
                *number = piece.twins.len() as u32;
                piece.twins.push(self.twins[vertex]);
                piece.sources += usize::from(vertex < self.sources);
            }
        }
        self.deal(kept, &place, &mut pieces);
        pieces
    }

    /// The `kept` edges as one piece, connected or not.
    pub fn restrict(&self, kept: &[bool]) -> Self {
        let mut piece = Self {
            merged_at: self.merged_at,
            ..Self::default()
        };
        let mut place = vec![[0; 2]; self.num_vertices()];
        for (vertex, _) in self
            .vertices_of(kept)
            .iter()
            .enumerate()
            .filter(|entry| *entry.1)
        {
            place[vertex][1] = piece.twins.len() as u32;
            piece.twins.push(self.twins[vertex]);
            piece.sources += usize::from(vertex < self.sources);
        }
        self.deal(kept, &place, std::slice::from_mut(&mut piece));
        piece
    }

    /// Copies each `kept` edge to the piece of its vertices, a stretch of edges at a time.
    fn deal(&self, kept: &[bool], place: &[[u32; 2]], pieces: &mut [Self]) {
        // One piece usually gets nearly everything; growing its arrays would copy them again.
        if let Some(largest) = pieces.iter_mut().max_by_key(|piece| piece.num_vertices())
            && 2 * largest.num_vertices() > self.num_vertices()
        {
            largest.members.reserve(self.members.len());
            largest.weights.reserve(self.num_edges());
            largest.edges.reserve(self.num_edges());
        }
        for run in &self.runs {
            let members = &self.members[run.slots()];
            let kept = &kept[run.edges()];
            let home = |i: usize| place[members[i * run.width] as usize][0];
            let mut next = 0;
            while let Some(skipped) = kept[next..].iter().position(|&is_kept| is_kept) {
                let from = next + skipped;
                let target = home(from);
                next = (from + 1..run.len)
                    .find(|&i| !kept[i] || home(i) != target)
                    .unwrap_or(run.len);
                let (piece, stretch) = (&mut pieces[target as usize], run.part(from, next - from));
                piece.extend_runs(stretch.len, run.width, run.split);
                let renumbered = self.members[stretch.slots()]
                    .iter()
                    .map(|&vertex| place[vertex as usize][1]);
                piece.members.extend(renumbered);
                piece
                    .weights
                    .extend_from_slice(&self.weights[stretch.edges()]);
                piece.edges.extend_from_slice(&self.edges[stretch.edges()]);
            }
        }
    }

    /// A union-find forest over the `kept` edges. A vertex's parent is never below it, and a vertex
    /// that no such edge holds has [`NONE`].
    pub fn roots(&self, kept: &[bool]) -> Vec<u32> {
        #[inline(always)]
        fn find(parent: &mut [u32], mut vertex: u32) -> u32 {
            loop {
                let above = parent[vertex as usize];
                let next = parent[above as usize];
                if above == next {
                    return above;
                }
                parent[vertex as usize] = next;
                vertex = next;
            }
        }
        let mut parent: Vec<u32> = (0..self.num_vertices() as u32).collect();
        let mut is_held = vec![false; self.num_vertices()];
        self.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                if !kept[edge] {
                    return;
                }
                // The last member is the best connected, so its root is usually the lasting one.
                let mut root = find(&mut parent, members[members.len() - 1]);
                for &vertex in members {
                    is_held[vertex as usize] = true;
                    let other = find(&mut parent, vertex);
                    let low = other.min(root);
                    root = other.max(root);
                    parent[low as usize] = root;
                }
            },
        );
        for (parent, is_held) in parent.iter_mut().zip(is_held) {
            *parent = if is_held { *parent } else { NONE };
        }
        parent
    }
}

pub(super) fn negated(flags: &[bool]) -> Vec<bool> {
    flags.iter().map(|&flag| !flag).collect()
}
