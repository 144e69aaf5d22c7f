//! Reads regular rows in blocks, which is several times faster than one row at a time.
//!
//! A block is a run of whole lines. It is regular if each line has one cell for each column, and
//! nothing that needs the context of its row: no comment, no repeat of the header, no separator
//! or quote within quotes. One thread finds the ends of the next block's cells, while the others
//! copy the last block's cells, a column each. Any other block is left to the general reader, so
//! the table is the same either way.

use memchr::{memchr, memchr_iter};
use rayon::prelude::*;

use crate::formats::input::cells::Cells;
use crate::formats::input::{Lines, trim};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// Large enough to be worth waking a thread for, and small enough to stay in its cache.
pub(super) const BLOCK_BYTES: usize = 1 << 19;

/// What makes a row regular.
pub(super) struct Rules<'a> {
    pub separator: u8,
    pub width: usize,
    /// The first cell of the header. A row that starts so may repeat it.
    pub first_header: &'a str,
}

struct Block<'a> {
    text: &'a str,
    /// Where each cell ends, row by row.
    ends: Vec<u32>,
    has_quotes: bool,
}

impl<'a> Block<'a> {
    /// The block at the start of `rest`, if that is long enough and the block regular.
    fn scan(rest: &'a str, rules: &Rules<'_>) -> Option<Self> {
        let last = BLOCK_BYTES + memchr(b'\n', rest.as_bytes().get(BLOCK_BYTES..)?)?;
        let text = &rest[..=last];
        let bytes = text.as_bytes();
        let rows = memchr_iter(b'\n', bytes).count();
        let cells = rows + memchr_iter(rules.separator, bytes).count();
        if cells != rows.checked_mul(rules.width)? || u32::try_from(last).is_err() {
            return None;
        }
        // Every place is written and only an end is kept, which spares a branch for each byte.
        let mut ends = vec![0; cells];
        let mut found = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            ends[found] = at as u32;
            found += usize::from((byte == rules.separator) | (byte == b'\n'));
        }
        let block = Self {
            text,
            ends,
            has_quotes: memchr(b'"', bytes).is_some(),
        };
        block.is_regular(rules).then_some(block)
    }

    /// The cell with this `number` among all, with its padding and quotes.
    #[inline]
    fn raw(&self, number: usize) -> &'a str {
        let start = number
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] + 1);
        &self.text[start as usize..self.ends[number] as usize]
    }

    #[inline]
    fn cell(&self, number: usize) -> &'a str {
        let cell = trim(self.raw(number));
        match self.has_quotes && cell.starts_with('"') {
            true => trim(cell.trim_matches('"')),
            false => cell,
        }
    }

    fn is_regular(&self, rules: &Rules<'_>) -> bool {
        let bytes = self.text.as_bytes();
        let is_regular_row = |row: usize| {
            let first = self.cell(row * rules.width);
            bytes[self.ends[(row + 1) * rules.width - 1] as usize] == b'\n'
                && !first.is_empty()
                && !first.starts_with('#')
                && first != rules.first_header
        };
        let is_spaced = rules.separator == b' ';
        let is_regular_cell = |number: usize| {
            let raw = self.raw(number);
            let raw = raw.strip_suffix('\r').unwrap_or(raw);
            let inner = raw
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            let is_quoted_simply = inner.is_some_and(|inner| !inner.contains('"'));
            let has_odd_quotes = !is_quoted_simply && trim(raw).starts_with('"');
            let may_guard_formula = self.cell(number).starts_with('\'');
            let is_repeated_space = is_spaced && trim(raw).is_empty();
            !(has_odd_quotes || may_guard_formula || is_repeated_space)
        };
        let needs_look = is_spaced || self.has_quotes || memchr(b'\'', bytes).is_some();
        memchr_iter(b'\r', bytes).all(|at| bytes[at + 1] == b'\n')
            && !(is_spaced && memchr(b'\t', bytes).is_some())
            && (0..self.ends.len() / rules.width).all(is_regular_row)
            && (!needs_look || (0..self.ends.len()).all(is_regular_cell))
    }

    fn add_to(&self, cells: &mut Cells, first_line: usize) {
        let width = cells.width();
        let builders = cells.add_rows(first_line, self.ends.len() / width);
        builders
            .par_iter_mut()
            .enumerate()
            .for_each(|(column, builder)| {
                for number in (column..self.ends.len()).step_by(width) {
                    match self.cell(number) {
                        "" => builder.append_null(),
                        cell => builder.append_value(cell),
                    }
                }
            });
    }
}

/// Moves regular blocks from `lines` to `cells`, up to the first that is not regular or not full.
pub(super) fn read(
    lines: &mut Lines<'_>,
    cells: &mut Cells,
    rules: &Rules<'_>,
    monitor: &Monitor,
) -> Result<()> {
    let Some(first) = Block::scan(lines.rest(), rules) else {
        return Ok(());
    };
    // Within the pool, each step below is handed out without a trip through this thread.
    rayon::scope(|_| {
        let mut next = Some(first);
        while let Some(block) = next {
            monitor.check()?;
            let rows = block.ends.len() / rules.width;
            let first_line = lines.number() + 1;
            lines.jump(&lines.rest()[block.text.len()..], rows);
            let rest = lines.rest();
            next = rayon::join(
                || Block::scan(rest, rules),
                || block.add_to(cells, first_line),
            )
            .0;
            monitor.advance(rows);
        }
        Ok(())
    })
}
