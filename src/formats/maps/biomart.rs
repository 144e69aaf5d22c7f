//! Exports of homologues from Ensembl's BioMart, whose first columns describe one and the same gene.

use crate::formats::input::request::Request;
use crate::model::error::{Error, Result};
use crate::table::{Table, folded};
use crate::text::words::listed;

/// The header of a gene's own column, and how that of its homologue ends. The web site gives the
/// first four, and biomaRt the others.
const HEADERS: [(&str, &str); 6] = [
    ("Gene stable ID", "genestableid"),
    ("Gene name", "genename"),
    ("Ensembl Gene ID", "ensemblgeneid"),
    ("Associated Gene Name", "associatedgenename"),
    ("ensembl_gene_id", "homologensemblgene"),
    ("external_gene_name", "homologassociatedgenename"),
];

/// A gene's own column, and those that say the same of its homologues.
struct Counterparts {
    own: usize,
    others: Vec<usize>,
}

/// Those that the table has, ids before names.
fn counterparts(table: &Table) -> Vec<Counterparts> {
    let headers: Vec<String> = table.columns().into_iter().map(folded).collect();
    let find = |(own, ending): (&str, &str)| {
        let own = headers.iter().position(|header| *header == folded(own))?;
        let is_other = |&position: &usize| {
            let header = &headers[position];
            // biomaRt's getLDS numbers the headers of its second species.
            let is_numbered = header.strip_suffix('1') == Some(&headers[own]);
            let has_ending = header.ends_with(ending) && !header.starts_with("sourceof");
            position != own && (has_ending || is_numbered)
        };
        let others: Vec<usize> = (0..headers.len()).filter(is_other).collect();
        (!others.is_empty()).then_some(Counterparts { own, others })
    };
    HEADERS.into_iter().filter_map(find).collect()
}

pub(crate) fn fits(table: &Table, _: &Request<'_>) -> bool {
    !counterparts(table).is_empty()
}

/// The columns to pair. If one of them is `chosen`, the other is its counterpart.
pub(crate) fn pair(table: &Table, chosen: [Option<usize>; 2]) -> Result<[Option<usize>; 2]> {
    for Counterparts { own, others } in counterparts(table) {
        let other = match (chosen[0].or(chosen[1]), &others[..]) {
            (Some(end), _) if others.contains(&end) => end,
            (Some(end), _) if end != own => continue,
            (_, &[only]) => only,
            _ => {
                let headers = table.columns();
                let others = listed(others.iter().map(|&position| headers[position]), 6);
                let cause = format!("the export has homologues in several species: {others}");
                return Err(Error::argument(cause)
                    .with_hint("choose the columns with the options source and target"));
            }
        };
        let is_turned = chosen[0] == Some(other) || chosen[1] == Some(own);
        return Ok(if is_turned {
            [other, own]
        } else {
            [own, other]
        }
        .map(Some));
    }
    Ok(chosen)
}
