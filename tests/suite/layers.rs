//! Dependencies point inward. In one package the compiler does not see to that, so this does.

use crate::support::files;

/// From the innermost out.
const LAYERS: [&str; 9] =
    ["model", "cluster", "builders", "table", "formats", "picture", "script", "notebook", "cli"];

fn assert_without(layer: &str, forbidden: &[String]) {
    let sources: Vec<_> = files(format!("src/{layer}"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|e| e == "rs"))
        .collect();
    assert!(sources.len() > 1, "{layer} has no files");
    for path in sources {
        let text = std::fs::read_to_string(&path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let found = forbidden.iter().find(|word| line.contains(*word));
            assert!(found.is_none(), "{} has {found:?}: {line}", path.display());
        }
    }
}

#[test]
fn the_core_knows_neither_rhai_nor_polars_and_never_prints() {
    // The root re-exports every layer, so the core names its imports by their modules.
    let roots = ('A'..='Z').chain(['{', '*']).map(|first| format!("crate::{first}"));
    let words = ["rhai", "polars", "print!", "println!", "dbg!", "stdout", "stderr"].map(str::to_owned);
    let forbidden: Vec<String> = roots.chain(words).collect();
    LAYERS[..3].iter().for_each(|layer| assert_without(layer, &forbidden));
}

#[test]
fn no_layer_imports_one_further_out() {
    for (i, layer) in LAYERS.iter().enumerate() {
        let outer = LAYERS[i + 1..].iter().map(|outer| format!("crate::{outer}::"));
        assert_without(
            layer,
            &outer.chain((*layer != "script").then(|| "rhai::".to_owned())).collect::<Vec<_>>(),
        );
    }
}
