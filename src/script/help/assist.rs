//! Completion and help at a cursor, for the prompt and the kernel. No user code is run for it.

use rhai::Dynamic;

use super::reference;
use crate::cluster::clustering::Clustering;
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::script::bindings;
use crate::script::engine::interpreter::Interpreter;
use crate::script::engine::lookup::function_names;
use crate::script::registry;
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

/// The places of what is still open at the end of some code.
#[derive(Default)]
struct Open {
    brackets: Vec<usize>,
    quote: Option<usize>,
}

fn open_places(code: &str) -> Open {
    let mut open = Open::default();
    let mut characters = code.char_indices();
    while let Some((at, c)) = characters.next() {
        match (c, open.quote) {
            ('\\', Some(_)) => drop(characters.next()),
            ('"' | '\n', Some(_)) => open.quote = None,
            (_, Some(_)) => {}
            ('"', None) => open.quote = Some(at),
            ('/', None) if code[at..].starts_with("//") => {
                characters.find(|&(_, next)| next == '\n');
            }
            ('(' | '[' | '{', None) => open.brackets.push(at),
            (')' | ']' | '}', None) => drop(open.brackets.pop()),
            _ => {}
        }
    }
    open
}

/// The name in `?name` or `name?`, which is empty after a question mark alone.
fn asked_about(code: &str) -> Option<&str> {
    let code = code.trim();
    let name = code.trim_matches('?').trim();
    let is_name = name.chars().all(|c| is_word(c) || c == '.');
    (is_name && name.len() < code.len()).then_some(name)
}

/// The text before the name of the innermost open call, and that name.
fn open_call(code: &str) -> Option<(&str, &str)> {
    let calls = open_places(code)
        .brackets
        .into_iter()
        .rev()
        .filter(|&at| code[at..].starts_with('('));
    calls
        .map(|at| last_word(&code[..at]))
        .find(|(_, name)| !name.is_empty())
}

/// The headers of a table that a property gives, found without building a large one.
fn property_table(owner: &Dynamic, property: &str) -> Option<Table> {
    let small = |hypergraph: &Hypergraph| hypergraph.select(&[], false);
    if let Some(found) = owner.read_lock::<Clustering>() {
        let monitor = Monitor::default();
        let found = small(found.hypergraph()).components(&monitor).ok()?;
        return match property {
            "clusters" => found.clusters().ok(),
            "nodes" => found.nodes().ok(),
            "edges" => found.edges().ok(),
            "links" => found.links(&monitor).ok(),
            _ => None,
        };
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
            if self.is_row_parameter(before, name) {
                return Some("Row");
            }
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

    /// Whether `code` ends in a closure that a table's method calls with each row as `name`.
    fn is_row_parameter(&self, code: &str, name: &str) -> bool {
        let owner = || {
            let statement = code.rsplit(';').next()?;
            let (call, _) = statement.rsplit_once(&format!("|{name}|"))?;
            let (receiver, _) = open_call(call)?;
            self.type_before(receiver.strip_suffix('.')?)
        };
        owner() == Some("Table")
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

    /// The names of columns, as they are written between quotes.
    fn quoted_columns(&self, code: &str) -> Vec<String> {
        let names = self.columns_near(code).into_iter();
        names
            .filter(|name| !name.contains(char::is_control))
            .map(|name| name.replace('\\', "\\\\").replace('"', "\\\""))
            .collect()
    }

    /// What can follow the dot after `expression`, with which `code` nearly ends.
    fn members_of(&self, expression: &str, code: &str) -> Vec<String> {
        let owner = self.type_before(expression);
        if matches!(owner, Some("string" | "array" | "map" | "int" | "float")) {
            return function_names(&self.engine);
        }
        let mut names: Vec<String> = bindings::all()
            .filter(|function| function.owner().is_some())
            .filter(|function| owner.is_none() || function.owner() == owner)
            .map(|function| function.name.to_owned())
            .collect();
        if matches!(owner, None | Some("Row")) {
            let columns = self.columns_near(code).into_iter();
            names.extend(columns.filter(|name| name.chars().all(is_word)));
        }
        names
    }

    /// The variables, keywords and functions with which an expression can start.
    fn free_names(&self) -> Vec<String> {
        let ours = bindings::all().filter(|function| function.owner().is_none());
        let own = self.library.iter_functions().map(|function| function.name);
        let variables = self.scope.iter_raw().map(|(name, ..)| name);
        variables
            // Closures are functions with such names.
            .chain(own.filter(|name| !name.contains('$')))
            .chain(KEYWORDS)
            .chain(ours.map(|function| function.name))
            .map(str::to_owned)
            .collect()
    }

    /// Where the text to replace starts in `code`, which ends at the cursor, and what could replace it.
    pub(crate) fn complete(&self, code: &str) -> (usize, Vec<String>) {
        let Open { brackets, quote } = open_places(code);
        let (before, _) = last_word(code);
        let is_key = brackets.last().is_some_and(|&at| code[..at].ends_with('#'))
            && before.trim_end().ends_with(['{', ',']);
        let start = quote.map_or(before.len(), |quote| quote + 1);
        let mut choices = if quote.is_some() {
            self.quoted_columns(code)
        } else if is_key && let Some((_, name)) = open_call(code) {
            let functions = bindings::all().filter(|function| function.name == name);
            let options = functions.flat_map(|function| &function.options);
            options.map(|&key| key.to_owned()).collect()
        } else if let Some(expression) = before.strip_suffix('.') {
            self.members_of(expression, code)
        } else {
            self.free_names()
        };
        choices.retain(|choice| choice.starts_with(&code[start..]));
        choices.sort_unstable();
        choices.dedup();
        (start, choices)
    }

    /// Help on the variable, function or member `name`, which follows the code `before`.
    fn describe(&self, before: &str, name: &str) -> Result<String> {
        let exact = match before.strip_suffix('.') {
            Some(expression) => {
                let owner = self.type_before(expression).unwrap_or(expression);
                reference::about(&format!("{owner}.{name}")).ok()
            }
            None => (self.scope.get(name)).map(|value| Value(value.flatten_clone()).to_string()),
        };
        exact.map_or_else(|| reference::about(name), Ok)
    }

    /// Help on the name at byte `cursor`, or else on the call around it.
    pub(crate) fn inspect(&self, code: &str, cursor: usize) -> Option<String> {
        let end = code.len() - code[cursor..].trim_start_matches(is_word).len();
        let describe = |(before, name)| self.describe(before, name).ok();
        let typed = &code[..cursor];
        let just_closed = || open_call(typed.strip_suffix(')')?);
        describe(last_word(&code[..end]))
            .or_else(|| describe(just_closed().or_else(|| open_call(typed))?))
    }

    /// The help that `code` asks for, if it is `?name` or `name?`. A lone `?` lists the functions.
    pub(crate) fn help(&self, code: &str) -> Option<Result<String>> {
        let (before, name) = match asked_about(code)? {
            "" => return Some(Ok(reference::index())),
            subject => last_word(subject),
        };
        let help = self.describe(before, name);
        Some(help.map(|text| format!("{}\n", text.trim_end())))
    }

    /// Whether `code` is ready to run, could become so with more lines, or (`None`) is wrong.
    pub(crate) fn is_complete(&self, code: &str) -> Option<bool> {
        match asked_about(code) {
            Some(_) => Some(true),
            None => self.is_complete_code(code),
        }
    }
}
