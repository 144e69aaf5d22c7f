//! The shape that all option structs and all enums of named choices share.

use serde::Serialize;
use serde_json::Value;

use crate::text::words::{grouped, rounded};

/// Defines a struct of options that can gain fields without breaking its users: it has defaults,
/// public fields, a chainable setter for each, and serde's traits.
///
/// A default is stated once, after the `=`, and both the API docs and the help of scripts take it
/// from there. Only where it is `None` does the doc comment say what that means.
macro_rules! options {
    (
        $(#[$doc:meta])*
        pub struct $name:ident {$(
            $(#[doc = $field_doc:literal])*
            $(#[serde($serde:ident)])?
            $field:ident: $type:ty = $default:expr,
        )*}
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $field_doc])*
            #[doc = ""]
            #[doc = concat!(" `default()` sets it to `", stringify!($default), "`.")]
            $(#[serde($serde)])?
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::model::options::Documented for $name {
            const FIELDS: &'static [(&'static str, &'static str)] =
                &[$((stringify!($field), concat!($($field_doc),*)),)*];
        }

        impl $name {
            $(
                $(#[doc = $field_doc])*
                #[must_use]
                #[allow(dead_code, reason = "options that only scripts take need no setters")]
                pub fn $field(mut self, $field: $type) -> Self {
                    self.$field = $field;
                    self
                }
            )*
        }
    };
}

/// Options whose doc comments also serve as the help of scripts.
pub(crate) trait Documented: Default + Serialize {
    /// Each field's name and doc comment.
    const FIELDS: &'static [(&'static str, &'static str)];

    /// Each field's name and help: its doc comment, and then its default value if it has one.
    fn help() -> Vec<(&'static str, String)> {
        let defaults = serde_json::to_value(Self::default()).unwrap_or_default();
        let help = |&(field, doc): &(&'static str, &str)| match shown(&defaults[field]) {
            Some(default) => (field, format!("{} Default: {default}.", doc.trim())),
            None => (field, doc.trim().to_owned()),
        };
        Self::FIELDS.iter().map(help).collect()
    }
}

/// A default value as help shows it. An array of one shows as its item, which scripts take too.
fn shown(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(word) => Some(word.clone()),
        Value::Number(number) => match number.as_u64() {
            Some(whole) => Some(grouped(whole as usize)),
            None => Some(rounded(number.as_f64()?).replace(".00e", "e")),
        },
        Value::Array(items) if items.len() == 1 => shown(&items[0]),
        other => Some(other.to_string()),
    }
}

/// An enum whose variants scripts name by a word.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        let entry = Self::ALL.iter().find(|entry| entry.1 == self);
        entry.map_or("", |entry| entry.0)
    }
}

/// Defines a public enum and its [`Choice`] words, which are also its names for serde.
macro_rules! choices {
    (
        $(#[$doc:meta])*
        pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* #[serde(rename = $word)] $variant,)* }

        impl $crate::model::options::Choice for $name {
            const ALL: &'static [(&'static str, Self)] = &[$(($word, Self::$variant),)*];
        }
    };
}

pub(crate) use {choices, options};
