//! Finds where a table starts: past any title, and with or without a header.

mod evidence;
mod vocabulary;

use std::borrow::Cow;

use super::splitter::mode;
use crate::formats::input::cells::{Cells, number};
use crate::formats::input::request::Request;
use crate::model::error::Result;
use crate::table::column::MISSING;
use crate::text::words::listed;
use evidence::{Evidence, evidence};
use vocabulary::has_digit;
pub(crate) use vocabulary::{is_all_words, pattern, words};

/// The number of rows that guesses are based on.
pub(crate) const SAMPLE: usize = 100;

/// A title is looked for in this many rows.
pub(super) const MOST_TITLE_ROWS: usize = 10;

pub(crate) type Row<'a> = (usize, Vec<Cow<'a, str>>);

/// Whether the header of a matrix's column is the `label` of a row, also once R has put an `X`
/// before a digit, or points for other marks.
pub(crate) fn is_same_label(header: &str, label: &str) -> bool {
    let spelt = label.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
    header == label || header == spelt || header.strip_prefix('X') == Some(&spelt)
}

/// Whether `row` lists the labels that start the rows `below`, above nothing but numbers.
fn heads_matrix(row: &[Cow<'_, str>], below: &[&[Cow<'_, str>]]) -> bool {
    let Some(width) = below.iter().map(|other| other.len()).max() else {
        return false;
    };
    let labels = match row.split_first() {
        Some((corner, labels)) if row.len() >= width && !is_number(corner) => labels,
        _ if row.len() + 1 == width => row,
        _ => return false,
    };
    let is_labelled = |other: &&[Cow<'_, str>]| {
        let is_value = |cell: &Cow<'_, str>| {
            cell.is_empty() || cell.parse::<f64>().is_ok() || is_number(cell) || is_missing(cell)
        };
        (other.split_first()).is_some_and(|(label, values)| {
            values.iter().all(is_value) && labels.iter().any(|own| is_same_label(own, label))
        })
    };
    labels.len() > 1 && below.len() >= filled(labels).min(10) && below.iter().all(is_labelled)
}

fn is_missing(cell: &str) -> bool {
    MISSING.contains(&cell)
}

fn filled(row: &[Cow<'_, str>]) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

fn is_number(cell: &str) -> bool {
    number(cell.trim_start_matches('0'), true).is_some_and(f64::is_finite)
        || (!cell.is_empty() && cell.bytes().all(|byte| byte == b'0'))
}

/// Whether `row` has the headers that R makes up.
pub(crate) fn is_made_up(row: &[Cow<'_, str>]) -> bool {
    stem(row).is_some_and(|stem| ["V", "X", "Var"].contains(&stem))
}

/// The stem of cells that are numbered from 1, as `V1` and `V2` are.
fn stem<'a>(row: &'a [Cow<'_, str>]) -> Option<&'a str> {
    let cells = row.iter().skip_while(|cell| cell.is_empty());
    let stem = cells
        .clone()
        .next()?
        .strip_suffix('1')
        .filter(|stem| !stem.is_empty() && !has_digit(stem))?;
    (cells.clone().count() > 1
        && cells
            .zip(1..)
            .all(|(cell, i)| *cell == format!("{stem}{i}")))
    .then_some(stem)
}

/// Whether the rows start with rising whole numbers, as R and pandas number them.
pub(crate) fn are_numbered<'a>(rows: impl Iterator<Item = &'a [Cow<'a, str>]>) -> bool {
    let numbers: Option<Vec<u64>> = rows.map(|row| row.first()?.parse().ok()).collect();
    numbers.is_some_and(|numbers| !numbers.is_empty() && numbers.is_sorted_by(|a, b| a < b))
}

/// Whether each row starts with a name for which the header has no cell, as R writes them. A header
/// could also lack its last cell, so they must be 1, 2, 3, or rising numbers before names, or
/// distinct names before numbers.
pub(crate) fn has_row_names(width: usize, rows: &[Row<'_>]) -> bool {
    if rows.is_empty() || width == 0 || rows.iter().any(|(_, row)| row.len() != width + 1) {
        return false;
    }
    let column = |at: usize| rows.iter().map(move |(_, row)| &*row[at]);
    let is_numeric = |at| column(at).all(|cell| is_number(cell) || MISSING.contains(&cell));
    let is_distinct = column(0).collect::<foldhash::HashSet<_>>().len() == rows.len();
    column(0).zip(1..).all(|(cell, i)| cell == i.to_string())
        || (column(width).all(|cell| !cell.is_empty())
            && match is_numeric(0) {
                true => !is_numeric(1) && are_numbered(rows.iter().map(|row| &row.1[..])),
                false => is_distinct && (1..=width).all(is_numeric),
            })
}

/// The start of a table.
pub(crate) struct Start {
    /// How many of the sample's rows are a title or the header.
    pub rows: usize,
    pub header: Option<Vec<String>>,
    pub cells: Cells,
}

/// Works out the start from the first rows. `comment` is a comment just above them, split into
/// cells, since many files keep their header there. Prose splits at commas and spaces too, so a comment
/// needs the words of a header unless the file `has_tabs`.
pub(crate) fn find(
    sample: &[Row<'_>],
    comment: Option<Row<'_>>,
    has_tabs: bool,
    request: &Request<'_>,
) -> Result<Start> {
    let titles = count_titles(sample, request);
    if let Some((line, _)) = sample[..titles].last() {
        request.note(format_args!("skipped a title, up to line {line}"));
    }
    let rows = &sample[titles..];
    let Some(((line, first), below)) = rows.split_first() else {
        let header = comment
            .filter(|(_, row)| row.len() > 1 && evidence(row, &[], request) == Evidence::Words);
        return Ok(Start {
            rows: titles,
            header: None,
            cells: Cells::new(header.iter().flat_map(|header| &header.1))?,
        });
    };
    let width = mode(rows.iter().map(|(_, row)| row.len())).map_or(0, |mode| mode.0);
    let own = evidence(first, below, request);
    let is_sought = has_tabs || request.options.header == Some(true);
    let least = if is_sought && own < Evidence::Unclear {
        Evidence::Shape
    } else {
        Evidence::Words
    };
    let is_header = |(_, row): &Row<'_>| {
        row.len() == width && own < Evidence::Shape && evidence(row, rows, request) >= least
    };
    // A comment is trimmed, and so has lost any empty cells that end all the other rows.
    let comment = comment.map(|(line, mut cells)| {
        let is_rest_empty = |(_, row): &Row<'_>| row.iter().skip(cells.len()).all(|c| c.is_empty());
        if has_tabs && cells.len() < width && rows.iter().all(is_rest_empty) {
            cells.resize(width, Cow::default());
        }
        (line, cells)
    });
    let comment = comment.filter(|comment| {
        titles == 0 && request.options.header != Some(false) && is_header(comment)
    });
    // Spreadsheets nearly always have a header, but lists of links often do not.
    let is_sheet =
        !request.wants_pairs() && ["csv", "tsv", "xlsx"].contains(&request.extension.as_str());
    let has_header = comment.is_none()
        && request
            .options
            .header
            .unwrap_or(own >= Evidence::Shape || (own == Evidence::Unclear && is_sheet));
    let header = comment
        .as_ref()
        .map(|(line, row)| (line, row))
        .or(has_header.then_some((line, first)));
    match header {
        _ if request.options.header.is_some() => {}
        Some((line, names)) => request.note(format_args!(
            "took line {line} as the header: {}",
            listed(names, 4)
        )),
        None if own > Evidence::Data && below.len() > 1 => {
            request.note(format_args!(
                "took line {line} ({}) as data; if it is a header, give header: true",
                listed(first, 3)
            ));
        }
        None => {}
    }
    let header: Option<Vec<String>> =
        header.map(|(_, names)| names.iter().map(|name| name.to_string()).collect());
    let mut names = header.clone().unwrap_or_else(|| vec![String::new(); width]);
    let lacks_corner = || {
        let below: Vec<_> = below.iter().map(|(_, row)| &row[..]).collect();
        below.iter().all(|row| row.len() > first.len()) && heads_matrix(first, &below)
    };
    if has_header && (has_row_names(names.len(), below) || lacks_corner()) {
        request.note(
            "the header is one cell short, so the first column holds row names, as R writes them",
        );
        names.insert(0, String::new());
    }
    Ok(Start {
        rows: titles + usize::from(has_header),
        header,
        cells: Cells::new(names).map_err(|error| error.at_line(*line))?,
    })
}

/// The rows above the table: those before a clear header that is fuller or narrower than they are,
/// or else lone cells above rows of several.
fn count_titles(sample: &[Row<'_>], request: &Request<'_>) -> usize {
    let Some((usual, _)) = mode(
        sample
            .iter()
            .map(|(_, row)| filled(row))
            .filter(|&cells| cells > 1),
    ) else {
        return 0;
    };
    let judge = |i: usize| evidence(&sample[i].1, &sample[i + 1..], request);
    // A header may have fewer cells filled than the rows, but then no clearer one follows it.
    let could_head = |i: usize| {
        filled(&sample[i].1) > 1 && sample[i].1.len() + 1 >= usual && judge(i) >= Evidence::Shape
    };
    // A row that fills every column heads them, even if those below leave some empty.
    let is_full = |i: usize| {
        filled(&sample[i].1) > usual
            && sample[i..]
                .iter()
                .all(|row| row.1.len() == filled(&sample[i].1))
    };
    let is_odd = |i: usize| {
        filled(&sample[i].1) != usual
            && !is_full(i)
            && !(could_head(i) && judge(i + 1) < Evidence::Words)
    };
    let reach = sample.len().min(MOST_TITLE_ROWS);
    if let Some(header) =
        (1..reach).find(|&i| filled(&sample[i].1) >= usual && judge(i) >= Evidence::Shape)
        && (0..header).all(is_odd)
    {
        return header;
    }
    let is_lone =
        |(_, row): &&Row<'_>| filled(row) == 1 && !row[0].is_empty() && row[0].contains(' ');
    sample[..reach].iter().take_while(is_lone).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::options::ReadOptions;
    use crate::model::monitor::Monitor;

    /// Rows are parted by ` / ` and cells by commas.
    pub(super) fn rows(text: &str) -> Vec<Row<'_>> {
        let rows = text
            .split(" / ")
            .map(|row| row.split(',').map(Cow::from).collect());
        (1..).zip(rows).collect()
    }

    pub(super) fn with_request<T>(work: impl FnOnce(&Request<'_>) -> T) -> T {
        let options = ReadOptions::default();
        work(&Request::new(
            "links.txt".as_ref(),
            &options,
            &Monitor::default(),
        ))
    }

    #[test]
    fn titles_and_row_names_are_found() {
        let titles = |text| with_request(|request| count_titles(&rows(text), request));
        assert_eq!(titles("Table S1 / made in May / source,target / a,b"), 2);
        assert_eq!(titles("a,b / b,c"), 0);
        assert!(has_row_names(2, &rows("1,a,b / 2,b,c")));
        assert!(!has_row_names(2, &rows("7,a,b / 3,b,c")));
    }
}
