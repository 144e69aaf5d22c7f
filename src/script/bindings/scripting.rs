//! Parameters, display and assertions.

use rhai::{Array, Dynamic};

use crate::model::error::{Error, ErrorKind};
use crate::model::monitor::lock;
use crate::script::output::Event;
use crate::script::registry::{Call, Failure, functions};
use crate::script::values::cells::values;
use crate::script::values::value::Value;
use crate::table::column::Column;

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), Failure> {
    if holds {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Script, cause()).into())
    }
}

/// `a == b` as one answer, where columns would give one for each cell.
fn are_equal(call: &Call<'_>, a: &Dynamic, b: &Dynamic) -> Result<bool, Failure> {
    let whole = |value: &Dynamic| {
        value.read_lock::<Column>().map_or(value.clone(), |column| {
            values(&column).collect::<Array>().into()
        })
    };
    call.context
        .call_native_fn("==", (vec![whole(a)], vec![whole(b)]))
}

pub(super) const TITLE: &str = "Scripting";

functions! {
    TITLE;

    /// The value of `--set key=value`, read as the type of `fallback`, or else `fallback`. An array is
    /// set with commas between its items. Without a fallback the value is a string, and must be set.
    /// ```rhai
    /// assert_eq(param("p", 1.0), 1.0);
    /// ```
    Function param(call, key: String, fallback: Dynamic) -> Dynamic { lock(&call.host.state).params.get(&key, Some(fallback))? }
    Function param(call, key: String) -> Dynamic { lock(&call.host.state).params.get(&key, None)? }

    /// The folder of the running script. Other paths start from the working directory.
    /// ```rhai
    /// assert_eq(type_of(script_dir() + "/data/first.tsv"), "string");
    /// ```
    Function script_dir(call) -> String {
        lock(&call.host.state).script_dir.as_ref().map_or_else(|| ".".to_owned(), |folder| folder.display().to_string())
    }

    /// Shows a value from the middle of a cell, as a notebook shows the last one. Elsewhere it prints.
    /// ```rhai
    /// assert_eq(display(table(#{ a: [1] })), ());
    /// ```
    Function display(call, value: Dynamic) -> () { (call.host.output)(Event::Display(Value::detached(value))) }

    /// Stops the script unless a condition holds, two values are equal, or two numbers differ by no
    /// more than `tolerance`.
    /// ```rhai
    /// assert(2 > 1, "two must beat one");
    /// assert_eq([1, 2], [1, 2]);
    /// assert_close(0.1 + 0.2, 0.3, 1e-12);
    /// ```
    Function assert(_, condition: bool) -> () { require(condition, || "the assertion failed".to_owned())? }
    Function assert(_, condition: bool, message: String) -> () { require(condition, || message)? }
    Function assert_eq(call, a: Dynamic, b: Dynamic) -> () {
        require(are_equal(call, &a, &b)?, || format!("the assertion failed: {} is not {}", Value(a), Value(b)))?
    }
    Function assert_close(_, a: f64, b: f64, tolerance: f64) -> () {
        require((a - b).abs() <= tolerance, || format!("the assertion failed: {a} is not within {tolerance} of {b}"))?
    }
}
