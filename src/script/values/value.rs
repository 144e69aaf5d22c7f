//! A script's value, as Rust code takes and gives it.

use std::fmt;

use polars::prelude::DataFrame;
use rhai::Dynamic;

use super::cells::Row;
use super::convert::{FromScript, convert};
use crate::analysis::ontology::Ontology;
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::picture::Picture;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::grouping::Groups;
use crate::text::words::{count, without_markers};

/// Any value of a script. It is made with `into` and taken apart with `try_into`, from and to
/// [`DataFrame`], [`Table`], [`Graph`], [`Hypergraph`], [`Clustering`], [`Ontology`], [`Picture`],
/// `String`, `i64`, `f64` and `bool`. A function pointer or closure stays in its session, and is
/// given as text.
#[derive(Clone)]
pub struct Value(pub(in crate::script) Dynamic);

/// The text of one of this crate's types.
pub(in crate::script) fn summary(value: &Dynamic) -> Option<String> {
    fn text<T: fmt::Display + Clone + 'static>(value: &Dynamic) -> Option<String> {
        value.read_lock::<T>().map(|value| value.to_string())
    }
    let groups = || {
        value.read_lock::<Groups>().map(|groups| {
            format!(
                "Groups: {} of {}",
                count(groups.len(), "group"),
                groups.table().shape()
            )
        })
    };
    let texts = [
        text::<Graph>,
        text::<Hypergraph>,
        text::<Clustering>,
        text::<Ontology>,
        text::<Picture>,
        text::<Row>,
        text::<Error>,
    ];
    as_table(value)
        .map(|table| table.to_string())
        .or_else(groups)
        .or_else(|| texts.iter().find_map(|text| text(value)))
}

fn as_table(value: &Dynamic) -> Option<Table> {
    let column = || Table::new(vec![value.read_lock::<Column>()?.clone()]).ok();
    value
        .read_lock::<Table>()
        .map(|table| table.clone())
        .or_else(column)
}

/// A value in Rhai's notation, to a `depth`; `room` counts down the items that may still be shown.
fn literal(value: &Dynamic, depth: usize, room: &mut usize) -> String {
    if let Some(array) = value.read_lock::<rhai::Array>() {
        let items = array.iter().map(|item| (None, item));
        return format!("[{}]", literals(items, depth, room));
    }
    if let Some(map) = value.read_lock::<rhai::Map>() {
        let items = map.iter().map(|(key, item)| (Some(key.as_str()), item));
        return format!("#{{{}}}", literals(items, depth, room));
    }
    match as_table(value) {
        Some(table) => format!("Table: {}", table.shape()),
        None => summary(value).unwrap_or_else(|| format!("{:?}", value.flatten_clone())),
    }
}

/// The [`literal`]s of the items of an array, or of those of a map after their keys.
fn literals<'a>(
    items: impl Iterator<Item = (Option<&'a str>, &'a Dynamic)>,
    depth: usize,
    room: &mut usize,
) -> String {
    let mut parts = Vec::new();
    for (key, item) in items {
        if depth == 0 || *room == 0 {
            parts.push("…".to_owned());
            break;
        }
        *room -= 1;
        let item = literal(item, depth - 1, room);
        parts.push(match key {
            Some(key) => format!("{key:?}: {item}"),
            None => item,
        });
    }
    parts.join(", ")
}

impl Value {
    /// `value` with no part that depends on its interpreter, so that another evcxr cell can own it.
    pub(in crate::script) fn detached(mut value: Dynamic) -> Self {
        value.deep_scan(|part| {
            *part = std::mem::take(part).flatten();
            if part.is_fnptr() {
                *part = part.to_string().into();
            }
        });
        Self(value)
    }

    /// Whether it is `()`, as after a statement that ends in a semicolon.
    pub fn is_unit(&self) -> bool {
        self.0.is_unit()
    }

    /// The table that shows it, if it is a table or a column.
    pub(crate) fn as_table(&self) -> Option<Table> {
        as_table(&self.0)?.ready().ok()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&without_markers(
            &summary(&self.0).unwrap_or_else(|| literal(&self.0, 16, &mut 1000)),
        ))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn take<T: FromScript>(value: &Value) -> Result<T> {
    convert("the value", &value.0)
}

macro_rules! conversions {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self(Dynamic::from(value))
            }
        }

        impl TryFrom<Value> for $type {
            type Error = Error;

            fn try_from(value: Value) -> Result<Self> {
                take(&value)
            }
        }
    )*};
}
conversions!(
    Table, Graph, Hypergraph, Clustering, Ontology, Picture, String, i64, f64, bool
);

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<DataFrame> for Value {
    fn from(frame: DataFrame) -> Self {
        Table::from(frame).into()
    }
}

impl TryFrom<Value> for DataFrame {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        Ok(take::<Table>(&value)?.into())
    }
}
