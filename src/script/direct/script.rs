//! A script or a cell that takes its inputs from another language, and gives its variables back.

use std::path::PathBuf;

use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::script::engine::interpreter::{Interpret, Interpreter};
use crate::script::engine::stack::on_script_stack;
use crate::script::output::Event;
use crate::script::values::datum::Datum;
use crate::script::values::value::Value;
use crate::text::words::{quoted, suggestion};

/// Values by name.
pub(crate) type Variables = Vec<(String, Datum)>;

/// Runs scripts. Variables and functions last from one to the next.
pub(crate) struct Runner {
    /// It is missing only while it is being dropped.
    interpreter: Option<Interpreter>,
    cells: usize,
}

impl Runner {
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let interpreter = Interpreter::new(listener);
        interpreter.set_calls_aside();
        Self {
            interpreter: Some(interpreter),
            cells: 0,
        }
    }

    fn interpreter(&mut self) -> &mut Interpreter {
        self.interpreter.as_mut().expect("only a drop takes it")
    }

    pub fn monitor(&mut self) -> &Monitor {
        self.interpreter().monitor()
    }

    /// Runs a file, which gets each of `given` from `param` or as a variable. Gives all variables.
    pub fn run(&mut self, path: PathBuf, given: Variables) -> Result<Datum> {
        let interpreter = self.interpreter();
        let given = given.into_iter();
        interpreter.set_keywords(
            given
                .map(|(key, value)| (key, value.into_dynamic()))
                .collect(),
        );
        let last = interpreter.run(&path)?;
        on_script_stack(|| {
            drop(last);
            let names = interpreter.variables().into_iter().map(str::to_owned);
            variables(interpreter, names.collect())
        })
    }

    /// Runs `code` with the variables `given`. Gives a list of its value and the `wanted` variables.
    pub fn eval(&mut self, code: &str, given: Variables, wanted: Vec<String>) -> Result<Datum> {
        self.cells += 1;
        let name = format!("cell {}", self.cells);
        let interpreter = self.interpreter();
        for (name, value) in given {
            interpreter.set(&name, Value(value.into_dynamic()));
        }
        let last = interpreter.eval_named(name, code)?;
        on_script_stack(move || {
            let parts = vec![Datum::of(&last)?, variables(interpreter, wanted)?];
            Ok(Datum::List(parts))
        })
    }
}

/// A map of the variables with these `names`.
fn variables(interpreter: &Interpreter, names: Vec<String>) -> Result<Datum> {
    let entry = |name: String| {
        let Some(value) = interpreter.get(&name) else {
            let cause = format!("there is no variable {}", quoted(&name));
            let hint = suggestion(&name, "variables", &interpreter.variables());
            return Err(Error::argument(cause).with_hint(hint));
        };
        let datum = Datum::of(&value).map_err(|error| error.within(&name))?;
        Ok((name, datum))
    };
    names
        .into_iter()
        .map(entry)
        .collect::<Result<_>>()
        .map(Datum::Map)
}

impl Drop for Runner {
    fn drop(&mut self) {
        // Freeing a deeply nested value needs as much stack as making it. Without a thread for
        // that, the closure frees it here.
        let interpreter = self.interpreter.take();
        let _ = on_script_stack(|| {
            drop(interpreter);
            Ok(())
        });
    }
}
