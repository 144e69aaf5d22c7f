//! Turns Rhai's errors into ours: the script's line with a caret, the cause and a hint.

use std::sync::Arc;

use rhai::{AST, Engine, EvalAltResult, ParseError, ParseErrorType, Position};

use super::limits::MOST_CALL_LEVELS;
use super::survey::call_with_capture;
use crate::model::error::{Error, ErrorKind, Excerpt};
use crate::script::bindings;
use crate::script::registry::{self, Form};
use crate::script::values::value::Value;
use crate::text::words::{listed, nearest, quoted};

/// A script or a cell, and what errors call it.
pub(in crate::script) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn mark(&self, error: Error, position: Position) -> Error {
        let Some(line) = position.line() else {
            return error;
        };
        // An error at the very end belongs to the last line that has anything on it.
        let lines: Vec<&str> = self.text.trim_end().lines().collect();
        let (line, column) = match lines.len() {
            last if line > last => (last.max(1), usize::MAX),
            _ => (line, position.position().unwrap_or(1) - 1),
        };
        let text = lines.get(line - 1).copied().unwrap_or_default();
        let column = column.min(text.chars().count());
        error.with_excerpt(Excerpt {
            place: format!("{}:{line}:{}", self.name, column + 1),
            text: text.to_owned(),
            column,
        })
    }
}

fn script_error(cause: impl Into<String>) -> Error {
    let cause: String = cause.into();
    let mut letters = cause.chars();
    Error::new(
        ErrorKind::Script,
        letters
            .next()
            .into_iter()
            .flat_map(char::to_lowercase)
            .chain(letters)
            .collect::<String>(),
    )
}

pub(in crate::script) fn syntax_error(
    ParseError(kind, position): ParseError,
    source: &Source,
) -> Error {
    let line = position
        .line()
        .and_then(|line| source.text.lines().nth(line - 1))
        .unwrap_or_default();
    let hint = match &*kind {
        ParseErrorType::Reserved(word) if word == "#" => Some("comments start with //".to_owned()),
        ParseErrorType::Reserved(word) if word.contains(char::is_alphabetic) => Some(format!(
            "Rhai keeps {} for itself; choose another name",
            quoted(word)
        )),
        ParseErrorType::BadInput(rhai::LexError::MalformedEscapeSequence(_)) => {
            Some("in a path, write / or \\\\".to_owned())
        }
        ParseErrorType::BadInput(rhai::LexError::MalformedChar(_)) => {
            Some("strings take double quotes".to_owned())
        }
        ParseErrorType::MissingToken(..) if line.contains(", {") || line.contains("({") => {
            Some("a map of options starts with #{".to_owned())
        }
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            Some("the statement before this may lack its semicolon".to_owned())
        }
        _ => None,
    };
    source.mark(script_error(kind.to_string()).with_hint_if(hint), position)
}

/// The names of all functions that scripts can call, Rhai's own included.
pub(in crate::script) fn function_names(engine: &Engine) -> Vec<String> {
    let mut names = engine.collect_fn_metadata(
        None,
        |function| Some(function.metadata.name.to_string()),
        true,
    );
    names.extend(
        [
            "print",
            "debug",
            "type_of",
            "Fn",
            "call",
            "curry",
            "eval",
            "is_def_var",
            "is_def_fn",
            "is_shared",
        ]
        .map(str::to_owned),
    );
    names.retain(|name| name.starts_with(char::is_alphabetic) && !name.contains('$'));
    names.sort_unstable();
    names.dedup();
    names
}

fn did_you_mean<'a>(word: &str, choices: impl Iterator<Item = &'a str>) -> Option<String> {
    nearest(word, &choices.collect::<Vec<_>>()).map(|choice| format!("try {}", quoted(choice)))
}

pub(in crate::script) fn unknown_function(name: &str, own: &[String]) -> Error {
    if bindings::all().any(|function| function.name == name) {
        return script_error(format!("{name} is a property")).with_hint("leave out the brackets");
    }
    let known = bindings::all()
        .map(|function| function.name)
        .chain(own.iter().map(String::as_str))
        .chain(["print"]);
    script_error(format!("there is no function {}", quoted(name))).with_hint(
        did_you_mean(name, known)
            .unwrap_or_else(|| "`hcscript doc` lists the functions".to_owned()),
    )
}

/// What the script's names are, for hints.
pub(in crate::script) struct Surroundings<'a> {
    pub engine: &'a Engine,
    pub variables: Vec<String>,
    /// The script's own functions, and where each was defined.
    pub functions: &'a [(String, Arc<Source>)],
}

impl Surroundings<'_> {
    pub fn runtime_error(&self, mut failure: EvalAltResult, ast: &AST, source: &Source) -> Error {
        if let EvalAltResult::ErrorDataRace(message, position) = &mut failure
            && position.is_none()
        {
            *position = message
                .split('\'')
                .nth(1)
                .and_then(|name| call_with_capture(ast, name))
                .unwrap_or_default();
        }
        // The place in each function on the way down, outermost first.
        let (mut places, mut source) = (Vec::new(), Some(source));
        loop {
            places.extend(source.map(|source| (source, failure.position())));
            (source, failure) = match failure {
                EvalAltResult::ErrorInFunctionCall(name, _, inner, _) => (
                    self.functions
                        .iter()
                        .rev()
                        .find(|function| function.0 == name)
                        .map(|function| &*function.1),
                    *inner,
                ),
                EvalAltResult::ErrorInModule(_, inner, _) => (None, *inner),
                _ => break,
            };
        }
        places.retain(|place| !place.1.is_none());
        places.dedup_by_key(|place| (&place.0.name, place.1.line()));
        let error = self.cause(failure);
        if error.kind() == ErrorKind::Interrupted {
            return error;
        }
        places
            .into_iter()
            .rev()
            .take(3)
            .fold(error, |error, (source, position)| {
                source.mark(error, position)
            })
    }

    fn cause(&self, mut failure: EvalAltResult) -> Error {
        if let EvalAltResult::ErrorMismatchDataType(wanted, got, _)
        | EvalAltResult::ErrorMismatchOutputType(wanted, got, _) = &mut failure
        {
            for name in [wanted, got] {
                *name = self.engine.map_type_name(name).to_owned();
            }
        }
        match failure {
            EvalAltResult::ErrorRuntime(value, _) => {
                value.try_cast_result::<Error>().unwrap_or_else(|value| {
                    Error::new(
                        ErrorKind::Script,
                        if value.is_string() { value.to_string() } else { Value(value).to_string() },
                    )
                })
            }
            EvalAltResult::ErrorTerminated(token, _) => token
                .try_cast()
                .unwrap_or_else(|| Error::new(ErrorKind::Interrupted, "interrupted")),
            EvalAltResult::ErrorFunctionNotFound(call, _) => self.bad_call(&call),
            EvalAltResult::ErrorVariableNotFound(name, _) => script_error(format!(
                "there is no variable {}",
                quoted(&name)
            ))
            .with_hint(
                did_you_mean(&name, self.variables.iter().map(String::as_str).filter(|&other| other != name))
                    .unwrap_or_else(|| {
                        "define it with let; a function sees only its own arguments".to_owned()
                    }),
            ),
            EvalAltResult::ErrorStackOverflow(_) => {
                script_error(format!("functions call each other more than {MOST_CALL_LEVELS} deep"))
            }
            EvalAltResult::ErrorDataRace(..) => script_error(
                "a closure uses the variable whose method calls it",
            )
            .with_hint("compute what it needs first, or write filter(t, |row| ...) for t.filter(|row| ...)"),
            EvalAltResult::ErrorIndexingType(access, _) if access.starts_with("Table") => {
                script_error("a table never changes")
                    .with_hint("make a new one: t = t.with_column(name, values)")
            }
            EvalAltResult::ErrorDotExpr(message, _) => bad_property(&message),
            EvalAltResult::ErrorMismatchDataType(wanted, got, _) if wanted == "bool" && got == "Column" => {
                script_error("a column is no single true or false")
                    .with_hint("join conditions on columns with & and |, not && and ||")
            }
            _ => script_error(failure.clear_position().to_string()),
        }
    }

    /// `call` is a name and its arguments' types, such as `cluster (Graph, i64)`.
    fn bad_call(&self, call: &str) -> Error {
        let (name, types) = call.split_once(" (").unwrap_or((call, ")"));
        let types = types
            .replace("&str | ImmutableString | String", "string")
            .replace("i64", "int")
            .replace("f64", "float");
        let forms = bindings::all().filter(|function| function.name == name);
        let own: Vec<String> = self
            .functions
            .iter()
            .map(|function| function.0.clone())
            .collect();
        let is_known = own
            .iter()
            .chain(&function_names(self.engine))
            .any(|known| known == name);
        let error = script_error(format!("{name} does not take ({types}"));
        match forms.clone().next() {
            Some(_) if !is_known => unknown_function(name, &own),
            Some(_) => {
                let forms: Vec<String> = forms.map(registry::Function::signature).collect();
                let is_graph = name == "cluster" && types.starts_with("Graph");
                error.with_hint(format!(
                    "{}{}",
                    if is_graph { "build a hypergraph first, such as hypergraph(g); " } else { "" },
                    forms.join("; ")
                ))
            }
            None if own.iter().any(|own| own == name) => error.with_hint(format!(
                "a script's own function takes all its arguments in brackets: {name}(x), not x.{name}()"
            )),
            None if !is_known && self.variables.iter().any(|variable| variable == name) => {
                script_error(format!("{name} is a variable"))
                    .with_hint(format!("call a closure as {name}.call(...)"))
            }
            None if is_known || !name.starts_with(char::is_alphabetic) => error,
            None => unknown_function(name, &own),
        }
    }
}

/// Rhai's message quotes the property and then the type.
fn bad_property(message: &str) -> Error {
    let quoted_parts: Vec<&str> = message.split('\'').skip(1).step_by(2).collect();
    let [property, owner, ..] = quoted_parts[..] else {
        return script_error(message);
    };
    if !message.starts_with("Unknown property") {
        return script_error(format!("{} of a {owner} cannot be set", quoted(property)))
            .with_hint("these values never change; make a new one");
    }
    let properties: Vec<&str> = members(owner)
        .filter(|member| member.form == Form::Property)
        .map(|member| member.name)
        .collect();
    let all = || {
        (!properties.is_empty()).then(|| format!("its properties are {}", listed(&properties, 12)))
    };
    script_error(format!("{owner} has no property {}", quoted(property)))
        .with_hint_if(member_hint(owner, property).or_else(all))
}

fn members(owner: &str) -> impl Iterator<Item = &'static registry::Function> {
    bindings::all().filter(move |function| {
        function
            .receiver()
            .is_some_and(|receiver| receiver.type_name == owner)
    })
}

/// The method or property of `owner` that may be meant by `name`, which is no property.
pub(in crate::script) fn member_hint(owner: &str, name: &str) -> Option<String> {
    match members(owner).find(|member| member.name == name) {
        Some(member) if member.form == Form::Property => None,
        Some(_) => Some(format!("it is a method: write {name}()")),
        None => did_you_mean(name, members(owner).map(|member| member.name)),
    }
}
