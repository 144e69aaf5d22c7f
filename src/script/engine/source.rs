//! A script's text, the places of errors in it, and the errors of its syntax.

use rhai::{LexError, ParseError, ParseErrorType, Position};

use crate::model::error::{Error, ErrorKind, Excerpt};
use crate::text::words::quoted;

/// A script or a cell, and what errors call it.
pub(super) struct Source {
    pub name: String,
    pub text: String,
}

/// An error of the script. Rhai's messages start with a capital, and ours do not.
pub(super) fn script_error(cause: impl AsRef<str>) -> Error {
    let mut letters = cause.as_ref().chars();
    let first = letters.next().into_iter().flat_map(char::to_lowercase);
    Error::new(ErrorKind::Script, first.chain(letters).collect::<String>())
}

impl Source {
    /// Adds the line at `position` to `error`, with a caret.
    pub fn mark(&self, error: Error, position: Position) -> Error {
        let Some(mut line) = position.line() else {
            return error;
        };
        let mut column = position.position().unwrap_or(1) - 1;
        // An error at the very end belongs to the last line that has anything on it.
        let lines: Vec<&str> = self.text.trim_end().lines().collect();
        if line > lines.len() {
            line = lines.len().max(1);
            column = usize::MAX;
        }
        let text = lines.get(line - 1).copied().unwrap_or_default();
        let column = column.min(text.chars().count());
        error.with_excerpt(Excerpt {
            place: format!("{}:{line}:{}", self.name, column + 1),
            text: text.to_owned(),
            column,
        })
    }

    pub fn syntax_error(&self, ParseError(kind, position): ParseError) -> Error {
        let line = position.line();
        let line = line.and_then(|line| self.text.lines().nth(line - 1));
        let hint = syntax_hint(&kind, line.unwrap_or_default());
        self.mark(script_error(kind.to_string()).with_hint_if(hint), position)
    }
}

fn syntax_hint(kind: &ParseErrorType, line: &str) -> Option<String> {
    let hint = match kind {
        ParseErrorType::Reserved(word) if word == "#" => "comments start with //",
        ParseErrorType::Reserved(word) if word.contains(char::is_alphabetic) => {
            let word = quoted(word);
            return Some(format!("Rhai keeps {word} for itself; choose another name"));
        }
        ParseErrorType::BadInput(LexError::MalformedEscapeSequence(_)) => {
            "write \\\\ for a backslash, and in a path write /"
        }
        ParseErrorType::BadInput(LexError::MalformedChar(_)) => "strings take double quotes",
        ParseErrorType::MissingToken(..) if line.contains(", {") || line.contains("({") => {
            "a map of options starts with #{"
        }
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            "the statement before this may lack its semicolon"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
