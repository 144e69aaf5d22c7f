//! The mathematics, summaries and text of columns.

use hcscript::polars::prelude::df;

use crate::support::Lab;

#[test]
fn large_whole_numbers_stay_exact() {
    let mut lab = Lab::new();
    lab.run(
        r#"const BIG = 1700000000000000001;
        let t = table(#{ k: ["a", "a", "a"], n: [BIG + 99, BIG, BIG + 1] });
        assert_eq([t.n.max(), t.n.min(), t.n.sum(), t.n.n_unique()], [BIG + 99, BIG, 3 * BIG + 100, 3]);
        assert_eq([t.n.cum_sum()[1], (t.n - 1)[1], t.sort("n").n[1]], [2 * BIG + 99, BIG - 1, BIG + 1]);
        assert_eq(t.n.rank(), [3.0, 1.0, 2.0]);
        let row = t.group_by("k").agg(#{ n: ["min", "max", "sum"] }).row(0);
        assert_eq([row.n_min, row.n_max, row.n_sum], [BIG, BIG + 99, 3 * BIG + 100]);
        assert_eq(table(#{ a: [`${BIG}`, "2.5"] }).a.to_int(), [BIG, 2]);
        let many = concat([t, t]);"#,
    );
    lab.session.set("ids", df!("n" => [u64::MAX]).unwrap());
    lab.run(r#"assert_eq(concat([ids, table(#{ n: [1] })]).n, ["18446744073709551615", "1"]);"#);
    for call in [
        "many.n.sum()",
        "many.n.cum_sum()",
        "many.group_by(`k`).sum(`n`)",
        "t.n * 6",
    ] {
        lab.fails(call, &["too large for whole numbers", "to_float"]);
    }
}

#[test]
fn columns_have_powers_and_remainders() {
    let mut lab = Lab::new();
    lab.run(
        "let c = table(#{ n: [-7, 4, ()] }).n;
        assert_eq([(c ** 2).to_array(), (c % 3).to_array(), (c % 0).count()], [[49, 16, ()], [2, 1, ()], 0]);
        assert_eq([(2 ** c).to_array(), (c % 2.5).to_array()], [[1.0 / 128, 16.0, ()], [0.5, 1.5, ()]]);
        assert_eq([(c ** 0.5)[1], (9 % c)[1], type_of((c ** 2)[0])], [2.0, 1, `i64`]);
        assert_eq((table(#{ n: [-9223372036854775807 - 1] }).n % -1)[0], 0);",
    );
    lab.fails("c ** 30", &["too large for whole numbers"]);
}

#[test]
fn every_summary_leaves_out_what_is_missing() {
    Lab::new().run(
        r#"let t = table(#{ k: [1, 2, 1, 1, 3, 1, 3], x: [4.0, (), 0.0 / 0.0, 1.0, 2.0, 1.0, ()],
            n: [(), (), 5, 2, 7, 2, 8], s: ["b", (), "a", (), "c", "b", "c"], f: [true, (), false, true, true, (), true] });
        let of = |column, summary| {
            let wanted = #{};
            wanted[column] = summary;
            t.group_by("k").agg(wanted)[1].to_array()
        };
        assert_eq([of.call("x", "count"), of.call("x", "n_unique"), of.call("s", "n_unique")], [[4, 0, 1], [3, 0, 1], [2, 0, 1]]);
        assert_eq([of.call("x", "sum"), of.call("n", "sum"), of.call("f", "sum")], [[6.0, 0.0, 2.0], [9, 0, 15], [2, 0, 2]]);
        assert_eq([of.call("x", "mean"), of.call("x", "median"), of.call("n", "median")], [[2.0, (), 2.0], [1.0, (), 2.0], [2.0, (), 7.5]]);
        assert_eq(of.call("x", "std"), [sqrt(3.0), (), ()]);
        assert_eq([of.call("x", "max"), of.call("n", "min"), of.call("s", "min"), of.call("f", "min")],
            [[4.0, (), 2.0], [2, (), 7], ["a", (), "c"], [false, (), true]]);
        assert_eq([of.call("n", "first"), of.call("s", "list")], [[(), (), 7], [["b", "a", "b"], [], ["c", "c"]]]);
        for c in [t.head(0).x, t.head(0).n, t.head(0).s, t.slice(1, 1).x, t.slice(1, 1).s] {
            assert_eq([c.min(), c.max(), c.mean(), c.median(), c.std(), c.quantile(0.5)], [(), (), (), (), (), ()]);
            assert_eq([c.sum(), c.count(), c.n_unique(), c.rank().count(), c.cum_sum().count()], [0, 0, 0, 0, 0]);
        }
        let all = ["count", "n_unique", "sum", "mean", "median", "std", "min", "max", "first", "list"];
        assert_eq(t.head(0).group_by("k").agg(#{ x: all, n: all }).width, 21);"#,
    );
}

#[test]
fn ranks_and_quantiles_are_those_of_scipy_and_numpy() {
    let mut lab = Lab::new();
    lab.run(
        r#"let c = table(#{ x: [3, 1, (), 3, 0.0 / 0.0, 8] }).x;
        assert_eq(c.rank(), [2.5, 1.0, (), 2.5, (), 4.0]);
        assert_eq(c.rank(#{ method: "max" }), [3, 1, (), 3, (), 4]);
        assert_eq(c.rank(#{ method: "dense" }), [2, 1, (), 2, (), 3]);
        assert_eq(c.rank(#{ method: "ordinal", descending: true }), [2, 4, (), 3, (), 1]);
        assert_eq([c.quantile(0), c.quantile(0.25), c.quantile(0.75), c.quantile(1)], [1.0, 2.5, 4.25, 8.0]);
        assert_eq(["nearest", "lower", "higher", "midpoint"].map(|how| c.quantile(0.75, #{ interpolation: how })), [3.0, 3.0, 8.0, 5.5]);
        assert_eq(c.cum_sum(), [3.0, 4.0, (), 7.0, (), 15.0]);"#,
    );
    lab.fails("c.quantile(95)", &["from 0 to 1", "quantile(0.95)"]);
    lab.fails("c.to_text().cum_sum()", &["holds text", "not numbers"]);
}

#[test]
fn gaps_are_filled_and_other_cells_keep_their_spelling() {
    let mut lab = Lab::new();
    lab.write("t.csv", "id,n,name\n1.10,1,\n,NA,x\n");
    lab.run(
        r#"let t = read_table(dir + "t.csv");
        assert_eq(t.id.fill_null(0).to_text(), ["1.10", "0.0"]);
        assert_eq(t.id.fill_null("none"), ["1.10", "none"]);
        assert_eq(t.name.fill_null(t.id), ["1.10", "x"]);
        assert_eq([t.n.fill_null(0).to_array(), t.n.fill_null(0.5).to_array()], [[1, 0], [1.0, 0.5]]);
        assert_eq((t.n > 0).fill_null(0), [1, 0]);
        assert_eq(t.fill_null(0).row(0).name, ());
        assert_eq(t.fill_null("?").row(1).n, ());"#,
    );
    lab.fails("t.n.fill_null([1, 2, 3])", &["2 values", "3 values"]);
    lab.fails("t.fill_null(t.n)", &["a single value"]);
}

#[test]
fn text_is_searched_cut_and_split() {
    let mut lab = Lab::new();
    lab.run(
        r#"let c = table(#{ id: ["a.b|é1", "axb", (), ""] }).id;
        assert_eq(c.contains("a.b"), [true, false, false, false]);
        assert_eq(c.matches("a.b"), [true, true, false, false]);
        assert_eq(c.extract(`(\w)(\d)`, 2), ["1", (), (), ()]);
        assert_eq(c.extract("x."), [(), "xb", (), ()]);
        assert_eq(c.replace_all("(a).(b)", "${2}_$1"), ["b_a|é1", "b_a", (), ""]);
        assert_eq(c.sub_string(-2, 1), ["é", "x", (), ""]);
        assert_eq(c.sub_string(2, 1e18), ["b|é1", "b", (), ""]);
        assert_eq(c.len_chars(), [6, 3, (), 0]);
        assert_eq(c.split("|"), [["a.b", "é1"], ["axb"], (), [""]]);
        assert_eq(c.split("|").list_len(), [2, 1, (), 1]);
        assert_eq(c.split("|").list_join("|"), c);
        assert_eq(c.extract_all("[ab]").list_join(""), ["ab", "ab", (), ""]);
        assert_eq([c.split("|").name, c.sub_string(1).name, c.extract("a").name], ["id", "id", "id"]);"#,
    );
    lab.fails(
        "c.matches(`CD4(`)",
        &["not a regular expression", "unclosed group"],
    );
    lab.fails("c.extract(`(a)`, 2)", &["no group 2"]);
    lab.fails(
        "c.replace_all(`(a)`, `$1_x`)",
        &["no group \"1_x\"", "${1}"],
    );
    lab.fails("c.list_join(`,`)", &["holds text, not lists", "split"]);
}

#[test]
fn arrays_join_and_numbers_round() {
    let mut lab = Lab::new();
    lab.run(
        r#"assert_eq([["a", 'b', 1, 2.5, (), true].join("-"), [].join(",")], ["a-b-1-2.5-true", ""]);
        assert_eq([1.005e3.round(1), (-0.125).round(2), 1e300.round(15), 7.round(2), 2.5.round()], [1005.0, -0.13, 1e300, 7, 3.0]);
        assert_eq([100.log10(), 0.25.log2()], [2.0, -2.0]);"#,
    );
    lab.fails("1.5.round(16)", &["at most 15"]);
    lab.fails("1.5.round(-1)", &["not negative"]);
}
