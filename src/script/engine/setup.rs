//! Sets up Rhai: limits, types, operators and the functions of the registry.

use std::any::TypeId;
use std::sync::Arc;

use rhai::{Dynamic, Engine, Map, Module, Token};

use super::diagnose::member_hint;
use super::limits::{MOST_CALL_LEVELS, MOST_NESTING};
use crate::cluster::clustering::Clustering;
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::picture::Picture;
use crate::script::bindings;
use crate::script::host::Host;
use crate::script::output::Output;
use crate::script::registry::{Call, Failure, Form, Function};
use crate::script::values::cells::{Row, rows, value_at, values};
use crate::script::values::convert::{FromScript, argument, convert};
use crate::script::values::value::summary;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::grouping::Groups;
use crate::table::operators::Operator;
use crate::text::words::nearest;

pub(in crate::script) fn new(host: &Arc<Host>) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_call_levels(MOST_CALL_LEVELS)
        .set_max_expr_depths(MOST_NESTING, MOST_NESTING);
    let (monitor, printer, debugger) = (
        host.monitor.clone(),
        host.output.clone(),
        host.output.clone(),
    );
    engine.on_progress(move |_| monitor.is_interrupted().then_some(Dynamic::UNIT));
    engine.on_print(move |text| printer(Output::Print(text.to_owned())));
    engine.on_debug(move |text, _, _| debugger(Output::Print(text.to_owned())));
    // Rhai reserves these words without using them; the first is a column, and biologists need the others.
    #[allow(deprecated, reason = "Rhai marks its volatile interfaces so")]
    engine.on_parse_token(|token, _, _| match token {
        Token::Reserved(word) if ["shared", "module", "go"].contains(&word.as_str()) => {
            Token::Identifier(word)
        }
        token => token,
    });
    super::builtins::replace(&mut engine, &host.monitor);
    register_types(&mut engine);
    register_indexing(&mut engine);
    register_operators(&mut engine);
    bindings::all().for_each(|function| register(&mut engine, function, host));
    engine
}

fn register(engine: &mut Engine, function: &'static Function, host: &Arc<Host>) {
    let mut types = vec![TypeId::of::<Dynamic>(); function.parameters.len()];
    if function.form != Form::Function {
        types[0] = function.parameters[0].type_id;
    }
    let name = format!(
        "{}{}",
        if function.form == Form::Property {
            "get$"
        } else {
            ""
        },
        function.name
    );
    let with_options =
        (!function.options.is_empty()).then(|| [&types[..], &[TypeId::of::<Map>()]].concat());
    for types in [types].into_iter().chain(with_options) {
        let host = host.clone();
        engine.register_raw_fn(&name, types, move |context, arguments| {
            (function.run)(
                &Call {
                    host: &host,
                    monitor: &host.monitor,
                    context: &context,
                },
                arguments,
            )
        });
    }
}

fn register_types(engine: &mut Engine) {
    macro_rules! types {
        ($($type:ident),*) => {$(
            engine.register_type_with_name::<$type>(stringify!($type));
            for name in ["to_string", "to_debug"] {
                engine.register_raw_fn(name, [TypeId::of::<$type>()], |_, arguments| Ok(summary(arguments[0]).unwrap_or_default()));
            }
        )*};
    }
    types!(
        Table, Column, Row, Groups, Graph, Hypergraph, Clustering, Picture, Error
    );

    let mut iterators = Module::new();
    iterators.set_iter(TypeId::of::<Table>(), |table| {
        Box::new(
            table
                .try_cast()
                .into_iter()
                .flat_map(rows)
                .map(Dynamic::from),
        )
    });
    iterators.set_iter(TypeId::of::<Column>(), |column| {
        Box::new(
            column
                .try_cast()
                .into_iter()
                .flat_map(|column| values(&column)),
        )
    });
    engine.register_global_module(iterators.into());
}

/// Rhai also tries an indexer for a property that it does not know, which gives `row.score`.
fn register_indexing(engine: &mut Engine) {
    engine.register_indexer_get(
        |table: &mut Table, column: Dynamic| -> Result<Column, Failure> {
            let found = table.column(&convert("a table's index", &column)?);
            Ok(
                found.map_err(|error| match member_hint("Table", &column.to_string()) {
                    Some(hint)
                        if !table
                            .columns()
                            .iter()
                            .any(|name| nearest(&column.to_string(), &[name]).is_some()) =>
                    {
                        error.with_hint(hint)
                    }
                    _ => error,
                })?,
            )
        },
    );
    engine.register_indexer_get(
        |row: &mut Row, column: Dynamic| -> Result<Dynamic, Failure> {
            Ok(row.get(&convert("a row's index", &column)?)?)
        },
    );
    engine.register_indexer_get(
        |column: &mut Column, index: i64| -> Result<Dynamic, Failure> {
            let row = usize::try_from(if index < 0 {
                index + column.len() as i64
            } else {
                index
            })
            .ok();
            let row = row.filter(|&row| row < column.len());
            Ok(value_at(
                column,
                row.ok_or_else(|| {
                    Error::argument(format!(
                        "there is no value {index} in a column of {}",
                        column.len()
                    ))
                })?,
            ))
        },
    );
    // Every Rhai value has a property `tag`, which would hide a column of that name.
    engine.register_get("tag", |table: &mut Table| -> Result<Column, Failure> {
        Ok(table.column(&"tag".into())?)
    });
    engine.register_get("tag", |row: &mut Row| -> Result<Dynamic, Failure> {
        Ok(row.get(&"tag".into())?)
    });
}

fn register_operators(engine: &mut Engine) {
    use Operator::*;
    let operators = [
        ("+", Add),
        ("-", Subtract),
        ("*", Multiply),
        ("/", Divide),
        ("==", Equal),
        ("!=", Unequal),
        ("<", Less),
        ("<=", AtMost),
        (">", Greater),
        (">=", AtLeast),
        ("&", And),
        ("|", Or),
    ];
    let (column, any, text) = (
        TypeId::of::<Column>(),
        TypeId::of::<Dynamic>(),
        TypeId::of::<rhai::ImmutableString>(),
    );
    for (symbol, operator) in operators {
        // Rhai can add anything to a string, so those two cases must be claimed by their exact types.
        for types in [[column, any], [any, column], [column, text], [text, column]] {
            engine.register_raw_fn(symbol, types, move |_, arguments| {
                let operand = |side: usize| argument::<Column>(symbol, arguments.get(side));
                Ok(operand(0)?.apply(operator, &operand(1)?)?)
            });
        }
    }
    engine.register_fn("!", |column: Column| -> Result<Column, Failure> {
        Ok(Column::from(!column.flags()?))
    });
    engine.register_fn("-", |column: Column| -> Result<Column, Failure> {
        Ok(Column::from_script(&Dynamic::ZERO)?.apply(Subtract, &column)?)
    });
    engine.register_fn("==", |a: Table, b: Table| a == b);
    engine.register_fn("!=", |a: Table, b: Table| a != b);
}
