//! `hcscript init`: the shipped scripts and their data, built into the program.

use std::path::Path;

use crate::formats::output::{Staged, stage};
use crate::model::error::{Error, Result};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Template {
    /// Conserved modules of two networks
    Align,
    /// Modules of one weighted network, such as protein complexes
    Complexes,
    /// Conserved modules of co-expressed genes in two species
    Coexpression,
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

impl Template {
    /// Each file's path and text, the script first.
    fn files(self) -> &'static [(&'static str, &'static str)] {
        macro_rules! files {
            ($name:literal $(, $table:literal)*) => {
                &[files!(@ concat!($name, ".rhai")) $(, files!(@ concat!("synthetic/", $name, "-", $table, ".tsv")))*]
            };
            (@ $path:expr) => {
                ($path, include_str!(concat!("../../scripts/", $path)))
            };
        }
        match self {
            Self::Align => files!("align", "first", "second", "orthologs"),
            Self::Complexes => files!("complexes", "network", "truth"),
            Self::Coexpression => files!("coexpression", "first", "second", "orthologs"),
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
    let files: Vec<_> = template
        .files()
        .iter()
        .map(|(name, text)| (folder.join(name), text))
        .collect();
    if let Some((path, _)) = files
        .iter()
        .find(|(path, _)| path.symlink_metadata().is_ok())
    {
        return Err(
            Error::argument("the file exists already, so nothing was written")
                .in_file(path)
                .with_hint("give another folder after the template's name"),
        );
    }
    let staged = files
        .iter()
        .map(|(path, text)| stage(path, |out| Ok(out.write_all(text.as_bytes())?)));
    staged
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .try_for_each(Staged::commit)?;
    let written: String = files
        .iter()
        .map(|(path, _)| format!("Wrote {}\n", path.display()))
        .collect();
    Ok(format!(
        "{written}Next: hcscript run {}\n",
        files[0].0.display()
    ))
}
