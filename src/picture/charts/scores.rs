//! The chart of a clustering's scores.

use super::axis::{Axis, LARGEST};
use super::chart::{Chart, Marks, SIZE, Series, all_x, fits, y_axis};
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::error::Result;
use crate::picture::drawing::geometry::{Point, point};
use crate::picture::drawing::page::Page;
use crate::picture::image::Picture;
use crate::text::words::count;

/// A top score of more than this many times the median would flatten the rest on a linear axis.
const DWARFING: f64 = 12.0;

impl Clustering {
    /// Each cluster's score, and its upper bound if it has one. The axis is logarithmic if the top
    /// score dwarfs most others.
    pub fn plot_scores(&self) -> Result<Picture> {
        let clusters = self.list();
        let scores = clusters.iter().map(|cluster| cluster.score);
        let mut scores: Vec<f64> = scores.filter(|&score| score > 0.0).collect();
        scores.sort_by(f64::total_cmp);
        let is_log = scores
            .last()
            .is_some_and(|&top| top > DWARFING * scores[(scores.len() - 1) / 2]);
        let points = |value: fn(&Cluster) -> Option<f64>| -> Vec<Point> {
            let place =
                |cluster: &Cluster| Some(point(cluster.id as f64, value(cluster)?.min(LARGEST)));
            let points = clusters.iter().filter_map(place);
            points.filter(|at| fits(at.y, is_log)).collect()
        };
        let scores = points(|cluster| Some(cluster.score));
        let bounds = points(|cluster| cluster.bound);

        let subject = if bounds.is_empty() {
            "Scores"
        } else {
            "Scores and bounds"
        };
        let mut page = Page::titled(&format!(
            "{subject} of {}",
            count(clusters.len(), "cluster")
        ));
        if scores.len() < clusters.len() {
            let left_out = count(clusters.len() - scores.len(), "score");
            page.remarks.push(format!(
                "The axis has no place for {left_out} of 0 or less."
            ));
        }
        let mut series = Vec::new();
        for (name, points) in [("score", scores), ("bound", bounds)] {
            series.extend((!points.is_empty()).then(|| Series {
                name: name.to_owned(),
                marks: Marks::Line(points),
            }));
        }
        let x = Axis::linear("cluster", &all_x(&series), false);
        let y = y_axis(
            if is_log {
                "score (logarithmic)"
            } else {
                "score"
            },
            &series,
            is_log,
        );
        Ok(Chart::new(x, y, SIZE).with_series(&series, page))
    }
}
