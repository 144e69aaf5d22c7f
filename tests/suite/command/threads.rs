//! Tuples are named by several threads, whose number must not show.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::support::{Lab, assert_has};

/// Names that are told apart by their length, by a late letter, or by nothing but their column.
fn name(random: &mut fastrand::Rng) -> String {
    let stem = &"ENSG000001415109606"[..random.usize(1..20)];
    let ending = ["", "0", "\u{e9}", "z"][random.usize(..4)];
    format!("{stem}{ending}")
}

#[test]
fn tuples_are_the_same_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut input = "user,tag,weight\n".to_owned();
    let mut wanted = Vec::new();
    let mut nodes = BTreeSet::new();
    for row in 0..140_000 {
        let user = name(&mut random);
        let tag = name(&mut random);
        if row % 70_000 == 9 {
            writeln!(input, "only here,,7").unwrap();
            continue;
        }
        writeln!(input, "{user},{tag},{}", row % 5).unwrap();
        if row % 1000 == 0 || row > 139_990 {
            let position = row - usize::div_ceil(row, 70_000);
            wanted.push((position, format!("{user} {tag} {}.0", row % 5)));
        }
        nodes.extend([format!("{user},user"), format!("{tag},tag")]);
    }
    let lab = Lab::new();
    lab.write("rows.csv", input);
    let positions: Vec<usize> = wanted.iter().map(|(position, _)| *position).collect();
    let script = format!(
        "let h = tuples(read_table(`rows.csv`), [0, 1], #{{ weight: 2, sources: [0] }});
        h.nodes.select([`node`, `kind`]).write(`nodes.csv`);
        let edges = h.edges;
        assert_eq(edges.height, 139998);
        for i in {positions:?} {{
            let edge = edges.row(i);
            print(`${{edge.sources[0]}} ${{edge.targets[0]}} ${{edge.weight}}`);
        }}"
    );
    lab.write("s.rhai", script);
    for threads in ["1", "2", "5"] {
        let (out, err) = lab.hcscript(&["run", "s.rhai", "--threads", threads], 0);
        assert_has(&err, &["left out 2 rows with a missing name"]);
        assert!(out.lines().eq(wanted.iter().map(|(_, line)| line)), "{out}");
        assert!(lab.read("nodes.csv").lines().skip(1).eq(&nodes));
    }
}
