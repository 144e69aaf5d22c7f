//! For each vertex, the edges that moving it with others can cut or make whole.
//!
//! A cut edge is watched by two of its members that are in different parts. No group can complete
//! it without moving one of those, so its other members need not look at it. A whole edge is
//! watched by all its members. The idea is that of the watched literals of SAT solvers (Moskewicz
//! and others, 2001).
//!
//! A watch is never withdrawn, since one too many does no harm. They are set afresh for each pass.

use super::division::Division;
use crate::model::nodes::NONE;

pub(super) struct Watches {
    /// Each vertex's latest watch, or [`NONE`].
    latest: Vec<u32>,
    /// Each is an edge, and the same vertex's watch before this one.
    watches: Vec<(u32, u32)>,
    /// The two watchers of each cut edge. A whole edge has its first member twice.
    pairs: Vec<[u32; 2]>,
}

/// Two members in different parts, or the first twice. Early members tend to have few edges, and
/// so to take part in few trials.
fn pair_among(members: &[u32], parts: &[u32]) -> [u32; 2] {
    let first = members[0];
    let is_apart = |&vertex: &u32| parts[vertex as usize] != parts[first as usize];
    let other = members[1..].iter().copied().find(is_apart);
    [first, other.unwrap_or(first)]
}

fn watchers<'a>(members: &'a [u32], pair: &'a [u32; 2]) -> &'a [u32] {
    if pair[0] == pair[1] { members } else { pair }
}

impl Watches {
    pub fn new(division: &Division<'_>) -> Self {
        let edges = &division.level.edges;
        let mut all = Self {
            latest: vec![NONE; division.level.len()],
            watches: Vec::new(),
            pairs: Vec::with_capacity(edges.len()),
        };
        for (edge, members) in (0..).zip(edges.iter()) {
            let pair = pair_among(members, &division.parts);
            watchers(members, &pair)
                .iter()
                .for_each(|&vertex| all.add(vertex, edge));
            all.pairs.push(pair);
        }
        all
    }

    fn add(&mut self, vertex: u32, edge: u32) {
        let earlier =
            std::mem::replace(&mut self.latest[vertex as usize], self.watches.len() as u32);
        self.watches.push((edge, earlier));
    }

    /// Adds the edges that `vertex` watches to `edges`. One may come more than once.
    #[inline(always)]
    pub fn list(&self, vertex: u32, edges: &mut Vec<u32>) {
        let mut next = self.latest[vertex as usize];
        while let Some(&(edge, earlier)) = self.watches.get(next as usize) {
            edges.push(edge);
            next = earlier;
        }
    }

    /// Two members of `edge`. Only if both end in one part can it be whole.
    #[inline]
    pub fn pair(&self, edge: u32) -> [u32; 2] {
        self.pairs[edge as usize]
    }

    /// Finds new watchers for the edges whose two have come together, now that `moved` have moved.
    pub fn renew(&mut self, division: &Division<'_>, moved: &[u32]) {
        let Division { level, parts, .. } = division;
        let mut edges = Vec::new();
        moved
            .iter()
            .for_each(|&vertex| self.list(vertex, &mut edges));
        for edge in edges {
            let [a, b] = self.pairs[edge as usize];
            if a == b || parts[a as usize] != parts[b as usize] {
                continue;
            }
            let members = &level.edges[edge as usize];
            let pair = pair_among(members, parts);
            self.pairs[edge as usize] = pair;
            for &vertex in watchers(members, &pair) {
                if vertex != a && vertex != b {
                    self.add(vertex, edge);
                }
            }
        }
    }
}
