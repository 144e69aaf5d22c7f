//! Table operations, and the session that runs them.

mod columns;
mod keys;
mod shapes;

use hcscript::polars::prelude::{ChunkCompareIneq, DataFrame, DataType, df};
use hcscript::{ErrorKind, Monitor, Table, read_table};

use crate::support::{Lab, assert_has};

#[test]
fn ids_keep_their_spelling_through_every_operation() {
    let mut lab = Lab::new();
    lab.write(
        "ids.csv",
        "source,target,zeros,score\n1e5,1.10,007,0.5\n100000,1.1,08,NA\nNA,+3,9,1e-30\n",
    );
    lab.run(
        r#"let t = read_table(dir + "ids.csv");
        assert_eq([t["zeros"][0], t["score"].max(), t["score"].count()], ["007", 0.5, 2]);
        let names = |t| graph(t).nodes["node"].to_array();
        let all = ["+3", "1.1", "1.10", "100000", "1e5", "NA"];
        t.write(dir + "copy.tsv");
        let routes = [t, t.sort("score"), t.unique("target"), t.filter(t["zeros"] != ""), concat([t.head(1), t.tail(2)]),
            t.select([0, 1]).rename(["a", "b"]), t.join(t.select([2]), "zeros"), t.with_column("x", 1), read_table(dir + "copy.tsv"),
            t.shuffle(3), t.sample(3, 1), t.slice(-3), t.fill_null(true), t.select([0, 1]).transpose().transpose(),
            t.with_column("list", t["zeros"].split("0")).explode("list"), t.select([0, 1]).unpivot(#{ index: 0 }).drop("variable"),
            t.select([0, 1]).with_column("on", "target").pivot("on", #{ index: 0 }),
            t.head(1).join(t.tail(2), [0, 1], #{ how: "full" })];
        for route in routes { assert_eq(names.call(route), all); }
        assert_eq(tuples(t, [0, 1]).num_nodes, 6);
        assert_eq(t.filter(t["target"] == "1.10").height, 1);
        assert_eq(read_map(dir + "ids.csv")[0].to_array(), ["1e5", "100000", "NA"]);"#,
    );
}

#[test]
fn columns_compute_and_compare() {
    Lab::new().run(
        r#"let t = table(#{ n: [1, 2, ()], x: [0.5, 0.0 / 0.0, 2.0], s: ["a", "b", "c"], tag: [7, 8, 9] });
        assert_eq(t["n"] + t["n"] * 2, [3, 6, ()]);
        assert_eq(10 - t["n"], [9, 8, ()]);
        assert_eq(t["n"] / 2, [0.5, 1.0, ()]);
        assert_eq(-t["n"], [-1, -2, ()]);
        assert_eq("<" + t["s"] + ">", ["<a>", "<b>", "<c>"]);
        assert_eq(t["x"] > 0, [true, false, true]);
        assert_eq(1.5 < t["n"], [false, true, ()]);
        assert_eq(t["n"] == (), [false, false, true]);
        assert_eq(!(t["s"] == "a") | (t["n"] == 1), [true, true, true]);
        assert_eq((t["s"] >= "b") & true, [false, true, true]);
        assert_eq(t["n"].is_in([2.0, 5]), [false, true, false]);
        assert_eq([t["s"].max(), t["x"].max(), t["n"].std(), t.head(0)["n"].mean(), t.head(0)["n"].sum()], ["c", 2.0, sqrt(0.5), (), 0]);
        assert_eq([t.row(1).tag, t.tag[-1]], [8, 9]);
        assert_eq(t.sort(["n", "s"], #{ descending: [true, false] })["s"], ["b", "a", "c"]);
        assert_eq(t.head(0).filter(|row| true).sort("s").group_by("s").count().height, 0);
        let rows = []; for row in t { rows.push(row); }
        assert_eq(table(rows).drop("x"), t.drop("x"));
        assert_eq(table([#{ a: 1 }, #{ b: "x" }])["b"], [(), "x"]);"#,
    );
}

#[test]
fn joins_keep_order_and_say_what_did_not_match() {
    let mut lab = Lab::new();
    lab.run(
        r#"let a = table(#{ k: ["z", "y", "X", ()], v: [1, 2, 3, 4] }); let b = table(#{ k: ["y", "z", "z", "x", ()], v: [5, 6, 7, 8, 9] });
        assert_eq(a.join(b, "k")["v_right"], [6, 7, 5]);
        assert_eq(a.join(b, "k", #{ how: "left" })["v_right"], [6, 7, 5, (), ()]);
        assert_eq([a.join(b, "k", #{ how: "semi" })["v"].to_array(), a.join(b, "k", #{ how: "anti" })["v"].to_array()], [[1, 2], [3, 4]]);
        assert_eq([a.head(0).join(b, "k").height, a.join(b.head(0), "k", #{ how: "left" }).height], [0, 4]);"#,
    );
    assert_has(&lab.notes(), &["no match for 2 rows of 4", "but for case"]);
}

#[test]
fn a_table_prints_aligned_and_shortened() {
    let table: Table =
        Lab::new().get(r#"table([["MCM2", 1.0 / 3.0], ["a\nb", 12]], ["gene", "score"])"#);
    assert_eq!(
        table.to_string(),
        "gene   score\n----  ------\nMCM2  0.3333\na\\nb      12\n(2 rows, 2 columns)"
    );
    let long = Table::from(df!("n" => (0..1000).collect::<Vec<i32>>()).unwrap()).to_string();
    assert_eq!(long.lines().count(), 34);
    assert_has(&long, &["…", "999", "1,000 rows"]);
}

#[test]
fn frames_go_in_and_out_of_a_session() {
    let mut lab = Lab::new();
    lab.session.set(
        "t",
        df!("from" => [1_u8, 2], "to" => [2_i16, 3], "weight" => [0.5_f32, 1.5]).unwrap(),
    );
    lab.run("let edges = hypergraph(graph(t)).cluster().edges;");
    let frame: DataFrame = lab.session.get("edges").unwrap();
    assert_eq!(
        frame.dtypes(),
        [
            DataType::Int64,
            DataType::Int64,
            DataType::Float64,
            DataType::List(DataType::String.into())
        ]
    );
    assert_has(
        &lab.session.get::<i64>("edges").unwrap_err().to_string(),
        &["whole number", "Table"],
    );
}

#[test]
fn variables_and_functions_outlast_errors_and_interrupts() {
    let mut lab = Lab::new();
    lab.fails(
        "fn double(x) { 2 * x } let before = 21; throw `stop`; let after = 1;",
        &["stop"],
    );
    let monitor = lab.session.monitor().clone();
    let interrupter = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(200));
        monitor.interrupt();
    });
    assert_eq!(
        lab.fails(
            "loop { try { cliques(geometric_graph(99, 2, 1), 3).cluster() } catch {} }",
            &[]
        )
        .kind(),
        ErrorKind::Interrupted
    );
    interrupter.join().unwrap();
    assert_eq!(lab.get::<i64>("double(before)"), 42);
    assert_has(
        &lab.fails("double(`a` + [])  - ()", &[]).to_string(),
        &["cell 1:1:", "cell 4:1:1"],
    );
}

#[test]
fn depth_limits_are_ours_in_every_build() {
    let mut lab = Lab::new();
    assert_eq!(
        lab.get::<i64>("fn down(n) { if n == 0 { 0 } else { 1 + down(n - 1) } } down(250)"),
        250
    );
    assert_eq!(
        lab.get::<i64>(&format!("{}1{}", "(".repeat(100), ")".repeat(100))),
        1
    );
    lab.fails("down(100000)", &["more than 256 deep"]);
    lab.fails(&"[".repeat(100_000), &["complexity"]);
}

#[test]
fn booleans_and_missing_values_count_by_value_whatever_their_spelling() {
    let mut lab = Lab::new();
    lab.write(
        "r.csv",
        "id,sig,x\n7,TRUE,1\nNA,FALSE,NaN\n8,NA,3\n9,TRUE,NA\n",
    );
    lab.write("none.csv", "id,sig,x\n1,NA,NA\n");
    lab.run(
        "let t = read_table(dir + `r.csv`);
        assert_eq(t.sig == true, [true, false, false, true]);
        assert_eq(t.sig.is_in([false]), [false, true, false, false]);
        assert_eq(t.x == (), [false, false, false, true]);
        assert_eq([t.sort(`sig`).id.to_array(), t.sort(`x`, #{ descending: true }).id.to_array()], [[(), 7, 9, 8], [8, 7, (), 9]]);
        assert_eq([t.x.median(), t.x.mean(), t.x.sum(), t.sig.min()], [2.0, 2.0, 4.0, false]);
        let both = concat([read_table(dir + `none.csv`), t]);
        assert_eq([both.x.max(), both.sig.sum(), both.x.to_text()[0]], [3.0, 2, `NA`]);",
    );
    for call in [
        "graph(t)",
        "tuples(t, [0])",
        "t.join(t, `id`)",
        "read_map(dir + `r.csv`)",
    ] {
        lab.notes();
        lab.run(call);
        assert_has(
            &lab.notes(),
            &["\"id\" has a mark such as NA among its numbers in 1 cell"],
        );
    }
}

#[test]
fn a_rerun_cell_frees_its_old_values_and_reads_its_modules_again() {
    let mut lab = Lab::new();
    for factor in [2, 3] {
        lab.write("lib.rhai", format!("fn times(x) {{ {factor} * x }}"));
        lab.run("import dir + `lib` as lib; const K = lib::times(1); let n = K; let f = || n;");
        assert_eq!(
            lab.get::<i64>("n += 1; f.call() * K"),
            (factor + 1) * factor
        );
    }
    assert_eq!(format!("{:?}", lab.session).matches("\"K\"").count(), 1);
    lab.fails("K = 1", &["constant"]);
}

#[test]
fn a_closure_that_gives_nothing_for_every_row_gets_a_warning() {
    let mut lab = Lab::new();
    lab.run(r#"let t = table(#{ id: ["9606.P1", " P2"] });"#);
    for call in [
        r#"t.with_column("short", |row| row.id.replace("9606.", ""))"#,
        r#"t.with_column("short", |row| row.id.trim())"#,
        r#"t.filter(|row| { let keep = row.id != ""; })"#,
    ] {
        lab.run(call);
        assert_has(
            &lab.notes(),
            &["warning: ", "nothing for every row", "].replace("],
        );
    }
    lab.run(r#"t.with_column("x", |row| if row.id == " P2" { 1 }); t.head(0).filter(|row| ());"#);
    assert_eq!(lab.notes(), "");
}

#[test]
fn headers_that_differ_by_a_sign_are_different_columns() {
    let mut lab = Lab::new();
    lab.run(r#"let t = table([[10, 2, 3]], ["CD4+", "-log10(p)", "P-value"]);"#);
    lab.run(r#"assert_eq([t["cd4+"][0], t["-Log10 p"][0], t.p_value[0]], [10, 2, 3]);"#);
    for call in [
        "t[`CD4-`]",
        "t.drop(`CD4-`)",
        "t.row(0)[`CD4-`]",
        "t.sort(`CD4-`)",
    ] {
        lab.fails(call, &["no column \"CD4-\""]);
    }
    lab.fails("t[`log10(p)`]", &["no column \"log10(p)\""]);
    lab.fails("concat([t, t.rename(0, `CD4-`)])", &["CD4+", "CD4-"]);
}

#[test]
fn rust_callers_filter_select_sort_and_join_without_losing_a_spelling() {
    let lab = Lab::new();
    let monitor = Monitor::default();
    let read = |name: &str, text: &str| {
        read_table(lab.write(name, text), &Default::default(), &monitor).unwrap()
    };
    let links = read("links.csv", "a,b,score\n1.10,1e5,2\n1.1,7,1\n2.50,+3,3\n");
    let names = read("names.csv", "a,name\n1.10,ten\n2.50,half\n");
    let is_high = links.frame().column("score").unwrap().i64().unwrap().gt(1);
    let chosen = (links.filter(is_high))
        .and_then(|table| table.sort(&["score".into()], &[true]))
        .and_then(|table| table.join(&names, &["a".into()], &Default::default(), &monitor))
        .and_then(|table| table.select(&["a", "b", "name"]))
        .unwrap();
    let path = lab.path("chosen.csv");
    chosen.write(&path, &Default::default(), &monitor).unwrap();
    assert_eq!(
        lab.read("chosen.csv"),
        "a,b,name\n2.50,+3,half\n1.10,1e5,ten\n"
    );
}

#[test]
fn merged_shards_find_their_links_only_when_those_are_used() {
    let mut lab = Lab::new();
    lab.run(
        "fn merge(h) { merge_shards([h.shard(0, 2).cluster(), h.shard(1, 2).cluster()]) }
        let narrow = hypergraph([[1, 2, 3], [`a`, `b`]]);
        assert_eq(merge(narrow).links, narrow.cluster().links);
        let nodes = [];
        for i in 0..21000 { nodes.push(i); }
        let merged = merge(hypergraph([nodes, [`a`, `b`]]));
        assert_eq([merged.clusters.height, merged.nodes.height], [2, 21002]);",
    );
    assert_has(&lab.run("merged").to_string(), &["when it is first used"]);
    for call in [
        "merged.links.height",
        "merged.links[`count`]",
        "for row in merged.links { print(row); }",
        "merged.links.write(dir + `links.csv`)",
        "graph(merged.links)",
    ] {
        lab.fails(call, &["pairs of nodes"]);
    }
}
