//! Communities through slices of time, or other layers: when each member belongs, and how many do.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Report;
use crate::cluster::search::Search;
use crate::picture::clusters::cast::Actor;

/// For each member of one cluster, the places of the layers in which it belongs to that, rising.
type Attendance = BTreeMap<u32, Vec<usize>>;

impl Report<'_> {
    /// Whether the layers follow each other, as slices of time do.
    pub(super) fn has_ordered_layers(&self) -> bool {
        matches!(&self.found.contents().search, Search::Communities(options) if options.ordered)
    }

    pub(super) fn layer_word(&self) -> &'static str {
        match self.has_ordered_layers() {
            true => "slice",
            false => "layer",
        }
    }

    /// For coupled communities, the names of the layers and each cluster's attendance.
    fn attendances(&self) -> Option<(Vec<&str>, Vec<Attendance>)> {
        let (slices, homes) = self.found.slices()?;
        let mut attendances = vec![Attendance::new(); self.ids.len()];
        for (copy, &home) in slices.copies.iter().zip(homes) {
            if let Ok(place) = self.ids.binary_search(&(home as usize)) {
                let layers = attendances[place].entry(copy.node).or_default();
                layers.push(copy.layer as usize);
            }
        }
        let names = slices.layers.iter().map(|&node| self.found.label(node));
        Some((names.collect(), attendances))
    }

    /// The layers' names, and each cluster's number of members in each layer that has any.
    pub(super) fn slices(&self) -> Option<Value> {
        let (names, attendances) = self.attendances()?;
        let sizes_of = |attendance: &Attendance| {
            let mut sizes = BTreeMap::<usize, usize>::new();
            for &layer in attendance.values().flatten() {
                *sizes.entry(layer).or_default() += 1;
            }
            json!(sizes)
        };
        let sizes: Value = attendances.iter().map(sizes_of).collect();
        Some(json!({ "word": self.layer_word(), "names": names, "sizes": sizes }))
    }

    /// The column of the lists of members that says in which layers each belongs.
    pub(super) fn slices_column(&self, casts: &[Vec<Actor>]) -> Option<Value> {
        let (names, attendances) = self.attendances()?;
        let is_ordered = self.has_ordered_layers();
        let in_words = |layers: &Vec<usize>| {
            let runs = layers.chunk_by(|a, b| is_ordered && a + 1 == *b);
            let runs = runs.map(|run| match *run {
                [first, .., last] => format!("{} to {}", names[first], names[last]),
                _ => names[run[0]].to_owned(),
            });
            runs.collect::<Vec<_>>().join(", ")
        };
        let cells_of = |(actors, attendance): (&Vec<Actor>, &Attendance)| -> Value {
            let cell = |actor: &Actor| attendance.get(&actor.node).map(in_words);
            actors.iter().map(cell).collect()
        };
        Some(json!({
            "heading": format!("{}s", self.layer_word()),
            "help": "Where it belongs to this community. Elsewhere it is in another, or has no link.",
            "isText": true,
            "cells": casts.iter().zip(&attendances).map(cells_of).collect::<Value>(),
        }))
    }
}
