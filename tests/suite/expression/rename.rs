//! `rename` of a graph.

use crate::support::{Lab, assert_has};

/// `p1` and `p2` are one gene, `q` is two, and `x` has no translation.
fn lab() -> Lab {
    let mut lab = Lab::new();
    lab.run(
        "let g = graph([[`p1`, `p2`, 9], [`p1`, `q`, 1], [`p2`, `q`, 2], [`q`, `x`, 3], [`p1`, `x`, 4]]);
        let map = table([[`p1`, `P`], [`p2`, `P`], [`p2`, `P`], [`q`, `R`], [`q`, `Q`], [`z`, `Z`]]);
        fn listed(g) { g.links.with_column(`all`, |link| `${link.source}${link.target}${link.weight}`)[`all`] }",
    );
    lab
}

#[test]
fn what_falls_together_is_merged_and_counted() {
    let mut lab = lab();
    lab.run("assert_eq(listed(g.rename(map)), [`PQ2.0`, `Px4.0`, `Qx3.0`]);");
    let parts = [
        "kept the old name of 1 node of 4 with no translation, such as \"x\"",
        "first name in the alphabet for 1 node of 4",
        "merged 2 nodes into 1",
        "1 self-loop",
        "1 repeated link",
    ];
    assert_has(&lab.notes(), &parts);
    lab.run("assert_eq(g.rename(map.sort(1, #{ descending: true })).links, g.rename(map).links);");
}

#[test]
fn the_rules_for_several_and_no_translations_are_options() {
    let mut lab = lab();
    lab.run(
        "assert_eq(listed(g.rename(map, #{ several: `all`, missing: `drop` })), [`PQ2.0`, `PR2.0`]);
        assert_eq(listed(g.rename(map, #{ several: `drop` })), [`Px4.0`]);",
    );
    let parts = [
        "dropped 2 links with",
        "copied 1 node",
        "dropped 3 links with",
    ];
    assert_has(&lab.notes(), &parts);
    let too_many = "g.rename(map, #{ several: `all`, max_edges: 7 })";
    lab.fails(too_many, &["more than max_edges (7)"]);
}

#[test]
fn kinds_layers_and_directions_stay() {
    Lab::new().run(
        "let rows = [[`a`, `a`, `R`], [`b`, `a`, `P`]];
        let g = graph(rows, #{ layer: 2, directed: [`R`], kind: [`factor`, `gene`], name: `net` });
        // Names are translated once, so two of them can trade places.
        let links = g.rename(#{ a: `b`, b: `a` }, #{ kind: `factor` }).links.sort(`layer`);
        assert_eq([links[`source`].to_array(), links[`target`].to_array()], [[`a`, `b`], [`a`, `a`]]);
        assert_eq([links[`directed`].to_array(), links.row(1).source_kind], [[false, true], `factor`]);
        let both = g.rename([[`a`, 7]]);
        assert_eq([both.name, both.nodes[`node`].to_array()], [`net`, [`7`, `7`, `b`]]);",
    );
}

#[test]
fn a_map_that_translates_nothing_is_explained() {
    let mut lab = lab();
    lab.fails(
        "g.rename(map.select([1, 0]))",
        &["translates no node", "swaps"],
    );
    lab.fails(
        "graph([[`9606.p1`, `9606.q`]]).rename(map)",
        &["but for a prefix"],
    );
    lab.fails("g.rename(map.select(0))", &["two columns"]);
    lab.fails("g.rename(`map.tsv`)", &["a Table or an array"]);
}
