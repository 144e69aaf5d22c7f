//! Runs each measurement in a process of its own, so that its peak memory is its own.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use hcscript::{Clustering, Hypergraph, Session};
use serde::{Deserialize, Serialize};

use crate::reference::{self, Edge};
use crate::rows::{MEAN, PRELUDE};

#[derive(Default, Serialize, Deserialize)]
pub struct Figures {
    pub seconds: f64,
    /// The process's peak, with the untimed set-up; 0 where the system does not tell.
    pub megabytes: f64,
    pub top: f64,
    pub count: usize,
    pub mean: f64,
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.3} | {:.0} | {:.4} | {} | {:.4}",
            self.seconds, self.megabytes, self.top, self.count, self.mean
        )
    }
}

#[derive(Serialize, Deserialize)]
struct Job {
    setup: String,
    /// The code to time, or else the plain version on the hypergraph `h`.
    timed: Option<String>,
}

pub struct Bench {
    pub data: PathBuf,
    /// Keeps the synthetic files from one run to the next.
    pub folder: PathBuf,
}

/// The fastest of up to seven runs; no more are started once five seconds have gone.
pub fn best<T>(mut run: impl FnMut() -> T, seconds: impl Fn(&T) -> f64) -> T {
    let start = Instant::now();
    let runs = (0..7)
        .take_while(|&i| i == 0 || start.elapsed().as_secs() < 5)
        .map(|_| run());
    runs.min_by(|a, b| seconds(a).total_cmp(&seconds(b)))
        .unwrap()
}

/// A command's output, and the seconds that it took.
pub fn output(command: &mut Command) -> (String, f64) {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    (
        String::from_utf8(output.stdout).unwrap(),
        start.elapsed().as_secs_f64(),
    )
}

impl Bench {
    pub fn new() -> Self {
        let (data, folder) = (
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/"),
            PathBuf::from(env!("CARGO_TARGET_TMPDIR")),
        );
        assert!(
            data.exists(),
            "the benchmark needs the public data in ../shared"
        );
        Self { data, folder }
    }

    /// A file of about `rows` synthetic triples.
    pub fn folksonomy(&self, rows: usize) -> PathBuf {
        let path = self.folder.join(format!("folksonomy-{rows}.txt"));
        if !path.exists() {
            let draft = tempfile::NamedTempFile::new_in(&self.folder).unwrap();
            output(
                Command::new("python3")
                    .arg(self.data.join("../make-folksonomy"))
                    .arg(rows.to_string())
                    .stdout(draft.reopen().unwrap()),
            );
            draft.persist(&path).unwrap();
        }
        path
    }

    /// Times `timed` after `setup`, on `threads` threads or with 0 on all.
    pub fn time(&self, setup: &str, timed: &str, threads: usize) -> Figures {
        self.job(setup, Some(timed.to_owned()), threads)
    }

    pub fn time_plain(&self, hypergraph: &str) -> Figures {
        self.job(&format!("let h = {hypergraph};"), None, 0)
    }

    fn job(&self, setup: &str, timed: Option<String>, threads: usize) -> Figures {
        let (data, folksonomy, out) = (
            &self.data,
            self.folksonomy(467_000),
            self.folder.join("out/"),
        );
        let setup = format!(
            "{PRELUDE} let data = {data:?}; let folksonomy = {folksonomy:?}; let out = {out:?}; {setup}"
        );
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .args([
                "--job",
                &serde_json::to_string(&Job { setup, timed }).unwrap(),
            ])
            .env("RAYON_NUM_THREADS", threads.to_string());
        best(
            || serde_json::from_str(&output(&mut command).0).unwrap(),
            |figures: &Figures| figures.seconds,
        )
    }
}

fn plain_edges(h: &Hypergraph) -> Vec<Edge> {
    let (table, mut numbers) = (h.edges().unwrap(), HashMap::new());
    let mut edges = vec![
        Edge {
            sides: Vec::new(),
            weight: 1.0
        };
        h.num_edges()
    ];
    // A node is known by its name and, in tuples, where all are of different kinds, by its place.
    let has_kinds = !h.is_directed()
        && h.nodes()
            .unwrap()
            .frame()
            .column("kind")
            .unwrap()
            .n_unique()
            .unwrap()
            > 1;
    for column in &table.frame().columns()[2..] {
        for (row, edge) in edges.iter_mut().enumerate() {
            let names = column.list().unwrap().get_as_series(row).unwrap();
            let nodes = names
                .str()
                .unwrap()
                .iter()
                .enumerate()
                .map(|(place, name)| {
                    let next = numbers.len();
                    *numbers
                        .entry((place * usize::from(has_kinds), name.unwrap().to_owned()))
                        .or_insert(next)
                });
            edge.sides.push(nodes.collect());
        }
    }
    edges
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status
            .split_once("VmHWM:")?
            .1
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()?
            * 1.024e-3,
    )
}

/// The child's side of [`Bench::time`].
pub fn run_job(job: &str) {
    let (job, mut session): (Job, _) = (
        serde_json::from_str(job).unwrap(),
        Session::with_output(drop),
    );
    session.eval(&job.setup).unwrap();
    let edges = job
        .timed
        .is_none()
        .then(|| plain_edges(&session.get("h").unwrap()));
    let start = Instant::now();
    let value = job.timed.map(|timed| session.eval(&timed).unwrap());
    let plain = edges
        .as_ref()
        .map(|edges| reference::spectral(edges, reference::DEFAULTS));
    let mut figures = Figures {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: peak_megabytes().unwrap_or(0.0),
        ..Figures::default()
    };
    figures.count = plain.map_or(0, |clusters| clusters.len());
    if let Some(value) = value {
        if let Ok(found) = Clustering::try_from(value.clone()) {
            session.set("clusters", found.clusters().unwrap());
            [figures.top, figures.mean] = ["clusters.row(0).score", MEAN]
                .map(|code| session.eval(code).unwrap().try_into().unwrap());
            figures.count = found.num_clusters();
        } else {
            let count = || {
                i64::try_from(value.clone())
                    .unwrap()
                    .try_into()
                    .expect("the build was not refused")
            };
            figures.count =
                Hypergraph::try_from(value.clone()).map_or_else(|_| count(), |h| h.num_edges());
        }
    }
    println!("{}", serde_json::to_string(&figures).unwrap());
}
