//! Small scripts and made-up inputs, one for each kind of fault that has been met.
//! `tests/cases/README.md` says how a case states its right result.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use hcscript::{ErrorKind, Graph, Monitor};

use crate::support::{Lab, ROOT, assert_has, files};

/// Batch systems limit the address space, and so do these tests.
const USUAL_KILOBYTES: &str = "4000000";

/// What `expected.txt` holds.
struct Expected<'a> {
    /// `clean`, `warning` or `failure`.
    outcome: &'a str,
    /// Parts of the notes, warnings and errors.
    says: Vec<&'a str>,
    /// The flags of `ulimit`.
    limit: Option<&'a str>,
    prints: &'a str,
}

impl<'a> Expected<'a> {
    fn parse(text: &'a str) -> Self {
        let (head, prints) = text.split_once("prints:\n").unwrap();
        let values = |key: &'a str| head.lines().filter_map(move |line| line.strip_prefix(key));
        Self {
            outcome: values("outcome: ").next().unwrap(),
            says: values("says: ").collect(),
            limit: values("ulimit: ").next(),
            prints,
        }
    }
}

/// Runs the script of the case in a copy of its folder.
fn run(case: &Path, limit: Option<&str>) -> Output {
    let lab = Lab::new();
    for file in files(case) {
        std::fs::copy(&file, lab.path("").join(file.file_name().unwrap())).unwrap();
    }
    run_capped(&lab, limit)
}

/// Runs the lab's `try.rhai` under the usual cap on memory, and any further `limit`.
fn run_capped(lab: &Lab, limit: Option<&str>) -> Output {
    let further = limit.map_or_else(String::new, |flags| format!("ulimit {flags} && "));
    let line = format!("ulimit -v {USUAL_KILOBYTES} && {further}exec \"$0\" run try.rhai");
    let mut shell = Command::new("sh");
    shell.args(["-c", &line, env!("CARGO_BIN_EXE_hcscript")]);
    shell.current_dir(lab.path("")).output().unwrap()
}

/// What is wrong with the result of a case, if anything is.
fn fault(case: &Path) -> Option<String> {
    let text = std::fs::read_to_string(case.join("expected.txt")).unwrap();
    let expected = Expected::parse(&text);
    assert!(
        expected.outcome == "clean" || !expected.says.is_empty(),
        "{} must give the words of its message",
        case.display()
    );
    let output = run(case, expected.limit);
    let [printed, said] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let outcome = match output.status.code() {
        Some(0) if said.contains("warning: ") => "warning",
        Some(0) => "clean",
        Some(1) if !said.contains("internal error") => "failure",
        _ => "crash",
    };
    // An error quotes the script, which must not be what matches.
    let messages: Vec<&str> = said
        .lines()
        .filter(|line| !line.starts_with("  |"))
        .collect();
    let is_said = |part: &&str| messages.iter().any(|line| line.contains(part));
    let is_right = outcome == expected.outcome
        && printed == expected.prints
        && expected.says.iter().all(is_said);
    let name = case.display();
    (!is_right).then(|| format!("{name} should give\n{text}but gave a {outcome}:\n{said}{printed}"))
}

/// Asserts that each case in a folder of `tests/cases` gives its right result.
fn assert_right(folder: &str, at_least: usize) {
    let entries = std::fs::read_dir(Path::new(ROOT).join("tests/cases").join(folder)).unwrap();
    let cases: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(cases.len() >= at_least);
    let faults: Vec<String> = cases.iter().filter_map(|case| fault(case)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn files_and_tables_are_read_rightly() {
    assert_right("files", 129);
}

#[test]
fn answers_do_not_mislead() {
    assert_right("answers", 19);
}

#[test]
fn limits_hold() {
    assert_right("limits", 19);
}

#[test]
#[ignore = "takes minutes unless it is optimised"]
fn large_pictures_are_written() {
    assert_right("slow", 1);
}

#[test]
fn a_write_protected_file_is_refused_and_stays() {
    let lab = Lab::new();
    let path = lab.write("kept.csv", "old");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(path, permissions).unwrap();
    lab.write("try.rhai", "table(#{ a: [1] }).write(`kept.csv`)");
    let output = run_capped(&lab, None);
    assert_eq!(output.status.code(), Some(1));
    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        &["kept.csv", "write-protected"],
    );
    assert_eq!(lab.read("kept.csv"), "old");
}

#[test]
fn an_interrupted_write_leaves_the_old_file() {
    let mut lab = Lab::new();
    lab.run("let g = graph([[1, 2]]);");
    let graph: Graph = lab.get("g");
    let monitor = Monitor::default();
    monitor.interrupt();
    for extension in [
        "csv", "tsv.gz", "json", "xlsx", "parquet", "arrow", "sif", "graphml",
    ] {
        let name = format!("kept.{extension}");
        let outcome = graph.write(lab.write(&name, "old"), &Default::default(), &monitor);
        assert_eq!(
            outcome.unwrap_err().kind(),
            ErrorKind::Interrupted,
            "{name}"
        );
        assert_eq!(lab.read(&name), "old");
    }
    assert_eq!(files(lab.path("")).len(), 8);
}

#[test]
fn a_workbook_has_the_same_bytes_a_second_later() {
    let lab = Lab::new();
    lab.write(
        "try.rhai",
        "let t = table(#{ a: [1] }); t.write(`a.xlsx`); sleep(1.1); t.write(`b.xlsx`);",
    );
    assert!(run_capped(&lab, None).status.success());
    let [first, second] = ["a.xlsx", "b.xlsx"].map(|name| std::fs::read(lab.path(name)).unwrap());
    assert!(first == second);
}

#[test]
fn each_limit_names_the_option_that_raises_it() {
    let mut lab = Lab::new();
    lab.run(
        "let numbers = table(#{ n: [1] }).sample(50, 1, #{ with_replacement: true }).transpose().unpivot();
        let nodes = numbers[0].to_array();
        let h = hypergraph([[1, 2, 3], [3, 4, 5], [1, 2, 4]]);
        let found = h.cluster(#{ p: 1 });",
    );
    for (call, option) in [
        ("numbers.join(numbers, `value`, LIMIT)", "max_cells"),
        (
            "numbers.with_column(`row`, numbers[0]).pivot(0, LIMIT + #{ index: `row` })",
            "max_cells",
        ),
        (
            "numbers.sample(500, 1, LIMIT + #{ with_replacement: true })",
            "max_cells",
        ),
        (
            "table(#{ a: [nodes], b: [nodes] }).explode(`a`, LIMIT)",
            "max_cells",
        ),
        ("pool([h, h], LIMIT)", "max_edges"),
        ("h.pairs(LIMIT)", "max_edges"),
        ("found.write_cytoscape(dir + `out`, LIMIT)", "max_links"),
        (
            "found.connections(graph([[1, 8], [2, 9], [3, 7]]), LIMIT)",
            "max_rows",
        ),
    ] {
        let limited = |limit: usize| call.replace("LIMIT", &format!("#{{ {option}: {limit} }}"));
        lab.fails(&limited(1), &[&format!("raise {option}")]);
        lab.run(&limited(100_000));
    }
}
