//! Files as people save them: each gives the clean file's result, or an error with its line.

mod guesses;
pub mod inputs;
pub mod networks;
pub mod pairs;

use std::io::Write;

use hcscript::{ErrorKind, Table};

use crate::support::{Lab, assert_has, floats, lists, texts};

const CLEAN: &str = "source\ttarget\tweight\nADE5,7\tCafé\t0.5\n007\tNA\t2\n1e5\tIMP2'\t1.25\n";

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn links(lab: &mut Lab, name: &str, content: impl AsRef<[u8]>) -> Table {
    lab.write(name, content);
    lab.get(&format!(
        "read_graph(dir + `{name}`, #{{ name: `g` }}).links"
    ))
}

#[test]
fn every_way_of_saving_a_network_gives_the_same_graph() {
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let (marked, semicolons) = (
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\t', ";").replace('.', ","),
    );
    let quoted = |separator: &str| {
        CLEAN
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace('\t', &format!("\"{separator}\""))))
            .collect::<String>()
    };
    let texts = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace('\t', " "),
        CLEAN.replace('\t', "   "),
        CLEAN.replace('\t', " ").replace('\n', "\t\n"),
        CLEAN.replace('\t', "::"),
        CLEAN.replace('\t', " | "),
        CLEAN.replace('\t', " \t\u{a0}").replace('\n', " \n "),
        CLEAN.replace('\n', "\t\t\n"),
        CLEAN.replace('\n', "\n\n\t\t\n# remark\n"),
        CLEAN.replace("source\ttarget\tweight", "SOURCE\tTarget\tWeight"),
        CLEAN.replace("\n007", "\nsource\ttarget\tweight\n007"),
        format!("# made today\n# {CLEAN}"),
        format!("Table S1. Interactions, curated\n\n{CLEAN}"),
        format!("Interactions\t\t\n\t\t\n{CLEAN}"),
        format!("My own network of proteins\n{}", CLEAN.replace('\t', " ")),
        format!("sep=;\n{semicolons}"),
        semicolons,
        quoted(","),
        quoted(", "),
        quoted(" "),
        quoted("\t"),
        ",source,target,weight\n0,\"ADE5,7\",Café,0.5\n1,007,NA,2\n2,1e5,IMP2',1.25\n".to_owned(),
        "\"a\" \"b\" \"weight\"\n\"1\" \"ADE5,7\" \"Café\" 0.5\n\"2\" \"007\" \"NA\" 2\n\"3\" \"1e5\" \"IMP2'\" 1.25\n".to_owned(),
        "weight\ttarget\tsource\n0.5\tCafé\tADE5,7\n2\tNA\t007\n1.25\tIMP2'\t1e5\n".to_owned(),
    ];
    let binary = [
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, CLEAN),
        CLEAN.chars().map(|c| c as u8).collect(),
        [gzip(&CLEAN.as_bytes()[..30]), gzip(&CLEAN.as_bytes()[30..])].concat(),
    ];
    let mut lab = Lab::new();
    let clean = links(&mut lab, "clean.tsv", CLEAN);
    assert_eq!(
        crate::support::texts(&clean, "source"),
        ["007", "1e5", "ADE5,7"]
    );
    assert_eq!(floats(&clean, "weight"), [2.0, 1.25, 0.5]);
    for content in texts.map(String::into_bytes).into_iter().chain(binary) {
        for name in ["variant.txt", "variant.csv"] {
            assert_eq!(
                links(&mut lab, name, &content),
                clean,
                "{}",
                String::from_utf8_lossy(&content)
            );
        }
    }
}

#[test]
fn a_header_is_told_from_data() {
    let mut lab = Lab::new();
    for (content, count) in [
        ("a\tb\nb\tc\n", 2),
        ("alice,bob\ncarol,dave\n", 2),
        ("gene1\tgene2\ngene3\tgene4\n", 2),
        ("node1\tnode2\nCDC28\tCLB2\n", 1),
        ("Protein A,Protein B\nCDC28,CLB2\n", 1),
        ("yeast\thuman\nCDC28\tCDK1\n", 1),
        ("u\tv\n1\t2\n2\t3\n", 2),
        ("SRC\tFYN\nTP53\tMDM2\nCDK1\tCCNB1\nMCM2\tMCM3\n", 4),
        ("SET\tTF\nTP53\tMDM2\n", 2),
        ("source\ttarget\nsource\tx\ny\ttarget\n", 3),
        ("# FromNodeId\tToNodeId\n1\t2\n", 1),
        ("a\tb\tNA\nc\td\t1\n", 2),
        ("\"V1\",\"V2\"\nTP53,MDM2\n", 1),
        ("\"\",\"V1\",\"V2\"\n1,TP53,MDM2\n", 1),
        (",0,1\n0,TP53,MDM2\n1,MYC,MAX\n", 2),
        ("V1,V2\nV3,V4\n", 2),
        ("CLB1,CLB2\nTP53,MDM2\n", 2),
        ("a1,a2\nb1,b2\n", 2),
        ("Bait,Prey,Comment\nprotein A,protein B,\nx,y,\nz,y,\n", 3),
        ("from to\n2 a b\n5 a c\n", 2),
        ("source,target\n", 0),
        ("", 0),
    ] {
        assert_eq!(
            links(&mut lab, "links.txt", content).height(),
            count,
            "{content:?}"
        );
    }
    lab.notes();
    links(&mut lab, "links.txt", "from to\na b\nb a\nc c\n#c d\n");
    assert_has(
        &lab.notes(),
        &[
            "line 1 as the header",
            "1 self-loop",
            "1 repeated link",
            "1 line starting with #",
        ],
    );
    lab.run("assert_eq(read_graph(dir + `links.txt`, #{ header: false, comments: false }).num_links, 3);");
}

#[test]
fn the_tables_of_r_and_pandas_keep_their_headers_and_rows() {
    let mut lab = Lab::new();
    for (name, content, options, columns, height) in [
        ("t.csv", "gene,0,24\nTP53,1,2\n", "", "gene 0 24", 1),
        ("t.csv", "g1,g2\nTP53,MYC\n", "", "g1 g2", 1),
        (
            "t.csv",
            "pathway,about,notes\nWnt pathway,target genes,\nNotch,x,\nHippo,y,\n",
            "",
            "pathway about notes",
            3,
        ),
        ("t.tsv", "#hgnc\tlfc\nTP53\t1\nMYC\t2\n", "", "hgnc lfc", 2),
        (
            "t.csv",
            "#hgnc,lfc\nTP53,1\nMYC,2\n",
            "header: true",
            "hgnc lfc",
            2,
        ),
        (
            "t.txt",
            "# my data\nTP53 1\nMYC 2\n",
            "",
            "column_0 column_1",
            2,
        ),
        (
            "t.tsv",
            "lfc\tpadj\nTP53\t1\t0.1\nMYC\t2\tNA\n",
            "",
            "index lfc padj",
            2,
        ),
        (
            "t.tsv",
            "# normalised\tlog2\tTPM\ngene\t0\t24\nTP53\t1.5\t2.5\n",
            "",
            "gene 0 24",
            1,
        ),
        (
            "t.csv",
            "Src,Egfr,0.9\nGrb2,Sos1,0.8\n",
            "",
            "column_0 column_1 column_2",
            2,
        ),
        (
            "t.tsv",
            "Orthogroup\tGO\tTerm\nOG1\tGO:1\tbinding, DNA\nOG1\tGO:2\t\n",
            "",
            "Orthogroup GO Term",
            2,
        ),
        (
            "t.tsv",
            "Orthogroup\tprotein\ty\nOG1\ta, b\tc\n",
            "",
            "protein y group genes_a genes_b",
            2,
        ),
        ("t.csv", "n\n1\n\"\"\n\n3\n", "", "n", 3),
        (
            "t.csv",
            "Orthogroup,gene,description\nOG1,a,\"b, c d\"\nOG2,d,\n",
            "",
            "Orthogroup gene description",
            2,
        ),
        (
            "t.tsv",
            "Orthogroup\tx\ty\nOG1\ta, b\tc\nOG1\td\te\n",
            "",
            "x y group genes_a genes_b",
            3,
        ),
    ] {
        lab.write(name, content);
        let table: Table = lab.get(&format!("read_table(dir + `{name}`, #{{ {options} }})"));
        assert_eq!(
            (table.columns().join(" "), table.height()),
            (columns.to_owned(), height),
            "{content}"
        );
    }
    lab.run("table([[1.0 / 0.0]]).write(dir + `t.json`);");
    assert_has(&lab.notes(), &["no infinity", "1 cell"]);
}

#[test]
fn a_graph_follows_the_columns_target_and_directed() {
    let mut lab = Lab::new();
    for (content, wanted) in [
        ("tf,confidence,target\na,A,b\n", "a b false"),
        ("gene_a,gene_b,source\na,b,IntAct\n", "a b false"),
        ("gene_a,gene_b,target\na,b,1\n", "a b false"),
        ("source,target,directed\nb,a,1\n", "b a true"),
        ("source,target,directed\nb,a,No\n", "a b false"),
    ] {
        let links = links(&mut lab, "g.csv", content);
        assert_eq!(
            ["source", "target", "directed"]
                .map(|name| texts(&links, name).concat())
                .join(" "),
            wanted
        );
    }
}

#[test]
fn a_guess_among_more_than_two_columns_is_noted() {
    let mut lab = Lab::new();
    lab.write("scored.tsv", "family\tyeast\thuman\nF1\ta\tx\n");
    for reader in ["map", "graph"] {
        lab.run(&format!("read_{reader}(dir + `scored.tsv`);"));
        assert_has(&lab.notes(), &["paired \"family\" with \"yeast\""]);
        lab.run(&format!(
            "read_{reader}(dir + `scored.tsv`, #{{ source: `yeast`, target: `human` }});"
        ));
        assert!(!lab.notes().contains("paired"));
    }
}

#[test]
fn a_bad_file_names_its_line_and_cause() {
    let deep = format!(
        "{{\"incidences\":[],\"metadata\":{{\"a\":{}",
        "[".repeat(100_000)
    );
    let cases: &[(&str, &str, &[u8], &[&str])] = &[
        (
            "graph",
            "a.tsv",
            b"source\ttarget\tweight\n\na\tb\t1\nb\tc\t-2\n",
            &["line 4", "-2 is negative"],
        ),
        (
            "graph",
            "a.tsv",
            b"source\ttarget\tweight\na\tb\t1\nb\tc\tNaN\n",
            &["line 3", "NaN"],
        ),
        (
            "graph",
            "a.tsv",
            b"source\ttarget\tweight\na\tb\tNA\nb\tc\t1\n",
            &["line 2", "\"NA\" is not a number"],
        ),
        (
            "graph",
            "a.tsv",
            b"source\ttarget\tweight\na\tb\t1,5\n",
            &["line 2", "decimal"],
        ),
        (
            "graph",
            "a.csv",
            b"source;target;weight\na;b;1,5\nb;c;1.000,5\n",
            &["not a number"],
        ),
        (
            "graph",
            "a.tsv",
            b"a\tb\nb\tc\nc\n",
            &["line 3", "target", "missing"],
        ),
        (
            "graph",
            "a.tsv",
            b"a\nb\tc\nc\td\n",
            &["line 1", "target", "missing"],
        ),
        (
            "map",
            "a.tsv",
            b"source\ttarget\n71\ta\t0.9\n6\tb\t0.8\n",
            &["line 2", "3 cells"],
        ),
        (
            "map",
            "a.tsv",
            b"gene\tid\na\t7\tx\nb\t8\ty\n",
            &["line 2", "3 cells"],
        ),
        (
            "graph",
            "a.mitab",
            b"0\ta:1\ta:2\t-\t-\t-\t-\t-\t-\tpubmed:1\t-\t-\t-\t-\t-\t-\n",
            &["line 1", "organism"],
        ),
        (
            "hypergraph",
            "a.txt",
            b"% circuit\n3 3\n1 2\n",
            &["line 2", "cut short"],
        ),
        (
            "hypergraph",
            "a.txt",
            b"a b > 0,5\n",
            &["line 1", "\"0,5\" is not a number"],
        ),
        ("hypergraph", "a.gmt", b"s\t\ta\tb\n", &["GMT", "read_sets"]),
        (
            "graph",
            "a.csv",
            b"a,b\nb,c\nADE5,7,d\n",
            &["line 3", "3 cells", "2 columns"],
        ),
        (
            "graph",
            "a.txt",
            b"a b 1\nb c 2\nc 3\n",
            &["line 3", "2 cells"],
        ),
        (
            "graph",
            "a.csv",
            b"a,b\n\"b,c\nc,d\n",
            &["line 2", "never closed"],
        ),
        ("graph", "a.txt", b"a\nb\n", &["two columns"]),
        ("graph", "a.sif", b"a pp b\nc d\n", &["line 2", "SIF"]),
        (
            "graph",
            "a.tsv",
            b"a\tpp\tb\t0.9\n",
            &["line 1", "could be a weight", "weight: 3"],
        ),
        (
            "graph",
            "a.csv",
            b"source,target,directed\na,b,maybe\n",
            &["line 2", "true or false"],
        ),
        (
            "graph",
            "a.txt",
            b"source target\na b 1\nb c 2\n",
            &["line 2", "3 cells"],
        ),
        (
            "table",
            "a.txt",
            b"a\tb\nc\xc3\xa9\td\xff\n",
            &["line 2", "UTF-8"],
        ),
        (
            "table",
            "a.txt",
            b"a\tb\nc\0d\te\nf\tg\nh\ti\n",
            &["line 2", "zero byte"],
        ),
        (
            "table",
            "a.gz",
            &gzip(CLEAN.as_bytes())[..40],
            &["cut short"],
        ),
        ("table", "a.xlsx", b"PK\x03\x04junk", &["Excel"]),
        ("table", "a.xls", b"\xd0\xcf\x11\xe0junk", &["old"]),
        ("table", "a.parquet", b"PAR1\x15junk", &["parquet"]),
        ("sets", "a.tsv", b"a\tb\tc\n", &["options set and node"]),
        (
            "sets",
            "a.gaf",
            b"!gaf-version: 2.2\na\tb\n",
            &["line 2", "15"],
        ),
        (
            "map",
            "a.tsv",
            b"Orthogroup\tx\ty\tz\nOG1\ta\tb\tc\n",
            &["species: [\"x\", \"y\"]"],
        ),
        ("hypergraph", "a.txt", b"a | b\nc d\n", &["line 2", "mixed"]),
        (
            "hypergraph",
            "a.txt",
            b"a b > 1\nc d > x\n",
            &["line 2", "\"x\" is not a number"],
        ),
        (
            "hypergraph",
            "a.txt",
            b"a b > -1\n",
            &["line 1", "negative"],
        ),
        (
            "hypergraph",
            "a.txt",
            b"New York\tParis\n",
            &["format: \"schype\"", "format: \"lines\""],
        ),
        (
            "hypergraph",
            "a.txt",
            b"2 3\n1 2\n2 3\n",
            &["format: \"hmetis\""],
        ),
        (
            "hypergraph",
            "a.hgr",
            b"2 3\n1 2\n2 4\n",
            &["line 3", "from 1 to 3"],
        ),
        (
            "hypergraph",
            "a.hgr",
            b"99999999999 3\n1 2\n",
            &["line 1", "cut short"],
        ),
        (
            "hypergraph",
            "a.json",
            b"{\"incidences\":\n[[1, 2]]}",
            &["line 2", "an object"],
        ),
        (
            "hypergraph",
            "a.json",
            br#"{"incidences":[{"edge":1,"node":1},{"edge":1,"node":"1"}]}"#,
            &["two different node ids"],
        ),
        (
            "hypergraph",
            "a.json",
            deep.as_bytes(),
            &["nested more than 127"],
        ),
    ];
    let mut lab = Lab::new();
    for (reader, name, content, parts) in cases {
        lab.write(name, content);
        lab.fails(
            &format!("read_{reader}(dir + `{name}`)"),
            &[&[*name], *parts].concat(),
        );
    }
    lab.write("kept.csv", "source,target,w\na,b,1\nb,c,-1\n");
    lab.fails(
        "let t = read_table(dir + `kept.csv`); graph(t.filter(t[0] == `b`), #{ weight: `w` })",
        &["kept.csv", "line 3"],
    );
}

#[test]
fn files_past_the_limits_are_refused() {
    let mut lab = Lab::new();
    lab.write("bomb.gz", gzip(&b"a\tb\n".repeat(1 << 18)).repeat(2000));
    lab.write("long.txt", [&b"a\tb\n"[..], &vec![b'x'; 65 << 20]].concat());
    lab.write("wide.csv", "a,".repeat(30_000));
    for (name, cause) in [
        ("bomb.gz", "200 times"),
        ("long.txt", "line 2"),
        ("wide.csv", "columns"),
    ] {
        assert_eq!(
            lab.fails(&format!("read_table(dir + `{name}`)"), &[cause])
                .kind(),
            ErrorKind::Limit
        );
    }
}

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

#[test]
fn a_workbook_is_read_by_sheet_with_its_title_and_dates_noted() {
    let mut lab = Lab::new();
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().set_name("links").unwrap();
    sheet
        .write(1, 1, "Table S1")
        .unwrap()
        .write_row(3, 1, ["Source", "Target"])
        .unwrap()
        .write(4, 1, "007")
        .unwrap()
        .write(4, 2, 12)
        .unwrap();
    let (date, format) = (
        rust_xlsxwriter::ExcelDateTime::from_ymd(2020, 9, 2).unwrap(),
        rust_xlsxwriter::Format::new().set_num_format("d-mmm"),
    );
    sheet
        .write(5, 1, "x")
        .unwrap()
        .write_with_format(5, 2, &date, &format)
        .unwrap();
    book.add_worksheet().write(0, 0, "notes").unwrap();
    book.save(lab.path("book.xlsx")).unwrap();
    lab.fails(
        "read_graph(dir + `book.xlsx`)",
        &["\"links\", \"Sheet2\"", "option sheet"],
    );
    assert_eq!(
        texts(
            &lab.get("read_graph(dir + `book.xlsx`, #{ sheet: `links` }).nodes"),
            "node"
        ),
        ["007", "12", "2020-09-02", "x"]
    );
    assert_has(&lab.notes(), &["title", "SEPT2"]);
}
