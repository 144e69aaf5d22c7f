//! The options of readers and writers.

use crate::model::error::{Error, Result};
use crate::model::options::{choices, options};
use crate::table::ColumnRef;
use crate::text::words::quoted;

choices! {
    /// A format that is read as a table.
    pub enum Format {
        /// Text in columns, with whichever separator it has.
        Delimited = "delimited",
        /// Text with commas, or with semicolons as spreadsheets write it in much of the world.
        Csv = "csv",
        /// Text with tabs.
        Tsv = "tsv",
        /// An Excel workbook.
        Xlsx = "xlsx",
        /// Apache Parquet.
        Parquet = "parquet",
        /// Apache Arrow's file format, also called Feather.
        Arrow = "arrow",
        /// A JSON array of one object for each row.
        Json = "json",
        /// Cytoscape's simple interaction format.
        Sif = "sif",
        /// BioGRID TAB2 or TAB3.
        Biogrid = "biogrid",
        /// PSI-MITAB 2.5 to 2.8.
        Mitab = "mitab",
        /// STRING's links files.
        StringLinks = "string",
        /// BLAST's tabular output, formats 6 and 7.
        Blast = "blast",
        /// InParanoid's SQL table or its table of groups.
        Inparanoid = "inparanoid",
        /// OrthoFinder's orthogroups.
        Orthofinder = "orthofinder",
        /// An export of homologues from Ensembl's BioMart.
        Biomart = "biomart",
        /// Gene sets, one a line.
        Gmt = "gmt",
        /// The Gene Ontology's annotation format.
        Gaf = "gaf",
    }
}

choices! {
    /// A format of hypergraph files.
    pub enum HypergraphFormat {
        /// SCHype's: nodes split by tabs or spaces, `|` before targets and `>` before a weight.
        Schype = "schype",
        /// One hyperedge a line, with any one separator between its nodes.
        Lines = "lines",
        /// The Hypergraph Interchange Format.
        Hif = "hif",
        /// The format of hMETIS.
        Hmetis = "hmetis",
    }
}

options! {
    /// How to read a table. Whatever is left out is detected.
    pub struct ReadOptions {
        /// The file's format.
        format: Option<Format> = None,
        /// What stands between cells; a space means any run of spaces and tabs.
        separator: Option<String> = None,
        /// Whether the first row names the columns.
        header: Option<bool> = None,
        /// The number of lines to pass over first.
        skip: usize = 0,
        /// The text's encoding, by a label such as `latin1` or `shift_jis`.
        encoding: Option<String> = None,
        /// A workbook's sheet, by name or by position from 0. It must be given if several hold data.
        sheet: Option<ColumnRef> = None,
        /// The decimal mark, `.` or `,`. Default: a point, or either after semicolons.
        decimal: Option<String> = None,
        /// Whether lines that start with `#` are comments.
        comments: bool = true,
        /// Keep the apostrophes that guard formulas in a `.csv`.
        raw: bool = false,
        /// The two species to pair, of a file of orthogroups. Needed if it has more.
        species: Option<[String; 2]> = None,
    }
}

options! {
    /// Which columns [`read_map`](crate::read_map) pairs.
    pub struct MapOptions {
        /// The names in the first network. Default: the first column.
        source: Option<ColumnRef> = None,
        /// The names in the second network. Default: the second column.
        target: Option<ColumnRef> = None,
    }
}

options! {
    /// Which columns [`read_sets`](crate::read_sets) takes.
    pub struct SetOptions {
        /// The sets' names. Default: by the headers, or else the first of two columns.
        set: Option<ColumnRef> = None,
        /// The nodes' names. Default: by the headers, or else the second of two columns.
        node: Option<ColumnRef> = None,
    }
}

options! {
    /// How to read a hypergraph. Whatever is left out is detected.
    pub struct ReadHypergraphOptions {
        /// The file's format.
        format: Option<HypergraphFormat> = None,
        /// What stands between nodes, in the format `lines`.
        separator: Option<String> = None,
        /// The text's encoding.
        encoding: Option<String> = None,
    }
}

options! {
    /// How to write a file.
    pub struct WriteOptions {
        /// Leave text in a `.csv` as it is, even if a spreadsheet would run it.
        raw: bool = false,
    }
}

impl ReadOptions {
    pub(super) fn check(&self) -> Result<()> {
        if let Some(separator) = self
            .separator
            .as_ref()
            .filter(|text| text.is_empty() || text.contains(['"', '\n', '\r']))
        {
            return Err(Error::argument(format!(
                "separator cannot be {}",
                quoted(separator)
            )));
        }
        match self.decimal.as_deref() {
            None | Some("." | ",") => Ok(()),
            Some(other) => Err(Error::argument(format!(
                "decimal must be \".\" or \",\", got {}",
                quoted(other)
            ))),
        }
    }
}
