//! Seeded synthetic data. A seed gives the same data on every platform and in every release.

mod demos;
mod sheet;

use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, GraphBuilder, Link};
use crate::model::monitor::Monitor;
use crate::model::nodes::DEFAULT_KIND;
use crate::model::random::Random;
use crate::text::words::grouped;
pub use demos::Demo;
pub(crate) use demos::planted;
pub(crate) use sheet::Sheet;

const MOST_NODES: usize = 20_000_000;
const MOST_LINKS: usize = 50_000_000;

struct Point {
    at: [f64; 2],
    /// The column and the row of its square, in a grid of squares as wide as the radius.
    square: [i64; 2],
    node: u32,
}

impl Point {
    fn is_within(&self, radius: f64, other: &Self) -> bool {
        let [dx, dy] = [0, 1].map(|axis| self.at[axis] - other.at[axis]);
        dx * dx + dy * dy <= radius * radius
    }
}

/// `n` random points in the unit square, named from `0`, and linked where at most `radius` apart.
///
/// Fails unless `radius` is above 0, or if it would have more than 50 million links.
pub fn geometric_graph(n: usize, radius: f64, seed: u64, monitor: &Monitor) -> Result<Graph> {
    if !(radius > 0.0 && radius.is_finite()) {
        return Err(Error::argument(format!(
            "radius must be above 0 and finite, got {radius}"
        )));
    }
    let links = (n as f64).powi(2) / 2.0 * (std::f64::consts::PI * radius * radius).min(1.0);
    if n > MOST_NODES || links > MOST_LINKS as f64 {
        let cause = format!(
            "the graph would pass {} nodes or {} links",
            grouped(MOST_NODES),
            grouped(MOST_LINKS)
        );
        return Err(Error::limit(cause).with_hint("lower n or the radius"));
    }
    let mut random = Random::new(seed);
    let mut builder = GraphBuilder::default();
    let kind = builder.nodes.kind(DEFAULT_KIND);
    let layer = builder.layer("geometric", false)?;
    let mut points = Vec::with_capacity(n);
    for i in 0..n {
        monitor.check_at(i)?;
        let at = [random.unit(), random.unit()];
        points.push(Point {
            at,
            square: at.map(|at| (at / radius.max(1e-9)) as i64),
            node: builder.nodes.node(kind, &i.to_string()),
        });
    }
    // Linked points lie in the same square or in neighbouring ones. Each point looks only ahead:
    // along its own column, and at three squares of the next.
    points.sort_unstable_by_key(|point| point.square);
    for (i, point) in points.iter().enumerate() {
        monitor.check()?;
        let [x, y] = point.square;
        let run = |start: usize, last: [i64; 2]| {
            let ahead = points[start..].iter();
            ahead.take_while(move |other| other.square <= last)
        };
        let next_column = points.partition_point(|other| other.square < [x + 1, y - 1]);
        for other in run(i + 1, [x, y + 1]).chain(run(next_column, [x + 1, y + 1])) {
            if point.is_within(radius, other) {
                builder.link(Link::new(layer, point.node, other.node), 1.0);
            }
        }
    }
    Ok(builder.finish("geometric", monitor))
}
