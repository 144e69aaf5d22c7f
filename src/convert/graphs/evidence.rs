//! A guess needs evidence: looks at what two columns hold before they are taken as pairs of names.
//!
//! Each test below knows one way in which the first two columns of a table are not its pairs. It is
//! either sure, which refuses the file, or only doubts, which warns. The tests see a sample of at
//! most 2,000 rows of the first twelve columns, so they cost the same for any table.

use foldhash::{HashMap, HashSet};

use super::lists::ListMark;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::{Table, folded};
use crate::text::words::{quoted, shortened};

const HALF_SAMPLE: usize = 1000;
const MOST_COLUMNS: usize = 12;

/// What two columns are wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pairing {
    Links,
    Map,
    Sets,
}

struct Doubt {
    cause: String,
    is_sure: bool,
    /// What to do about it, if that is not to choose the columns.
    remedy: Option<&'static str>,
}

impl Doubt {
    fn new(cause: String, is_sure: bool) -> Option<Self> {
        Some(Self {
            cause,
            is_sure,
            remedy: None,
        })
    }
}

/// The sampled cells of one column.
struct Cells<'a> {
    header: &'a str,
    all: Vec<Option<&'a str>>,
    distinct: HashSet<&'a str>,
    is_numeric: bool,
}

impl<'a> Cells<'a> {
    fn present(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.all.iter().flatten().copied()
    }

    /// Whether more than half the cells pass `test`.
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.present().filter(|cell| test(cell)).count() > self.present().count()
    }

    fn has_decimals(&self) -> bool {
        self.mostly(|cell| decimal(cell).is_some())
    }

    fn has_names(&self) -> bool {
        !self.is_numeric && self.distinct.len() > 1 && !self.has_decimals()
    }

    /// The number of names that stand in both columns, other than side by side.
    fn shared(&self, other: &Self) -> usize {
        let rows = self.all.iter().zip(&other.all);
        let apart: HashSet<&str> = rows
            .filter(|(a, b)| a != b)
            .filter_map(|(a, _)| *a)
            .collect();
        apart
            .iter()
            .filter(|name| other.distinct.contains(*name))
            .count()
    }
}

/// The value of a cell that is written as a fraction: with a point, a comma or a negative power.
fn decimal(cell: &str) -> Option<f64> {
    let is_fraction = cell.contains(['.', ',']) || cell.contains("e-") || cell.contains("E-");
    let has_zero_first = cell.starts_with('0') && cell[1..].starts_with(|c: char| c.is_numeric());
    (is_fraction && !has_zero_first).then(|| cell.replace(',', ".").parse().ok())?
}

struct Evidence<'a> {
    table: &'a Table,
    /// The two ends, and then the other columns that could be ends.
    columns: Vec<Cells<'a>>,
    pairing: Pairing,
}

impl Evidence<'_> {
    fn ends(&self) -> &[Cells<'_>] {
        &self.columns[..2]
    }

    fn others(&self) -> &[Cells<'_>] {
        &self.columns[2..]
    }

    fn rows(&self) -> usize {
        self.columns[0].all.len()
    }

    /// All numbers, but perhaps for a first column of labels, in a shape that no list of pairs has.
    fn matrix(&self) -> Option<Doubt> {
        let first = &self.columns[0];
        let rest = &self.columns[1..];
        if self.others().is_empty() || self.rows() < 3 || !rest.iter().all(|c| c.is_numeric) {
            return None;
        }
        let is_flags =
            |cells: &Cells<'_>| cells.present().all(|c| matches!(c.parse(), Ok(0.0 | 1.0)));
        let has_labels = !first.is_numeric || first.header == "index";
        let size = self.table.height();
        let is_matrix = if has_labels {
            first.distinct.len() == self.rows() && (rest.len() >= 4 || rest.iter().all(is_flags))
        } else {
            let cell = |row: usize, column: usize| self.columns.get(column)?.all[row];
            let seen = size.min(self.columns.len());
            let is_symmetric = (0..seen).all(|i| (0..i).all(|j| cell(i, j) == cell(j, i)));
            let has_empty_diagonal = (0..seen).all(|i| matches!(cell(i, i), Some("0" | "0.0")));
            self.columns.iter().all(is_flags)
                || (size == self.table.width()
                    && (size > 5 || has_empty_diagonal || (is_symmetric && size > 3)))
        };
        is_matrix.then(|| Doubt {
            cause: "the table looks like a matrix".to_owned(),
            is_sure: true,
            remedy: Some("format: \"matrix\" takes each cell but zeros as a link"),
        })
    }

    /// Codes such as `250.01` are names, but they are at least 1 and seldom have many digits.
    fn decimals(&self) -> Option<Doubt> {
        let cells = self.ends().iter().find(|cells| cells.has_decimals())?;
        let is_measure =
            |cell: &str| decimal(cell).is_some_and(|value| value < 1.0) || cell.len() > 12;
        let is_sure = cells.present().any(is_measure);
        let [first, second] = [&self.columns[0], &self.columns[1]];
        if !is_sure && (first.shared(second) > 0 || self.has_whole_floats(cells)) {
            return None;
        }
        let has_other_names = self.others().iter().any(Cells::has_names);
        let cause = format!("column {} holds decimal numbers", quoted(cells.header));
        Doubt::new(cause, is_sure || has_other_names)
    }

    /// pandas writes whole numbers as `7.0` once a column has had a gap.
    fn has_whole_floats(&self, cells: &Cells<'_>) -> bool {
        cells.present().all(|cell| cell.ends_with(".0")) && self.others().len() < 2
    }

    fn lists(&self) -> Option<Doubt> {
        self.ends().iter().find_map(|cells| {
            let mark = ListMark::of(cells.present())?;
            let lists = cells
                .present()
                .map(|cell| mark.split(cell))
                .filter(|list| list.len() > 1);
            let is_node = |name: &&str| self.ends().iter().any(|end| end.distinct.contains(name));
            (4 * lists.clone().count() >= self.rows()).then(|| Doubt {
                cause: format!("column {} holds lists of names", quoted(cells.header)),
                is_sure: lists.clone().flatten().any(|name| is_node(&name)),
                remedy: Some("graph(read_map(path)) gives a link for each name in a list"),
            })
        })
    }

    /// A third column goes on with the same nodes.
    fn longer_rows(&self) -> Option<Doubt> {
        let third = self
            .others()
            .first()
            .filter(|third| third.header == "column_2")?;
        let is_node = |name: &str| self.ends().iter().any(|end| end.distinct.contains(name));
        let has_gaps = |cells: &Cells<'_>| cells.all.contains(&None);
        let is_uneven = self.others().iter().any(has_gaps);
        let is_same_sort = (third.has_names() || is_uneven) && !third.has_decimals();
        (is_same_sort && third.mostly(is_node) && third.shared(&self.columns[1]) > 0).then(|| {
            Doubt {
                cause: "the rows go on with more nodes, as in an adjacency list or in hyperedges"
                    .into(),
                is_sure: is_uneven,
                remedy: Some("read_hypergraph reads one hyperedge a line"),
            }
        })
    }

    /// Two columns, not both of them ends, that have many names in common as the ends of links do.
    fn better_pair(&self) -> Option<[&Cells<'_>; 2]> {
        let columns = &self.columns;
        let pairs =
            (2..columns.len()).flat_map(|b| (0..b).map(move |a| [&columns[a], &columns[b]]));
        let fit = |[a, b]: &[&Cells<'_>; 2]| {
            let larger = a.distinct.len().max(b.distinct.len());
            // Small numbers meet by chance, and so do the few values of a category.
            let least_share = if a.is_numeric { 3 } else { 20 };
            let is_varied = a.distinct.len().min(b.distinct.len()) >= 2.max(self.rows() / 50);
            let shared = a.shared(b);
            let fits = is_varied && least_share * shared >= larger && !a.has_decimals();
            if fits { shared } else { 0 }
        };
        pairs.filter(|pair| fit(pair) > 0).max_by_key(fit)
    }

    fn row_ids(&self) -> Option<Doubt> {
        let first = &self.columns[0];
        let next = self.others().first()?;
        let is_called_so = ["suid", "rowid", "edgeid"].contains(&folded(first.header).as_str());
        let top = first
            .present()
            .take(HALF_SAMPLE)
            .map(|cell| cell.parse::<u64>().ok());
        let numbers: Vec<u64> = top.collect::<Option<_>>()?;
        let counts_rows = numbers.len() >= 3
            && numbers[0] <= 1
            && numbers.windows(2).all(|two| two[0] + 1 == two[1]);
        let has_pair_after = (self.columns[1].has_names() && next.has_names())
            || (folded(first.header) == "id" && self.columns[1].shared(next) > 0);
        let cause = format!("column {} numbers the rows", quoted(first.header));
        let is_sure = is_called_so || self.pairing == Pairing::Links;
        Doubt::new(cause, is_sure).filter(|_| is_called_so || (counts_rows && has_pair_after))
    }

    /// One end is nearly always the same, as a taxon or a type of link is. So is the one bait of a
    /// screen, which is why there must be a better column.
    fn near_constant(&self) -> Option<Doubt> {
        let [first, second] = [&self.columns[0], &self.columns[1]];
        let (few, many) = match first.distinct.len() < second.distinct.len() {
            true => (first, second),
            false => (second, first),
        };
        let is_constant = few.distinct.len() == 1 && self.rows() >= 3;
        if !(is_constant || few.distinct.len() <= 20.min(many.distinct.len() / 5)) {
            return None;
        }
        let is_apart = few.shared(many) == 0;
        let has_better = self
            .better_pair()
            .is_some_and(|[better, _]| match better.is_numeric {
                true => self.others().len() > 1 || !few.is_numeric,
                false => is_apart,
            });
        let is_varied = |cells: &Cells<'_>| {
            cells.has_names()
                && cells.distinct.len() > few.distinct.len()
                && 4 * cells.distinct.len() >= many.distinct.len()
                && !cells.mostly(|cell| cell.contains(' '))
        };
        // A type of link stands between its ends, and a taxon is a number.
        let is_suspect = few.header == second.header || few.is_numeric;
        let has_spare = is_apart && is_suspect && self.others().iter().any(is_varied);
        let cause = format!(
            "column {} holds nearly the same in every row",
            quoted(few.header)
        );
        // No map pairs one number with everything.
        let is_taxon = self.pairing == Pairing::Map && is_constant && few.is_numeric;
        let is_sure = has_better || (is_constant && has_spare);
        Doubt::new(cause, is_sure).filter(|_| has_better || has_spare || is_taxon)
    }

    /// The ends describe the same thing, as an id and a symbol do, and a second thing follows.
    fn renaming(&self) -> Option<Doubt> {
        let [first, second] = [&self.columns[0], &self.columns[1]];
        if self.others().len() < 2 || first.shared(second) > 0 {
            return None;
        }
        let mut partners = HashMap::default();
        let mut rows = first.all.iter().zip(&second.all);
        let is_one_to_one = first.distinct.len() == second.distinct.len()
            && rows.all(|(a, b)| *partners.entry(a).or_insert(b) == b);
        let has_repeats = first.distinct.len() < first.present().count();
        let subjects: Vec<String> = self.columns.iter().map(|c| subject(c.header)).collect();
        let is_other_subject =
            |two: &[String]| two[0] == two[1] && two[0] != subjects[0] && !two[0].is_empty();
        let has_one_subject =
            subjects[0] == subjects[1] && subjects.windows(2).any(is_other_subject);
        let is_shown = match self.pairing {
            Pairing::Links => has_one_subject || (has_repeats && self.better_pair().is_some()),
            _ => has_one_subject,
        };
        let [first, second] = [first.header, second.header].map(quoted);
        let cause = format!("column {second} only renames column {first}");
        Doubt::new(cause, self.pairing == Pairing::Links)
            .filter(|_| is_shown && (is_one_to_one || has_one_subject))
    }

    /// The ends have no name in common, though two other columns have many.
    fn strangers(&self) -> Option<Doubt> {
        let [first, second] = self.better_pair().filter(|[first, _]| first.has_names())?;
        let [first, second] = [first.header, second.header].map(quoted);
        let cause = format!("the two have no name in common, while {first} and {second} do");
        Doubt::new(cause, false).filter(|_| self.columns[0].shared(&self.columns[1]) == 0)
    }

    /// The first doubt that is sure, or else the first.
    fn doubt(&self) -> Option<Doubt> {
        let tests: &[fn(&Self) -> Option<Doubt>] = match self.pairing {
            Pairing::Links => &[
                Self::matrix,
                Self::decimals,
                Self::lists,
                Self::row_ids,
                Self::near_constant,
                Self::renaming,
                Self::longer_rows,
                Self::strangers,
            ],
            Pairing::Map => &[
                Self::matrix,
                Self::decimals,
                Self::row_ids,
                Self::near_constant,
                Self::renaming,
            ],
            Pairing::Sets => &[Self::decimals],
        };
        tests
            .iter()
            .filter_map(|test| test(self))
            .min_by_key(|doubt| !doubt.is_sure)
    }
}

/// What a header is about, less the words for sorts of ids: `human` for `Human gene ID`.
fn subject(header: &str) -> String {
    let sorts = [
        "symbol",
        "entrez",
        "ensembl",
        "uniprot",
        "accession",
        "protein",
        "gene",
        "name",
        "id",
    ];
    sorts
        .iter()
        .fold(folded(header), |rest, sort| rest.replace(sort, ""))
}

/// The first rows of a table on one line.
fn first_rows(table: &Table) -> Result<String> {
    let mut rows = vec![Vec::new(); table.height().min(3)];
    for column in table.all_columns().iter().take(6) {
        for (row, cell) in rows.iter_mut().zip(column.slice(0, 3).text()?.iter()) {
            row.push(shortened(cell.unwrap_or(""), 20).into_owned());
        }
    }
    let rows: Vec<String> = rows
        .iter()
        .map(|row| format!("[{}]", row.join(", ")))
        .collect();
    Ok(rows.join(" "))
}

/// Warns if the guessed `ends` do not look like pairs of names, or fails if that is sure and it
/// `may_refuse`. The columns that are `taken` have another use.
pub(crate) fn check_ends(
    table: &Table,
    ends: [usize; 2],
    taken: &[Option<usize>],
    pairing: Pairing,
    may_refuse: bool,
    monitor: &Monitor,
) -> Result<()> {
    let headers = table.columns();
    let [first, second] = ends.map(|end| folded(headers[end]));
    let named = [["source", "target"], ["from", "to"], ["set", "node"]];
    if table.height() == 0 || named.contains(&[&first, &second]) {
        return Ok(());
    }
    let is_free = |position: &usize| {
        *position > ends[0] && !ends.contains(position) && !taken.contains(&Some(*position))
    };
    let others = (0..table.width()).filter(is_free);
    let positions: Vec<usize> = ends.into_iter().chain(others).take(MOST_COLUMNS).collect();
    // A sorted file is not like its top, so half of the sample is spread over the rest.
    let top = table.height().min(HALF_SAMPLE);
    let spread = (top..table.height()).step_by(table.height() / HALF_SAMPLE + 1);
    let sample = table
        .select(&positions)?
        .take_rows((0..top).chain(spread))?
        .all_columns();
    let texts: Vec<_> = sample
        .iter()
        .map_while(|column| column.present_text().ok())
        .collect();
    let columns = sample.iter().zip(&texts).map(|(column, text)| Cells {
        header: column.name(),
        all: text.iter().collect(),
        distinct: text.iter().flatten().collect(),
        is_numeric: column.is_numeric(),
    });
    let evidence = Evidence {
        table,
        columns: columns.collect(),
        pairing,
    };
    let Some(doubt) = (texts.len() >= 2).then(|| evidence.doubt()).flatten() else {
        return Ok(());
    };

    let (wanted, options) = match pairing {
        Pairing::Links => ("the ends of links", "source and target"),
        Pairing::Map => ("pairs of names", "source and target"),
        Pairing::Sets => ("sets and their nodes", "set and node"),
    };
    let [first, second] = ends.map(|end| quoted(headers[end]));
    let finding = format!(
        "{first} and {second} do not look like {wanted}: {}",
        doubt.cause
    );
    let choice = format!("the options {options} choose the columns, by header or position from 0");
    let hint = doubt
        .remedy
        .map_or(choice.clone(), |remedy| format!("{remedy}, or {choice}"));
    if doubt.is_sure && may_refuse {
        let cause = format!("{finding}; the first rows are {}", first_rows(table)?);
        return Err(table.blame(Error::data(cause)).with_hint(hint));
    }
    monitor.warn(
        table
            .blame(Error::data(format!("{finding}; {hint}")))
            .to_string(),
    );
    Ok(())
}
