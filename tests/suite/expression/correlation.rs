//! `correlation_graph`, against the definitions applied to every pair.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hcscript::{CorrelationOptions, ErrorKind, Monitor, Table, correlation_graph};

use crate::support::{Lab, assert_has, floats, texts};

type Matrix = Vec<Vec<Option<f64>>>;
type Links = BTreeMap<[usize; 2], f64>;

/// Rows that follow one of a few trends, up or down, with ties. The first `gappy` have gaps.
fn matrix(rows: usize, samples: usize, gappy: usize) -> Matrix {
    let mut random = Rng::with_seed(rows as u64);
    let trend = |_| (0..samples).map(|_| random.f64() * 20.0).collect();
    let trends: Vec<Vec<f64>> = (0..8).map(trend).collect();
    let row = |row: usize| {
        let sign = if random.bool() { 1.0 } else { -1.0 };
        let noise = random.f64() * 30.0;
        let cell = |trend: &f64| {
            let value = (sign * trend + noise * random.f64()).round();
            (row >= gappy || random.f64() > 0.15).then_some(value)
        };
        trends[row % 8].iter().map(cell).collect()
    };
    (0..rows).map(row).collect()
}

fn as_text(matrix: &Matrix, order: impl Iterator<Item = usize>) -> String {
    let mut text = String::from("gene");
    text.extend((0..matrix[0].len()).map(|sample| format!("\ts{sample}")));
    for row in order {
        text += &format!("\ng{row:04}");
        for cell in &matrix[row] {
            text += &cell.map_or("\tNA".to_owned(), |value| format!("\t{value}"));
        }
    }
    text + "\n"
}

fn ranks(values: &[f64]) -> Vec<f64> {
    let rank = |value: &f64| {
        let below = values.iter().filter(|&other| other < value).count();
        let tied = values.iter().filter(|&other| other == value).count();
        below as f64 + tied as f64 / 2.0
    };
    values.iter().map(rank).collect()
}

/// Every pair's correlation, if it shares 9 samples. The sums are of whole numbers, and so exact.
fn by_definition(matrix: &Matrix, method: &str) -> Links {
    let mut all = Links::new();
    for (a, first) in matrix.iter().enumerate() {
        for (b, second) in matrix.iter().enumerate().skip(a + 1) {
            let shared = first.iter().zip(second).filter_map(|(x, y)| x.zip(*y));
            let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = shared.unzip();
            if method == "spearman" {
                xs = ranks(&xs);
                ys = ranks(&ys);
            }
            let covariance = |xs: &[f64], ys: &[f64]| {
                let products: f64 = xs.iter().zip(ys).map(|(x, y)| x * y).sum();
                xs.len() as f64 * products - xs.iter().sum::<f64>() * ys.iter().sum::<f64>()
            };
            let r = covariance(&xs, &ys) / (covariance(&xs, &xs) * covariance(&ys, &ys)).sqrt();
            if xs.len() >= 9 && r.is_finite() {
                all.insert([a, b], (r * 1e14).round() / 1e14);
            }
        }
    }
    all
}

/// The pairs that are among the `top` strongest of one of their rows; ties go by name.
fn among_top(links: &Links, top: usize) -> BTreeSet<[usize; 2]> {
    let mut of_row = BTreeMap::<usize, Vec<[usize; 2]>>::new();
    for &pair in links.keys() {
        for row in pair {
            of_row.entry(row).or_default().push(pair);
        }
    }
    let best = of_row.into_values().flat_map(|mut pairs| {
        pairs.sort_by(|a, b| links[b].abs().total_cmp(&links[a].abs()));
        pairs.into_iter().take(top)
    });
    best.collect()
}

#[track_caller]
fn assert_links(table: &Table, wanted: &Links) {
    let [sources, targets, layers] = ["source", "target", "layer"].map(|name| texts(table, name));
    assert_eq!(table.height(), wanted.len());
    for (i, weight) in floats(table, "weight").into_iter().enumerate() {
        let r = wanted[&[&sources[i], &targets[i]].map(|name| name[1..].parse().unwrap())];
        assert!((weight - r.abs()).abs() < 1e-13, "{weight} is not {r}");
        assert_eq!(layers[i] == "negative", r < 0.0);
    }
}

#[test]
fn every_pair_is_linked_as_the_definition_says() {
    let mut lab = Lab::new();
    // One tile has no gaps, and the others have some.
    let matrix = matrix(330, 12, 60);
    lab.write("levels.tsv", as_text(&matrix, 0..330));
    lab.run("let levels = read_table(dir + `levels.tsv`);");
    for method in ["pearson", "spearman"] {
        let all = by_definition(&matrix, method);
        for absolute in [false, true] {
            let mut links = |more: &str| -> Table {
                let options = format!("method: `{method}`, absolute: {absolute}, min_samples: 9");
                lab.get(&format!(
                    "correlation_graph(levels, #{{ {options}, {more} }}).links"
                ))
            };
            let mut wanted = all.clone();
            wanted.retain(|_, r| *r >= 0.75 || absolute && *r <= -0.75);
            assert!(wanted.len() > 500);
            assert_links(&links(""), &wanted);
            let best = among_top(&wanted, 3);
            wanted.retain(|pair, _| best.contains(pair));
            assert_links(&links("top: 3, min: 0.75"), &wanted);
        }
    }
}

#[test]
fn the_links_depend_on_neither_threads_nor_the_order_of_rows() {
    let lab = Lab::new();
    let matrix = matrix(600, 10, 100);
    lab.write(
        "run.rhai",
        "let levels = read_table(`levels.tsv`);
        let all = correlation_graph(levels, #{ min: 0.9 });
        let best = correlation_graph(levels, #{ method: `spearman`, top: 2, name: `best` });
        combine([all, best]).links.write(`links.tsv`);",
    );
    let run = |threads: &str, text: String| {
        lab.write("levels.tsv", text);
        lab.hcscript(&["run", "run.rhai", "--threads", threads], 0);
        lab.read("links.tsv")
    };
    let links = run("1", as_text(&matrix, 0..600));
    assert!(links.lines().count() > 1500);
    assert!(links == run("3", as_text(&matrix, (0..600).rev())));
}

#[test]
fn a_correlation_that_equals_min_is_linked() {
    Lab::new().run(
        "let ranks = table([[`a`, 1, 2, 3, 4, 5], [`b`, 2, 1, 3, 5, 4]]);
        assert_eq(correlation_graph(ranks, #{ method: `spearman`, min: 0.8 }).links[`weight`], [0.8]);
        let scaled = [1.0, 0.7, 1e300, 1e-300].map(|by| [`${by}`, 0.1 * by, 0.7 * by, 0.3 * by]);
        assert_eq(correlation_graph(table(scaled), #{ min: 1 }).num_links, 6);",
    );
}

#[test]
fn top_alone_has_no_threshold() {
    Lab::new().run(
        "let levels = table([[`a`, 1, 2, 3], [`b`, 2, 1, 3], [`c`, 3, 2, 1]]);
        assert_eq(correlation_graph(levels).num_links, 0);
        assert_eq(correlation_graph(levels, #{ top: 1 }).links[`weight`], [0.5]);
        assert_eq(correlation_graph(levels, #{ top: 1e9, absolute: true }).num_links, 3);",
    );
}

#[test]
fn rows_that_cannot_be_correlated_are_left_out_with_a_note() {
    let mut lab = Lab::new();
    lab.write(
        "liver.csv",
        "gene,s1,s2,s3,s4\n007,1,2,3,4\nflat,0.1,0.1,0.1,0.1\nsparse,1,NA,,2\n,1,2,3,4\n\
         1e5,2,4,NaN,8\nstep,5,5,9,5\n",
    );
    lab.run(
        "let g = correlation_graph(read_table(dir + `liver.csv`), #{ min: 0 });
        assert_eq([g.name, g.nodes[`node`].to_array()], [`liver`, [`007`, `1e5`, `step`]]);
        // `step` is constant in the samples that `1e5` has.
        assert_eq(g.nodes[`degree`], [2, 1, 1]);",
    );
    let parts = [
        "1 row whose values are all equal: \"flat\"",
        "1 row with fewer than 3 values: \"sparse\"",
        "1 row with a missing name",
        "values are missing in 1 row",
    ];
    assert_has(&lab.notes(), &parts);
}

#[test]
fn names_and_samples_are_found_in_the_usual_layouts() {
    let mut lab = Lab::new();
    let layouts = [
        "Geneid,Chr,Start,End,Strand,Length,x,y,z\na,1,5,900,+,895,1,2,3\nb,2,7,9,-,2,2,4,6\n",
        "Name,Description,x,y,z\na,first gene,1,2,3\nb,second gene,2,4,6\n",
        "\"x\",\"y\",\"z\"\n\"a\",1,2,3\n\"b\",2,4,6\n",
        ",gene,x,y,z\n0,a,1,2,3\n1,b,2,4,6\n",
        "x,y,z,gene\n1.5,2.5,3.5,a\n2,4,6,b\n",
        "gene;x;y;z\na;1,5;2,5;3,5\nb;2;4;6\n",
    ];
    for layout in layouts {
        lab.write("levels.csv", layout);
        lab.run(
            "let link = correlation_graph(read_table(dir + `levels.csv`)).links.row(0);
            assert_eq([link.source, link.target, link.weight], [`a`, `b`, 1.0]);",
        );
    }
    let parts = [
        "left out \"Chr\"",
        "\"Length\"",
        "names from column \"gene\"",
    ];
    assert_has(&lab.notes(), &parts);
    lab.run(
        "let levels = table([[1, 2, 3, 9, `a`], [2, 4, 6, 0, `b`]]);
        assert_eq(correlation_graph(levels, #{ node: 4, samples: [0, 1, 2] }).num_links, 1);
        assert_eq(correlation_graph(levels, #{ node: 4 }).num_links, 0);",
    );
}

#[test]
fn neither_a_header_of_times_nor_a_total_passes_for_a_gene() {
    let mut lab = Lab::new();
    let rows: String = (0..6).map(|i| format!("y{i}\t{i}.1\t3\t2\t7\n")).collect();
    lab.write("course.txt", format!("YORF\t0\t7.5\t15\t30\n{rows}"));
    lab.run("correlation_graph(read_table(dir + `course.txt`, #{ header: false }));");
    assert_has(&lab.notes(), &["warning", "\"YORF\"", "header: true"]);
    lab.run("correlation_graph(table([[`a`, 1, 2, 4], [`Total`, 1, 2, 4]]));");
    assert_has(&lab.notes(), &["warning", "\"Total\" looks like a summary"]);
    lab.run(
        "let levels = read_table(dir + `course.txt`, #{ header: true }).with_column(`blank`, ());
        assert_eq(correlation_graph(levels).num_nodes, 6);",
    );
    let notes = lab.notes();
    assert!(
        !notes.contains("warning") && !notes.contains("missing"),
        "{notes}"
    );
}

#[test]
fn bad_matrices_and_options_are_refused() {
    let mut lab = Lab::new();
    let cases: [(&str, &[&str]); 4] = [
        ("c\t1\tlow\t3", &["line 4", "\"low\" in column \"y\""]),
        ("c\t1\t-inf\t3", &["line 4", "infinite", "logarithm"]),
        ("c\t1\t2,5\t3", &["line 4", "decimal comma"]),
        ("a\t1\t5\t3", &["line 4", "also called \"a\"", "unique(0)"]),
    ];
    for (row, parts) in cases {
        lab.write(
            "bad.tsv",
            format!("gene\tx\ty\tz\na\t1\t2\t3\nb\t2\t4\t7\n{row}\n"),
        );
        let error = lab.fails("correlation_graph(read_table(dir + `bad.tsv`))", parts);
        assert!(error.path().unwrap().ends_with("bad.tsv"));
    }
    lab.run(
        "let levels = table([[`a`, 1, 2, 3], [`b`, 2, 4, 7], [`c`, 1, 3, 4]]);
        assert_eq(correlation_graph(levels, #{ max_edges: 3 }).num_links, 3);
        assert_eq(correlation_graph(levels, #{ max_edges: 2, top: 1 }).num_links, 2);
        assert_eq(correlation_graph(levels.head(0)).num_nodes, 0);",
    );
    let cases: [(&str, &[&str]); 9] = [
        ("max_edges: 2", &["more than max_edges (2)", "raise min"]),
        ("max_edges: 1, top: 1", &["more than max_edges (1)"]),
        ("min: -0.8", &["between 0 and 1", "absolute"]),
        ("min: 75", &["between 0 and 1"]),
        ("top: 0", &["top", "at least 1"]),
        ("min_samples: 1", &["at least 2"]),
        ("samples: [1, 2]", &["needs 3 samples", "has 2"]),
        ("samples: [0, 1, 2]", &["both the names and a sample"]),
        ("method: `kendall`", &["\"spearman\""]),
    ];
    for (options, parts) in cases {
        lab.fails(
            &format!("correlation_graph(levels, #{{ {options} }})"),
            parts,
        );
    }
    lab.fails("correlation_graph(table([[`a`, 1, 1, 1]]))", &["constant"]);
    lab.fails("correlation_graph(table([[0.5, 1, 2, 3]]))", &["names"]);

    let monitor = Monitor::default();
    monitor.interrupt();
    let levels: Table = lab.get("levels");
    let error = correlation_graph(&levels, &CorrelationOptions::default(), &monitor).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
}
