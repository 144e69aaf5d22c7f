//! Patterns, read from clauses such as `a -[R]-> b, !a -- c` or from ISMAGS codes.

use crate::model::error::{Error, Excerpt, Result};
use crate::model::graph::{Graph, Relation, Way};
use crate::text::words::{quoted, suggestion};

/// The search keeps its nodes in arrays of this size, and sets of them in one byte.
pub(super) const MOST_NODES: usize = 8;

/// A condition on the links between two of a pattern's nodes, with `a < b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Clause {
    pub a: usize,
    pub b: usize,
    pub relation: Relation,
    pub is_forbidden: bool,
}

/// A small connected network to look for.
#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    /// What the text calls each node.
    pub names: Vec<String>,
    /// Sorted, and each once.
    pub clauses: Vec<Clause>,
    /// The first this many nodes are sources; 0 for an undirected hyperedge.
    pub sources: usize,
}

/// The same relation, seen from its other end.
pub(super) fn reversed(relation: Relation) -> Relation {
    let way = match relation.way {
        Way::Forward => Way::Backward,
        Way::Backward => Way::Forward,
        way => way,
    };
    Relation { way, ..relation }
}

/// The relation that a link must meet to meet both, if a link can.
pub(super) fn common(a: Relation, b: Relation) -> Option<Relation> {
    let layer = a.layer.or(b.layer);
    let way = if a.way == Way::Either { b.way } else { a.way };
    (b.layer.is_none_or(|_| b.layer == layer) && [Way::Either, way].contains(&b.way))
        .then_some(Relation { layer, way })
}

impl Clause {
    pub fn new(a: usize, b: usize, relation: Relation, is_forbidden: bool) -> Self {
        let relation = if a < b { relation } else { reversed(relation) };
        Self {
            a: a.min(b),
            b: a.max(b),
            relation,
            is_forbidden,
        }
    }

    /// The same condition on the nodes that `image` puts in place of its own.
    pub fn moved(&self, image: &[usize]) -> Self {
        Self::new(
            image[self.a],
            image[self.b],
            self.relation,
            self.is_forbidden,
        )
    }

    /// The other node and the relation from it, if the clause is about `node`.
    pub fn towards(&self, node: usize) -> Option<(usize, Relation)> {
        match node {
            _ if node == self.b => Some((self.a, self.relation)),
            _ if node == self.a => Some((self.b, reversed(self.relation))),
            _ => None,
        }
    }
}

/// A place in a pattern's text.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_spaces(&mut self) -> Self {
        self.take_while(char::is_whitespace);
        *self
    }

    /// Passes over `token` if it comes next, and says whether it did.
    fn eat(&mut self, token: &str) -> bool {
        let is_there = self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    /// Makes `error` point at this place.
    fn mark(&self, error: Error) -> Error {
        let start = self.text[..self.at].rfind('\n').map_or(0, |at| at + 1);
        let column = self.text[start..self.at].chars().count();
        let text = self.text[start..].lines().next().unwrap_or("").to_owned();
        error.with_excerpt(Excerpt {
            place: format!("the pattern, at character {}", column + 1),
            text,
            column,
        })
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        self.mark(Error::argument(cause))
    }

    fn expected(&self, what: &str) -> Error {
        self.error(format!("expected {what} in the pattern"))
            .with_hint("clauses look like \"a -- b, b -> c, a -[layer]-> c, !c -[layer]- d\"")
    }

    /// Reads `--`, `->` or `<-`, or the same around a layer in brackets.
    fn link(&mut self, graph: &Graph) -> Result<Relation> {
        let start = self.skip_spaces();
        let is_backward = self.eat("<");
        if !self.eat("-") {
            return Err(start.expected("a link"));
        }
        let mut layer = None;
        if self.eat("[") {
            let place = *self;
            let name = self.take_while(|c| c != ']');
            if !self.eat("]-") {
                return Err(self.expected("\"]-\" or \"]->\""));
            }
            layer = Some(
                graph
                    .layer_called(name.trim())
                    .map_err(|error| place.mark(error))?,
            );
        } else if !self.eat("-") && !is_backward && !self.rest().starts_with('>') {
            return Err(start.expected("a link"));
        }
        let way = match (is_backward, self.eat(">")) {
            (true, true) => {
                return Err(start
                    .error("a link cannot point both ways")
                    .with_hint("write \"a -> b, b -> a\""));
            }
            (true, false) => Way::Backward,
            (false, true) => Way::Forward,
            (false, false) => Way::Either,
        };
        let layers = graph.layer_list();
        let cause = match layer.map(|layer| &layers[layer as usize]) {
            Some(layer) if !layer.directed => {
                format!("layer {} is undirected", quoted(&layer.name))
            }
            None if !graph.is_directed() => "the graph has no directed layer".to_owned(),
            _ => String::new(),
        };
        if way != Way::Either && !cause.is_empty() {
            return Err(start
                .error(cause)
                .with_hint("drop the arrowhead, or read the graph with the option `directed`"));
        }
        // With one layer, naming it or not asks the same, and symmetries must see that.
        Ok(Relation {
            layer: layer.filter(|_| layers.len() > 1),
            way,
        })
    }
}

impl Pattern {
    /// Reads clauses between commas. A required clause may be a chain, as in `a -- b -> c`.
    pub fn from_text(text: &str, graph: &Graph) -> Result<Self> {
        let mut pattern = Self::default();
        let mut places = Vec::new();
        let mut cursor = Cursor { text, at: 0 };
        loop {
            let start = cursor.skip_spaces();
            let is_forbidden = cursor.eat("!");
            let mut a = pattern.node(&mut cursor, &mut places)?;
            loop {
                let relation = cursor.link(graph)?;
                let b = pattern.node(&mut cursor, &mut places)?;
                if a == b {
                    return Err(start
                        .error("a clause links a node to itself, but graphs hold no self-loops"));
                }
                let clause = Clause::new(a, b, relation, is_forbidden);
                if pattern
                    .clauses
                    .iter()
                    .any(|other| contradict(&clause, other))
                {
                    return Err(start.error("the pattern both asks for this link and forbids it"));
                }
                pattern.clauses.push(clause);
                a = b;
                if is_forbidden || !cursor.skip_spaces().rest().starts_with(['-', '<']) {
                    break;
                }
            }
            cursor.skip_spaces();
            let has_comma = cursor.eat(",");
            if cursor.skip_spaces().rest().is_empty() {
                return pattern.finish(&places);
            }
            if !has_comma {
                return Err(cursor.expected("a comma"));
            }
        }
    }

    /// Reads one letter for each pair of nodes, in the order 12, 13, 23, 14, 24, 34 and so on.
    pub fn from_code(code: &str, graph: &Graph) -> Result<Self> {
        let text = code.trim();
        let mut letters = text
            .char_indices()
            .map(|(at, letter)| (Cursor { text, at }, letter));
        let length = text.chars().count();
        let Some(size) = (2..=MOST_NODES).find(|size| size * (size - 1) / 2 == length) else {
            return Err(Cursor {
                text,
                at: text.len(),
            }
            .error(format!(
                "a motif code has 1, 3, 6, 10, 15, 21 or 28 letters, not {length}"
            ))
            .with_hint("give one letter for each pair of nodes, and 0 for no link"));
        };
        let names = (1..=size).map(|node| node.to_string()).collect();
        let mut pattern = Self {
            names,
            ..Self::default()
        };
        let mut places = vec![Cursor { text, at: 0 }; size];
        let pairs = (1..size).flat_map(|b| (0..b).map(move |a| (a, b)));
        for ((a, b), (place, letter)) in pairs.zip(&mut letters) {
            if a == 0 {
                places[b] = place;
            }
            if letter == '0' {
                continue;
            }
            let layer = (graph.layer_called(&letter.to_uppercase().to_string()))
                .or_else(|error| {
                    graph
                        .layer_called(&letter.to_lowercase().to_string())
                        .or(Err(error))
                })
                .map_err(|error| place.mark(error))?;
            let way = match (
                graph.layer_list()[layer as usize].directed,
                letter.is_lowercase(),
            ) {
                (false, _) => Way::Either,
                (true, false) => Way::Forward,
                (true, true) => Way::Backward,
            };
            pattern.clauses.push(Clause::new(
                a,
                b,
                Relation {
                    layer: Some(layer),
                    way,
                },
                false,
            ));
        }
        pattern.finish(&places)
    }

    /// Reads a node's name and gives its number. For a new node it adds its place to `places`.
    fn node<'a>(&mut self, cursor: &mut Cursor<'a>, places: &mut Vec<Cursor<'a>>) -> Result<usize> {
        let start = cursor.skip_spaces();
        let name = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
        if name.is_empty() {
            return Err(start.expected("a node's name"));
        }
        if let Some(node) = self.names.iter().position(|known| known == name) {
            return Ok(node);
        }
        if self.names.len() == MOST_NODES {
            return Err(start.error(format!("a pattern has at most {MOST_NODES} nodes")));
        }
        self.names.push(name.to_owned());
        places.push(start);
        Ok(self.names.len() - 1)
    }

    /// Checks that the required links join all nodes, which first appear at `places`.
    fn finish(mut self, places: &[Cursor<'_>]) -> Result<Self> {
        self.clauses.sort_unstable();
        self.clauses.dedup();
        // One bit for each node that links lead to from the first. Every round reaches one further.
        let mut joined = 1_u8;
        for _ in &self.names {
            for ends in self.required().map(|clause| 1 << clause.a | 1 << clause.b) {
                joined |= if joined & ends != 0 { ends } else { 0 };
            }
        }
        match (0..self.names.len()).find(|node| joined >> node & 1 == 0) {
            None => Ok(self),
            Some(node) => {
                let apart = quoted(&self.names[node]);
                let first = quoted(&self.names[0]);
                Err(places[node].error(format!(
                    "the pattern is not connected: no links lead from {first} to {apart}"
                )))
            }
        }
    }

    /// The clauses that ask for a link.
    pub fn required(&self) -> impl Iterator<Item = &Clause> + Clone {
        self.clauses.iter().filter(|clause| !clause.is_forbidden)
    }

    /// Makes the nodes called `sources` the sources, and puts them first.
    pub fn with_sources(self, sources: &[String]) -> Result<Self> {
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        if let Some(name) = sources.iter().find(|name| !self.names.contains(name)) {
            return Err(Error::argument(format!(
                "sources names {}, which is no node of the pattern",
                quoted(name)
            ))
            .with_hint(suggestion(name, "nodes", &names)));
        }
        let (mut order, targets): (Vec<usize>, Vec<usize>) =
            (0..names.len()).partition(|&node| sources.contains(&self.names[node]));
        if order.is_empty() || targets.is_empty() {
            return Err(Error::argument(
                "sources must name some of the pattern's nodes, but not all",
            ));
        }
        let sources = order.len();
        order.extend(targets);
        let mut image = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            image[old] = new;
        }
        let mut clauses: Vec<Clause> = self
            .clauses
            .iter()
            .map(|clause| clause.moved(&image))
            .collect();
        clauses.sort_unstable();
        Ok(Self {
            names: order.iter().map(|&old| self.names[old].clone()).collect(),
            clauses,
            sources,
        })
    }
}

/// Whether one clause forbids every link that would satisfy the other.
fn contradict(a: &Clause, b: &Clause) -> bool {
    let (asked, forbidden) = if a.is_forbidden { (b, a) } else { (a, b) };
    (a.a, a.b) == (b.a, b.b)
        && a.is_forbidden != b.is_forbidden
        && common(asked.relation, forbidden.relation) == Some(asked.relation)
}
