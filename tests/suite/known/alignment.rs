//! The paper's alignment of yeast and human, and the runs of a SCHype user.

use std::collections::BTreeMap;
use std::fs::read_to_string;

use super::rows::{MEAN, PRELUDE};
use crate::support::{Lab, ROOT, shared, sorted};

/// The clusters of a SCHype edges file, whatever their numbers and the order within them.
fn partition(text: &str) -> Vec<Vec<Vec<&str>>> {
    let mut clusters = BTreeMap::<_, Vec<_>>::new();
    for (id, edge) in text.lines().filter_map(|line| line.split_once('\t')) {
        clusters
            .entry(id)
            .or_default()
            .push(sorted(edge.split_whitespace()));
    }
    sorted(clusters.into_values().map(sorted))
}

#[test]
#[ignore = "needs ../shared"]
fn the_alignment_is_the_papers() {
    let mut lab = Lab::new();
    lab.run(PRELUDE);
    lab.run(&format!(
        r#"let h = yeast_human(data); let found = h.cluster(); let clusters = found.clusters;
        assert_eq([h.num_edges, (clusters["edges"] > 1).sum(), (clusters["edges"] == 1).sum()], [2567, 180, 119]);
        assert_eq(clusters.head(3)["score"].round(6), [10.64775, 7.823043, 7.73913]);
        assert_eq([clusters.row(0).edges, clusters.row(0).sources, clusters.row(0).targets], [367, 33, 36]);
        let has = |id, kind, names| found.nodes.filter(|row| row.cluster == id && row.kind == kind && row.node in names).height == names.len();
        assert(has.call(1, "y", ["VMA2"]) && has.call(48, "y", ["SPT15"]) && has.call(48, "h", ["TBP"]));
        for kind in ["y", "h"] {{ assert(has.call(19, kind, ["MCM2", "MCM3", "MCM4", "MCM5", "MCM6", "MCM7", "CDC6", "CDC7"])); }}
        for whole in [h.components(), h.cluster(#{{ p: 10 }})] {{
            let largest = whole.clusters.sort("edges").tail(1).row(0);
            assert_eq([whole.num_clusters, largest.edges, largest.sources, largest.targets], [90, 2299, 651, 766]);
        }}
        clusters = h.cluster(#{{ thresholds: "all" }}).clusters;
        assert_eq([(clusters["edges"] > 1).sum(), (clusters["edges"] == 1).sum()], [162, 97]);
        assert_close({MEAN}, 4.2128, 5e-5);"#
    ));
    let ours: String = lab.get(
        r#"let text = ""; for row in found.edges {
            text += `${row.cluster}` + "\t" + `y:${row.sources[0]} y:${row.sources[1]} | h:${row.targets[0]} h:${row.targets[1]}` + "\n";
        } text"#,
    );
    assert!(
        partition(&ours)
            == partition(&read_to_string(shared("built/yeast-human-schype.edges.txt")).unwrap())
    );
}

#[test]
#[ignore = "needs ../shared"]
fn shuffling_the_input_changes_no_table() {
    let lab = Lab::new();
    let tables = [false, true].map(|is_shuffled| {
        for name in ["Xu.txt", "Yu.txt", "Z_ortho_yeast_human.txt"] {
            let text = read_to_string(shared("yeast-human").join(name)).unwrap();
            let mut lines: Vec<&str> = text.lines().collect();
            if is_shuffled {
                fastrand::Rng::with_seed(1).shuffle(&mut lines);
            }
            lab.write(name, lines.join("\n"));
        }
        let script = format!("{ROOT}/scripts/align.rhai");
        lab.hcscript(
            &[
                "run",
                &script,
                "--set",
                "first=Xu.txt",
                "--set",
                "second=Yu.txt",
                "--set",
                "map=Z_ortho_yeast_human.txt",
            ],
            0,
        );
        ["clusters", "nodes", "edges", "links"]
            .map(|table| lab.read(&format!("align-results/{table}.csv")))
    });
    assert!(tables[0] == tables[1] && tables[0][0].lines().count() == 300);
}

#[test]
#[ignore = "needs ../shared"]
fn the_schype_command_gives_schypes_partitions() {
    let lab = Lab::new();
    for (input, output, directed) in [
        (
            "subatomic/SCHypeALL/MotifsALL.txt",
            "subatomic/SCHypeALL/ALL",
            "false",
        ),
        (
            "subatomic/SCHypeCIR/Motifs.txt",
            "subatomic/SCHypeCIR/CIR",
            "false",
        ),
        (
            "subatomic/SCHypeFB2U/Motifs.txt",
            "subatomic/SCHypeFB2U/FB2U",
            "false",
        ),
        (
            "subatomic/SCHypeFFL/Motifs.txt",
            "subatomic/SCHypeFFL/FFL",
            "false",
        ),
        (
            "built/yeast-human-interologs.txt",
            "built/yeast-human-schype",
            "true",
        ),
    ] {
        lab.hcscript(
            &[
                "schype",
                "-hgfile",
                shared(input).to_str().unwrap(),
                "-dir",
                directed,
                "-output",
                "o",
            ],
            0,
        );
        let theirs = read_to_string(shared(&format!("{output}.edges.txt"))).unwrap();
        assert!(
            partition(&lab.read("o.edges.txt")) == partition(&theirs),
            "{input}"
        );
        if let Ok(theirs) = read_to_string(shared(&format!("{output}.nodes.txt"))) {
            let swapped = |text: &str| {
                text.lines()
                    .filter_map(|line| line.split_once('\t'))
                    .map(|(node, id)| format!("{id}\t{node}\n"))
                    .collect::<String>()
            };
            assert!(
                partition(&swapped(&lab.read("o.nodes.txt"))) == partition(&swapped(&theirs)),
                "{input}"
            );
        }
    }
}
