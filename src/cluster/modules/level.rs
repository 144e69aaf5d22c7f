//! The hypergraph that the search for modules works on: a piece, or a contraction of one.

use crate::cluster::forest::Forest;
use crate::cluster::moves::Units;
use crate::cluster::piece::Piece;
use crate::model::lists::Lists;

/// The weight within a set of nodes and their numbers, which is all that its score needs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Bulk {
    pub weight: i64,
    /// The numbers of sources and of targets. An undirected set has only the first.
    pub sizes: [u32; 2],
}

impl Bulk {
    /// The union with `other`, where hyperedges of weight `between` join the two.
    #[inline]
    pub fn with(self, other: Self, between: i64) -> Self {
        Self {
            weight: self.weight + other.weight + between,
            sizes: [0, 1].map(|side| self.sizes[side] + other.sizes[side]),
        }
    }

    /// The reverse of [`Self::with`].
    #[inline]
    pub fn without(self, other: Self, between: i64) -> Self {
        Self {
            weight: self.weight - other.weight - between,
            sizes: [0, 1].map(|side| self.sizes[side] - other.sizes[side]),
        }
    }

    pub fn is_empty(self) -> bool {
        self.sizes == [0, 0]
    }
}

/// An edge as one of its members sees it, with the members taken as a ring.
///
/// The two neighbours in the ring are all the others of a pair or a triple, so those edges, which
/// are nearly all in practice, are never looked up.
#[derive(Clone, Copy, Default)]
pub(super) struct Spoke {
    pub before: u32,
    pub after: u32,
    pub edge: u32,
    /// Where `after` stands among the members, or [`Spoke::NARROW`].
    pub next: u32,
    pub weight: i64,
}

impl Spoke {
    /// Marks an edge of two or three members.
    pub const NARROW: u32 = u32::MAX;
    pub const WIDEST_NARROW: usize = 3;
}

pub(super) struct Level {
    /// What each vertex stands for.
    pub bulks: Vec<Bulk>,
    /// The members of each edge, of which there are at least two.
    pub edges: Lists,
    pub weights: Vec<i64>,
    pub spokes: Lists<Spoke>,
    /// The vertices by falling weighted degree: the order in which they move.
    pub order: Vec<u32>,
}

/// Collects the edges of a level.
struct Draft {
    bulks: Vec<Bulk>,
    edges: Lists,
    weights: Vec<i64>,
}

impl Draft {
    fn new(bulks: Vec<Bulk>) -> Self {
        Self {
            bulks,
            edges: Lists::default(),
            weights: Vec::new(),
        }
    }

    /// Adds an edge of distinct members. One of a single member is part of that vertex.
    fn push(&mut self, members: &[u32], weight: i64) {
        if let [vertex] = members {
            self.bulks[*vertex as usize].weight += weight;
        } else {
            self.edges.push(members.iter().copied());
            self.weights.push(weight);
        }
    }

    fn finish(self) -> Level {
        let Self {
            bulks,
            edges,
            weights,
        } = self;
        let spokes = (0..).zip(edges.iter()).zip(&weights);
        let spokes = spokes.flat_map(|((edge, members), &weight)| {
            let last = members.len() - 1;
            members.iter().enumerate().map(move |(at, &vertex)| {
                let next = if at == last { 0 } else { at + 1 };
                let spoke = Spoke {
                    before: members[if at == 0 { last } else { at - 1 }],
                    after: members[next],
                    edge,
                    next: if last < Spoke::WIDEST_NARROW {
                        Spoke::NARROW
                    } else {
                        next as u32
                    },
                    weight,
                };
                (vertex, spoke)
            })
        });
        let spokes = Lists::grouped(bulks.len(), spokes);
        let degree = |spokes: &[Spoke]| spokes.iter().map(|spoke| spoke.weight).sum::<i64>();
        let mut order: Vec<(i64, u32)> = spokes
            .iter()
            .map(|spokes| -degree(spokes))
            .zip(0..)
            .collect();
        order.sort_unstable();
        let order = order.into_iter().map(|(_, vertex)| vertex).collect();
        Level {
            bulks,
            edges,
            weights,
            spokes,
            order,
        }
    }
}

impl Level {
    pub fn of(piece: &Piece) -> Self {
        let units = Units::of_piece(piece);
        let bulk = |vertex: usize| {
            let mut sizes = [0; 2];
            sizes[usize::from(vertex >= piece.sources)] = piece.twins[vertex];
            Bulk { weight: 0, sizes }
        };
        let mut draft = Draft::new((0..piece.num_vertices()).map(bulk).collect());
        piece.for_each_edge(|edge, members, _| draft.push(members, units.of(piece.weights[edge])));
        draft.finish()
    }

    pub fn len(&self) -> usize {
        self.bulks.len()
    }

    /// The level whose vertices are the `count` parts of this one.
    pub fn contract(&self, parts: &[u32], count: usize) -> Self {
        let mut bulks = vec![Bulk::default(); count];
        for (&part, &bulk) in parts.iter().zip(&self.bulks) {
            bulks[part as usize] = bulks[part as usize].with(bulk, 0);
        }
        let mut draft = Draft::new(bulks);
        let mut last_edge = vec![usize::MAX; count];
        let mut distinct = Vec::new();
        for (edge, members) in self.edges.iter().enumerate() {
            distinct.clear();
            for &vertex in members {
                let part = parts[vertex as usize];
                if std::mem::replace(&mut last_edge[part as usize], edge) != edge {
                    distinct.push(part);
                }
            }
            draft.push(&distinct, self.weights[edge]);
        }
        draft.finish()
    }

    /// Each vertex's connected piece, named by its lowest vertex.
    pub fn pieces(&self) -> Vec<u32> {
        let mut forest = Forest::new(self.len());
        self.edges.iter().for_each(|members| forest.join(members));
        forest.into_parts()
    }

    /// The same vertices with only the edges that are `wanted`.
    pub fn restrict(&self, wanted: impl Fn(usize) -> bool) -> Self {
        let mut draft = Draft::new(self.bulks.clone());
        for edge in (0..self.edges.len()).filter(|&edge| wanted(edge)) {
            draft.push(&self.edges[edge], self.weights[edge]);
        }
        draft.finish()
    }
}

/// The part that holds all of `members`, if one does.
pub(super) fn home(members: &[u32], parts: &[u32]) -> Option<u32> {
    let part = parts[members[0] as usize];
    let mut rest = members[1..].iter();
    rest.all(|&vertex| parts[vertex as usize] == part)
        .then_some(part)
}
