//! Weighs how far one row looks like a header, beside the rows below it.

use std::borrow::Cow;

use super::vocabulary::{has_digit, is_gene_symbol, is_label, is_word, pattern, words};
use super::{Row, SAMPLE, are_numbered, heads_matrix, is_made_up, is_number, stem};
use crate::formats::input::request::Request;
use crate::table::column::MISSING;
use crate::table::folded;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Evidence {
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

pub(super) fn evidence(row: &[Cow<'_, str>], below: &[Row<'_>], request: &Request<'_>) -> Evidence {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::tables::header::tests::{rows, with_request};

    #[track_caller]
    fn assert_evidence(wanted: Evidence, tables: &[&str]) {
        for table in tables {
            let rows = rows(table);
            let found = with_request(|request| evidence(&rows[0].1, &rows[1..], request));
            assert_eq!(found, wanted, "{table}");
        }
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
}
