//! When a name stands for a header that is not quite the same, as `p_value` does for `P-value`.

/// Signs that make another quantity of a name, as in `CD4+` or `-log10(p)`.
const SIGNS: &str = "+-−–⁺⁻±<>=≤≥↑↓";

/// Punctuation that only parts or encloses words.
const SPACING: &str = "_.,:;()[]{}\"";

/// A header without its case, spaces and punctuation.
pub(crate) fn folded(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// What a header says, whatever its case and spacing.
#[derive(Default)]
struct Meaning {
    /// The letters, digits and signs. A point stands wherever digits were parted, as in `1.5`.
    words: String,
    /// All other symbols, such as `%` and `#`.
    symbols: String,
}

impl Meaning {
    fn of(name: &str) -> Self {
        let characters: Vec<char> = name.chars().collect();
        let mut meaning = Self::default();
        for (i, &c) in characters.iter().enumerate() {
            if c.is_alphanumeric() {
                let parts_digits = c.is_ascii_digit()
                    && meaning.words.ends_with(|last: char| last.is_ascii_digit())
                    && !characters[i - 1].is_ascii_digit();
                meaning.words.extend(parts_digits.then_some('.'));
                meaning.words.extend(c.to_lowercase());
            } else if c.is_whitespace() || SPACING.contains(c) || is_hyphen(&characters, i) {
                continue;
            } else if SIGNS.contains(c) {
                meaning.words.push(if "−–⁻".contains(c) { '-' } else { c });
            } else {
                meaning.symbols.push(c);
            }
        }
        meaning
    }
}

/// Whether character `i` is a dash between two words, and so no minus.
fn is_hyphen(characters: &[char], i: usize) -> bool {
    match characters.get(i.saturating_sub(1)..i + 2) {
        Some(&[' ', '-' | '–', ' ']) => true,
        Some(&[before, '-' | '–', after]) => before.is_alphanumeric() && after.is_alphanumeric(),
        _ => false,
    }
}

/// The position of the only header that `name` can stand for. A name may leave out all the symbols
/// of a header, such as the `#` of `#source`, but must not have others.
pub(super) fn only_near(name: &str, headers: &[&str]) -> Option<usize> {
    let wanted = Meaning::of(name);
    let fits = |header: &str| {
        let header = Meaning::of(header);
        header.words == wanted.words
            && (wanted.symbols.is_empty() || header.symbols == wanted.symbols)
    };
    let mut near = (0..headers.len()).filter(|&i| !wanted.words.is_empty() && fits(headers[i]));
    near.next().filter(|_| near.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::only_near;

    #[test]
    fn case_and_spacing_may_differ() {
        for [name, header] in [
            ["p_value", "P-value"],
            ["pvalue", "p.value"],
            ["gene_name", "Gene - name"],
            ["source", "#Source"],
            ["il6", "IL-6"],
            ["cd4 +", "CD4+"],
            ["-log10_p", "−log10(p)"],
            ["dose_1_5", "Dose 1.5"],
        ] {
            assert_eq!(only_near(name, &["other", header]), Some(1), "{name}");
        }
    }

    #[test]
    fn signs_and_numbers_may_not() {
        for [name, header] in [
            ["CD4-", "CD4+"],
            ["CD4", "CD4+"],
            ["CD4 cells", "CD4- cells"],
            ["CD4+CD8-", "CD4-CD8+"],
            ["log10(p)", "-log10(p)"],
            ["-log10(p)", "log10(p)"],
            ["p<0.05", "p>0.05"],
            ["dose 15", "dose 1.5"],
            ["% reads", "# reads"],
            ["a/b", "a*b"],
        ] {
            assert_eq!(only_near(name, &[header]), None, "{name}");
        }
    }
}
