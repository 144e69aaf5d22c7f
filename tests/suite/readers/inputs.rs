//! What lies below the formats: archives, code pages, damaged rows, large files and the manual.

use std::io::{Cursor, Write};

use hcscript::{Format, HypergraphFormat, Table};
use serde::de::DeserializeOwned;

use super::gzip;
use super::networks::sketch;
use crate::support::{Lab, ROOT, assert_has, texts};

/// An archive of `files`, each a name and its content.
pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_zip_of_one_file_and_a_padded_gzip_are_unpacked() {
    let mut lab = Lab::new();
    lab.write(
        "a.zip",
        zip(&[("d/n.sif", b"a binds b c\n"), ("__MACOSX/d/._n.sif", b"x")]),
    );
    assert_eq!(sketch(&lab.get("read_graph(dir + `a.zip`)")), "a-b a-c");
    lab.run("assert_eq(read_graph(dir + `a.zip`).name, `a`)");
    lab.write("a.zip", zip(&[("h.txt.gz", &gzip(b"a b c\n"))]));
    lab.run("assert_eq(read_hypergraph(dir + `a.zip`).num_nodes, 3)");
    lab.write(
        "a.zip",
        zip(&[("one.txt", b"a b\n"), ("two.txt", b"c d\n")]),
    );
    lab.fails(
        "read_graph(dir + `a.zip`)",
        &["\"one.txt\", \"two.txt\"", "unpack"],
    );
    lab.write("a.gz", [gzip(b"a b\n"), vec![0; 20_000]].concat());
    assert_eq!(sketch(&lab.get("read_graph(dir + `a.gz`)")), "a-b");
    lab.write("a.gz", [gzip(b"a b\n"), b"other data".to_vec()].concat());
    lab.fails("read_graph(dir + `a.gz`)", &["damaged"]);
}

#[test]
fn code_pages_are_detected() {
    let mut lab = Lab::new();
    for (label, tags) in [
        (
            "windows-1251",
            ["теория графов", "белковые комплексы", "сети"],
        ),
        ("gbk", ["蛋白质复合物", "图论", "网络比对方法"]),
        (
            "shift_jis",
            ["タンパク質複合体", "グラフ理論", "ネットワーク"],
        ),
        ("euc-kr", ["단백질 복합체", "그래프 이론", "네트워크 정렬"]),
        (
            "windows-1250",
            ["sieć białek żółtych", "łańcuch główny", "część ścieżki"],
        ),
        ("windows-1252", ["Café", "Größe", "São Paulo"]),
    ] {
        let text = format!("user,tag\nu1,{}\nu2,{}\nu3,{}\n", tags[0], tags[1], tags[2]);
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        lab.write("t.csv", encoding.encode(&text).0);
        assert_eq!(texts(&lab.get("read_table(dir + `t.csv`)"), "tag"), tags);
        assert_has(&lab.notes().to_lowercase(), &[label]);
    }
}

#[test]
fn damaged_rows_are_skipped_and_counted_on_request() {
    let mut lab = Lab::new();
    for (name, text, count) in [
        (
            "f.txt",
            "a\tb\t1\nx\ty\t6\t1\nb\tc\t2\n",
            "1 damaged row, the first on line 2",
        ),
        ("f.txt", "a b 1\nx 1\nb c 2\n", "1 damaged row"),
        (
            "f.csv",
            "source,target,weight\na,b,1\nx,,1\nx,y,NA\nb,c,1\n\"x,y,1\n",
            "3 damaged rows",
        ),
        ("f.sif", "a pp b\nx y\nb pp c\n", "1 damaged row"),
        (
            "f.net",
            "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n1 9\n2 3\n",
            "1 damaged row",
        ),
    ] {
        lab.write(name, text);
        lab.fails(
            &format!("read_graph(dir + `{name}`)"),
            &["bad_rows: \"skip\""],
        );
        let graph = lab.get(&format!(
            "read_graph(dir + `{name}`, #{{ bad_rows: `skip` }})"
        ));
        assert_eq!(sketch(&graph).replace(":1", ""), "a-b b-c");
        assert_has(&lab.notes(), &["warning: ", count]);
    }
}

/// Large files are read in blocks, and small ones row by row.
#[test]
fn a_large_file_gives_the_table_of_its_small_parts() {
    let mut lab = Lab::new();
    let filler = "x".repeat(200);
    let odd_rows = [
        "#c,d,e\n",
        "source,target,note\n",
        ",,\n",
        "\"a\nb\",c,d\n",
        "\"a,b\",\"c\"\"\",d\n",
        "'=a,b,c\n",
        "a,b,c\rd,e,f\n",
        "a,\"b\" c,d\n",
    ];
    for separator in [",", "\t", " "] {
        let mut parts = Vec::new();
        // Each part is too small for a block.
        for part in 0..288 {
            let row = |row: usize| match row % 3 {
                0 => format!("a{part},é{row},{filler}\n"),
                1 => format!("\"a{row}\",b',{filler}\r\n"),
                _ if row.is_multiple_of(2) => format!("a,\"\",{filler}\n"),
                _ => format!("aé{}z,b,{filler}\n", &filler[..row % 13]),
            };
            let mut text: String = (0..100).map(row).collect();
            if part % 36 == 35 && (separator != " " || part < 287) {
                text += odd_rows[part / 36];
            }
            parts.push(format!("source,target,note\n{text}").replace(',', separator));
        }
        let read = "read_table(dir + `f.csv`)";
        let columns = |table: Table| ["source", "target", "note"].map(|name| texts(&table, name));
        let mut wanted: [Vec<String>; 3] = Default::default();
        for part in &parts {
            lab.write("f.csv", part);
            wanted
                .iter_mut()
                .zip(columns(lab.get(read)))
                .for_each(|(all, more)| all.extend(more));
        }
        let bodies = parts[1..]
            .iter()
            .map(|part| part.split_once('\n').unwrap().1);
        let whole = parts[0].clone() + bodies.collect::<String>().as_str();
        lab.write("f.csv", &whole);
        assert!(columns(lab.get(read)) == wanted, "{separator:?}");

        let lines = whole.replace("\r\n", "\n").split(['\n', '\r']).count();
        lab.write(
            "f.csv",
            whole + "a,b,c,d\n".replace(',', separator).as_str(),
        );
        assert_eq!(lab.fails(read, &["4 cells"]).line(), Some(lines));
    }
}

/// The words of an enum of choices, which serde lists when it meets another.
fn words_of<T: DeserializeOwned>() -> Vec<String> {
    let error = serde_json::from_str::<T>("\"?\"")
        .err()
        .unwrap()
        .to_string();
    error
        .split('`')
        .skip(3)
        .step_by(2)
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_manual_lists_the_formats_of_the_registry_and_no_others() {
    let manual = std::fs::read_to_string(format!("{ROOT}/docs/formats.md")).unwrap();
    let documented = |section: &str| {
        let mut words = Vec::new();
        for table in section.split("\n| `format` |").skip(1) {
            for row in table
                .lines()
                .skip(2)
                .take_while(|line| line.starts_with('|'))
            {
                let first_cell = row.split('|').nth(1).unwrap();
                words.extend(first_cell.split('`').skip(1).step_by(2).map(str::to_owned));
            }
        }
        crate::support::sorted(words)
    };
    let (tables, hypergraphs) = manual.split_once("\n## Hypergraphs\n").unwrap();
    assert_eq!(
        documented(tables),
        crate::support::sorted(words_of::<Format>())
    );
    assert_eq!(
        documented(hypergraphs),
        crate::support::sorted(words_of::<HypergraphFormat>())
    );
}
