//! Each format of maps, sets and hypergraphs that tools and databases write.

use hcscript::Table;

use crate::support::{Lab, assert_has, lists, texts};

/// The first two columns of a table, as in `a x,b y`.
fn pairs(table: &Table) -> String {
    let [firsts, seconds] = [0, 1].map(|position| texts(table, table.columns()[position]));
    let pairs = firsts
        .iter()
        .zip(seconds)
        .map(|(first, second)| format!("{first} {second}"));
    pairs.collect::<Vec<_>>().join(",")
}

const HOMOLOGENE: &str = "3\t10090\t11\ta\t1\tNP_1.1\n3\t9606\t12\tA\t2\tNP_2.1\n\
    3\t10116\t13\tr\t3\tXP_3.1\n5\t9606\t14\tB\t4\tNP_4.1\n";
const NCBI: &str = "#tax_id\tGeneID\trelationship\tOther_tax_id\tOther_GeneID\n\
    9606\t1\tOrtholog\t10090\t2\n9606\t1\tOrtholog\t9031\t3\n";
const GENE2GO: &str = "9606\t1\tGO:1\tND\t-\tx\t-\tProcess\n9606\t1\tGO:1\tIDA\t-\tx\t7\tProcess\n\
    9606\t2\tGO:1\tIDA\tNOT enables\tx\t-\tFunction\n7227\t3\tGO:2\tND\t-\ty\t-\tProcess\n";
const ONE_SPECIES: &str =
    "Orthogroup\tSpecies\tYeast\tOrthologs\nOG1\tHuman\ty1, y2\th1\nOG1\tFly\ty1\tf1\n";

/// A reader, its options, a file's text, and the pairs in it.
pub const SAMPLES: &[[&str; 4]] = &[
    [
        "map",
        "species: [`Rattus norvegicus`, 9606]",
        HOMOLOGENE,
        "r A",
    ],
    [
        "map",
        "",
        "DB Class Key\tCommon Organism Name\tNCBI Taxon ID\tSymbol\n\
         7\tmouse, laboratory\t10090\ta\n7\thuman\t9606\tA\n7\thuman\t9606\tB\n",
        "A a,B a",
    ],
    [
        "map",
        "",
        "A\t1\ta\tMGI:1\tMP:1, MP:2\t\nB\t2\tb\tMGI:2\t\t\n",
        "A a,B b",
    ],
    [
        "map",
        "species: [`mouse`, `human`]",
        "A\t 1\t7\tyes\ta\t MGI:1\t\t\n",
        "a A",
    ],
    [
        "map",
        "",
        "# Orthology\nGene1ID\tGene1Symbol\tGene1SpeciesTaxonID\tGene2ID\tGene2Symbol\tGene2SpeciesTaxonID\n\
         MGI:1\ta\tNCBITaxon:10090\tHGNC:1\tA\tNCBITaxon:9606\n\
         HGNC:1\tA\tNCBITaxon:9606\tMGI:1\ta\tNCBITaxon:10090\n",
        "A a",
    ],
    ["map", "species: [`chicken`, `human`]", NCBI, "3 1"],
    [
        "map",
        "species: [`z`, `x`]",
        "# Species\tGenes\tAlg.-Conn.\tx.faa\ty.faa\tz.faa\n3\t4\t1\ta,b\tc\td\n2\t2\t1\te\tf\t*\n",
        "d a,d b",
    ],
    [
        "map",
        "",
        "OG1: hs|a mm|x mm|y\nOG2: hs|b hs|c\n",
        "a x,a y",
    ],
    [
        "map",
        "",
        "ORTHOMCL0(2 genes,2 taxa):\t a(hs) x(mm)\n",
        "a x",
    ],
    [
        "map",
        "",
        "\tYeast\tHuman\nOG0000000\ty1, y2\th1\n",
        "y1 h1,y2 h1",
    ],
    ["map", "species: [`Fly`, `Yeast`]", ONE_SPECIES, "f1 y1"],
    [
        "map",
        "source: `Yeast`, target: `Orthologs`",
        ONE_SPECIES,
        "y1 h1,y2 h1,y1 f1",
    ],
    [
        "map",
        "source: `external_gene_name`",
        "ensembl_gene_id,external_gene_name,mmusculus_homolog_ensembl_gene,\
         mmusculus_homolog_associated_gene_name\nG1,A,M1,a\n",
        "A a",
    ],
    [
        "map",
        "",
        "Gene.stable.ID,HGNC.symbol,Gene.stable.ID.1,MGI.symbol\nG1,A,M1,a\n",
        "G1 M1",
    ],
    [
        "map",
        "",
        "# Fields: query id, query length, subject id\nq\t300\ts\n",
        "q s",
    ],
    [
        "map",
        "format: `blast`",
        "q\ts\t9\t1\t1\t1\t1\t1\t1\t1\t0\t2\t300\t310\n",
        "q s",
    ],
    [
        "map",
        "",
        "human\tmouse\nA1\ta1;a2\nB1\t-\nC1\tc1\n",
        "A1 a1,A1 a2,C1 c1",
    ],
    [
        "map",
        "lists: false",
        "human\tmouse\nA1\ta1;a2\nC1\tc1\n",
        "A1 a1;a2,C1 c1",
    ],
    [
        "map",
        "",
        "ADE5,7\tGART\nCDC28\tCDK1\n",
        "ADE5,7 GART,CDC28 CDK1",
    ],
    ["sets", "species: `human`", GENE2GO, "GO:1 1"],
    [
        "sets",
        "",
        "## made up\n#query\tseed_ortholog\tevalue\tscore\tGOs\tKEGG_ko\n\
         g1\t9.x\t1e-9\t50\tGO:1,GO:2\tko:K1\ng2\t9.y\t0.0\t50\t-\t-\n## 2 queries\n",
        "GO:1 g1,GO:2 g1",
    ],
    [
        "sets",
        "",
        "g1\tGO:1;GO:2\ng2\tGO:1\n",
        "GO:1 g1,GO:2 g1,GO:1 g2",
    ],
    ["sets", "", "g1 g2 g3\ng4 g5\n", "1 g1,1 g2,1 g3,2 g4,2 g5"],
    ["sets", "format: `lines`", "a,b,c\n", "1 a,1 b,1 c"],
    ["sets", "", "OG1: a b\nOG2: c\n", "OG1 a,OG1 b,OG2 c"],
    [
        "sets",
        "",
        "cell cycle\tA\tB\nDNA repair\tC\n",
        "cell cycle A,cell cycle B,DNA repair C",
    ],
    [
        "sets",
        "",
        "g1\tGO:1\tGO:2\ng2\tGO:1\n",
        "GO:1 g1,GO:2 g1,GO:1 g2",
    ],
    ["sets", "", "s\t\tA,1.0\tB,1.0\t\nt\t\tC\t\n", "s A,s B,t C"],
    ["sets", "", "s\tna\tA\tB\nt\tna\tC\n", "s A,s B,t C"],
];

#[test]
fn every_format_of_maps_and_sets_is_read_with_no_warning() {
    let mut lab = Lab::new();
    for [reader, options, text, wanted] in SAMPLES {
        lab.write("file.txt", text);
        let table = lab.get(&format!(
            "read_{reader}(dir + `file.txt`, #{{ {options} }})"
        ));
        assert_eq!(pairs(&table), *wanted, "{text}");
        let notes = lab.notes();
        assert!(
            !notes.contains("warning") && notes.lines().count() <= 1,
            "{notes}"
        );
    }
}

#[test]
fn several_species_need_a_choice() {
    let mut lab = Lab::new();
    lab.write("f.txt", HOMOLOGENE);
    lab.fails(
        "read_map(dir + `f.txt`)",
        &["\"rat\"", "species: [\"human\", \"mouse\"]"],
    );
    lab.write("f.txt", NCBI);
    lab.fails(
        "read_map(dir + `f.txt`, #{ species: [`mouse`, `chicken`] })",
        &["no row pairs"],
    );
    lab.write("f.txt", ONE_SPECIES);
    assert_eq!(pairs(&lab.get("read_map(dir + `f.txt`)")), "y1 h1,y2 h1");
    assert_has(&lab.notes(), &["warning: ", "not with \"Fly\""]);
    lab.write("f.txt", GENE2GO);
    assert_eq!(
        texts(&lab.get("read_sets(dir + `f.txt`)"), "evidence"),
        ["IDA", "ND"]
    );
    assert_has(
        &lab.notes(),
        &["warning: ", "2 species", "1 row qualified with NOT"],
    );
}

#[test]
fn a_layout_leaves_tables_and_chosen_columns_as_they_are() {
    let mut lab = Lab::new();
    lab.write("f.txt", HOMOLOGENE);
    assert_eq!(
        lab.get::<Table>("read_table(dir + `f.txt`)")
            .columns()
            .len(),
        6
    );
    assert_has(&lab.notes(), &["format: \"homologene\""]);
    let chosen = lab.get("read_map(dir + `f.txt`, #{ source: 2, target: 3 })");
    assert_eq!(pairs(&chosen), "11 a,12 A,13 r,14 B");
    lab.run("read_table(dir + `f.txt`).write(dir + `f.parquet`)");
    let typed = lab.get("read_map(dir + `f.parquet`, #{ species: [`human`, `rat`] })");
    assert_eq!(pairs(&typed), "A r");
}

#[test]
fn inparanoid_is_known_however_large_its_first_group() {
    let mut lab = Lab::new();
    let genes = (0..30).map(|gene| format!("1\t500\tA.fa\t0.500\tP{gene}\n"));
    lab.write(
        "f.txt",
        genes.collect::<String>() + "1\t500\tB.fa\t1.000\tQ\n",
    );
    assert_eq!(
        texts(&lab.get("read_map(dir + `f.txt`)"), "B.fa"),
        ["Q"; 30]
    );
}

#[test]
fn incidences_are_read_as_a_table_a_matrix_or_simplices() {
    let mut lab = Lab::new();
    lab.write("x-nverts.txt", "2\n3\n");
    for (name, text, options, wanted) in [
        ("x-simplices.txt", "1\n2\n2\n3\n4\n", "", "1 2/2 3 4"),
        ("h.txt", "a 0\nb 1\nb 0\n", "format: `incidences`", "a b/b"),
        ("h.csv", "edge_id,node_id\n0,a\n0,b\n1,c\n", "", "a b/c"),
        (
            "h.csv",
            "paper,year,author\np,1,a\np,1,b\n",
            "edge: `paper`, node: `author`",
            "a b",
        ),
        (
            "h.txt",
            "1.0 0.0\n1.0 1.0\n0.0 1.0\n",
            "format: `matrix`",
            "0 1/1 2",
        ),
        ("h.csv", ",e,f\na,1,0\nb,1,1\n", "format: `matrix`", "a b/b"),
    ] {
        lab.write(name, text);
        let edges = lab.get(&format!(
            "read_hypergraph(dir + `{name}`, #{{ {options} }}).edges"
        ));
        let edges: Vec<String> = lists(&edges, "nodes")
            .iter()
            .map(|edge| edge.join(" "))
            .collect();
        assert_eq!(edges.join("/"), wanted);
        assert!(!lab.notes().contains("warning"));
    }
    lab.write("x-nverts.txt", "2\n4\n");
    lab.fails(
        "read_hypergraph(dir + `x-simplices.txt`)",
        &["x-nverts.txt", "line 2", "add up"],
    );
}
