//! Other tools on the same work, where they are present.

use std::process::Command;

use crate::measure::{Bench, best, output, process_seconds, works};
use crate::report::{Target, figure, header, row, skip};

/// The command that runs the jar which `variable` names.
fn java(variable: &str) -> Option<Command> {
    let Some(jar) = std::env::var_os(variable) else {
        skip(&format!("{variable} names no jar"));
        return None;
    };
    let mut command = Command::new("java");
    command.arg("-jar").arg(jar);
    Some(command)
}

fn hcscript() -> Command {
    Command::new(env!("CARGO_BIN_EXE_hcscript"))
}

/// The seconds of two whole processes on the same file.
struct Race {
    theirs: f64,
    ours: f64,
}

impl Race {
    const COLUMNS: [&str; 4] = ["Hypergraph", "SCHype 1.0 s", "`hcscript schype` s", "Ratio"];

    fn run(bench: &Bench, name: &str) -> Option<Self> {
        let mut schype = java("SCHYPE_JAR")?;
        let file = bench.exported(name);
        let is_directed = std::fs::read_to_string(&file).unwrap().contains("\t|\t");
        let time = |command: &mut Command| {
            command.arg("-hgfile").arg(&file);
            command.arg("-output").arg(bench.folder.join("peer"));
            process_seconds(command.args(["-dir", &is_directed.to_string()]))
        };
        Some(Self {
            theirs: time(&mut schype),
            ours: time(hcscript().arg("schype")),
        })
    }

    fn ratio(&self) -> f64 {
        self.theirs / self.ours
    }

    fn cells(&self) -> String {
        [self.theirs, self.ours, self.ratio()]
            .map(figure)
            .join(" | ")
    }
}

pub fn schype(bench: &Bench) {
    let Some(alignment) = Race::run(bench, "yeast-human interologs") else {
        return;
    };
    header(&Race::COLUMNS);
    row(&["yeast-human interologs", &alignment.cells()]);
    for name in [
        "paths in yeast_chipunion",
        "senate-committees",
        "contact-high-school",
        "movielens",
    ] {
        if let Some(race) = Race::run(bench, name) {
            row(&[name, &race.cells()]);
        }
    }

    let whole = include_str!("../../scripts/align.rhai");
    let (tables, _) = whole
        .split_once("found.write_report")
        .expect("the report follows the tables");
    header(&[
        "`scripts/align.rhai`",
        "SCHype 1.0 s",
        "hcscript s",
        "Ratio",
        "Target",
    ]);
    for (end, script, least) in [
        ("Up to its tables", tables, 150.0),
        ("With its report", whole, 100.0),
    ] {
        let race = Race {
            ours: time_alignment(bench, script),
            ..alignment
        };
        row(&[
            end,
            &race.cells(),
            &Target::AtLeast(least).judge(race.ratio()),
        ]);
    }
}

pub fn schype_on_triangles(bench: &Bench) {
    if let Some(race) = Race::run(bench, "yeast triangles") {
        header(&[&Race::COLUMNS[..], &["Target"]].concat());
        row(&[
            "yeast triangles",
            &race.cells(),
            &Target::AtLeast(1000.0).judge(race.ratio()),
        ]);
    }
}

/// The seconds of a whole process that runs `script` on the paper's networks.
fn time_alignment(bench: &Bench, script: &str) -> f64 {
    std::fs::write(bench.folder.join("align.rhai"), script).unwrap();
    let mut align = hcscript();
    align.args(["run", "align.rhai"]).current_dir(&bench.folder);
    for (key, file) in [
        ("first", "Xu"),
        ("second", "Yu"),
        ("map", "Z_ortho_yeast_human"),
    ] {
        let path = bench.data.join(format!("yeast-human/{file}.txt"));
        align.args(["--set", &format!("{key}={}", path.display())]);
    }
    process_seconds(&mut align)
}

/// The seconds in which igraph lists the facebook triangles.
pub fn igraph(bench: &Bench) -> Option<f64> {
    const SCRIPT: &str = "import igraph, sys, timeit
g = igraph.Graph([tuple(map(int, line.split())) for line in open(sys.argv[1]) if line[0] != '#'])
print(min(timeit.repeat(g.list_triangles, number=1, repeat=5)))";
    if !works(Command::new("python3").args(["-c", "import igraph"])) {
        skip("python3 cannot import igraph");
        return None;
    }
    let file = bench.data.join("graphs/facebook_combined.txt");
    let seconds = output(Command::new("python3").args(["-c", SCRIPT]).arg(file));
    Some(seconds.trim().parse().unwrap())
}

/// The seconds that ISMAGS itself gives for its search for the 6-node motif.
pub fn ismags(bench: &Bench) -> Option<f64> {
    let mut command = java("ISMAGS_JAR")?;
    let links = "X u A A Xu.txt Y u B B Yu.txt Z d A B Z_ortho_yeast_human.txt";
    command.arg("-folder").arg(bench.data.join("yeast-human/"));
    command.args(["-linkfiles", links, "-motif", "XXXZ000Z0Y00ZYY"]);
    command.arg("-output").arg(bench.folder.join("ismags.txt"));
    let search = || {
        let text = output(&mut command);
        let (before, _) = text
            .split_once(" milliseconds")
            .expect("ISMAGS reports its time");
        let milliseconds: f64 = before.rsplit(' ').next().unwrap().parse().unwrap();
        milliseconds / 1000.0
    };
    Some(best(search, |&seconds| seconds))
}
