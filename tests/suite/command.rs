//! The command line, as a user runs it.

mod evcxr;
mod threads;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Lab, assert_has};

#[test]
fn output_notes_and_errors_go_where_they_belong() {
    let lab = Lab::new();
    lab.write("s.rhai", "print(graph([[1, 1], [1, 2]]).num_links);\nlet h = hypergraph([]);\n\th.cluster(#{ min_egdes: 2 });\n");
    let (out, err) = lab.hcscript(&["run", "s.rhai"], 1);
    assert_eq!(out, "1\n");
    let caret = " --> s.rhai:3:4\n  |     h.cluster(#{ min_egdes: 2 });\n  |       ^\nhint: try \"min_edges\"";
    assert_has(
        &err,
        &[
            "note: graph: dropped 1 self-loop\n",
            "error: unknown option \"min_egdes\"",
            caret,
        ],
    );
    assert!(
        lab.hcscript(&["run", "s.rhai", "--quiet", "--threads", "1"], 1)
            .1
            .starts_with("error")
    );
    assert_has(
        &lab.hcscript(&["run", "s.rha"], 1).1,
        &["s.rha: cannot read", "\"s.rhai\""],
    );
    for wrong in [
        &["run"][..],
        &["run", "s.rhai", "--set", "x"],
        &["run", "s.rhai", "--threads", "0"],
        &["init", "other"],
        &[],
    ] {
        lab.hcscript(wrong, 2);
    }
}

#[test]
fn a_script_that_gives_up_or_imports_itself_fails() {
    let lab = Lab::new();
    for (script, status, message) in [
        ("exit(0); throw 1;", 0, ""),
        ("exit(3);", 1, "exited with 3"),
        ("exit(`no input`);", 1, "error: no input"),
        ("import `s` as s;", 1, "in a circle"),
        (
            "let t = table([[1]]);\nt.filter(|row| row[0] > t[0].mean());",
            1,
            "s.rhai:2:3",
        ),
    ] {
        lab.write("s.rhai", script);
        assert_has(&lab.hcscript(&["run", "s.rhai"], status).1, &[message]);
    }
}

#[test]
fn parameters_take_the_type_of_their_default() {
    let lab = Lab::new();
    lab.write("s.rhai", "\u{feff}print([param(\"n\", 1), param(\"p\", 1.0), param(\"on\", false), param(\"s\", \"\"), param(\"all\", [1])]);\r\n");
    let arguments = [
        "run", "s.rhai", "--set", "n=2", "--set", "p=3", "--set", "on=true", "--set", "s=007=x",
        "--set", "all=4, 5",
    ];
    assert_eq!(
        lab.hcscript(&arguments, 0).0,
        "[2, 3.0, true, \"007=x\", [4, 5]]\n"
    );
    assert_has(
        &lab.hcscript(&["run", "s.rhai", "--set", "n=1.5"], 1).1,
        &["--set n must be a whole number"],
    );
    let (out, err) = lab.hcscript(&["run", "s.rhai", "--set", "al=1"], 1);
    assert!(out.is_empty());
    assert_has(
        &err,
        &["never asks for the parameter \"al\"", "try \"all\""],
    );
    lab.write(
        "t.rhai",
        "// set the param, then eval\nprint(`${[1].map(|x| param(`p`, x))} to import`);",
    );
    assert_eq!(
        lab.hcscript(&["run", "t.rhai", "--set", "p=2"], 0).0,
        "[2] to import\n"
    );
    assert_eq!(lab.hcscript(&["run", "t.rhai", "--set", "pp=2"], 1).0, "");
    for script in [
        "`p`.param(1)",
        "Fn(`param`).call(`p`, 1)",
        "loop { break param(`p`, 1); }",
    ] {
        lab.write("t.rhai", format!("print({script});"));
        assert_eq!(lab.hcscript(&["run", "t.rhai", "--set", "p=2"], 0).0, "2\n");
    }
    lab.write("t.rhai", "param(\"a\" + \"b\", 1);");
    lab.hcscript(&["run", "t.rhai", "--set", "ab=2"], 0);
    lab.hcscript(&["run", "t.rhai", "--set", "a=2"], 1);
}

#[test]
fn check_finds_faults_without_running() {
    let lab = Lab::new();
    for (script, status, message) in [
        (
            "fn f(x) { x } let t = read_table(`absent`); print(f(t).filter(|row| row.a > t.height)); sqrt(2.0);",
            0,
            "",
        ),
        ("let x = (1;", 1, "s.rhai:1:11"),
        ("print(y);", 1, "y"),
        ("read_grahp(`x`);", 1, "try \"read_graph\""),
        (
            "hypergraph([]).cluster().nodes.wrte(`x.csv`);",
            1,
            "try \"write\"",
        ),
        (
            "let m = #{ f: |x| x }; m.g = |x| x; m[`h`] = |x| x; m.f(1) + m.g(1) + m.h(1);",
            0,
            "",
        ),
    ] {
        lab.write("s.rhai", script);
        assert_has(&lab.hcscript(&["check", "s.rhai"], status).1, &[message]);
    }
}

#[test]
fn help_completions_and_definitions_are_generated() {
    let lab = Lab::new();
    assert_has(
        &lab.hcscript(&["doc"], 0).0,
        &["Builders", "Hypergraph.cluster([options]) -> Clustering"],
    );
    assert_has(
        &lab.hcscript(&["doc", "cluster"], 0).0,
        &["dense clusters", "min_edges", "Example:"],
    );
    assert_has(
        &lab.hcscript(&["doc", "clutser"], 1).1,
        &["try \"cluster\""],
    );
    assert_has(
        &lab.hcscript(&["doc", "--definitions"], 0).0,
        &[
            "module static;",
            "fn cluster(h: Hypergraph, options: Map) -> Clustering;",
        ],
    );
    for shell in ["bash", "zsh", "fish"] {
        assert_has(
            &lab.hcscript(&["completions", shell], 0).0,
            &["hcscript", "threads"],
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_loop_or_a_search_with_status_130() {
    let lab = Lab::new();
    for work in [
        "loop {}",
        "cliques(geometric_graph(300, 2, 1), 12, #{ max_edges: 1e18 });",
        "sleep(1000);",
    ] {
        lab.write("s.rhai", format!("print(`ready`); {work}"));
        let mut child = lab
            .command(&["run", "s.rhai"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        std::thread::sleep(std::time::Duration::from_millis(200));
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -INT {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}

#[test]
fn the_prompt_keeps_state_across_lines_and_errors() {
    let lab = Lab::new();
    let mut child = lab
        .command(&["repl"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"fn twice(x) {\n2 * x\n}\nlet a = 21;\nmissing\ntwice(a)\n?cliques\n")
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stdout.starts_with(b"42\ncliques(graph, k"),
        "{output:?}"
    );
    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        &["no variable \"missing\""],
    );
    for (input, status, printed) in [
        ("/* a\nb */ 1\n`/*`\n", 0, "1\n\"/*\"\n"),
        ("for i in 0..2 {\nprint(i);\n", 1, ""),
    ] {
        let input = std::fs::File::open(lab.write("input", input)).unwrap();
        let output = lab.command(&["repl"]).stdin(input).output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stdout[..]),
            (Some(status), printed.as_bytes())
        );
    }
}

#[test]
fn schype_takes_its_flags_and_writes_its_files() {
    let lab = Lab::new();
    let run = |flags: &str, status| {
        lab.hcscript(
            &[
                &["schype", "-hgfile", "h.txt", "-output", "o"],
                &flags.split_whitespace().collect::<Vec<_>>()[..],
            ]
            .concat(),
            status,
        )
        .1
    };
    lab.write("h.txt", "x y\nb a\na c\nlone\nc b\n");
    run("", 0);
    assert_eq!(lab.read("o.nodes.txt"), "a\t0\nb\t0\nc\t0\nx\t1\ny\t1\n");
    assert_eq!(
        lab.read("o.edges.txt"),
        "0\tb\ta\t\n0\ta\tc\t\n0\tc\tb\t\n1\tx\ty\t\n"
    );
    for filter in [
        "-minclustsize 2",
        "-minclustscore 0.6 -p 1.0 -q 1 -clusteredges false -fastdiscr false -tolerance 1E-6 -maxstep 99",
    ] {
        run(filter, 0);
        assert_eq!(lab.read("o.nodes.txt"), "a\t0\nb\t0\nc\t0\n");
    }
    assert_has(&run("-dir true", 1), &["line 1", "no |"]);
    lab.write("h.txt", "b a | c> 2\n");
    assert_has(&run("-weighted true", 1), &["h.txt, line 1", "-dir true"]);
    assert_has(&run("-dir true", 1), &["-weighted true"]);
    run("-dir true -weighted true", 0);
    assert_eq!(lab.read("o.edges.txt"), "0\tb\ta\t|\tc\t>\t2.0\n");
    for (flags, message) in [
        ("true", "stray argument"),
        ("-dri true", "unknown flag"),
        ("-dir", "needs a value"),
        ("-dir yes", "true or false"),
        ("-p 0.5", "at least 1"),
    ] {
        assert_has(&run(flags, 2), &[message]);
    }
}
