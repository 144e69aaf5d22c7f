//! One call of a function of the registry, without a script around it.

use std::sync::Mutex;

use rhai::{Dynamic, EvalAltResult};

use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::{Monitor, lock};
use crate::picture::report::inputs::Input;
use crate::script::bindings;
use crate::script::host::Host;
use crate::script::output::Event;
use crate::script::registry::{Failure, Form, Function};
use crate::script::values::convert::{with_article, wrong};
use crate::script::values::datum::Datum;
use crate::script::values::value::Value;
use crate::text::words::quoted;

/// What a report tells of the work before it. Here the whole process counts as one script.
struct Journal {
    inputs: Vec<Input>,
    warnings: Vec<String>,
}

static JOURNAL: Mutex<Journal> = Mutex::new(Journal {
    inputs: Vec::new(),
    warnings: Vec::new(),
});

/// The surroundings of one call. Calls share none, so each can be interrupted by itself.
pub(crate) struct Caller {
    host: Host,
    /// How many of the host's inputs and warnings came from the journal.
    known_inputs: usize,
    known_warnings: usize,
}

impl Caller {
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let host = Host::new(listener);
        let journal = lock(&JOURNAL);
        lock(&host.state).inputs.clone_from(&journal.inputs);
        host.monitor.recall(journal.warnings.clone());
        Self {
            host,
            known_inputs: journal.inputs.len(),
            known_warnings: journal.warnings.len(),
        }
    }

    pub fn monitor(&self) -> &Monitor {
        &self.host.monitor
    }

    /// Calls the function `name`. A method or a property takes its owner as the first argument.
    pub fn call(
        &self,
        name: &str,
        arguments: Vec<Datum>,
        options: Vec<(String, Datum)>,
    ) -> Result<Datum> {
        let mut arguments: Vec<Dynamic> = arguments.into_iter().map(Datum::into_dynamic).collect();
        let function = overload(name, &arguments)?;
        if let Some((key, _)) = options.first().filter(|_| function.options.is_empty()) {
            let cause = format!("unknown option {} of {name}", quoted(key));
            return Err(Error::argument(cause).with_hint("this call takes no options"));
        }
        arguments.push(Datum::Map(options).into_dynamic());

        let run = || function.run_alone(&self.host, &self.host.monitor, &mut arguments);
        let result = self.host.run_binding(function.name, run);
        Datum::of(&Value(result.map_err(our_error)?))
    }

    /// Adds the files that the call has read, and its warnings, to what later reports list.
    pub fn record(&self) {
        let inputs = lock(&self.host.state).inputs.split_off(self.known_inputs);
        let warnings = self.host.monitor.warnings().split_off(self.known_warnings);
        let mut journal = lock(&JOURNAL);
        add(&mut journal.inputs, &inputs);
        add(&mut journal.warnings, &warnings);
    }
}

fn add<T: Clone + PartialEq>(known: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !known.contains(item) {
            known.push(item.clone());
        }
    }
}

/// The function that Rhai would choose: by the number of arguments, and the type of the first.
fn overload(name: &str, arguments: &[Dynamic]) -> Result<&'static Function> {
    let mut candidates = bindings::all()
        .filter(|function| function.name == name && function.parameters.len() == arguments.len());
    let has_type = |function: &&Function| {
        let first = function.parameters.first().zip(arguments.first());
        first.is_some_and(|(parameter, argument)| parameter.type_id == argument.type_id())
    };
    let takes_any = |function: &&Function| function.form == Form::Function;
    let chosen = candidates.clone().find(has_type);
    if let Some(function) = chosen.or_else(|| candidates.clone().find(takes_any)) {
        return Ok(function);
    }
    let types: Vec<String> = candidates
        .clone()
        .map(|function| with_article(function.parameters[0].type_name))
        .collect();
    Err(match candidates.next() {
        Some(_) => wrong(&types.join(" or "), &arguments[0])
            .within(format_args!("the first argument of {name}")),
        None => Error::argument(format!(
            "no function {} takes these arguments",
            quoted(name)
        )),
    })
}

#[allow(clippy::boxed_local, reason = "Rhai gives its errors in a box")]
fn our_error(failure: Failure) -> Error {
    match *failure {
        EvalAltResult::ErrorRuntime(error, _) if error.is::<Error>() => error.cast(),
        other => Error::new(ErrorKind::Script, other.to_string()),
    }
}
