//! Tells cells that list several names from names that hold a comma, a semicolon or a bar.

use foldhash::HashSet;

/// In order of preference, since the items of one sort of list may hold a later mark.
const MARKS: [&str; 5] = ["///", ";", ", ", ",", "|"];

/// The number of cells with a mark that a guess is based on.
const SAMPLE: usize = 1000;

/// What stands between the items of a column's lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ListMark {
    mark: &'static str,
    /// Whether the items are phrases, so that every mark parts two.
    has_phrases: bool,
}

fn items<'a>(cell: &'a str, mark: &str) -> Vec<&'a str> {
    let items = cell.split(mark).map(str::trim);
    items.filter(|item| !item.is_empty()).collect()
}

/// Whether `items` are ids of one sort. The parts of `ADE5,7`, `0,5` and `sp|P04637` are not.
fn are_ids(items: &[&str], mark: &str) -> bool {
    let is_number = |item: &&str| item.bytes().all(|byte| byte.is_ascii_digit());
    let is_prefix = |item: &&str| item.len() <= 6 && item.bytes().all(|b| b.is_ascii_lowercase());
    let has_prefix = mark == "|" && items.first().is_some_and(is_prefix);
    let are_numbers = items
        .iter()
        .all(|item| is_number(item) && !item.starts_with('0'));
    let are_words = !items
        .iter()
        .any(|item| is_number(item) || item.contains(' '));
    !has_prefix && (are_numbers || are_words)
}

fn without_digits(item: &str) -> impl Iterator<Item = char> {
    item.chars().filter(|c| !c.is_ascii_digit())
}

impl ListMark {
    /// The mark of a column's lists, if its `cells` have any.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut marked = Vec::new();
        let mut plain = Vec::new();
        for cell in cells {
            let has_mark = cell.bytes().any(|byte| b"/;,|".contains(&byte));
            let sample = if has_mark { &mut marked } else { &mut plain };
            if sample.len() < SAMPLE {
                sample.push(cell);
            }
        }
        let mut cells = [marked, plain].concat();
        cells.sort_unstable();
        cells.dedup();
        MARKS.into_iter().find_map(|mark| Self::with(mark, &cells))
    }

    /// `mark`, if the distinct `cells` are lists with it.
    fn with(mark: &'static str, cells: &[&str]) -> Option<Self> {
        let all: Vec<Vec<&str>> = cells.iter().map(|cell| items(cell, mark)).collect();
        let lists: Vec<&Vec<&str>> = all.iter().filter(|items| items.len() > 1).collect();
        if lists.is_empty() {
            return None;
        }
        let occurrences = all.iter().flatten().count();
        let phrases = all
            .iter()
            .flatten()
            .filter(|item| item.contains(' '))
            .count();
        let distinct = all.iter().flatten().collect::<HashSet<_>>().len();
        let is_uneven = all.iter().any(|items| items.len() != all[0].len());
        if 10 * phrases > occurrences {
            // Phrases hold commas of their own. They show themselves as items by recurring.
            let is_listed = !mark.starts_with(',') && is_uneven && 4 * distinct <= 3 * occurrences;
            return is_listed.then_some(Self {
                mark,
                has_phrases: true,
            });
        }
        // Where every cell has as many parts, they may be a name, as in "Curie, Marie".
        let is_alike = |items: &&Vec<&str>| {
            items
                .iter()
                .all(|item| without_digits(item).eq(without_digits(items[0])))
                && items[0].contains(|c: char| c.is_ascii_alphabetic())
        };
        let has_digits = |items: &&Vec<&str>| {
            items
                .iter()
                .any(|item| !item.bytes().any(|byte| byte.is_ascii_lowercase()))
                || items
                    .iter()
                    .any(|item| item.bytes().any(|byte| byte.is_ascii_digit()))
        };
        let of_ids = lists.iter().filter(|items| are_ids(items, mark)).count();
        let is_spaced = |cell: &&str| cell.matches(',').count() == cell.matches(", ").count();
        let may_be_prose = mark == ", " || (mark == "," && cells.iter().all(is_spaced));
        let is_listed = 2 * of_ids > lists.len()
            && (lists.iter().all(is_alike)
                || (is_uneven && (!may_be_prose || lists.iter().any(has_digits))));
        is_listed.then_some(Self {
            mark,
            has_phrases: false,
        })
    }

    /// The names in `cell`.
    pub fn split(self, cell: &str) -> Vec<&str> {
        let items = items(cell, self.mark);
        let is_sure = self.has_phrases || ![",", "|"].contains(&self.mark);
        if !items.is_empty() && (is_sure || are_ids(&items, self.mark)) {
            return items;
        }
        // A bare number goes on with the name before it, as in `ADE5,7,ADE8`.
        let mut names = Vec::new();
        let mut start = 0;
        for (at, _) in cell.match_indices(',').filter(|_| self.mark == ",") {
            if cell[at + 1..].starts_with(char::is_alphabetic) && at > start {
                names.push(&cell[start..at]);
                start = at + 1;
            }
        }
        names.push(&cell[start..]);
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The names in a column whose cells are parted by ` & `.
    fn names(column: &str) -> String {
        let mark = ListMark::of(column.split(" & "));
        let split = |cell| mark.map_or(vec![cell], |mark| mark.split(cell));
        column
            .split(" & ")
            .flat_map(split)
            .collect::<Vec<_>>()
            .join(" & ")
    }

    #[test]
    fn lists_are_split() {
        for (column, wanted) in [
            ("Ka1 & Ka2,Ka4", "Ka1 & Ka2 & Ka4"),
            ("GO:1;GO:2 & GO:3; GO:4;", "GO:1 & GO:2 & GO:3 & GO:4"),
            ("A /// B & C", "A & B & C"),
            ("ADE5,7, ADE8 & ADE1", "ADE5,7 & ADE8 & ADE1"),
            (
                "ADE5,7,ADE8 & A1,B1 & C1,D1 & E1",
                "ADE5,7 & ADE8 & A1 & B1 & C1 & D1 & E1",
            ),
            ("sp|P1|A,sp|P2|B & sp|P3|C", "sp|P1|A & sp|P2|B & sp|P3|C"),
            (
                "cell wall; cell cycle & cell wall",
                "cell wall & cell cycle & cell wall",
            ),
        ] {
            assert_eq!(names(column), wanted);
        }
    }

    #[test]
    fn names_with_marks_stay_whole() {
        for column in [
            "ADE5,7 & DUR1,2 & CDC28",
            "sp|P04637|P53_HUMAN & Q9",
            "TP53|7157 & MDM2|4193",
            "Curie, Marie & Franklin, Rosalind & Plato",
            "transcription, DNA-templated & cell cycle",
            "0,5 & 0,25 & 1",
        ] {
            assert_eq!(names(column), column);
        }
    }
}
