//! Joins two tables. The keys of both are numbered once, and all else follows from those numbers.

use std::cell::LazyCell;

use foldhash::HashSet;
use polars::prelude::{ChunkCast, DataType, IdxCa};

use super::column::Column;
use super::grouping::warn_of_spellings;
use super::keys::Numbering;
use super::rows::{complete_rows, each_column};
use super::size::{MAX_CELLS, Room, items};
use super::stacking::stack;
use super::{ColumnRef, Table};
use crate::model::error::{Error, Result};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
use crate::model::options::{choices, options};
use crate::text::mismatch::near_miss;
use crate::text::words::grouped;

/// So many names of each table are searched for near misses, which is slower than the join itself.
const MOST_NAMES: usize = 50_000;

choices! {
    /// Which rows a join keeps.
    pub enum Join {
        /// Each pair of rows that match.
        Inner = "inner",
        /// Those, and the first table's rows that match none.
        Left = "left",
        /// Those of a left join, and then the other table's rows that match none.
        Full = "full",
        /// The first table's rows that have a match.
        Semi = "semi",
        /// The first table's rows that have none.
        Anti = "anti",
    }
}

options! {
    /// Options of [`Table::join`].
    pub struct JoinOptions {
        /// Which rows to keep: inner (the pairs that match), left (also this table's other rows),
        /// full (also the other rows of both), semi (this table's rows with a match) or anti (those
        /// without).
        how: Join = Join::Inner,
        /// The key columns of the other table. Default: the same as this one's.
        right_on: Option<Vec<ColumnRef>> = None,
        /// Refuse to make more cells than this, unless the input has a quarter as many.
        max_cells: usize = MAX_CELLS,
    }
}

impl Table {
    /// Joins this table and `other` where the columns `on` match, in the order of this one's rows.
    ///
    /// Keys match as they are spelt, so the number 7 meets the name `7`, and the id `1.10` does not
    /// meet `1.1`. But 7 meets the number 7.0, and a float that was not read from text meets any
    /// equal number. A missing key matches nothing. A header that both tables have gets `_right`.
    ///
    /// Fails if a key column is missing, or past `max_cells`.
    ///
    /// ```
    /// use hcscript::{Join, JoinOptions, Monitor, Table, polars::df};
    ///
    /// let nodes = Table::from(df!("id" => ["7157", "4171"])?);
    /// let symbols = Table::from(df!("id" => [7157], "symbol" => ["TP53"])?);
    /// let options = JoinOptions::default().how(Join::Left);
    /// let named = nodes.join(&symbols, &["id".into()], &options, &Monitor::default())?;
    /// assert_eq!(named.height(), 2);
    /// assert_eq!(named.frame().column("symbol")?.str()?.get(0), Some("TP53"));
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn join(
        &self,
        other: &Self,
        on: &[ColumnRef],
        options: &JoinOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let our_keys = self.positions(on)?;
        let their_keys = other.positions(options.right_on.as_deref().unwrap_or(on))?;
        if our_keys.len() != their_keys.len() || our_keys.is_empty() {
            return Err(Error::argument(
                "a join needs the same number of key columns on both sides, and at least one",
            ));
        }
        let matches = Matches::of(
            &self.columns_at(&our_keys),
            &other.columns_at(&their_keys),
            monitor,
        )?;
        if matches!(options.how, Join::Semi | Join::Anti) {
            let is_kept =
                |&row: &usize| matches.of_row(row).is_empty() == (options.how == Join::Anti);
            return self.take_rows((0..self.height()).filter(is_kept));
        }

        let room = Room {
            call: "the join",
            given: self.cells()? + other.cells()?,
            max_cells: options.max_cells,
            narrow: "the keys repeat on both sides; use unique() on one, or join on more columns",
        };
        let added = other.columns_at(&other.other_positions(&their_keys));
        let (matched, unmatched) = matches.counts();
        let uses = LazyCell::new(|| matches.uses_of_theirs());
        let our_items = items(&self.all_columns(), |row| matches.of_row(row).len())?;
        let their_items = items(&added, |row| uses[row])?;
        room.check(
            [matched, self.width() + added.len()],
            our_items.saturating_add(their_items),
        )?;
        let Pairs { ours, theirs } = matches.pairs(options.how, (matched, unmatched), monitor)?;
        let joined = match options.how {
            Join::Full => {
                let mut columns = self.take(&with_gaps(ours.clone()))?.all_columns();
                for (&our_key, &their_key) in our_keys.iter().zip(&their_keys) {
                    let both = stack(vec![self.at(our_key), other.at(their_key)])?;
                    let rows = ours.iter().zip(&theirs).map(|(&ours, &theirs)| match ours {
                        NONE => self.height() as u32 + theirs,
                        row => row,
                    });
                    columns[our_key] = both.gather(rows.collect())?;
                }
                Self::new(columns)?
            }
            _ => self.gather(ours)?,
        };
        let theirs = with_gaps(theirs);
        let mut columns = joined.all_columns();
        let mut taken: HashSet<String> = columns
            .iter()
            .map(|column| column.name().to_owned())
            .collect();
        for column in each_column(&added, theirs.len(), |column| column.take(&theirs))? {
            let mut name = column.name().to_owned();
            while !taken.insert(name.clone()) {
                name += "_right";
            }
            columns.push(column.named(&name));
        }
        joined.with_columns(columns)
    }
}

/// Row numbers in which [`NONE`] is a missing one.
pub(super) fn with_gaps(rows: Vec<u32>) -> IdxCa {
    if !rows.contains(&NONE) {
        return IdxCa::from_vec("".into(), rows);
    }
    let is_present = rows.iter().map(|&row| row != NONE).collect();
    let rows = rows
        .into_iter()
        .map(|row| if row == NONE { 0 } else { row });
    IdxCa::from_vec_validity("".into(), rows.collect(), Some(is_present))
}

/// For each row of a join, the row of each table, or [`NONE`].
struct Pairs {
    ours: Vec<u32>,
    theirs: Vec<u32>,
}

/// Which rows of their table have the key of each row of ours.
struct Matches {
    our_keys: Vec<Column>,
    their_keys: Vec<Column>,
    /// Of our rows, and then theirs.
    numbering: Numbering,
    /// Their rows with each key.
    partners: Lists,
}

impl Matches {
    fn of(ours: &[Column], theirs: &[Column], monitor: &Monitor) -> Result<Self> {
        let mut our_keys = Vec::new();
        let mut their_keys = Vec::new();
        for (ours, theirs) in ours.iter().zip(theirs) {
            our_keys.push(key_beside(ours, theirs, monitor)?);
            their_keys.push(key_beside(theirs, ours, monitor)?);
        }
        let numbering = Numbering::of_both(&our_keys, &their_keys)?;
        monitor.check()?;

        let are_numbers = |key: usize| ours[key].is_numeric() && theirs[key].is_numeric();
        let is_free = |key: usize| ours[key].has_free_spelling() || theirs[key].has_free_spelling();
        if (0..ours.len()).any(|key| are_numbers(key) && is_free(key)) {
            let stacked = |key: usize| {
                let matched = stack(vec![our_keys[key].clone(), their_keys[key].clone()])?;
                if !(are_numbers(key) && is_free(key)) {
                    return Ok(matched);
                }
                let values = stack(vec![ours[key].to_float()?, theirs[key].to_float()?])?;
                let spelling = Some(matched.text()?);
                Ok(Column { spelling, ..values })
            };
            let keys = (0..ours.len()).map(stacked).collect::<Result<Vec<_>>>()?;
            warn_of_spellings(&keys, &numbering, monitor)?;
        }

        // Without their rows that lack a key, such rows of ours find no partner either.
        let is_complete = complete_rows(&their_keys);
        let has_key = |row: u32| {
            (is_complete.as_ref()).is_none_or(|flags| flags.get(row as usize) == Some(true))
        };
        let their_groups = numbering.groups[ours[0].len()..].iter().copied();
        let their_rows = their_groups.zip(0..).filter(|&(_, row)| has_key(row));
        Ok(Self {
            partners: Lists::grouped(numbering.len(), their_rows),
            our_keys,
            their_keys,
            numbering,
        })
    }

    fn our_height(&self) -> usize {
        self.our_keys[0].len()
    }

    /// Their rows that match one of ours.
    #[inline]
    fn of_row(&self, row: usize) -> &[u32] {
        &self.partners[self.numbering.groups[row] as usize]
    }

    /// The number of pairs of rows that match, and of our rows that match none.
    fn counts(&self) -> (usize, usize) {
        let lengths = (0..self.our_height()).map(|row| self.of_row(row).len());
        lengths.fold((0, 0), |(matched, unmatched), length| {
            (matched + length, unmatched + usize::from(length == 0))
        })
    }

    /// For each of their rows, how many of ours have its key.
    fn uses_of_theirs(&self) -> Vec<usize> {
        let (ours, theirs) = self.numbering.groups.split_at(self.our_height());
        let mut uses = vec![0; self.numbering.len()];
        ours.iter().for_each(|&key| {
            uses[key as usize] += usize::from(!self.partners[key as usize].is_empty())
        });
        theirs.iter().map(|&key| uses[key as usize]).collect()
    }

    /// The rows of the join, given its [`Self::counts`].
    fn pairs(
        &self,
        how: Join,
        (matched, unmatched): (usize, usize),
        monitor: &Monitor,
    ) -> Result<Pairs> {
        let height = self.our_height();
        if unmatched > 0 {
            let clause = self.near_misses()?;
            monitor.note_count(unmatched, "row", |rows| {
                format!("join: no match for {rows} of {}{clause}", grouped(height))
            });
        }

        let mut ours = Vec::with_capacity(matched + unmatched);
        let mut theirs = Vec::with_capacity(matched + unmatched);
        for row in 0..height {
            monitor.check_at(row)?;
            let partners = match self.of_row(row) {
                [] if how != Join::Inner => &[NONE],
                partners => partners,
            };
            for &partner in partners {
                ours.push(row as u32);
                theirs.push(partner);
            }
        }
        if how == Join::Full {
            let mut is_left_over = vec![true; self.their_keys[0].len()];
            for &row in theirs.iter().filter(|&&row| row != NONE) {
                is_left_over[row as usize] = false;
            }
            theirs.extend((0..is_left_over.len() as u32).filter(|&row| is_left_over[row as usize]));
            ours.resize(theirs.len(), NONE);
        }
        Ok(Pairs { ours, theirs })
    }

    /// A clause that says so if names would match but for their case, a prefix or a version.
    fn near_misses(&self) -> Result<String> {
        let ([ours], [theirs]) = (&self.our_keys[..], &self.their_keys[..]) else {
            return Ok(String::new());
        };
        if !ours.is_text() {
            return Ok(String::new());
        }
        let our_rows = self.numbering.firsts.iter().copied();
        let our_rows = our_rows.take_while(|&row| (row as usize) < self.our_height());
        let missing = our_rows.filter(|&row| self.of_row(row as usize).is_empty());
        let missing = ours.gather(missing.take(MOST_NAMES).collect())?.text()?;
        let known = self
            .partners
            .iter()
            .filter_map(|rows| rows.first().copied());
        let known = theirs.gather(known.take(MOST_NAMES).collect())?.text()?;
        let is_partial = missing.len().max(known.len()) == MOST_NAMES;
        let missing: Vec<&str> = missing.iter().flatten().collect();
        let known: Vec<&str> = known.iter().flatten().collect();
        Ok(match near_miss(missing.into_iter(), known.into_iter()) {
            Some(text) if is_partial => format!("; at least {text}"),
            Some(text) => format!("; {text}"),
            None => String::new(),
        })
    }
}

/// `key` in the form in which it is matched with `other`: as whole numbers if both are, else as text.
fn key_beside(key: &Column, other: &Column, monitor: &Monitor) -> Result<Column> {
    let is_plain_int = |key: &Column| key.dtype() == &DataType::Int64 && key.spelling.is_none();
    let is_plain_float = |key: &Column| key.dtype().is_float() && key.spelling.is_none();
    if is_plain_int(key) && is_plain_int(other) {
        return Ok(key.clone());
    }
    let is_float = key.dtype().is_float();
    if is_float && other.is_numeric() && (is_plain_float(key) || is_plain_float(other)) {
        return values_as_text(key);
    }
    let names = key.to_names(monitor)?;
    if (is_float && other.dtype().is_integer()) || (key.is_text() && other.has_whole_floats()?) {
        return names.map_text(|cell| Some(without_zero_fraction(cell).to_owned()));
    }
    Ok(names)
}

/// Floats in one spelling for each value, which for a whole number is that of an integer.
fn values_as_text(key: &Column) -> Result<Column> {
    let floats = match key.dtype() {
        DataType::Float64 => key.floats()?,
        // The 0.1 of a narrow float is a little more than 0.1, but stands for it.
        _ => key.text()?.cast(&DataType::Float64)?.f64()?.clone(),
    };
    // Adding zero turns -0.0 into 0.0, and a precision of 0 gives every digit of a large number.
    let text = |value: f64| match value.fract() == 0.0 {
        true => format!("{:.0}", value + 0.0),
        false => value.to_string(),
    };
    let cells = floats.iter().map(|cell| cell.map(text));
    Ok(Column::of_optional_texts(key.name(), cells))
}

/// `7` for `7.0`, which is how pandas writes whole numbers in a column with gaps.
fn without_zero_fraction(cell: &str) -> &str {
    let is_zero = |fraction: &str| fraction.bytes().all(|digit| digit == b'0');
    match cell.split_once(['.', ',']) {
        Some((whole, fraction)) if is_zero(fraction) && whole.parse::<i64>().is_ok() => whole,
        _ => cell,
    }
}
