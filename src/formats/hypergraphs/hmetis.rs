//! The format of hMETIS: `edges nodes [code]`, a line for each hyperedge, then any node weights.

use crate::formats::input::Text;
use crate::formats::input::request::Request;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::HypergraphBuilder;
use crate::model::nodes::DEFAULT_KIND;
use crate::text::words::{count, grouped, quoted};

const COMMENTS: &[char] = &['%', '#'];

struct Header {
    edges: usize,
    nodes: usize,
    has_edge_weights: bool,
    has_node_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let numbers: Vec<usize> = line
            .split_whitespace()
            .take(4)
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()?;
        let (edges, nodes, code) = match numbers[..] {
            [edges, nodes] => (edges, nodes, 0),
            [edges, nodes, code @ (0 | 1 | 10 | 11)] => (edges, nodes, code),
            _ => return None,
        };
        Some(Self {
            edges,
            nodes,
            has_edge_weights: code % 10 == 1,
            has_node_weights: code >= 10,
        })
    }

    fn lines(&self) -> usize {
        self.edges
            .saturating_add(if self.has_node_weights { self.nodes } else { 0 })
    }

    fn node(&self, word: &str) -> Option<usize> {
        word.parse()
            .ok()
            .filter(|node| (1..=self.nodes).contains(node))
    }
}

/// Whether a `%` comment comes first, and then a line that could be this format's header.
pub(crate) fn is_announced(text: &Text) -> bool {
    text.content(&['#'])
        .next()
        .is_some_and(|line| line.1.trim_start().starts_with('%'))
        && text
            .content(COMMENTS)
            .next()
            .is_some_and(|line| Header::parse(line.1).is_some())
}

/// Whether the first line counts the others and their nodes, as this format's does.
pub(crate) fn fits(text: &Text) -> bool {
    let mut lines = text.content(COMMENTS).map(|line| line.1);
    lines.next().and_then(Header::parse).is_some_and(|header| {
        let is_edge = |line: &str| {
            line.split_whitespace()
                .skip(header.has_edge_weights.into())
                .all(|word| header.node(word).is_some())
        };
        lines.clone().take(header.edges.min(100)).all(is_edge) && lines.count() == header.lines()
    })
}

pub(crate) fn read(text: &Text, request: &Request<'_>) -> Result<HypergraphBuilder> {
    let mut lines = text.content(COMMENTS);
    let (first, header) = lines.next().unwrap_or((1, ""));
    let header = Header::parse(header).ok_or_else(|| {
        Error::data(
            "an hMETIS file starts with its numbers of hyperedges and nodes, then perhaps 1, 10 or 11",
        )
        .at_line(first)
    })?;
    let mut builder = HypergraphBuilder::default();
    let kind = builder.nodes.kind(DEFAULT_KIND);
    let mut members = Vec::new();
    let mut seen = 0;
    let mut add = |line: &str, seen: usize| {
        let mut words = line.split_whitespace();
        let mut weight = || {
            let word = words.next().unwrap_or("");
            word.parse::<f64>()
                .map_err(|_| Error::data(format!("the weight {} is not a number", quoted(word))))
        };
        if seen >= header.lines() {
            return Err(Error::data(format!(
                "the header promises only {}",
                count(header.lines(), "line")
            )));
        } else if seen >= header.edges {
            weight()?;
            return words.next().map_or(Ok(()), |_| {
                Err(Error::data("a line of node weights has one number"))
            });
        }
        let weight = if header.has_edge_weights {
            weight()?
        } else {
            1.0
        };
        members.clear();
        for word in words {
            let outside = || {
                Error::data(format!(
                    "{} is not a node from 1 to {}",
                    quoted(word),
                    grouped(header.nodes)
                ))
            };
            members.push(builder.nodes.node(
                kind,
                itoa::Buffer::new().format(header.node(word).ok_or_else(outside)?),
            ));
        }
        builder.push(&mut members, None, weight)
    };
    for (number, line) in lines {
        request.monitor.check_at(number)?;
        add(line, seen).or_else(|error| request.bad_row(error.at_line(number)))?;
        seen += 1;
    }
    if seen < header.lines() {
        let cause = format!(
            "the header promises {}, but the file has {}",
            count(header.lines(), "more line"),
            grouped(seen)
        );
        return Err(Error::data(cause)
            .at_line(first)
            .with_hint("the file may be cut short"));
    }
    request.note_count(header.lines() - header.edges, "node", |nodes| {
        format!("ignored the weights of {nodes}")
    });
    Ok(builder)
}
