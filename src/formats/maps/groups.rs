//! Groups of orthologs, which stand for all pairs across two species; Proteinortho and OrthoMCL.

use super::species;
use crate::formats::input::cells::Cells;
use crate::formats::input::layout::{check_width, line_of};
use crate::formats::input::request::{Request, Subject};
use crate::formats::input::sample::{Sample, each_line};
use crate::formats::input::{Text, trim};
use crate::formats::pairs::check_count;
use crate::model::error::{Error, Result};
use crate::table::{Table, folded};
use crate::text::words::quoted;

/// A table of the two species' genes, `group`, and the group's sizes `genes_a` and `genes_b`.
pub(super) struct Pairs(Cells);

impl Pairs {
    pub fn new([first, second]: [&str; 2]) -> Result<Self> {
        Cells::of_pairs([first, second, "group", "genes_a", "genes_b"]).map(Self)
    }

    /// Adds every pair of a gene of the first species and one of the second.
    pub fn add(&mut self, line: usize, group: &str, genes: &[Vec<&str>; 2]) -> Result<()> {
        let [firsts, seconds] = genes;
        check_count(self.0.height() + firsts.len() * seconds.len())
            .map_err(|error| error.at_line(line))?;
        let sizes = genes.each_ref().map(|genes| genes.len().to_string());
        for first in firsts {
            for second in seconds {
                (self.0).push(line, [first, second, group, &sizes[0], &sizes[1]])?;
            }
        }
        Ok(())
    }

    pub fn finish(self, request: &Request<'_>) -> Result<Table> {
        self.0.finish(request)
    }
}

/// The genes in a cell that has commas between them. A star stands for none.
pub(super) fn genes_in(cell: &str) -> Vec<&str> {
    let genes = cell.split(',').map(trim);
    genes.filter(|gene| !["", "*"].contains(gene)).collect()
}

/// A gene that names its own group and species.
pub(super) struct Member<'a> {
    pub line: usize,
    pub group: &'a str,
    pub species: &'a str,
    pub gene: &'a str,
}

/// The pairs within each group. `all` are the species, of which the options choose two.
pub(super) fn pair_members(
    mut members: Vec<Member<'_>>,
    all: &[&str],
    request: &Request<'_>,
) -> Result<Table> {
    let chosen = species::two(all, request)?.map(|position| all[position]);
    // A sheet may have been sorted by another column.
    members.sort_by_key(|member| (member.group.len(), member.group));
    let mut pairs = Pairs::new(chosen)?;
    for group in members.chunk_by(|a, b| a.group == b.group) {
        request.monitor.check()?;
        let genes = chosen.map(|species| {
            let own = group.iter().filter(|member| member.species == species);
            own.map(|member| member.gene).collect()
        });
        pairs.add(group[0].line, group[0].group, &genes)?;
    }
    pairs.finish(request)
}

pub(crate) fn is_proteinortho(table: &Table, _: &Request<'_>) -> bool {
    let headers = table.columns().into_iter().take(3).map(folded);
    headers.eq(["species", "genes", "algconn"])
}

/// Three columns describe the group, and then each species has one. Groups are numbered from 1.
pub(crate) fn proteinortho(table: &Table, request: &Request<'_>) -> Result<Table> {
    check_width(table, 5, "Proteinortho's table")?;
    let all = &table.columns()[3..];
    let chosen = species::two(all, request)?;
    let [firsts, seconds] = chosen.map(|position| table.at(3 + position).text());
    let mut pairs = Pairs::new(chosen.map(|position| all[position]))?;
    for (row, cells) in firsts?.iter().zip(seconds?.iter()).enumerate() {
        request.monitor.check()?;
        let genes = [cells.0, cells.1].map(|cell| genes_in(cell.unwrap_or("")));
        pairs.add(line_of(table, row), &(row + 1).to_string(), &genes)?;
    }
    pairs.finish(request)
}

pub(crate) fn is_orthomcl(sample: &Sample<'_>) -> bool {
    let is_group = |line: &str| {
        // Version 1 counts the members after the name, as in `ORTHOMCL0(2 genes,2 taxa):`.
        let line = line.find("taxa):").map_or(line, |counts| &line[counts..]);
        let mut words = line.split([' ', '\t']);
        words.next().is_some_and(|name| name.ends_with(':')) && words.next().is_some()
    };
    sample.request.seeks(Subject::Map)
        && !sample.rows.is_empty()
        && sample.lines(&['#']).all(is_group)
}

/// `group: species|gene species|gene ...`, or `gene(species)` as version 1 has it.
pub(crate) fn read_orthomcl(text: &Text, request: &Request<'_>) -> Result<Table> {
    let mut members = Vec::new();
    each_line(text.content(&['#']), request, |line, content| {
        let (group, genes) = (content.split_once(':'))
            .ok_or_else(|| Error::data("a group of OrthoMCL starts with its name and a colon"))?;
        let member = |word| {
            let (species, gene) = species_and_gene(word)?;
            Ok(Member {
                line,
                group: trim(group),
                species,
                gene,
            })
        };
        members.extend(
            genes
                .split_whitespace()
                .map(member)
                .collect::<Result<Vec<_>>>()?,
        );
        Ok(())
    })?;
    let all = species::distinct(members.iter().map(|member| member.species));
    pair_members(members, &all, request)
}

fn species_and_gene(word: &str) -> Result<(&str, &str)> {
    let in_brackets = word
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('));
    let found = word
        .split_once('|')
        .or(in_brackets.map(|(gene, species)| (species, gene)));
    found.ok_or_else(|| {
        Error::data(format!(
            "the gene {} does not name its species",
            quoted(word)
        ))
        .with_hint("OrthoMCL writes species|gene; of OrthoFinder's files, read Orthogroups.tsv")
    })
}
