//! Works out what a [`Trial`] would find, without moving anything.
//!
//! One look at the edges that the group [watches](super::watches) answers for all its targets. Among
//! wide edges those are a tiny share of the members' edges. Among narrow ones they are most, and
//! moving is quicker.

use super::division::Division;
use super::level::{Bulk, Level};
use super::trial::Trial;
use super::watches::Watches;

/// Reckoning pays among edges of this many members or more.
const LEAST_WIDTH: usize = 16;

/// What becomes of one origin.
#[derive(Clone, Copy)]
struct Remains {
    /// What is left of it without the group.
    rest: Bulk,
    /// The weight of the edges that need both the group and that rest, and nothing else.
    joint: i64,
}

pub(super) struct Reckoning {
    pub watches: Watches,
    /// The group by itself.
    group: Bulk,
    /// For each origin of the trial.
    remains: Vec<Remains>,
    is_member: Vec<bool>,
    /// The edges to count.
    edges: Vec<u32>,
}

/// Whether most spokes of `level` are those of edges that are wide enough.
pub(super) fn suits(level: &Level) -> bool {
    let widths = level.edges.iter().map(<[_]>::len);
    2 * widths.filter(|&width| width >= LEAST_WIDTH).sum::<usize>() > level.edges.items().len()
}

impl Reckoning {
    pub fn new(division: &Division<'_>) -> Self {
        Self {
            watches: Watches::new(division),
            group: Bulk::default(),
            remains: Vec::new(),
            is_member: vec![false; division.level.len()],
            edges: Vec::new(),
        }
    }

    /// [`Trial::sum_after`] for each of `targets`.
    pub fn sums_after(
        &mut self,
        division: &Division<'_>,
        trial: &Trial,
        members: &[u32],
        targets: &[u32],
    ) -> Vec<f64> {
        self.take_out(division, trial, members);
        self.list_edges(division, members, targets);
        while let Some(edge) = self.edges.pop() {
            self.count(division, trial, edge as usize);
        }
        for &vertex in members {
            self.is_member[vertex as usize] = false;
        }
        let score = |bulk| division.scorer.score(bulk);
        let is_target = |place: usize| targets.contains(&trial.origins[place].part);
        let others = (0..self.remains.len()).filter(|&place| !is_target(place));
        let others: f64 = others.map(|place| score(self.remains[place].rest)).sum();
        let places = || targets.iter().filter_map(|&target| trial.place_of(target));
        let sum_after = |chosen: usize| {
            let bulk = |place: usize| match self.remains[place] {
                Remains { rest, joint } if place == chosen => rest.with(self.group, joint),
                Remains { rest, .. } => rest,
            };
            others + places().map(bulk).map(score).sum::<f64>()
        };
        places().map(sum_after).collect()
    }

    /// Takes `members` out of their origins and into the group, but none of their edges.
    fn take_out(&mut self, division: &Division<'_>, trial: &Trial, members: &[u32]) {
        self.group = Bulk::default();
        self.remains.clear();
        let bulks = trial.origins.iter().map(|origin| origin.bulk);
        self.remains
            .extend(bulks.map(|rest| Remains { rest, joint: 0 }));
        for &vertex in members {
            let bulk = division.level.bulks[vertex as usize];
            self.is_member[vertex as usize] = true;
            self.group = self.group.with(bulk, 0);
            if let Some(place) = trial.place_of(division.parts[vertex as usize]) {
                let rest = &mut self.remains[place].rest;
                *rest = rest.without(bulk, 0);
            }
        }
    }

    /// Lists the edges that `members` might cut or complete by going to one of `targets`.
    fn list_edges(&mut self, division: &Division<'_>, members: &[u32], targets: &[u32]) {
        let part = |vertex: u32| division.parts[vertex as usize];
        // One that would not move has not paid for the trial, and may be a hub.
        for &vertex in members.iter().filter(|&&vertex| targets != [part(vertex)]) {
            self.watches.list(vertex, &mut self.edges);
        }
        let could_be_there =
            |vertex: u32| self.is_member[vertex as usize] || targets.contains(&part(vertex));
        self.edges.retain(|&edge| {
            self.watches.pair(edge).into_iter().all(could_be_there)
                || division.holds_whole(edge as usize)
        });
        self.edges.sort_unstable();
        self.edges.dedup();
    }

    /// Takes `edge` from the origin that holds it whole, and gives it to where it would be whole.
    fn count(&mut self, division: &Division<'_>, trial: &Trial, edge: usize) {
        let Division { level, parts, .. } = division;
        let members = &level.edges[edge];
        let weight = level.weights[edge];
        let place_of = |vertex: u32| trial.place_of(parts[vertex as usize]);
        let is_whole = division.holds_whole(edge);
        if is_whole && let Some(place) = place_of(members[0]) {
            self.remains[place].rest.weight -= weight;
        }
        let mut outsiders = members
            .iter()
            .filter(|&&vertex| !self.is_member[vertex as usize]);
        let Some(&first) = outsiders.next() else {
            self.group.weight += weight;
            return;
        };
        if let Some(place) = place_of(first)
            && (is_whole
                || outsiders.all(|&vertex| parts[vertex as usize] == parts[first as usize]))
        {
            self.remains[place].joint += weight;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::division::Scorer;
    use super::*;
    use crate::cluster::piece::Piece;

    #[test]
    fn reckoning_finds_what_moving_finds_also_after_groups_have_moved() {
        let mut trials = 0;
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut lists: Vec<Vec<u32>> = vec![(0..12).collect()];
            for _ in 0..25 {
                let odds = random.u8(2..7);
                lists.push((0..12).filter(|_| random.u8(..odds) == 0).collect());
            }
            lists.retain(|members| !members.is_empty());
            let level = Level::of(&Piece::of_lists(&lists, 12));
            let scorer = Scorer::new([12, 0], [2.0; 2]);
            let parts = (0..12).map(|_| random.u32(..6)).collect();
            let mut division = Division::new(&level, &scorer, parts);
            let mut reckoning = Reckoning::new(&division);
            let mut trial = Trial::new(level.len());
            for members in level.edges.iter().skip(1) {
                trial.begin(&division, members);
                let origins = trial.origins.iter().take(random.usize(1..5));
                let targets: Vec<u32> = origins.map(|origin| origin.part).collect();
                let sums = reckoning.sums_after(&division, &trial, members, &targets);
                for (&target, sum) in targets.iter().zip(sums) {
                    let wanted = trial.sum_after(&mut division, members, target);
                    assert!((sum - wanted).abs() <= 1e-12 * wanted, "seed {seed}");
                    trials += 1;
                }
                if random.u8(..4) == 0 {
                    let mut movers = members.to_vec();
                    movers.retain(|&vertex| division.parts[vertex as usize] != targets[0]);
                    movers
                        .iter()
                        .for_each(|&vertex| division.shift(vertex, targets[0], |_| {}));
                    reckoning.watches.renew(&division, &movers);
                }
            }
        }
        assert!(trials > 5000);
    }
}
