//! Runs each measurement in a process of its own, so that its peak memory is its own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use hcscript::{Clustering, Hypergraph, Session, Value};
use serde::{Deserialize, Serialize};

use crate::rows::{MEAN, PRELUDE, ROWS};

/// A measurement is repeated at most this often.
const RUNS: usize = 5;

/// No further run of a measurement starts once this much time has gone.
const ALLOWANCE: Duration = Duration::from_secs(3);

/// A piece of script that writes three tables of the clustering `found`.
pub const WRITE: &str = "found.clusters.write(out + `clusters.csv`);
    found.nodes.write(out + `nodes.csv`);
    found.edges.write(out + `edges.csv`);";

/// What one timed piece of script took, and what it gave.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Figures {
    pub seconds: f64,
    /// The process's peak, with the untimed set-up; 0 where the system does not tell.
    pub megabytes: f64,
    /// The number of clusters or hyperedges that the script gave, or the whole number itself.
    pub count: usize,
    /// A clustering's best score.
    pub top: f64,
    /// A clustering's score, averaged over hyperedges.
    pub mean: f64,
}

/// Scripts for one session: a set-up, and then stages that are timed one by one.
#[derive(Serialize, Deserialize)]
struct Job {
    setup: String,
    stages: Vec<String>,
}

pub struct Bench {
    /// The folder of public data, with a closing slash.
    pub data: PathBuf,
    /// Keeps the synthetic files from one run to the next.
    pub folder: PathBuf,
}

/// The fastest of a few runs.
pub fn best<T>(mut run: impl FnMut() -> T, seconds: impl Fn(&T) -> f64) -> T {
    let start = Instant::now();
    let runs = (0..RUNS).take_while(|&i| i == 0 || start.elapsed() < ALLOWANCE);
    let results = runs.map(|_| run());
    results
        .min_by(|a, b| seconds(a).total_cmp(&seconds(b)))
        .unwrap()
}

/// Runs a command, which must succeed, and gives what it printed.
pub fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// Whether a command can be started, and succeeds.
pub fn works(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

/// The seconds that a whole process takes at best.
pub fn process_seconds(command: &mut Command) -> f64 {
    let run = || {
        let start = Instant::now();
        output(command);
        start.elapsed().as_secs_f64()
    };
    best(run, |&seconds| seconds)
}

/// Runs a command that [`Bench::job`] made, once, and gives the figures of each stage.
pub fn stages(job: &mut Command) -> Vec<Figures> {
    serde_json::from_str(&output(job)).unwrap()
}

/// The script that builds one of the hypergraphs in [`ROWS`].
pub fn script_of(name: &str) -> &'static str {
    let found = ROWS.iter().find(|(row, _)| *row == name);
    let (_, script) = found.unwrap_or_else(|| panic!("no hypergraph is called {name:?}"));
    script
}

impl Bench {
    pub fn new() -> Self {
        let named = std::env::var_os("HCSCRIPT_DATA").unwrap_or("../shared/data".into());
        let data = Path::new(env!("CARGO_MANIFEST_DIR")).join(named).join("");
        assert!(
            data.exists(),
            "there is no folder {}; set HCSCRIPT_DATA as docs/data.md explains",
            data.display()
        );
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"));
        Self { data, folder }
    }

    /// A file of about `rows` synthetic triples.
    pub fn folksonomy(&self, rows: usize) -> PathBuf {
        let path = self.folder.join(format!("folksonomy-{rows}.txt"));
        if !path.exists() {
            let draft = tempfile::NamedTempFile::new_in(&self.folder).unwrap();
            let mut python = Command::new("python3");
            python.arg(self.data.join("../make-folksonomy"));
            output(python.arg(rows.to_string()).stdout(draft.reopen().unwrap()));
            draft.persist(&path).unwrap();
        }
        path
    }

    /// One of the hypergraphs in [`ROWS`] as a file in SCHype's format, which other tools read.
    pub fn exported(&self, name: &str) -> PathBuf {
        let path = self.folder.join("exported.txt");
        let script = match name {
            // Those tools split names at spaces, and some of these tags have them.
            "movielens" => {
                "let tags = read_table(data + `movielens/tags.csv`);
                tuples(tags.with_column(`tag`, tags[2].replace(` `, `_`)), [0, 1, 2])"
            }
            _ => script_of(name),
        };
        stages(&mut self.job(&format!("{script}.write({path:?});"), &[], 0));
        path
    }

    /// Times the script `timed` after `setup`, on `threads` threads or with 0 on all.
    pub fn time(&self, setup: &str, timed: &str, threads: usize) -> Figures {
        let mut job = self.job(setup, &[timed], threads);
        best(|| stages(&mut job)[0], |figures| figures.seconds)
    }

    /// Times a method of `cluster` on the hypergraph that `script` builds.
    pub fn time_cluster(&self, script: &str, method: &str, threads: usize) -> Figures {
        let timed = format!("h.cluster(#{{ method: `{method}` }})");
        self.time(&format!("let h = {script};"), &timed, threads)
    }

    /// The command that runs `setup` and times each of `stages`. The scripts can use the folders
    /// `data` and `out`, and the file `folksonomy`.
    pub fn job(&self, setup: &str, stages: &[&str], threads: usize) -> Command {
        let data = &self.data;
        let folksonomy = self.folksonomy(467_000);
        let out = self.folder.join("out/");
        let names =
            format!("let data = {data:?}; let folksonomy = {folksonomy:?}; let out = {out:?};");
        let job = Job {
            setup: format!("{PRELUDE} {names} {setup}"),
            stages: stages.iter().map(|&stage| stage.to_owned()).collect(),
        };
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--job", &serde_json::to_string(&job).unwrap()]);
        command.env("RAYON_NUM_THREADS", threads.to_string());
        command
    }
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let (_, peak) = status.split_once("VmHWM:")?;
    let kibibytes: f64 = peak.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1.024e-3)
}

/// The child's side of [`Bench::job`].
pub fn run_job(job: &str) {
    let job: Job = serde_json::from_str(job).unwrap();
    let mut session = Session::with_output(drop);
    evaluate(&mut session, &job.setup);
    let mut all = Vec::new();
    for stage in &job.stages {
        let start = Instant::now();
        let value = evaluate(&mut session, stage);
        let mut figures = Figures {
            seconds: start.elapsed().as_secs_f64(),
            megabytes: peak_megabytes().unwrap_or(0.0),
            ..Figures::default()
        };
        if let Ok(found) = Clustering::try_from(value.clone()) {
            session.set("clusters", found.clusters().unwrap());
            figures.count = found.num_clusters();
            figures.top = evaluate(&mut session, "clusters.row(0).score")
                .try_into()
                .unwrap();
            figures.mean = evaluate(&mut session, MEAN).try_into().unwrap();
        } else if let Ok(hypergraph) = Hypergraph::try_from(value.clone()) {
            figures.count = hypergraph.num_edges();
        } else if let Ok(number) = i64::try_from(value) {
            figures.count = number.try_into().expect("a count is not negative");
        }
        all.push(figures);
    }
    println!("{}", serde_json::to_string(&all).unwrap());
}

fn evaluate(session: &mut Session, script: &str) -> Value {
    session
        .eval(script)
        .unwrap_or_else(|error| panic!("{error}"))
}
