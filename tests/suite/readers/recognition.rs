//! Maps, sets and hypergraphs are recognised, also after a spreadsheet has saved them.

use hcscript::Table;

use super::links;
use crate::support::{Lab, assert_has, floats, lists, texts};

#[test]
fn each_format_of_maps_and_sets_gives_its_pairs() {
    let gaf = |qualifier, gene| {
        format!(
            "DB\t1\t{gene}\t{qualifier}\tGO:1\tref\tIDA\t\tP\t\t\tgene\ttaxon:1\t20200101\tDB\n"
        )
    };
    let biomart = "Gene stable ID,Gene name,Source of gene name,Mouse gene stable ID,Mouse gene name\nG1,a,HGNC,M1,m\n";
    let blast = "a\tx\t99.5\t10\t0\t0\t1\t10\t1\t10\t1e-30\t50.1\n";
    let mut lab = Lab::new();
    for (call, content, wanted) in [
        ("map(f)", blast.to_owned(), "a x"),
        (
            "map(f)",
            "# BLASTP\n# Fields: query acc.ver, subject acc.ver, evalue\na\tx\t0.0\n".to_owned(),
            "a x",
        ),
        (
            "map(f)",
            "1\t90\tA.fa\t1.000\ta\t100%\n1\t90\tB.fa\t1.000\tx\t99%\n1\t90\tB.fa\t0.5\ty\n"
                .to_owned(),
            "a x,a y",
        ),
        (
            "map(f)",
            "OrtoID\tScore\tOrtoA\tOrtoB\n1\t90\ta 1.000 \tx 1.000 y 0.5 \n".to_owned(),
            "a x,a y",
        ),
        (
            "map(f, #{ species: [`z`, `x`] })",
            "Orthogroup\tx\ty\tz\nOG1\ta, b\tc\td\nOG2\te\n".to_owned(),
            "d a,d b",
        ),
        (
            "map(f)",
            "Gene stable ID,Gene name,Mouse gene stable ID\nG1,a,M1\nG2,b,\n".to_owned(),
            "G1 M1",
        ),
        (
            "sets(f)",
            format!(
                "!gaf-version: 2.2\n{}{}{}",
                gaf("enables", "a"),
                gaf("NOT|enables", "b"),
                gaf("", "a")
            ),
            "GO:1 a",
        ),
        (
            "sets(f, #{ format: `gmt` })",
            "s\t\ta\tb\t\nt\tabout\n".to_owned(),
            "s a,s b",
        ),
        ("sets(f)", "CDC5\t\nCDC6\tGO:1\n".to_owned(), "GO:1 CDC6"),
        (
            "map(f, #{ source: `Gene name` })",
            biomart.to_owned(),
            "a m",
        ),
        (
            "map(f, #{ source: `Mouse gene name` })",
            biomart.to_owned(),
            "m a",
        ),
        (
            "map(f, #{ target: `Mouse gene name` })",
            biomart.to_owned(),
            "a m",
        ),
    ] {
        lab.write("file.txt", &content);
        let code =
            format!("let f = dir + `file.txt`; let t = read_{call}; (t[0] + ` ` + t[1]).join(`,`)");
        assert_eq!(lab.get::<String>(&code), wanted, "{content}");
    }
}

#[test]
fn a_format_with_tabs_is_the_same_table_after_a_spreadsheet_saved_it() {
    let mitab = "db:P1\tdb:P2\t-\t-\t-\t-\tpsi-mi:\"MI:0018\"(two hybrid)\tLi, Wu\t-\ttaxid:1\t-\t-\t-\t-\t-\n";
    let files = [
        ("sif", "a\tpp\tb\nb\tpd\tc\n"),
        ("mitab", mitab),
        (
            "biogrid",
            "#BioGRID Interaction ID\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\n7\ta\tb\n",
        ),
        ("blast", "a\tx\t99.5\t10\t0\t0\t1\t10\t1\t10\t0.25\t50.1\n"),
        (
            "inparanoid",
            "1\t90\tA.fa\t1\ta\n1\t90\tB.fa\t1\tx\n1\t90\tB.fa\t0.5\ty\n",
        ),
        ("orthofinder", "Orthogroup\tx\ty\nOG1\ta, b\tc\nOG2\te\t\n"),
        ("gmt", "s, t\thttp://example.org\ta\tb\tc\n"),
        (
            "gaf",
            "!gaf-version: 2.2\nDB\t1\ta\t\tGO:1\tref\tIDA\t\tP\tx, y\t\tgene\ttaxon:1\t20200101\tDB\n",
        ),
    ];
    let mut lab = Lab::new();
    for (format, clean) in files {
        lab.write("clean.txt", clean);
        let wanted: Table = lab.get(&format!(
            "read_table(dir + `clean.txt`, #{{ format: `{format}` }})"
        ));
        assert!(wanted.height() > 0);
        let saved = |separator: &str, decimal: &str| {
            let cell = |cell: &str| match cell.parse::<f64>() {
                Ok(_) => cell.replace('.', decimal),
                Err(_) if cell.contains([',', '"']) => format!("\"{}\"", cell.replace('"', "\"\"")),
                Err(_) => cell.to_owned(),
            };
            let row = |line: &str| {
                line.split('\t')
                    .map(|text| cell(text) + separator)
                    .collect::<String>()
            };
            clean
                .lines()
                .map(|line| row(line) + "\r\n")
                .collect::<String>()
        };
        let mut book = rust_xlsxwriter::Workbook::new();
        let sheet = book.add_worksheet();
        for (y, line) in (2..).zip(clean.lines()) {
            sheet.write_row(y, 1, line.split('\t')).unwrap();
        }
        let titled = format!("Table S1,,,\n,,,\n{}", saved(",", "."));
        let texts = [saved("\t", "."), saved(",", "."), saved(";", ","), titled];
        for content in texts
            .map(String::into_bytes)
            .into_iter()
            .chain([book.save_to_buffer().unwrap()])
        {
            lab.write("saved", &content);
            lab.notes();
            assert_eq!(
                lab.get::<Table>("read_table(dir + `saved`)"),
                wanted,
                "{}",
                String::from_utf8_lossy(&content)
            );
            assert_has(&lab.notes(), &[&format!("read as {format}")]);
        }
    }
    let header =
        "#BioGRID Interaction ID,Official Symbol Interactor A,Official Symbol Interactor B";
    for content in [
        format!(",{header}\n0,7,a,b\n"),
        format!("{header}\n1,7,a,b\n"),
    ] {
        for separator in [",", "\t"] {
            let links = links(&mut lab, "frame.txt", content.replace(',', separator));
            assert_eq!(
                [texts(&links, "source"), texts(&links, "target")],
                [["a"], ["b"]]
            );
        }
    }
    lab.write(
        "cut.csv",
        format!(
            "My hits\n\n{}a,b\n",
            "a,x,99.5,10,0,0,1,10,1,10,0.25,50.1\n".repeat(30)
        ),
    );
    lab.fails("read_map(dir + `cut.csv`)", &["line 33", "2 cells"]);
    lab.write("own.csv", "orthogroup,gene,species\nOG1,a,x\nOG1,b,y\n");
    assert_eq!(
        texts(&lab.get("read_table(dir + `own.csv`)"), "gene"),
        ["a", "b"]
    );
}

#[test]
fn mitab_drops_denials_and_keeps_columns_to_filter_by() {
    let row = |a: &str, b: &str, negative: &str| {
        let start = format!(
            "{a}\t{b}\t-\t-\tdb:G1(gene name)\t-\tpsi-mi:\"MI:0018\"(two hybrid)\t-\t-\ttaxid:9606(human)\t-\t-\t-\t-\tintact-miscore:0.56"
        );
        format!("{start}{}\t{negative}\n", "\t-".repeat(20))
    };
    let mut lab = Lab::new();
    lab.write(
        "m.txt",
        [
            row("db:P1|x:y", "chebi:\"CHEBI:1|2\"(ATP)", "false"),
            row("db:P1", "db:P2", "true"),
            row("db:P3", "-", "-"),
        ]
        .concat(),
    );
    lab.run(
        "let t = read_table(dir + `m.txt`); let r = t.row(0);
        assert_eq([t.height, r.source, r.target, r.gene_a, r.taxid_a, r.score], [1, `P1`, `CHEBI:1|2`, `G1`, 9606, 0.56]);",
    );
    assert_has(
        &lab.notes(),
        &["1 row marked as negative", "1 row with only one interactor"],
    );
}

#[test]
fn hypergraph_files_are_told_apart() {
    let mut lab = Lab::new();
    for (content, nodes, weights) in [
        (
            "# comment\na b\tc > 2\nlone\nb d> 7.3\n",
            "a b c/b d",
            &[2.0, 7.3][..],
        ),
        ("ADE5,7 b\nb c\nc d\n", "ADE5,7 b/b c/c d", &[1.0; 3]),
        (
            "a,b,a\nc\n\"x,y\",New York,,\n",
            "a b/c/x,y New York",
            &[1.0; 3],
        ),
        ("a|b|c\nb|d\n", "a b c/b d", &[1.0; 2]),
        ("sep=;\na,1;b\n", "a,1 b", &[1.0]),
        (
            "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"c\",NA\n",
            "a b/c",
            &[1.0; 2],
        ),
        ("V1,V2\na,b\n", "a b", &[1.0]),
        ("V1,V2\nV2,V3\n", "V1 V2/V2 V3", &[1.0; 2]),
        ("\t0\t1\n0\ta\tb\n1\tc\t\n", "a b/c", &[1.0; 2]),
        (
            "% hMETIS\n2 3 11\n5 1 2\n6 3\n1\n1\n1\n",
            "1 2/3",
            &[5.0, 6.0],
        ),
        (
            r#"{"edges":[{"edge":"e","attrs":{"weight":3}}],"incidences":[{"edge":"e","node":7},{"edge":"e","node":"b"}]}"#,
            "7 b",
            &[3.0],
        ),
    ] {
        lab.write("h.txt", content);
        let edges: Table = lab.get("read_hypergraph(dir + `h.txt`).edges");
        assert_eq!(
            lists(&edges, "nodes")
                .iter()
                .map(|edge| edge.join(" "))
                .collect::<Vec<_>>()
                .join("/"),
            nodes
        );
        assert_eq!(floats(&edges, "weight"), weights);
    }
    lab.write("h.txt", "user\titem\ttag\n1\t2\t3\n");
    lab.run("read_hypergraph(dir + `h.txt`);");
    assert_has(&lab.notes(), &["took the first line", "tuples"]);
}
