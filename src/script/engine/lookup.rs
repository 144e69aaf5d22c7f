//! The names that scripts can use, and the one that a wrong name probably stands for.

use rhai::Engine;

use super::aliases;
use super::source::script_error;
use crate::model::error::Error;
use crate::script::bindings;
use crate::script::registry::{Form, Function};
use crate::text::words::{listed, nearest, quoted};

/// What looks like a function in Rhai, but is a keyword and so is in no list of functions.
const KEYWORDS: &str = "print debug type_of Fn call curry eval is_def_var is_def_fn is_shared";

/// The names of all functions that scripts can call, Rhai's own included.
pub(in crate::script) fn function_names(engine: &Engine) -> Vec<String> {
    let mut names = engine.collect_fn_metadata(
        None,
        |function| Some(function.metadata.name.to_string()),
        true,
    );
    names.extend(KEYWORDS.split(' ').map(str::to_owned));
    names.retain(|name| name.starts_with(char::is_alphabetic) && !name.contains('$'));
    names.sort_unstable();
    names.dedup();
    names
}

pub(super) fn did_you_mean<'a>(
    word: &str,
    choices: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let choice = nearest(word, &choices.collect::<Vec<_>>())?;
    Some(format!("try {}", quoted(choice)))
}

/// The error for a call of `name`, in a script whose `own` functions do not have it either.
pub(super) fn unknown_function(name: &str, own: &[String]) -> Error {
    if bindings::all().any(|function| function.name == name) {
        return script_error(format!("{name} is a property")).with_hint("leave out the brackets");
    }
    script_error(format!("there is no function {}", quoted(name)))
        .with_hint(function_hint(name, own))
}

/// What to try in place of the function `name`: one of ours, or of the script's `own`.
pub(in crate::script) fn function_hint(name: &str, own: &[String]) -> String {
    let known = bindings::all()
        .map(|function| function.name)
        .chain(own.iter().map(String::as_str))
        .chain(["print"]);
    let hint = aliases::hint(name).or_else(|| did_you_mean(name, known));
    hint.unwrap_or_else(|| "`hcscript doc` lists the functions".to_owned())
}

/// The error for `property` of a value of the type `owner`.
pub(super) fn unknown_property(owner: &str, property: &str) -> Error {
    let properties: Vec<&str> = members(owner)
        .filter(|member| member.form == Form::Property)
        .map(|member| member.name)
        .collect();
    let all = format!("its properties are {}", listed(&properties, 12));
    let all = (!properties.is_empty()).then_some(all);
    script_error(format!("{owner} has no property {}", quoted(property)))
        .with_hint_if(member_hint(owner, property).or(all))
}

/// The methods and properties of the type `owner`.
pub(in crate::script) fn members(owner: &str) -> impl Iterator<Item = &'static Function> {
    bindings::all().filter(move |function| function.owner() == Some(owner))
}

/// The method or property of `owner` that may be meant by `name`, which is no property.
pub(super) fn member_hint(owner: &str, name: &str) -> Option<String> {
    match members(owner).find(|member| member.name == name) {
        Some(member) if member.form == Form::Property => None,
        Some(_) => Some(format!("it is a method: write {name}()")),
        None => aliases::member_hint(owner, name)
            .or_else(|| did_you_mean(name, members(owner).map(|member| member.name))),
    }
}
