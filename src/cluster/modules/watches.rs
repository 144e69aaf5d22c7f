//! For each vertex, the edges that moving it with others can cut or make whole.
//!
//! A cut edge is watched by two of its members that are in different parts. No group can complete
//! it without moving one of those, so its other members need not look at it. A whole edge is
//! watched by all its members. The idea is that of the watched literals of SAT solvers (Moskewicz
//! and others, 2001).
//!
//! A watch is never withdrawn, since one too many does no harm. They are set afresh for each pass.

use super::division::Division;
use crate::model::lists::Lists;

pub(super) struct Watches {
    /// The edges that each vertex has watched from the start.
    first: Lists,
    /// Those that it has taken on since. This is empty until a group moves.
    later: Vec<Vec<u32>>,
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
        let pair = |members| pair_among(members, &division.parts);
        let pairs: Vec<[u32; 2]> = edges.iter().map(pair).collect();
        let mut watches = Vec::new();
        for ((edge, members), pair) in (0..).zip(edges.iter()).zip(&pairs) {
            watches.extend(watchers(members, pair).iter().map(|&vertex| (vertex, edge)));
        }
        Self {
            first: Lists::grouped(division.level.len(), watches.iter().copied()),
            later: Vec::new(),
            pairs,
        }
    }

    /// Adds the edges that `vertex` watches to `edges`. One may come more than once.
    #[inline(always)]
    pub fn list(&self, vertex: u32, edges: &mut Vec<u32>) {
        let later = self.later.get(vertex as usize).into_iter().flatten();
        self.first[vertex as usize]
            .iter()
            .chain(later)
            .for_each(|&edge| edges.push(edge));
    }

    /// Two members of `edge`. Only if both end in one part can it be whole.
    #[inline]
    pub fn pair(&self, edge: u32) -> [u32; 2] {
        self.pairs[edge as usize]
    }

    /// Finds new watchers for the edges whose two have come together, now that `moved` have moved.
    pub fn renew(&mut self, division: &Division<'_>, moved: &[u32]) {
        let Division { level, parts, .. } = division;
        self.later.resize(level.len(), Vec::new());
        let mut edges = Vec::new();
        moved
            .iter()
            .for_each(|&vertex| self.list(vertex, &mut edges));
        for edge in edges {
            let pair = &mut self.pairs[edge as usize];
            let [a, b] = *pair;
            if a == b || parts[a as usize] != parts[b as usize] {
                continue;
            }
            let members = &level.edges[edge as usize];
            *pair = pair_among(members, parts);
            for &vertex in watchers(members, pair) {
                if vertex != a && vertex != b {
                    self.later[vertex as usize].push(edge);
                }
            }
        }
    }
}
