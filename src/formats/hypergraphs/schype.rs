//! SCHype's format: one hyperedge a line, `|` before the targets and `>` before the weight.

use std::io::Write;

use crate::formats::input::request::Request;
use crate::formats::input::{Text, trim};
use crate::model::error::{Error, Result};
use crate::model::hypergraph::{Hypergraph, HypergraphBuilder};
use crate::model::monitor::Monitor;
use crate::model::nodes::Nodes;
use crate::text::syntax::word_setting;
use crate::text::words::quoted;

/// A comment that marks a file which could otherwise pass for another format.
pub(crate) const SIGNATURE: &str = "# SCHype";

/// What SCHype's flags say that a file holds.
#[derive(Clone, Copy)]
pub(crate) struct Declared {
    pub directed: bool,
    pub weighted: bool,
}

impl Declared {
    fn check(self, is_directed: bool, has_weight: bool) -> Result<()> {
        let (cause, hint) = match (is_directed, has_weight) {
            (true, _) if !self.directed => (
                "the hyperedge is directed, since it has a |",
                "add -dir true",
            ),
            (false, _) if self.directed => (
                "the hyperedge has no | between sources and targets",
                "leave out -dir true",
            ),
            (_, true) if !self.weighted => {
                ("the hyperedge has a weight, after >", "add -weighted true")
            }
            _ => return Ok(()),
        };
        Err(Error::data(cause).with_hint(hint))
    }
}

fn names(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split_ascii_whitespace()
        .map(trim)
        .filter(|name| !name.is_empty())
}

pub(crate) fn read(
    text: &Text,
    request: &Request<'_>,
    declared: Option<Declared>,
) -> Result<HypergraphBuilder> {
    let mut builder = HypergraphBuilder::new(declared.is_some_and(|declared| declared.directed));
    let mut lone = 0;
    let mut weighted = 0;
    let mut unweighted = 0;
    let has_marks = memchr::memchr2(b'|', b'>', text.whole().as_bytes()).is_some();
    let mut add = |line: &str| {
        let split = |text, mark| {
            if has_marks {
                str::split_once(text, mark)
            } else {
                None
            }
        };
        let (nodes, weight) =
            split(line, '>').map_or((line, None), |(nodes, weight)| (nodes, Some(trim(weight))));
        let (sources, targets) =
            split(nodes, '|').map_or((nodes, None), |(sources, targets)| (sources, Some(targets)));
        let as_lines = || {
            format!(
                "if names hold | or >, give {}",
                word_setting("format", "lines")
            )
        };
        if targets.is_some_and(|targets| targets.contains('|')) {
            return Err(Error::data("the line has more than one |").with_hint(as_lines()));
        }
        let not_number = |text: &str| {
            Error::data(format!("the weight {} is not a number", quoted(text)))
                .with_hint(as_lines())
        };
        let weight = weight
            .map(|text| text.parse::<f64>().map_err(|_| not_number(text)))
            .transpose()?;
        if targets.is_none() && names(sources).nth(1).is_none() {
            lone += 1;
            return Ok(());
        }
        declared.map_or(Ok(()), |declared| {
            declared.check(targets.is_some(), weight.is_some())
        })?;
        *(if weight.is_some() {
            &mut weighted
        } else {
            &mut unweighted
        }) += 1;
        builder.push_names(names(sources), targets.map(names), weight.unwrap_or(1.0))
    };
    for (number, line) in text.content(&['#']) {
        request.monitor.check_at(number)?;
        add(line).or_else(|error| request.bad_row(error.at_line(number)))?;
    }
    request.note_count(lone, "line", |lines| match declared {
        Some(_) => format!("skipped {lines} with one node"),
        None => format!(
            "skipped {lines} with one node; {} keeps them",
            word_setting("format", "lines")
        ),
    });
    if weighted > 0 || declared.is_some_and(|declared| declared.weighted) {
        request.note_count(unweighted, "line", |lines| {
            format!("gave weight 1 to {lines} without one")
        });
    }
    Ok(builder)
}

/// Each node's name in a file that has no kinds. Fails if two would be the same.
pub(crate) fn labels(nodes: &Nodes) -> Result<Vec<String>> {
    let labels: Vec<String> = nodes.ids().map(|node| nodes.label(node)).collect();
    if nodes.kinds().iter().any(|kind| kind.contains(':')) {
        let mut seen = foldhash::HashSet::default();
        if let Some(label) = labels.iter().find(|label| !seen.insert(label.as_str())) {
            return Err(Error::data(format!(
                "two nodes of different kinds would both be written as {}",
                quoted(label)
            )));
        }
    }
    Ok(labels)
}

/// A hyperedge's nodes, with a bar before any targets.
fn words<'a>(
    hypergraph: &'a Hypergraph,
    edge: usize,
    name: impl Fn(u32) -> &'a str + Copy,
) -> impl Iterator<Item = &'a str> {
    let [sources, targets] = hypergraph
        .sides(edge)
        .map(|side| side.iter().map(move |&node| name(node)));
    sources
        .chain(hypergraph.is_directed().then_some("|"))
        .chain(targets)
}

pub(crate) fn write(hypergraph: &Hypergraph, out: &mut dyn Write, monitor: &Monitor) -> Result<()> {
    let refuse = |what: String| {
        Err(Error::data(format!("SCHype's format cannot hold {what}"))
            .with_hint("write HIF instead, as .hif"))
    };
    let labels = labels(hypergraph.node_set())?;
    let is_unfit = |name: &&String| {
        name.starts_with('#')
            || name
                .contains(|c: char| c.is_whitespace() || c.is_control() || "|>\u{feff}".contains(c))
    };
    if let Some(name) = labels.iter().find(is_unfit) {
        return refuse(format!(
            "the name {}: it allows no spaces, | or >, nor a leading #",
            quoted(name)
        ));
    }
    if hypergraph.node_set().kinds().len() > 1 {
        monitor.note("SCHype's format has no kinds, so nodes are written as kind:name");
    }
    // Numbers alone may look like hMETIS, and some other names like JSON or quoted text.
    let is_numeric = labels
        .iter()
        .all(|name| name.bytes().all(|byte| byte.is_ascii_digit()));
    let first = hypergraph
        .members()
        .iter()
        .next()
        .and_then(|edge| edge.first())
        .map(|&node| &labels[node as usize]);
    let may_count = first.is_some_and(|name| {
        name.parse()
            .is_ok_and(|count: usize| count < hypergraph.num_edges())
    });
    if (is_numeric && may_count)
        || labels
            .iter()
            .any(|name| name.contains(['"', '%', '{', '[']))
    {
        writeln!(out, "{SIGNATURE}")?;
    }
    for edge in 0..hypergraph.num_edges() {
        monitor.check_at(edge)?;
        if !hypergraph.is_directed() && hypergraph.members()[edge].len() < 2 {
            return refuse(format!(
                "hyperedge {edge}, since it skips those of fewer than two nodes"
            ));
        }
        let line = words(hypergraph, edge, |node| &labels[node as usize])
            .collect::<Vec<_>>()
            .join("\t");
        match hypergraph.is_weighted() {
            true => writeln!(out, "{line}\t>\t{:?}", hypergraph.weight(edge))?,
            false => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}

/// Runs as SCHype does: reads `input`, clusters it, and writes `OUTPUT.nodes.txt` and `OUTPUT.edges.txt`.
#[cfg(feature = "cli")]
pub(crate) fn run(
    input: &std::path::Path,
    output: &str,
    declared: Declared,
    options: &crate::cluster::options::ClusterOptions,
    monitor: &Monitor,
) -> Result<crate::cluster::clustering::Clustering> {
    use crate::formats::output::stage;

    options.check()?;
    let hypergraph = super::build::with_text(
        input.into(),
        &Default::default(),
        monitor,
        |text, request| read(text, request, Some(declared)),
    )?;
    let found = hypergraph.cluster(options, monitor)?;
    let names = hypergraph.node_set();
    let nodes = stage(format!("{output}.nodes.txt").as_ref(), monitor, |out| {
        for (id, cluster) in found.list().iter().enumerate() {
            for member in found.ranked_members(cluster) {
                writeln!(out, "{}\t{id}", names.name(member.node))?;
            }
        }
        Ok(())
    })?;
    let edges = stage(format!("{output}.edges.txt").as_ref(), monitor, |out| {
        let mut line = String::new();
        for (id, cluster) in found.list().iter().enumerate() {
            monitor.check()?;
            for edge in cluster.edges.iter().map(|&edge| edge as usize) {
                line.clear();
                line.extend(
                    words(&hypergraph, edge, |node| names.name(node)).flat_map(|word| [word, "\t"]),
                );
                match declared.weighted {
                    true => writeln!(out, "{id}\t{line}>\t{:?}", hypergraph.weight(edge))?,
                    false => writeln!(out, "{id}\t{line}")?,
                }
            }
        }
        Ok(())
    })?;
    nodes.commit()?;
    edges.commit()?;
    Ok(found)
}
