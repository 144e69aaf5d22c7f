//! Pictures, and users' text in them.

use hcscript::Picture;

use crate::support::{Lab, assert_has};

#[test]
fn names_are_plain_text_everywhere() {
    let mut lab = Lab::new();
    lab.run(
        r#"let names = ["<img src=x>", "\"]]>", "</script><!--", "EVCXR_END_CONTENT", "x\nEVCXR_BEGIN_CONTENT", "@@script@@", "\x1b[2J"];
        let g = graph(names.map(|name| ["hub", name]), #{ name: names[0], kind: names[0] });
        let found = hypergraph(g).cluster();
        found.write_report(dir + "r.html", #{ title: names[0], enrichment: found.enrich(table([[names[2], "hub"]])) });"#,
    );
    for code in [
        "found.plot(0)",
        "found.nodes.plot(`node`, `degree`, #{ title: names[0] })",
        "found.plot_overlap()",
    ] {
        let picture: Picture = lab.get(code);
        assert!(
            !["<img", "]]>", "<!--", "EVCXR_", "\x1b"]
                .iter()
                .any(|markup| picture.svg().contains(markup)),
            "{}",
            picture.svg()
        );
    }
    assert_has(
        lab.get::<Picture>("found.plot(0)").svg(),
        &["&lt;img src=x&gt;", "&quot;]]&gt;"],
    );
    let report = lab.read("r.html");
    assert!(
        !report.contains("<img")
            && !report.contains("<!--")
            && report.matches("</script>").count() == 2
    );
    for code in ["found.nodes", "names", "names[3]", "found.nodes.row(2)"] {
        assert!(!lab.run(code).to_string().contains("EVCXR_"));
    }
}

#[test]
fn a_large_cluster_shows_its_core_and_says_so() {
    let picture: Picture =
        Lab::new().get("cliques(geometric_graph(90, 2, 1), 3).cluster().plot(0)");
    assert_has(picture.svg(), &["Its core: 48 of 90 nodes"]);
    assert_eq!(picture.svg().matches("<circle").count(), 48 + 1);
}

#[test]
fn charts_take_awkward_values() {
    let mut lab = Lab::new();
    for values in [
        "[]",
        "[0]",
        "[1e300, -1e300]",
        "[1e-320, 2e-320]",
        "[1.0, 1.0000000000000002]",
        "[1.0 / 0.0, (), 2]",
        "[1e18, 1e18]",
    ] {
        let picture: Picture = lab.get(&format!(
            "let v = table(#{{ v: {values} }})[0].to_float(); table(#{{ x: v, y: v }}).plot(`x`, `y`)"
        ));
        assert!(
            picture.svg().contains("y against x") && !picture.svg().contains("NaN"),
            "{values}"
        );
    }
    assert_has(&lab.notes(), &["left out 2 rows"]);
}

#[test]
fn ticks_differ_on_a_narrow_range() {
    let picture: Picture =
        Lab::new().get("table(#{ x: [1, 2], y: [0.50001, 0.50004] }).plot(`x`, `y`)");
    assert_has(picture.svg(), &["\n0.50002\n", "\n0.50003\n"]);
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
    assert_has(aligned.svg(), &["binds", "regulates"]);
}
