//! Other tools on the same work, where they are present.

use std::process::Command;

use crate::measure::{Bench, best, output};
use crate::rows::ROWS;
use crate::{header, target};

fn java(variable: &str) -> Option<Command> {
    let jar = std::env::var_os(variable).or_else(|| {
        println!("- Set {variable} to compare with it.");
        None
    })?;
    let mut command = Command::new("java");
    command.arg("-jar").arg(jar);
    Some(command)
}

fn seconds(command: &mut Command) -> f64 {
    best(|| output(command).1, |&seconds| seconds)
}

/// Whole processes, on the same file in SCHype's format.
pub fn schype(bench: &Bench) {
    if java("SCHYPE_JAR").is_none() {
        return;
    }
    header(&["Hypergraph", "SCHype s", "hcscript schype s", "Ratio"]);
    let (file, prefix) = (bench.folder.join("peer.txt"), bench.folder.join("peer"));
    let hcscript = || Command::new(env!("CARGO_BIN_EXE_hcscript"));
    let times = [0, 2, 3, 4, 5, 8].map(|row| {
        let (name, script) = ROWS[row];
        // SCHype splits names at spaces, and some MovieLens tags have them.
        let script = script.replace(
            "read_table(data + `movielens/tags.csv`)",
            "tags.with_column(`tag`, tags[2].replace(` `, `_`))",
        );
        bench.time(
            &format!(
                "let tags = read_table(data + `movielens/tags.csv`); {script}.write({file:?});"
            ),
            "0",
            0,
        );
        let directed = std::fs::read_to_string(&file)
            .unwrap()
            .contains("\t|\t")
            .to_string();
        let run = |command: &mut Command| {
            seconds(
                command
                    .arg("-hgfile")
                    .arg(&file)
                    .arg("-output")
                    .arg(&prefix)
                    .args(["-dir", &directed]),
            )
        };
        let (theirs, ours) = (
            run(&mut java("SCHYPE_JAR").unwrap()),
            run(hcscript().arg("schype")),
        );
        println!(
            "| {name} | {theirs:.2} | {ours:.4} | {:.0} |",
            theirs / ours
        );
        (theirs, ours)
    });
    let script = include_str!("../../scripts/align.rhai");
    let (without_report, _) = script
        .split_once("found.write_report")
        .expect("the report comes last");
    let [tables, whole] = [without_report, script].map(|script| {
        std::fs::write(bench.folder.join("align.rhai"), script).unwrap();
        let mut align = hcscript();
        align.args(["run", "align.rhai"]).current_dir(&bench.folder);
        for (key, file) in [
            ("first", "Xu"),
            ("second", "Yu"),
            ("map", "Z_ortho_yeast_human"),
        ] {
            align.args([
                "--set",
                &format!("{key}={}yeast-human/{file}.txt", bench.data.display()),
            ]);
        }
        seconds(&mut align)
    });
    println!();
    for (end, ours) in [
        ("the written tables", tables),
        ("the report as well", whole),
    ] {
        let what =
            format!("SCHype's clustering over align.rhai ({ours:.3} s) up to {end}, at least 100");
        target(&what, times[0].0 / ours, times[0].0 / ours >= 100.0);
    }
    let ratio = times[5].0 / times[5].1;
    target(
        "SCHype over hcscript on the yeast triangles, at least 1,000",
        ratio,
        ratio >= 1000.0,
    );
}

pub fn igraph(bench: &Bench, ours: f64) {
    const SCRIPT: &str = "import igraph, sys, timeit
g = igraph.Graph([tuple(map(int, line.split())) for line in open(sys.argv[1]) if line[0] != '#'])
print(min(timeit.repeat(g.list_triangles, number=1, repeat=7)))";
    if !Command::new("python3")
        .args(["-c", "import igraph"])
        .output()
        .is_ok_and(|output| output.status.success())
    {
        return println!("- Install igraph for python3 to compare with it.");
    }
    let (text, _) = output(
        Command::new("python3")
            .args(["-c", SCRIPT])
            .arg(bench.data.join("graphs/facebook_combined.txt")),
    );
    let theirs: f64 = text.trim().parse().unwrap();
    target(
        &format!("igraph ({theirs:.3} s) over hcscript on the facebook triangles, at least 5"),
        theirs / ours,
        theirs / ours >= 5.0,
    );
}

/// Its own figure for the search, without reading or writing.
pub fn ismags(bench: &Bench, ours: f64) {
    let Some(mut command) = java("ISMAGS_JAR") else {
        return;
    };
    let links = "X u A A Xu.txt Y u B B Yu.txt Z d A B Z_ortho_yeast_human.txt";
    command
        .arg("-folder")
        .arg(bench.data.join("yeast-human/"))
        .args(["-linkfiles", links, "-motif", "XXXZ000Z0Y00ZYY"]);
    command.arg("-output").arg(bench.folder.join("ismags.txt"));
    let search = || {
        let (text, _) = output(&mut command);
        let before = text
            .split_once(" milliseconds")
            .expect("ISMAGS reports its time")
            .0;
        before.rsplit(' ').next().unwrap().parse::<f64>().unwrap() / 1000.0
    };
    let theirs = best(search, |&seconds| seconds);
    target(
        &format!("ISMAGS ({theirs:.3} s) over hcscript on the 6-node motif, at least 10"),
        theirs / ours,
        theirs / ours >= 10.0,
    );
}
