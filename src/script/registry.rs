//! What a script function is. One definition gives a function's binding, its help and its test.

use std::any::TypeId;

use rhai::{Dynamic, Engine, EvalAltResult, NativeCallContext, Position};

use super::host::Host;
use super::values::accepts::{Accepts, Key};
use crate::model::error::Error;
use crate::model::monitor::Monitor;

pub(super) type Failure = Box<EvalAltResult>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        rhai::EvalAltResult::ErrorRuntime(Dynamic::from(error), Position::NONE).into()
    }
}

/// What a binding can reach while it runs.
pub(super) struct Call<'a> {
    pub host: &'a Host,
    pub monitor: &'a Monitor,
    pub context: &'a NativeCallContext<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// `name(a, b)`. Any value is let in, so that a wrong one gets an error that names the argument.
    Function,
    /// `a.name(b)`, chosen by the type of `a`.
    Method,
    /// `name(a, b)`, chosen by the type of `a`.
    Overload,
    /// `a.name`.
    Property,
}

pub(super) struct Parameter {
    pub name: &'static str,
    pub type_name: &'static str,
    pub type_id: TypeId,
    pub accepts: fn() -> Accepts,
}

pub(super) struct Function {
    pub form: Form,
    pub name: &'static str,
    pub parameters: Vec<Parameter>,
    /// The keys of the map of options that may follow.
    pub options: Vec<&'static str>,
    /// Gives each of those keys with its description.
    pub options_help: fn() -> Vec<(&'static str, String)>,
    /// Gives each of them with its type and its default.
    pub option_details: fn() -> Vec<Key>,
    pub returns: &'static str,
    /// Markdown, ending in an example. An overload without any shares that of the function before.
    pub doc: &'static str,
    pub run: fn(&Call<'_>, &mut [&mut Dynamic]) -> Result<Dynamic, Failure>,
}

pub(super) struct Topic {
    pub title: &'static str,
    pub functions: Vec<Function>,
}

/// Defines `topic()`. Each entry is a [`Form`], a name, a name for the [`Call`], typed arguments,
/// and after a semicolon the options, which scripts may leave out.
macro_rules! functions {
    ($title:expr; $(
        $(#[doc = $doc:literal])*
        $form:ident $name:ident($call:tt $(, $argument:ident: $type:ty)* $(; $options:tt: $keys:ty)?) -> $returns:ty $body:block
    )*) => {
        pub(super) fn topic() -> $crate::script::registry::Topic {
            use $crate::script::values::convert::{FromScript, argument};
            use $crate::script::registry::{Form, Function, Parameter, Topic};
            let functions = vec![$(Function {
                form: Form::$form,
                name: stringify!($name),
                parameters: vec![$(Parameter {
                    name: stringify!($argument),
                    type_name: <$type>::NAME,
                    type_id: std::any::TypeId::of::<$type>(),
                    accepts: <$type>::accepts,
                }),*],
                options: [$(<$keys as $crate::script::values::keys::Keys>::keys(),)? Vec::new()].concat(),
                options_help: || [$(<$keys as $crate::script::values::keys::Keys>::help(),)? Vec::new()].concat(),
                option_details: || [$(<$keys as $crate::script::values::keys::Keys>::details(),)? Vec::new()].concat(),
                returns: stringify!($returns),
                doc: concat!($($doc, "\n"),*),
                run: |call, _arguments| {
                    let $call = call;
                    let mut _arguments = _arguments.iter();
                    $(let $argument: $type = argument(stringify!($argument), _arguments.next())?;)*
                    $(let $options: $keys = $crate::script::values::keys::parse(stringify!($name), _arguments.next())?;)?
                    let result: $returns = $body;
                    Ok(rhai::Dynamic::from(result))
                },
            }),*];
            Topic { title: $title, functions }
        }
    };
}
pub(super) use functions;

impl Function {
    /// Runs it outside a script. Only those that call script code use the engine, and cannot run so.
    pub fn run_alone(
        &self,
        host: &Host,
        monitor: &Monitor,
        arguments: &mut [Dynamic],
    ) -> Result<Dynamic, Failure> {
        let engine = Engine::new_raw();
        let state = engine.new_global_runtime_state();
        let context = &NativeCallContext::from((&engine, self.name, None, &state, Position::NONE));
        let call = Call {
            host,
            monitor,
            context,
        };
        (self.run)(&call, &mut arguments.iter_mut().collect::<Vec<_>>())
    }

    /// The name of the type that a method or a property belongs to.
    pub fn owner(&self) -> Option<&'static str> {
        let is_member = matches!(self.form, Form::Method | Form::Property);
        let first = self.parameters.first().filter(|_| is_member)?;
        Some(first.type_name)
    }

    /// The name of the result's type in scripts.
    pub fn result_type(&self) -> &'static str {
        match self.returns {
            "i64" => "int",
            "f64" => "float",
            "String" => "string",
            "Array" => "array",
            "Map" => "map",
            "Dynamic" => "any",
            other => other,
        }
    }

    /// Such as `Hypergraph.cluster([options]) -> Clustering`.
    pub fn signature(&self) -> String {
        let mut signature = self.name.to_owned();
        let mut parameters: Vec<&str> = self.parameters.iter().map(|it| it.name).collect();
        if let Some(owner) = self.owner() {
            signature = format!("{owner}.{signature}");
            parameters.remove(0);
        }
        if !self.options.is_empty() {
            parameters.push("[options]");
        }
        if self.form != Form::Property {
            signature += &format!("({})", parameters.join(", "));
        }
        if self.returns != "()" {
            signature += &format!(" -> {}", self.result_type());
        }
        signature
    }
}
