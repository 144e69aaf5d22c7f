//! The shape that all option structs and all enums of named choices share.

/// Defines a struct of options that can gain fields without breaking its users: it has defaults,
/// public fields and a chainable setter for each.
macro_rules! options {
    (
        $(#[$doc:meta])*
        pub struct $name:ident {
            $($(#[doc = $field_doc:literal])* $field:ident: $type:ty = $default:expr,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $field_doc])* pub $field: $type,)*
        }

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
pub(crate) trait Documented {
    /// Each field's name and doc comment.
    const FIELDS: &'static [(&'static str, &'static str)];
}

/// An enum whose variants scripts name by a word.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        let entry = Self::ALL.iter().find(|entry| entry.1 == self);
        entry.map_or("", |entry| entry.0)
    }
}

/// Defines a public enum and its [`Choice`] words.
macro_rules! choices {
    (
        $(#[$doc:meta])*
        pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $crate::model::options::Choice for $name {
            const ALL: &'static [(&'static str, Self)] = &[$(($word, Self::$variant),)*];
        }
    };
}

pub(crate) use {choices, options};
