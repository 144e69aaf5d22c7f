//! Reads regular rows in blocks, which is several times faster than one row at a time.
//!
//! A block is a run of whole lines. It is regular if each line has one cell for each column, and
//! nothing that needs the context of its row: no comment, no repeat of the header, no separator
//! or quote within quotes. One thread finds the ends of the next block's cells, while the others
//! copy the last block's cells, a column each. Any other block is left to the general reader, so
//! the table is the same either way.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};
use polars_arrow::array::{MutablePlString, View};
use rayon::prelude::*;

use crate::formats::input::cells::Cells;
use crate::formats::input::{Lines, trim};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// Large enough to be worth waking a thread for, and small enough to stay in its cache.
pub(super) const BLOCK_BYTES: usize = 1 << 19;

/// Less text than this is left to the general reader, which wakes no other thread.
const FEWEST_BYTES: usize = 1 << 15;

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
        let last = match rest.as_bytes().get(BLOCK_BYTES..) {
            Some(beyond) => BLOCK_BYTES + memchr(b'\n', beyond)?,
            None => memrchr(b'\n', rest.as_bytes()).filter(|&last| last >= FEWEST_BYTES)?,
        };
        u32::try_from(last).ok()?;
        let text = &rest[..=last];
        let bytes = text.as_bytes();
        let rows = memchr_iter(b'\n', bytes).count();
        let cells = rows + memchr_iter(rules.separator, bytes).count();
        if cells != rows.checked_mul(rules.width)? {
            return None;
        }
        let mut ends = Vec::with_capacity(cells);
        find_ends(bytes, rules.separator, &mut ends);
        let block = Self {
            text,
            ends,
            has_quotes: memchr(b'"', bytes).is_some(),
        };
        block.is_regular(rules).then_some(block)
    }

    /// Where the cell with this `number` among all lies, with its padding and quotes.
    #[inline(always)]
    fn span(&self, number: usize) -> Range<usize> {
        let start = number
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] + 1);
        start as usize..self.ends[number] as usize
    }

    #[inline]
    fn raw(&self, number: usize) -> &'a str {
        &self.text[self.span(number)]
    }

    /// Whether the cell at `span` is not empty, and has neither padding nor quotes to take off.
    #[inline(always)]
    fn is_bare(&self, span: Range<usize>) -> bool {
        let cell = &self.text.as_bytes()[span];
        let is_bare_end = |byte: &u8| byte.is_ascii_graphic() && *byte != b'"';
        cell.first().is_some_and(is_bare_end) && cell.last().is_some_and(is_bare_end)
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
            let span = self.span(row * rules.width);
            let first = match self.is_bare(span.clone()) {
                true => &bytes[span],
                false => self.cell(row * rules.width).as_bytes(),
            };
            bytes[self.ends[(row + 1) * rules.width - 1] as usize] == b'\n'
                && !first.is_empty()
                && first[0] != b'#'
                && first != rules.first_header.as_bytes()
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
                    self.add_cell(number, builder);
                }
            });
    }

    #[inline(always)]
    fn add_cell(&self, number: usize, column: &mut MutablePlString) {
        let span = self.span(number);
        if self.is_bare(span.clone())
            && let Some(view) = short_view(self.text.as_bytes(), span)
        {
            return column.push_view(view, &[]);
        }
        column.push(Some(self.cell(number)).filter(|cell| !cell.is_empty()));
    }
}

/// Arrow's form of a cell of up to 12 bytes, which holds the bytes themselves. Loading 16 and
/// clearing the surplus avoids a copy whose length changes with each cell.
#[inline(always)]
fn short_view(text: &[u8], span: Range<usize>) -> Option<View> {
    let length = span.len();
    let loaded = text[span.start..].first_chunk::<16>()?;
    if length > View::MAX_INLINE_SIZE as usize {
        return None;
    }
    let bytes = (u128::from_le_bytes(*loaded) & ((1 << (8 * length)) - 1)).to_le_bytes();
    let word = |i: usize| u32::from_ne_bytes(bytes.as_chunks().0[i]);
    Some(View {
        length: length as u32,
        prefix: word(0),
        buffer_idx: word(1),
        offset: word(2),
    })
}

/// Adds the place of each `separator` and line feed to `ends`. It marks 64 bytes at a time in the
/// bits of one number, so that only the ends themselves cost a step.
fn find_ends(text: &[u8], separator: u8, ends: &mut Vec<u32>) {
    let (stretches, rest) = text.as_chunks::<64>();
    for (start, stretch) in (0_u32..).step_by(64).zip(stretches) {
        let mut marks = 0;
        for (i, word) in stretch.as_chunks().0.iter().enumerate() {
            let word = u64::from_le_bytes(*word);
            let top_bits = bytes_equal_to(word, separator) | bytes_equal_to(word, b'\n');
            // This product gathers the eight top bits in its highest byte.
            marks |= (top_bits.wrapping_mul(0x0002_0408_1020_4081) >> 56) << (8 * i);
        }
        while marks != 0 {
            ends.push(start + marks.trailing_zeros());
            marks &= marks - 1;
        }
    }
    let is_end = |&at: &usize| text[at] == separator || text[at] == b'\n';
    let last_ends = (text.len() - rest.len()..text.len()).filter(is_end);
    ends.extend(last_ends.map(|at| at as u32));
}

/// The top bit of each byte of `word` that equals `byte`.
#[inline(always)]
fn bytes_equal_to(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
    let difference = word ^ u64::from_ne_bytes([byte; 8]);
    !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
}

/// Moves regular blocks from `lines` to `cells`, up to the first that is not regular or too short.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ends_are_found_among_any_bytes() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..2000 {
            let byte = |_| match random.u8(..8) {
                0 => b',',
                1 => b'\n',
                _ => random.u8(..),
            };
            let text: Vec<u8> = (0..length).map(byte).collect();
            let is_end = |&at: &u32| b",\n".contains(&text[at as usize]);
            let mut ends = Vec::new();
            find_ends(&text, b',', &mut ends);
            assert_eq!(ends, Vec::from_iter((0..length).filter(is_end)));
        }
    }

    #[test]
    fn a_short_view_is_the_one_that_polars_makes() {
        let text = "aé,0123456789\tabcdefgh".as_bytes();
        for length in 0..=12 {
            let view = short_view(text, 1..1 + length).unwrap();
            let wanted = View::new_inline(&text[1..][..length]);
            assert_eq!(view.as_u128(), wanted.as_u128());
        }
        assert!(short_view(text, 0..13).is_none());
        assert!(short_view(text, 20..21).is_none());
    }
}
