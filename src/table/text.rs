//! The cells of any column as text, for names, keys, files and the screen.

use polars::prelude::{DataType, StringChunked, StringChunkedBuilder};
use serde_json::Value;

use super::column::{Column, TextArray};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::text::words::quoted;

impl Column {
    /// The cells as text: ids as they were spelt, numbers in full, and lists as JSON arrays.
    pub fn text(&self) -> Result<StringChunked> {
        if let Some(spelling) = &self.spelling {
            return Ok(spelling.clone());
        }
        if self.dtype().is_string() {
            return Ok(self.values.str()?.clone());
        }
        let name = self.name();
        let mut builder = StringChunkedBuilder::new(name.into(), self.len());
        match self.dtype() {
            DataType::Int64 => {
                let mut buffer = itoa::Buffer::new();
                self.values
                    .i64()?
                    .iter()
                    .for_each(|value| builder.append_option(value.map(|v| buffer.format(v))));
            }
            DataType::Float64 => {
                let mut buffer = zmij::Buffer::new();
                self.values
                    .f64()?
                    .iter()
                    .for_each(|value| builder.append_option(value.map(|v| buffer.format(v))));
            }
            DataType::List(inner) if inner.is_string() => self.lists_as_json(&mut builder)?,
            dtype if dtype.is_nested() => {
                self.json().for_each(|value| {
                    builder.append_option((!value.is_null()).then(|| value.to_string()))
                });
            }
            DataType::Datetime(_, Some(_)) | DataType::Duration(_) => {
                self.json()
                    .for_each(|value| builder.append_option(value.as_str()));
            }
            _ => {
                let cast = self.values.cast(&DataType::String);
                let cast = cast.map_err(|_| {
                    Error::data(format!("column {} cannot be read as text", quoted(name)))
                })?;
                return Ok(cast.str()?.clone());
            }
        }
        Ok(builder.finish())
    }

    /// Works on the flat array of all items, since a series for each list would be far slower.
    fn lists_as_json(&self, builder: &mut StringChunkedBuilder) -> Result<()> {
        let mut text = String::new();
        for lists in self.values.list()?.downcast_iter() {
            let items = lists.values().as_any().downcast_ref::<TextArray>();
            let items = items.ok_or_else(|| self.does_not_hold("lists of text"))?;
            for (row, ends) in lists.offsets().windows(2).enumerate() {
                if lists.validity().is_some_and(|valid| !valid.get_bit(row)) {
                    builder.append_null();
                    continue;
                }
                text.clear();
                text.push('[');
                for item in ends[0]..ends[1] {
                    if item > ends[0] {
                        text.push(',');
                    }
                    push_json(&mut text, items.get(item as usize));
                }
                text.push(']');
                builder.append_value(&text);
            }
        }
        Ok(())
    }

    /// [`Self::text`] for a file or the screen, where a number never has a decimal comma.
    pub fn plain_text(&self) -> Result<StringChunked> {
        match &self.spelling {
            Some(spelling) if spelling.iter().flatten().any(|cell| cell.contains(',')) => {
                Self::of_optional_texts(
                    self.name(),
                    spelling.iter().map(|cell| Some(cell?.replace(',', "."))),
                )
                .text()
            }
            _ => self.text(),
        }
    }

    /// The column with its cells as text.
    pub fn to_text(&self) -> Result<Self> {
        Ok(Self::from(self.text()?).named(self.name()))
    }

    /// [`Self::text`] without the spellings of missing values.
    pub fn present_text(&self) -> Result<StringChunked> {
        let text = self.text()?;
        if text.null_count() == self.values.null_count() {
            return Ok(text);
        }
        Ok(text
            .iter()
            .zip(self.values.is_not_null().iter())
            .map(|(cell, present)| cell.filter(|_| present == Some(true)))
            .collect())
    }

    /// [`Self::to_text`] for use as names or keys. `NA` is one, but among numbers seldom meant as one.
    pub fn to_names(&self, monitor: &Monitor) -> Result<Self> {
        if self.has_whole_floats()? {
            return self.to_int()?.to_text();
        }
        let names = self.to_text()?;
        let marks = (self.values.null_count()).saturating_sub(names.values.null_count());
        monitor.note_count(marks, "cell", |cells| {
            format!(
                "column {} has a mark such as NA among its numbers in {cells}, which counts as a \
                 name; read_table, then drop_nulls(), leaves such rows out",
                quoted(self.name())
            )
        });
        Ok(names)
    }

    /// Whether it holds whole numbers as floats, as pandas does once a column has had a gap. Those
    /// that a file spelt do not count, since their spelling is their name.
    pub(super) fn has_whole_floats(&self) -> Result<bool> {
        if !self.dtype().is_float() || self.spelling.is_some() {
            return Ok(false);
        }
        let is_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
        Ok(self.floats()?.iter().flatten().all(is_whole))
    }
}

/// Appends `item` as JSON. Hardly any name needs escapes, and copying it is far faster.
#[inline]
fn push_json(text: &mut String, item: Option<&str>) {
    let is_plain = |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\';
    match item {
        Some(item) if item.bytes().all(is_plain) => {
            text.push('"');
            text.push_str(item);
            text.push('"');
        }
        other => text.push_str(&Value::from(other).to_string()),
    }
}
