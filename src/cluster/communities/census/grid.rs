//! The census as a matrix, with a row for each clique and a column for each part.

use multiversion::multiversion;

use crate::cluster::communities::clique::{Clique, Place, Seat};
use crate::cluster::moves::Tally;
use crate::model::nodes::NONE;

const MOST_COLUMNS: usize = 128;

/// There is room for at least this many new parts.
const SPARE_COLUMNS: usize = 4;

/// A row is read this many times as fast as a list of its length.
const SPEED: usize = 4;

pub(super) struct Grid {
    /// The nodes of each clique in each part, row after row.
    counts: Vec<u32>,
    /// The columns that there is room for.
    width: usize,
    /// Of each clique.
    weights: Vec<i64>,
    /// The part of each column that is in use.
    parts: Vec<u32>,
    /// Each part's column, or [`NONE`].
    columns: Vec<u32>,
}

impl Grid {
    /// The grid of `cliques` whose vertices are in `parts`, if it would be narrow and well filled.
    pub fn new(cliques: &[Clique], parts: &[u32]) -> Option<Self> {
        if cliques.is_empty() {
            return None;
        }
        let part = |seat: &Seat| parts[seat.vertex as usize];
        let mut grid = Self {
            counts: Vec::new(),
            width: MOST_COLUMNS - SPARE_COLUMNS,
            weights: cliques.iter().map(|clique| clique.weight).collect(),
            parts: Vec::new(),
            columns: vec![NONE; parts.len()],
        };
        let mut seats = cliques.iter().flat_map(|clique| &clique.seats);
        if !seats.all(|seat| grid.make_room(part(seat))) {
            return None;
        }
        grid.width = grid.parts.len() + SPARE_COLUMNS;
        grid.counts = vec![0; cliques.len() * grid.width];
        for (row, clique) in grid.counts.chunks_exact_mut(grid.width).zip(cliques) {
            for seat in &clique.seats {
                row[grid.columns[part(seat) as usize] as usize] += seat.nodes;
            }
        }
        let filled = grid.counts.iter().filter(|&&nodes| nodes > 0).count();
        (SPEED * filled >= grid.counts.len()).then_some(grid)
    }

    /// Gives `part` a column, unless it has one. Says whether there was room.
    #[inline]
    pub fn make_room(&mut self, part: u32) -> bool {
        let column = &mut self.columns[part as usize];
        if *column == NONE && self.parts.len() < self.width {
            *column = self.parts.len() as u32;
            self.parts.push(part);
        }
        *column != NONE
    }

    /// Each clique on the parts in place of the vertices.
    pub fn cliques(&self) -> Vec<Clique> {
        let clique = |(row, &weight): (&[u32], &i64)| {
            let seats = self.parts.iter().zip(row).filter(|(_, nodes)| **nodes > 0);
            let seats = seats
                .map(|(&vertex, &nodes)| Seat { vertex, nodes })
                .collect();
            Clique { seats, weight }
        };
        let rows = self.counts.chunks_exact(self.width);
        rows.zip(&self.weights).map(clique).collect()
    }

    /// Adds the weights from a vertex with these `places` to each part. Returns that to itself.
    pub fn count(&self, places: &[Place], tally: &mut Tally) -> i64 {
        let mut sums = [0; MOST_COLUMNS];
        let sums = &mut sums[..self.parts.len()];
        let to_itself = add_rows(self, places, sums);
        let entries = self.parts.iter().copied().zip(sums.iter().copied());
        tally.add_each(entries.filter(|&(_, sum)| sum > 0));
        to_itself
    }

    /// Both parts must have a column.
    pub fn shift(&mut self, places: &[Place], from: u32, to: u32) {
        let [from, to] = [from, to].map(|part| self.columns[part as usize] as usize);
        for place in places {
            let row = &mut self.counts[place.clique as usize * self.width..];
            row[from] -= place.nodes;
            row[to] += place.nodes;
        }
    }
}

/// Adds the weighted rows of `places` to `sums`. Returns the weight of their vertex to itself.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn add_rows(grid: &Grid, places: &[Place], sums: &mut [i64]) -> i64 {
    let mut to_itself = 0;
    for place in places {
        let weight = grid.weights[place.clique as usize] * i64::from(place.nodes);
        let row = &grid.counts[place.clique as usize * grid.width..];
        for (sum, &nodes) in sums.iter_mut().zip(row) {
            *sum += weight * i64::from(nodes);
        }
        to_itself += weight * i64::from(place.nodes);
    }
    to_itself
}
