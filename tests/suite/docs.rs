//! The manual is current, and its snippets run.

use std::path::Path;

use crate::support::{Lab, ROOT, files};

fn pages() -> Vec<(std::path::PathBuf, String)> {
    let paths = files("docs")
        .into_iter()
        .chain(files("README.md"))
        .filter(|path| path.extension().unwrap() == "md");
    paths
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .collect()
}

#[test]
fn the_reference_is_current_and_every_function_has_an_example_that_runs() {
    let lab = Lab::new();
    let reference = lab.hcscript(&["doc", "--markdown"], 0).0;
    let committed = std::fs::read_to_string(Path::new(ROOT).join("docs/reference.md")).unwrap();
    assert!(
        reference == committed,
        "run: hcscript doc --markdown > docs/reference.md"
    );
    let entries: Vec<&str> = reference.split("\n### ").skip(1).collect();
    assert!(entries.len() > 60);
    for entry in entries {
        let example = blocks(entry)
            .into_iter()
            .find(|block| block.0 == "rhai")
            .map_or("", |block| block.1);
        assert!(
            example.contains("assert"),
            "this has no example that asserts anything: {entry}"
        );
        lab.write("example.rhai", example);
        lab.hcscript(&["run", "example.rhai"], 0);
    }
}

/// A page's `rhai` blocks form one script, and its `console` blocks run in order in one folder, with
/// any output that they show. Blocks marked `sh` install or build, which `.ci/run` does itself.
#[cfg(unix)]
#[test]
fn every_snippet_runs() {
    let program = Path::new(env!("CARGO_BIN_EXE_hcscript")).parent().unwrap();
    let search_path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    for (path, page) in pages()
        .into_iter()
        .filter(|page| !page.0.ends_with("reference.md"))
    {
        let (lab, mut script) = (Lab::new(), String::new());
        for (language, block) in blocks(&page) {
            if language == "rhai" {
                script += block;
            }
            for step in block.split("$ ").skip(1).filter(|_| language == "console") {
                let (command, shown) = step.split_once('\n').unwrap();
                let mut shell = std::process::Command::new("sh");
                shell
                    .args(["-c", command])
                    .env("PATH", &search_path)
                    .env("JUPYTER_DATA_DIR", lab.path("jupyter"));
                let output = shell.current_dir(lab.path("")).output().unwrap();
                assert!(
                    output.status.success() && output.stdout.starts_with(shown.as_bytes()),
                    "{}: {command}\n{output:?}",
                    path.display()
                );
            }
        }
        if !lab.path("align.rhai").exists() {
            lab.hcscript(&["init", "align"], 0);
        }
        lab.write("page.rhai", script);
        lab.hcscript(&["run", "page.rhai"], 0);
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    for (path, page) in pages() {
        let targets = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.starts_with("http")) {
            assert!(
                path.parent().unwrap().join(target).exists(),
                "{}: {target}",
                path.display()
            );
        }
    }
}
