//! GraphML, as NetworkX, igraph, Cytoscape, Gephi, yEd and this crate write it.
//!
//! Only XML's five predefined entities and character references are expanded. Nested graphs are
//! read as one.

use foldhash::HashMap;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::document::{Document, Node};
use crate::formats::input::request::Request;
use crate::formats::input::sample::Sample;
use crate::formats::input::{Text, count_lines, trim};
use crate::model::error::{Error, Result};
use crate::table::Table;
use crate::text::words::{quoted, shortened};

/// The id of the graph in the files that we write.
const OUR_ID: &str = "hcscript";

/// Each default is copied to every link.
const MOST_DEFAULTS: usize = 100;

pub(crate) fn fits(sample: &Sample<'_>) -> bool {
    sample.start().starts_with('<') && sample.start().contains("<graphml")
}

/// An element that is open, as far as it matters.
enum Open {
    Graph,
    Node(usize),
    Link(usize),
    Key {
        name: String,
        is_for_links: bool,
    },
    /// The value of the attribute with this name. yEd has an element of its own for labels.
    Value(String),
    /// The value that links have unless they give their own.
    Default(String),
    Other,
}

#[derive(Default)]
struct Parser {
    document: Document,
    open: Vec<Open>,
    /// The name of the attribute that each key stands for.
    keys: HashMap<String, String>,
    link_defaults: Vec<(String, String)>,
    /// Whether links are directed, for each graph that is open.
    directions: Vec<bool>,
    /// The text since the last tag that opened.
    text: String,
    graphs: usize,
    is_ours: bool,
}

fn invalid(error: impl ToString) -> Error {
    Error::data(format!(
        "not valid XML: {}",
        shortened(&error.to_string(), 200)
    ))
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name).map_err(invalid)? else {
        return Ok(None);
    };
    let value = found
        .normalized_value(XmlVersion::Implicit1_0)
        .map_err(invalid)?;
    Ok(Some(value.into_owned()))
}

fn required(tag: &BytesStart<'_>, name: &str) -> Result<String> {
    attribute(tag, name)?.ok_or_else(|| {
        let element = tag.local_name().into_inner();
        Error::data(format!("the element {} lacks its {name}", quoted(element)))
    })
}

fn expanded(reference: &BytesRef<'_>) -> Result<String> {
    let character = reference
        .resolve_char_ref()
        .map_err(invalid)?
        .map(String::from);
    let known = character.or_else(|| resolve_predefined_entity(reference).map(String::from));
    known.ok_or_else(|| Error::data(format!("the entity {} is not expanded", quoted(reference))))
}

impl Parser {
    fn start(&mut self, tag: &BytesStart<'_>, line: usize) -> Result<()> {
        // yEd writes a label's text before the elements that place it.
        let text = std::mem::take(&mut self.text);
        if let Some(Open::Value(name)) = self.open.last()
            && !trim(&text).is_empty()
        {
            self.set(&name.clone(), &text);
        }
        let opened = match (tag.local_name().into_inner(), self.open.last()) {
            ("key", _) => {
                let id = required(tag, "id")?;
                let name = attribute(tag, "attr.name")?.unwrap_or(id.clone());
                self.keys.insert(id, name.clone());
                let owner = attribute(tag, "for")?;
                let is_for_links = matches!(owner.as_deref(), None | Some("edge" | "all"));
                Open::Key { name, is_for_links }
            }
            (
                "default",
                Some(Open::Key {
                    name,
                    is_for_links: true,
                }),
            ) => Open::Default(name.clone()),
            ("graph", _) => {
                self.graphs += usize::from(self.directions.is_empty());
                self.is_ours |= attribute(tag, "id")?.as_deref() == Some(OUR_ID);
                self.directions
                    .push(attribute(tag, "edgedefault")?.as_deref() == Some("directed"));
                Open::Graph
            }
            ("node", Some(Open::Graph)) => {
                Open::Node(self.document.mention(&required(tag, "id")?, line))
            }
            ("edge", Some(Open::Graph)) => Open::Link(self.link(tag, line)?),
            ("hyperedge", _) => {
                return Err(
                    Error::data("the file has hyperedges, which a graph cannot hold")
                        .with_hint("write it as HIF, and use read_hypergraph"),
                );
            }
            ("data", _) => {
                let key = required(tag, "key")?;
                Open::Value(self.keys.get(&key).cloned().unwrap_or(key))
            }
            ("NodeLabel", _) => Open::Value("label".to_owned()),
            _ => Open::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn link(&mut self, tag: &BytesStart<'_>, line: usize) -> Result<usize> {
        let ends = [required(tag, "source")?, required(tag, "target")?];
        let is_directed = self.directions.last() == Some(&true);
        let link = self.document.link([&ends[0], &ends[1]], is_directed, line);
        for (name, value) in &self.link_defaults {
            self.document.set(link, name, value);
        }
        if let Some(direction) = attribute(tag, "directed")? {
            self.document.set(link, "directed", &direction);
        }
        Ok(link)
    }

    fn end(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        match self.open.pop() {
            Some(Open::Graph) => drop(self.directions.pop()),
            Some(Open::Default(name)) if self.link_defaults.len() < MOST_DEFAULTS => {
                self.link_defaults.push((name, text));
            }
            Some(Open::Default(_)) => {
                let cause = format!("links have more than {MOST_DEFAULTS} default values");
                return Err(Error::limit(cause));
            }
            Some(Open::Value(name)) if !trim(&text).is_empty() => self.set(&name, &text),
            _ => {}
        }
        Ok(())
    }

    /// Gives an attribute to the node or link that is open.
    fn set(&mut self, name: &str, value: &str) {
        let is_owner = |open: &&Open| matches!(open, Open::Graph | Open::Node(_) | Open::Link(_));
        match self.open.iter().rev().take(4).find(is_owner) {
            Some(&Open::Node(node)) if self.is_ours && name == "kind" => {
                self.document.nodes[node].kind = Some(value.to_owned());
            }
            Some(&Open::Node(node)) => self.document.nodes[node].set(name, value),
            Some(&Open::Link(link)) => self.document.set(link, name, value),
            _ => {}
        }
    }

    /// Our ids are the nodes' names, after `kind:` if there are several kinds.
    fn restore_names(&mut self) {
        let name = |node: &Node| {
            let rest = node.id.strip_prefix(node.kind.as_deref()?)?;
            rest.strip_prefix(':').map(str::to_owned)
        };
        let nodes = &mut self.document.nodes;
        let has_kinds = nodes.iter().all(|node| name(node).is_some())
            && nodes
                .iter()
                .any(|node| node.kind != nodes[0].kind || !node.is_labelled(&node.id));
        for node in nodes {
            node.own_name = name(node).filter(|_| has_kinds).or(Some(node.id.clone()));
        }
    }

    /// Takes the next event, and says whether it was the last.
    fn take(&mut self, event: Event<'_>, line: usize) -> Result<bool> {
        match event {
            Event::Start(tag) => self.start(&tag, line)?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.text.push_str(&text),
            Event::CData(text) => self.text.push_str(&text),
            Event::GeneralRef(reference) => self.text.push_str(&expanded(&reference)?),
            Event::Eof if self.open.is_empty() => return Ok(true),
            Event::Eof => return Err(invalid("it ends within an element, so it may be cut short")),
            _ => {}
        }
        Ok(false)
    }
}

pub(crate) fn read(text: &Text, request: &Request<'_>) -> Result<Table> {
    let whole = text.whole();
    let mut reader = Reader::from_str(whole);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    let mut line = 1;
    let mut counted = 0;
    loop {
        request.monitor.check()?;
        let reached = whole
            .floor_char_boundary(reader.buffer_position() as usize)
            .max(counted);
        line += count_lines(&whole[counted..reached]);
        counted = reached;
        let event = reader.read_event().map_err(invalid);
        let outcome = event.and_then(|event| parser.take(event, line));
        if outcome.map_err(|error| error.at_line(line))? {
            break;
        }
    }
    match parser.graphs {
        0 => return Err(Error::data("the file holds no graph")),
        1 => {}
        graphs => request.warn(format_args!(
            "the file holds {graphs} graphs, which were merged"
        )),
    }
    if parser.is_ours {
        parser.restore_names();
    }
    parser.document.finish(request)
}
