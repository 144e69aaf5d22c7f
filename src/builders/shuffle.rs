//! Random hypergraphs with the degrees and the sizes of a given one.
//!
//! Two hyperedges swap one member each, of the same kind and role, unless one would then hold a
//! node twice. This is the pairwise reshuffle of Chodrow (2020), one node at a time. If no two
//! hyperedges were equal at the start, a swap that makes two equal is refused as well, so that a
//! hypergraph of pairs is shuffled as a graph is rewired.
//!
//! An attempt takes constant time, and their number is fixed.

use foldhash::HashSet;
use rayon::prelude::*;

use super::word_set::WordSet;
use crate::model::error::Result;
use crate::model::fetch::fetch;
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::origin::Origin;
use crate::model::random::Random;
use crate::text::words::{count, grouped};

/// For pairs this is the ten swaps a link with which graphs are rewired.
const SWAPS_PER_MEMBER: usize = 5;

/// So many attempts are drawn together, so that their cache misses overlap.
const BATCH: usize = 64;

/// A hyperedge of more members than this is not searched for a node, but looked up.
const MOST_SEARCHED: usize = 64;

impl Hypergraph {
    /// A random hypergraph in which every node has the same degree in each role, and every
    /// hyperedge the same weight and as many nodes of each kind and role.
    ///
    /// The same `seed` gives the same hypergraph, for any order of the hyperedges. One that can
    /// hardly be shuffled makes a warning. It fails only if `monitor` is interrupted.
    ///
    /// ```
    /// use hcscript::{Hyperedge, Monitor, hypergraph};
    ///
    /// let h = hypergraph((0..30).map(|i| Hyperedge::new([i, i + 1, i + 2])))?;
    /// let random = h.shuffle(7, &Monitor::default())?;
    /// assert_eq!(random.nodes()?.frame(), h.nodes()?.frame());
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn shuffle(&self, seed: u64, monitor: &Monitor) -> Result<Self> {
        let mut edges = self.sorted_edges();
        let mut deck = Deck::new(&mut edges);
        let first_prints = deck.prints.clone();
        let mut random = Random::new(seed);
        for class in self.classes(deck.edges).iter() {
            let _task = monitor.begin("swapping members", SWAPS_PER_MEMBER * class.len());
            let attempts = SWAPS_PER_MEMBER * class.len();
            for first in (0..attempts).step_by(BATCH) {
                monitor.check()?;
                let draw = |_| [(); 2].map(|()| random.below(class.len()));
                let places: Vec<[usize; 2]> = (first..attempts).take(BATCH).map(draw).collect();
                let seats = places.iter().map(|places| places.map(|place| class[place]));
                let batch: Vec<[Seat; 2]> = seats.collect();
                deck.fetch(&batch);
                batch.into_iter().for_each(|seats| deck.try_swap(seats));
            }
        }
        let last_prints = deck.distinct.unwrap_or_else(|| set_of(&deck.prints).0);
        let unmoved = first_prints
            .iter()
            .filter(|&&print| last_prints.contains(print));
        let unmoved = unmoved.count();
        if 2 * unmoved > self.num_edges() {
            monitor.warn(format!(
                "the hypergraph can hardly be shuffled: its degrees leave {} of {} in place, so it tells little about chance",
                grouped(unmoved),
                count(self.num_edges(), "hyperedge"),
            ));
        }
        let summary = format!("a shuffle of {}", self.origin().summary);
        let origin = Origin::without_network(summary, self.is_directed());
        Self::from_parts(self.node_set(), edges, origin)
    }

    /// A copy of the hyperedges in an order that does not depend on theirs.
    fn sorted_edges(&self) -> Edges {
        let nodes = self.node_set();
        let sources = |edge: usize| self.sides(edge)[0].len();
        let mut members = self.members().clone();
        for edge in 0..members.len() {
            let sides = members.list_mut(edge).split_at_mut(sources(edge));
            for side in <[_; 2]>::from(sides) {
                side.sort_unstable_by_key(|&node| (nodes.kind(node), node));
            }
        }
        let mut order: Vec<usize> = (0..members.len()).collect();
        order.par_sort_unstable_by(|&a, &b| {
            let by_members = members[a].cmp(&members[b]);
            by_members
                .then_with(|| sources(a).cmp(&sources(b)))
                .then_with(|| self.weight(a).total_cmp(&self.weight(b)))
        });
        let mut edges = Edges {
            sources: self.is_directed().then(Vec::new),
            weights: self.is_weighted().then(Vec::new),
            ..Edges::default()
        };
        for edge in order {
            edges.members.push(members[edge].iter().copied());
            if let Some(counts) = &mut edges.sources {
                counts.push(sources(edge) as u32);
            }
            if let Some(weights) = &mut edges.weights {
                weights.push(self.weight(edge));
            }
        }
        edges
    }

    /// The seats of `edges` whose members may swap: one list for each kind and role.
    fn classes(&self, edges: &Edges) -> Lists<Seat> {
        let nodes = self.node_set();
        let seats = (0..).zip(edges.members.iter()).flat_map(|(edge, members)| {
            (0..).zip(members).map(move |(position, &node)| {
                let seat = Seat { edge, position };
                let role = u32::from(seat.is_target(edges));
                (2 * nodes.kind(node) + role, seat)
            })
        });
        Lists::grouped(2 * nodes.kinds().len(), seats)
    }
}

/// A place among the members of a hyperedge.
#[derive(Clone, Copy, Default)]
struct Seat {
    edge: u32,
    position: u32,
}

impl Seat {
    fn is_target(self, edges: &Edges) -> bool {
        let sources = edges.sources.as_ref();
        sources.is_some_and(|sources| self.position >= sources[self.edge as usize])
    }

    fn node(self, edges: &Edges) -> u32 {
        edges.members[self.edge as usize][self.position as usize]
    }
}

/// 64 bits that stand for a node in a role.
fn print(node: u32, is_target: bool) -> u64 {
    Random::new(u64::from(node) << 1 | u64::from(is_target)).bits()
}

/// The set of `prints`, and how many it holds.
fn set_of(prints: &[u64]) -> (WordSet, usize) {
    let mut set = WordSet::new(prints.len());
    let mut count = 0;
    for &print in prints {
        if !set.contains(print) {
            set.insert(print);
            count += 1;
        }
    }
    (set, count)
}

/// The hyperedges while they are shuffled.
struct Deck<'a> {
    edges: &'a mut Edges,
    /// Each hyperedge's fingerprint, which is the exclusive or of its members' prints.
    prints: Vec<u64>,
    /// All fingerprints, if no two hyperedges are equal.
    distinct: Option<WordSet>,
    /// The members of the hyperedges that are too wide to search.
    wide: HashSet<WideMember>,
}

#[derive(PartialEq, Eq, Hash)]
struct WideMember {
    edge: u32,
    node: u32,
    is_target: bool,
}

impl<'a> Deck<'a> {
    fn new(edges: &'a mut Edges) -> Self {
        let mut prints = vec![0; edges.members.len()];
        let mut wide = HashSet::default();
        for (edge, members) in (0..).zip(edges.members.iter()) {
            for (position, &node) in (0..).zip(members) {
                let is_target = Seat { edge, position }.is_target(edges);
                prints[edge as usize] ^= print(node, is_target);
                if members.len() > MOST_SEARCHED {
                    wide.insert(WideMember {
                        edge,
                        node,
                        is_target,
                    });
                }
            }
        }
        let (distinct, count) = set_of(&prints);
        Self {
            distinct: (count == prints.len()).then_some(distinct),
            edges,
            prints,
            wide,
        }
    }

    /// Whether `edge` holds `node` in any role.
    #[inline(always)]
    fn holds(&self, edge: u32, node: u32) -> bool {
        let members = &self.edges.members[edge as usize];
        if members.len() <= MOST_SEARCHED {
            return members.contains(&node);
        }
        [false, true].into_iter().any(|is_target| {
            self.wide.contains(&WideMember {
                edge,
                node,
                is_target,
            })
        })
    }

    /// Reads ahead what the swaps of a `batch` will read.
    fn fetch(&self, batch: &[[Seat; 2]]) {
        let seats = || batch.as_flattened().iter();
        fetch(seats().map(|seat| self.edges.members[seat.edge as usize].len()));
        fetch(
            seats().map(|seat| self.prints[seat.edge as usize] ^ u64::from(seat.node(self.edges))),
        );
        if let Some(distinct) = &self.distinct {
            let mut words = [[0; 4]; BATCH];
            for (words, &seats) in words.iter_mut().zip(batch) {
                *words = self.prints_of(seats, self.nodes_at(seats));
            }
            distinct.fetch(words[..batch.len()].as_flattened());
        }
    }

    #[inline(always)]
    fn nodes_at(&self, [one, other]: [Seat; 2]) -> [u32; 2] {
        [one.node(self.edges), other.node(self.edges)]
    }

    /// The fingerprints of the hyperedges of two `seats`, before and after they swap their `nodes`.
    #[inline(always)]
    fn prints_of(&self, seats: [Seat; 2], nodes: [u32; 2]) -> [u64; 4] {
        let is_target = seats[0].is_target(self.edges);
        let change = print(nodes[0], is_target) ^ print(nodes[1], is_target);
        let one = self.prints[seats[0].edge as usize];
        let other = self.prints[seats[1].edge as usize];
        [one, other, one ^ change, other ^ change]
    }

    /// Swaps the members of two seats of one class, if that is allowed.
    fn try_swap(&mut self, seats: [Seat; 2]) {
        let nodes = self.nodes_at(seats);
        if self.holds(seats[0].edge, nodes[1]) || self.holds(seats[1].edge, nodes[0]) {
            return;
        }
        let is_target = seats[0].is_target(self.edges);
        let prints = self.prints_of(seats, nodes);
        let (old, new) = prints.split_at(2);
        if let Some(distinct) = &mut self.distinct {
            if new.iter().any(|&print| distinct.contains(print)) {
                return;
            }
            old.iter().for_each(|&print| distinct.remove(print));
            new.iter().for_each(|&print| distinct.insert(print));
        }
        for (side, Seat { edge, position }) in seats.into_iter().enumerate() {
            self.prints[edge as usize] = new[side];
            let members = self.edges.members.list_mut(edge as usize);
            members[position as usize] = nodes[1 - side];
            if members.len() > MOST_SEARCHED {
                let member = |node| WideMember {
                    edge,
                    node,
                    is_target,
                };
                self.wide.remove(&member(nodes[side]));
                self.wide.insert(member(nodes[1 - side]));
            }
        }
    }
}
