//! The engine, variables and functions behind a session.

use std::path::Path;
use std::sync::Arc;

use rhai::{AST, Engine, Scope};

use super::diagnose::{Definition, Surroundings};
use super::lookup::{function_names, unknown_function};
use super::setup;
use super::source::Source;
use super::stack::on_script_stack;
use super::survey::{free_variables, literal_params, unknown_call};
use crate::formats::input::read_script;
use crate::model::error::Result;
use crate::model::monitor::{Monitor, lock};
use crate::script::host::Host;
use crate::script::output::Event;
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
    defined: Vec<Definition>,
    host: Arc<Host>,
}

impl Interpreter {
    pub fn new(output: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let host = Arc::new(Host::new(output));
        Self {
            engine: setup::new(&host),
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

    /// From now on an interrupt ends a cell at once, even if a call is slow to stop.
    #[cfg(feature = "cli")]
    pub fn set_calls_aside(&self) {
        self.host.set_calls_aside();
    }

    /// Gives the keyword arguments of a call from Python, for the next script that runs.
    #[cfg(feature = "python")]
    pub(in crate::script) fn set_keywords(&self, keywords: Vec<(String, rhai::Dynamic)>) {
        let params = &mut lock(&self.host.state).params;
        params.given = keywords.into_iter().collect();
        params.are_keywords = true;
    }

    /// Makes a variable of each keyword that `ast` uses without defining it. Gives their names.
    fn bind_keywords(&mut self, ast: &AST) -> Vec<String> {
        let params = &mut lock(&self.host.state).params;
        let mut bound = Vec::new();
        if params.are_keywords {
            for name in free_variables(ast) {
                if let Some(value) = params.given.get(&name) {
                    self.scope.set_or_push(&name, value.clone());
                    params.asked.insert(name.clone());
                    bound.push(name);
                }
            }
        }
        bound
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
    pub fn is_complete_code(&self, code: &str) -> Option<bool> {
        use rhai::{LexError::UnterminatedString, ParseErrorType::BadInput};

        let compile =
            |probe: String| on_script_stack(|| Ok(self.engine.compile(probe).map(drop))).ok();
        let Err(error) = compile(format!("{code}\n\n"))? else {
            // Rhai lets a comment stay open, and then takes no notice of what follows.
            let is_in_comment = code.contains("/*") && compile(format!("{code}\n)"))?.is_ok();
            return Some(!is_in_comment);
        };
        let is_in_text =
            matches!(error.err_type(), BadInput(UnterminatedString)) && code.contains('`');
        // An error that has moved to the lines added at the end is one that more input could mend.
        let lines = code.split('\n').count();
        let is_at_end = error.position().line().is_none_or(|line| line > lines);
        (is_in_text || is_at_end).then_some(false)
    }

    fn compile(&self, source: &Source) -> Result<AST> {
        let compiled = self.engine.compile(&source.text);
        compiled.map_err(|error| source.syntax_error(error))
    }

    /// Runs `ast`, which was compiled from `source`, and keeps its functions for later cells.
    fn evaluate(&mut self, ast: &AST, source: Source) -> Result<Value> {
        let source = Arc::new(source);
        self.defined
            .extend(ast.iter_functions().map(|function| Definition {
                name: function.name.to_owned(),
                source: source.clone(),
            }));
        let ast = self.library.merge(ast);
        self.library = ast.clone_functions_only();
        let outcome = self.engine.eval_ast_with_scope(&mut self.scope, &ast);
        outcome.map(Value::detached).map_err(|failure| {
            let surroundings = Surroundings {
                engine: &self.engine,
                variables: self.variables(),
                functions: &self.defined,
            };
            surroundings.runtime_error(*failure, &ast, &source)
        })
    }

    /// Does `work` on the scripts' stack, and makes ready for the next script or cell.
    fn evaluation(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Value> + Send,
    ) -> Result<Value> {
        let outcome = on_script_stack(|| work(self));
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

    fn read(&self, path: &Path) -> Result<Source> {
        Ok(Source {
            name: path.display().to_string(),
            text: read_script(path, &self.host.monitor)?,
        })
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
        let params = &mut lock(&self.host.state).params;
        params.given.insert(key.to_owned(), value.into());
    }

    fn run(&mut self, path: &Path) -> Result<Value> {
        let value = self.evaluation(|this| {
            let source = this.read(path)?;
            this.host.check_strict()?;
            let ast = this.compile(&source)?;
            let variables = this.bind_keywords(&ast);
            if let Some(keys) = literal_params(&ast) {
                let known = [keys, variables].concat();
                lock(&this.host.state).params.check(&known)?;
            }
            let folder = path.parent().filter(|folder| *folder != Path::new(""));
            lock(&this.host.state).script_dir = folder.map(Path::to_owned);
            this.evaluate(&ast, source)
        })?;
        let params = &lock(&self.host.state).params;
        params.check(&params.asked.iter().cloned().collect::<Vec<_>>())?;
        Ok(value)
    }

    fn check(&mut self, path: &Path) -> Result<()> {
        let source = self.read(path)?;
        on_script_stack(|| {
            self.engine.set_strict_variables(true);
            let compiled = self.engine.compile_with_scope(&self.scope, &source.text);
            self.engine.set_strict_variables(false);
            let ast = compiled.map_err(|error| source.syntax_error(error))?;
            let own: Vec<String> = ast
                .iter_functions()
                .chain(self.library.iter_functions())
                .map(|function| function.name.to_owned())
                .collect();
            let known = function_names(&self.engine);
            let is_known = |name: &str| known.iter().chain(&own).any(|other| other == name);
            match unknown_call(&ast, is_known) {
                Some(call) => Err(source.mark(unknown_function(&call.name, &own), call.position)),
                None => Ok(()),
            }
        })
    }

    fn eval_named(&mut self, name: String, code: &str) -> Result<Value> {
        let text = code.to_owned();
        let source = Source { name, text };
        self.evaluation(|this| this.evaluate(&this.compile(&source)?, source))
    }

    #[cfg(feature = "cli")]
    fn direct(&self) -> &Interpreter {
        self
    }
}
