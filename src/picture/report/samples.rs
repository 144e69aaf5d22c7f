//! The clusters in the user's samples: their activity in each, and its correlation with traits.

use serde_json::{Value, json};

use super::Report;
use super::chance::USUAL_LIMIT;
use crate::model::error::Result;
use crate::model::memory::check_memory;
use crate::table::Table;
use crate::table::column::Column;

/// What a row of traits takes at the least until the page is written.
const BYTES_PER_TRAIT: usize = 700;

fn is_significant(q_value: Option<f64>) -> bool {
    q_value.is_some_and(|q| q <= USUAL_LIMIT)
}

/// A column of the table that the call `source` gives.
pub(super) fn required(table: &Table, source: &str, name: &str) -> Result<Column> {
    let column = table.column(&name.into());
    column.map_err(|error| error.with_hint(format!("give the table that {source} gives")))
}

impl Report<'_> {
    /// The samples in the table's order, and for each cluster that has any its activity in each.
    pub(super) fn activity(&self) -> Result<Option<Value>> {
        let Some(table) = &self.options.activity else {
            return Ok(None);
        };
        let column = |name| required(table, "activity", name);
        let clusters = column("cluster")?.floats()?;
        let names = column("sample")?.text()?;
        let activities = column("activity")?.floats()?;
        let mut samples = Vec::new();
        let mut numbers = foldhash::HashMap::default();
        let mut rows = vec![Vec::new(); self.ids.len()];
        for (row, sample) in names.iter().enumerate() {
            let Some((place, sample)) = self.place(clusters.get(row)).zip(sample) else {
                continue;
            };
            let number = *numbers.entry(sample).or_insert_with(|| {
                samples.push(sample);
                samples.len() - 1
            });
            let own: &mut Vec<Option<f64>> = &mut rows[place];
            own.resize(own.len().max(number + 1), None);
            own[number] = activities.get(row);
        }
        Ok(Some(json!({ "samples": samples, "rows": rows })))
    }

    /// How many clusters have a significant trait, if traits were given and there are clusters.
    pub(super) fn number_with_trait(&self) -> Result<Option<usize>> {
        let Some(table) = self
            .options
            .traits
            .as_ref()
            .filter(|_| !self.ids.is_empty())
        else {
            return Ok(None);
        };
        let clusters = required(table, "traits", "cluster")?.floats()?;
        let q_values = required(table, "traits", "q_value")?.floats()?;
        let rows = clusters.iter().zip(q_values.iter());
        let places = rows
            .filter(|&(_, q)| is_significant(q))
            .filter_map(|(cluster, _)| self.place(cluster));
        Ok(Some(places.collect::<foldhash::HashSet<usize>>().len()))
    }

    /// For each cluster its traits, by rising p-value.
    pub(super) fn traits(&self) -> Result<Option<Vec<Vec<Value>>>> {
        let Some(table) = &self.options.traits else {
            return Ok(None);
        };
        let column = |name| required(table, "traits", name);
        let clusters = column("cluster")?.floats()?;
        let names = column("trait")?.text()?;
        let samples = column("samples")?.floats()?;
        let correlations = column("correlation")?.floats()?;
        let p_values = column("p_value")?.floats()?;
        let q_values = column("q_value")?.floats()?;
        let mut order: Vec<usize> = (0..table.height()).collect();
        order.retain(|&row| self.place(clusters.get(row)).is_some());
        check_memory(
            "the report's traits",
            order.len(),
            BYTES_PER_TRAIT,
            "filter the table of traits by its q_value",
        )?;
        let p_value = |row| p_values.get(row).unwrap_or(f64::INFINITY);
        order.sort_by(|&a, &b| p_value(a).total_cmp(&p_value(b)));
        let mut rows = vec![Vec::new(); self.ids.len()];
        for row in order {
            if let Some(place) = self.place(clusters.get(row)) {
                rows[place].push(json!({
                    "name": names.get(row),
                    "samples": samples.get(row),
                    "correlation": correlations.get(row),
                    "p": p_values.get(row),
                    "q": q_values.get(row),
                    "isSignificant": is_significant(q_values.get(row)),
                }));
            }
        }
        Ok(Some(rows))
    }
}
