//! The paper's figures, on public data.

use super::{find, nodes};
use crate::support::{Lab, ROOT, files, shared};
use hcscript::{Picture, Table};

#[test]
#[ignore = "needs ../shared"]
fn one_script_redraws_the_papers_panels_and_the_gallery() {
    let lab = Lab::new();
    let script = format!("{ROOT}/examples/paper_figures.rhai");
    let data = format!("data={}", shared("").display());
    lab.hcscript(
        &[
            "run",
            &script,
            "--set",
            &data,
            "--set",
            "formats=svg",
            "--set",
            "out=.",
        ],
        0,
    );
    for (name, count) in [
        ("mcm", 16),
        ("proteasome", 69),
        ("tbp", 80),
        ("overlap", 100),
    ] {
        assert_eq!(
            lab.read(&format!("{name}.svg"))
                .matches("data-node")
                .count(),
            count
        );
    }
    for path in files("docs/gallery") {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            lab.read(name) == std::fs::read_to_string(&path).unwrap(),
            "{name} is stale"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_large_clusters_of_lastfm_show_their_leading_tags() {
    let mut lab = Lab::new();
    lab.run(
        r#"let parts = ["", "_2"].map(|part| read_table(`${data}lastfm/user_taggedartists${part}.dat`));
        let triples = tuples(concat(parts), [0, 1, 2]);
        let tags = read_table(data + "lastfm/tags.dat").rename(["node", "label"]).with_column("kind", "tagID");
        let found = triples.cluster(#{ top: 5 }).with_labels(tags);"#,
    );
    for id in 0..5 {
        let picture: Picture = lab.get(&format!("found.plot({id}, #{{ max_nodes: 48 }})"));
        let leaders: Table = lab.get(&format!(
            "let members = found.keep([{id}]).nodes; members.filter(members[`kind`] == `tagID`).head(10)"
        ));
        let shown = nodes(&picture);
        for tag in crate::support::texts(&leaders, "label") {
            find(&shown, &tag);
        }
    }
}
