//! The formats of interaction databases. Each gives `source` and `target`, then its further columns.

use super::Request;
use super::cells::Cells;
use super::detect::{BIOGRID, MITAB, find_header, tabs};
use super::input::{Text, trim};
use crate::model::error::{Error, Result};
use crate::table::{Table, folded};
use crate::text::words::{count, quoted};

pub(super) fn too_few(row: &[&str], wanted: usize, format: &str, line: usize) -> Result<()> {
    if row.len() >= wanted {
        return Ok(());
    }
    let cause = format!(
        "the row has {}, but {format} has at least {wanted}, split by tabs",
        count(row.len(), "cell")
    );
    Err(Error::data(cause)
        .at_line(line)
        .with_hint("the file may be cut short; if it is of another format, give `format`"))
}

/// These databases write a dash for an empty cell.
fn undashed<'a>(cell: &&'a str) -> &'a str {
    if *cell == "-" { "" } else { cell }
}

fn is_decimal(word: &str) -> bool {
    word.contains('.') && word.parse::<f64>().is_ok()
}

/// `source interaction target...`, split by tabs if the file has any, and else by spaces.
pub(super) fn read_sif(text: &Text, request: &Request<'_>) -> Result<Table> {
    // SIF has no comments, so a line is taken for one only if a space follows its #, and it has no tab.
    let is_comment =
        |line: &str| request.options.comments && line.starts_with("# ") && !line.contains('\t');
    let lines = text.content(&[]).filter(|(_, line)| !is_comment(line));
    let has_tabs = lines.clone().any(|(_, line)| trim(line).contains('\t'))
        || lines.clone().all(|(_, line)| line.contains('\t'));
    let mut cells = Cells::of_pairs(["source", "target", "layer"])?;
    (cells.name_columns, cells.has_lone_nodes) = (3, true);
    for (number, line) in lines {
        request.monitor.check_at(number)?;
        let words: Vec<&str> = if has_tabs {
            tabs(trim(line))
        } else {
            line.split([' ', '\t'])
                .map(trim)
                .filter(|word| !word.is_empty())
                .collect()
        };
        match &words[..] {
            [node] => cells.push(number, [node, "", ""])?,
            [_, _, target, last]
                if request.options.format.is_none() && is_decimal(last) && !is_decimal(target) =>
            {
                return Err(Error::data(format!(
                    "{} could be a weight, but in SIF it is a second target",
                    quoted(last)
                ))
                .at_line(number)
                .with_hint(
                    "give format: \"sif\", or format: \"delimited\" with target: 2, layer: 1, weight: 3",
                ));
            }
            [source, layer, targets @ ..] if !targets.is_empty() && !layer.is_empty() => {
                targets
                    .iter()
                    .filter(|target| !target.is_empty())
                    .try_for_each(|target| cells.push(number, [source, target, layer]))?;
            }
            _ => {
                return Err(Error::data(
                    "a line of SIF has one node, or a source, an interaction and targets",
                )
                .at_line(number)
                .with_hint("for a plain list of links, give format: \"delimited\""));
            }
        }
    }
    cells.finish(request)
}

/// The ends are the official symbols, or the systematic names of genes that have none.
pub(super) fn read_biogrid(text: &Text, request: &Request<'_>) -> Result<Table> {
    let missing = || {
        Error::data("the header of BioGRID TAB2 or TAB3 is missing, or lacks the official symbols")
    };
    let (first, header) = find_header(text, BIOGRID).ok_or_else(missing)?;
    let names = tabs(trim(header).trim_start_matches('#'));
    let find = |name: String| names.iter().position(|other| folded(other) == name);
    let ends = ["a", "b"].map(|end| {
        ["officialsymbol", "systematicname"].map(|name| find(format!("{name}interactor{end}")))
    });
    if ends.iter().any(|[symbol, _]| symbol.is_none()) {
        return Err(missing().at_line(first));
    }
    let organism =
        find("organisminteractora".into()).or_else(|| find("organismidinteractora".into()));
    let mut cells = Cells::of_pairs(["source", "target"].iter().chain(&names))?;
    let mut organisms = foldhash::HashSet::default();
    for (number, line) in text.content(&['#']).filter(|line| line.0 > first) {
        request.monitor.check_at(number)?;
        let row = tabs(line);
        too_few(&row, names.len(), "this BioGRID file", number)?;
        let name = |choices: [Option<usize>; 2]| {
            choices
                .iter()
                .flatten()
                .map(|&i| undashed(&row[i]))
                .find(|name| !name.is_empty())
        };
        organisms.extend(
            organism
                .iter()
                .flat_map(|&a| row.iter().skip(a).take(2).copied()),
        );
        cells.push(
            number,
            ends.map(|end| name(end).unwrap_or(""))
                .into_iter()
                .chain(row.iter().map(undashed)),
        )?;
    }
    if organisms.len() > 1 {
        request.note(format_args!(
            "the rows span {} organisms, whose symbols may coincide; read_table and filter keep one",
            organisms.len()
        ));
    }
    cells.finish(request)
}

/// The columns of PSI-MITAB 2.8; earlier versions have the first 15, 36 or 42.
const MITAB_COLUMNS: &str = "id_a id_b alt_ids_a alt_ids_b aliases_a aliases_b method author publication organism_a \
    organism_b interaction_type database interaction_id confidence expansion biological_role_a biological_role_b \
    experimental_role_a experimental_role_b type_a type_b xrefs_a xrefs_b interaction_xrefs annotations_a annotations_b \
    interaction_annotations host_organism parameters created updated checksum_a checksum_b interaction_checksum negative \
    features_a features_b stoichiometry_a stoichiometry_b identification_a identification_b effect_a effect_b \
    causal_mechanism causal_statement";

/// The entries of a MITAB cell, `database:value(text)|...`, as `(database, value, text)`.
fn entries(cell: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let mut is_quoted = false;
    let parts = cell.split(move |c| {
        is_quoted ^= c == '"';
        c == '|' && !is_quoted
    });
    parts.filter_map(|entry| {
        let (database, rest) = entry.split_once(':').unwrap_or(("", entry));
        let (value, text) = match rest.strip_prefix('"') {
            Some(rest) => rest.split_once('"')?,
            None => rest.split_at(rest.find('(').unwrap_or(rest.len())),
        };
        (value != "-").then(|| (database, trim(value), text.trim_matches(['(', ')'])))
    })
}

/// The ends are the first identifiers, less their databases. Rows that deny an interaction, or
/// have only one interactor, are no links.
pub(super) fn read_mitab(text: &Text, request: &Request<'_>) -> Result<Table> {
    let header = find_header(text, MITAB);
    let lines = text
        .content(&['#'])
        .filter(|line| header.is_none_or(|header| line.0 > header.0));
    let width = header
        .or_else(|| lines.clone().next())
        .map_or(15, |(_, line)| tabs(line.trim_end()).len().max(15));
    let is_standard = [15, 36, 42, 46].contains(&width);
    let mut names: Vec<&str> = MITAB_COLUMNS
        .split_whitespace()
        .take(if is_standard { width } else { 15 })
        .collect();
    // Some databases add columns of their own after the fifteenth.
    names.extend(
        header
            .iter()
            .flat_map(|header| tabs(header.1))
            .skip(names.len()),
    );
    names.resize(width, "");
    let negative = names
        .iter()
        .position(|name| name.eq_ignore_ascii_case("negative"));
    let derived = [
        "source", "target", "gene_a", "gene_b", "taxid_a", "taxid_b", "score",
    ];
    let mut cells = Cells::of_pairs(derived.iter().chain(&names))?;
    cells.name_columns = 4;
    let (mut denied, mut lone) = (0, 0);
    for (number, line) in lines {
        request.monitor.check_at(number)?;
        let row = tabs(line);
        too_few(&row, 15, "PSI-MITAB", number)?;
        if row[9].contains(':') && !row[9].to_lowercase().contains("tax") {
            let cause = format!(
                "the tenth cell of PSI-MITAB is an organism, but here it is {}",
                quoted(row[9])
            );
            return Err(Error::data(cause)
                .at_line(number)
                .with_hint("columns were added or moved; give format: \"delimited\""));
        }
        let first = |column: usize| entries(row[column]).next().map_or("", |entry| entry.1);
        let gene = |side: usize| {
            entries(row[2 + side])
                .chain(entries(row[4 + side]))
                .find(|entry| entry.2 == "gene name")
                .map_or("", |entry| entry.1)
        };
        let score = entries(row[14])
            .find(|entry| entry.0.ends_with("miscore") || entry.0 == "score")
            .map_or("", |entry| entry.1);
        if negative
            .and_then(|column| row.get(column))
            .is_some_and(|cell| cell.eq_ignore_ascii_case("true"))
        {
            denied += 1;
        } else if first(0).is_empty() || first(1).is_empty() {
            lone += 1;
        } else {
            let derived = [
                first(0),
                first(1),
                gene(0),
                gene(1),
                first(9),
                first(10),
                score,
            ];
            cells.push(number, derived.into_iter().chain(row.iter().map(undashed)))?;
        }
    }
    request.note_count(denied, "row", |rows| {
        format!("left out {rows} marked as negative")
    });
    request.note_count(lone, "row", |rows| {
        format!("left out {rows} with only one interactor")
    });
    cells.finish(request)
}
