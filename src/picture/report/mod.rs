//! One HTML file that shows a clustering to a reader who has no manual, and needs no network.
//!
//! Rust writes all that is said of the result as a whole: `study` has its words, `finding` the
//! opening lines, and `methods` and `inputs` how it was made. The rest goes into the page as JSON,
//! from `columns`, `members`, `sets`, `slices` and `samples`. The files of `script` build from it only what is
//! on screen, so the page stays quick with very many clusters. Lists of clusters in the JSON are in
//! the order of the clustering, so the script knows a cluster by its *place*, which need not be its id.
//!
//! `page.html` is the frame, with slots between `@@` marks.

mod chance;
mod columns;
mod finding;
pub(crate) mod inputs;
mod members;
mod methods;
mod options;
mod pictures;
mod references;
mod samples;
mod sets;
mod slices;
mod study;
mod values;

pub use options::ReportOptions;

use std::path::Path;

use rayon::prelude::*;
use serde_json::{Value, json};

use self::chance::Chance;
use self::inputs::Inputs;
use self::members::Roll;
use self::study::Study;
use self::values::UserValues;
use crate::analysis::names::NameOptions;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::formats::output::{escape, extension, stage};
use crate::formats::write::unknown_extension;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::clusters::coding::Rows;
use crate::table::Table;
use crate::text::words::printable;

/// The parts of the page's script, which share one scope. A part uses only those before it.
const SCRIPT: [&str; 14] = [
    include_str!("script/elements.js"),
    include_str!("script/data.js"),
    include_str!("script/downloads.js"),
    include_str!("script/address.js"),
    include_str!("script/search.js"),
    include_str!("script/labels.js"),
    include_str!("script/explore.js"),
    include_str!("script/figure.js"),
    include_str!("script/hits.js"),
    include_str!("script/lists.js"),
    include_str!("script/samples.js"),
    include_str!("script/table.js"),
    include_str!("script/detail.js"),
    include_str!("script/page.js"),
];

/// What all parts of a report draw on.
struct Report<'a> {
    found: &'a Clustering,
    options: &'a ReportOptions,
    monitor: &'a Monitor,
    study: Study<'a>,
    /// The table `clusters`.
    clusters: Table,
    ids: Vec<usize>,
    /// For each cluster, the name that the user or a significant set gave it.
    names: Vec<Option<String>>,
    /// What each cluster is called everywhere: its name, or else its leading nodes.
    titles: Vec<String>,
    chance: Option<Chance<'a>>,
    roll: Roll,
    values: Option<UserValues<'a>>,
    inputs: Inputs,
}

impl Clustering {
    /// Writes an `.html` report for readers who do not use hcscript: the finding in words, a map and
    /// a table of the clusters, a search, each cluster's picture, members and significant sets, a
    /// paragraph of methods, and the warnings that `monitor` has had.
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
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let report = Report::new(self, options, monitor)?;
        let slots = [
            ("title", html(options.title.as_deref().unwrap_or(&stem))),
            ("style", include_str!("page.css").to_owned()),
            ("finding", html(&report.finding()?)),
            ("background", html(&report.background())),
            ("Clusters", study::capitalised(report.study.cluster.many)),
            ("map", report.map()?),
            ("charts", report.charts()?),
            ("methods", report.methods()),
            ("facts", report.facts()),
            // Within a script element, only a less-than sign can start anything.
            ("data", report.data()?.to_string().replace('<', "\\u003c")),
            ("script", SCRIPT.join("\n")),
            ("bundles", report.bundles()?),
            ("warnings", report.warnings()),
        ];
        // The frame is split once, so that nothing put into it is searched for further slots.
        let file = stage(path, monitor, |out| {
            for piece in include_str!("page.html").split("@@") {
                let slot = slots.iter().find(|(name, _)| *name == piece);
                out.write_all(slot.map_or(piece, |(_, content)| content).as_bytes())?;
            }
            Ok(())
        })?;
        file.commit()
    }
}

impl<'a> Report<'a> {
    fn new(
        found: &'a Clustering,
        options: &'a ReportOptions,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let clusters = found.clusters()?;
        let ids: Vec<usize> = found.list().iter().map(|cluster| cluster.id).collect();
        let names = match names_table(found, &clusters, options)? {
            Some(table) => {
                Rows::of_clusters(&table, &ids)?.texts(&table.column(&"name".into())?)?
            }
            None => vec![None; ids.len()],
        };
        let title = |(cluster, name): (&Cluster, &Option<String>)| match name {
            Some(name) => name.clone(),
            None => found.leaders_name(cluster, None),
        };
        Ok(Self {
            found,
            options,
            monitor,
            study: Study::of(found),
            titles: found.list().par_iter().zip(&names).map(title).collect(),
            chance: Chance::of(found, &clusters, &ids, options)?,
            roll: Roll::of(found),
            values: UserValues::of(found, options, monitor)?,
            inputs: Inputs::new(&found.contents().inputs, options.inputs.as_deref()),
            clusters,
            ids,
            names,
        })
    }

    /// The place of the cluster whose id stands in a cell. A table may be that of a clustering from
    /// which this one was narrowed, so there need be none.
    fn place(&self, id: Option<f64>) -> Option<usize> {
        let id = id?;
        let order = |&ours: &usize| (ours as f64).total_cmp(&id);
        self.ids.binary_search_by(order).ok()
    }

    /// The JSON that `script/data.js` reads.
    fn data(&self) -> Result<Value> {
        let (columns, cells) = self.columns();
        Ok(json!({
            "words": self.study.words(),
            "columns": columns,
            "clusters": cells,
            "titles": self.titles,
            "test": self.chance.as_ref().map(Chance::json),
            "nodes": self.nodes()?,
            "pairs": self.pairs()?,
            "sets": self.sets()?,
            "slices": self.slices(),
            "activity": self.activity()?,
            "traits": self.traits()?,
            "bundleSize": pictures::BUNDLE,
        }))
    }

    /// A box of the run's warnings, or nothing if it had none.
    fn warnings(&self) -> String {
        let warnings = self.monitor.warnings();
        if warnings.is_empty() {
            return String::new();
        }
        let item = |warning: &String| tag("li", &self.inputs.without_folders(warning));
        let items: String = warnings.iter().map(item).collect();
        format!(
            "<aside id=\"warnings\" aria-label=\"Warnings\"><h2>Warnings</h2>\
             <p>The result may be wrong for these reasons.</p><ul>{items}</ul></aside>"
        )
    }
}

/// The table that names the clusters, if any does.
fn names_table(
    found: &Clustering,
    clusters: &Table,
    options: &ReportOptions,
) -> Result<Option<Table>> {
    match (&options.names, &options.enrichment) {
        (Some(names), _) => Ok(Some(names.clone())),
        _ if clusters.find("name").is_some() => Ok(Some(clusters.clone())),
        (None, Some(enrichment)) => {
            let naming = NameOptions::default().max_q_value(options.max_q_value);
            found.names(enrichment, &naming).map(Some)
        }
        (None, None) => Ok(None),
    }
}

fn html(text: &str) -> String {
    escape(&printable(text))
}

/// An element that holds `text`, which stays text.
fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", html(text))
}
