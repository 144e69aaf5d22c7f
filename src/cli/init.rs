//! `hcscript init`: the shipped scripts and their data, built into the program.

use std::path::{Path, PathBuf};

use crate::formats::output::{Staged, stage};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Template {
    /// Conserved modules of two networks
    Align,
    /// Modules of one weighted network, such as protein complexes
    Complexes,
    /// Conserved modules of co-expressed genes in two species
    Coexpression,
    /// Tested modules around a list of genes
    Disease,
    /// Modules of co-expressed genes, and the traits that they go with
    Traits,
    /// Communities of users, items and tags
    Folksonomy,
    /// Clusters of regulatory paths
    Paths,
    /// Clusters of network motifs
    Motifs,
    /// Communities and the layers that they are dense in
    Multislice,
    /// Scores, bounds and sizes on random geometric graphs
    Geometric,
}

/// A file of the folder `scripts`.
struct Shipped {
    path: &'static str,
    text: &'static str,
}

macro_rules! shipped {
    ($($part:literal),*) => {
        Shipped {
            path: concat!($($part),*),
            text: include_str!(concat!("../../scripts/", $($part),*)),
        }
    };
}

/// The script called `$name`, and then each of its tables.
macro_rules! files {
    ($name:literal $(, $table:literal)*) => {
        &[
            shipped!($name, ".rhai"),
            $(shipped!("synthetic/", $name, "-", $table, ".tsv"),)*
        ]
    };
}

impl Template {
    fn files(self) -> &'static [Shipped] {
        match self {
            Self::Align => files!("align", "first", "second", "orthologs"),
            Self::Complexes => files!("complexes", "network", "truth"),
            Self::Coexpression => files!("coexpression", "first", "second", "orthologs"),
            Self::Disease => files!("disease", "network", "genes", "truth"),
            Self::Traits => files!("traits", "matrix", "traits"),
            Self::Folksonomy => files!("folksonomy", "tags"),
            Self::Paths => files!("paths", "network", "pairs"),
            Self::Motifs => files!("motifs", "network"),
            Self::Multislice => files!("multislice", "network"),
            Self::Geometric => files!("geometric"),
        }
    }
}

/// Writes all the template's files or none, and returns what to tell the user.
pub(super) fn write(template: Template, folder: &Path) -> Result<String> {
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let files = template.files();
    let paths: Vec<PathBuf> = files.iter().map(|file| folder.join(file.path)).collect();
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let error = Error::argument("the file exists already, so nothing was written");
        let hint = "give another folder after the template's name";
        return Err(error.in_file(path).with_hint(hint));
    }
    let mut staged = Vec::new();
    let mut message = String::new();
    for (path, file) in paths.iter().zip(files) {
        staged.push(stage(path, &Monitor::default(), |out| {
            Ok(out.write_all(file.text.as_bytes())?)
        })?);
        message += &format!("Wrote {}\n", path.display());
    }
    staged.into_iter().try_for_each(Staged::commit)?;
    Ok(format!(
        "{message}Next: hcscript run {}\n",
        paths[0].display()
    ))
}
