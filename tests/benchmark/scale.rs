//! Synthetic triples by the million.

use crate::clustering::cells;
use crate::measure::{Bench, WRITE, stages};
use crate::peers;
use crate::report::{Target, figure, grouped, header, row};

const LARGEST: usize = 16_500_000;

fn triples(bench: &Bench, rows: usize) -> String {
    format!(
        "tuples(read_table({:?}), [0, 1, 2])",
        bench.folksonomy(rows)
    )
}

pub fn scale(bench: &Bench) {
    header(&[
        "Synthetic triples",
        "Method",
        "Seconds",
        "MB",
        "Top",
        "Clusters",
        "Mean",
        "Time ratio",
        "Memory ratio",
    ]);
    for method in ["spectral", "exact"] {
        let sizes = [467_000, 4_670_000];
        let [small, large] = sizes.map(|rows| bench.time_cluster(&triples(bench, rows), method, 1));
        let growth = |ratio: f64, most: f64| match method {
            "exact" => format!("{} ({})", figure(ratio), Target::AtMost(most).judge(ratio)),
            _ => figure(ratio),
        };
        let time = growth(large.seconds / small.seconds, 15.0);
        let memory = growth(large.megabytes / small.megabytes, 11.0);
        row(&[&grouped(sizes[0]), method, &cells(&small), "", ""]);
        row(&[&grouped(sizes[1]), method, &cells(&large), &time, &memory]);
    }

    let title = format!("Stage, on {} synthetic triples", grouped(LARGEST));
    header(&[&title, "Seconds", "MB", "Target"]);
    let build = format!("let h = {};", triples(bench, LARGEST));
    let scripts = [&build, "let found = h.components();", WRITE];
    let goals = [
        ("Reading and building", 7.5),
        ("`components`", 6.5),
        ("Writing three tables", 6.5),
    ];
    for ((name, most), figures) in goals
        .into_iter()
        .zip(stages(&mut bench.job("", &scripts, 0)))
    {
        let megabytes = format!("{:.0}", figures.megabytes);
        let verdict = Target::AtMost(most).judge(figures.seconds);
        row(&[name, &figure(figures.seconds), &megabytes, &verdict]);
    }
}

/// The measurements that take minutes each.
pub fn long(bench: &Bench) {
    let hypergraph = triples(bench, LARGEST);
    let script = format!("let found = {hypergraph}.cluster(#{{ method: `exact` }}); {WRITE} found");
    let whole = bench.time("", &script, 0);
    header(&[
        "Exact, from text to tables",
        "Seconds",
        "MB",
        "Top",
        "Clusters",
        "Mean",
        "Time",
        "Memory",
    ]);
    row(&[
        &format!("{} synthetic triples", grouped(LARGEST)),
        &cells(&whole),
        &Target::AtMost(200.0).judge(whole.seconds),
        &Target::AtMost(6000.0).judge(whole.megabytes),
    ]);
    peers::schype_on_triangles(bench);
}
