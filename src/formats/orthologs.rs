//! The formats of orthology and sequence search. Each gives pairs of names in its first two columns.

use super::Request;
use super::cells::Cells;
use super::detect::{INPARANOID_GROUPS, find_header, tabs};
use super::input::{Text, trim};
use super::networks::too_few;
use crate::model::error::{Error, Result};
use crate::table::{Table, folded};
use crate::text::words::{grouped, listed, quoted, suggestion};

/// A group stands for all pairs of its genes, which a small file can make very many.
const MOST_PAIRS: usize = 50_000_000;

/// BLAST's default columns, as its `-outfmt` option and as the comments of format 7 call them.
const BLAST: [(&str, &str); 12] = [
    ("qseqid", "query"),
    ("sseqid", "subject"),
    ("pident", "% identity"),
    ("length", "alignment length"),
    ("mismatch", "mismatches"),
    ("gapopen", "gap opens"),
    ("qstart", "q. start"),
    ("qend", "q. end"),
    ("sstart", "s. start"),
    ("send", "s. end"),
    ("evalue", "evalue"),
    ("bitscore", "bit score"),
];

pub(super) fn read_blast(text: &Text, request: &Request<'_>) -> Result<Table> {
    let fields = text
        .lines()
        .take(10_000)
        .find_map(|(_, line)| line.strip_prefix("# Fields:"));
    let short = |field| {
        let is_id = |long: &str| {
            ["id", "acc.", "acc.ver"]
                .iter()
                .any(|id| field == format!("{long} {id}"))
        };
        BLAST
            .iter()
            .find(|(_, long)| field == *long || is_id(long))
            .map_or(field, |names| names.0)
    };
    let names: Vec<&str> = match fields {
        Some(fields) => fields.split(',').map(trim).map(short).collect(),
        None => BLAST.map(|names| names.0).into(),
    };
    let mut cells = Cells::of_pairs(&names)?;
    for (number, line) in text.content(&['#']) {
        request.monitor.check_at(number)?;
        let row = tabs(line);
        too_few(&row, names.len(), "BLAST's tabular output", number)?;
        cells.push(number, row)?;
    }
    cells.finish(request)
}

/// The positions among `all` of the two species that the options name, or of the only two.
fn two_species(all: &[&str], request: &Request<'_>) -> Result<[usize; 2]> {
    let Some(wanted) = &request.options.species else {
        return match all.len() {
            2 => Ok([0, 1]),
            0 | 1 => Err(Error::data(format!(
                "a map needs two species, but the file has {}",
                listed(all, 2)
            ))),
            _ => Err(
                Error::argument(format!("the file has the species {}", listed(all, 12))).with_hint(
                    format!("choose two, as in species: [{}]", listed(&all[..2], 2)),
                ),
            ),
        };
    };
    let find = |name: &String| {
        all.iter()
            .position(|species| species == name)
            .ok_or_else(|| {
                Error::argument(format!("the file has no species {}", quoted(name)))
                    .with_hint(suggestion(name, "species", all))
            })
    };
    match [find(&wanted[0])?, find(&wanted[1])?] {
        [a, b] if a == b => Err(Error::argument("species must name two different ones")),
        pair => Ok(pair),
    }
}

fn check_pairs(cells: &Cells, more: usize, line: usize) -> Result<()> {
    if cells.height() + more > MOST_PAIRS {
        return Err(Error::limit(format!(
            "the groups hold more than {} pairs",
            grouped(MOST_PAIRS)
        ))
        .at_line(line));
    }
    Ok(())
}

/// One gene of an InParanoid group.
struct Gene<'a> {
    line: usize,
    group: &'a str,
    bitscore: &'a str,
    species: &'a str,
    score: &'a str,
    name: &'a str,
}

/// All pairs within each group: the two species' genes, `group`, `bitscore`, `score_a`, `score_b`.
pub(super) fn read_inparanoid(text: &Text, request: &Request<'_>) -> Result<Table> {
    let is_by_group = find_header(text, INPARANOID_GROUPS).is_some();
    let mut genes = Vec::new();
    for (i, (line, content)) in text.content(&['#']).enumerate() {
        request.monitor.check_at(line)?;
        let row = tabs(content);
        if i == 0 && row[0].parse::<u64>().is_err() {
            continue;
        }
        too_few(
            &row,
            if is_by_group { 4 } else { 5 },
            "InParanoid's table",
            line,
        )?;
        let gene = |species, score, name| Gene {
            line,
            group: row[0],
            bitscore: row[1],
            species,
            score,
            name,
        };
        if !is_by_group {
            genes.push(gene(row[2], row[3], row[4]));
            continue;
        }
        for (species, cell) in [("OrtoA", row[2]), ("OrtoB", row[3])] {
            let words: Vec<&str> = cell.split_whitespace().collect();
            let (pairs, []) = words.as_chunks::<2>() else {
                return Err(
                    Error::data("each gene of a group must be followed by its score").at_line(line),
                );
            };
            genes.extend(
                pairs
                    .iter()
                    .map(|&[name, score]| gene(species, score, name)),
            );
        }
    }
    let mut seen = foldhash::HashSet::default();
    let all: Vec<&str> = genes
        .iter()
        .map(|gene| gene.species)
        .filter(|&species| seen.insert(species))
        .collect();
    let species = two_species(&all, request)?.map(|i| all[i]);
    // A sheet may have been sorted by another column.
    genes.sort_by_key(|gene| (gene.group.len(), gene.group));
    let mut cells = Cells::of_pairs([
        species[0], species[1], "group", "bitscore", "score_a", "score_b",
    ])?;
    for group in genes.chunk_by(|a, b| a.group == b.group) {
        request.monitor.check()?;
        let [first, second] = species.map(|species| {
            group
                .iter()
                .filter(|gene| gene.species == species)
                .collect::<Vec<_>>()
        });
        check_pairs(&cells, first.len() * second.len(), group[0].line)?;
        for (a, b) in first
            .iter()
            .flat_map(|a| second.iter().map(move |b| (a, b)))
        {
            cells.push(
                a.line,
                [a.name, b.name, a.group, a.bitscore, a.score, b.score],
            )?;
        }
    }
    cells.finish(request)
}

/// All pairs within each orthogroup: the two species' genes, `group`, `genes_a` and `genes_b`.
pub(super) fn read_orthofinder(text: &Text, request: &Request<'_>) -> Result<Table> {
    let mut lines = text.content(&['#']);
    let names = lines
        .next()
        .map_or_else(Vec::new, |(_, header)| tabs(header.trim_end()));
    // Hierarchical orthogroups have two more columns before the species.
    let skipped = if names.first().is_some_and(|name| folded(name) == "hog") {
        3
    } else {
        1
    };
    let all = names.get(skipped..).unwrap_or_default();
    let chosen = two_species(all, request)?;
    let mut cells = Cells::of_pairs([
        all[chosen[0]],
        all[chosen[1]],
        "group",
        "genes_a",
        "genes_b",
    ])?;
    for (number, line) in lines {
        request.monitor.check()?;
        let row = tabs(line);
        if row.iter().skip(names.len()).any(|cell| !cell.is_empty()) {
            return Err(Error::data("the row has more cells than the header").at_line(number));
        }
        let genes = |species: usize| {
            row.get(skipped + species)
                .into_iter()
                .flat_map(|cell| cell.split(','))
        };
        let [first, second] = chosen.map(|species| {
            genes(species)
                .map(trim)
                .filter(|gene| !gene.is_empty())
                .collect::<Vec<_>>()
        });
        check_pairs(&cells, first.len() * second.len(), number)?;
        let sizes = [first.len(), second.len()].map(|size| size.to_string());
        for (a, b) in first
            .iter()
            .flat_map(|a| second.iter().map(move |b| (a, b)))
        {
            cells.push(number, [*a, *b, row[0], &sizes[0], &sizes[1]])?;
        }
    }
    cells.finish(request)
}

/// The columns to pair if `table` is a BioMart export, whose first two describe the same gene. One of
/// them may be `given`.
pub(super) fn biomart_pair(table: &Table, given: [Option<usize>; 2]) -> Result<Option<[usize; 2]>> {
    let names = table.columns();
    for own in [
        "Gene stable ID",
        "Gene name",
        "Ensembl Gene ID",
        "Associated Gene Name",
    ] {
        let Some(first) = table.find(own) else {
            continue;
        };
        let is_other = |name: String| name.ends_with(&folded(own)) && !name.starts_with("sourceof");
        let others: Vec<usize> = (0..names.len())
            .filter(|&i| i != first && is_other(folded(names[i])))
            .collect();
        let turned = |[a, b]: [usize; 2]| {
            if given[0] == Some(b) || given[1] == Some(a) {
                [b, a]
            } else {
                [a, b]
            }
        };
        match given[0].or(given[1]) {
            Some(end) if others.contains(&end) => return Ok(Some(turned([first, end]))),
            Some(end) if end != first => continue,
            _ => {}
        }
        match others[..] {
            [] => {}
            [second] => return Ok(Some(turned([first, second]))),
            _ => {
                let others = listed(others.iter().map(|&i| names[i]), 6);
                return Err(table
                    .blame(Error::argument(format!(
                        "the export has homologues in several species: {others}"
                    )))
                    .with_hint("choose the columns with the options source and target"));
            }
        }
    }
    Ok(None)
}
