//! The interactive prompt.

use std::cell::RefCell;
use std::io::IsTerminal;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};

use super::terminal::{Terminal, report};
use crate::model::error::{Error, ErrorKind, Result};
use crate::script::session::Session;

struct Helper {
    session: Session,
    /// The lines so far of a statement that is not yet whole.
    unfinished: RefCell<String>,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.session.assist().complete(&line[..cursor]))
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let is_open = self.session.assist().is_complete(context.input()) == Some(false);
        self.unfinished.replace(if is_open {
            context.input().to_owned()
        } else {
            String::new()
        });
        Ok(if is_open {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::Helper for Helper {}

fn broken(error: ReadlineError) -> Error {
    Error::new(
        ErrorKind::Io,
        format!("cannot read from the terminal: {error}"),
    )
}

/// The help that `line` asks for, or else the text of its value.
fn respond(session: &mut Session, line: &str) -> Result<String> {
    if let Some(help) = session.assist().help(line) {
        return help;
    }
    let value = session.eval(line)?;
    if value.is_unit() {
        return Ok(String::new());
    }
    Ok(format!("{value}\n"))
}

pub(super) fn run(terminal: &Terminal) -> Result<()> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .max_history_size(1000);
    let mut editor: Editor<Helper, FileHistory> =
        Editor::with_config(config.map_err(broken)?.build()).map_err(broken)?;
    let session = terminal.session();
    session.assist().set_calls_aside();
    terminal.watch(session.monitor(), false)?;
    editor.set_helper(Some(Helper {
        session,
        unfinished: RefCell::default(),
    }));
    let is_interactive = std::io::stdin().is_terminal();
    let history: Option<PathBuf> = std::env::home_dir()
        .filter(|_| is_interactive)
        .map(|home| home.join(".hcscript_history"));
    if is_interactive {
        terminal.print(&format!(
            "hcscript {}. Tab completes, ?name gives help, Ctrl-D leaves.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    // The prompt works without a history: there is none at first, and a home may be read-only.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        let line = match editor.readline(if is_interactive { ">> " } else { "" }) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => {
                // Piped input that ends within a statement must not pass for having run.
                let helper = editor.helper_mut().filter(|_| !is_interactive);
                return helper.map_or(Ok(()), |helper| {
                    helper.session.eval(&helper.unfinished.take()).map(drop)
                });
            }
            Err(error) => return Err(broken(error)),
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        let Some(Helper { session, .. }) = editor.helper_mut() else {
            return Ok(());
        };
        session.monitor().resume();
        if ["exit", "quit"].contains(&line.trim()) {
            return Ok(());
        }
        let outcome = respond(session, &line);
        terminal.clear();
        outcome.map_or_else(|error| report(&error), |text| terminal.print(&text));
    }
}
