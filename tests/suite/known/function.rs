//! Comparison with known complexes, ontologies and connections, on public data.

use crate::support::{Lab, assert_has, shared};

#[test]
#[ignore = "needs ../shared"]
fn collins_against_cyc2008() {
    let mut lab = Lab::new();
    let complexes = std::fs::read_to_string(shared("complexes/CYC2008_complexes.txt")).unwrap();
    let mut rows = String::from("set\tnode\n");
    for (number, line) in complexes.lines().enumerate() {
        for protein in line.split_whitespace() {
            rows += &format!("{number}\t{protein}\n");
        }
    }
    lab.write("known.tsv", rows);
    lab.run(
        "let network = read_graph(data + `complexes/collins2007.txt`, #{ weight: 2 });
        let row = cliques(network, 2).cluster().compare(read_sets(dir + `known.tsv`)).row(0);
        assert_eq([row.clusters, row.sets], [284, 144]);
        let wanted = #{
            precision: 0.4437, recall: 0.8819, sensitivity: 0.8556, ppv: 0.6141, mmr: 0.5803,
            composite: 2.1871,
        };
        for name in wanted.keys() { assert_close(row[name], wanted[name], 5.1e-5); }",
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_generic_go_slim_is_read_whole_and_refused_when_cut() {
    let mut lab = Lab::new();
    let text = std::fs::read_to_string(shared("formats/obo/goslim_generic.obo")).unwrap();
    let terms: i64 = lab.get("read_ontology(data + `formats/obo/goslim_generic.obo`).num_terms");
    assert_eq!(terms as usize, text.matches("[Term]").count());
    assert_eq!(lab.notes(), "");
    let stanzas: Vec<&str> = text.split_inclusive("\n\n").collect();
    for kept in (2..terms as usize).step_by(10) {
        lab.write("cut.obo", stanzas[..kept].concat());
        lab.fails("read_ontology(dir + `cut.obo`)", &["cut off"]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn annotations_of_a_gaf_file_reach_their_ancestors() {
    let mut lab = Lab::new();
    lab.write(
        "go.obo",
        "[Term]\nid: GO:0008150\n[Term]\nid: GO:0006260\nis_a: GO:0008150\n\
         [Term]\nid: GO:0006261\nis_a: GO:0006260\n",
    );
    lab.write(
        "terms.gaf",
        include_str!("../../cases/files/go-propagation/input.gaf"),
    );
    lab.run(
        "let found = hypergraph([[`a`, `b`, `c`], [`d`, `e`, `f`]]).cluster();
        let sets = read_sets(dir + `terms.gaf`);
        let rows = found.enrich(sets, #{ ontology: read_ontology(dir + `go.obo`) });
        assert_eq([rows.row(0).set, rows.row(0).hits], [`GO:0006260`, 3]);
        assert_close(rows.row(0).p_value, 0.05, 1e-12);
        let root = rows.filter(|row| row.set == `GO:0008150`).row(0);
        assert_eq([root.set_size, root.p_value], [6, 1.0]);",
    );
    assert!(!lab.notes().contains("warning"));
    lab.run("found.enrich(sets);");
    assert_has(&lab.notes(), &["warning", "only direct annotations"]);
}

#[test]
#[ignore = "needs ../shared"]
fn subatomic_regulators_are_counted_from_the_network() {
    Lab::new().run(
        "let file = data + `subatomic/Hsapiens_ToyNet_S5.csv`;
        let network = read_graph(file, #{ layer: 2, directed: [`R`, `M`] });
        let found = motifs(network, [`RRR`]).cluster();
        let regulation = network.links.filter(|link| link.layer == `R`);
        let rows = found.connections(network).filter(|row| row.layer == `R` && row.node != ());
        let nodes = found.nodes;
        let wanted = 0;
        for id in found.clusters[`cluster`] {
            let members = nodes.filter(nodes[`cluster`] == id)[`node`].to_array();
            let into = regulation[`target`].is_in(members);
            for regulator in regulation.filter(into).unique(`source`)[`source`] {
                if members.contains(regulator) { continue; }
                let row = rows.filter((rows[`cluster`] == id) & (rows[`node`] == regulator)).row(0);
                let own = regulation[`source`] == regulator;
                assert_eq(row.links, (own & into).sum());
                assert_close(row.expected, 1.0 * own.sum() * into.sum() / regulation.height, 1e-12);
                wanted += 1;
            }
        }
        assert_eq([rows.height, wanted], [6, 6]);",
    );
}
