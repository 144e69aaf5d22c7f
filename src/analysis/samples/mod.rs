//! Modules in the samples of a matrix. `docs/samples.md` states the rules.

mod activity;
mod preservation;
pub(crate) mod series;

use foldhash::HashMap;
use rayon::prelude::*;

use super::statistics::benjamini_hochberg;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::random::Random;
use crate::text::words::{count, listed};
use preservation::{Chance, Twice, mean_correlations};
use series::{Agreement, Series};

/// A matrix whose rows are paired with the nodes of a clustering.
pub(crate) struct Measurements {
    pub samples: Vec<String>,
    /// The rows that vary, with their names.
    pub rows: Vec<(String, Series)>,
    /// For each node, its row.
    pub row_of: Vec<Option<usize>>,
}

/// How a cluster rises and falls across the samples.
pub(crate) struct Activity<'a> {
    pub cluster: &'a Cluster,
    /// It is NaN in a sample where no member has a value.
    pub values: Vec<f64>,
    /// The same in standard units.
    pub series: Option<Series>,
}

/// A property of the samples, as numbers in the order of the matrix's samples.
pub(crate) struct Trait {
    pub name: String,
    pub series: Series,
}

/// How one cluster goes with one trait.
pub(crate) struct Association<'a> {
    pub cluster: usize,
    pub with: &'a Trait,
    pub agreement: Agreement,
    pub p_value: f64,
    pub q_value: f64,
}

/// How one cluster holds in another condition.
pub(crate) struct Preserved {
    pub cluster: usize,
    pub members: usize,
    pub own: f64,
    pub other: f64,
    pub z_score: Option<f64>,
}

impl Activity<'_> {
    pub fn agreement(&self, other: &Series) -> Option<Agreement> {
        self.series.as_ref()?.agreement(other)
    }
}

impl Measurements {
    /// The members of `cluster` that have a row, each with it.
    fn of<'a>(&'a self, cluster: &'a Cluster) -> impl Iterator<Item = (u32, &'a (String, Series))> {
        cluster
            .nodes()
            .filter_map(|node| Some((node, &self.rows[self.row_of[node as usize]?])))
    }

    /// The activity of each of the `clusters` of which a member has a row.
    pub fn activities<'a>(
        &self,
        clusters: &'a [Cluster],
        monitor: &Monitor,
    ) -> Result<Vec<Activity<'a>>> {
        let of_cluster = |cluster: &'a Cluster| {
            let rows: Vec<&Series> = self.of(cluster).map(|(_, row)| &row.1).collect();
            let values = (!rows.is_empty()).then(|| activity::activity(&rows, monitor))?;
            Some(values.map(|values| Activity {
                cluster,
                series: Series::of(values.clone()),
                values,
            }))
        };
        clusters.par_iter().filter_map(of_cluster).collect()
    }

    /// Warns of the modules that rest on a few samples. Single rows are not called modules.
    pub fn warn_of_carriers(&self, activities: &[Activity<'_>], monitor: &Monitor) {
        let carried = activities
            .iter()
            .filter(|activity| self.of(activity.cluster).nth(1).is_some());
        let carried = carried.filter_map(|activity| {
            let samples = activity::carriers(&activity.values)?;
            let names = listed(samples.iter().map(|&sample| &self.samples[sample]), 3);
            Some(format!("cluster {} on {names}", activity.cluster.id))
        });
        let carried: Vec<String> = carried.collect();
        monitor.warn_count(carried.len(), "cluster", |clusters| {
            let more = if carried.len() > 5 { "; ..." } else { "" };
            format!(
                "a few of the {} hold most of the activity of {clusters}, whose correlations may thus rest on outliers: {}{more}",
                count(self.samples.len(), "sample"),
                carried[..carried.len().min(5)].join("; ")
            )
        });
    }

    /// The members that have a row, with that and its correlation with the `activity`, the highest first.
    pub fn membership<'a>(&'a self, activity: &Activity<'a>) -> Vec<(u32, &'a Series, f64)> {
        let members = self
            .of(activity.cluster)
            .filter_map(|(node, (_, row))| Some((node, row, activity.agreement(row)?.correlation)));
        let mut members: Vec<_> = members.collect();
        members.sort_by(|a, b| b.2.total_cmp(&a.2));
        members
    }
}

/// Each activity with each trait that shares enough samples with it. All count as one family of tests.
pub(crate) fn associations<'a>(
    activities: &[Activity<'_>],
    traits: &'a [Trait],
    monitor: &Monitor,
) -> Result<Vec<Association<'a>>> {
    let mut rows = Vec::new();
    for activity in activities {
        monitor.check()?;
        rows.extend(traits.iter().filter_map(|with| {
            let agreement = activity.agreement(&with.series)?;
            Some(Association {
                cluster: activity.cluster.id,
                with,
                agreement,
                p_value: agreement.p_value(),
                q_value: 1.0,
            })
        }));
    }
    let p_values: Vec<f64> = rows.iter().map(|row| row.p_value).collect();
    for (row, q_value) in rows
        .iter_mut()
        .zip(benjamini_hochberg(&p_values, p_values.len()))
    {
        row.q_value = q_value;
    }
    Ok(rows)
}

impl Clustering {
    /// How each cluster with two members in both conditions holds in the `other`. Rows are paired by name.
    pub(crate) fn preserved(
        &self,
        own: &Measurements,
        other: &Measurements,
        monitor: &Monitor,
    ) -> Result<Vec<Preserved>> {
        let _task = monitor.begin("correlating members", 0);
        let others: HashMap<&str, &Series> = other
            .rows
            .iter()
            .map(|(name, row)| (&**name, row))
            .collect();
        fn twice<'a>(
            row: &'a (String, Series),
            others: &HashMap<&str, &'a Series>,
        ) -> Option<Twice<'a>> {
            Some([&row.1, others.get(&*row.0)?])
        }
        let mut shuffled: Vec<&(String, Series)> = own.rows.iter().collect();
        shuffled.sort_by_cached_key(|(name, _)| Random::of_text(0, name).bits());
        let all: Vec<Twice<'_>> = shuffled
            .into_iter()
            .filter_map(|row| twice(row, &others))
            .collect();
        let members = self.list().iter().map(|cluster| {
            own.of(cluster)
                .filter_map(|(_, row)| twice(row, &others))
                .collect()
        });
        let members: Vec<Vec<Twice<'_>>> = members.collect();
        let chance = Chance::new(
            &all,
            members.iter().map(Vec::len).max().unwrap_or(0),
            monitor,
        )?;
        let mut rows = Vec::new();
        for (cluster, members) in self.list().iter().zip(&members) {
            rows.extend(
                mean_correlations(members, monitor)?.map(|[own, other]| Preserved {
                    cluster: cluster.id,
                    members: members.len(),
                    own,
                    other,
                    z_score: chance.z_score(other, members.len()),
                }),
            );
        }
        Ok(rows)
    }
}
