//! Reshaping, slicing, sampling and describing tables.

use crate::support::Lab;

#[test]
fn lists_explode_side_by_side_also_after_a_file_of_text() {
    let mut lab = Lab::new();
    lab.run(
        r#"let t = table(#{ a: [["x", "y"], [], ["z"]], b: [[1, 2], [], [3]], c: [["p"], [], ["q"]], n: [1, 2, 3] });
        let long = t.explode(["a", "b"]);
        assert_eq([long.a.to_array(), long.b.to_array(), long.n.to_array()], [["x", "y", (), "z"], ["1", "2", (), "3"], [1, 1, 2, 3]]);
        assert_eq([long.columns, t.head(0).explode("a").height, t.tail(1).explode("a").a[0]], [t.columns, 0, "z"]);
        t.write(dir + "t.tsv");
        assert_eq(read_table(dir + "t.tsv").explode("a").a, long.a);"#,
    );
    lab.fails("t.explode([`a`, `c`])", &["row 0", "differ in length"]);
    lab.fails("t.explode(`n`)", &["holds int, not lists"]);
    lab.fails("t.explode([])", &["list of columns is empty"]);
}

#[test]
fn pivot_and_unpivot_undo_each_other() {
    let mut lab = Lab::new();
    lab.write(
        "long.csv",
        "gene,dose,x,y\nb,1.10,1,5\na,2,2,6\nb,2,3,7\nb,2,4,8\n",
    );
    lab.run(
        r#"let t = read_table(dir + "long.csv");
        let by = |how| t.pivot("dose", #{ index: "gene", values: "x", aggregate_function: how });
        assert_eq(by.call("mean"), table([["b", 1.0, 3.5], ["a", (), 2.0]], ["gene", "1.10", "2"]));
        assert_eq(by.call("count"), table([["b", 1, 2], ["a", 0, 1]], ["gene", "1.10", "2"]));
        assert_eq(t.head(3).pivot("dose", #{ index: "gene" }).columns, ["gene", "x_1.10", "x_2", "y_1.10", "y_2"]);
        assert_eq(t.head(0).pivot("dose", #{ index: "gene" }).columns, ["gene"]);
        let wide = by.call("first");
        let long = wide.unpivot(#{ index: "gene", variable_name: "dose", value_name: "x" });
        assert_eq(long, table([["b", "1.10", 1], ["a", "1.10", ()], ["b", "2", 3], ["a", "2", 2]], ["gene", "dose", "x"]));
        assert_eq(long.pivot("dose", #{ values: "x" }), wide);
        assert_eq(t.head(1).unpivot(["gene", "dose"]).value, ["b", "1.10"]);"#,
    );
    lab.fails(
        "t.pivot(`dose`, #{ index: `gene` })",
        &["long.csv", "line 5", "a second value", "aggregate_function"],
    );
    lab.fails("t.pivot(`dose`)", &["index"]);
    lab.fails(
        "t.unpivot(#{ index: t.columns })",
        &["no columns to unpivot"],
    );
}

#[test]
fn a_table_turns_on_its_side() {
    let mut lab = Lab::new();
    lab.run(
        r#"let t = table([["a", 1, 0.5], ["a", 2, ()]], ["gene", "n", "x"]);
        assert_eq(t.drop("gene").transpose(), table([[1.0, 2.0], [0.5, ()]]));
        assert_eq(t.transpose(#{ include_header: true }).row(1).to_map(), #{ column: "n", column_0: "1", column_1: "2" });"#,
    );
    lab.fails(
        "t.transpose(#{ column_names: `gene` })",
        &["two columns", "must all differ"],
    );
    lab.fails(
        "t.sample(200000, 1, #{ with_replacement: true }).transpose()",
        &["200,000 columns"],
    );
}

#[test]
fn slices_stop_at_both_ends() {
    Lab::new().run(
        r#"let c = table(#{ a: [1, 2, 3, 4] }).a;
        let slices = [c.slice(3, 9), c.slice(9), c.slice(-2, 1), c.slice(-5, 2), c.slice(-9), c.slice(1, 0)];
        assert_eq(slices.map(|c| c.to_array()), [[4], [], [3], [1], [1, 2, 3, 4], []]);"#,
    );
}

#[test]
fn samples_are_even_and_fixed_by_their_seed() {
    let mut lab = Lab::new();
    lab.run(
        r#"let t = table(#{ a: [0, 1, 2, 3, 4] });
        assert_eq(t.shuffle(1).a, [1, 0, 3, 4, 2]);
        assert_eq(t.a.shuffle(1), t.shuffle(1).a);
        let firsts = [0, 0, 0, 0, 0];
        for seed in 0..1000 { firsts[t.sample(1, seed).a[0]] += 1; }
        assert(firsts.all(|n| n > 150 && n < 250));
        let drawn = t.sample(1000, 1, #{ with_replacement: true }).group_by("a").count()["count"];
        assert(drawn.len == 5 && drawn.min() > 150);"#,
    );
    lab.fails("t.sample(6, 1)", &["6 rows from 5", "with_replacement"]);
    lab.fails(
        "t.head(0).sample(1, 1, #{ with_replacement: true })",
        &["1 row from 0"],
    );
}

#[test]
fn describe_gives_each_kind_of_column_what_it_can_have() {
    Lab::new().run(
        r#"let t = table(#{ f: [true, false, true, true], l: [["a"], [], [], []], n: [1, 3, (), 8], s: ["b", "a", (), "c"] });
        let about = t.describe();
        assert_eq(about.statistic, ["count", "null_count", "mean", "std", "min", "25%", "50%", "75%", "max"]);
        assert_eq(about.n, [3.0, 1.0, 4.0, sqrt(13.0), 1.0, 2.0, 3.0, 5.5, 8.0]);
        assert_eq(about.s, ["3", "1", (), (), "a", (), (), (), "c"]);
        assert_eq([about.f[2], about.l[0], t.head(0).describe().n[0]], [0.75, "4", 0.0]);"#,
    );
}
