//! Tells the table formats apart, by content where that is certain and by extension where not.

use super::Request;
use super::input::{Text, trim};
use super::options::Format;
use crate::table::folded;

pub(super) fn binary_format(bytes: &[u8]) -> Option<Format> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some(Format::Xlsx),
        [b'P', b'A', b'R', b'1', 0x15, ..]
        | [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => Some(Format::Parquet),
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, 0, ..] => Some(Format::Arrow),
        _ => None,
    }
}

pub(super) fn tabs(line: &str) -> Vec<&str> {
    line.split('\t').map(trim).collect()
}

/// The first line near the top that starts with one of `headers`, less case and punctuation.
pub(super) fn find_header<'a>(text: &'a Text, headers: &[&str]) -> Option<(usize, &'a str)> {
    text.content(&[]).take(50).find(|(_, line)| {
        let start = folded(&line.chars().take(100).collect::<String>());
        headers.iter().any(|header| start.starts_with(header))
    })
}

pub(super) const BIOGRID: &[&str] = &["biogridinteractionid"];
pub(super) const MITAB: &[&str] = &[
    "idsinteractora",
    "idinteractora",
    "uidauidb",
    "uniqueidentifierforinteractora",
];
pub(super) const INPARANOID_GROUPS: &[&str] = &["ortoidscoreortoa"];

pub(super) fn text_format(text: &Text, request: &Request<'_>) -> Format {
    if text.is_json() {
        return Format::Json;
    } else if request.options.separator.is_some() {
        return Format::Delimited;
    }
    let rows: Vec<Vec<&str>> = text
        .content(&['#', '!'])
        .take(20)
        .map(|(_, line)| tabs(line.trim_end()))
        .collect();
    let all = |rows: &[Vec<&str>], test: fn(&[&str]) -> bool| {
        !rows.is_empty() && rows.iter().all(|row| test(row))
    };
    let after_header = rows
        .get(1..)
        .filter(|rest| !rest.is_empty())
        .unwrap_or(&rows);
    let has_header = |headers| find_header(text, headers).is_some();
    let first = rows.first().map_or(&[][..], Vec::as_slice);
    match request.extension().as_str() {
        "sif" => Format::Sif,
        "gmt" => Format::Gmt,
        "gaf" => Format::Gaf,
        "json" => Format::Json,
        "mitab" => Format::Mitab,
        _ if has_header(BIOGRID) && first.len() > 1 => Format::Biogrid,
        _ if has_header(MITAB) || all(&rows, is_mitab) => Format::Mitab,
        _ if has_header(&["gafversion"]) || all(&rows, is_gaf) => Format::Gaf,
        _ if has_header(&["protein1protein2"]) && text.whole().contains("combined_score") => {
            Format::StringLinks
        }
        _ if all(&rows, is_blast) || has_header(&["fieldsquery"]) => Format::Blast,
        _ if has_header(INPARANOID_GROUPS) || is_grouped(&rows) || is_grouped(after_header) => {
            Format::Inparanoid
        }
        _ if is_orthofinder(first, after_header, request) => Format::Orthofinder,
        _ if all(&rows, is_gmt) => Format::Gmt,
        _ if request.options.header.is_none()
            && text.content(&['#']).take(20).all(|(_, line)| is_sif(line))
            && !rows.is_empty() =>
        {
            Format::Sif
        }
        _ => Format::Delimited,
    }
}

fn is_number(cell: &&str) -> bool {
    cell.parse::<f64>().is_ok()
}

fn is_mitab(row: &[&str]) -> bool {
    let is_field = |cell: &str| cell == "-" || cell.contains(':');
    row.len() >= 15
        && is_field(row[0])
        && is_field(row[1])
        && (row[9] == "-" || row[9].starts_with("taxid:"))
        && row[6].contains("MI:")
}

fn is_gaf(row: &[&str]) -> bool {
    (15..=17).contains(&row.len()) && row[4].starts_with("GO:") && row[12].starts_with("taxon:")
}

fn is_blast(row: &[&str]) -> bool {
    let is_position = |cell: &&str| cell.parse::<u64>().is_ok();
    row.len() == 12
        && !is_number(&row[0])
        && row[2..].iter().all(is_number)
        && row[3..10].iter().all(is_position)
}

fn is_inparanoid(row: &[&str]) -> bool {
    (5..=6).contains(&row.len())
        && row[..2].iter().all(is_number)
        && !is_number(&row[2])
        && row[3].parse::<f64>().is_ok_and(|share| (0.0..=1.0).contains(&share))
        // A spreadsheet shortens 1.000 to 1.
        && (row[3].contains('.') || (row[3] == "1" && !is_number(&row[4])))
}

/// Whether rows start with a group that has one score and two species, as InParanoid's do.
fn is_grouped(rows: &[Vec<&str>]) -> bool {
    let group: Vec<_> = rows.iter().take_while(|row| row[0] == rows[0][0]).collect();
    rows.iter().all(|row| is_inparanoid(row))
        && group.iter().all(|row| row[1] == rows[0][1])
        && group.iter().any(|row| row[2] != rows[0][2])
}

/// Users' own tables have a column `Orthogroup` too, beside counts, terms or one gene a row.
fn is_orthofinder(header: &[&str], rows: &[Vec<&str>], request: &Request<'_>) -> bool {
    let is_own = |name: &str| ["orthogroup", "hog"].contains(&folded(name).as_str());
    if header.len() < 3 || !is_own(header[0]) || request.expected.iter().any(|name| is_own(name)) {
        return false;
    }
    let cells = || rows.iter().flat_map(|row| &row[1..]);
    let has_lists = cells().any(|cell| cell.contains(", "))
        && cells().all(|cell| {
            !cell.starts_with("GO:") && cell.split(", ").all(|gene| !gene.contains(' '))
        });
    // Only the files for one pair of species repeat a group.
    let is_pairwise =
        header.len() == 3 && (has_lists || request.path.to_string_lossy().contains("__v__"));
    !rows.iter().all(|row| is_counts(row))
        && (has_lists || !header[1..].iter().any(|name| is_attribute(name)))
        && (is_pairwise || rows.windows(2).all(|pair| pair[0][0] != pair[1][0]))
}

/// Whether a header beside `Orthogroup` names something other than a species.
fn is_attribute(header: &str) -> bool {
    const WORDS: &str = "gene genes protein proteins id name symbol species organism description annotation function";
    let words = super::header::words(header);
    !words.is_empty()
        && words
            .iter()
            .all(|word| WORDS.split(' ').any(|known| known == word))
}

fn is_counts(row: &[&str]) -> bool {
    row.len() > 1 && row[1..].iter().all(is_number)
}

pub(super) fn is_gmt(row: &[&str]) -> bool {
    row.len() > 4
        && row[1].starts_with("http")
        && row[2..]
            .iter()
            .all(|cell| !cell.contains(' ') && !is_number(cell))
}

/// Whether the middle word is one of the interaction types that Cytoscape's manual lists.
fn is_sif(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    words.len() == 3 && ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"].contains(&words[1])
}
