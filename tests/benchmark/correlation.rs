//! A network from a large synthetic matrix of expression, beside blocked NumPy.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

use crate::measure::{Bench, output, works};
use crate::report::{Target, figure, grouped, header, row, skip};

const GENES: usize = 20_000;
const SAMPLES: usize = 200;

/// So many consecutive genes follow one profile, with noise that leaves them correlated near 0.75.
const MODULE: usize = 50;

/// Writes the matrix, in which a cell is missing with the chance `gaps`.
fn matrix(bench: &Bench, gaps: f64) -> PathBuf {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::from("gene");
    for sample in 0..SAMPLES {
        write!(text, "\tsample{sample}").unwrap();
    }
    let mut profile = [0.0; SAMPLES];
    for gene in 0..GENES {
        if gene % MODULE == 0 {
            profile.fill_with(|| random.f64());
        }
        write!(text, "\ng{gene}").unwrap();
        for level in profile {
            if random.f64() < gaps {
                text.push_str("\tNA");
            } else {
                write!(text, "\t{:.4}", level + 0.58 * random.f64()).unwrap();
            }
        }
    }
    let path = bench.folder.join(format!("levels-{gaps}.tsv"));
    std::fs::write(&path, text + "\n").unwrap();
    path
}

pub fn correlation(bench: &Bench) {
    let whole = matrix(bench, 0.0);
    let gappy = matrix(bench, 0.05);
    header(&["Method", "Missing", "Links", "Seconds", "MB"]);
    let time = |method: &str, missing: &str, file: &PathBuf| {
        let setup = format!("let levels = read_table({file:?});");
        let timed = format!("correlation_graph(levels, #{{ method: `{method}` }}).num_links");
        let figures = bench.time(&setup, &timed, 0);
        let megabytes = format!("{:.0}", figures.megabytes);
        let links = grouped(figures.count);
        row(&[
            method,
            missing,
            &links,
            &figure(figures.seconds),
            &megabytes,
        ]);
        figures
    };
    let ours = time("pearson", "none", &whole);
    time("spearman", "none", &whole);
    time("pearson", "5%", &gappy);
    time("spearman", "5%", &gappy);

    if !works(Command::new("python3").args(["-c", "import numpy"])) {
        return skip("python3 cannot import numpy");
    }
    let script = include_str!("correlation.py");
    let theirs = output(Command::new("python3").args(["-c", script]).arg(whole));
    let (count, seconds) = theirs.trim().split_once(' ').unwrap();
    assert_eq!(count, ours.count.to_string(), "NumPy finds other links");
    let seconds: f64 = seconds.parse().unwrap();
    let ratio = seconds / ours.seconds;
    header(&["Blocked NumPy s", "Ratio", "Target", "Target for MB"]);
    row(&[
        &figure(seconds),
        &figure(ratio),
        &Target::AtLeast(1.0).judge(ratio),
        &Target::AtMost(500.0).judge(ours.megabytes),
    ]);
}
