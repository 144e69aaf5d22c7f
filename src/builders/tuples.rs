//! One hyperedge for each row, with one kind of node for each column.
//!
//! Nearly all the work is to find the number of each cell's name. So the rows are cut into one
//! stretch for each thread, and each column of each stretch gets an interner of its own, which
//! needs no lock and keeps its table small. The names are then pooled and sorted. A node's final
//! number is its place in that order, so it does not depend on where the rows were cut.
//!
//! The cost is one look-up for each cell, and a sort of the names that each stretch has.

use std::ops::Range;

use rayon::prelude::*;

use crate::model::error::Result;
use crate::model::graph::{Layer, Link};
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;
use crate::model::nodes::{Interner, NONE, Nodes, Unordered};
use crate::model::origin::{Origin, Shape};
use crate::text::words::listed;

/// The rows between two looks at the monitor, and the fewest that repay a thread.
const BLOCK: usize = 1 << 16;

/// The names in a table.
pub(crate) trait Cells: Sync {
    /// Calls `each` for the cells of `column` in `rows`, with `None` for one that has no name.
    fn visit(&self, column: usize, rows: Range<usize>, each: impl FnMut(Option<&str>));
}

/// All about a table but its names.
pub(crate) struct Rows {
    /// One for each column. They must differ.
    pub kinds: Vec<String>,
    /// How many of the first columns are sources, if the hyperedges are directed.
    pub sources: Option<usize>,
    /// One for each row, already checked.
    pub weights: Option<Vec<f64>>,
    pub height: usize,
}

impl Rows {
    /// Rows with a missing name are left out, with a note.
    pub fn build(mut self, cells: &impl Cells, monitor: &Monitor) -> Result<Hypergraph> {
        let narrow =
            "each column is a kind of node; for a matrix, use correlation_graph or unpivot";
        let pairs = self.width() * self.width().saturating_sub(1) / 2;
        check_memory(
            "tuples of so many columns",
            pairs,
            size_of::<Layer>() + size_of::<Link>(),
            narrow,
        )?;
        let _task = monitor.begin("reading names", self.height * self.width());
        let mut members = vec![0; self.height * self.width()];
        let nodes = self.number(cells, &mut members, monitor)?;
        if members.contains(&NONE) {
            self.drop_incomplete(&mut members, monitor);
        }
        let origin = self.origin();
        let edges = Edges {
            members: Lists::uniform(members, self.width()),
            sources: (self.sources).map(|sources| vec![sources as u32; self.height]),
            weights: (self.weights).filter(|weights| weights.iter().any(|&weight| weight != 1.0)),
            ..Edges::default()
        };
        Hypergraph::from_parts(&nodes, edges, origin)
    }

    fn width(&self) -> usize {
        self.kinds.len()
    }

    /// Fills `members`, row by row, with the node of each cell or [`NONE`].
    fn number(&self, cells: &impl Cells, members: &mut [u32], monitor: &Monitor) -> Result<Nodes> {
        let width = self.width();
        let stretch = BLOCK.max(self.height.div_ceil(rayon::current_num_threads()));
        let intern_stretch = |(i, members): (usize, &mut [u32])| {
            let intern = |column| self.intern(cells, column, i * stretch, members, monitor);
            (0..width).map(intern).collect()
        };
        let stretches = members.par_chunks_mut(stretch * width).enumerate();
        let interned: Vec<Vec<Unordered>> = stretches.map(intern_stretch).collect::<Result<_>>()?;

        let mut pool = Unordered::new(self.kinds.clone());
        // Where the nodes of each column of each stretch start in the pool.
        let offsets: Vec<Vec<usize>> = interned
            .into_iter()
            .map(|columns| {
                columns
                    .into_iter()
                    .map(|names| pool.append(names))
                    .collect()
            })
            .collect();
        let (nodes, number) = pool.finish();
        monitor.check()?;
        let stretches = members.par_chunks_mut(stretch * width).zip(offsets);
        stretches.for_each(|(members, offsets)| {
            for row in members.chunks_exact_mut(width) {
                for (node, offset) in row.iter_mut().zip(&offsets) {
                    if *node != NONE {
                        *node = number[offset + *node as usize];
                    }
                }
            }
        });
        Ok(nodes)
    }

    /// Gives provisional numbers to one column of `members`, which holds the rows from `first` on.
    fn intern(
        &self,
        cells: &impl Cells,
        column: usize,
        first: usize,
        members: &mut [u32],
        monitor: &Monitor,
    ) -> Result<Unordered> {
        let width = self.width();
        let mut interner = Interner::default();
        for (i, block) in members.chunks_mut(BLOCK * width).enumerate() {
            monitor.check()?;
            let start = first + i * BLOCK;
            let height = block.len() / width;
            let mut at = column;
            cells.visit(column, start..start + height, |name| {
                block[at] = name.map_or(NONE, |name| interner.node(column as u32, name));
                at += width;
            });
            monitor.advance(height);
        }
        Ok(interner.into_unordered())
    }

    fn drop_incomplete(&mut self, members: &mut Vec<u32>, monitor: &Monitor) {
        let width = self.width();
        let mut kept = 0;
        for row in 0..self.height {
            let cells = row * width..(row + 1) * width;
            if !members[cells.clone()].contains(&NONE) {
                members.copy_within(cells, kept * width);
                if let Some(weights) = &mut self.weights {
                    weights[kept] = weights[row];
                }
                kept += 1;
            }
        }
        monitor.note_count(self.height - kept, "row", |rows| {
            format!("tuples: left out {rows} with a missing name")
        });
        self.height = kept;
        members.truncate(kept * width);
        if let Some(weights) = &mut self.weights {
            weights.truncate(kept);
        }
    }

    /// Each pair of columns is a layer of links, directed from a source to a target.
    fn origin(&self) -> Origin {
        let mut layers = Vec::new();
        let mut links = Vec::new();
        for a in 0..self.width() {
            for b in a + 1..self.width() {
                links.push(Link::new(layers.len() as u32, a as u32, b as u32));
                layers.push(Layer {
                    name: format!("{}-{}", self.kinds[a], self.kinds[b]),
                    directed: self.sources.is_some_and(|count| a < count && b >= count),
                });
            }
        }
        let summary = format!("tuples of {}", listed(&self.kinds, 8));
        Origin::new(summary, layers, vec![Shape::Fixed(links)])
    }
}
