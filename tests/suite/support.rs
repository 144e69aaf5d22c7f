//! What many tests need: a session in a scratch folder, the command, and columns as vectors.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};

use hcscript::polars::prelude::DataType;
use hcscript::{Clustering, Error, Output, Session, Table, Value};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A session whose variable `dir` is a scratch folder, and `data` the folder of public data.
pub struct Lab {
    pub session: Session,
    folder: tempfile::TempDir,
    notes: Arc<Mutex<Vec<String>>>,
}

impl Lab {
    pub fn new() -> Self {
        let (folder, notes) = (
            tempfile::tempdir().unwrap(),
            Arc::new(Mutex::new(Vec::new())),
        );
        let sink = notes.clone();
        let mut session = Session::with_output(move |output| {
            if let Output::Note(note) = output {
                sink.lock().unwrap().push(note);
            }
        });
        session.set("dir", format!("{}/", folder.path().display()));
        session.set("data", format!("{}/", shared("").display()));
        Self {
            session,
            folder,
            notes,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn run(&mut self, code: &str) -> Value {
        self.session
            .eval(code)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    pub fn get<T: TryFrom<Value, Error = Error>>(&mut self, code: &str) -> T {
        self.run(code).try_into().unwrap()
    }

    /// Asserts that `code` fails with a message that has all the `parts`.
    #[track_caller]
    pub fn fails(&mut self, code: &str, parts: &[&str]) -> Error {
        let error = self.session.eval(code).expect_err(code);
        // The script's own line is shown too, and must not be what matches.
        let message = format!(
            "{:?} line {:?} {} {:?}",
            error.path(),
            error.line().unwrap_or(0),
            error.cause(),
            error.hint().unwrap_or("")
        );
        assert_has(&message.replace("\\\"", "\""), parts);
        error
    }

    /// The notes since the last call.
    pub fn notes(&self) -> String {
        std::mem::take(&mut *self.notes.lock().unwrap()).join("\n")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hcscript"));
        command.args(arguments).current_dir(self.folder.path());
        command
    }

    /// Runs the command in the scratch folder, checks its status, and gives its output and its errors.
    #[track_caller]
    pub fn hcscript(&self, arguments: &[&str], status: i32) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(
            output.status.code(),
            Some(status),
            "{arguments:?}\n{out}{err}"
        );
        (out, err)
    }
}

/// A file in the folder of public data, which `HCSCRIPT_DATA` names.
pub fn shared(name: &str) -> PathBuf {
    let folder = std::env::var_os("HCSCRIPT_DATA").map_or("../shared/data".into(), PathBuf::from);
    Path::new(ROOT).join(folder).join(name)
}

/// The files under a folder of the project.
pub fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let (mut open, mut files) = (vec![Path::new(ROOT).join(folder)], Vec::new());
    while let Some(path) = open.pop() {
        match std::fs::read_dir(&path) {
            Ok(entries) => open.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    parts
        .iter()
        .for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

#[track_caller]
pub fn assert_close(got: f64, wanted: f64, ratio: f64) {
    assert!(
        (got - wanted).abs() <= ratio * wanted.abs(),
        "{got} is not within a ratio of {ratio} of {wanted}"
    );
}

/// A column as floats, with NaN for a missing value.
pub fn floats(table: &Table, name: &str) -> Vec<f64> {
    let column = table
        .frame()
        .column(name)
        .unwrap()
        .cast(&DataType::Float64)
        .unwrap();
    column
        .f64()
        .unwrap()
        .iter()
        .map(|cell| cell.unwrap_or(f64::NAN))
        .collect()
}

pub fn texts(table: &Table, name: &str) -> Vec<String> {
    let column = table
        .frame()
        .column(name)
        .unwrap()
        .cast(&DataType::String)
        .unwrap();
    column
        .str()
        .unwrap()
        .iter()
        .map(|cell| cell.unwrap_or("").to_owned())
        .collect()
}

pub fn lists(table: &Table, name: &str) -> Vec<Vec<String>> {
    let column = table.frame().column(name).unwrap().list().unwrap();
    let list = |row| {
        column
            .get_as_series(row)
            .unwrap()
            .str()
            .unwrap()
            .iter()
            .flatten()
            .map(str::to_owned)
            .collect()
    };
    (0..column.len()).map(list).collect()
}

/// The positions of each cluster's hyperedges.
pub fn clusters(found: &Clustering) -> Vec<Vec<usize>> {
    let mut clusters = vec![Vec::new(); found.num_clusters()];
    for (edge, cluster) in floats(&found.edges().unwrap(), "cluster")
        .into_iter()
        .enumerate()
        .filter(|entry| !entry.1.is_nan())
    {
        clusters[cluster as usize].push(edge);
    }
    clusters
}

/// The set of `values` for each of `keys`.
pub fn sets(table: &Table, keys: &str, values: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut sets = BTreeMap::<_, BTreeSet<_>>::new();
    for (key, value) in texts(table, keys).into_iter().zip(texts(table, values)) {
        sets.entry(key).or_default().insert(value);
    }
    sets
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}
