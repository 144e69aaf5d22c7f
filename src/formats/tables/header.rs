//! Finds where a table starts: past any title, and with or without a header.

use std::borrow::Cow;

use super::splitter::mode;
use crate::formats::input::cells::{Cells, number};
use crate::formats::input::request::Request;
use crate::model::error::Result;
use crate::table::column::MISSING;
use crate::table::folded;
use crate::text::words::listed;

/// The number of rows that guesses are based on.
pub(crate) const SAMPLE: usize = 100;

/// A title is looked for in this many rows.
pub(super) const MOST_TITLE_ROWS: usize = 10;

/// Words of which headers are made, and names seldom are.
const WORDS: &str = "source target from to node nodes vertex gene genes protein proteins interactor bait prey \
    regulator tf src dst head tail weight score value layer type interaction relation kind name id symbol \
    user item article tag tags set term pathway go module cluster group count rating timestamp label query \
    subject ortholog orthologue homolog species edge edges evalue similarity identity confidence length \
    yeast human mouse fly worm rat zebrafish arabidopsis first second left right column col index";

/// Words of [`WORDS`] that in capitals are also genes.
const GENES: [&str; 4] = ["SET", "TF", "SRC", "DST"];

pub(crate) type Row<'a> = (usize, Vec<Cow<'a, str>>);

/// The words of a cell in lower case: `FromNodeId2` has `from`, `node` and `id`.
pub(crate) fn words(cell: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in cell.chars().take(200) {
        if !c.is_alphabetic() || (c.is_uppercase() && previous.is_lowercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphabetic()) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn is_word(word: &str) -> bool {
    let is_known = |word: &str| WORDS.split_whitespace().any(|known| known == word);
    is_known(word)
        || word.strip_suffix("id").is_some_and(is_known)
        || word
            .strip_suffix(['a', 'b'])
            .is_some_and(|stem| stem.len() > 3 && is_known(stem))
}

/// A cell with its digits left out and the rest in lower case, by which `gene1` and `Gene22` are alike.
pub(crate) fn pattern(cell: &str) -> String {
    cell.chars()
        .filter(|c| !c.is_ascii_digit())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether `cell` is a gene though it has a word of headers, as `SRC`, `SET2` and `COL1A1` do.
fn is_gene_symbol(cell: &str) -> bool {
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_inner_digit = has_digit(stem) && stem.chars().all(char::is_alphanumeric);
    let mut letters = stem.split(|c: char| c.is_ascii_digit());
    GENES.contains(&stem) || (has_inner_digit && letters.all(|part| part.len() <= 3))
}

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

/// Whether the first two cells are one word with two endings, as `drug1` and `drug2` or `drug_a`
/// and `drug_b` are, above names of another style.
fn are_twin_words(row: &[Cow<'_, str>], below: &[&[Cow<'_, str>]]) -> bool {
    let [first, second, ..] = row else {
        return false;
    };
    let endings = [['1', '2'], ['A', 'B'], ['a', 'b']];
    let stem = endings.iter().find_map(|&[a, b]| {
        first
            .strip_suffix(a)
            .filter(|&stem| second.strip_suffix(b) == Some(stem))
    });
    let Some(stem) = stem.filter(|stem| stem.len() > 3 && stem.contains(char::is_lowercase)) else {
        return false;
    };
    let names = || below.iter().flat_map(|row| row.iter().take(2));
    let is_unlike = match has_digit(first) {
        true => !names().any(|name| has_digit(name) && name.contains(char::is_lowercase)),
        false => !names().any(|name| name.starts_with(stem)),
    };
    !below.is_empty() && is_unlike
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

fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// Whether `row` has the headers that R makes up.
pub(crate) fn is_made_up(row: &[Cow<'_, str>]) -> bool {
    stem(row).is_some_and(|stem| ["V", "X", "Var"].contains(&stem))
}

/// Whether every cell of `row` is a word of headers.
pub(crate) fn is_all_words(row: &[Cow<'_, str>]) -> bool {
    row.len() > 1 && row.iter().all(|cell| is_label(cell, &[]))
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

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Evidence {
    /// The row is like those below it.
    Data,
    /// It is probably data, though numbered as headers are, as in `CLB1` and `CLB2`.
    Doubtful,
    /// It could be either.
    Unclear,
    /// It differs from the rows below as a header would.
    Shape,
    /// It has the words of a header, or those that the options name.
    Words,
}

/// What one cell of a possible header shows, beside the column under it.
struct Clues {
    is_worded: bool,
    is_number: bool,
    /// It stands again in a row below.
    recurs: bool,
    /// It is numbered as others in its column are, as `gene1` is above `gene2`.
    is_like_column: bool,
    heads_numbers: bool,
    /// It has no digit and is no gene symbol, while all below it have digits.
    heads_ids: bool,
}

impl Clues {
    fn of(cell: &str, position: usize, below: &[&[Cow<'_, str>]]) -> Self {
        let column = below.iter().filter_map(|row| row.get(position));
        let column = column.filter(|other| !other.is_empty() && !MISSING.contains(&other.as_ref()));
        let all = column.clone().count();
        let numbers = column.clone().filter(|other| is_number(other)).count();
        let is_like_column =
            has_digit(cell) && column.clone().any(|other| pattern(other) == pattern(cell));
        let is_missing_number = MISSING.contains(&cell) || cell.parse::<f64>().is_ok();
        Self {
            is_worded: !is_like_column
                && !is_gene_symbol(cell)
                && words(cell).iter().any(|word| is_word(word)),
            is_number: is_number(cell),
            recurs: below
                .iter()
                .any(|row| row.iter().take(SAMPLE).any(|other| other == cell)),
            is_like_column,
            heads_numbers: !is_number(cell)
                && !is_missing_number
                && numbers > 0
                && numbers * 10 >= all * 9,
            heads_ids: !has_digit(cell)
                && cell.contains(char::is_lowercase)
                && all >= 3
                && column.clone().all(|other| has_digit(other)),
        }
    }
}

/// Whether `cell` has only the words of a header, and no first cell `below` has any.
fn is_label(cell: &str, below: &[&[Cow<'_, str>]]) -> bool {
    let has_word = |cell: &str| words(cell).iter().any(|word| is_word(word));
    has_word(cell)
        && !(has_digit(cell)
            || (cell.starts_with(char::is_uppercase) && GENES.contains(&&*cell.to_uppercase())))
        && words(cell).iter().all(|word| is_word(word))
        && !below
            .iter()
            .filter_map(|row| row.first())
            .any(|other| has_word(other))
}

fn evidence(row: &[Cow<'_, str>], below: &[Row<'_>], request: &Request<'_>) -> Evidence {
    if row.iter().any(|cell| {
        request
            .expected
            .iter()
            .any(|name| folded(name) == folded(cell))
    }) {
        return Evidence::Words;
    }
    // A repeat of the whole row may be the header of a second file, joined to the first.
    let below: Vec<&[Cow<'_, str>]> = below
        .iter()
        .map(|other| &other.1[..])
        .filter(|&other| other != row)
        .collect();
    let cells = row
        .iter()
        .enumerate()
        .filter(|cell| !cell.1.is_empty())
        .take(SAMPLE);
    let clues: Vec<Clues> = cells
        .map(|(position, cell)| Clues::of(cell, position, &below))
        .collect();
    let count = |test: fn(&Clues) -> bool| clues.iter().filter(|&clues| test(clues)).count();
    let worded = count(|c| c.is_worded);
    let recurring = count(|c| c.recurs);
    let heading_ids = count(|c| c.heads_ids);
    let heads_row_numbers =
        row.len() > 2 && row[0].is_empty() && are_numbered(below.iter().copied());
    let is_twin_words = recurring + count(|c| c.is_number) == 0 && are_twin_words(row, &below);
    if (2 * worded > clues.len() && recurring < worded) || heads_matrix(row, &below) {
        Evidence::Words
    } else if heads_row_numbers || is_twin_words {
        Evidence::Shape
    } else if let Some(stem) = stem(row).filter(|_| recurring + count(|c| c.is_like_column) == 0) {
        // `g1` and `g2` could be either, while `CLB1` and `CLB2` are genes.
        match is_made_up(row) || count(|c| c.heads_numbers) > 0 {
            true => Evidence::Shape,
            false if stem.len() == 1 => Evidence::Unclear,
            false => Evidence::Doubtful,
        }
    } else if count(|c| c.is_number) > 0 && is_label(&row[0], &below) {
        // As in `gene, 0, 24, 48`.
        Evidence::Unclear
    } else if count(|c| c.is_number) > 0 || (recurring > 0 && worded == 0) {
        Evidence::Data
    } else if count(|c| c.heads_numbers) > 0 {
        Evidence::Shape
    } else if recurring > 0 || count(|c| c.is_like_column) > 0 {
        Evidence::Data
    } else if heading_ids == clues.len() || (heading_ids > 0 && worded > 0) {
        Evidence::Shape
    } else if row
        .iter()
        .all(|cell| words(cell).first().is_some_and(|word| is_word(word)))
    {
        Evidence::Doubtful
    } else if row.iter().any(|cell| has_digit(cell)) {
        Evidence::Data
    } else {
        Evidence::Unclear
    }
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
    fn rows(text: &str) -> Vec<Row<'_>> {
        let rows = text
            .split(" / ")
            .map(|row| row.split(',').map(Cow::from).collect());
        (1..).zip(rows).collect()
    }

    fn with_request<T>(work: impl FnOnce(&Request<'_>) -> T) -> T {
        let options = ReadOptions::default();
        work(&Request::new(
            "links.txt".as_ref(),
            &options,
            &Monitor::default(),
        ))
    }

    #[track_caller]
    fn assert_evidence(wanted: Evidence, tables: &[&str]) {
        for table in tables {
            let rows = rows(table);
            let found = with_request(|request| evidence(&rows[0].1, &rows[1..], request));
            assert_eq!(found, wanted, "{table}");
        }
    }

    #[test]
    fn a_cell_falls_into_words() {
        assert_eq!(words("FromNodeId2"), ["from", "node", "id"]);
        assert_eq!(words("#gene_A (HGNC)"), ["gene", "a", "hgnc"]);
    }

    #[test]
    fn words_and_the_labels_of_a_matrix_make_a_header() {
        let tables = [
            "source,target / a,b",
            "GENE1,GENE2 / TP53,MDM2",
            "Gene1ID,Gene2ID / 7,8",
            ",A,B / A,0,1 / B,1,0",
            "X1a,b.c / 1a,0,1 / b-c,1,0",
        ];
        assert_evidence(Evidence::Words, &tables);
    }

    #[test]
    fn a_row_unlike_the_others_is_a_header() {
        let tables = [
            "u,v / 1,2 / 2,3",
            "V1,V2 / TP53,MDM2",
            "drug1,drug2 / aspirin,warfarin",
            "drug_a,drug_b / aspirin,warfarin",
        ];
        assert_evidence(Evidence::Shape, &tables);
    }

    #[test]
    fn genes_that_look_like_headers_are_data_with_a_doubt() {
        let tables = [
            "COL1A1,COL1A2 / TP53,MDM2",
            "Col1a1,Col1a2 / Trp53,Mdm2",
            "SET1,SET2 / CDC28,CLB2",
            "CLB1,CLB2 / TP53,MDM2",
            "Smad1,Smad2 / Trp53,Mdm2",
        ];
        assert_evidence(Evidence::Doubtful, &tables);
    }

    #[test]
    fn a_row_like_the_others_is_data() {
        let tables = [
            "a,b / b,c",
            "gene1,gene2 / gene3,gene4",
            "0,1,2 / 1,5,3 / 2,7,1",
        ];
        assert_evidence(Evidence::Data, &tables);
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
