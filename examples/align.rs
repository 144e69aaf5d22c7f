//! Aligns two synthetic networks through the typed API: `cargo run --release --example align`.

use hcscript::{
    ClusterOptions, GraphOptions, InterologOptions, MapOptions, Monitor, ReadOptions, Result,
};
use hcscript::{interologs, read_graph, read_map};

fn main() -> Result<()> {
    let monitor = Monitor::with_listener(|note| eprintln!("note: {note}"));
    let file = |name: &str| {
        format!(
            "{}/scripts/synthetic/align-{name}.tsv",
            env!("CARGO_MANIFEST_DIR")
        )
    };
    let read = ReadOptions::default();
    let network = |name: &str| {
        read_graph(
            file(name),
            &read,
            &GraphOptions::default().name(Some(name.into())),
            &monitor,
        )
    };
    let orthologs = read_map(file("orthologs"), &read, &MapOptions::default(), &monitor)?;

    let hypergraph = interologs(
        &network("first")?,
        &network("second")?,
        &orthologs,
        &InterologOptions::default(),
        &monitor,
    )?;
    let found = hypergraph.cluster(&ClusterOptions::default().min_edges(2), &monitor)?;

    let clusters = found.clusters()?;
    println!("{clusters}");
    // From here on it is plain Polars.
    let sizes = clusters.frame().column("nodes")?.as_materialized_series();
    println!(
        "{} modules with {} proteins",
        sizes.len(),
        sizes.sum::<i64>()?
    );
    Ok(())
}
