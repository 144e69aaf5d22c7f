//! Clusters as networks.

use hcscript::{Picture, Table};

use super::{Drawn, between, find, nodes, number, studies};
use crate::support::{Lab, assert_has, texts};

#[test]
fn no_label_overlaps_another_in_any_layout() {
    let mut lab = studies();
    lab.run("let long = |found| found.with_labels(found.nodes.with_column(`label`, |row| `WW ${row.node} MMMMMMMMMM`));");
    for (found, layouts) in [
        ("aligned", "auto stress facing ladder ring"),
        ("paths", "auto stress flow ladder ring"),
        ("tagged", "auto ladder ring"),
    ] {
        for layout in layouts.split(' ') {
            for call in [
                format!("{found}.plot(0"),
                format!("long.call({found}).plot([0, 1, 2]"),
            ] {
                let picture: Picture = lab.get(&format!("{call}, #{{ layout: `{layout}` }})"));
                assert!(nodes(&picture).len() > 8, "{call} {layout}");
            }
        }
    }
    let crowded: Picture = lab.get("hypergraph(geometric_graph(150, 0.3, 1)).components().plot(0)");
    assert_eq!(nodes(&crowded).len(), 150);
}

#[test]
fn the_leading_nodes_of_every_kind_stay_when_a_cluster_is_cut() {
    let mut lab = Lab::new();
    // Every user has a far higher degree than any tag, and the leading tags go with rare items.
    let picture: Picture = lab.get(
        "let rows = [];
        for user in 0..40 { for item in 0..40 { rows.push([`u${user}`, `i${item}`, `t${user}-${item}`]); } }
        for tag in 0..10 { for item in 0..3 { rows.push([`u0`, `rare${tag}-${item}`, `lead${tag}`]); } }
        let found = tuples(table(rows, [`user`, `item`, `tag`]), [0, 1, 2]).components();
        found.plot(0, #{ max_nodes: 48 })",
    );
    assert_has(picture.svg(), &["The leading 48 of 1,720 nodes."]);
    let shown = nodes(&picture);
    assert_eq!(shown.len(), 48);
    let leaders: Table = lab.get("found.nodes.group_by(`kind`).head(10)");
    let leaders = texts(&leaders, "node");
    assert!(leaders.len() == 30 && leaders.contains(&"lead9".to_owned()));
    for leader in leaders {
        find(&shown, &leader);
    }
    assert_eq!(nodes(&lab.get("found.plot(0)")).len(), 150);
    assert_eq!(nodes(&lab.get("found.plot(0, #{ max_nodes: 1 })")).len(), 1);
}

#[test]
fn two_cliques_and_their_bridge_show_as_such() {
    let picture: Picture = Lab::new().get(
        "let links = [[`a0`, `b0`]];
        for side in [`a`, `b`] { for i in 0..8 { for j in 0..i { links.push([side + i, side + j]); } } }
        hypergraph(links).components().plot(0)",
    );
    let shown = nodes(&picture);
    let (a, b) = shown.split_at(8);
    let mean = |ours: &[Drawn], theirs: &[Drawn]| {
        let distances = ours
            .iter()
            .flat_map(|a| theirs.iter().map(|b| a.distance(b)));
        distances.sum::<f64>() / 64.0
    };
    assert!(mean(a, b) > 2.5 * mean(a, a).max(mean(b, b)));
}

#[test]
fn size_follows_degree_and_width_follows_weight() {
    let picture: Picture = Lab::new().get(
        "hypergraph(graph([[`hub`, `a`, 1.0], [`hub`, `b`, 4.0], [`hub`, `c`, 2.0], [`a`, `b`, 1.0]], #{ weight: 2 }))
            .components().plot(0)",
    );
    let shown = nodes(&picture);
    assert!(
        ["hub", "a", "c"]
            .map(|label| find(&shown, label).width())
            .is_sorted_by(|a, b| a > b)
    );
    let width = |ends: &str| {
        number(
            between(picture.svg(), &format!("data-ends=\"{ends}\""), "/>"),
            "stroke-width",
        )
    };
    assert!(["0 3", "2 3", "1 3"].map(width).is_sorted_by(|a, b| a < b));
}

#[test]
fn aligned_networks_face_each_other_with_orthologs_level() {
    let mut lab = Lab::new();
    lab.run(
        "let net = |name| { let links = []; for i in 0..9 { for j in 1..4 { links.push([name + i, name + (i + j) % 9]); } } graph(links, #{ name: name }) };
        let pairs = []; for i in 0..9 { pairs.push([`y${i}`, `h${i}`]); }
        let found = interologs(net.call(`y`), net.call(`h`), pairs).components();",
    );
    for (layout, is_straight) in [("auto", false), ("ladder", true)] {
        let shown = nodes(&lab.get(&format!("found.plot(0, #{{ layout: `{layout}` }})")));
        let (human, yeast) = shown.split_at(9);
        for (ours, theirs) in yeast.iter().zip(human) {
            assert!((ours.y() - theirs.y()).abs() < 0.2);
            assert!(human.iter().all(|other| ours.x() < other.x()));
        }
        assert_eq!(
            yeast.iter().all(|node| node.x() == yeast[0].x()),
            is_straight
        );
    }
}

#[test]
fn regulators_intermediates_and_responders_look_different() {
    let picture: Picture = Lab::new().get(
        "shortest_paths(graph([[`r`, `i`], [`i`, `g`]], #{ directed: true }), [[`r`, `g`]]).cluster().plot(0)",
    );
    let shown = nodes(&picture);
    let [r, i, g] = ["r", "i", "g"].map(|label| find(&shown, label));
    for (node, role) in [(r, "regulator"), (i, "intermediate"), (g, "responder")] {
        assert_has(&node.tooltip, &[role]);
    }
    assert!(r.x() < i.x() && i.x() < g.x());
    assert!(r.fill != i.fill && i.fill != g.fill && g.fill != r.fill && g.corners != r.corners);
}

#[test]
fn several_clusters_show_what_they_share() {
    let picture: Picture = Lab::new().get(
        "let links = [];
        for names in [[`a`, `b`, `c`, `d`, `x`], [`e`, `f`, `x`]] { for i in 0..names.len() { for j in 0..i { links.push([names[i], names[j]]); } } }
        hypergraph(links).cluster().plot([1, 0, 1])",
    );
    assert_has(
        picture.svg(),
        &["Clusters 1 and 0: 13 hyperedges, 7 nodes, 1 shared"],
    );
    let shown = nodes(&picture);
    let [a, b, e, x] = ["a", "b", "e", "x"].map(|label| &find(&shown, label).fill);
    assert!(a == b && a != e && x != a && x != e);
}

#[test]
fn a_table_colours_and_sizes_the_nodes() {
    let mut lab = Lab::new();
    lab.run(
        "let found = hypergraph([[1, 2, 3, 4]]).cluster();
        let values = table([[1, -2.0, 9, `up`], [2, 2.0, 1, `up`], [3, 0.0, 4, `down`]], [`node`, `change`, `level`, `trend`]);",
    );
    let shown =
        nodes(&lab.get("found.plot(0, #{ data: values, colour: `change`, size: `level` })"));
    let fills: Vec<&str> = shown.iter().map(|node| node.fill.as_str()).collect();
    assert_eq!(fills, ["#2166ac", "#b2182b", "#f7f7f7", "#e4e4e4"]);
    assert!(
        [3, 1, 2, 0]
            .map(|node| shown[node].width())
            .is_sorted_by(|a, b| a < b)
    );
    let picture: Picture = lab.get("found.plot(0, #{ data: values, colour: `trend` })");
    assert_has(picture.svg(), &["trend:", ">down<", ">no value<"]);
    let shown = nodes(&picture);
    assert!(shown[0].fill == shown[1].fill && shown[0].fill != shown[2].fill);
    for (options, message) in [
        ("colour: `change`", "the option data is missing"),
        ("data: values", "nothing uses the option data"),
        ("data: values, size: `change`", "a size cannot be negative"),
        ("data: values, size: `trend`", "not numbers"),
        (
            "data: table([[`q`, 1]]), size: 1",
            "the data are for no node",
        ),
        ("layout: `facing`", "needs an alignment of two networks"),
        ("layout: `flow`", "needs directed hyperedges"),
        ("max_nodes: 0", "max_nodes"),
    ] {
        lab.fails(&format!("found.plot(0, #{{ {options} }})"), &[message]);
    }
    lab.fails("found.plot([])", &["is empty"]);
    lab.fails("found.plot([0, 7])", &["there is no cluster 7"]);
}

#[test]
fn labels_show_in_place_of_ids_and_kept_clusters_keep_their_numbers() {
    let picture: Picture = Lab::new().get(
        "hypergraph([[`a`, `b`], [`c`, `d`]]).cluster().with_labels(table([[`c`, `CDC7`]])).keep([1]).plot(1)",
    );
    assert_has(picture.svg(), &["Cluster 1: "]);
    assert_has(&find(&nodes(&picture), "CDC7").tooltip, &["CDC7 (c)"]);
}

#[test]
fn a_community_without_hyperedges_of_its_own_is_drawn() {
    let mut lab = Lab::new();
    let clusters: Table = lab.get(
        "let found = hypergraph([[1, 2], [2, 3], [3, 1]]).communities(#{ resolution: 50.0, min_edges: 0 }); found.clusters",
    );
    assert!(texts(&clusters, "edges").contains(&"0".to_owned()));
    for id in 0..clusters.height() {
        assert!(!nodes(&lab.get(&format!("found.plot({id})"))).is_empty());
    }
    lab.run("found.write_report(dir + `r.html`); found.write_cytoscape(dir)");
}

#[test]
fn every_layer_that_is_drawn_has_a_look_of_its_own() {
    let mut lab = Lab::new();
    let many: Picture = lab.get(
        "let links = []; for i in 0..8 { links.push([`a`, `b`, `L${i}`]); }
        multislice(graph(links, #{ layer: 2 })).components().plot(0)",
    );
    assert_has(many.svg(), &["The fullest 6 of its 8 layers"]);
    let aligned: Picture = lab.get(
        "let y = graph([[`t`, `g`, `binds`], [`t`, `g`, `regulates`]], #{ kind: [`tf`, `gene`], layer: 2, name: `y` });
        interologs(y, graph([[`t`, `g`]]), [[`t`, `t`], [`g`, `g`]]).cluster().plot(0)",
    );
    assert_has(aligned.svg(), &["binds", "regulates", ">y<"]);
}

#[test]
fn every_node_keeps_a_link_when_links_are_left_out() {
    let picture: Picture = Lab::new()
        .get("hypergraph(geometric_graph(30, 2, 1)).cluster().plot(0, #{ max_links: 40 })");
    assert_has(picture.svg(), &["40 of 435"]);
    let ends = picture.svg().split("data-ends=\"").skip(1);
    let ends = ends.flat_map(|rest| rest.split('"').next().unwrap().split(' '));
    assert_eq!(ends.collect::<std::collections::BTreeSet<_>>().len(), 30);
}
