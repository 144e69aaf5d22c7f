//! The benchmark: `cargo bench`, or `cargo bench -- SECTION...` for some sections only.
//!
//! It reads the public data in `../shared`. Peers are timed beside it where `SCHYPE_JAR` or
//! `ISMAGS_JAR` names their jar, and where `python3` can import igraph.

mod measure;
mod peers;
#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../suite/reference.rs"]
mod reference;
#[path = "../suite/known/rows.rs"]
mod rows;

use measure::{Bench, Figures};
use rows::ROWS;

type Section = (&'static str, fn(&Bench));

const SECTIONS: [Section; 6] = [
    ("clustering", clustering),
    ("builders", builders),
    ("readers", readers),
    ("schype", peers::schype),
    ("threads", threads),
    ("scale", scale),
];

fn main() {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    if let [child, job] = &arguments[..]
        && child == "--job"
    {
        return measure::run_job(job);
    }
    let names = SECTIONS.map(|section| section.0);
    assert!(
        arguments.iter().all(|name| names.contains(&name.as_str())),
        "the sections are {names:?}"
    );
    let bench = Bench::new();
    for (name, section) in SECTIONS
        .iter()
        .filter(|section| arguments.is_empty() || arguments.iter().any(|name| name == section.0))
    {
        println!("\n## {name}\n");
        section(&bench);
    }
}

fn header(columns: &[&str]) {
    println!(
        "| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

fn target(what: &str, figure: f64, is_met: bool) {
    println!(
        "- {what}: {figure:.2} ({})",
        if is_met { "met" } else { "MISSED" }
    );
}

fn cluster(bench: &Bench, script: &str, method: &str, threads: usize) -> Figures {
    bench.time(
        &format!("let h = {script};"),
        &format!("h.cluster(#{{ method: `{method}` }})"),
        threads,
    )
}

fn clustering(bench: &Bench) {
    header(&[
        "Hypergraph",
        "Plain s",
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
    let mut slow = Vec::new();
    for (name, script) in ROWS {
        // The known answers have no plain run on the largest, which would take most of an hour.
        let plain = (name != "facebook triangles").then(|| bench.time_plain(script).seconds);
        let [spectral, exact] =
            ["spectral", "exact"].map(|method| cluster(bench, script, method, 0));
        println!(
            "| {name} | {} | {spectral} | {exact} |",
            plain.map_or("-".to_owned(), |seconds| format!("{seconds:.3}"))
        );
        slow.extend(plain.filter(|&seconds| seconds > 1.0).map(|seconds| {
            (
                name,
                seconds / spectral.seconds,
                spectral.seconds / exact.seconds,
            )
        }));
    }
    println!();
    let mean = (slow.iter().map(|row| row.1.ln()).sum::<f64>() / slow.len() as f64).exp();
    target(
        "plain over spectral where plain takes over a second, geometric mean, at least 4",
        mean,
        mean >= 4.0,
    );
    for (name, speed_up, lead) in slow {
        if ["walmart-trips", "mathoverflow"].contains(&name) {
            target(
                &format!("plain over spectral on {name}, at least 10"),
                speed_up,
                speed_up >= 10.0,
            );
        }
        target(
            &format!("spectral over exact on {name}, at least 1"),
            lead,
            lead >= 1.0,
        );
    }
}

fn builders(bench: &Bench) {
    header(&["Builder", "Hyperedges", "Seconds", "MB"]);
    let read = |file: &str| {
        format!(
            "let g = read_graph(data + `{file}`, #{{ directed: {} }});",
            file.starts_with("regulation")
        )
    };
    let intact =
        "let a = read_graph(data + `intact/human.s.tsv`); let b = read_graph(data + `intact/bakers.s.tsv`);
        let map = read_map(data + `intact/human-bakers.tsv`);";
    let ladder = "let rungs = []; for i in 0..81 { for a in [`a${i}`, `b${i}`] { rungs += [[a, `a${i + 1}`], [a, `b${i + 1}`]]; } }";
    let refused = |call: &str| format!("let n = -1; try {{ {call}; }} catch {{ n = 0; }} n");
    let jobs = [
        (
            "facebook triangles",
            read("graphs/facebook_combined.txt"),
            "cliques(g, 3)".to_owned(),
        ),
        (
            "6-node motif",
            "let g = three_layers(data);".to_owned(),
            "motifs(g, `XXXZ000Z0Y00ZYY`)".to_owned(),
        ),
        (
            "IntAct interologs",
            intact.to_owned(),
            "interologs(a, b, map)".to_owned(),
        ),
        (
            "paths in yeast_chipunion",
            read("regulation/yeast_chipunion.txt")
                + "let pairs = read_table(data + `regulation/hu.txt`);",
            "shortest_paths(g, pairs)".to_owned(),
        ),
        (
            "467,000 tuples",
            "let t = read_table(folksonomy);".to_owned(),
            "tuples(t, [0, 1, 2])".to_owned(),
        ),
        (
            "refusing 2^80 paths",
            ladder.to_owned(),
            refused("shortest_paths(graph(rungs), [[`a0`, `a81`]])"),
        ),
        (
            "refusing the 8-cliques of facebook",
            read("graphs/facebook_combined.txt"),
            refused("cliques(g, 8)"),
        ),
    ];
    let seconds = jobs.map(|(name, setup, timed)| {
        let figures = bench.time(&setup, &timed, 0);
        println!(
            "| {name} | {} | {:.4} | {:.0} |",
            figures.count, figures.seconds, figures.megabytes
        );
        figures.seconds
    });
    println!();
    peers::igraph(bench, seconds[0]);
    peers::ismags(bench, seconds[1]);
}

fn readers(bench: &Bench) {
    header(&["Reader", "Rows", "Seconds", "MB"]);
    for rows in [700_000, 7_000_000] {
        let file = bench.folksonomy(rows);
        for (name, call) in [
            ("read_hypergraph", format!("read_hypergraph({file:?})")),
            ("read_table", format!("read_table({file:?}).height")),
            (
                "read_table, then tuples",
                format!("tuples(read_table({file:?}), [0, 1, 2])"),
            ),
        ] {
            let figures = bench.time("", &call, 0);
            println!(
                "| {name} | {} | {:.2} | {:.0} |",
                figures.count, figures.seconds, figures.megabytes
            );
        }
    }
}

fn threads(bench: &Bench) {
    let [one, two] = [1, 2].map(|threads| {
        cluster(
            bench,
            "tuples(read_table(folksonomy), [0, 1, 2])",
            "spectral",
            threads,
        )
        .seconds
    });
    println!("Spectral on 467,000 triples: {one:.3} s on 1 thread, {two:.3} s on 2.\n");
    target("1 thread over 2, at least 1.6", one / two, one / two >= 1.6);
}

fn scale(bench: &Bench) {
    header(&[
        "Triples", "Method", "Seconds", "MB", "Top", "Clusters", "Mean",
    ]);
    let [exact, spectral] = ["exact", "spectral"].map(|method| {
        [467_000, 4_670_000].map(|rows| {
            let figures = cluster(
                bench,
                &format!(
                    "tuples(read_table({:?}), [0, 1, 2])",
                    bench.folksonomy(rows)
                ),
                method,
                0,
            );
            println!("| {rows} | {method} | {figures} |");
            figures
        })
    });
    let job = format!(
        "let found = tuples(read_table({:?}), [0, 1, 2]).cluster(#{{ method: `exact` }});
        found.clusters.write(out + `clusters.csv`); found.nodes.write(out + `nodes.csv`); found.edges.write(out + `edges.csv`); found",
        bench.folksonomy(16_500_000)
    );
    let whole = bench.time("", &job, 0);
    println!("| 16500000 | exact, from text to written tables | {whole} |\n");
    let (time, memory) = (
        exact[1].seconds / exact[0].seconds,
        exact[1].megabytes / exact[0].megabytes,
    );
    target(
        "exact, time for ten times the rows, at most 15",
        time,
        time <= 15.0,
    );
    target(
        "exact, memory for ten times the rows, at most 11",
        memory,
        memory <= 11.0,
    );
    target(
        "exact, minutes for 16.5 million rows, about 3",
        whole.seconds / 60.0,
        whole.seconds <= 200.0,
    );
    target(
        "exact, GB for 16.5 million rows, at most 6",
        whole.megabytes / 1000.0,
        whole.megabytes <= 6000.0,
    );
    println!(
        "- spectral, time for ten times the rows: {:.1}",
        spectral[1].seconds / spectral[0].seconds
    );
}
