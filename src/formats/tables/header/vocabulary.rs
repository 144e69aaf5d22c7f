//! The words that headers are made of, and the genes that look like them.

use std::borrow::Cow;

/// Words of which headers are made, and names seldom are.
const WORDS: &str = "source target from to node nodes vertex gene genes protein proteins interactor bait prey \
    regulator tf src dst head tail weight score value layer type interaction relation kind name id symbol \
    user item article tag tags set term pathway go module cluster group count rating timestamp label query \
    subject ortholog orthologue homolog species edge edges evalue similarity identity confidence length \
    yeast human mouse fly worm rat zebrafish arabidopsis first second left right column col index";

/// Words of [`WORDS`] that in capitals are also genes.
const GENES: [&str; 4] = ["SET", "TF", "SRC", "DST"];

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

pub(super) fn is_word(word: &str) -> bool {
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
pub(super) fn is_gene_symbol(cell: &str) -> bool {
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_inner_digit = has_digit(stem) && stem.chars().all(char::is_alphanumeric);
    let mut letters = stem.split(|c: char| c.is_ascii_digit());
    GENES.contains(&stem) || (has_inner_digit && letters.all(|part| part.len() <= 3))
}

pub(super) fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// Whether every cell of `row` is a word of headers.
pub(crate) fn is_all_words(row: &[Cow<'_, str>]) -> bool {
    row.len() > 1 && row.iter().all(|cell| is_label(cell, &[]))
}

/// Whether `cell` has only the words of a header, and no first cell `below` has any.
pub(super) fn is_label(cell: &str, below: &[&[Cow<'_, str>]]) -> bool {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_falls_into_words() {
        assert_eq!(words("FromNodeId2"), ["from", "node", "id"]);
        assert_eq!(words("#gene_A (HGNC)"), ["gene", "a", "hgnc"]);
    }
}
