//! A division of a network into parts, and the move of a single vertex that raises its modularity.
//!
//! A vertex of degree `d` is worth `w - resolution * d * V / total` to a part of volume `V` to which
//! it has links of weight `w`. It goes where it is worth most, and among equals to the lowest part.
//! In a network with layers, the second term is a sum over them.

use super::census::Census;
use super::layers::LayerVolumes;
use super::margins::Margins;
use super::network::Network;
use super::shares::Share;
use crate::cluster::moves::{Agenda, Choice, MOST_FETCHED_LINKS, Moves, Scouts, Tally, singles};
use crate::model::error::Result;
use crate::model::fetch::fetch;
use crate::model::monitor::Monitor;

/// A gain below this share of a vertex's degree may be rounding.
const NOISE: f64 = 1e-12;

/// A sweep takes this many vertices between two looks for an interruption.
const SWEPT_AT_ONCE: usize = 1 << 14;

pub(super) struct Division<'a> {
    state: State<'a>,
    /// The numbers of some parts that no vertex is in.
    spare: Vec<u32>,
    tally: Tally,
    margins: Margins,
    /// Scratch space for reading ahead.
    ahead: Vec<u32>,
}

/// All that a vertex reads in order to choose its part.
struct State<'a> {
    network: &'a Network,
    resolution: f64,
    /// Each vertex's part. There are as many numbers for parts as vertices.
    parts: Vec<u32>,
    /// The sum of the degrees in each part.
    volumes: Vec<i64>,
    /// The same in each layer, if the network has layers.
    layered: Option<LayerVolumes<'a>>,
    census: Census,
}

/// What a vertex would do.
#[derive(Clone, Copy)]
struct Verdict {
    choice: Choice,
    /// How much more it is worth to its own part than to any other.
    margin: f64,
}

impl<'a> Division<'a> {
    pub fn new(network: &'a Network, resolution: f64, parts: Vec<u32>) -> Self {
        let mut is_used = vec![false; parts.len()];
        parts.iter().for_each(|&part| is_used[part as usize] = true);
        let spare = (0..parts.len() as u32).filter(|&part| !is_used[part as usize]);
        Self {
            spare: spare.collect(),
            tally: Tally::new(parts.len()),
            margins: Margins::default(),
            ahead: Vec::new(),
            state: State {
                network,
                resolution,
                volumes: network.volumes(&parts, parts.len()),
                layered: network.layers.as_ref().map(|layers| layers.volumes(&parts)),
                census: Census::new(&network.cliques, &parts),
                parts,
            },
        }
    }

    /// Single vertices that will join only within the `parts` of a `share`, by [`Self::join_within`].
    pub fn within(network: &'a Network, resolution: f64, parts: &[u32], share: Share<'_>) -> Self {
        let cliques = network.cliques.iter();
        let cliques: Vec<_> = cliques
            .flat_map(|clique| clique.split(parts, share))
            .collect();
        let singles = singles(network.len());
        Self {
            spare: Vec::new(),
            tally: Tally::new(network.len()),
            margins: Margins::default(),
            ahead: Vec::new(),
            state: State {
                network,
                resolution,
                volumes: network.degrees.clone(),
                layered: network
                    .layers
                    .as_ref()
                    .map(|layers| layers.volumes(&singles)),
                census: Census::new(&cliques, &singles),
                parts: singles,
            },
        }
    }

    pub fn into_parts(self) -> Vec<u32> {
        self.state.parts
    }

    /// Trades its margins for `margins`, which must be true of its parts.
    pub fn swap_margins(&mut self, margins: &mut Margins) {
        std::mem::swap(&mut self.margins, margins);
    }

    /// Lets a vertex that is still alone join the best part within its part of `outer`.
    ///
    /// A vertex joins only a part that it is linked to, and none ever leaves, so the parts that
    /// this builds are connected.
    pub fn join_within(&mut self, vertex: u32, outer: &[u32]) {
        let Self { state, tally, .. } = self;
        let degree = state.network.degrees[vertex as usize];
        if state.parts[vertex as usize] != vertex || state.volumes[vertex as usize] != degree {
            return;
        }
        let home = outer[vertex as usize];
        for link in state.network.links(vertex) {
            if outer[link.to as usize] == home {
                tally.add(state.parts[link.to as usize], link.weight);
            }
        }
        let choice = state.choose(vertex, tally).choice;
        self.follow(vertex, choice);
    }

    /// The vertices that would move now.
    ///
    /// Moves must be made one after another. But near the end most vertices stay, and all threads
    /// can look for the others at once.
    pub fn restless(&mut self, scouts: &Scouts, monitor: &Monitor) -> Result<Vec<u32>> {
        let mut unsure = singles(self.state.parts.len());
        unsure.retain(|&vertex| !self.is_sure_to_stay(vertex));
        let mut restless = Vec::new();
        for vertices in unsure.chunks(SWEPT_AT_ONCE) {
            monitor.check()?;
            let would_move = self.scout(vertices, scouts);
            let found = vertices.iter().zip(would_move).filter(|(_, moves)| *moves);
            restless.extend(found.map(|(&vertex, _)| vertex));
        }
        Ok(restless)
    }

    /// Whether each of `vertices` would move. Their margins are kept.
    fn scout(&mut self, vertices: &[u32], scouts: &Scouts) -> Vec<bool> {
        let state = &self.state;
        let found = scouts.look(vertices, |vertex, tally| {
            let Verdict { choice, margin } = state.weigh(vertex, tally);

            (
                choice != Choice::Stay,
                if state.has_margin(vertex) {
                    margin
                } else {
                    0.0
                },
            )
        });
        let (would_move, margins): (_, Vec<f64>) = found.into_iter().unzip();
        self.margins.set(state.network, vertices, &margins);
        would_move
    }

    /// Moves `vertex` as it has chosen, and says whether it moved.
    #[inline(always)]
    fn follow(&mut self, vertex: u32, choice: Choice) -> bool {
        let Some(to) = choice.destination(&mut self.spare) else {
            return false;
        };
        let state = &mut self.state;
        let degree = state.network.degrees[vertex as usize];
        let from = std::mem::replace(&mut state.parts[vertex as usize], to);
        state.volumes[from as usize] -= degree;
        state.volumes[to as usize] += degree;
        if state.volumes[from as usize] == 0 {
            self.spare.push(from);
        }
        state.census.shift(vertex, from, to);
        self.margins.shift(state.network, state.resolution, vertex);
        if let Some(layered) = &mut state.layered {
            layered.shift(vertex, from, to);
        }
        true
    }
}

impl State<'_> {
    /// Whether the margin of `vertex` can be kept up, which takes listed links and plain volumes.
    fn has_margin(&self, vertex: u32) -> bool {
        self.layered.is_none() && !self.census.is_seated(vertex)
    }

    /// What `vertex` would do. `tally` is scratch space.
    #[inline(always)]
    fn weigh(&self, vertex: u32, tally: &mut Tally) -> Verdict {
        let links = self.network.links(vertex);
        tally.add_all(links, |link| (self.parts[link.to as usize], link.weight));
        self.choose(vertex, tally)
    }

    /// What `vertex` would do, given the weight of its listed links to each part in `tally`.
    #[inline(always)]
    fn choose(&self, vertex: u32, tally: &mut Tally) -> Verdict {
        let own = self.parts[vertex as usize];
        self.census.count(vertex, own, tally);
        let degree = self.network.degrees[vertex as usize];
        let toll = self.resolution * (degree as f64 / self.network.total as f64);
        // What the vertex would have to the rest of a part by chance, times the resolution.
        let price = |part: u32, is_own: bool| match &self.layered {
            Some(layered) => self.resolution * layered.expected(vertex, part, is_own),
            None => toll * (self.volumes[part as usize] - i64::from(is_own) * degree) as f64,
        };
        let present_worth = tally.get(own) as f64 - price(own, true);
        let mut best = None;
        let mut best_worth = 0.0;
        tally.drain(|part, weight| {
            // No part is worth more than the weight to it, and this spares reading most volumes.
            if (weight as f64) < best_worth || part == own {
                return;
            }
            let worth = weight as f64 - price(part, false);
            if worth > best_worth || (worth == best_worth && Some(part) < best) {
                best = Some(part);
                best_worth = worth;
            }
        });
        let stays = degree == 0 || best_worth <= present_worth + NOISE * degree as f64;
        Verdict {
            choice: if stays {
                Choice::Stay
            } else {
                best.map_or(Choice::Leave, Choice::Join)
            },
            margin: present_worth - best_worth,
        }
    }
}

impl Moves for Division<'_> {
    fn cost(&self, vertex: u32) -> usize {
        self.state.network.links(vertex).len()
    }

    fn improve(&mut self, vertex: u32, agenda: &mut Agenda<'_>) -> bool {
        let choice = self.state.weigh(vertex, &mut self.tally).choice;
        if !self.follow(vertex, choice) {
            return false;
        }
        let State { network, parts, .. } = &self.state;
        let part = parts[vertex as usize];
        for link in network.links(vertex) {
            if parts[link.to as usize] != part {
                agenda.nudge(link.to);
            }
        }
        true
    }

    fn fetch(&mut self, vertices: &[u32]) {
        let State {
            network,
            parts,
            volumes,
            ..
        } = &self.state;
        self.ahead.clear();
        for &vertex in vertices {
            let links = network.links(vertex);
            if links.len() <= MOST_FETCHED_LINKS && !self.margins.is_sure_to_stay(network, vertex) {
                self.ahead.extend(links.iter().map(|link| link.to));
            }
        }
        self.ahead
            .iter_mut()
            .for_each(|end| *end = parts[*end as usize]);
        fetch(
            self.ahead
                .iter()
                .map(|&part| volumes[part as usize] ^ self.tally.get(part)),
        );
    }

    fn look_ahead(&mut self, vertices: &[u32], scouts: &Scouts) {
        let mut unsure = vertices.to_vec();
        unsure.retain(|&vertex| self.state.has_margin(vertex) && !self.is_sure_to_stay(vertex));
        self.scout(&unsure, scouts);
    }

    fn is_sure_to_stay(&self, vertex: u32) -> bool {
        self.margins.is_sure_to_stay(self.state.network, vertex)
    }
}
