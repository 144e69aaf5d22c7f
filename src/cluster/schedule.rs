//! Takes a clustering method through all pieces, on all threads.
//!
//! Most of the time goes into one large piece that sheds a cluster at each step. One thread follows
//! that piece. The others finish what it sheds, and when there is nothing of that sort they take a
//! share of each stage of its steps.
//!
//! Invariant: pieces are independent, and a step divides its sums by the data alone, so it does not
//! matter which thread does what, or when.

pub(super) mod sorting;
pub(super) mod team;

use std::sync::Mutex;

use super::clustering::Found;
use super::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::lock;

/// Pieces of at least this many members are worth several threads.
pub(super) const LARGE: usize = 16_000;

/// Pieces are handed to other threads in batches of at least this many members.
const BATCH: usize = 1000;

/// What one step on a piece leaves.
#[derive(Default)]
pub(super) struct Outcome<M = ()> {
    pub clusters: Vec<Found>,
    pub pieces: Vec<Piece>,
    /// What the step on the last of `pieces` is told. The others start from the default.
    pub memory: M,
}

/// A clustering method.
pub(super) trait Step: Sync {
    /// What one step can pass on to the next.
    type Memory: Default + Send;

    /// Cuts clusters or smaller pieces out of `piece`.
    fn step(&self, piece: Piece, memory: Self::Memory) -> Result<Outcome<Self::Memory>>;
}

/// A piece that waits for its step.
struct Task<M> {
    piece: Piece,
    memory: M,
}

impl<M: Default> Task<M> {
    /// A task for each piece, with the `memory` in the last.
    fn for_each(pieces: Vec<Piece>, memory: M) -> Vec<Self> {
        let new = |piece| Self {
            piece,
            memory: M::default(),
        };
        let mut tasks: Vec<Self> = pieces.into_iter().map(new).collect();
        if let Some(last) = tasks.last_mut() {
            last.memory = memory;
        }
        tasks
    }

    fn size(&self) -> usize {
        self.piece.members.len()
    }
}

pub(super) fn is_large(piece: &Piece) -> bool {
    piece.members.len() >= LARGE
}

/// Steps through all pieces until none is left. The clusters come in no particular order.
pub(super) fn run<S: Step>(pieces: Vec<Piece>, method: &S) -> Result<Vec<Found>> {
    let clusters = Mutex::new(Vec::new());
    let first = Task::for_each(pieces, S::Memory::default());
    team::drain(batches(first), |mut batch| {
        let mut found = Vec::new();
        let mut handed_on = Vec::new();
        while let Some(task) = batch.pop() {
            let is_small = task.size() < BATCH;
            let outcome = method.step(task.piece, task.memory)?;
            found.extend(outcome.clusters);
            let next = if is_small { &mut batch } else { &mut handed_on };
            next.extend(Task::for_each(outcome.pieces, outcome.memory));
        }
        lock(&clusters).append(&mut found);
        Ok(batches(handed_on))
    })?;
    Ok(std::mem::take(&mut lock(&clusters)))
}

/// Groups the small pieces, and leaves each other piece alone in its batch. The largest comes last,
/// so that it is taken first.
fn batches<M: Default>(tasks: Vec<Task<M>>) -> Vec<Vec<Task<M>>> {
    let mut alone = Vec::new();
    let mut batches = Vec::new();
    let mut batch = Vec::new();
    let mut size = 0;
    for task in tasks {
        if task.size() >= BATCH {
            alone.push(task);
            continue;
        }
        size += task.size();
        batch.push(task);
        if size >= BATCH {
            batches.push(std::mem::take(&mut batch));
            size = 0;
        }
    }
    if !batch.is_empty() {
        batches.push(batch);
    }
    alone.sort_by_key(Task::size);
    batches.extend(alone.into_iter().map(|task| vec![task]));
    batches
}
