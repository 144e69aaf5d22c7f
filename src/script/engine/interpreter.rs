//! The engine, variables and functions behind a session.

use std::path::Path;
use std::sync::Arc;

use rhai::{AST, Engine, Scope};

use super::diagnose::{Source, Surroundings, function_names, syntax_error, unknown_function};
use super::stack::on_script_stack;
use super::survey::{literal_params, unknown_call};
use super::{builtins, setup};
use crate::formats::input::read_script;
use crate::model::error::Result;
use crate::model::monitor::{Monitor, lock};
use crate::script::host::Host;
use crate::script::output::Output;
use crate::script::values::value::Value;

/// What a session asks of its interpreter.
///
/// evcxr links a copy of every crate into each cell, and Rhai's data is valid only in the copy that
/// made it: empty lists point to a static, and hashes have a seed there. A call through this trait's
/// table runs in that copy, from whichever cell it comes.
pub(in crate::script) trait Interpret: Send + Sync {
    fn monitor(&self) -> &Monitor;
    fn variables(&self) -> Vec<&str>;
    fn set(&mut self, name: &str, value: Value);
    fn get(&self, name: &str) -> Option<Value>;
    fn set_param(&mut self, key: &str, value: &str);
    fn run(&mut self, path: &Path) -> Result<Value>;
    fn check(&mut self, path: &Path) -> Result<()>;
    fn eval_named(&mut self, name: String, code: &str) -> Result<Value>;
    /// For the prompt and the kernel, where there is only one copy.
    #[cfg(feature = "cli")]
    fn direct(&self) -> &Interpreter;
}

pub(crate) struct Interpreter {
    pub(in crate::script) engine: Engine,
    pub(in crate::script) scope: Scope<'static>,
    /// The functions defined so far.
    pub(in crate::script) library: AST,
    defined: Vec<(String, Arc<Source>)>,
    host: Arc<Host>,
}

impl Interpreter {
    pub fn new(output: impl Fn(Output) + Send + Sync + 'static) -> Self {
        let host = Arc::new(Host::new(output));
        let mut engine = setup::new(&host);
        builtins::guard(&mut engine, &host);
        Self {
            engine,
            scope: Scope::new(),
            library: AST::empty(),
            defined: Vec::new(),
            host,
        }
    }

    /// From now on a warning ends a script, as an error does.
    #[cfg(feature = "cli")]
    pub fn stop_at_warnings(&self) {
        lock(&self.host.state).is_strict = true;
    }

    /// Frees the values that a later `let` has hidden, as each rerun of a cell does.
    fn drop_shadowed(&mut self) {
        let variables: Vec<_> = std::mem::take(&mut self.scope).into_iter().collect();
        let last: foldhash::HashMap<String, usize> = variables
            .iter()
            .enumerate()
            .map(|(i, variable)| (variable.0.clone(), i))
            .collect();
        for (i, (name, value, _)) in variables.into_iter().enumerate() {
            if last[&name] == i {
                self.scope.push_dynamic(name, value);
            }
        }
    }

    /// Whether `code` is a whole statement, could become one with more lines, or (`None`) is wrong.
    #[cfg(feature = "cli")]
    pub fn is_complete(&self, code: &str) -> Option<bool> {
        // An error that moves to a line added at the end is one that more input could mend.
        let compiles =
            |probe: &str| on_script_stack(|| Ok(self.engine.compile(probe).map(drop))).ok();
        compiles(&format!("{code}\n\n"))?.map_or_else(
            |error| {
                let is_open_text = matches!(
                    *error.0,
                    rhai::ParseErrorType::BadInput(rhai::LexError::UnterminatedString)
                ) && code.contains('`');
                (is_open_text
                    || error
                        .1
                        .line()
                        .is_none_or(|line| line > code.split('\n').count()))
                .then_some(false)
            },
            // Rhai lets a comment stay open, and then takes no notice of what follows.
            |()| {
                Some(
                    !code.contains("/*")
                        || compiles(&format!("{code}\n)")).is_some_and(|more| more.is_err()),
                )
            },
        )
    }
}

impl Interpret for Interpreter {
    fn monitor(&self) -> &Monitor {
        &self.host.monitor
    }

    fn variables(&self) -> Vec<&str> {
        self.scope.iter_raw().map(|variable| variable.0).collect()
    }

    fn set(&mut self, name: &str, value: Value) {
        self.scope.set_or_push(name, value.0);
    }

    fn get(&self, name: &str) -> Option<Value> {
        self.scope.get(name).cloned().map(Value::detached)
    }

    fn set_param(&mut self, key: &str, value: &str) {
        lock(&self.host.state)
            .given
            .insert(key.to_owned(), value.to_owned());
    }

    fn run(&mut self, path: &Path) -> Result<Value> {
        let text = read_script(path, &self.host.monitor)?;
        self.host.check_strict()?;
        let keys = on_script_stack(|| {
            Ok(self
                .engine
                .compile(&text)
                .ok()
                .and_then(|ast| literal_params(&ast)))
        })?;
        keys.map_or(Ok(()), |keys| self.host.check_params(&keys))?;
        lock(&self.host.state).script_dir = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .map(Path::to_owned);
        let value = self.eval_named(path.display().to_string(), &text)?;
        let asked: Vec<String> = lock(&self.host.state).asked.iter().cloned().collect();
        self.host.check_params(&asked)?;
        Ok(value)
    }

    fn check(&mut self, path: &Path) -> Result<()> {
        let source = Source {
            name: path.display().to_string(),
            text: read_script(path, &self.host.monitor)?,
        };
        on_script_stack(|| {
            let compiled = self
                .engine
                .set_strict_variables(true)
                .compile_with_scope(&self.scope, &source.text);
            self.engine.set_strict_variables(false);
            let ast = compiled.map_err(|error| syntax_error(error, &source))?;
            let own: Vec<String> = ast
                .iter_functions()
                .chain(self.library.iter_functions())
                .map(|function| function.name.to_owned())
                .collect();
            let known = function_names(&self.engine);
            unknown_call(&ast, |name| {
                known.iter().chain(&own).any(|other| other == name)
            })
            .map_or(Ok(()), |(name, position)| {
                Err(source.mark(unknown_function(&name, &own), position))
            })
        })
    }

    fn eval_named(&mut self, name: String, code: &str) -> Result<Value> {
        let source = Arc::new(Source {
            name,
            text: code.to_owned(),
        });
        let outcome = on_script_stack(|| {
            let ast = self
                .engine
                .compile(code)
                .map_err(|error| syntax_error(error, &source))?;
            self.defined.extend(
                ast.iter_functions()
                    .map(|function| (function.name.to_owned(), source.clone())),
            );
            let ast = self.library.merge(&ast);
            self.library = ast.clone_functions_only();
            self.engine
                .eval_ast_with_scope(&mut self.scope, &ast)
                .map(Value::detached)
                .map_err(|failure| {
                    let variables = self
                        .scope
                        .iter_raw()
                        .map(|variable| variable.0.to_owned())
                        .collect();
                    Surroundings {
                        engine: &self.engine,
                        variables,
                        functions: &self.defined,
                    }
                    .runtime_error(*failure, &ast, &source)
                })
        });
        let outcome = match (outcome, self.host.end_evaluation()) {
            (_, Some(Ok(value))) => Ok(Value::detached(value)),
            // This is the halt's own error, which has gained its place in the script on the way.
            (Err(error), Some(Err(halt))) if error.cause() == halt.cause() => Err(error),
            (_, Some(Err(halt))) => Err(halt),
            (outcome, None) => outcome,
        };
        // Freeing a deeply nested value needs as much stack as making it.
        on_script_stack(|| {
            self.drop_shadowed();
            outcome
        })
    }

    #[cfg(feature = "cli")]
    fn direct(&self) -> &Interpreter {
        self
    }
}
