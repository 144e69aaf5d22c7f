//! Finds out what a group of vertices gains by going to one of its parts, by moving it and back.

use super::division::Division;
use super::level::Bulk;
use crate::model::nodes::NONE;

/// A part that holds some of the group.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub part: u32,
    /// How many of the group it holds.
    pub members: u32,
    /// As it is before the trial.
    pub bulk: Bulk,
}

/// Scratch space for one group after another.
pub(super) struct Trial {
    pub origins: Vec<Origin>,
    /// Each part's place in `origins`, or [`NONE`].
    places: Vec<u32>,
    /// The vertices that have moved, each with the part that it came from.
    moved: Vec<(u32, u32)>,
    flipped: Vec<u32>,
}

impl Trial {
    pub fn new(parts: usize) -> Self {
        Self {
            origins: Vec::new(),
            places: vec![NONE; parts],
            moved: Vec::new(),
            flipped: Vec::new(),
        }
    }

    /// Starts on the group `members`, and finds its origins.
    pub fn begin(&mut self, division: &Division<'_>, members: &[u32]) {
        for origin in self.origins.drain(..) {
            self.places[origin.part as usize] = NONE;
        }
        for &vertex in members {
            let part = division.parts[vertex as usize];
            let place = &mut self.places[part as usize];
            if *place == NONE {
                *place = self.origins.len() as u32;
                let bulk = division.bulks[part as usize];
                self.origins.push(Origin {
                    part,
                    members: 0,
                    bulk,
                });
            }
            self.origins[*place as usize].members += 1;
        }
    }

    /// Where `part` stands among the origins, if it is one.
    #[inline]
    pub fn place_of(&self, part: u32) -> Option<usize> {
        let place = self.places[part as usize];
        (place != NONE).then_some(place as usize)
    }

    /// The sum of the origins' scores.
    pub fn sum(&self, division: &Division<'_>) -> f64 {
        let score = |origin: &Origin| division.score(origin.part);
        self.origins.iter().map(score).sum()
    }

    /// What [`Self::sum`] would be with all `members` in `target`. It costs their degrees.
    pub fn sum_after(&mut self, division: &mut Division<'_>, members: &[u32], target: u32) -> f64 {
        for &vertex in members {
            let from = division.parts[vertex as usize];
            if from != target {
                self.moved.push((vertex, from));
                division.shift(vertex, target, |edge| self.flipped.push(edge));
            }
        }
        let sum = self.sum(division);
        for (vertex, from) in self.moved.drain(..) {
            division.parts[vertex as usize] = from;
        }
        for origin in &self.origins {
            division.bulks[origin.part as usize] = origin.bulk;
        }
        for edge in self.flipped.drain(..) {
            division.is_whole[edge as usize] ^= true;
        }
        sum
    }
}
