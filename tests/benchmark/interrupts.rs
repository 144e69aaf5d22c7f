//! How soon the kernel answers an interrupt. The section `python` has the figure for Python.

use std::process::Command;

use crate::measure::{Bench, output, works};
use crate::report::{Target, figure, header, row, skip};

pub fn interrupts(bench: &Bench) {
    if !works(Command::new("python3").args(["-c", "import jupyter_client"])) {
        return skip("python3 cannot import jupyter_client");
    }
    let folder = tempfile::tempdir_in(&bench.folder).unwrap();
    let mut python = Command::new("python3");
    python.args([
        "-c",
        include_str!("interrupts.py"),
        env!("CARGO_BIN_EXE_hcscript"),
    ]);
    let printed = output(python.arg(bench.folksonomy(4_670_000)).arg(folder.path()));
    header(&[
        "Call, on 4,670,000 synthetic triples",
        "Longest wait, s",
        "Target",
    ]);
    for (call, seconds) in printed.lines().filter_map(|line| line.split_once('\t')) {
        let seconds = seconds.parse().unwrap();
        row(&[call, &figure(seconds), &Target::AtMost(1.0).judge(seconds)]);
    }
}
