//! Moves all members of a cut edge at once, since no single move can complete a wide edge.
//!
//! A trial costs the degrees of the vertices that move. Trying every edge would therefore cost the
//! square of a hub's degree, so each vertex takes part in a limited number of trials in a pass.

use super::division::{Division, is_gain};
use super::level::{Bulk, home};
use crate::cluster::moves::Agenda;
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// The members of a wide edge try to gather in only so many of their parts, the fullest first.
const MOST_TARGETS: usize = 4;

/// In a pass a vertex may move in this many trials, and in as many more as cost [`TRIAL_STEPS`].
const FEWEST_TRIALS: usize = 8;
const TRIAL_STEPS: usize = 4096;

/// Tries the cut edges of three or more members, and remembers enough to take a trial back.
pub(super) struct Groups {
    /// The edges to try, heaviest first.
    edges: Vec<u32>,
    /// How many more trials each vertex may move in.
    allowance: Vec<u32>,
    /// The vertices of the trial under way, each with the part that it came from.
    moved: Vec<(u32, u32)>,
    /// The parts of the edge on trial, as they were.
    saved: Vec<Saved>,
    flipped: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Saved {
    part: u32,
    bulk: Bulk,
    /// How many of the edge's members it holds.
    members: usize,
}

impl Groups {
    pub fn new(division: &Division<'_>) -> Self {
        let level = division.level;
        let edges = (0..level.edges.len() as u32).rev();
        let mut edges: Vec<u32> = edges
            .filter(|&edge| level.edges[edge as usize].len() > 2)
            .collect();
        edges.sort_by_key(|&edge| -level.weights[edge as usize]);
        Self {
            edges,
            allowance: Vec::new(),
            moved: Vec::new(),
            saved: Vec::new(),
            flipped: Vec::new(),
        }
    }

    /// One pass over the edges that touch a changed part. Says whether any group moved.
    pub fn pass(
        &mut self,
        division: &mut Division<'_>,
        agenda: &mut Agenda<'_>,
        monitor: &Monitor,
    ) -> Result<bool> {
        if self.edges.is_empty() {
            return Ok(false);
        }
        let level = division.level;
        let degrees = level.spokes.iter().map(<[_]>::len);
        let allowance = degrees.map(|degree| (FEWEST_TRIALS + TRIAL_STEPS / (degree + 1)) as u32);
        self.allowance = allowance.collect();
        let was_changed = std::mem::replace(&mut division.is_changed, vec![false; level.len()]);
        let mut moved = false;
        for at in 0..self.edges.len() {
            let members = &level.edges[self.edges[at] as usize];
            let mut parts = members
                .iter()
                .map(|&vertex| division.parts[vertex as usize]);
            if !parts.any(|part| was_changed[part as usize]) {
                continue;
            }
            let mut spent = members
                .iter()
                .filter(|&&vertex| self.allowance[vertex as usize] == 0);
            let first = spent.next().map(|&vertex| division.parts[vertex as usize]);
            if spent.any(|&vertex| Some(division.parts[vertex as usize]) != first)
                || home(members, &division.parts).is_some()
            {
                continue;
            }
            monitor.check()?;
            moved |= self.gather(division, members, agenda);
        }
        Ok(moved)
    }

    /// Moves `members` into the best of their parts, if that gains.
    fn gather(
        &mut self,
        division: &mut Division<'_>,
        members: &[u32],
        agenda: &mut Agenda<'_>,
    ) -> bool {
        self.save(division, members);
        let before = self.sum(division);
        let mut best = None;
        let mut best_sum = before;
        let mut tried_single = false;
        for at in 0..self.saved.len().min(MOST_TARGETS) {
            let target = self.saved[at];
            // Parts that hold nothing but members all give the same result.
            let is_bare = target.bulk.weight == 0 && target.bulk.sizes.iter().sum::<u32>() == 1;
            if (is_bare && tried_single) || !self.may_move(division, members, target.part) {
                continue;
            }
            tried_single |= is_bare;
            self.shift(division, members, target.part);
            let sum = self.sum(division);
            if is_gain(best_sum, sum) {
                best = Some(target.part);
                best_sum = sum;
            }
            self.undo(division);
        }
        let Some(target) = best else {
            return false;
        };
        self.shift(division, members, target);
        self.saved
            .iter()
            .for_each(|saved| division.mark(saved.part));
        for &(vertex, _) in &self.moved {
            division.nudge_neighbours(vertex, agenda);
        }
        true
    }

    fn save(&mut self, division: &Division<'_>, members: &[u32]) {
        self.saved.clear();
        self.saved.extend(members.iter().map(|&vertex| {
            let part = division.parts[vertex as usize];
            Saved {
                part,
                bulk: division.bulks[part as usize],
                members: 1,
            }
        }));
        self.saved.sort_unstable_by_key(|saved| saved.part);
        self.saved.dedup_by(|next, kept| {
            let is_same = next.part == kept.part;
            kept.members += usize::from(is_same);
            is_same
        });
        self.saved
            .sort_by_key(|saved| std::cmp::Reverse(saved.members));
    }

    fn sum(&self, division: &Division<'_>) -> f64 {
        self.saved
            .iter()
            .map(|saved| division.score(saved.part))
            .sum()
    }

    /// Whether the members outside `target` are several and may all move. If so, they pay for it.
    fn may_move(&mut self, division: &Division<'_>, members: &[u32], target: u32) -> bool {
        let movers = members.iter().map(|&vertex| vertex as usize);
        let movers = movers.filter(|&vertex| division.parts[vertex] != target);
        if movers.clone().count() < 2 || movers.clone().any(|vertex| self.allowance[vertex] == 0) {
            return false;
        }
        movers.for_each(|vertex| self.allowance[vertex] -= 1);
        true
    }

    fn shift(&mut self, division: &mut Division<'_>, members: &[u32], target: u32) {
        self.moved.clear();
        self.flipped.clear();
        for &vertex in members {
            let from = division.parts[vertex as usize];
            if from != target {
                self.moved.push((vertex, from));
                division.shift(vertex, target, &mut self.flipped);
            }
        }
    }

    fn undo(&self, division: &mut Division<'_>) {
        for &(vertex, from) in &self.moved {
            division.parts[vertex as usize] = from;
        }
        for saved in &self.saved {
            division.bulks[saved.part as usize] = saved.bulk;
        }
        for &edge in &self.flipped {
            division.is_whole[edge as usize] ^= true;
        }
    }
}
