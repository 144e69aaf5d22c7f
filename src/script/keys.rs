//! Maps of options as option structs. The keys are the structs' fields.

use rhai::{Dynamic, Map};

use super::convert::convert;
use crate::model::error::{Error, Result};
use crate::model::options::{Documented, options};
use crate::model::words::{quoted, suggestion};
use crate::table::joining::Join;
use crate::*;

pub(super) trait Keys: Default {
    /// Each key and its description.
    fn keys() -> Vec<(&'static str, &'static str)>;

    /// Sets the field `key`, if there is one.
    fn set(&mut self, key: &str, value: &Dynamic) -> Result<()>;
}

pub(super) fn parse<T: Keys>(function: &str, map: Option<&&mut Dynamic>) -> Result<T> {
    let mut options = T::default();
    let known: Vec<&str> = T::keys().iter().map(|key| key.0).collect();
    for (key, value) in map.and_then(|map| map.read_lock::<Map>()).iter().flat_map(|map| map.iter()) {
        if !known.contains(&key.as_str()) {
            let cause = format!("unknown option {} of {function}", quoted(key));
            return Err(Error::argument(cause).with_hint(suggestion(key, "options", &known)));
        }
        options.set(key, value)?;
    }
    Ok(options)
}

impl<A: Keys, B: Keys> Keys for (A, B) {
    fn keys() -> Vec<(&'static str, &'static str)> {
        [A::keys(), B::keys()].concat()
    }

    fn set(&mut self, key: &str, value: &Dynamic) -> Result<()> {
        self.0.set(key, value)?;
        self.1.set(key, value)
    }
}

macro_rules! keys {
    ($($type:ident: $($field:ident)*;)*) => {$(
        impl Keys for $type {
            fn keys() -> Vec<(&'static str, &'static str)> {
                Self::FIELDS.to_vec()
            }

            fn set(&mut self, key: &str, value: &Dynamic) -> Result<()> {
                // The pattern has no `..`, so a new field fails to compile until it is listed.
                let Self { $($field),* } = self;
                $(if key == stringify!($field) {
                    *$field = convert(format_args!("option {key}"), value)?;
                })*
                Ok(())
            }
        }
    )*};
}

options! {
    /// Options of `Table.sort`.
    pub struct SortOptions {
        /// Whether the largest come first: one value, or an array with one for each column. Default: false.
        descending: Vec<bool> = vec![false],
    }
}

options! {
    /// Options of `Table.join`.
    pub struct JoinOptions {
        /// Which rows to keep: inner, left, semi (those with a match) or anti. Default: inner.
        how: Join = Join::Inner,
        /// The key columns of the other table. Default: the same as this one's.
        right_on: Option<Vec<ColumnRef>> = None,
    }
}

keys! {
    ClusterOptions: method p q recursive thresholds partition tolerance max_iterations min_edges min_nodes min_score top;
    EigenvectorOptions: p q tolerance max_iterations;
    ScoreOptions: p q;
    OverlapOptions: kind min top;
    EnrichOptions: kind background;
    MergeOptions: top;
    BuildOptions: max_edges;
    InterologOptions: weight max_edges;
    PatternOptions: induced sources max_edges;
    PathOptions: max_length weighted max_edges;
    TupleOptions: weight sources max_edges;
    GraphOptions: source target weight layer name directed kind;
    ReadOptions: format separator header skip encoding sheet decimal comments raw species;
    MapOptions: source target;
    SetOptions: set node;
    ReadHypergraphOptions: format separator encoding;
    WriteOptions: raw;
    PlotOptions: by title;
    ReportOptions: title enrichment inputs;
    SortOptions: descending;
    JoinOptions: how right_on;
}
