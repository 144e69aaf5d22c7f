//! The work list of pieces, shared out among threads.
//!
//! Most of the time goes into one large piece that sheds a cluster at each step, so a step on a
//! large piece may use all threads itself. Small pieces never do: a thread that waits inside a step
//! may pick up a small piece, and that must not nest to a depth that the data sets.

use std::sync::Mutex;

use super::clustering::Found;
use super::piece::Piece;
use crate::model::error::{Error, Result};
use crate::model::monitor::lock;

/// Pieces of at least this many members are worth several threads.
pub(super) const LARGE: usize = 16_000;

/// What one step on a piece leaves.
#[derive(Default)]
pub(super) struct Outcome {
    pub clusters: Vec<Found>,
    pub pieces: Vec<Piece>,
}

/// A clustering method.
pub(super) trait Step: Sync {
    /// Cuts clusters or smaller pieces out of `piece`. Uses one thread unless the piece is [`LARGE`].
    fn step(&self, piece: Piece) -> Result<Outcome>;
}

pub(super) fn is_large(piece: &Piece) -> bool {
    piece.members.len() >= LARGE
}

/// Runs both closures, side by side if `parallel`.
pub(super) fn both<A: Send, B: Send>(
    parallel: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel {
        rayon::join(a, b)
    } else {
        (a(), b())
    }
}

struct Shared<'a> {
    method: &'a dyn Step,
    clusters: Mutex<Vec<Found>>,
    failure: Mutex<Option<Error>>,
}

impl Shared<'_> {
    fn step(&self, piece: Piece) -> Vec<Piece> {
        match self.method.step(piece) {
            Ok(outcome) => {
                lock(&self.clusters).extend(outcome.clusters);
                outcome.pieces
            }
            Err(error) => {
                *lock(&self.failure) = Some(error);
                Vec::new()
            }
        }
    }

    fn finish_small(&self, mut pieces: Vec<Piece>) {
        while let Some(piece) = pieces.pop() {
            pieces.extend(self.step(piece));
        }
    }
}

/// Steps through all pieces until none is left. The clusters come in no particular order.
pub(super) fn run(mut pieces: Vec<Piece>, method: &dyn Step) -> Result<Vec<Found>> {
    let shared = Shared {
        method,
        clusters: Mutex::default(),
        failure: Mutex::default(),
    };
    rayon::scope(|scope| {
        let shared = &shared;
        let mut large = Vec::new();
        loop {
            let (mut batch, mut size) = (Vec::new(), 0);
            for piece in pieces {
                if is_large(&piece) {
                    large.push(piece);
                    continue;
                }
                size += piece.members.len();
                batch.push(piece);
                if size >= LARGE / 16 {
                    let batch = std::mem::take(&mut batch);
                    scope.spawn(move |_| shared.finish_small(batch));
                    size = 0;
                }
            }
            scope.spawn(move |_| shared.finish_small(batch));
            // The two largest go side by side, so that one's serial stages overlap the other's.
            large.sort_by_key(|piece| piece.members.len());
            pieces = match (large.pop(), large.pop()) {
                (Some(a), Some(b)) => {
                    let (a, b) = rayon::join(|| shared.step(a), || shared.step(b));
                    a.into_iter().chain(b).collect()
                }
                (Some(piece), None) => shared.step(piece),
                (None, _) => break,
            };
        }
    });
    let failure = lock(&shared.failure).take();
    failure.map_or_else(|| Ok(std::mem::take(&mut *lock(&shared.clusters))), Err)
}
