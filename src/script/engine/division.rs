//! Division of whole numbers, which warns where it probably loses what the user wanted.
//!
//! In Rhai `32 / 33` is 0, and scripts rely on that to halve a count or find a position. But in a
//! closure over a table's rows, as in `|row| row.hits / row.size`, a share is nearly always meant,
//! and the same division of two columns gives one. So there the result stays, with a warning.

use std::sync::Arc;

use rhai::{Engine, EvalAltResult, Position, Token};

use crate::script::host::Host;
use crate::script::registry::Failure;

pub(super) fn replace(engine: &mut Engine, host: &Arc<Host>) {
    // Rhai computes its own operators on numbers without a look at the registered functions. A
    // custom operator of the same spelling and precedence is looked up, and slows no other.
    let precedence = Token::Divide.precedence().map_or(0, u8::from);
    engine
        .disable_symbol("/")
        .register_custom_operator("/", precedence)
        .expect("a disabled operator can be made custom");
    let host = host.clone();
    engine.register_fn("/", move |a: i64, b: i64| divide(a, b, &host));
    engine.register_fn("/", |a: f64, b: f64| a / b);
    engine.register_fn("/", |a: i64, b: f64| a as f64 / b);
    engine.register_fn("/", |a: f64, b: i64| a / b as f64);
}

fn divide(a: i64, b: i64, host: &Host) -> Result<i64, Failure> {
    let Some(quotient) = a.checked_div(b) else {
        let fault = if b == 0 { "by zero" } else { "overflow" };
        let cause = format!("Division {fault}: {a} / {b}");
        return Err(EvalAltResult::ErrorArithmetic(cause, Position::NONE).into());
    };
    if a % b != 0 {
        host.warn_in_closure(|| {
            format!(
                "a whole-number division dropped a remainder: {a} / {b} gave {quotient}; \
                 write a.to_float() / b for the fraction, or (a - a % b) / b to drop it on purpose"
            )
        });
    }
    Ok(quotient)
}
