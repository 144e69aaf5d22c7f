//! Operations on a large table, beside the same in Python's Polars.

use std::process::Command;

use crate::measure::{Bench, output, stages, works};
use crate::report::{Target, figure, grouped, header, row, skip};

/// On both sides, an operation's time is the best of this many in one process.
const REPEATS: usize = 3;

const SETUP: &str =
    "let t = read_table(file); let user = t.columns[0]; let counts = t.group_by(user).count();";

/// Each operation's name and script. `tables.py` has the same, in the same order.
const OPERATIONS: [(&str, &str); 5] = [
    ("`read_table`", "read_table(file).height"),
    (
        "`group_by` a column, and `count`",
        "t.group_by(2).count().height",
    ),
    (
        "`join` with a count for each user",
        "t.join(counts, user).height",
    ),
    ("`unique` on two columns", "t.unique([0, 2]).height"),
    ("`filter` by a comparison", "t.filter(t[2] != `t0`).height"),
];

pub fn tables(bench: &Bench) {
    let file = bench.folksonomy(4_670_000);
    let scripts = OPERATIONS.map(|(_, script)| [script; REPEATS]);
    let setup = format!("let file = {file:?}; {SETUP}");
    let ours = stages(&mut bench.job(&setup, scripts.as_flattened(), 0));

    let mut theirs = String::new();
    if works(Command::new("python3").args(["-c", "import polars"])) {
        let mut python = Command::new("python3");
        python.args(["-c", include_str!("tables.py")]).arg(&file);
        theirs = output(python.arg(REPEATS.to_string()));
    } else {
        skip("python3 cannot import polars");
    }
    let mut theirs = theirs.lines();

    header(&[
        "Operation",
        "Rows out",
        "hcscript s",
        "Python's Polars s",
        "Ratio",
        "Target",
    ]);
    for ((name, _), runs) in OPERATIONS.into_iter().zip(ours.chunks(REPEATS)) {
        let seconds = runs
            .iter()
            .map(|run| run.seconds)
            .fold(f64::INFINITY, f64::min);
        let height = runs[0].count;
        let mut peer = [String::new(), String::new(), String::new()];
        if let Some((their_seconds, their_height)) =
            theirs.next().and_then(|line| line.split_once(' '))
        {
            assert_eq!(
                their_height,
                height.to_string(),
                "{name} gives another table"
            );
            let their_seconds: f64 = their_seconds.parse().unwrap();
            let ratio = seconds / their_seconds;
            peer = [
                figure(their_seconds),
                figure(ratio),
                Target::AtMost(1.5).judge(ratio),
            ];
        }
        row(&[name, &grouped(height), &figure(seconds), &peer.join(" | ")]);
    }
}
