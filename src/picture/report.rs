//! One HTML file that shows a clustering, and needs no network.
//!
//! The page holds its data as JSON and builds only what is on screen. The clusters' pictures are
//! gzipped in bundles, which the browser unpacks on demand; that keeps thousands of them small.

use std::io::Write;
use std::path::Path;

use base64::Engine;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::analysis::links::LinkFinder;
use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::{Clustering, role};
use crate::formats::output::{escape, extension, stage};
use crate::formats::write::unknown_extension;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::table::Table;
use crate::text::words::printable;

const BUNDLE: usize = 32;
/// The sets shown for each cluster.
const MOST_SETS: usize = 15;

options! {
    /// Options of [`Clustering::write_report`].
    pub struct ReportOptions {
        /// The page's heading. Default: the file's stem.
        title: Option<String> = None,
        /// A table from `enrich`, whose best sets are shown with each cluster. Default: none.
        #[serde(skip)]
        enrichment: Option<Table> = None,
        /// Lines that say where the data came from. Default in a script: the files that it has read.
        inputs: Option<Vec<String>> = None,
    }
}

fn columns_of(table: &Table, names: &[&str]) -> Result<Value> {
    names
        .iter()
        .map(|&name| Ok((name, table.column(&name.into())?.json().collect::<Value>())))
        .collect()
}

impl Clustering {
    /// Writes an `.html` report: the inputs and options, charts, a sortable table of the clusters, a
    /// search by node name, and each cluster's picture, members and enriched sets.
    pub fn write_report(
        &self,
        path: impl AsRef<Path>,
        options: &ReportOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let path = path.as_ref();
        if !["html", "htm"].contains(&extension(path).as_str()) {
            return Err(unknown_extension(path, ".html"));
        }
        let hypergraph = self.hypergraph();
        let mut facts = vec![
            ("Result", self.to_string()),
            ("Options", self.summary().to_owned()),
            ("Clustered", hypergraph.to_string()),
        ];
        facts.push(("Built from", hypergraph.origin().summary.clone()));
        facts.extend(
            options
                .inputs
                .iter()
                .flatten()
                .map(|input| ("Input", input.clone())),
        );
        facts.push((
            "Made with",
            format!("hcscript {}", env!("CARGO_PKG_VERSION")),
        ));
        let facts = facts
            .iter()
            .map(|(name, fact)| format!("<dt>{name}</dt><dd>{}</dd>", escape(&printable(fact))));
        let title = options.title.clone().unwrap_or_else(|| {
            path.file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        });
        let charts = [
            self.plot_scores()?,
            self.plot_overlap(&OverlapOptions::default(), monitor)?,
        ];
        let parts = [
            ("title", escape(&printable(&title))),
            ("style", include_str!("report.css").to_owned()),
            ("facts", facts.collect()),
            (
                "charts",
                charts
                    .iter()
                    .map(|chart| format!("<figure>{}</figure>", chart.svg()))
                    .collect(),
            ),
            // Within a script element, only a less-than sign can start anything.
            (
                "data",
                self.report_data(options, monitor)?
                    .to_string()
                    .replace('<', "\\u003c"),
            ),
            ("script", include_str!("report.js").to_owned()),
        ];
        // The template is split once, so that nothing put into it is searched for further slots.
        let pieces = include_str!("report.html").split("@@");
        let page = pieces.map(|piece| {
            parts
                .iter()
                .find(|part| part.0 == piece)
                .map_or(piece, |part| &part.1)
        });
        stage(path, |out| {
            page.into_iter()
                .try_for_each(|piece| Ok(out.write_all(piece.as_bytes())?))
        })?
        .commit()
    }

    fn report_data(&self, options: &ReportOptions, monitor: &Monitor) -> Result<Value> {
        let (hypergraph, clusters) = (self.hypergraph(), self.clusters()?);
        let nodes = hypergraph.node_set();
        let mut members: Vec<u32> = self
            .list()
            .iter()
            .flat_map(|cluster| cluster.members.iter().map(|member| member.node))
            .collect();
        let used = nodes.restrict(&mut members);
        // For each cluster: node, role and degree of each member in turn.
        let members = self.list().iter().map(|cluster| {
            let number = |node: u32| {
                used.find(nodes.kind_name(node), nodes.name(node))
                    .unwrap_or(0)
            };
            let members = self.ranked_members(cluster).into_iter();
            members
                .flat_map(|member| [number(member.node), member.is_target.into(), member.degree])
                .collect::<Value>()
        });
        let enrichment = options.enrichment.as_ref().map(|table| {
            let best = table.sort(&["p_value".into()], &[false])?;
            let best = best
                .group_by(vec![best.position(&"cluster".into())?])?
                .head(MOST_SETS)?;
            columns_of(
                &best,
                &[
                    "cluster", "set", "hits", "size", "set_size", "p_value", "q_value",
                ],
            )
        });
        Ok(json!({
            "clusters": columns_of(&clusters, &clusters.columns())?,
            "columns": clusters.columns(),
            "kinds": used.kinds(),
            "roles": [role(hypergraph.is_directed(), false), role(true, true)],
            "names": used.names().collect::<Value>(),
            "kindOf": used.ids().map(|node| used.kind(node)).collect::<Value>(),
            "members": members.collect::<Value>(),
            "enrichment": enrichment.transpose()?,
            "bundleSize": BUNDLE,
            "bundles": self.picture_bundles(monitor)?,
        }))
    }

    fn picture_bundles(&self, monitor: &Monitor) -> Result<Vec<String>> {
        let _task = monitor.begin("drawing clusters", self.num_clusters());
        let (finder, ids): (_, Vec<usize>) = (
            LinkFinder::new(self.hypergraph()),
            (0..self.num_clusters()).collect(),
        );
        let bundle = |ids: &[usize]| {
            let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(4));
            for &id in ids {
                writeln!(packed, "{}", self.plot_with(id, &finder, monitor)?.svg())?;
            }
            monitor.advance(ids.len());
            Ok(base64::engine::general_purpose::STANDARD.encode(packed.finish()?))
        };
        ids.par_chunks(BUNDLE).map(bundle).collect()
    }
}
