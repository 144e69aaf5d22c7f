//! Turns some clusters into a scene: which nodes and links show, and how each looks.

use std::collections::BTreeMap;

use super::cast::{Actor, Role, cast, cast_with_guests, subject};
use super::cut::leading;
use super::lines::{Tie, add_edges, ties};
use super::options::ClusterPlotOptions;
use crate::analysis::links::LinkFinder;
use crate::cluster::around::{Seed, is_seed};
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::nodes::DEFAULT_KIND;
use crate::model::random::Random;
use crate::picture::drawing::legend::Key;
use crate::picture::drawing::scales::{SizeScale, Span, WidthScale};
use crate::picture::drawing::style::{Colour, Marker, STYLES, Shape};
use crate::picture::drawing::text::caption;
use crate::picture::network::layout::Subject;
use crate::picture::network::scene::{Node, Scene};
use crate::text::words::{count, grouped};

/// The most characters of a label.
const LABEL: usize = 24;
/// The radius of a marker in the legend.
pub(super) const KEY_RADIUS: f64 = 5.5;

/// Draws the clusters of one clustering. It holds what all their pictures need.
pub(crate) struct Studio<'a> {
    pub found: &'a Clustering,
    pub subject: Subject,
    finder: LinkFinder<'a>,
    /// In a hierarchy, those of each cluster that has any.
    children: foldhash::HashMap<usize, Vec<&'a Cluster>>,
    /// Each kind's column: its network in an alignment, and otherwise the kind itself.
    column_of: Vec<usize>,
    /// The heading of each column.
    columns: Vec<String>,
}

/// A scene of some clusters, with what explains it.
pub(crate) struct Portrait {
    pub scene: Scene,
    /// One for each node of the scene.
    pub actors: Vec<Actor>,
    /// The least and the greatest radius of a node.
    pub radii: Span,
    pub remarks: Vec<String>,
    /// The marker of each kind or role, and its name.
    pub markers: Vec<(Marker, String)>,
    pub colour_keys: Vec<Key>,
    pub size_keys: Vec<Key>,
    pub width_keys: Vec<Key>,
}

impl<'a> Studio<'a> {
    pub fn new(found: &'a Clustering) -> Self {
        let hypergraph = found.hypergraph();
        let nodes = hypergraph.node_set();
        let subject = subject(hypergraph);
        let mut column_of: Vec<usize> = (0..nodes.kinds().len()).collect();
        let mut columns: Vec<&str> = nodes.kinds().iter().map(String::as_str).collect();
        if subject == Subject::Alignment {
            // An interolog lists two nodes of each network in turn.
            let mut kinds = BTreeMap::<usize, [u32; 2]>::new();
            for members in hypergraph.members().iter() {
                for (position, &node) in members.iter().enumerate() {
                    let kind = nodes.kind(node);
                    column_of[kind as usize] = position / 2;
                    let [first, last] = kinds.entry(position / 2).or_insert([kind; 2]);
                    *first = kind.min(*first);
                    *last = kind.max(*last);
                }
            }
            // A network of several kinds calls them `network:kind`.
            let network = |&[first, last]: &[u32; 2]| match columns[first as usize].rsplit_once(':')
            {
                Some((network, _)) if first != last => network,
                _ => columns[first as usize],
            };
            columns = kinds.values().map(network).collect();
        }
        Self {
            found,
            subject,
            finder: LinkFinder::new(hypergraph),
            children: found.children(),
            column_of,
            columns: columns.iter().map(|name| caption(name, LABEL)).collect(),
        }
    }

    /// The scene of `clusters`, cut to as many nodes and links as the `options` allow.
    pub fn portrait(
        &self,
        clusters: &[&Cluster],
        options: &ClusterPlotOptions,
        monitor: &Monitor,
    ) -> Result<Portrait> {
        let hypergraph = self.found.hypergraph();
        let all = match options.guests {
            true => cast_with_guests(self.found, clusters),
            false => cast(self.found, clusters),
        };
        let size = all.len();
        let mut actors = leading(all, clusters, hypergraph, options.max_nodes);
        let mut remarks = Vec::new();
        if actors.len() < size {
            let shown = grouped(actors.len());
            remarks.push(format!("The leading {shown} of {} nodes.", grouped(size)));
        }
        let ties = ties(hypergraph, &self.finder, clusters, &actors, monitor)?;
        actors.retain(|actor| !self.stands_for_layer(actor.node, &ties));

        let mut portrait = Portrait {
            scene: Scene {
                columns: self.columns.clone(),
                ..Scene::default()
            },
            radii: self.radii(&actors),
            actors,
            remarks,
            markers: Vec::new(),
            colour_keys: Vec::new(),
            size_keys: Vec::new(),
            width_keys: Vec::new(),
        };
        self.add_nodes(&mut portrait);
        match clusters {
            [only] if options.children => {
                portrait.colour_by_child(self.children.get(&only.id).map_or(&[], Vec::as_slice))
            }
            [_] => {}
            _ => portrait.colour_by_cluster(clusters),
        }
        if let Some(seeds) = self.found.seeds() {
            portrait.outline_seeds(seeds);
        }
        let remark = add_edges(&mut portrait.scene, hypergraph, &portrait.actors, &ties);
        portrait.remarks.extend(remark);
        portrait.weigh_edges(options.max_links, hypergraph.is_weighted());
        Ok(portrait)
    }

    /// The least and the greatest radius. Large nodes suit a few hubs among many small nodes.
    fn radii(&self, actors: &[Actor]) -> Span {
        let highest = actors.iter().map(|actor| actor.degree).max().unwrap_or(0);
        let hubs = actors.iter().filter(|actor| actor.degree > highest / 3);
        if self.subject == Subject::Alignment || hubs.count() > actors.len().max(20) / 3 {
            Span::new(3.0, 8.0)
        } else {
            Span::new(3.5, 12.0)
        }
    }

    /// Whether it is a node of `multislice` that stands for a layer, which shows as that layer's lines.
    fn stands_for_layer(&self, node: u32, ties: &[Tie]) -> bool {
        let nodes = self.found.hypergraph().node_set();
        let layers = &self.found.hypergraph().origin().layers;
        nodes.kind_name(node) == "layer"
            && layers.iter().any(|layer| layer.name == nodes.name(node))
            && !ties
                .iter()
                .any(|tie| tie.link.source == node || tie.link.target == node)
    }

    /// The marker of an actor, and its name in the legend. `kinds` are those that show.
    pub fn look(&self, actor: &Actor, kinds: &[u32]) -> (Marker, String) {
        let all_kinds = self.found.hypergraph().node_set().kinds();
        let kind = caption(&all_kinds[actor.kind as usize], LABEL);
        // A kind keeps its look from one cluster to the next, while there are looks enough.
        let of_kind = match all_kinds.len() {
            ..=STYLES => Marker::nth(actor.kind as usize, KEY_RADIUS),
            _ => Marker::nth(kinds.partition_point(|&kind| kind < actor.kind), KEY_RADIUS),
        };
        let role = actor.role.word();
        let in_path = |shape, colour| (Marker::new(shape, colour, KEY_RADIUS), role.to_owned());
        let with_role = match kind.as_str() {
            DEFAULT_KIND => role.to_owned(),
            _ => format!("{kind} ({role})"),
        };
        match actor.role {
            Role::Member => (of_kind, kind),
            Role::Source if all_kinds.len() == 1 => (Marker::nth(1, KEY_RADIUS), with_role),
            Role::Target if all_kinds.len() == 1 => (of_kind, with_role),
            Role::Source => (of_kind, with_role),
            Role::Target => (
                Marker {
                    fill: of_kind.fill.mixed(Colour::WHITE, 0.6),
                    ..of_kind
                },
                with_role,
            ),
            Role::Guest => (
                Marker {
                    fill: Colour::WHITE,
                    ..of_kind
                },
                with_role,
            ),
            Role::Regulator => in_path(Shape::Square, Colour(0xd55e00)),
            Role::Intermediate => in_path(Shape::Diamond, Colour::WHITE),
            Role::Responder => in_path(Shape::Circle, Colour(0xf0d442)),
        }
    }

    fn add_nodes(&self, portrait: &mut Portrait) {
        let nodes = self.found.hypergraph().node_set();
        let kinds = kinds_of(&portrait.actors);
        if kinds.len() > STYLES {
            portrait
                .remarks
                .push(format!("Shapes repeat after {STYLES} kinds."));
        }
        let degrees = portrait.actors.iter().map(|actor| f64::from(actor.degree));
        let scale = SizeScale::new(degrees, portrait.radii);
        portrait.size_keys = scale.keys("Hyperedges of a node");
        let mut markers = BTreeMap::new();
        for actor in &portrait.actors {
            let look = markers.entry((actor.role, actor.kind));
            let (marker, name) = look.or_insert_with(|| self.look(actor, &kinds));
            let label = self.found.label(actor.node);
            let id = match nodes.name(actor.node) {
                id if id == label => String::new(),
                id => format!(" ({})", caption(id, 100)),
            };
            let degree = count(actor.degree as usize, "hyperedge");
            portrait.scene.nodes.push(Node {
                label: vec![caption(label, LABEL)],
                tooltip: format!("{}{id}: {name}, in {degree}", caption(label, 100)),
                marker: Marker {
                    radius: scale.radius(actor.degree.into()),
                    ..*marker
                },
                cluster: None,
                column: self.column_of[actor.kind as usize],
                is_source: matches!(actor.role, Role::Source | Role::Regulator),
            });
        }
        portrait.markers = markers.into_values().collect();
        // The only kind needs no key, unless it has a name of its own.
        if matches!(&portrait.markers[..], [(_, name)] if name == DEFAULT_KIND) {
            portrait.markers.clear();
        }
    }
}

/// The kinds of `actors`, sorted.
pub(crate) fn kinds_of(actors: &[Actor]) -> Vec<u32> {
    let mut kinds: Vec<u32> = actors.iter().map(|actor| actor.kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

impl Portrait {
    /// Gives the `seeds` a heavy outline, and makes the nodes that were added to them paler.
    fn outline_seeds(&mut self, seeds: &[Seed]) {
        let look = |marker: Marker, is_bold: bool| Marker {
            is_bold,
            fill: marker
                .fill
                .mixed(Colour::WHITE, if is_bold { 0.0 } else { 0.7 }),
            ..marker
        };
        for (node, actor) in self.scene.nodes.iter_mut().zip(&self.actors) {
            node.marker = look(node.marker, is_seed(seeds, actor.node));
        }
        let plain = Marker::nth(0, KEY_RADIUS);
        self.markers.extend([
            (look(plain, true), "seed".into()),
            (look(plain, false), "added".into()),
        ]);
    }

    /// Keeps at most `max_links` edges, and gives each a width by its weight.
    fn weigh_edges(&mut self, max_links: usize, is_weighted: bool) {
        let scene = &mut self.scene;
        let all = scene.edges.len();
        if all > max_links {
            // Among links of one weight, those of the first nodes would otherwise stay, and make them look like hubs.
            Random::new(1).shuffle(&mut scene.edges);
        }
        scene.thin_edges(max_links);
        if scene.edges.len() < all {
            let [shown, all] = [scene.edges.len(), all].map(grouped);
            self.remarks
                .push(format!("Each node's heaviest links: {shown} of {all}."));
        }
        let links = scene.edges.iter().filter(|edge| !scene.is_map(edge));
        let weights: Vec<f64> = links.map(|edge| edge.weight).collect();
        let scale = WidthScale::new(&weights, 4.0);
        for place in 0..scene.edges.len() {
            if !scene.is_map(&scene.edges[place]) {
                scene.edges[place].width = scale.width(scene.edges[place].weight);
            }
        }
        let name = if is_weighted {
            "Weight of a link"
        } else {
            "Hyperedges of a link"
        };
        self.width_keys = scale.keys(name);
    }
}
