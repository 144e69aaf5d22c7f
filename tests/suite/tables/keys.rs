//! Which keys are equal in joins and groups.

use std::collections::BTreeMap;

use hcscript::polars::prelude::df;

use crate::support::{Lab, assert_has, texts};

#[test]
fn equal_numbers_meet_in_a_join() {
    let mut lab = Lab::new();
    lab.write("pandas.csv", "k\n1.0\n2.0\n2.5\n");
    lab.run(
        r#"let whole = table(#{ k: [1, 2], v: ["x", "y"] });
        for floats in [table(#{ k: [1.0, 2.0, 2.5] }), read_table(dir + "pandas.csv")] {
            assert_eq(floats.join(whole, "k").v, ["x", "y"]);
            assert_eq(whole.join(floats, "k").v, ["x", "y"]);
            assert_eq(floats.join(whole, "k", #{ how: "semi" }), floats.filter(floats.k.is_in(whole.k)));
        }
        assert_eq(table(#{ k: [-0.0, 1e16] }).join(table(#{ k: [0, 10000000000000000, 10000000000000001] }), "k").height, 2);"#,
    );
    assert!(!lab.notes().contains("warning"));
}

/// pandas turns a column of whole numbers into floats once it has had a gap.
#[test]
fn whole_floats_name_the_same_nodes_as_whole_numbers() {
    Lab::new().run(
        r#"let t = table(#{ source: [1.0, 2.0, 3.0], target: [2, 3, 1] });
        assert_eq(graph(t).nodes.node, ["1", "2", "3"]);
        assert_eq(t.join(table(#{ source: ["1", "2.0", "3.5"] }), "source").target, [2, 3]);"#,
    );
}

#[test]
fn equal_numbers_that_are_spelt_apart_get_a_warning() {
    let mut lab = Lab::new();
    lab.write("t.csv", "name,p,q\na,1,1\na,1.0,2.5\nc,1.00,1\nd,2.5,2.5\n");
    lab.run("let t = read_table(dir + `t.csv`);");
    for [call, wanted] in [
        ["t.group_by(`p`).count().height", "4"],
        ["t.unique([`name`, `p`]).height", "4"],
        ["t.p.unique().len", "4"],
        ["t.p.n_unique()", "4"],
        ["t.group_by(`name`).agg(#{ p: `n_unique` })[1][0]", "2"],
        ["t.head(1).join(t.tail(3), `p`).height", "0"],
        ["t.pivot(`p`, #{ index: `name` }).width", "5"],
    ] {
        assert_eq!(lab.run(call).to_string(), wanted, "{call}");
        assert_has(
            &lab.notes(),
            &[
                "warning: equal numbers in column \"p\"",
                "\"1\" and \"1.0\"",
            ],
        );
    }
    lab.run(
        "assert_eq([t.p.to_float().n_unique(), t.p.to_text().n_unique()], [2, 4]);
        assert_eq([t.group_by(`q`).count().height, t.join(t, `q`).height], [2, 8]);",
    );
    assert_eq!(lab.notes(), "");
}

#[test]
fn a_full_join_keeps_the_rows_of_both_under_one_key() {
    Lab::new().run(
        r#"let a = table(#{ k: [1, 2, ()], v: ["a", "b", "c"] });
        let b = table(#{ id: [3, 2, (), 2], v: ["w", "x", "y", "z"] });
        let full = |a, b| a.join(b, "k", #{ right_on: "id", how: "full" });
        assert_eq(full.call(a, b), table(#{ k: [1, 2, 2, (), 3, ()], v: ["a", "b", "b", "c", (), ()], v_right: [(), "x", "z", (), "w", "y"] }));
        assert_eq([full.call(a.head(0), b).k.to_array(), full.call(a, b.head(0)).k.to_array()], [[3, 2, (), 2], [1, 2, ()]]);"#,
    );
}

/// So many rows are shared out among threads.
#[test]
fn large_joins_and_groups_agree_with_a_plain_map() {
    let key = |row: u64| format!("ENSG{}", (row * row % 70_001) << (row % 2 * 20));
    let ours: Vec<String> = (0..150_000).map(key).collect();
    let theirs: Vec<String> = (40_000..70_000).map(key).collect();
    let mut partners = BTreeMap::<&str, Vec<String>>::new();
    for (row, key) in theirs.iter().enumerate() {
        partners.entry(key).or_default().push(row.to_string());
    }
    let nobody = vec![String::new()];
    let wanted = ours
        .iter()
        .flat_map(|key| partners.get(&**key).unwrap_or(&nobody));

    let mut lab = Lab::new();
    let rows = Vec::from_iter(0..30_000);
    lab.session.set("a", df!("k" => &ours).unwrap());
    lab.session
        .set("b", df!("k" => &theirs, "row" => rows).unwrap());
    let joined = lab.get("a.join(b, `k`, #{ how: `left` })");
    assert!(texts(&joined, "row").iter().eq(wanted));

    let mut seen = std::collections::HashSet::new();
    let firsts = ours.iter().filter(|key| seen.insert(*key));
    assert!(texts(&lab.get("a.unique()"), "k").iter().eq(firsts));
}
