//! Each shipped script, as `init` writes it, finds what was planted in its data.

use std::collections::BTreeSet;

use hcscript::Table;

use crate::support::{Lab, ROOT, assert_has, files, floats, sets};

fn demo(name: &str) -> Lab {
    let mut lab = Lab::new();
    lab.hcscript(&["init", name], 0);
    let script = format!("{name}.rhai");
    lab.hcscript(&["check", &script], 0);
    lab.hcscript(&["run", &script], 0);
    assert_has(
        &lab.read(&format!("{name}-results/report.html")),
        &["<svg", "Clustering: "],
    );
    lab.run(&format!(
        "let out = dir + `{name}-results/`; let clusters = read_table(out + `clusters.csv`);"
    ));
    lab
}

/// Asserts that the best clusters are exactly the planted groups, in this order.
fn recovers(name: &str, groups: &[&str]) -> Lab {
    let mut lab = demo(name);
    let found = sets(&lab.get("read_table(out + `nodes.csv`)"), "cluster", "node");
    let truth = sets(
        &lab.get(&format!("planted(`{name}`, 1).truth")),
        "set",
        "node",
    );
    assert_eq!(truth.len(), groups.len());
    groups
        .iter()
        .enumerate()
        .for_each(|(id, group)| assert_eq!(found[&id.to_string()], truth[*group]));
    lab
}

#[test]
fn align_finds_the_conserved_modules() {
    let lab = recovers(
        "align",
        &["module 1", "module 2", "module 3", "module 4", "module 5"],
    );
    lab.write("align.rhai", "mine");
    assert_has(&lab.hcscript(&["init", "align"], 1).1, &["exists already"]);
    assert_eq!(lab.read("align.rhai"), "mine");
}

#[test]
fn folksonomy_finds_the_communities_and_their_overlap() {
    recovers("folksonomy", &["community 1", "community 2", "community 3", "community 4"]).run(
        "let overlap = read_table(out + `overlap.csv`).filter(|row| row.a == 0 && row.b == 1);
        assert_eq([overlap[`kind`].to_array(), overlap[`shared`].to_array()], [[`user`, `tag`], [1, 1]]);",
    );
}

#[test]
fn paths_tells_one_regulator_from_several() {
    recovers("paths", &["several regulators", "one regulator"])
        .run("assert_eq(clusters.head(2)[`type`], [`combinatorial`, `hierarchical`]);");
}

#[test]
fn motifs_finds_each_sort_of_cluster() {
    recovers(
        "motifs",
        &[
            "regulated complex",
            "cooperating regulators",
            "feed-forward loops",
        ],
    );
}

#[test]
fn multislice_finds_the_dense_layers() {
    recovers("multislice", &["community 1", "community 2", "community 3"]).run(
        "let dense = read_table(out + `layers.csv`).filter(|row| row.density > 0.7);
        assert_eq(dense.group_by(`cluster`).count()[`count`], [3, 2, 1]);",
    );
}

#[test]
fn geometric_clusters_grow_with_p_but_not_with_n() {
    let mut lab = demo("geometric");
    let mut at = |p: f64| {
        lab.get::<Table>(&format!(
            "read_table(out + `sizes.csv`).filter(|row| row.p == {p:?})"
        ))
    };
    // The graphs grow fivefold, and the paper's clusters have 24 to 29 nodes with a deviation of 8 to 16.
    assert_eq!(floats(&at(1.0), "n"), [200.0, 600.0, 1000.0]);
    assert!(
        floats(&at(1.0), "nodes")
            .iter()
            .all(|nodes| (15.0..40.0).contains(nodes))
    );
    assert!(
        floats(&at(2.0), "share")
            .iter()
            .all(|share| (0.8..0.9).contains(share))
    );
    assert!(floats(&at(10.0), "share").iter().all(|&share| share > 0.98));
    lab.run("assert_eq((clusters[`score`] > clusters[`bound`]).sum(), 0);");
}

#[test]
fn the_shipped_data_is_what_the_generators_give() {
    let lab = Lab::new();
    lab.hcscript(
        &[
            "run",
            &format!("{ROOT}/examples/demo_data.rhai"),
            "--set",
            "out=.",
        ],
        0,
    );
    let contents = |folder| {
        files(folder)
            .into_iter()
            .map(|path| std::fs::read(path).unwrap())
            .collect::<Vec<_>>()
    };
    assert!(contents(lab.path("")) == contents("scripts/synthetic".into()));
    let scripts = files("scripts")
        .into_iter()
        .filter(|path| path.extension().unwrap() == "rhai");
    let names: BTreeSet<String> = scripts
        .map(|path| path.file_stem().unwrap().to_string_lossy().into_owned())
        .collect();
    assert_eq!(
        names,
        [
            "align",
            "coexpression",
            "complexes",
            "folksonomy",
            "geometric",
            "motifs",
            "multislice",
            "paths"
        ]
        .map(String::from)
        .into(),
        "each needs a test above"
    );
}
