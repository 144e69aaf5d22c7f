//! One evaluation context, shared by the command line, the prompt, the kernel and Rust programs.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use rhai::{AST, ASTNode, Engine, Expr, Scope, Stmt};

use super::diagnose::{Source, Surroundings, function_names, syntax_error, unknown_function};
use super::engine::{self, STACK_BYTES};
use super::host::{Host, literal_params};
use super::value::Value;
use crate::formats::input::read_script;
use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::{Monitor, lock};
use crate::model::words::{quoted, suggestion};

/// What a script gives its front end while it runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Output {
    /// A line from `print`.
    Print(String),
    /// A note on something that was dropped or guessed.
    Note(String),
    /// A value from `display`, to be shown as richly as the front end can.
    Display(Value),
}

/// Runs scripts. Variables and functions last from one call to the next, also after an error.
///
/// ```
/// use hcscript::Session;
/// use hcscript::polars::prelude::{DataFrame, df};
///
/// let mut session = Session::new();
/// session.set("links", df!("source" => ["a", "a", "b"], "target" => ["b", "c", "c"])?);
/// session.eval("let found = hypergraph(graph(links)).cluster();")?;
/// let clusters: DataFrame = session.eval("found.clusters")?.try_into()?;
/// assert_eq!(clusters.height(), 1);
/// # Ok::<(), hcscript::Error>(())
/// ```
pub struct Session {
    pub(super) engine: Engine,
    pub(super) scope: Scope<'static>,
    /// The functions defined so far.
    pub(super) library: AST,
    defined: Vec<(String, Arc<Source>)>,
    host: Arc<Host>,
    cells: usize,
}

/// Runs `work` on a stack whose size is known, and turns a panic into an error.
fn on_script_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.map_err(|error| Error::io("start a thread", &error))?.join().unwrap_or_else(|panic| {
            let message =
                panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Error::new(ErrorKind::Script, format!("internal error: {}", message.unwrap_or("no message")))
                .with_hint("this is a fault in hcscript; please report it with the script"))
        })
    })
}

impl Session {
    /// A session that hands everything that scripts print, note or display to `output`.
    pub fn with_output(output: impl Fn(Output) + Send + Sync + 'static) -> Self {
        let output: Arc<dyn Fn(Output) + Send + Sync> = Arc::new(output);
        let notes = output.clone();
        let monitor = Monitor::with_listener(move |note| notes(Output::Note(note.to_owned())));
        let host = Arc::new(Host { monitor, output, state: Mutex::default() });
        Self {
            engine: engine::new(&host),
            scope: Scope::new(),
            library: AST::empty(),
            defined: Vec::new(),
            host,
            cells: 0,
        }
    }

    /// The monitor of this session's work, with which another thread can watch or interrupt it.
    /// An interrupt ends one evaluation, and the next runs as usual.
    pub fn monitor(&self) -> &Monitor {
        &self.host.monitor
    }

    /// Sets a variable.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.scope.set_or_push(name, value.into().0);
    }

    /// A variable's value. Fails if there is no such variable, or if it has another type.
    pub fn get<T: TryFrom<Value, Error = Error>>(&self, name: &str) -> Result<T> {
        let value = self.scope.get(name).ok_or_else(|| {
            let names: Vec<&str> = self.scope.iter_raw().map(|variable| variable.0).collect();
            Error::argument(format!("there is no variable {}", quoted(name))).with_hint(suggestion(
                name,
                "variables",
                &names,
            ))
        })?;
        Value(value.flatten_clone()).try_into()
    }

    /// Gives the text that `param(key, default)` will read, as `--set key=value` does.
    pub fn set_param(&mut self, key: &str, value: &str) {
        lock(&self.host.state).given.insert(key.to_owned(), value.to_owned());
    }

    /// Runs Rhai code, and returns the value of its last expression.
    pub fn eval(&mut self, code: &str) -> Result<Value> {
        self.cells += 1;
        self.eval_named(format!("cell {}", self.cells), code)
    }

    /// Runs a script file. Fails if a parameter was set that the script does not ask for; where
    /// that shows in its text, it fails before anything runs.
    pub fn run(&mut self, path: impl AsRef<Path>) -> Result<Value> {
        let path = path.as_ref();
        let text = read_script(path, self.monitor())?;
        literal_params(&text).map_or(Ok(()), |keys| self.host.check_params(&keys))?;
        lock(&self.host.state).script_dir =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).map(Path::to_owned);
        let value = self.eval_named(path.display().to_string(), &text)?;
        let asked = lock(&self.host.state).asked.clone();
        self.host.check_params(&asked.iter().map(String::as_str).collect::<Vec<_>>())?;
        Ok(value)
    }

    /// Checks a script file without running it: its syntax, variables and the functions that it calls.
    pub fn check(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let source = Source {
            name: path.as_ref().display().to_string(),
            text: read_script(path.as_ref(), self.monitor())?,
        };
        on_script_stack(|| {
            let compiled =
                self.engine.set_strict_variables(true).compile_with_scope(&self.scope, &source.text);
            self.engine.set_strict_variables(false);
            let ast = compiled.map_err(|error| syntax_error(error, &source))?;
            let own: Vec<String> = ast
                .iter_functions()
                .chain(self.library.iter_functions())
                .map(|function| function.name.to_owned())
                .collect();
            let (known, mut outcome) = (function_names(&self.engine), Ok(()));
            ast.walk(&mut |path| {
                if let Some(
                    ASTNode::Expr(Expr::FnCall(call, position)) | ASTNode::Stmt(Stmt::FnCall(call, position)),
                ) = path.last()
                    && call.namespace.is_empty()
                    && call.name.starts_with(char::is_alphabetic)
                    && !known.iter().chain(&own).any(|name| *name == call.name)
                {
                    outcome = Err(source.mark(unknown_function(&call.name, &own), *position));
                }
                outcome.is_ok()
            });
            outcome
        })
    }

    pub(crate) fn eval_named(&mut self, name: String, code: &str) -> Result<Value> {
        let source = Arc::new(Source { name, text: code.to_owned() });
        let outcome = on_script_stack(|| {
            let ast = self.engine.compile(code).map_err(|error| syntax_error(error, &source))?;
            self.defined
                .extend(ast.iter_functions().map(|function| (function.name.to_owned(), source.clone())));
            let ast = self.library.merge(&ast);
            self.library = ast.clone_functions_only();
            self.engine.eval_ast_with_scope(&mut self.scope, &ast).map(Value).map_err(|failure| {
                let variables = self.scope.iter_raw().map(|variable| variable.0.to_owned()).collect();
                Surroundings { engine: &self.engine, variables, functions: &self.defined }
                    .runtime_error(*failure, &source)
            })
        });
        self.monitor().resume();
        outcome
    }

    /// Whether `code` is a whole statement, could become one with more lines, or (`None`) is wrong.
    #[cfg(feature = "cli")]
    pub(crate) fn is_complete(&self, code: &str) -> Option<bool> {
        // An error that moves to a line added at the end is one that more input could mend.
        let probe = format!("{code}\n\n");
        let compiled = on_script_stack(|| Ok(self.engine.compile(&probe).map(drop))).ok()?;
        compiled.map_or_else(
            |error| {
                let is_open_text =
                    matches!(*error.0, rhai::ParseErrorType::BadInput(rhai::LexError::UnterminatedString))
                        && code.contains('`');
                (is_open_text || error.1.line().is_none_or(|line| line > code.split('\n').count()))
                    .then_some(false)
            },
            |()| Some(true),
        )
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Session")
            .field(&self.scope.iter_raw().map(|variable| variable.0).collect::<Vec<_>>())
            .finish()
    }
}
