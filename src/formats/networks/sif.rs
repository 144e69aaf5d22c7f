//! Cytoscape's simple interaction format: `source interaction target...`, or a node alone.

use crate::formats::input::cells::Cells;
use crate::formats::input::request::Request;
use crate::formats::input::sample::{Sample, each_line, is_decimal};
use crate::formats::input::{Text, tabs, trim};
use crate::model::error::{Error, Result};
use crate::table::Table;
use crate::text::words::quoted;

/// The interaction types that Cytoscape's manual lists.
const TYPES: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];

pub(crate) fn fits(sample: &Sample<'_>) -> bool {
    let is_link = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().take(3).collect();
        words.len() == 3 && TYPES.contains(&words[1])
    };
    sample.request.options.header.is_none()
        && !sample.rows.is_empty()
        && sample.lines(&['#']).take(20).all(is_link)
}

/// Words are split by tabs if the file has any, and else by spaces.
pub(crate) fn read(text: &Text, request: &Request<'_>) -> Result<Table> {
    // SIF has no comments, so a line is taken for one only if it starts "# " and has no tab.
    let is_comment =
        |line: &str| request.options.comments && line.starts_with("# ") && !line.contains('\t');
    let lines = text.content(&[]).filter(|(_, line)| !is_comment(line));
    let has_tabs = lines.clone().any(|(_, line)| trim(line).contains('\t'))
        || lines.clone().all(|(_, line)| line.contains('\t'));
    let mut cells = Cells::of_pairs(["source", "target", "layer"])?;
    cells.name_columns = 3;
    cells.has_lone_nodes = true;
    each_line(lines, request, |number, line| {
        let words: Vec<&str> = if has_tabs {
            tabs(trim(line))
        } else {
            let words = line.split([' ', '\t']).map(trim);
            words.filter(|word| !word.is_empty()).collect()
        };
        match &words[..] {
            [node] => cells.push(number, [node, "", ""]),
            [_, _, target, last]
                if request.options.format.is_none() && is_decimal(last) && !is_decimal(target) =>
            {
                Err(weight_or_target(last))
            }
            [source, layer, targets @ ..] if !targets.is_empty() && !layer.is_empty() => {
                let mut targets = targets.iter().filter(|target| !target.is_empty());
                targets.try_for_each(|target| cells.push(number, [source, target, layer]))
            }
            _ => Err(Error::data(
                "a line of SIF has one node, or a source, an interaction and targets",
            )
            .with_hint("for a plain list of links, give format: \"delimited\"")),
        }
    })?;
    cells.finish(request)
}

fn weight_or_target(word: &str) -> Error {
    let word = quoted(word);
    Error::data(format!(
        "{word} could be a weight, but in SIF it is a second target"
    ))
    .with_hint("give format: \"sif\", or format: \"delimited\" with target: 2, layer: 1, weight: 3")
}
