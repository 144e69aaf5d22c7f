//! Charts of tables and of scores.

use hcscript::Picture;

use super::{between, number, words};
use crate::support::{Lab, assert_close, assert_has};

/// An attribute of each bar or point of the first series.
fn first_series(picture: &Picture, attribute: &str) -> Vec<f64> {
    let marks = between(picture.svg(), "<g fill=\"#0072b2\"", "</g>");
    marks
        .split('<')
        .skip(1)
        .map(|mark| number(mark, attribute))
        .collect()
}

#[test]
fn charts_take_awkward_values() {
    let mut lab = Lab::new();
    for values in [
        "[]",
        "[0]",
        "[1e300, -1e300]",
        "[1e300, 1e-300]",
        "[1e-320, 2e-320]",
        "[1.0, 1.0000000000000002]",
        "[1.0 / 0.0, (), 2]",
        "[1e18, 1e18]",
    ] {
        lab.run(&format!(
            "let v = table(#{{ v: {values} }})[0].to_float(); let t = table(#{{ x: v, y: v }});"
        ));
        for call in [
            "plot(`x`, `y`)",
            "plot(`x`, `y`, #{ log_x: true, log_y: true })",
            "unique().plot(`x`, `y`, #{ style: `bars` })",
            "plot_histogram(`x`)",
            "plot_histogram(`x`, #{ log_x: true, log_y: true, bins: 3 })",
        ] {
            let picture: Picture = lab.get(&format!("t.{call}"));
            let is_sane = !picture.svg().contains("NaN") && number(picture.svg(), "width") < 900.0;
            assert!(is_sane, "{values} {call}");
        }
    }
    assert_has(&lab.notes(), &["left out 2 rows", "logarithmic"]);
}

#[test]
fn ticks_differ_on_a_narrow_range() {
    let picture: Picture =
        Lab::new().get("table(#{ x: [1, 2], y: [0.50001, 0.50004] }).plot(`x`, `y`)");
    assert_has(picture.svg(), &[">0.50002<", ">0.50003<"]);
}

#[test]
fn bars_and_bins_are_as_high_as_their_values() {
    let mut lab = Lab::new();
    for code in [
        "table(#{ x: [`a`, `b`, `c`], y: [1, 3, 2] }).plot(`x`, `y`, #{ style: `bars` })",
        "table(#{ x: [4, 5, 5, 5, 9, 9] }).plot_histogram(`x`)",
        "table(#{ x: [1, 4, 5, 7, 64, 127] }).plot_histogram(`x`, #{ log_x: true })",
    ] {
        let heights = first_series(&lab.get(code), "height");
        assert_eq!(heights.len(), 3, "{code}");
        assert_close(heights[1] / heights[0], 3.0, 0.01);
        assert_close(heights[2] / heights[0], 2.0, 0.01);
    }
    lab.fails(
        "table(#{ x: [1, 1], y: [1, 2] }).plot(`x`, `y`, #{ style: `bars` })",
        &["hide each other"],
    );
    lab.fails(
        "table(#{ x: [1] }).plot_histogram(`x`, #{ bins: 0 })",
        &["bins must lie between"],
    );
}

#[test]
fn a_logarithmic_axis_spaces_powers_evenly() {
    let picture: Picture = Lab::new().get(
        "table(#{ x: [1, 10, 100], a: [1, 2, 3], b: [3, 2, 1] }).plot(`x`, [`a`, `b`], #{ log_x: true, style: `scatter` })",
    );
    let xs = first_series(&picture, "cx");
    assert_close(xs[2] - xs[1], xs[1] - xs[0], 0.01);
    assert!(words(picture.svg()).ends_with(&["a", "b"]));
}

#[test]
fn scores_stay_apart_when_one_dwarfs_the_rest() {
    let picture: Picture = Lab::new().get(
        "hypergraph([1e4, 4.0, 2.0, 1.0].map(|weight, i| #{ nodes: [2 * i, 2 * i + 1], weight: weight })).cluster().plot_scores()",
    );
    assert!(first_series(&picture, "cy").is_sorted_by(|a, b| b - a > 15.0));
}

#[test]
fn the_dot_plot_shows_only_significant_sets() {
    let mut lab = Lab::new();
    lab.run(
        "let t = table([[0, `GO:1`, `splicing`, 9, 1e-9, 1e-8], [0, `GO:2`, `chance`, 1, 0.04, 0.3], [4, `GO:3`, (), 3, 0.001, 0.01]],
            [`cluster`, `set`, `name`, `hits`, `p_value`, `q_value`]);",
    );
    let picture: Picture = lab.get("t.plot_enrichment()");
    assert_has(
        picture.svg(),
        &[">splicing<", ">GO:3<", ">4<", ">1e-8<", ">0.01<"],
    );
    assert!(!picture.svg().contains("chance"));
    let none: Picture = lab.get("t.plot_enrichment(#{ max_q_value: 0.0 })");
    assert_has(none.svg(), &["No set has a q-value"]);
    lab.fails(
        "t.select([`cluster`]).plot_enrichment()",
        &["the table that enrich gives"],
    );
}
