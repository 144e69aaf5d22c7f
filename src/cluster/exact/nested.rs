//! Undirected clusters in order of score, with cuts nested as in quicksort.
//!
//! A piece is cut at its own score. If nothing beats it, it is a cluster. Otherwise the cut leaves a
//! part that holds every better cluster, so those are taken from it first, and what is left of the
//! piece is cut again.

use super::Extraction;
use super::cut::{Cut, Price, narrow};
use crate::cluster::piece::Piece;
use crate::model::error::Result;

/// A piece from which to take the clusters that score above `floor`.
struct Job {
    piece: Piece,
    floor: Price,
    /// The size of the smallest piece around it that will be cut again.
    outer: usize,
    /// Whether the jobs above this one have taken edges of the piece.
    is_resumed: bool,
}

/// Takes the best clusters of `piece`. Returns whether the rest may hold more that are wanted.
pub(super) fn extract(extraction: &mut Extraction<'_>, piece: Piece) -> Result<bool> {
    let mut jobs = vec![Job {
        outer: piece.num_edges(),
        piece,
        floor: Price::at_most(0.0),
        is_resumed: false,
    }];
    while let Some(Job {
        piece,
        floor,
        outer,
        is_resumed,
    }) = jobs.pop()
    {
        let job = |piece, floor, outer| Job {
            piece,
            floor,
            outer,
            is_resumed: false,
        };
        if is_resumed {
            let taken: Vec<bool> = piece
                .edges
                .iter()
                .map(|&edge| extraction.taken[edge as usize])
                .collect();
            let rest = extraction.method.remainder(&piece, &taken);
            jobs.extend(rest.into_iter().map(|piece| job(piece, floor, outer)));
            continue;
        }
        let (floor, size) = (
            std::cmp::max_by(floor, Price::at_most(extraction.floor()), Price::compare),
            piece.num_edges(),
        );
        match narrow(&piece, floor, [1, 0], extraction.method.monitor)? {
            Cut::Nothing => {}
            Cut::Densest => extraction.emit(&piece),
            Cut::AboveFloor(part) => jobs.push(job(part, floor, outer)),
            // A piece nearly as large as one that will be cut again leaves its lower clusters to that.
            Cut::AboveOwn(part, own) if size * 5 > outer * 3 => jobs.push(job(part, own, outer)),
            Cut::AboveOwn(part, own) => {
                jobs.extend([
                    Job {
                        piece,
                        floor,
                        outer,
                        is_resumed: true,
                    },
                    job(part, own, size),
                ]);
            }
        }
    }
    Ok(!extraction.clusters.is_empty())
}
