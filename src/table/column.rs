//! One column, and its values as text, numbers or JSON.

use polars::prelude::{
    AnyValue, BooleanChunked, ChunkTake, DataType, Float64Chunked, IdxCa, Int64Chunked, IntoSeries,
    ListBuilderTrait, ListStringChunkedBuilder, NewChunkedArray, Series, StringChunked,
    StringChunkedBuilder,
};
use serde_json::Value;

use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::text::words::quoted;

/// In a column of numbers these stand for a missing one. Among names they are names.
pub(crate) const MISSING: [&str; 10] = [
    "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-", ".", "?",
];

#[derive(Clone)]
pub(crate) struct Column {
    pub values: Series,
    /// The cells as a file had them, where that is not how their values would be written.
    pub spelling: Option<StringChunked>,
}

impl<S: IntoSeries> From<S> for Column {
    fn from(values: S) -> Self {
        Self {
            values: values.into_series(),
            spelling: None,
        }
    }
}

impl Column {
    pub fn of_texts<S: AsRef<str>>(name: &str, texts: impl IntoIterator<Item = S>) -> Self {
        Self::of_optional_texts(name, texts.into_iter().map(Some))
    }

    pub fn of_optional_texts<S: AsRef<str>>(
        name: &str,
        texts: impl IntoIterator<Item = Option<S>>,
    ) -> Self {
        let texts = texts.into_iter();
        let mut builder = StringChunkedBuilder::new(name.into(), texts.size_hint().0);
        texts.for_each(|text| builder.append_option(text));
        builder.finish().into()
    }

    pub fn of_counts(name: &str, counts: impl IntoIterator<Item = usize>) -> Self {
        Int64Chunked::from_vec(
            name.into(),
            counts.into_iter().map(|count| count as i64).collect(),
        )
        .into()
    }

    pub fn of_integers(name: &str, values: impl IntoIterator<Item = Option<i64>>) -> Self {
        Int64Chunked::from_iter_options(name.into(), values.into_iter()).into()
    }

    pub fn of_floats(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Float64Chunked::from_vec(name.into(), values.into_iter().collect()).into()
    }

    pub fn of_optional_floats(name: &str, values: impl IntoIterator<Item = Option<f64>>) -> Self {
        Float64Chunked::from_iter_options(name.into(), values.into_iter()).into()
    }

    pub fn of_flags(name: &str, flags: impl IntoIterator<Item = impl Into<Option<bool>>>) -> Self {
        BooleanChunked::from_iter_options(name.into(), flags.into_iter().map(Into::into)).into()
    }

    pub fn of_lists<'a>(
        name: &str,
        lists: impl ExactSizeIterator<Item: Iterator<Item = &'a str>>,
    ) -> Self {
        let mut builder = ListStringChunkedBuilder::new(name.into(), lists.len(), lists.len());
        lists.for_each(|list| builder.append_values_iter(list));
        builder.finish().into()
    }

    pub fn name(&self) -> &str {
        self.values.name()
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn dtype(&self) -> &DataType {
        self.values.dtype()
    }

    pub fn is_numeric(&self) -> bool {
        self.dtype().is_primitive_numeric()
    }

    pub fn is_text(&self) -> bool {
        self.dtype().is_string() || self.dtype().is_categorical() || self.dtype().is_enum()
    }

    /// What the column holds, in a user's words.
    pub fn type_name(&self) -> &'static str {
        match self.dtype() {
            dtype if dtype.is_integer() => "int",
            dtype if dtype.is_float() => "float",
            dtype if dtype.is_temporal() => "time",
            DataType::Boolean => "bool",
            DataType::List(_) | DataType::Array(..) => "list",
            DataType::Null => "null",
            _ if self.is_text() => "text",
            _ => "other",
        }
    }

    pub fn named(mut self, name: &str) -> Self {
        self.values.rename(name.into());
        self
    }

    pub fn take(&self, rows: &IdxCa) -> Result<Self> {
        let spelling = self
            .spelling
            .as_ref()
            .map(|spelling| spelling.take(rows))
            .transpose()?;
        Ok(Self {
            values: self.values.take(rows)?,
            spelling,
        })
    }

    pub fn slice(&self, start: usize, len: usize) -> Self {
        let spelling = self
            .spelling
            .as_ref()
            .map(|spelling| spelling.slice(start as i64, len));
        Self {
            values: self.values.slice(start as i64, len),
            spelling,
        }
    }

    /// The cells as text: ids as they were spelt, numbers in full, and lists as JSON arrays.
    pub fn text(&self) -> Result<StringChunked> {
        if let Some(spelling) = &self.spelling {
            return Ok(spelling.clone());
        }
        let (name, mut builder) = (
            self.name(),
            StringChunkedBuilder::new(self.name().into(), self.len()),
        );
        match self.dtype() {
            DataType::String => return Ok(self.values.str()?.clone()),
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
        let mut text = Vec::new();
        for array in self.values.list()?.downcast_iter() {
            let flat = Series::from_arrow(self.name().into(), array.values().clone())?;
            let offsets = array.offsets();
            let flat = flat.slice(*offsets.first(), offsets.range() as usize);
            let (mut names, mut items) = (flat.str()?.iter(), Vec::new());
            for (row, length) in offsets.lengths().enumerate() {
                items.clear();
                items.extend(names.by_ref().take(length));
                text.clear();
                serde_json::to_writer(&mut text, &items)
                    .map_err(|error| Error::data(error.to_string()))?;
                let is_valid = array.validity().is_none_or(|valid| valid.get_bit(row));
                builder.append_option(str::from_utf8(&text).ok().filter(|_| is_valid));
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
        let (text, present) = (self.text()?, self.values.is_not_null());
        if text.null_count() == self.values.null_count() {
            return Ok(text);
        }
        Ok(text
            .iter()
            .zip(present.iter())
            .map(|(cell, present)| cell.filter(|_| present == Some(true)))
            .collect())
    }

    /// [`Self::to_text`] for use as names or keys. `NA` is one, but among numbers seldom meant as one.
    pub fn to_names(&self, monitor: &Monitor) -> Result<Self> {
        let names = self.to_text()?;
        monitor.note_count(
            self.values.null_count().saturating_sub(names.values.null_count()),
            "cell",
            |cells| {
                format!(
                    "column {} has a mark such as NA among its numbers in {cells}, which counts as a name; \
                 read_table, then drop_nulls(), leaves such rows out",
                    quoted(self.name())
                )
            },
        );
        Ok(names)
    }

    /// The values as floats. Fails unless they are numbers or booleans.
    pub fn floats(&self) -> Result<Float64Chunked> {
        if !(self.is_numeric() || self.dtype().is_bool() || self.values.null_count() == self.len())
        {
            let text = self.text()?;
            let odd = text
                .iter()
                .flatten()
                .find(|cell| cell.trim().parse::<f64>().is_err());
            let example =
                odd.map_or_else(String::new, |cell| format!(", such as {}", quoted(cell)));
            return Err(Error::argument(format!(
                "column {} holds {}{example}, not numbers",
                quoted(self.name()),
                self.type_name()
            ))
            .with_hint(
                "to_float() turns text into numbers, and the reading option `decimal` allows a decimal comma",
            ));
        }
        Ok(self.values.cast(&DataType::Float64)?.f64()?.clone())
    }

    pub fn cells(&self) -> impl Iterator<Item = AnyValue<'_>> {
        (0..self.len()).map(|row| self.values.get(row).unwrap_or(AnyValue::Null))
    }

    pub fn json(&self) -> impl Iterator<Item = Value> {
        self.cells().map(json)
    }
}

/// A cell as JSON, which has no infinity and no NaN: those become null.
pub(crate) fn json(cell: AnyValue<'_>) -> Value {
    match cell {
        AnyValue::Null => Value::Null,
        AnyValue::Boolean(flag) => flag.into(),
        AnyValue::UInt64(number) => number.into(),
        AnyValue::List(items) | AnyValue::Array(items, _) => Column::from(items).json().collect(),
        AnyValue::Struct(_, _, fields) => {
            let names = fields.iter().map(|field| field.name().to_string());
            Value::Object(names.zip(cell._iter_struct_av().map(json)).collect())
        }
        // Without its database of time zones, Polars cannot show a local time.
        AnyValue::Datetime(value, unit, Some(_)) => {
            format!("{} UTC", AnyValue::Datetime(value, unit, None)).into()
        }
        _ if cell.is_integer() => cell.extract::<i64>().into(),
        _ if cell.is_float() => cell.extract::<f64>().into(),
        _ => cell.str_value().into(),
    }
}
