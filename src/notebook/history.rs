//! The cells that the kernel has run, which consoles ask for.

use regex::Regex;
use serde_json::{Value as Json, json};

use super::wire::Request;

/// Nothing is kept from one start of the kernel to the next, so each is the first session.
const SESSION: i64 = 1;

struct Entry {
    /// The cell's execution count.
    number: usize,
    code: String,
    /// The text of the cell's value, if it had one.
    output: Option<String>,
}

#[derive(Default)]
pub(super) struct History(Vec<Entry>);

impl History {
    /// The execution count of the last cell.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, code: &str) {
        self.0.push(Entry {
            number: self.count() + 1,
            code: code.to_owned(),
            output: None,
        });
    }

    /// Records the value of the last cell.
    pub fn set_output(&mut self, output: String) {
        if let Some(entry) = self.0.last_mut() {
            entry.output = Some(output);
        }
    }

    /// The entries that a `history_request` asks for, oldest first.
    pub fn answer(&self, request: &Request) -> Json {
        let most = request.number("n").unwrap_or(usize::MAX);
        let entries = match request.content["hist_access_type"].as_str() {
            Some("range") => self.range(request),
            Some("search") => last(self.search(request), most),
            _ => last(self.0.iter().collect(), most),
        };
        let with_output = request.flag("output", false);
        let tuple = |entry: &Entry| {
            if with_output {
                json!([SESSION, entry.number, [entry.code, entry.output]])
            } else {
                json!([SESSION, entry.number, entry.code])
            }
        };
        entries.into_iter().map(tuple).collect()
    }

    fn range(&self, request: &Request) -> Vec<&Entry> {
        // Session 0 is the current one, and a stop of 0 is none.
        let session = request.content["session"].as_i64().unwrap_or(0);
        if ![0, SESSION].contains(&session) {
            return Vec::new();
        }
        let stop = request.number("stop").filter(|&stop| stop > 0);
        let numbers = request.number("start").unwrap_or(0)..stop.unwrap_or(usize::MAX);
        let entries = self.0.iter();
        entries
            .filter(|entry| numbers.contains(&entry.number))
            .collect()
    }

    /// In the pattern, `*` stands for any text and `?` for any character.
    fn search(&self, request: &Request) -> Vec<&Entry> {
        let glob = request.content["pattern"].as_str().unwrap_or("*");
        let pattern = regex::escape(glob).replace(r"\*", ".*").replace(r"\?", ".");
        // Only a pattern of absurd length fails to compile.
        let Ok(pattern) = Regex::new(&format!("(?s)^{pattern}$")) else {
            return Vec::new();
        };
        let allows_repeats = !request.flag("unique", false);
        let mut seen = foldhash::HashSet::default();
        // Of equal cells the latest is kept.
        let mut found: Vec<&Entry> = (self.0.iter().rev())
            .filter(|entry| pattern.is_match(&entry.code))
            .filter(|entry| allows_repeats || seen.insert(&entry.code))
            .collect();
        found.reverse();
        found
    }
}

fn last(mut entries: Vec<&Entry>, most: usize) -> Vec<&Entry> {
    entries.split_off(entries.len().saturating_sub(most))
}
