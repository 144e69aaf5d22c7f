//! Completion and help at a cursor, for the prompt and the kernel. No user code is run for it.

use rhai::Dynamic;

use super::reference;
use crate::cluster::clustering::Clustering;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::script::bindings;
use crate::script::engine::diagnose::function_names;
use crate::script::engine::interpreter::Interpreter;
use crate::script::registry::{self, Form};
use crate::script::values::cells::Row;
use crate::script::values::convert::type_name;
use crate::script::values::value::Value;
use crate::table::Table;

const KEYWORDS: [&str; 13] = [
    "let", "const", "for", "in", "if", "else", "while", "fn", "return", "true", "false", "print",
    "switch",
];

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The text before the word that ends `text`, and that word.
fn last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_word).len())
}

/// The brackets that are open at the end of `code`, and the quote if a string is.
fn open_places(code: &str) -> (Vec<usize>, Option<usize>) {
    let (mut brackets, mut quote, mut characters) = (Vec::new(), None, code.char_indices());
    while let Some((at, c)) = characters.next() {
        match (c, quote) {
            ('\\', Some(_)) => drop(characters.next()),
            ('"' | '\n', Some(_)) => quote = None,
            (_, Some(_)) => {}
            ('"', None) => quote = Some(at),
            ('/', None) if code[at..].starts_with("//") => {
                drop(characters.find(|next| next.1 == '\n'))
            }
            ('(' | '[' | '{', None) => brackets.push(at),
            (')' | ']' | '}', None) => drop(brackets.pop()),
            _ => {}
        }
    }
    (brackets, quote)
}

/// The text before the name of the innermost open call, and that name.
fn open_call(code: &str) -> Option<(&str, &str)> {
    let calls = open_places(code)
        .0
        .into_iter()
        .rev()
        .filter(|&at| code[at..].starts_with('('));
    calls
        .map(|at| last_word(&code[..at]))
        .find(|call| !call.1.is_empty())
}

/// The headers of a table that a property gives, found without building a large one.
fn property_table(owner: &Dynamic, property: &str) -> Option<Table> {
    let small = |hypergraph: &Hypergraph| hypergraph.select(&[], false);
    if let Some(found) = owner.read_lock::<Clustering>() {
        let (monitor, hypergraph) = (Monitor::default(), small(found.hypergraph()));
        let found = hypergraph.components(&monitor).ok()?;
        let tables = [
            ("clusters", found.clusters()),
            ("nodes", found.nodes()),
            ("edges", found.edges()),
            ("links", found.links(&monitor)),
        ];
        return tables.into_iter().find(|table| table.0 == property)?.1.ok();
    }
    match (
        owner.read_lock::<Hypergraph>(),
        owner.read_lock::<Graph>(),
        property,
    ) {
        (Some(hypergraph), _, "nodes") => small(&hypergraph).nodes().ok(),
        (Some(hypergraph), _, "edges") => small(&hypergraph).edges().ok(),
        (_, Some(graph), "nodes") => graph.nodes().ok(),
        (_, Some(graph), "links") => graph.links().ok(),
        _ => None,
    }
}

impl Interpreter {
    /// The type of the expression that ends `code`, if its last name tells.
    fn type_before(&self, code: &str) -> Option<&'static str> {
        let code = code.trim_end();
        if code.ends_with("\"]") {
            return Some("Column");
        }
        let (before, name) = code
            .strip_suffix(')')
            .map_or(Some(last_word(code)), open_call)?;
        if !before.ends_with('.') && !code.ends_with(')') {
            return self
                .scope
                .get(name)
                .map(|value| type_name(&value.flatten_clone()));
        }
        let mut results = bindings::all()
            .filter(|function| function.name == name)
            .map(registry::Function::result_type);
        results
            .next()
            .filter(|&first| first != "any" && results.all(|other| other == first))
    }

    /// The columns of the tables that the current statement mentions, or else of all in scope.
    fn columns_near(&self, code: &str) -> Vec<String> {
        let statement = code.rsplit(';').next().unwrap_or(code);
        let table_in = |value: &Dynamic| {
            value
                .read_lock::<Table>()
                .map(|t| t.clone())
                .or_else(|| Some(value.read_lock::<Row>()?.table.clone()))
        };
        let mut tables = Vec::new();
        for chain in statement.split(|c| !is_word(c) && c != '.') {
            let mut names = chain.split('.');
            if let Some(value) = names.next().and_then(|name| self.scope.get(name)) {
                tables.extend(table_in(value).or_else(|| property_table(value, names.next()?)));
            }
        }
        if tables.is_empty() {
            tables.extend(
                self.scope
                    .iter_raw()
                    .filter_map(|variable| table_in(variable.2)),
            );
        }
        tables
            .iter()
            .flat_map(Table::columns)
            .map(str::to_owned)
            .collect()
    }

    /// Where the text to replace starts in `code`, which ends at the cursor, and what could replace it.
    pub(crate) fn complete(&self, code: &str) -> (usize, Vec<String>) {
        let ((brackets, quote), (before, _)) = (open_places(code), last_word(code));
        let in_options = brackets.last().is_some_and(|&at| code[..at].ends_with('#'))
            && before.trim_end().ends_with(['{', ',']);
        let start = quote.map_or(before.len(), |quote| quote + 1);
        let mut choices: Vec<String> = if quote.is_some() {
            let literal = |name: String| name.replace('\\', "\\\\").replace('"', "\\\"");
            self.columns_near(code)
                .into_iter()
                .filter(|name| !name.contains(char::is_control))
                .map(literal)
                .collect()
        } else if let Some((_, name)) = open_call(code).filter(|_| in_options) {
            let functions = bindings::all().filter(|function| function.name == name);
            functions
                .flat_map(|function| &function.options)
                .map(|option| option.0.to_owned())
                .collect()
        } else if let Some(owner) = before.strip_suffix('.') {
            match self.type_before(owner) {
                Some("string" | "array" | "map" | "int" | "float") => function_names(&self.engine),
                owner => {
                    let fits = |function: &&registry::Function| {
                        function
                            .receiver()
                            .is_some_and(|r| owner.is_none_or(|owner| owner == r.type_name))
                    };
                    let columns = if matches!(owner, None | Some("Row")) {
                        self.columns_near(code)
                    } else {
                        Vec::new()
                    };
                    let columns = columns.into_iter().filter(|name| name.chars().all(is_word));
                    bindings::all()
                        .filter(fits)
                        .map(|function| function.name.to_owned())
                        .chain(columns)
                        .collect()
                }
            }
        } else {
            let functions = bindings::all()
                .filter(|function| matches!(function.form, Form::Function | Form::Overload));
            let own = self
                .library
                .iter_functions()
                .map(|function| function.name)
                .filter(|name| !name.contains('$'));
            let names = self
                .scope
                .iter_raw()
                .map(|variable| variable.0)
                .chain(own)
                .chain(KEYWORDS);
            names
                .chain(functions.map(|function| function.name))
                .map(str::to_owned)
                .collect()
        };
        choices.retain(|choice| choice.starts_with(&code[start..]));
        choices.sort_unstable();
        choices.dedup();
        (start, choices)
    }

    /// Help on the name at byte `cursor`, or else on the call around it.
    pub(crate) fn inspect(&self, code: &str, cursor: usize) -> Option<String> {
        let end = code.len() - code[cursor..].trim_start_matches(is_word).len();
        let describe = |(before, name): (&str, &str)| match before.strip_suffix('.') {
            Some(owner) => (self
                .type_before(owner)
                .and_then(|owner| reference::about(&format!("{owner}.{name}")).ok()))
            .or_else(|| reference::about(name).ok()),
            None => self
                .scope
                .get(name)
                .map(|value| Value(value.flatten_clone()).to_string())
                .or_else(|| reference::about(name).ok()),
        };
        let just_closed = || open_call(code[..cursor].strip_suffix(')')?);
        describe(last_word(&code[..end]))
            .or_else(|| describe(just_closed().or_else(|| open_call(&code[..cursor]))?))
    }
}
