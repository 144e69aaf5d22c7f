//! Random graphs with the degrees of a given one.
//!
//! Two links `a - b` and `c - d` swap ends and become `a - d` and `c - b`, unless that makes a loop
//! or a repeat (Maslov and Sneppen, 2002). Only links of one layer whose ends are of the same kinds
//! swap, so every node keeps its number of links in each layer and direction, and to each kind.
//!
//! The number of attempts is fixed, so the cost is linear even where no swap can succeed.

use super::link_set::{LinkSet, Matrix, word};
use super::word_set::WordSet;
use crate::model::error::Result;
use crate::model::fetch::fetch;
use crate::model::graph::{Graph, Link};
use crate::model::monitor::Monitor;
use crate::model::random::Random;
use crate::text::words::{count, grouped, quoted};

const SWAPS_PER_LINK: usize = 10;

/// So many attempts are drawn together, so that their cache misses overlap.
const BATCH: usize = 64;

impl Graph {
    /// A random graph in which every node has as many links as here, in each layer and direction
    /// and to each kind of node. The weights are dealt out afresh.
    ///
    /// The same `seed` gives the same graph. A graph that can hardly be rewired, such as a clique
    /// or a star, makes a warning. It fails only if `monitor` is interrupted.
    ///
    /// ```
    /// use hcscript::{Monitor, geometric_graph};
    ///
    /// let monitor = Monitor::default();
    /// let network = geometric_graph(100, 0.15, 1, &monitor)?;
    /// let random = network.rewire(7, &monitor)?;
    /// assert_eq!(random.nodes()?.frame(), network.nodes()?.frame());
    /// assert_ne!(random.links()?.frame(), network.links()?.frame());
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn rewire(&self, seed: u64, monitor: &Monitor) -> Result<Self> {
        let mut random = Random::new(seed);
        let mut links = Vec::with_capacity(self.num_links());
        let mut unmoved = 0;
        for mut class in self.classes() {
            let _task = monitor.begin("swapping links", SWAPS_PER_LINK * class.ends.len());
            unmoved += class.swap_ends(self.num_nodes(), &mut random, monitor)?;
            random.shuffle(&mut class.weights);
            let ends = class.ends.iter();
            let swapped = ends.map(|&[source, target]| Link::new(class.layer, source, target));
            links.extend(swapped.zip(class.weights));
        }
        if 2 * unmoved > links.len() {
            monitor.warn(format!(
                "{} can hardly be rewired: its degrees leave {} of {} in place, so it tells little about chance",
                quoted(self.name()),
                grouped(unmoved),
                count(links.len(), "link"),
            ));
        }
        Ok(self.with_links(links))
    }

    /// The classes of links, in the order of their layers' and kinds' names. That order, unlike
    /// their numbers, does not depend on the order of the input.
    fn classes(&self) -> Vec<Class> {
        let nodes = self.node_set();
        let mut classes = foldhash::HashMap::<[u32; 3], Class>::default();
        for (number, &link) in self.link_list().iter().enumerate() {
            let mut ends = [link.source, link.target];
            let kinds_differ = nodes.kind(link.source) != nodes.kind(link.target);
            if kinds_differ && !self.points(link) {
                ends.sort_by_key(|&node| nodes.kind_name(node));
            }
            let key = [link.layer, nodes.kind(ends[0]), nodes.kind(ends[1])];
            let class = classes.entry(key).or_insert_with(|| Class {
                layer: link.layer,
                is_symmetric: !kinds_differ && !self.points(link),
                ends: Vec::new(),
                weights: Vec::new(),
            });
            class.ends.push(ends);
            class.weights.push(self.weight(number));
        }
        let mut classes: Vec<Class> = classes.into_values().collect();
        classes.sort_by_key(|class| {
            let layer = &self.layer_list()[class.layer as usize];
            (&layer.name, class.ends[0].map(|node| nodes.kind_name(node)))
        });
        classes
    }
}

/// The links that may swap ends with each other: those of one layer between two kinds of node.
struct Class {
    layer: u32,
    /// Whether the two ends are alike: the layer is undirected, and they are of one kind.
    is_symmetric: bool,
    ends: Vec<[u32; 2]>,
    weights: Vec<f64>,
}

/// Two links that try to swap ends, and which end of the second counts as its first.
#[derive(Clone, Copy)]
struct Attempt {
    links: [usize; 2],
    turn: usize,
}

impl Class {
    /// Makes the swaps, and returns how many of the first links are there at the end.
    fn swap_ends(&mut self, nodes: usize, random: &mut Random, monitor: &Monitor) -> Result<usize> {
        match Matrix::new(nodes, self.ends.len()) {
            Some(matrix) => self.swap_ends_in(matrix, random, monitor),
            None => self.swap_ends_in(WordSet::new(self.ends.len()), random, monitor),
        }
    }

    /// [`Self::swap_ends`] with an empty set, in which it keeps the links that are `present`.
    fn swap_ends_in<S: LinkSet>(
        &mut self,
        mut present: S,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<usize> {
        let first_links: Vec<[u32; 2]> = self.ends.iter().map(|&ends| self.key(ends)).collect();
        first_links.iter().for_each(|&key| present.add(key));
        let attempts = SWAPS_PER_LINK * self.ends.len();
        let mut batch = Vec::new();
        for first in (0..attempts).step_by(BATCH) {
            monitor.check_at(first)?;
            let (links, turns) = (self.ends.len(), usize::from(self.is_symmetric));
            let drawn = (first..attempts.min(first + BATCH)).map(|_| Attempt {
                links: [random.below(links), random.below(links)],
                turn: turns & random.bits() as usize,
            });
            if let Some(set) = present.hashed() {
                batch.extend(drawn);
                self.fetch(&batch, set);
                batch
                    .drain(..)
                    .for_each(|attempt| self.try_swap(attempt, &mut present));
            } else {
                drawn.for_each(|attempt| self.try_swap(attempt, &mut present));
            }
        }
        let unmoved = first_links.iter().filter(|&&key| present.has(key));
        Ok(unmoved.count())
    }

    /// A link as the set of links knows it.
    #[inline(always)]
    fn key(&self, [a, b]: [u32; 2]) -> [u32; 2] {
        match self.is_symmetric {
            true => [a.min(b), a.max(b)],
            false => [a, b],
        }
    }

    /// The two links of an `attempt`, and the two that they would become.
    #[inline(always)]
    fn links_of(&self, Attempt { links, turn }: Attempt) -> [[u32; 2]; 4] {
        let [a, b] = self.ends[links[0]];
        let other = self.ends[links[1]];
        let [c, d] = [other[turn], other[1 - turn]];
        [[a, b], [c, d], [a, d], [c, b]]
    }

    /// Reads ahead what the attempts of a `batch` will read.
    fn fetch(&self, batch: &[Attempt], set: &WordSet) {
        fetch(
            batch
                .iter()
                .flat_map(|attempt| attempt.links.map(|link| self.ends[link][0])),
        );
        let mut words = [[0; 4]; BATCH];
        for (words, &attempt) in words.iter_mut().zip(batch) {
            for (own, ends) in words.iter_mut().zip(self.links_of(attempt)) {
                *own = word(self.key(ends));
            }
        }
        set.fetch(words[..batch.len()].as_flattened());
    }

    #[inline(always)]
    fn try_swap(&mut self, attempt: Attempt, present: &mut impl LinkSet) {
        let [one, other, first, second] = self.links_of(attempt);
        // Links that share a first or a second end would become each other, and count as repeats.
        let is_refused = |ends: [u32; 2]| ends[0] == ends[1] || present.has(self.key(ends));
        if is_refused(first) || is_refused(second) {
            return;
        }
        for (link, old, new) in [
            (attempt.links[0], one, first),
            (attempt.links[1], other, second),
        ] {
            present.take(self.key(old));
            present.add(self.key(new));
            self.ends[link] = new;
        }
    }
}
