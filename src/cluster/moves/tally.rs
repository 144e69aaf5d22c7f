//! The scratch space in which a vertex adds up its links.

use std::sync::Mutex;

use crate::model::monitor::lock;

/// Sums of weight by part, of which few are in use at a time.
pub(in crate::cluster) struct Tally {
    sums: Vec<i64>,
    /// The parts with a sum, up to `used`. It has a spare place, so `add` needs no branch.
    parts: Vec<u32>,
    used: usize,
    /// A stretch of what [`Self::add_all`] was given.
    pending: Box<[(u32, i64); PENDING]>,
}

/// [`Tally::add_all`] takes this many weights at a time.
const PENDING: usize = 256;

impl Tally {
    pub fn new(parts: usize) -> Self {
        Self {
            sums: vec![0; parts],
            parts: vec![0; parts + 1],
            used: 0,
            pending: Box::new([(0, 0); PENDING]),
        }
    }

    /// Adds a `weight` above 0.
    #[inline(always)]
    pub fn add(&mut self, part: u32, weight: i64) {
        self.add_each(std::iter::once((part, weight)));
    }

    /// Adds each of `entries`, whose weights are above 0.
    #[inline(always)]
    pub fn add_each(&mut self, entries: impl Iterator<Item = (u32, i64)>) {
        self.used = add_to(&mut self.sums, &mut self.parts, self.used, entries);
    }

    /// Adds the part and the weight that `entry` gives for each of `items`.
    ///
    /// The parts are all looked up before any is added to. The processor can then wait for many
    /// cache misses at once, which is several times faster on a large network.
    #[inline(always)]
    pub fn add_all<T: Copy>(&mut self, items: &[T], entry: impl Fn(T) -> (u32, i64)) {
        for stretch in items.chunks(PENDING) {
            for (pending, &item) in self.pending.iter_mut().zip(stretch) {
                *pending = entry(item);
            }
            let entries = self.pending[..stretch.len()].iter().copied();
            self.used = add_to(&mut self.sums, &mut self.parts, self.used, entries);
        }
    }

    /// Takes back some of the weight that `part` was given. Nothing may be added after this.
    #[inline]
    pub fn take_back(&mut self, part: u32, weight: i64) {
        self.sums[part as usize] -= weight;
    }

    #[inline]
    pub fn get(&self, part: u32) -> i64 {
        self.sums[part as usize]
    }

    /// Hands each part and its sum to `visit`, and forgets them.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, i64)) {
        for &part in &self.parts[..self.used] {
            visit(part, std::mem::take(&mut self.sums[part as usize]));
        }
        self.used = 0;
    }
}

/// The loop of a [`Tally`], with its count of `used` parts in a register. Returns the new count.
#[inline(always)]
fn add_to(
    sums: &mut [i64],
    parts: &mut [u32],
    mut used: usize,
    entries: impl Iterator<Item = (u32, i64)>,
) -> usize {
    entries.for_each(|(part, weight)| {
        let sum = &mut sums[part as usize];
        parts[used] = part;
        used += usize::from(*sum == 0);
        *sum += weight;
    });
    used
}

/// Tallies for work that threads share. Each thread makes its own when it first needs one.
pub(in crate::cluster) struct Tallies {
    parts: usize,
    /// Each with the thread that made it, and so has it in its cache.
    idle: Mutex<Vec<(Option<usize>, Tally)>>,
}

impl Tallies {
    pub fn new(parts: usize) -> Self {
        Self {
            parts,
            idle: Mutex::default(),
        }
    }

    /// Lends a tally to `work`, which must leave it drained.
    pub fn lend<T>(&self, work: impl FnOnce(&mut Tally) -> T) -> T {
        let thread = rayon::current_thread_index();
        let own = {
            let mut idle = lock(&self.idle);
            let place = idle.iter().position(|(user, _)| *user == thread);
            place.map(|place| idle.swap_remove(place).1)
        };
        let mut tally = own.unwrap_or_else(|| Tally::new(self.parts));
        let result = work(&mut tally);
        lock(&self.idle).push((thread, tally));
        result
    }
}
