//! Workbooks, Parquet and Arrow: what is odd in them is told, and no damage takes the process down.
//!
//! `HCSCRIPT_FUZZ_ROUNDS` sets the rounds for each format, and `HCSCRIPT_FUZZ_SEED` the first seed.

use std::io::{Cursor, Read, Write};

use fastrand::Rng;
use hcscript::Table;
use hcscript::polars::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use crate::support::{Lab, assert_has, texts};

/// Two pairs, one failed look-up, and one gene that has become a date.
fn workbook() -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    let rows = [["yeast", "human"], ["y1", "h1"], ["y2", ""], ["y3", ""]];
    sheet.write_row_matrix(0, 0, rows).unwrap();
    let failed = Formula::new("=NA()").set_result("#N/A");
    sheet.write(2, 1, failed).unwrap();
    let date = ExcelDateTime::from_ymd(2020, 9, 2).unwrap();
    let format = Format::new().set_num_format("d-mmm");
    sheet.write_with_format(3, 1, &date, &format).unwrap();
    book.save_to_buffer().unwrap()
}

#[test]
fn a_failed_formula_is_missing_and_no_name() {
    let mut lab = Lab::new();
    lab.write("b.xlsx", workbook());
    let map: Table = lab.get("read_map(dir + `b.xlsx`)");
    assert_eq!(texts(&map, "yeast"), ["y1", "y3"]);
    let parts = ["warning: ", "#N/A in row 3", "left out 1 row"];
    assert_has(&lab.notes(), &parts);
    let nodes: Table = lab.get("read_graph(dir + `b.xlsx`).nodes");
    assert_eq!(texts(&nodes, "node"), ["2020-09-02", "h1", "y1", "y3"]);
    lab.notes();
    let table: Table = lab.get("read_table(dir + `b.xlsx`)");
    assert_eq!(texts(&table, "human"), ["h1", "", "2020-09-02"]);
    assert_has(&lab.notes(), &["column \"human\", 1 name looks like dates"]);
}

#[test]
fn ids_that_pandas_made_floats_meet_whole_ones() {
    let mut lab = Lab::new();
    lab.run("let t = table(#{ source: [1.0, 2.0, 3.0], target: [2, 3, 1] });");
    for name in ["t.parquet", "t.arrow", "t.xlsx"] {
        lab.run(&format!("t.write(dir + `{name}`)"));
        let nodes: Table = lab.get(&format!("read_graph(dir + `{name}`).nodes"));
        assert_eq!(texts(&nodes, "node"), ["1", "2", "3"], "{name}");
    }
}

/// A column of each sort that is laid out in a way of its own.
fn frame() -> DataFrame {
    let names = ["a", "b", "a", "a name too long to stand in its view"];
    let lists = [1, 2, 0, 3].map(|length| Series::new("".into(), &names[..length]));
    let frame = df!(
        "name" => names,
        "count" => [Some(1_i64), None, Some(-3), Some(1 << 40)],
        "share" => [0.5, 0.25, 1.0, 2.0],
        "flag" => [Some(true), Some(false), None, Some(true)],
        "list" => lists,
    );
    frame.unwrap()
}

fn parquet_files() -> Vec<Vec<u8>> {
    let write = |compression| {
        let mut bytes = Vec::new();
        let writer = ParquetWriter::new(&mut bytes).with_compression(compression);
        writer.finish(&mut frame()).unwrap();
        bytes
    };
    let codecs = [ParquetCompression::Uncompressed, Default::default()];
    codecs.map(write).into()
}

fn arrow_files() -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for compression in [None, Some(IpcCompression::LZ4)] {
        for level in [CompatLevel::oldest(), CompatLevel::newest()] {
            let mut file = Vec::new();
            let writer = IpcWriter::new(&mut file).with_compression(compression);
            writer
                .with_compat_level(level)
                .finish(&mut frame())
                .unwrap();
            let mut stream = Vec::new();
            let writer = IpcStreamWriter::new(&mut stream).with_compression(compression);
            writer
                .with_compat_level(level)
                .finish(&mut frame())
                .unwrap();
            files.extend([file, stream]);
        }
    }
    files
}

#[test]
fn every_layout_is_read_whole_and_a_cut_file_is_refused() {
    let mut lab = Lab::new();
    for (format, files) in [("parquet", parquet_files()), ("arrow", arrow_files())] {
        let read = format!("read_table(dir + `f`, #{{ format: `{format}` }})");
        for bytes in files {
            lab.write("f", &bytes);
            assert_eq!(lab.get::<Table>(&read), Table::from(frame()));
            lab.write("f", &bytes[..bytes.len() - 20]);
            lab.fails(&read, &["the file is damaged"]);
        }
    }
}

/// Overwrites a few bytes. The length stays, so that the damage lies deep in a file that still
/// has its frame.
fn overwritten(random: &mut Rng, sample: &[u8]) -> Vec<u8> {
    const SIZES: [&[u8]; 4] = [
        b"\xff\xff\xff\x7f",
        b"\xfe\xff\xff\xff\x0f",
        b"\xfc\xff\xff\xff\xff\x07",
        b"\0\0\0\0\x10\0\0\0",
    ];
    let mut bytes = sample.to_vec();
    for _ in 0..1 << random.u8(..3) {
        let at = random.usize(..bytes.len());
        let with = match random.u8(..3) {
            0 => vec![random.u8(..)],
            1 => vec![bytes[at] ^ 1 << random.u8(..8)],
            _ => SIZES[random.usize(..SIZES.len())].to_vec(),
        };
        for (byte, new) in bytes[at..].iter_mut().zip(with) {
            *byte = new;
        }
    }
    bytes
}

/// Changes the XML within a workbook, where damage to the archive would stop at its checksum.
fn with_changed_part(random: &mut Rng, sample: &[u8]) -> Vec<u8> {
    const VALUES: &str = "-1 0 4294967295 99999999999999999999 1e308 XFD1048576 A0 ZZZZZZZZ1 \
                          A1:XFD1048576 e s d b inlineStr &#0; é";
    let values: Vec<&str> = VALUES.split(' ').collect();
    let parts = ["sheet1.xml", "Strings.xml", "styles.xml", "workbook.xml"];
    let target = parts[random.usize(..parts.len())];
    let mut archive = ::zip::ZipArchive::new(Cursor::new(sample)).unwrap();
    let mut changed = ::zip::ZipWriter::new(Cursor::new(Vec::new()));
    for i in 0..archive.len() {
        let mut part = archive.by_index(i).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let mut text = String::new();
        part.read_to_string(&mut text).unwrap();
        if name.contains(target) {
            // Each piece is an attribute's value, an element's text or some markup, and its end.
            let pieces = text.split_inclusive(['"', '<', '>']);
            let mut pieces: Vec<String> = pieces.map(str::to_owned).collect();
            for _ in 0..1 << random.u8(..3) {
                let at = random.usize(..pieces.len());
                let end = pieces[at].pop().unwrap_or(' ');
                pieces[at] = format!("{}{end}", values[random.usize(..values.len())]);
            }
            text = pieces.concat();
        }
        let stored = ::zip::CompressionMethod::Stored;
        let options = ::zip::write::SimpleFileOptions::default().compression_method(stored);
        changed.start_file(name, options).unwrap();
        changed.write_all(text.as_bytes()).unwrap();
    }
    changed.finish().unwrap().into_inner()
}

/// Reads the mutants in a process of their own with 4 GB, since an abort cannot be caught.
fn fuzz(format: &str, samples: &[Vec<u8>], mutate: fn(&mut Rng, &[u8]) -> Vec<u8>) {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first: usize = setting("HCSCRIPT_FUZZ_SEED", 0);
    let seeds = first..first + setting("HCSCRIPT_FUZZ_ROUNDS", 600);
    let lab = Lab::new();
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed as u64);
        let mutant = mutate(&mut random, &samples[seed % samples.len()]);
        lab.write(&format!("{seed}.bin"), mutant);
    }
    let script = format!(
        r#"for seed in {seeds:?} {{
            let path = `${{seed}}.bin`;
            print(path);
            try {{
                read_table(path, #{{ format: "{format}" }}).to_string();
                print("accepted");
            }} catch (error) {{
                assert(error.to_string().contains(path), `${{error}} does not name the file`);
            }}
        }}"#
    );
    let limited = r#"ulimit -v 4000000; ulimit -t 600; exec "$0" run --quiet --threads 2 s.rhai"#;
    let output = std::process::Command::new("sh")
        .args(["-c", limited, env!("CARGO_BIN_EXE_hcscript")])
        .current_dir(lab.write("s.rhai", script).parent().unwrap())
        .env_remove("RUST_BACKTRACE")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    let last = printed.lines().last();
    assert!(output.status.success(), "at {last:?}: {errors}");
    assert!((1..seeds.len()).contains(&printed.matches("accepted").count()));
}

#[test]
#[cfg(unix)]
fn damaged_parquet_is_read_or_refused() {
    fuzz("parquet", &parquet_files(), overwritten);
}

#[test]
#[cfg(unix)]
fn damaged_arrow_is_read_or_refused() {
    fuzz("arrow", &arrow_files(), overwritten);
}

#[test]
#[cfg(unix)]
fn a_damaged_workbook_is_read_or_refused() {
    fuzz("xlsx", &[workbook()], with_changed_part);
    fuzz("xlsx", &[workbook()], overwritten);
}
