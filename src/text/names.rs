//! The spelling of names: their one normal form, and the signs that a list of them is spoilt.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::words::{count, listed, quoted};

/// `name` in Unicode's composed form (NFC), in which every node's name is kept.
///
/// An accented letter can be one character or two, and macOS often writes two. They look alike, so
/// whatever compares a user's text with a node's name must pass it through here first.
#[inline]
pub(crate) fn normal(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// `name` in small letters. It is written to `buffer`, since whole networks of names pass through.
pub(super) fn lower_case<'a>(name: &str, buffer: &'a mut String) -> &'a str {
    if name.is_ascii() {
        name.clone_into(buffer);
        buffer.make_ascii_lowercase();
    } else {
        *buffer = name.to_lowercase();
    }
    buffer
}

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// For each month, the highest number of a gene whose name Excel takes for a day in it: FEB1 to
/// FEB11, MARCH1 to MARCH11, APR1 to APR3, SEPT1 to SEP15, OCT1 to OCT11, NOV1, DEC1 and DEC2.
const LAST_GENE: [u32; 12] = [0, 11, 11, 3, 0, 0, 0, 0, 15, 11, 1, 2];

/// What Excel shows for a formula that has failed, and writes when it saves text.
const EXCEL_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!",
];

/// Whether Excel could have made this day of this month, both counted from 1, from a gene's name.
fn may_be_gene(month: u32, day: u32) -> bool {
    (1..=12).contains(&month) && (1..=LAST_GENE[month as usize - 1]).contains(&day)
}

/// If `name` is a date in one of Excel's spellings, whether it could have been a gene's name.
fn as_date(name: &str) -> Option<bool> {
    if !(5..=19).contains(&name.len()) || !name.bytes().any(|b| b == b'-' || b == b'/') {
        return None;
    }
    let name = name.strip_suffix(" 00:00:00").unwrap_or(name);
    let parts: Vec<&str> = name.split(['-', '/']).collect();
    let number = |part: &str| part.parse::<u32>().ok();
    let day = |part: &str| number(part).filter(|_| part.len() <= 2);
    let is_year = |part: &str| number(part).is_some_and(|year| (1900..2100).contains(&year));
    let month = |part: &str| {
        let position = MONTHS.iter().position(|m| m.eq_ignore_ascii_case(part))?;
        Some(position as u32 + 1)
    };
    match parts[..] {
        // Excel capitalises its months, while the worm's genes sep-1 and apr-1 are spelt so.
        [a, b] if month(a).is_some() && a.starts_with(char::is_uppercase) && b.len() == 2 => {
            Some(may_be_gene(month(a)?, day(b)?))
        }
        [a, b] => Some(may_be_gene(month(b)?, day(a)?)),
        [a, b, year] if month(b).is_some() && number(year).is_some() => {
            Some(may_be_gene(month(b)?, day(a)?))
        }
        [year, a, b] if is_year(year) => Some(may_be_gene(day(a)?, day(b)?)),
        // The day comes first in some countries, and the month in others.
        [a, b, year] if is_year(year) => {
            Some(may_be_gene(day(a)?, day(b)?) || may_be_gene(day(b)?, day(a)?))
        }
        _ => None,
    }
}

/// Whether `name` is like `2.31E+13`, which is what Excel makes of the clone id `2310009E13`.
fn is_rounded_id(name: &str) -> bool {
    name.len() == 8 && name.get(4..6) == Some("E+") && name.parse::<f64>().is_ok()
}

/// A warning for each way in which a spreadsheet seems to have spoilt some of `names`.
///
/// The names should be of one kind, such as one column's. They may repeat.
pub(crate) fn spreadsheet_damage<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut dates = Vec::new();
    let mut numbers = Vec::new();
    let mut errors = Vec::new();
    let mut has_true_dates = false;
    let mut has_plain_names = false;
    for name in names {
        match as_date(name) {
            Some(true) => dates.push(name),
            Some(false) => has_true_dates = true,
            None if is_rounded_id(name) => numbers.push(name),
            None if name.starts_with('#') && EXCEL_ERRORS.contains(&name) => errors.push(name),
            None => has_plain_names = true,
        }
    }
    // Among other dates, or with no other names beside it, a date is meant as one.
    if has_true_dates || !has_plain_names {
        dates.clear();
    }
    let findings = [
        (
            dates,
            "like dates made by Excel",
            "it turns gene names such as SEPT2 and MARCH1 into dates",
        ),
        (
            numbers,
            "like numbers rounded by Excel",
            "it turns ids such as 2310009E13 into numbers",
        ),
        (
            errors,
            "like Excel's marks for a failed formula",
            "leave those rows out, or they all meet in one node",
        ),
    ];
    let mut warnings = Vec::new();
    for (mut found, likeness, reason) in findings {
        found.sort_unstable();
        found.dedup();
        if !found.is_empty() {
            let verb = if found.len() == 1 { "looks" } else { "look" };
            let names = count(found.len(), "name");
            let examples = listed(found, 3);
            warnings.push(format!("{names} {verb} {likeness}: {examples}; {reason}"));
        }
    }
    warnings
}

/// Names that differ from another only by case.
pub(crate) struct CaseTwins {
    pub pairs: usize,
    example: [String; 2],
}

impl fmt::Display for CaseTwins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = count(self.pairs, "pair");
        let [name, other] = &self.example;
        write!(
            f,
            "in {pairs} the names differ only by case, such as {name} and {other}; \
             they stay separate nodes"
        )
    }
}

/// Those of `names`, which are distinct and sorted, that differ only by case.
pub(crate) fn case_twins<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Option<CaseTwins> {
    // Of two such names one has a small letter, and most lists of ids have few of those or none.
    let has_small_letter = |name: &&str| name.chars().any(char::is_lowercase);
    let mut first_spelling: HashMap<String, &str> = HashMap::default();
    for name in names.clone().filter(has_small_letter) {
        first_spelling.entry(name.to_lowercase()).or_insert(name);
    }
    if first_spelling.is_empty() {
        return None;
    }
    let mut buffer = String::new();
    let mut twins = names.filter_map(|name| {
        let other = *first_spelling.get(lower_case(name, &mut buffer))?;
        (other != name).then_some([name, other])
    });
    let example = twins.next()?.map(quoted);
    let pairs = 1 + twins.count();
    Some(CaseTwins { pairs, example })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn damage(names: &str) -> String {
        spreadsheet_damage(names.split(',')).join("\n")
    }

    #[test]
    fn dates_are_known_in_each_of_excels_spellings() {
        let spellings = "2-Sep,02-Sep,Sep-02,2-Sep-02,2-sep-2016,9/2/2016,02/09/2016,2016-09-02";
        for date in spellings.split(',').chain(["2016-03-01 00:00:00"]) {
            let warning = damage(&format!("TP53,{date},{date}"));
            assert!(warning.starts_with("1 name looks like dates"), "{date}");
        }
        assert!(damage("TP53,2.31E+13").contains("rounded"));
        assert!(damage("TP53,#N/A").contains("failed formula"));
    }

    #[test]
    fn true_dates_and_true_genes_pass() {
        for names in [
            "2-Sep,3-Sep",
            "Ann,2-Sep,25-Jan",
            "unc-22,sep-1,apr-1,mar-11,Oct-4,SEPT2,1-2,miR-1-2,NKX2-1",
        ] {
            assert_eq!(damage(names), "");
        }
    }
}
