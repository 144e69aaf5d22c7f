//! Moves all members of a cut edge at once, since no single move can complete a wide edge.
//!
//! A [`Trial`] can cost the degrees of the vertices that would move. Trying every edge could cost the
//! square of a hub's degree, so each vertex takes part in a limited number of trials in a pass.

use std::cmp::Reverse;

use super::division::{Division, is_gain};
use super::reckoning::{self, Reckoning};
use super::trial::{Origin, Trial};
use crate::cluster::moves::Agenda;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;

/// The members of a wide edge try to gather in only so many of their parts, the fullest first.
const MOST_TARGETS: usize = 4;

/// In a pass a vertex may move in this many trials, and in as many more as cost [`TRIAL_STEPS`].
const FEWEST_TRIALS: usize = 8;
const TRIAL_STEPS: usize = 4096;

/// Tries the cut edges of three or more members.
pub(super) struct Groups {
    /// The edges to try, heaviest first.
    edges: Vec<u32>,
    /// How many more trials each vertex may move in.
    allowance: Vec<u32>,
    /// The division's clock when the last pass began, or 0.
    began_at: u64,
    trial: Trial,
    /// Whether the edges are wide enough for a [`Reckoning`] to pay.
    is_reckoned: bool,
    /// The parts that the edge on trial may go to.
    targets: Vec<u32>,
    /// Its members that have little allowance left.
    poor: Vec<u32>,
}

/// Orders parts by how many of a group they hold, and then by number.
fn fullest_first(origin: &Origin) -> (Reverse<u32>, u32) {
    (Reverse(origin.members), origin.part)
}

impl Groups {
    /// There is nothing to try in a level of pairs.
    pub fn new(division: &Division<'_>) -> Option<Self> {
        let level = division.level;
        let edges = (0..level.edges.len() as u32).rev();
        let mut edges: Vec<u32> = edges
            .filter(|&edge| level.edges[edge as usize].len() > 2)
            .collect();
        edges.sort_by_key(|&edge| -level.weights[edge as usize]);
        (!edges.is_empty()).then(|| Self {
            edges,
            allowance: Vec::new(),
            began_at: 0,
            trial: Trial::new(level.len()),
            is_reckoned: reckoning::suits(level),
            targets: Vec::new(),
            poor: Vec::new(),
        })
    }

    /// One pass over the edges that touch a changed part. Says whether any group moved.
    pub fn pass(
        &mut self,
        division: &mut Division<'_>,
        agenda: &mut Agenda<'_>,
        monitor: &Monitor,
    ) -> Result<bool> {
        let level = division.level;
        let degrees = level.spokes.iter().map(<[_]>::len);
        let allowance = degrees.map(|degree| (FEWEST_TRIALS + TRIAL_STEPS / (degree + 1)) as u32);
        self.allowance = allowance.collect();
        let since = std::mem::replace(&mut self.began_at, division.clock);
        let was_changed: Vec<bool> = division.changed_at.iter().map(|&at| at > since).collect();
        let mut reckoning = None;
        let mut moved = false;
        for at in 0..self.edges.len() {
            let members = &level.edges[self.edges[at] as usize];
            let mut parts = members
                .iter()
                .map(|&vertex| division.parts[vertex as usize]);
            if division.holds_whole(self.edges[at] as usize)
                || !parts.any(|part| was_changed[part as usize])
            {
                continue;
            }
            monitor.check()?;
            self.choose_targets(division, members);
            if self.targets.is_empty() {
                continue;
            }
            if self.is_reckoned && reckoning.is_none() {
                reckoning = Some(Reckoning::new(division));
            }
            if let Some(target) = self.best_target(division, members, reckoning.as_mut()) {
                let movers = self.gather(division, members, target, agenda);
                if let Some(reckoning) = &mut reckoning {
                    reckoning.watches.renew(division, &movers);
                }
                moved = true;
            }
        }
        Ok(moved)
    }

    /// Begins the trial of `members`, lists the parts that they may go to, and has them pay for each.
    fn choose_targets(&mut self, division: &Division<'_>, members: &[u32]) {
        let Self {
            allowance,
            trial,
            targets,
            ..
        } = self;
        targets.clear();
        let part = |vertex: u32| division.parts[vertex as usize];
        let cost = |vertex: u32, targets: &[u32]| {
            targets
                .iter()
                .filter(|&&target| target != part(vertex))
                .count() as u32
        };
        // Only those who may run out can stand in the way of a target.
        self.poor.clear();
        self.poor.extend(
            members
                .iter()
                .filter(|&&vertex| allowance[vertex as usize] < MOST_TARGETS as u32),
        );
        let spent = self
            .poor
            .iter()
            .filter(|&&vertex| allowance[vertex as usize] == 0);
        let mut fixed = spent.map(|&vertex| part(vertex));
        if fixed
            .next()
            .is_some_and(|first| fixed.any(|other| other != first))
        {
            return;
        }
        trial.begin(division, members);
        let mut tried_single = false;
        for origin in fullest(&trial.origins).into_iter().flatten() {
            // Parts that hold nothing but members all give the same result.
            let bulk = origin.bulk;
            let is_bare = bulk.weight == 0 && bulk.sizes.iter().sum::<u32>() == 1;
            if (is_bare && tried_single) || members.len() - (origin.members as usize) < 2 {
                continue;
            }
            targets.push(origin.part);
            if self
                .poor
                .iter()
                .all(|&vertex| cost(vertex, targets) <= allowance[vertex as usize])
            {
                tried_single |= is_bare;
            } else {
                targets.pop();
            }
        }
        let mut paid = [NONE; MOST_TARGETS];
        paid[..targets.len()].copy_from_slice(targets);
        for &vertex in members {
            let own = part(vertex);
            let is_host = paid
                .iter()
                .fold(false, |any, &target| any | (target == own));
            allowance[vertex as usize] -= targets.len() as u32 - u32::from(is_host);
        }
    }

    /// The target that gains most by taking in all `members`, if any gains.
    fn best_target(
        &mut self,
        division: &mut Division<'_>,
        members: &[u32],
        reckoning: Option<&mut Reckoning>,
    ) -> Option<u32> {
        let Self { trial, targets, .. } = self;
        let reckoned = reckoning.map(|it| it.sums_after(division, trial, members, targets));
        let mut best = None;
        let mut best_sum = trial.sum(division);
        for (at, &target) in targets.iter().enumerate() {
            let sum = match &reckoned {
                Some(sums) => sums[at],
                None => trial.sum_after(division, members, target),
            };
            if is_gain(best_sum, sum) {
                best = Some(target);
                best_sum = sum;
            }
        }
        best
    }

    /// Moves `members` into `target`, and returns those that were not there.
    fn gather(
        &mut self,
        division: &mut Division<'_>,
        members: &[u32],
        target: u32,
        agenda: &mut Agenda<'_>,
    ) -> Vec<u32> {
        let mut movers = members.to_vec();
        movers.retain(|&vertex| division.parts[vertex as usize] != target);
        for &vertex in &movers {
            division.shift(vertex, target, |_| {});
            division.nudge_neighbours(vertex, agenda);
        }
        self.trial.origins.sort_unstable_by_key(fullest_first);
        for origin in &self.trial.origins {
            division.mark(origin.part);
        }
        movers
    }
}

/// The first [`MOST_TARGETS`] of `origins` in the order of [`fullest_first`].
fn fullest(origins: &[Origin]) -> [Option<Origin>; MOST_TARGETS] {
    let mut kept = [None; MOST_TARGETS];
    for origin in origins {
        let beats = |other: &Option<Origin>| {
            other.is_none_or(|other| fullest_first(origin) < fullest_first(&other))
        };
        if beats(&kept[MOST_TARGETS - 1]) {
            let place = kept.partition_point(|other| !beats(other));
            kept[place..].rotate_right(1);
            kept[place] = Some(*origin);
        }
    }
    kept
}
