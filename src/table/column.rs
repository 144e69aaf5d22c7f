//! One column: how it is made, what it holds, and its cells.

use polars::prelude::{
    AnyValue, BooleanChunked, ChunkFilter, ChunkTake, CompatLevel, DataType, Float64Chunked, IdxCa,
    Int64Chunked, IntoSeries, LargeListArray, ListChunked, NewChunkedArray, PolarsDataType, Series,
    StringChunked, StringChunkedBuilder, StringType,
};
use serde_json::Value;

use crate::model::error::{Error, Result};
use crate::text::words::quoted;

/// One chunk of a column of text. Each cell is a view of 16 bytes, which holds a short text itself.
pub(super) type TextArray = <StringType as PolarsDataType>::Array;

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

impl From<&Column> for Series {
    fn from(column: &Column) -> Self {
        column.values.clone()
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
        let mut items = StringChunkedBuilder::new(name.into(), lists.len());
        let mut lengths = Vec::with_capacity(lists.len());
        for list in lists {
            lengths.push(list.map(|item| items.append_value(item)).count());
        }
        Self::from(items.finish()).into_lists(lengths)
    }

    /// The cells cut into lists of the given `lengths`, which must not add up to more than there are.
    pub fn into_lists(self, lengths: impl IntoIterator<Item = usize>) -> Self {
        let ends = lengths.into_iter().scan(0, |end, length| {
            *end += length as i64;
            Some(*end)
        });
        let offsets: Vec<i64> = std::iter::once(0).chain(ends).collect();
        let offsets = offsets.try_into().expect("sums of lengths never fall");
        let dtype = DataType::List(self.dtype().clone().into()).to_arrow(CompatLevel::newest());
        let items = self.values.rechunk().to_arrow(0, CompatLevel::newest());
        let lists = LargeListArray::new(dtype, offsets, items, None);
        ListChunked::with_chunk(self.name().into(), lists).into()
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

    /// Whether it has no value at all, so that its type says nothing.
    pub fn is_blank(&self) -> bool {
        self.values.null_count() == self.len()
    }

    /// The error for a column that does not hold the `wanted`.
    pub(super) fn does_not_hold(&self, wanted: &str) -> Error {
        Error::argument(format!(
            "column {} holds {}, not {wanted}",
            quoted(self.name()),
            self.type_name()
        ))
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

    /// The cells at `rows`. From a column of all names, this gives names by their numbers faster than
    /// [`Self::of_texts`] can, and stores the text of each only once.
    pub fn gather(&self, rows: Vec<u32>) -> Result<Self> {
        self.take(&IdxCa::from_vec("".into(), rows))
    }

    pub(super) fn filter(&self, mask: &BooleanChunked) -> Result<Self> {
        let spelling = self.spelling.as_ref().map(|cells| cells.filter(mask));
        Ok(Self {
            values: self.values.filter(mask)?,
            spelling: spelling.transpose()?,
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
