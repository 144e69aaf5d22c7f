//! Rows in a random order. A seed gives the same rows on every platform and in every release.

use super::Table;
use super::size::{MAX_CELLS, Room, items};
use crate::model::error::{Error, Result};
use crate::model::options::options;
use crate::model::random::Random;
use crate::text::words::{count, grouped};

options! {
    /// Options of [`Table::sample`].
    pub struct SampleOptions {
        /// Whether a row can be drawn more than once, as a bootstrap needs.
        with_replacement: bool = false,
        /// Refuse to make more cells than this, unless the input has a quarter as many.
        max_cells: usize = MAX_CELLS,
    }
}

impl Table {
    pub(crate) fn shuffle(&self, seed: u64) -> Result<Self> {
        self.sample(self.height(), seed, &SampleOptions::default())
    }

    /// `n` rows in the order in which they are drawn. Without replacement they are the first of
    /// [`Self::shuffle`], so a larger sample holds a smaller one of the same seed.
    pub(crate) fn sample(&self, n: usize, seed: u64, options: &SampleOptions) -> Result<Self> {
        let height = self.height();
        if n > height && (height == 0 || !options.with_replacement) {
            let cause = format!("cannot draw {} from {}", count(n, "row"), grouped(height));
            let hint = "the option with_replacement lets a row be drawn again";
            return Err(Error::argument(cause).with_hint_if((height > 0).then(|| hint.to_owned())));
        }
        let room = Room {
            call: "sample",
            given: self.cells()?,
            max_cells: options.max_cells,
            narrow: "draw fewer rows",
        };
        let items = items(&self.all_columns(), |_| n)? / height.max(1);
        room.check([n, self.width()], items)?;
        let mut random = Random::new(seed);
        if options.with_replacement {
            return self.take_rows((0..n).map(|_| random.below(height)));
        }
        let mut rows: Vec<u32> = (0..height as u32).collect();
        random.shuffle(&mut rows);
        rows.truncate(n);
        self.gather(rows)
    }
}
