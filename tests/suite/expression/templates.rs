//! The templates `complexes` and `coexpression` find what was planted in their data.

use crate::support::{Lab, assert_has, sets};

/// Runs a template with a method, and asserts that its best clusters are the planted groups.
fn recovers(lab: &mut Lab, name: &str, settings: &[&str]) {
    let script = format!("{name}.rhai");
    lab.hcscript(&[&["run", &script, "--strict"], settings].concat(), 0);
    let nodes = lab.get(&format!("read_table(dir + `{name}-results/nodes.csv`)"));
    let found = sets(&nodes, "cluster", "node");
    let truth = lab.get(&format!("planted(`{name}`, 1).truth"));
    for (id, members) in sets(&truth, "set", "node").values().enumerate() {
        assert_eq!(found[&id.to_string()], *members, "{settings:?}");
    }
    assert_has(&lab.read(&format!("{name}-results/report.html")), &["<svg"]);
}

#[test]
fn coexpression_finds_only_the_conserved_modules_by_any_method() {
    let mut lab = Lab::new();
    lab.hcscript(&["init", "coexpression"], 0);
    lab.hcscript(&["check", "coexpression.rhai"], 0);
    for setting in [
        "top=0",
        "method=exact",
        "method=modules",
        "correlation=spearman",
    ] {
        recovers(&mut lab, "coexpression", &["--set", setting]);
        lab.run("assert_eq(read_table(dir + `coexpression-results/clusters.csv`).height, 3);");
    }
    let communities = ["run", "coexpression.rhai", "--set", "method=communities"];
    assert_has(
        &lab.hcscript(&communities, 0).0,
        &["3 clusters", "modularity"],
    );
}

#[test]
fn complexes_finds_the_complexes_and_says_so() {
    let mut lab = Lab::new();
    lab.hcscript(&["init", "complexes"], 0);
    lab.hcscript(&["check", "complexes.rhai"], 0);
    recovers(&mut lab, "complexes", &[]);
    lab.run(
        "let row = read_table(dir + `complexes-results/comparison.csv`).row(0);
        assert_eq([row.sets, row.recall, row.mmr], [6, 1.0, 1.0]);
        assert_eq(read_table(dir + `complexes-results/clusters.csv`).row(0).set, `complex 1`);",
    );
    for method in ["method=spectral", "method=exact", "method=communities"] {
        lab.hcscript(&["run", "complexes.rhai", "--set", method], 0);
        lab.run(
            "assert(read_table(dir + `complexes-results/comparison.csv`).row(0).recall > 0.5);",
        );
    }
}

#[test]
fn complexes_takes_a_network_with_or_without_weights() {
    let lab = Lab::new();
    lab.hcscript(&["init", "complexes"], 0);
    let run = |text: &str, setting: &str| {
        lab.write("own.txt", text);
        let settings = ["--set", "network=own.txt", "--set", setting];
        lab.hcscript(&[&["run", "complexes.rhai"][..], &settings].concat(), 0)
            .0
    };
    let weighted = "a\tb\t0.5\nb\tc\t0.25\na\tc\t1\n";
    assert_has(
        &run(weighted, "min_nodes=3"),
        &["3 weighted links", "1 cluster"],
    );
    assert_has(&run(weighted, "weight="), &["3 links"]);
    assert_has(&run("a b\nb c\na c\n", "min_nodes=3"), &["3 links"]);
    assert!(!lab.path("complexes-results/comparison.csv").exists());
}
