//! `assignment`, `compare` and `best_matches`, on cases small enough to work out by hand.

use crate::support::{Lab, assert_has};

/// `sets(#{ name: "a b c" })` is a table of sets, and `groups(["a b c"])` has those clusters.
const HELPERS: &str = "
    fn sets(map) {
        let rows = [];
        for name in map.keys() { for node in map[name].split(` `) { rows.push([name, node]); } }
        table(rows, [`set`, `node`])
    }
    fn groups(lines) { hypergraph(lines.map(|line| line.split(` `))).cluster() }";

fn lab() -> Lab {
    let mut lab = Lab::new();
    lab.run(HELPERS);
    lab
}

#[test]
fn the_measures_follow_their_definitions() {
    lab().run(
        "let found = groups([`a b c d`, `e f g`, `h i j k l`, `m n`]);
        let known = sets(#{ one: `a b c`, two: `d e f g`, three: `h m n`, again: `a b c z` });
        let row = found.compare(known).row(0);
        assert_eq([row.clusters, row.sets, row.ari, row.nmi], [3, 3, (), ()]);
        let accuracy = (0.7 * 7.0 / 8.0).sqrt();
        let wanted = #{
            precision: 2.0 / 3.0, recall: 2.0 / 3.0, f: 2.0 / 3.0, sensitivity: 0.7,
            ppv: 7.0 / 8.0, accuracy: accuracy, mmr: 0.5, composite: 2.0 / 3.0 + accuracy + 0.5,
        };
        for name in wanted.keys() { assert_close(row[name], wanted[name], 1e-12); }

        let best = found.best_matches(known);
        assert_eq(best[`cluster`], [0, 1, 2, 3]);
        assert_eq(best[`set`], [`three`, `two`, `again`, `three`]);
        assert_eq(best[`overlap`], [4.0 / 6.0, 0.75, 0.75, 1.0 / 15.0]);
        assert_eq(best[`matched`], [false, true, true, false]);
        assert_eq(best[`nodes`], [[`m`, `n`], [`e`, `f`, `g`], [`a`, `b`, `c`], [`h`]]);",
    );
}

#[test]
fn the_matching_gives_up_the_best_pair_for_two_good_ones() {
    // The best pair is the first cluster with `wide`, at 7/11, but the second has no other set.
    let mut lab = lab();
    lab.run(
        "let found = groups([`a b c d e f g`, `h i j k`]);
        let known = sets(#{ wide: `a b c d e f g h i j k`, small: `a b c` });
        assert_close(found.compare(known).row(0).mmr, (3.0 / 7.0 + 4.0 / 11.0) / 2.0, 1e-12);",
    );
}

#[test]
fn the_limits_are_options() {
    let mut lab = lab();
    lab.run(
        "let found = groups([`a b c d`, `e f`]);
        let known = sets(#{ half: `a b c x y z`, less: `b c d w x y z`, pair: `e f` });
        let counts = |options| { let row = found.compare(known, options).row(0); [row.clusters, row.sets] };
        assert_eq(counts.call(#{}), [1, 1]);
        assert_eq(counts.call(#{ min_present: 0 }), [1, 2]);
        assert_eq(counts.call(#{ min_nodes: 2, min_set_size: 2 }), [2, 2]);
        assert_eq(found.compare(known, #{ min_overlap: 0.75 }).row(0).recall, 1.0);
        assert_eq(found.compare(known, #{ min_overlap: 0.76 }).row(0).f, 0.0);
        assert_eq(found.compare(known, #{ min_set_size: 9 }).row(0).composite, ());
        assert_eq(found.best_matches(known, #{ min_set_size: 9 })[`set`], [(), ()]);",
    );
    assert_has(&lab.notes(), &["lacks 4 names", "left out 2 sets"]);
    lab.fails(
        "found.compare(known, #{ min_overlap: 2 })",
        &["min_overlap", "between 0 and 1"],
    );
    lab.fails(
        "found.compare(known, #{ max_set_size: 2 })",
        &["at least min_set_size (3)"],
    );
    lab.fails(
        "found.compare(`known.txt`)",
        &["a Table or a Clustering", "read_sets"],
    );
    lab.fails(
        "found.compare(sets(#{ s: `A B C` }))",
        &["name no node", "but for case"],
    );
}

#[test]
fn a_node_in_no_cluster_stands_alone() {
    lab().run(
        "let h = hypergraph([[1, 2, 3], [1, 2, 3], [4, 5], [6, 7]]);
        let found = h.cluster(#{ min_edges: 2 });
        assert_eq(found.assignment[`cluster`], [0, 0, 0, (), (), (), ()]);
        let row = found.compare(sets(#{ a: `1 2 3`, b: `4`, c: `5` })).row(0);
        assert_eq([row.ari, row.nmi], [1.0, 1.0]);
        // Of 21 pairs, 3 are together in one and 5 in the other.
        assert_close(found.compare(h.cluster()).row(0).ari, 16.0 / 23.0, 1e-12);
        assert_close(h.cluster().compare(found).row(0).ari, 16.0 / 23.0, 1e-12);",
    );
}

#[test]
fn kinds_tell_namesakes_apart() {
    let mut lab = lab();
    lab.run(
        "let rows = table([[1, 4], [2, 4], [3, 4], [4, 1], [4, 2], [4, 3], [4, 5]], [`user`, `tag`]);
        let found = tuples(rows, [`user`, `tag`]).cluster();
        let known = sets(#{ s: `1 2 3` });
        assert_eq(found.compare(known, #{ kind: `user` }).row(0).mmr, 1.0);
        assert_eq(found.compare(known, #{ kind: `tag` }).row(0).mmr, 0.75);
        for same in [found, found.nodes, found.assignment] {
            let row = found.compare(same).row(0);
            assert_eq([row.sets, row.composite, row.ari], [2, 3.0, 1.0]);
        }
        assert_eq(found.best_matches(found)[`set`], [0, 1]);
        assert_eq(groups([`1 2 3 5`]).compare(found, #{ kind: `tag` }).row(0).mmr, 1.0);",
    );
    lab.fails("found.compare(known)", &["several kinds", "`kind`"]);
    lab.fails("found.compare(known, #{ kind: `usr` })", &["try \"user\""]);
}

#[test]
fn nothing_to_compare_is_no_error() {
    lab().run(
        "let known = sets(#{ s: `a b c` });
        assert_eq(hypergraph([]).cluster().compare(known).row(0).sets, 0);
        assert_eq(groups([`a b c`]).compare(known.head(0)).row(0).recall, ());
        let none = hypergraph([[`a`, `b`, `c`]]).cluster(#{ min_edges: 2 });
        assert_eq([none.compare(known).row(0).composite, none.best_matches(known).height], [0.0, 0]);",
    );
}

#[test]
fn a_name_is_found_however_its_accents_are_encoded() {
    lab().run(
        "let found = groups([`a b e\u{301}`, `x y z`]);
        let known = sets(#{ s: `a b e\u{301}` });
        assert_eq(found.compare(known).row(0).mmr, 1.0);
        assert_eq(found.enrich(known).row(0).hits, 3);
        assert_eq(found.enrich(known, #{ background: known }).row(0).hits, 3);",
    );
}

#[test]
fn a_narrowed_clustering_keeps_its_numbers_and_shows_its_labels() {
    lab().run(
        "let found = groups([`a b c`, `d e f g`, `h i j k l`]).keep([1, 2])
            .with_labels(table([[`d`, `Dee`]], [`node`, `label`]));
        let known = sets(#{ s: `d e f` });
        assert_eq(found.assignment.head(4)[`cluster`], [(), (), (), 1]);
        assert_eq(found.assignment[`label`][3], `Dee`);
        assert_eq(found.best_matches(known)[`cluster`], [1, 2]);
        assert_eq(found.best_matches(found)[`set`], [1, 2]);
        assert_eq(found.best_matches(known).row(0).labels, [`Dee`, `e`, `f`]);
        let enriched = found.enrich(known);
        assert_eq([enriched.row(0).cluster, enriched.row(0).labels], [1, [`Dee`, `e`, `f`]]);
        assert_eq(found.names(enriched, #{ max_q_value: 1 })[`name`], [`s`, ()]);
        assert_eq(found.connections(graph([[`a`, `k`]]))[`cluster`], [2]);",
    );
}
