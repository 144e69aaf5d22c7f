//! Tables of synthetic data, and the random draws that fill them.

use std::collections::BTreeSet;

use crate::model::random::Random;

/// One table of synthetic data, with its rows sorted and each once.
pub(crate) struct Sheet {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: BTreeSet<Vec<String>>,
}

impl Sheet {
    pub(super) fn new(name: &'static str, columns: &'static [&'static str]) -> Self {
        Self {
            name,
            columns,
            rows: BTreeSet::new(),
        }
    }

    pub(super) fn add(&mut self, row: &[&str]) {
        self.rows
            .insert(row.iter().map(|&cell| cell.to_owned()).collect());
    }

    /// Adds each pair, with `more` cells after it.
    pub(super) fn add_pairs(&mut self, pairs: Vec<[&str; 2]>, more: &[&str]) {
        for pair in &pairs {
            self.add(&[pair, more].concat());
        }
    }

    /// Adds a row for each node of each of the `parts` of a set.
    pub(super) fn add_set(&mut self, set: &str, parts: &[&[String]]) {
        for node in parts.iter().copied().flatten() {
            self.add(&[set, node]);
        }
    }
}

/// Names such as `gene001`, numbered from 1.
pub(super) fn names(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|i| format!("{prefix}{i:03}")).collect()
}

impl Random {
    /// Close to normal, with mean 0 and variance 1. Sums are the same on every platform, which
    /// logarithms are not.
    pub(super) fn bell(&mut self) -> f64 {
        (0..12).map(|_| self.unit()).sum::<f64>() - 6.0
    }

    pub(super) fn pick<'a>(&mut self, names: &'a [String]) -> &'a str {
        &names[(self.unit() * names.len() as f64) as usize]
    }

    /// Each pair within `names`, with the given chance.
    pub(super) fn within<'a>(&mut self, names: &'a [String], chance: f64) -> Vec<[&'a str; 2]> {
        let pairs = names
            .iter()
            .enumerate()
            .flat_map(|(i, a)| names[i + 1..].iter().map(move |b| [a.as_str(), b]));
        pairs.filter(|_| self.unit() < chance).collect()
    }

    /// Each pair from `from` to `to`, with the given chance.
    pub(super) fn across<'a>(
        &mut self,
        from: &'a [String],
        to: &'a [String],
        chance: f64,
    ) -> Vec<[&'a str; 2]> {
        let pairs = from
            .iter()
            .flat_map(|a| to.iter().map(move |b| [a.as_str(), b]));
        pairs.filter(|_| self.unit() < chance).collect()
    }
}
