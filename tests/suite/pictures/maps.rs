//! The map of a whole result.

use hcscript::Picture;

use super::{find, nodes};
use crate::support::{Lab, assert_has};

#[test]
fn a_hundred_overlapping_clusters_fit_on_a_map() {
    let mut lab = Lab::new();
    lab.run("let found = cliques(geometric_graph(900, 0.04, 1), 3).cluster();");
    for call in ["plot_map()", "plot_overlap(#{ top: 100 })"] {
        let picture: Picture = lab.get(&format!("found.{call}"));
        assert_has(picture.svg(), &["the best 100 clusters", "shared nodes"]);
        assert_eq!(nodes(&picture).len(), 100);
    }
    lab.fails("found.plot_map(#{ min: 2 })", &["between 0 and 1"]);
    lab.fails("found.plot_map(#{ top: 0 })", &["top"]);
}

#[test]
fn modules_that_share_no_node_stand_by_their_links() {
    let mut lab = Lab::new();
    let picture: Picture = lab.get(
        "let links = [[`a0`, `b0`], [`b1`, `c0`], [`c1`, `d0`]];
        for (name, size) in [`d`, `c`, `b`, `a`] { for i in 0..size + 5 { for j in 0..i { links.push([name + i, name + j]); } } }
        let found = hypergraph(links).modules();
        let names = table([[0, `A`], [1, `B`], [2, `C`], [3, `D`]], [`cluster`, `name`]);
        found.plot_map(#{ names: names })",
    );
    assert_has(picture.svg(), &["hyperedges between two clusters"]);
    assert_eq!(picture.svg().matches("data-ends").count(), 3);
    let shown = nodes(&picture);
    let [a, b, c, d] = ["A", "B", "C", "D"].map(|name| find(&shown, name));
    assert!(a.distance(b) < a.distance(c) && a.distance(c) < a.distance(d));
    assert!([a, b, c, d].is_sorted_by(|a, b| a.width() > b.width()));

    let kept: Picture = lab.get("found.keep([1, 2]).plot_map(#{ colour: `score` })");
    assert_has(kept.svg(), &["data-cluster=\"2\"", "b0, b1", "score:"]);
    assert_eq!(kept.svg().matches("data-ends").count(), 1);
}
