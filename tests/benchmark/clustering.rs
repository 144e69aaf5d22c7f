//! Both methods of `cluster` on the hypergraphs with known answers, beside a plain program.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Bench, Figures, best, output};
use crate::report::{Target, figure, grouped, header, row, skip};
use crate::rows::ROWS;

/// The hypergraphs on which the methods have targets.
pub const JUDGED: [&str; 4] = [
    "HepTh triangles",
    "yeast triangles",
    "walmart-trips",
    "folksonomy 467,000",
];

pub fn clustering(bench: &Bench) {
    header(&[
        "Hypergraph",
        "Spectral s",
        "MB",
        "Top",
        "Clusters",
        "Mean",
        "Exact s",
        "MB",
        "Top",
        "Clusters",
        "Mean",
    ]);
    let mut judged = Vec::new();
    let intact = ("IntAct interologs", crate::building::INTACT);
    for (name, script) in ROWS.into_iter().chain([intact]) {
        let spectral = bench.time_cluster(script, "spectral", 0);
        let exact = bench.time_cluster(script, "exact", 0);
        row(&[name, &cells(&spectral), &cells(&exact)]);
        if JUDGED.contains(&name) {
            judged.push((name, spectral, exact));
        }
    }

    let Some(program) = compile_plain(bench) else {
        return skip("there is no plain.rs beside the data folder");
    };
    header(&[
        "Hypergraph",
        "Plain spectral s",
        "Spectral s",
        "Ratio",
        "Target",
        "Plain exact s",
        "Exact s",
        "Ratio",
    ]);
    for (name, spectral, exact) in judged {
        let file = bench.exported(name);
        let plain_spectral = time_plain(&program, "spectral", &file, &spectral);
        let plain_exact = time_plain(&program, "exact", &file, &exact);
        let ratio = plain_spectral / spectral.seconds;
        row(&[
            name,
            &figure(plain_spectral),
            &figure(spectral.seconds),
            &figure(ratio),
            &Target::AtLeast(6.0).judge(ratio),
            &figure(plain_exact),
            &figure(exact.seconds),
            &figure(plain_exact / exact.seconds),
        ]);
    }
}

/// Five cells: a clustering's seconds, megabytes, top score, number of clusters and mean score.
pub fn cells(figures: &Figures) -> String {
    let Figures {
        megabytes,
        top,
        mean,
        ..
    } = figures;
    let seconds = figure(figures.seconds);
    let count = grouped(figures.count);
    format!("{seconds} | {megabytes:.0} | {top:.4} | {count} | {mean:.4}")
}

/// Compiles the plain program where it lies, as its own first lines say.
fn compile_plain(bench: &Bench) -> Option<PathBuf> {
    let source = bench.data.join("../plain.rs");
    let program = bench.folder.join("plain");
    source.exists().then(|| {
        output(
            Command::new("rustc")
                .arg("-O")
                .arg(source)
                .arg("-o")
                .arg(&program),
        );
        program
    })
}

/// The plain program's own time, which leaves out reading. It must have found what `ours` did.
fn time_plain(program: &Path, method: &str, file: &Path, ours: &Figures) -> f64 {
    let run = || {
        let line = output(Command::new(program).arg(method).arg(file));
        let number = |before: &str, after: &str| -> f64 {
            let words = line.split_whitespace();
            let mut numbers = words
                .filter_map(|word| word.strip_prefix(before)?.strip_suffix(after)?.parse().ok());
            numbers
                .next()
                .unwrap_or_else(|| panic!("the plain program printed {line}"))
        };
        let mean = number("meanscore=", "");
        assert!(
            (mean / ours.mean - 1.0).abs() < 0.005,
            "our mean is {}, against {line}",
            ours.mean
        );
        number("", "s")
    };
    best(run, |&seconds| seconds)
}
