//! Sets up Rhai: limits, types, operators and the functions of the registry.

use std::any::TypeId;
use std::sync::Arc;

use rhai::{Dynamic, Engine, Map, Module, Token};

use super::aside;
use super::limits::{MOST_CALL_LEVELS, MOST_NESTING};
use super::lookup::member_hint;
use crate::analysis::ontology::Ontology;
use crate::cluster::clustering::Clustering;
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::picture::Picture;
use crate::script::bindings;
use crate::script::host::Host;
use crate::script::output::Event;
use crate::script::registry::{Failure, Form, Function};
use crate::script::values::cells::{Row, rows, value_at, values};
use crate::script::values::convert::{FromScript, argument, convert};
use crate::script::values::value::summary;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::grouping::Groups;
use crate::table::operators::Operator;
use crate::text::words::nearest;

pub(super) fn new(host: &Arc<Host>) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_call_levels(MOST_CALL_LEVELS)
        .set_max_expr_depths(MOST_NESTING, MOST_NESTING);
    let printer = host.output.clone();
    let debugger = host.output.clone();
    engine.on_print(move |text| printer(Event::Print(text.to_owned())));
    engine.on_debug(move |text, _, _| debugger(Event::Print(text.to_owned())));
    // Rhai reserves these words without using them; two are a column and an option, and biologists need the others.
    #[allow(deprecated, reason = "Rhai marks its volatile interfaces so")]
    engine.on_parse_token(|token, _, _| match token {
        Token::Reserved(word) if ["shared", "module", "go", "null"].contains(&word.as_str()) => {
            Token::Identifier(word)
        }
        token => token,
    });
    super::builtins::replace(&mut engine, host);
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
    let name = match function.form {
        Form::Property => format!("get${}", function.name),
        _ => function.name.to_owned(),
    };
    let uses_engine = bindings::uses_engine(function);
    let with_options =
        (!function.options.is_empty()).then(|| [&types[..], &[TypeId::of::<Map>()]].concat());
    for types in [types].into_iter().chain(with_options) {
        let host = host.clone();
        engine.register_raw_fn(&name, types, move |context, arguments| {
            let run = || aside::call(function, uses_engine, &host, &context, arguments);
            host.run_binding(function.name, run)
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
        Table, Column, Row, Groups, Graph, Hypergraph, Clustering, Picture, Ontology, Error
    );

    let mut iterators = Module::new();
    iterators.set_iter_result(TypeId::of::<Table>(), |table| {
        // A deferred table is made only now, and that can fail.
        match table.cast::<Table>().ready() {
            Ok(table) => Box::new(rows(table).map(|row| Ok(Dynamic::from(row)))),
            Err(error) => Box::new(std::iter::once(Err(error.into()))),
        }
    });
    iterators.set_iter(TypeId::of::<Column>(), |column| {
        let column = column.try_cast().into_iter();
        Box::new(column.flat_map(|column| values(&column)))
    });
    engine.register_global_module(iterators.into());
}

/// `t.name` also comes here, so a name that is like no column may be meant for a method.
fn column_of(table: &mut Table, index: Dynamic) -> Result<Column, Failure> {
    let found = table.column(&convert("a table's index", &index)?);
    Ok(found.map_err(|error| {
        let name = index.to_string();
        match nearest(&name, &table.columns()) {
            Some(_) => error,
            None => error.with_hint_if(member_hint("Table", &name)),
        }
    })?)
}

/// A negative index counts from the end.
fn value_of(column: &mut Column, index: i64) -> Result<Dynamic, Failure> {
    let length = column.len();
    let row = if index < 0 {
        index + length as i64
    } else {
        index
    };
    match usize::try_from(row) {
        Ok(row) if row < length => Ok(value_at(column, row)),
        _ => {
            let cause = format!("there is no value {index} in a column of {length}");
            Err(Error::argument(cause).into())
        }
    }
}

/// Rhai also tries an indexer for a property that it does not know, which gives `row.score`.
fn register_indexing(engine: &mut Engine) {
    engine.register_indexer_get(column_of);
    engine.register_indexer_get(value_of);
    engine.register_indexer_get(
        |row: &mut Row, column: Dynamic| -> Result<Dynamic, Failure> {
            Ok(row.get(&convert("a row's index", &column)?)?)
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
        ("%", Remainder),
        ("**", Power),
        ("==", Equal),
        ("!=", Unequal),
        ("<", Less),
        ("<=", AtMost),
        (">", Greater),
        (">=", AtLeast),
        ("&", And),
        ("|", Or),
    ];
    let column = TypeId::of::<Column>();
    let any = TypeId::of::<Dynamic>();
    let text = TypeId::of::<rhai::ImmutableString>();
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
