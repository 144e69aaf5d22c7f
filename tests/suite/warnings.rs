//! Warnings, notes and strict runs.

mod typed_files;

use crate::support::{Lab, assert_has};

#[test]
fn a_warning_is_labelled_outlasts_quiet_and_stops_a_strict_run() {
    let lab = Lab::new();
    let script = "graph([[1, 1], [1, 2]]);
        try { [1].map(|x| graph([[`2-Sep`, `TP53`]])); } catch { }
        table([[1]]).write(`result.csv`);";
    lab.write("s.rhai", script);
    let (_, err) = lab.hcscript(&["run", "s.rhai", "--strict"], 1);
    assert_has(&err, &["\nwarning: graph: 1 name", "error: stopped at a"]);
    assert!(!lab.path("result.csv").exists());

    let (_, err) = lab.hcscript(&["run", "s.rhai"], 0);
    assert!(err.starts_with("note: graph: dropped 1 self-loop\nwarning: graph: "));
    assert!(lab.path("result.csv").exists());
    let (_, err) = lab.hcscript(&["run", "s.rhai", "--quiet"], 0);
    assert!(err.starts_with("warning: ") && err.lines().count() == 1);

    lab.write("s.rhai", "\ngraph([[`2-Sep`, `TP53`]]);");
    let (_, err) = lab.hcscript(&["run", "s.rhai", "--strict"], 1);
    assert_has(&err, &["s.rhai:2:1"]);
    lab.write("s.rhai", "graph([[1, 1]], #{ name: `warning` });");
    let (_, err) = lab.hcscript(&["run", "s.rhai", "--strict"], 0);
    assert!(err.starts_with("note: "));
}

#[test]
fn a_note_comes_once_from_each_cell() {
    let mut lab = Lab::new();
    for _ in 0..2 {
        lab.run("for i in 0..5 { graph([[1, 1], [1, 2]]); }");
        assert_eq!(lab.notes(), "graph: dropped 1 self-loop");
    }
    assert!(lab.session.monitor().warnings().is_empty());
}

#[test]
fn a_map_that_fits_better_the_other_way_round_gets_a_warning() {
    let mut lab = Lab::new();
    lab.run(
        "let yeast = graph([[`y1`, `y2`], [`y2`, `y3`], [`y3`, `both`]], #{ name: `yeast` });
        let human = graph([[`h1`, `h2`], [`h2`, `h3`], [`h3`, `both`]], #{ name: `human` });
        let pairs = [[`y1`, `h1`], [`y2`, `h2`], [`y3`, `h3`], [`both`, `both`], [`y1`, `h9`]];
        interologs(yeast, human, pairs)",
    );
    assert_eq!(
        lab.notes(),
        "the map: left out 1 pair of 5 with a name that is no node: \
         network \"human\" lacks 1 name, such as \"h9\""
    );
    lab.run("interologs(human, yeast, pairs)");
    let warning = "warning: the map: 4 pairs would match with the columns swapped, and only 1";
    assert_has(&lab.notes(), &[warning]);
    lab.run("assert_eq(interologs(human, yeast, table(pairs, [`yeast`, `human`])).num_edges, 3)");
    assert!(!lab.notes().contains("warning"));
    lab.run("interologs(yeast, human, [[`y1`, `h1`], [`y2`, `H2`]])");
    let warning = "warning: the map: in network \"human\", 1 name would match but for case";
    assert_has(&lab.notes(), &[warning]);
}

#[test]
fn both_spellings_of_an_accent_are_one_node_everywhere() {
    let mut lab = Lab::new();
    // Short and long names are interned in different ways.
    for stem in ["Ren", "A longer name for Ren"] {
        lab.session.set("one", format!("{stem}\u{e9}e"));
        lab.session.set("two", format!("{stem}e\u{301}e"));
        lab.run(
            "let g = graph([[two, `a`], [one, `b`], [two, `b`]]);
            assert_eq([g.num_nodes, g.num_links], [3, 2]);
            assert_eq(g.nodes.node[0], one);
            assert_eq(interologs(g, g, [[two, one], [`a`, `b`]]).num_edges, 1);
            assert_eq(shortest_paths(g, [[`a`, two]]).num_edges, 1);
            assert_eq(hypergraph([[one, two, `a`]]).num_nodes, 2);
            assert_eq(tuples(table([[one, 1], [two, 2]]), [0, 1]).num_nodes, 3);
            let h = hypergraph(g);
            assert_eq(h.score([two, `a`]), h.score([one, `a`]));",
        );
    }
}

#[test]
fn names_that_differ_only_by_case_stay_apart_with_a_warning() {
    let mut lab = Lab::new();
    lab.run("assert_eq(graph([[`TP53`, `MDM2`], [`Tp53`, `MDM2`]]).num_nodes, 3)");
    let parts = ["warning: ", "only by case", "\"TP53\" and \"Tp53\""];
    assert_has(&lab.notes(), &parts);
    lab.run("graph([[`TP53`, `Tp53`]], #{ kind: [`human`, `rat`] })");
    assert_eq!(lab.notes(), "");
    lab.run(
        "let links = [[`ACTB`, `Actb`]]; for i in 0..40 { links.push([`ACTB`, i]) } graph(links)",
    );
    assert!(lab.notes().starts_with("graph: in 1 pair the names differ"));
}

#[test]
fn a_dropped_remainder_is_a_warning_only_in_a_closure_over_rows() {
    let mut lab = Lab::new();
    lab.run(
        "let t = table(#{ hits: [33, 32, 5], size: [33, 33, 2] });
        assert_eq([7 / 2, -7 / 2, 7 / -2, 1 + 8 / 2 / 2 * 3, 2 ** 4 / 2], [3, -3, -3, 7, 8]);
        assert_eq([7.0 / 2, 7 / 2.0, 7.0 / 2.0], [3.5, 3.5, 3.5]);
        let x = 7; x /= 2; assert_eq(x, 3);
        assert_eq(t.with_column(`share`, |r| r.hits.to_float() / r.size).share[2], 2.5);
        assert_eq(t.with_column(`bin`, |r| (r.hits - r.hits % 2) / 2).bin, [16, 16, 2]);",
    );
    assert_eq!(lab.notes(), "");
    lab.run("assert_eq(t.with_column(`share`, |r| r.hits / r.size).share, [1, 0, 2])");
    let notes = lab.notes();
    assert_has(&notes, &["warning: with_column: ", "32 / 33 gave 0"]);
    assert_eq!(notes.lines().count(), 1);
    lab.run("fn share(r) { r.hits / r.size } t.filter(|r| share(r) > 0.5)");
    assert_has(&lab.notes(), &["warning: filter: "]);
    lab.fails("1 / 0", &["division by zero"]);
}

#[test]
fn try_does_not_catch_exit() {
    let lab = Lab::new();
    for (call, status) in [
        ("exit(`bad input`)", 1),
        ("[1].map(|x| exit(2))", 1),
        ("[2, 1].sort(|a, b| exit(2))", 1),
        ("table([[1]]).filter(|row| exit(`bad row`))", 1),
        ("[1].map(|x| exit())", 0),
        ("exit(0)", 0),
    ] {
        let script = format!("try {{ {call}; }} catch {{ print(1); }} print(2);");
        lab.write("s.rhai", script);
        assert_eq!(lab.hcscript(&["run", "s.rhai"], status).0, "", "{call}");
    }
    let mut lab = lab;
    let error = lab.fails("exit(`enough`)", &["enough"]);
    assert_has(&error.to_string(), &["cell 1:1:1"]);
    assert_eq!(lab.get::<f64>("exit(2.5); 1.0"), 2.5);
    assert_eq!(lab.get::<i64>("1 + 1"), 2);
}

#[test]
#[cfg(target_os = "linux")]
fn scripts_run_under_a_limit_to_the_address_space() {
    let lab = Lab::new();
    let run = |script: &str| {
        let limited = r#"ulimit -v 1000000 && exec "$0" run "$1""#;
        let output = std::process::Command::new("sh")
            .args(["-c", limited, env!("CARGO_BIN_EXE_hcscript")])
            .arg(lab.write("s.rhai", script))
            .output();
        output.unwrap()
    };
    let output = run("print(hypergraph([[1, 2], [2, 3]]).cluster().clusters.height)");
    assert_eq!(output.stdout, b"1\n");
    // The deepest calls of the deepest expressions end in an error, and not in an overflow.
    let nested = format!("{}f(n + 1){}", "[".repeat(40), "]".repeat(40));
    let output = run(&format!("fn f(n) {{ {nested} }} f(0)"));
    assert_eq!(output.status.code(), Some(1));
    assert_has(&String::from_utf8_lossy(&output.stderr), &["deep"]);
}
