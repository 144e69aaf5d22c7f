//! What a session shares with its bindings: output, parameters and the files read.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rhai::{Array, Dynamic};

use super::output::Output;
use super::values::convert::type_name;
use crate::model::error::{Error, Result};
use crate::model::monitor::{Monitor, lock};
use crate::text::words::{quoted, suggestion};

pub(super) struct Host {
    pub monitor: Monitor,
    pub output: Arc<dyn Fn(Output) + Send + Sync>,
    pub state: Mutex<State>,
}

#[derive(Default)]
pub(super) struct State {
    pub given: BTreeMap<String, String>,
    pub asked: BTreeSet<String>,
    pub script_dir: Option<PathBuf>,
    pub inputs: Vec<String>,
}

/// `text` as the type of `default`.
fn parse_as(text: &str, default: &Dynamic) -> Result<Dynamic, &'static str> {
    match type_name(default) {
        "int" => text
            .trim()
            .parse::<i64>()
            .map(Dynamic::from)
            .or(Err("a whole number")),
        "float" => text
            .trim()
            .parse::<f64>()
            .map(Dynamic::from)
            .or(Err("a number")),
        "bool" => text
            .trim()
            .to_lowercase()
            .parse::<bool>()
            .map(Dynamic::from)
            .or(Err("true or false")),
        "array" => {
            let items = default
                .read_lock::<Array>()
                .map(|items| items.clone())
                .unwrap_or_default();
            let sample = items
                .iter()
                .find(|item| item.is_float())
                .or(items.first())
                .filter(|item| !item.is_array());
            let parts = text
                .split(',')
                .map(str::trim)
                .filter(|part| !part.is_empty());
            Ok(parts
                .map(|part| parse_as(part, sample.unwrap_or(&Dynamic::UNIT)))
                .collect::<Result<Array, _>>()?
                .into())
        }
        "string" | "()" => Ok(text.into()),
        _ => Err("a type that can be set: a string, a number, a boolean or an array"),
    }
}

impl Host {
    /// The value given for `key`, as the type of `default`.
    pub fn param(&self, key: &str, default: Option<Dynamic>) -> Result<Dynamic> {
        let mut state = lock(&self.state);
        state.asked.insert(key.to_owned());
        match (state.given.get(key), default) {
            (Some(text), default) => {
                parse_as(text, &default.unwrap_or_default()).map_err(|wanted| {
                    Error::argument(format!(
                        "--set {key} must be {wanted}, like its default; got {}",
                        quoted(text)
                    ))
                })
            }
            (None, Some(default)) => Ok(default),
            (None, None) => Err(Error::argument(format!(
                "the parameter {} has no default",
                quoted(key)
            ))
            .with_hint(format!("add --set {key}=..."))),
        }
    }

    /// Fails if a parameter was given that is not among the `known`.
    pub fn check_params(&self, known: &[String]) -> Result<()> {
        let known: Vec<&str> = known.iter().map(String::as_str).collect();
        match lock(&self.state)
            .given
            .keys()
            .find(|key| !known.contains(&key.as_str()))
        {
            Some(key) => Err(Error::argument(format!(
                "the script never asks for the parameter {}",
                quoted(key)
            ))
            .with_hint(suggestion(key, "parameters", &known))),
            None => Ok(()),
        }
    }

    /// Records a file for reports to list, and returns it.
    pub fn input<'a>(&self, path: &'a Path) -> &'a Path {
        let (name, inputs) = (path.display().to_string(), &mut lock(&self.state).inputs);
        if path.exists() && !inputs.contains(&name) {
            inputs.push(name);
        }
        path
    }
}
