//! Undirected clusters in order of score, with cuts nested as in quicksort.
//!
//! A piece is cut at its own score. If nothing beats it, it is a cluster. Otherwise the cut leaves a
//! part that holds every better cluster, so those are taken from it first, and what is left of the
//! piece is cut again.
//!
//! Source: the recursion of Tatti and Gionis, *Density-friendly graph decomposition* (2015). Here a
//! cluster takes only its edges away, and so its nodes must be paid for again.
//!
//! Invariant: a job holds every cluster above its floor that its enclosing job still holds.
//!
//! Cost: four or five cuts for each large cluster, most of them on far less than the whole piece.

use super::cut::Cut;
use super::extraction::Extraction;
use super::price::{Price, UNDIRECTED};
use crate::cluster::piece::Piece;
use crate::model::error::Result;

/// A piece from which to take the clusters that score above `floor`.
struct Job {
    piece: Piece,
    floor: Price,
    /// The number of edges in the smallest piece around it that will be cut again.
    outer: usize,
    /// Whether the jobs above this one have taken edges of the piece.
    is_resumed: bool,
}

impl Job {
    fn new(piece: Piece, floor: Price, outer: usize) -> Self {
        Self {
            piece,
            floor,
            outer,
            is_resumed: false,
        }
    }
}

/// Takes the best clusters of `piece`, or none if none is wanted.
pub(super) fn extract(extraction: &mut Extraction<'_>, piece: Piece) -> Result<()> {
    let ledger = extraction.ledger;
    let size = piece.num_edges();
    let mut jobs = vec![Job::new(piece, Price::at_most(0.0), size)];
    while let Some(Job {
        piece,
        floor,
        outer,
        is_resumed,
    }) = jobs.pop()
    {
        if is_resumed {
            let taken = piece
                .edges
                .iter()
                .map(|&edge| extraction.taken[edge as usize]);
            let rest = piece.split(&ledger.left_over(&piece, &taken.collect::<Vec<_>>()));
            jobs.extend(rest.into_iter().map(|piece| Job::new(piece, floor, outer)));
            continue;
        }
        let floor = std::cmp::max_by(floor, Price::at_most(extraction.floor()), Price::compare);
        let size = piece.num_edges();
        match ledger.cutter.narrow(&piece, floor, UNDIRECTED)? {
            Cut::Nothing => {}
            Cut::Densest => extraction.take(&piece),
            Cut::AboveFloor(part) => jobs.push(Job::new(part, floor, outer)),
            // A piece nearly as large as one that will be cut again leaves its lower clusters to that.
            Cut::AboveOwn(part, own) if size * 5 > outer * 3 => {
                jobs.push(Job::new(part, own, outer))
            }
            Cut::AboveOwn(part, own) => {
                jobs.push(Job {
                    piece,
                    floor,
                    outer,
                    is_resumed: true,
                });
                jobs.push(Job::new(part, own, size));
            }
        }
    }
    Ok(())
}
