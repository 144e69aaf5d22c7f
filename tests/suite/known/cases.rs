//! Small scripts and inputs, one for each kind of fault that has been met, with their right results.
//!
//! They stand in the folder `cases` beside the public data, a folder each.

use std::process::Command;

use crate::support::{Lab, shared};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    /// The run succeeds without a warning.
    Clean,
    Warning,
    Failure,
}
use Outcome::{Clean, Failure, Warning};

const FIVE_LINKS: &[&str] = &[
    "5 nodes, 5 links",
    "KA1 KB2 input node node false 0.9",
    "KD4 KE5 input node node false 0.5",
];
const THREE_ORTHOLOGS: &[&str] = &["KA1 Ka1 KA2 Ka2 KA3 Ka3 (3 rows, 2 columns) 3 "];
const FOUR_ORTHOLOGS: &[&str] = &["KA2 Ka2 KA2 Ka4", "(4 rows, 2 columns) 4 "];
const TWO_LINKS: &[&str] = &["a b input b c input (2 rows"];

/// Each case, how it ends, and what it prints once all runs of white space are one space.
#[rustfmt::skip]
const CASES: [(&str, Outcome, &[&str]); 78] = [
    ("address-space", Clean, &["1"]),
    ("adjacency-bare", Failure, &["format: \"matrix\""]),
    ("adjacency-named", Clean, FIVE_LINKS),
    ("adjlist", Failure, &["adjacency list"]),
    ("arrow-stream", Clean, TWO_LINKS),
    ("arrow-string-view", Clean, TWO_LINKS),
    ("biogrid-genetic", Warning, &["1 of 3 rows is genetic", "\"physical\"", "(3 rows"]),
    ("biogrid-no-header", Clean, &["A1 B1 input.tab2 A1 C1 input.tab2 (2 rows"]),
    ("biogrid-no-name", Clean, &["C1 biogrid:302"]),
    ("biogrid-zip", Clean, &["A1 B1", "(1 row"]),
    ("biomart-r-headers", Clean, &["ENSG01 ENSMUSG01"]),
    ("blast6-extra", Clean, &["qseqid sseqid", "evalue bitscore", "14 columns"]),
    ("blast7-fields", Clean, &["q1 s1 300"]),
    ("code-page", Clean, &["спектральные методы"]),
    ("column-punctuation", Failure, &["no column \"CD4-\""]),
    ("cx", Clean, &["2 nodes, 1 links", "KA1 KB2"]),
    ("cytoscape-edge-table", Clean, &["4 nodes, 4 links", "KC3 KD4"]),
    ("excel-dates-in-csv", Warning, &["3 names look like dates"]),
    ("exit-caught", Failure, &["bad input"]),
    ("float-ids", Clean, &["(3 rows, 3 columns) 1 "]),
    ("gephi-directed", Clean, &["4 links, 1 layers, directed true"]),
    ("gml", Clean, FIVE_LINKS),
    ("gmt-enrichr-txt", Clean, &["set three (GO:0000003) G (10 rows"]),
    ("go-propagation", Warning, &["only direct annotations"]),
    ("graphml", Clean, FIVE_LINKS),
    ("gzip-zero-padding", Clean, &["a1 b1 input (1 row"]),
    ("header-col1a1", Clean, &["COL1A1 COL1A2 input", "(4 rows"]),
    ("header-numbered", Clean, &["took line 1 as the header", "(4 rows"]),
    ("hippie", Clean, &["3 links", "KC3_HUMAN KD4_HUMAN", "1 self-loop"]),
    ("hypergraph-nverts", Clean, &["3 hyperedges on 5 nodes"]),
    ("hypergraph-weighted-pairs", Failure, &["last cell of every line looks like a weight"]),
    ("hypergraph-xgi-bipartite", Warning, &["format: \"incidences\""]),
    ("hypergraph-xgi-incidence", Failure, &["format: \"matrix\""]),
    ("inparanoid-big-first-group", Clean, &["score_b P0 Q1"]),
    ("leda", Failure, &["LEDA"]),
    ("lgl", Failure, &["LGL"]),
    ("long-row", Failure, &["line 3", "bad_rows: \"skip\""]),
    ("map-alliance", Clean, THREE_ORTHOLOGS),
    ("map-homologene", Clean, THREE_ORTHOLOGS),
    ("map-list-cells", Clean, FOUR_ORTHOLOGS),
    ("map-mgi", Clean, THREE_ORTHOLOGS),
    ("map-mgi-hmd", Clean, THREE_ORTHOLOGS),
    ("map-ncbi-orthologs", Clean, &["9001 8001 9002 8002 9003 8003 (3 rows"]),
    ("map-orthofinder-old", Clean, FOUR_ORTHOLOGS),
    ("map-orthomcl-groups", Clean, FOUR_ORTHOLOGS),
    ("map-proteinortho", Clean, &["KA2 Ka2 KA2 Ka4", "(4 rows, 2 columns) 4 4 "]),
    ("map-swapped", Warning, &["2,237 pairs would match with the columns swapped"]),
    ("matrix-as-graph", Clean, &["A B input node node false 0.9", "(3 rows"]),
    ("matrixmarket", Clean, &["4 nodes, 4 links"]),
    ("matrixmarket-as-hypergraph", Failure, &["matrixmarket"]),
    ("merge-wide-edge", Clean, &["(2 rows"]),
    ("mitab-biogrid-genes", Clean, &["11 22 AAA1 BBB2"]),
    ("mitab-complex-node", Warning, &["3 rows", "\"abcXYZ\" is no protein"]),
    ("mitab-id-databases", Clean, &["(4 rows"]),
    ("mitab-negative-wide", Clean, &["P3 P4 input (1 row"]),
    ("mitab-quoting", Clean, &["P1 P2 AAA BBB Q1 a\"b null null a\"c P2"]),
    ("multiplex-edges", Clean, &["4 nodes, 5 links, 2 layers"]),
    ("multiplex-mpx", Clean, &["3 nodes, 3 links, 2 layers"]),
    ("names-nearly-equal", Warning, &["Renée 2", "only by case", "(4 rows"]),
    ("node-link-json", Clean, FIVE_LINKS),
    ("number-keys", Warning, &["2 ", "spel"]),
    ("nx-dict-two-attrs", Clean, FIVE_LINKS),
    ("nx-dict-weight", Clean, FIVE_LINKS),
    ("obo", Clean, &["GO:9000002 child thing null [\"GO:9000001\"]"]),
    ("orthofinder-2.2", Clean, &["3 "]),
    ("orthofinder-per-species", Warning, &["y2 h1", "y4 h4", "(4 rows, 5 columns) 3 "]),
    ("pajek", Clean, FIVE_LINKS),
    ("parquet-damaged", Failure, &["input.parquet", "damaged"]),
    ("parquet-float16", Clean, TWO_LINKS),
    ("parquet-pandas-index", Clean, &["y1 h1 0.5 y2 h2 0.6", "y1 h1 y2 h2 (2 rows"]),
    ("row-division", Warning, &["32 / 33 gave 0"]),
    ("row-gives-nothing", Warning, &["nothing", "replace"]),
    // These two test GO terms without an ontology, which is what their warning is about.
    ("sets-emapper", Warning, &["(5 rows, 2 columns)", "0 GO:9000001 3 3 3 0.011905"]),
    ("sets-list-cells", Warning, &["(7 rows, 2 columns)", "0 GO:9000001 3 3 3 0.011905"]),
    ("sets-gene2go-not", Clean, &["GO:9000001 9001 IDA GO:9000002 9003 IEA (2 rows"]),
    ("sets-one-per-line", Clean, &["3 g8 (8 rows"]),
    ("whole-number-summaries", Clean, &["1700000000000000100 18014398509481985"]),
    ("xlsx-error-cells", Warning, &["left out 2 rows", "y1 h1 (1 row", "h1 y1 input (1 row"]),
];

/// Runs a case in a copy of its folder, under a limit to the address space as batch systems set it.
fn run(name: &str) -> (Outcome, String) {
    let lab = Lab::new();
    for file in std::fs::read_dir(shared("../cases").join(name)).unwrap() {
        let file = file.unwrap();
        lab.write(
            file.file_name().to_str().unwrap(),
            std::fs::read(file.path()).unwrap(),
        );
    }
    let data = format!("{}/", shared("").display());
    lab.write(
        "try.rhai",
        lab.read("try.rhai").replace("../../data/", &data),
    );
    let kilobytes = if name == "address-space" {
        1_000_000
    } else {
        4_000_000
    };
    let output = Command::new("sh")
        .args([
            "-c",
            &format!("ulimit -v {kilobytes} && exec \"$0\" run try.rhai"),
        ])
        .arg(env!("CARGO_BIN_EXE_hcscript"))
        .current_dir(lab.path(""))
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let outcome = match output.status.code() {
        Some(0) if text.contains("warning: ") => Warning,
        Some(0) => Clean,
        Some(1) => Failure,
        _ => panic!("{name} ended with {}: {text}", output.status),
    };
    let is_rule = |word: &&str| word.chars().all(|c| "-─┼".contains(c));
    let words = text.split_whitespace().filter(|word| !is_rule(word));
    (outcome, words.flat_map(|word| [word, " "]).collect())
}

#[test]
#[ignore = "needs ../shared"]
fn every_case_gives_its_right_result() {
    let folders = std::fs::read_dir(shared("../cases")).unwrap();
    let folders = folders.filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), CASES.len());
    let mut faults = Vec::new();
    for (name, wanted, parts) in CASES {
        let (outcome, text) = run(name);
        if outcome != wanted || !parts.iter().all(|part| text.contains(part)) {
            faults.push(format!(
                "{name}: wanted {wanted:?} with {parts:?}, got {outcome:?}: {text}"
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
