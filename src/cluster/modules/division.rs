//! A division of a level into parts, and the move of a single vertex.
//!
//! Invariant: each part's [`Bulk`] counts exactly its vertices and the edges wholly among them.

use super::level::{Bulk, Level, Spoke, home};
use crate::cluster::moves::{Agenda, Choice, MOST_FETCHED_LINKS, Moves, Scouts, Tally};
use crate::model::fetch::fetch;

/// A gain below this share of the scores that it was worked out from may be rounding.
const NOISE: f64 = 1e-12;

/// How many vertices count as nearby.
const NEARBY: usize = 32;

/// The paper's score, with its powers worked out ahead for every size.
pub(super) struct Scorer {
    factors: [Vec<f64>; 2],
}

impl Scorer {
    /// For sets of up to `sizes` sources and targets, at the norms `[p, q]`.
    pub fn new(sizes: [usize; 2], norms: [f64; 2]) -> Self {
        let share = if sizes[1] == 0 { 1.0 } else { 0.5 };
        let factors = [0, 1].map(|side| {
            let factor = |size: usize| libm::pow(size.max(1) as f64, -share / norms[side]);
            (0..=sizes[side]).map(factor).collect()
        });
        Self { factors }
    }

    #[inline]
    pub fn score(&self, bulk: Bulk) -> f64 {
        let [sources, targets] = bulk.sizes;
        bulk.weight as f64 * self.factors[0][sources as usize] * self.factors[1][targets as usize]
    }
}

/// Whether scores that sum to `after` truly beat those that sum to `before`.
#[inline]
pub(super) fn is_gain(before: f64, after: f64) -> bool {
    after > before * (1.0 + NOISE)
}

pub(super) struct Division<'a> {
    pub level: &'a Level,
    pub scorer: &'a Scorer,
    /// Each vertex's part. There are as many numbers for parts as vertices.
    pub parts: Vec<u32>,
    pub bulks: Vec<Bulk>,
    /// For each edge of four or more members, whether one part holds them all.
    pub is_whole: Vec<bool>,
    /// The numbers of the empty parts.
    pub spare: Vec<u32>,
    /// Whether a move wakes all vertices nearby, and not only its neighbours.
    pub wakes_far: bool,
    /// Scratch space. A visit takes it out, since weighing borrows all else, as the scouts do.
    tally: Option<Tally>,
    /// The time, which goes up with every lasting change of a part.
    pub clock: u64,
    /// When each part last changed.
    pub changed_at: Vec<u64>,
    /// When each vertex was last found to stay, or 0.
    stayed_at: Vec<u64>,
    /// Scratch space for reading ahead.
    ahead: Vec<u32>,
}

impl<'a> Division<'a> {
    pub fn new(level: &'a Level, scorer: &'a Scorer, parts: Vec<u32>) -> Self {
        let mut bulks = vec![Bulk::default(); level.len()];
        for (&part, &bulk) in parts.iter().zip(&level.bulks) {
            bulks[part as usize] = bulks[part as usize].with(bulk, 0);
        }
        let mut is_whole = vec![false; level.edges.len()];
        for (edge, members) in level.edges.iter().enumerate() {
            if let Some(part) = home(members, &parts) {
                bulks[part as usize].weight += level.weights[edge];
                is_whole[edge] = true;
            }
        }
        let spare = (0..level.len() as u32).filter(|&part| bulks[part as usize].is_empty());
        Self {
            level,
            scorer,
            parts,
            spare: spare.collect(),
            bulks,
            is_whole,
            wakes_far: false,
            tally: None,
            clock: 1,
            changed_at: vec![1; level.len()],
            stayed_at: vec![0; level.len()],
            ahead: Vec::new(),
        }
    }

    #[inline]
    pub fn score(&self, part: u32) -> f64 {
        self.scorer.score(self.bulks[part as usize])
    }

    /// For each part of a coarser division, the sum of the scores of the parts that lie in it.
    pub fn sums_within(&self, coarser: &[u32]) -> Vec<f64> {
        let mut sums = vec![0.0; self.parts.len()];
        let mut is_counted = vec![false; self.parts.len()];
        for (&part, &outer) in self.parts.iter().zip(coarser) {
            if !std::mem::replace(&mut is_counted[part as usize], true) {
                sums[outer as usize] += self.score(part);
            }
        }
        sums
    }

    /// The part that holds all other members of a vertex's edge, if one does.
    ///
    /// A wide edge is walked only from a vertex that ends a stretch of one part in its ring, and
    /// only to the end of the next stretch. So a pass over all its members takes linear time.
    #[inline(always)]
    pub fn others(&self, spoke: &Spoke, own: u32) -> Option<u32> {
        let part = self.parts[spoke.before as usize];
        if part != self.parts[spoke.after as usize] {
            return None;
        }
        let holds_all = if spoke.next == Spoke::NARROW {
            true
        } else if part == own {
            self.is_whole[spoke.edge as usize]
        } else {
            let members = &self.level.edges[spoke.edge as usize];
            let (early, late) = members.split_at(spoke.next as usize);
            let mut ring = late.iter().chain(early).take(members.len() - 1);
            ring.all(|&vertex| self.parts[vertex as usize] == part)
        };
        holds_all.then_some(part)
    }

    /// Whether one part holds all members of `edge`.
    #[inline]
    pub fn holds_whole(&self, edge: usize) -> bool {
        match &self.level.edges[edge] {
            members if members.len() <= Spoke::WIDEST_NARROW => {
                home(members, &self.parts).is_some()
            }
            _ => self.is_whole[edge],
        }
    }

    /// Puts `vertex` in the part `to`, and calls `flip` with each edge of four or more members that
    /// this cuts or makes whole.
    pub fn shift(&mut self, vertex: u32, to: u32, mut flip: impl FnMut(u32)) {
        let from = self.parts[vertex as usize];
        let mut lost = 0;
        let mut gained = 0;
        for spoke in &self.level.spokes[vertex as usize] {
            match self.others(spoke, from) {
                Some(part) if part == from => lost += spoke.weight,
                Some(part) if part == to => gained += spoke.weight,
                _ => continue,
            }
            if spoke.next != Spoke::NARROW {
                self.is_whole[spoke.edge as usize] ^= true;
                flip(spoke.edge);
            }
        }
        let bulk = self.level.bulks[vertex as usize];
        self.bulks[from as usize] = self.bulks[from as usize].without(bulk, lost);
        self.bulks[to as usize] = self.bulks[to as usize].with(bulk, gained);
        self.parts[vertex as usize] = to;
    }

    /// Records that a part has changed for good.
    pub fn mark(&mut self, part: u32) {
        self.clock += 1;
        self.changed_at[part as usize] = self.clock;
        if self.bulks[part as usize].is_empty() {
            self.spare.push(part);
        }
    }

    pub fn nudge_neighbours(&self, vertex: u32, agenda: &mut Agenda<'_>) {
        for spoke in &self.level.spokes[vertex as usize] {
            agenda.nudge(spoke.before);
            agenda.nudge(spoke.after);
        }
        if self.wakes_far {
            self.nearby(vertex)
                .into_iter()
                .for_each(|other| agenda.nudge(other));
        }
    }

    /// The first vertices that a search in breadth from `vertex` reaches.
    fn nearby(&self, vertex: u32) -> Vec<u32> {
        let mut reached = vec![vertex];
        let mut next = 0;
        while next < reached.len() && reached.len() < NEARBY {
            let spokes = self.level.spokes[reached[next] as usize]
                .iter()
                .take(NEARBY);
            for other in spokes.flat_map(|spoke| [spoke.before, spoke.after]) {
                if !reached.contains(&other) {
                    reached.push(other);
                }
            }
            next += 1;
        }
        reached
    }

    /// Whether no part that `vertex` could leave or join has changed since it last stayed.
    #[inline]
    fn is_undisturbed(&self, vertex: u32) -> bool {
        let stayed_at = self.stayed_at[vertex as usize];
        let is_calm =
            |other: u32| self.changed_at[self.parts[other as usize] as usize] <= stayed_at;
        is_calm(vertex)
            && self.level.spokes[vertex as usize]
                .iter()
                .all(|spoke| is_calm(spoke.before))
    }

    /// What `vertex` would do. `tally` is scratch space.
    fn weigh(&self, vertex: u32, tally: &mut Tally) -> Choice {
        if self.is_undisturbed(vertex) {
            return Choice::Stay;
        }
        let own = self.parts[vertex as usize];
        for spoke in &self.level.spokes[vertex as usize] {
            if let Some(part) = self.others(spoke, own) {
                tally.add(part, spoke.weight);
            }
        }
        let bulk = self.level.bulks[vertex as usize];
        let rest = self.bulks[own as usize].without(bulk, tally.get(own));

        // What the vertex would add to each part. By itself, it adds its own score.
        let mut best = Choice::Leave;
        let mut best_worth = self.scorer.score(bulk);
        let mut best_score = 0.0;
        tally.drain(|part, weight| {
            if part != own {
                let joined = self.bulks[part as usize];
                let score = self.scorer.score(joined);
                let worth = self.scorer.score(joined.with(bulk, weight)) - score;
                if worth > best_worth {
                    best = Choice::Join(part);
                    best_worth = worth;
                    best_score = score;
                }
            }
        });
        let before = self.score(own) + best_score;
        match is_gain(before, self.scorer.score(rest) + best_score + best_worth) {
            true => best,
            false => Choice::Stay,
        }
    }
}

impl Moves for Division<'_> {
    fn cost(&self, vertex: u32) -> usize {
        self.level.spokes[vertex as usize].len()
    }

    fn improve(&mut self, vertex: u32, agenda: &mut Agenda<'_>) -> bool {
        let tally = self.tally.take();
        let mut tally = tally.unwrap_or_else(|| Tally::new(self.level.len()));
        let choice = self.weigh(vertex, &mut tally);
        self.tally = Some(tally);
        let Some(to) = choice.destination(&mut self.spare) else {
            self.stayed_at[vertex as usize] = self.clock;
            return false;
        };
        let own = self.parts[vertex as usize];
        self.shift(vertex, to, |_| {});
        self.mark(own);
        self.mark(to);
        self.nudge_neighbours(vertex, agenda);
        true
    }

    fn fetch(&mut self, vertices: &[u32]) {
        self.ahead.clear();
        for &vertex in vertices {
            let spokes = &self.level.spokes[vertex as usize];
            if spokes.len() <= MOST_FETCHED_LINKS && !self.is_sure_to_stay(vertex) {
                self.ahead.push(vertex);
                self.ahead.extend(spokes.iter().map(|spoke| spoke.before));
            }
        }
        self.ahead
            .iter_mut()
            .for_each(|end| *end = self.parts[*end as usize]);
        if let Some(tally) = &self.tally {
            fetch(
                self.ahead
                    .iter()
                    .map(|&part| self.bulks[part as usize].weight ^ tally.get(part)),
            );
        }
    }

    fn look_ahead(&mut self, vertices: &[u32], scouts: &Scouts) {
        let stays = scouts.look(vertices, |vertex, tally| {
            self.weigh(vertex, tally) == Choice::Stay
        });
        for (&vertex, stays) in vertices.iter().zip(stays) {
            self.stayed_at[vertex as usize] = if stays { self.clock } else { 0 };
        }
    }

    fn is_sure_to_stay(&self, vertex: u32) -> bool {
        self.stayed_at[vertex as usize] == self.clock
    }
}
