//! Merges the shards that a script gives, which are clusterings or maps of their tables.

use rhai::Dynamic;

use super::convert::{FromScript, list};
use crate::cluster::clustering::Clustering;
use crate::convert::merge::{MergeOptions, ResultTables, merge_shards};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::Table;

enum Shard {
    Found(Clustering),
    Given(ResultTables),
}

impl FromScript for Shard {
    const NAME: &'static str = "map";

    fn from_script(value: &Dynamic) -> Result<Self> {
        match value.read_lock::<Clustering>() {
            Some(found) => Ok(Self::Found(found.clone())),
            None => ResultTables::from_script(value).map(Self::Given),
        }
    }
}

impl Shard {
    fn with_links(&self, monitor: &Monitor) -> Result<ResultTables> {
        match self {
            Self::Found(found) => ResultTables::of(found, monitor),
            Self::Given(tables) => Ok(tables.clone()),
        }
    }

    fn without_links(&self) -> Result<ResultTables> {
        let mut tables = match self {
            Self::Found(found) => ResultTables::without_links(found)?,
            Self::Given(tables) => tables.clone(),
        };
        tables.links = None;
        Ok(tables)
    }
}

/// The merged tables. The links of clusterings are found only if the script uses them, since one
/// hyperedge of thousands of nodes stands for many millions.
pub(in crate::script) fn merged(
    shards: &Dynamic,
    options: &MergeOptions,
    monitor: &Monitor,
) -> Result<ResultTables> {
    let shards: Vec<Shard> = list(shards).map_err(|error| error.within("`shards`"))?;
    if !shards.iter().any(|shard| matches!(shard, Shard::Found(_))) {
        return merge_with_links(&shards, options, monitor);
    }
    let parts = shards.iter().map(Shard::without_links);
    let mut merged = merge_shards(&parts.collect::<Result<Vec<_>>>()?, options)?;
    let options = options.clone();
    let monitor = monitor.clone();
    merged.links = Some(Table::deferred(move || {
        let links = merge_with_links(&shards, &options, &monitor)?.links;
        links.ok_or_else(|| Error::argument("the shards have no links"))
    }));
    Ok(merged)
}

fn merge_with_links(
    shards: &[Shard],
    options: &MergeOptions,
    monitor: &Monitor,
) -> Result<ResultTables> {
    let parts = shards.iter().map(|shard| shard.with_links(monitor));
    merge_shards(&parts.collect::<Result<Vec<_>>>()?, options)
}
