//! Numbers the different keys of rows, which is all that groups, joins and pivots need to know.
//!
//! The method is radix-partitioned hashing (Manegold, Boncz and Kersten, 2002). The rows' hashes are
//! dealt into buckets, each small enough for its hash table to stay in the processor's cache, and the
//! threads share the buckets out. Rows with equal hashes get one number. A last pass compares each
//! row with the first of its number. Should two differ, a plain hash map numbers the rows instead.
//!
//! Numbers follow the order in which keys first appear, so they depend on neither the seed nor the
//! threads. Time is linear in the rows, and memory about 17 bytes for each.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::quality::RandomState;
use hashbrown::HashTable;
use polars::prelude::{ChunkApply, Int64Type, PolarsDataType, StaticArray};
use rayon::prelude::*;

use super::column::{Column, TextArray};
use super::rows::{MANY_ROWS, no_columns};
use crate::model::error::Result;
use crate::model::lists::Lists;

/// The buckets of a large table. A small one has a single bucket.
const BUCKETS: usize = 64;

/// A column as it is compared.
enum Key {
    Text(TextArray),
    /// Whole numbers, or the bits of floats.
    Bits(<Int64Type as PolarsDataType>::Array),
}

#[derive(PartialEq, Eq, Hash)]
enum Cell<'a> {
    Missing,
    /// A number, or a text that fits in its view.
    Short(u128),
    Long(&'a str),
}

impl Key {
    /// Cells count as they were spelt, so that the ids `1.1` and `1.10` stay apart.
    fn of(column: &Column) -> Result<Self> {
        let bits = match column.dtype() {
            _ if column.spelling.is_some() => None,
            // The very largest do not fit, and count as text.
            dtype if dtype.is_integer() => column.integers().ok(),
            dtype if dtype.is_float() => {
                // Adding zero turns -0.0 into 0.0.
                let plain = |value: f64| {
                    if value.is_nan() {
                        f64::NAN
                    } else {
                        value + 0.0
                    }
                };
                let floats = column.floats()?.apply_values(plain);
                let bits = floats.iter().map(|cell| Some(cell?.to_bits() as i64));
                Some(bits.collect())
            }
            _ => None,
        };
        Ok(match bits {
            Some(bits) => Self::Bits(bits.rechunk().downcast_as_array().clone()),
            None => Self::Text(column.text()?.rechunk().downcast_as_array().clone()),
        })
    }

    #[inline(always)]
    fn cell(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Bits(bits) => match bits.get(row) {
                Some(bits) => Cell::Short(bits as u128),
                None => Cell::Missing,
            },
            Self::Text(texts) => match (texts.get(row), texts.views()[row]) {
                (None, _) => Cell::Missing,
                (_, view) if view.is_inline() => Cell::Short(view.as_u128()),
                (Some(text), _) => Cell::Long(text),
            },
        }
    }
}

/// The keys of one table, and below them those of a second, if there is one.
struct Keys {
    upper: Vec<Key>,
    lower: Vec<Key>,
    upper_rows: usize,
    rows: usize,
}

impl Keys {
    fn of(upper: &[Column], lower: &[Column]) -> Result<Self> {
        let upper_rows = upper.first().ok_or_else(no_columns)?.len();
        Ok(Self {
            upper: upper.iter().map(Key::of).collect::<Result<_>>()?,
            lower: lower.iter().map(Key::of).collect::<Result<_>>()?,
            upper_rows,
            rows: upper_rows + lower.first().map_or(0, Column::len),
        })
    }

    #[inline(always)]
    fn cell(&self, column: usize, row: usize) -> Cell<'_> {
        match row.checked_sub(self.upper_rows) {
            None => self.upper[column].cell(row),
            Some(row) => self.lower[column].cell(row),
        }
    }

    #[inline]
    fn hash(&self, row: usize, seed: &RandomState) -> u64 {
        // The hasher does not keep writes of different widths apart or in order, so every cell
        // becomes one number of 128 bits. The two marks are bits that tell it from a short cell.
        const MISSING: u128 = 1 << 126;
        const LONG: u128 = 1 << 127;
        let mut hasher = seed.build_hasher();
        for column in 0..self.upper.len() {
            hasher.write_u128(match self.cell(column, row) {
                Cell::Missing => MISSING,
                Cell::Short(bits) => bits,
                Cell::Long(text) => LONG | u128::from(seed.hash_one(text)),
            });
        }
        hasher.finish()
    }

    #[inline]
    fn are_equal(&self, a: usize, b: usize) -> bool {
        a == b || (0..self.upper.len()).all(|column| self.cell(column, a) == self.cell(column, b))
    }

    /// What `work` makes of each run of rows, in their order.
    fn each_block<T: Send>(&self, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
        if self.rows <= MANY_ROWS {
            return vec![work(0..self.rows)];
        }
        let starts = (0..self.rows).into_par_iter().step_by(MANY_ROWS);
        starts
            .map(|start| work(start..self.rows.min(start + MANY_ROWS)))
            .collect()
    }
}

/// The hashes of a run of rows.
struct Block {
    /// Each row's bucket.
    buckets: Vec<u8>,
    /// Each bucket's hashes, in the order of their rows.
    hashes: Lists<u64>,
}

impl Block {
    fn of(hashes: &[u64], buckets: usize) -> Self {
        // A hash table uses the lowest and the highest bits, so the bucket takes middle ones.
        let bucket = |hash: u64| ((hash >> 40) as usize & (buckets - 1)) as u8;
        let pairs = hashes.iter().map(|&hash| (u32::from(bucket(hash)), hash));
        Self {
            buckets: hashes.iter().map(|&hash| bucket(hash)).collect(),
            hashes: Lists::grouped(buckets, pairs),
        }
    }
}

/// For each row of a bucket, the number of its hash among those of that bucket.
fn number_bucket(blocks: &[Block], bucket: usize) -> Vec<u32> {
    let rows = blocks.iter().map(|block| block.hashes[bucket].len()).sum();
    let mut numbers = Vec::with_capacity(rows);
    let mut known: HashTable<(u64, u32)> = HashTable::with_capacity(MANY_ROWS.min(rows / 2));
    for block in blocks {
        for &hash in &block.hashes[bucket] {
            let next = known.len() as u32;
            numbers.push(match known.find(hash, |entry| entry.0 == hash) {
                Some(&(_, number)) => number,
                None => {
                    known.insert_unique(hash, (hash, next), |entry| entry.0);
                    next
                }
            });
        }
    }
    numbers
}

/// Rows in groups of equal keys. A missing value is a key like any other.
pub(super) struct Numbering {
    /// Each row's group. Groups are numbered from 0 in the order in which they first appear.
    pub groups: Vec<u32>,
    /// Each group's first row.
    pub firsts: Vec<u32>,
}

impl Numbering {
    pub fn of(columns: &[Column]) -> Result<Self> {
        Self::of_both(columns, &[])
    }

    /// One numbering for the rows of `upper` and then those of `lower`, whose columns must be of the
    /// same types.
    pub fn of_both(upper: &[Column], lower: &[Column]) -> Result<Self> {
        let keys = Keys::of(upper, lower)?;
        let numbering = Self::by_hash(&keys, &RandomState::default());
        Ok(match numbering.is_true_to(&keys) {
            true => numbering,
            false => Self::by_map(&keys),
        })
    }

    /// The slow way, which two keys with one hash cannot mislead.
    fn by_map(keys: &Keys) -> Self {
        let mut known = foldhash::HashMap::default();
        let mut firsts = Vec::new();
        let group = |row: usize| {
            let cells = (0..keys.upper.len()).map(|column| keys.cell(column, row));
            *known.entry(cells.collect::<Vec<_>>()).or_insert_with(|| {
                firsts.push(row as u32);
                firsts.len() as u32 - 1
            })
        };
        let groups = (0..keys.rows).map(group).collect();
        Self { groups, firsts }
    }

    fn by_hash(keys: &Keys, seed: &RandomState) -> Self {
        let buckets = if keys.rows <= MANY_ROWS { 1 } else { BUCKETS };
        let blocks = keys.each_block(|rows| {
            let hashes: Vec<u64> = rows.map(|row| keys.hash(row, seed)).collect();
            Block::of(&hashes, buckets)
        });
        let numbers: Vec<Vec<u32>> = (0..buckets)
            .into_par_iter()
            .map(|bucket| number_bucket(&blocks, bucket))
            .collect();

        // Going through the rows in order turns each bucket's own numbers into common ones.
        let mut unread: Vec<&[u32]> = numbers.iter().map(Vec::as_slice).collect();
        let mut common = vec![Vec::new(); buckets];
        let mut groups = Vec::with_capacity(keys.rows);
        let mut firsts = Vec::new();
        for block in &blocks {
            for &bucket in &block.buckets {
                let bucket = usize::from(bucket);
                let own = unread[bucket][0] as usize;
                unread[bucket] = &unread[bucket][1..];
                if own == common[bucket].len() {
                    common[bucket].push(firsts.len() as u32);
                    firsts.push(groups.len() as u32);
                }
                groups.push(common[bucket][own]);
            }
        }
        Self { groups, firsts }
    }

    /// Whether every row has the key of its group, as it has unless two keys share a hash.
    fn is_true_to(&self, keys: &Keys) -> bool {
        let first = |row: usize| self.firsts[self.groups[row] as usize] as usize;
        let blocks = keys.each_block(|mut rows| rows.all(|row| keys.are_equal(row, first(row))));
        !blocks.contains(&false)
    }

    pub fn len(&self) -> usize {
        self.firsts.len()
    }

    /// Each group's rows, in rising order.
    pub fn rows(&self) -> Lists {
        Lists::grouped(self.len(), self.groups.iter().copied().zip(0..))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::model::random::Random;

    #[test]
    fn numbers_are_those_of_a_plain_map() {
        let mut random = Random::new(1);
        let mut row = || {
            let name = match random.below(4000) {
                0 => None,
                1 => Some(String::new()),
                short @ ..2000 => Some(short.to_string()),
                long => Some(format!("ENSG0000000{long}")),
            };
            (name, random.below(4).checked_sub(1).map(|n| n as i64))
        };
        for height in [0, 1, 500, 2 * MANY_ROWS + 7] {
            let rows: Vec<_> = (0..height).map(|_| row()).collect();
            let columns = [
                Column::of_optional_texts("name", rows.iter().map(|row| row.0.as_ref())),
                Column::of_integers("number", rows.iter().map(|row| row.1)),
            ];
            let mut known = HashMap::new();
            let mut number = |row| {
                let next = known.len() as u32;
                *known.entry(row).or_insert(next)
            };
            let wanted: Vec<u32> = rows.iter().map(&mut number).collect();
            let keys = Keys::of(&columns, &[]).unwrap();
            assert_eq!(
                Numbering::by_hash(&keys, &RandomState::default()).groups,
                wanted
            );
            assert_eq!(Numbering::by_map(&keys).groups, wanted);
        }
    }

    #[test]
    fn swapped_cells_have_other_hashes() {
        let cells = [
            None,
            Some(""),
            Some("a"),
            Some("a name too long for its view"),
        ];
        let columns = [
            Column::of_optional_texts("a", (0..16).map(|row| cells[row / 4])),
            Column::of_optional_texts("b", (0..16).map(|row| cells[row % 4])),
        ];
        let keys = Keys::of(&columns, &[]).unwrap();
        assert_eq!(Numbering::by_hash(&keys, &RandomState::default()).len(), 16);
    }
}
