//! The layouts that users can name, and which of them suits a scene.

use super::placement::Placement;
use super::scene::Scene;
use super::{columns, facing, free};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::choices;

/// A ladder reads well until its networks have more links than this each.
const MOST_ARCS: usize = 12;
/// A flow reads well up to this many nodes in a column, and this many columns.
const MOST_ROWS: usize = 32;
const MOST_STEPS: usize = 8;

choices! {
    /// Where the nodes of a cluster's picture stand.
    pub enum Layout {
        /// Whichever of the others suits the cluster.
        Auto = "auto",
        /// Nodes stand the closer, the more closely they are linked.
        Stress = "stress",
        /// Two aligned networks as mirror images, with counterparts level.
        Facing = "facing",
        /// A straight column for each aligned network, or else for each kind.
        Ladder = "ladder",
        /// A column for each number of steps from a source.
        Flow = "flow",
        /// One ring, with the nodes of each kind together.
        Ring = "ring",
    }
}

/// What a scene is a picture of, as far as its layout cares.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Alignment,
    Paths,
    Other,
}

impl Layout {
    fn suiting(scene: &Scene, subject: Subject) -> Self {
        match subject {
            Subject::Alignment => {
                let arcs = scene.edges.iter().filter(|edge| !scene.is_map(edge));
                let is_small = arcs.count() <= MOST_ARCS * scene.columns.len();
                if is_small || scene.columns.len() != 2 {
                    Self::Ladder
                } else {
                    Self::Facing
                }
            }
            Subject::Paths if scene.regions.is_empty() => {
                let mut depths = columns::depths(scene);
                depths.sort_unstable();
                let mut columns = depths.chunk_by(|a, b| a == b);
                let is_short = columns.clone().count() <= MOST_STEPS;
                if is_short && columns.all(|column| column.len() <= MOST_ROWS) {
                    Self::Flow
                } else {
                    Self::Stress
                }
            }
            Subject::Paths | Subject::Other => Self::Stress,
        }
    }

    pub(crate) fn place(
        self,
        scene: &Scene,
        subject: Subject,
        monitor: &Monitor,
    ) -> Result<Placement> {
        let is_alignment = subject == Subject::Alignment;
        let unfit =
            |cause: &str| Err(Error::argument(cause).with_hint("try \"stress\" or \"ladder\""));
        match self {
            _ if scene.nodes.is_empty() => Ok(Placement::default()),
            Self::Auto => Self::suiting(scene, subject).place(scene, subject, monitor),
            Self::Stress => free::by_stress(scene, monitor),
            Self::Ring => free::on_ring(scene, monitor),
            Self::Facing if is_alignment && scene.columns.len() == 2 => {
                facing::facing(scene, monitor)
            }
            Self::Facing => unfit("the layout \"facing\" needs an alignment of two networks"),
            Self::Ladder if is_alignment => facing::ladder(scene, monitor),
            Self::Ladder => Ok(columns::by_kind(scene)),
            Self::Flow if scene.nodes.iter().any(|node| node.is_source) => Ok(columns::flow(scene)),
            Self::Flow => {
                unfit("the layout \"flow\" needs directed hyperedges, to start from their sources")
            }
        }
    }
}
