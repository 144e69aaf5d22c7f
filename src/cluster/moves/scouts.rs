//! How several threads speed up moves that must be made one after another.
//!
//! Most visits to a vertex end with its staying. So all threads look at a window of the next
//! vertices, while nothing moves. One thread then makes the visits in order, and passes over each
//! vertex that is still sure to stay.
//!
//! Invariant: a visit is passed over only if it would have changed nothing. So no result depends on
//! the threads, or on when they look ahead.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Tallies, Tally};

/// The threads take a window in about this many parts each, since the vertices' costs differ.
const PARTS_PER_THREAD: usize = 8;

/// The costs of a window, in links. A shorter one would not repay the meeting of the threads, and in
/// a longer one the early moves would spoil too much of what was found out.
const SHORTEST_WINDOW: usize = 1 << 14;
const LONGEST_WINDOW: usize = 1 << 18;

/// After looks ahead that did not pay, up to this many windows go without one.
const LONGEST_PAUSE: usize = 64;

/// The threads of the pool, with their scratch space.
pub(in crate::cluster) struct Scouts {
    tallies: Tallies,
    had_help: AtomicBool,
}

impl Scouts {
    pub(super) fn new(parts: usize) -> Self {
        Self {
            tallies: Tallies::new(parts),
            had_help: AtomicBool::new(false),
        }
    }

    /// Whether another thread took part in the last [`Self::look`]. In a busy pool none does.
    pub(super) fn had_help(&self) -> bool {
        self.had_help.load(Relaxed)
    }

    /// What `at` finds for each of `vertices`.
    pub fn look<T: Clone + Default + Send>(
        &self,
        vertices: &[u32],
        at: impl Fn(u32, &mut Tally) -> T + Sync,
    ) -> Vec<T> {
        let threads = rayon::current_num_threads();
        let caller = rayon::current_thread_index();
        self.had_help.store(false, Relaxed);
        let length = 1 + vertices.len() / (threads * PARTS_PER_THREAD);
        let mut found = vec![T::default(); vertices.len()];
        let parts = found
            .par_chunks_mut(length)
            .zip(vertices.par_chunks(length));
        parts.with_max_len(1).for_each(|(found, vertices)| {
            if rayon::current_thread_index() != caller {
                self.had_help.store(true, Relaxed);
            }
            self.tallies.lend(|tally| {
                for (found, &vertex) in found.iter_mut().zip(vertices) {
                    *found = at(vertex, tally);
                }
            });
        });
        found
    }
}

/// The next vertices to visit.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub len: usize,
    cost: usize,
    pub is_scouted: bool,
}

/// The costs of the visits in a window.
#[derive(Clone, Copy, Default)]
pub(super) struct Visits {
    /// Of those that could not be passed over.
    pub made: usize,
    /// Of those that ended in a move.
    pub moved: usize,
}

/// Looks far ahead while few vertices move, and hardly at all while many do.
pub(super) struct Pace {
    /// The cost that a window should have.
    reach: usize,
    /// The windows that are yet to go without a look ahead.
    pause: usize,
    next_pause: usize,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            reach: SHORTEST_WINDOW,
            pause: 1,
            next_pause: 1,
        }
    }
}

impl Pace {
    /// The first window of `vertices`, given the `cost` of each.
    pub fn window(&self, vertices: &[u32], cost: impl Fn(u32) -> usize) -> Window {
        let mut total = 0;
        let last = vertices.iter().position(|&vertex| {
            total += cost(vertex);
            total >= self.reach
        });
        Window {
            len: last.map_or(vertices.len(), |last| last + 1),
            cost: total,
            is_scouted: self.pause == 0 && 2 * total >= SHORTEST_WINDOW,
        }
    }

    /// Takes note of how the `visits` of a `window` went.
    pub fn learn(&mut self, window: Window, visits: Visits, had_help: bool) {
        if !window.is_scouted {
            let is_calm = 4 * visits.moved <= window.cost;
            self.pause = self.pause.saturating_sub(usize::from(is_calm));
        } else if had_help && 4 * visits.made <= window.cost {
            self.reach = LONGEST_WINDOW.min(self.reach + self.reach / 4);
            self.next_pause = 1;
        } else if self.reach > SHORTEST_WINDOW {
            self.reach = SHORTEST_WINDOW.max(self.reach / 2);
        } else if !had_help || 2 * visits.made > window.cost {
            self.pause = self.next_pause;
            self.next_pause = LONGEST_PAUSE.min(2 * self.next_pause);
        }
    }
}
