//! Undirected clusters in order of score, with cuts nested as in quicksort.
//!
//! A piece is cut at its own score. If nothing beats it, it is a cluster. Otherwise the best set
//! holds every cluster of at least that score, so those are taken from it first, and what is left
//! of the piece is cut again.

use super::Extraction;
use super::cut::{Price, best_set};
use crate::cluster::piece::Piece;
use crate::model::error::Result;

enum Job {
    /// Take every cluster that scores at least the price.
    Extract(Piece, Price),
    /// The same for what remains of a piece, once the jobs above this one have taken theirs.
    Resume(Piece, Price),
}

/// Takes the clusters that score at least as much as `piece` does. Returns whether the rest of the
/// piece may hold more that are wanted.
pub(super) fn extract(extraction: &mut Extraction<'_>, piece: Piece) -> Result<bool> {
    let own = Price::even(&piece, [1, 0]);
    let is_more_wanted = own.compare(&Price::at_most(extraction.floor())).is_gt();
    let mut jobs = vec![Job::Extract(piece, own)];
    while let Some(job) = jobs.pop() {
        match job {
            Job::Resume(piece, floor) => {
                let taken: Vec<bool> =
                    piece.edges.iter().map(|&edge| extraction.taken[edge as usize]).collect();
                let rest = extraction.method.remainder(&piece, &taken);
                jobs.extend(rest.into_iter().map(|piece| Job::Extract(piece, floor)));
            }
            Job::Extract(piece, floor) => {
                let floor = std::cmp::max_by(floor, Price::at_most(extraction.floor()), Price::compare);
                let own = Price::even(&piece, [1, 0]);
                let price = std::cmp::max_by(floor, own, Price::compare);
                if piece.num_edges() == 1 {
                    if own.compare(&floor).is_ge() {
                        extraction.emit(&piece);
                    }
                    continue;
                }
                let best = best_set(&piece, price, extraction.method.monitor)?;
                if best.num_edges() == piece.num_edges() {
                    extraction.emit(&piece);
                    continue;
                }
                if price.compare(&floor).is_gt() {
                    jobs.push(Job::Resume(piece, floor));
                }
                let denser = best.split(&vec![true; best.num_edges()]);
                jobs.extend(denser.into_iter().map(|piece| Job::Extract(piece, price)));
            }
        }
    }
    Ok(is_more_wanted)
}
