// Redraws the panels of Michoel and Nachtergaele (2012), and two maps of other public data.
// The manual's page on pictures says where the data are published.
// Try --set data=FOLDER --set out=FOLDER --set formats=svg,png,pdf
let data = param("data", script_dir() + "/../../shared/data") + "/";
let out = param("out", "paper-figures") + "/";
let formats = param("formats", ["pdf"]);
let save = |name, picture| {
    for format in formats { picture.write(`${out}${name}.${format}`); }
};

// The rows of a node in a clustering, the cluster that holds it most often first.
fn rows_of(found, node) {
    let members = found.nodes;
    members.filter(members["node"] == node).sort("degree", #{ descending: true })
}

// The alignment of yeast and human: two complexes and a functional network.
let yeast = read_graph(data + "yeast-human/Xu.txt", #{ name: "yeast" });
let human = read_graph(data + "yeast-human/Yu.txt", #{ name: "human" });
let aligned = interologs(yeast, human, read_map(data + "yeast-human/Z_ortho_yeast_human.txt")).cluster();
save.call("mcm", aligned.plot(19, #{ title: "The MCM complex (cluster 19)" }));
save.call("v-atpase", aligned.plot(1, #{ title: "The V-ATPase (cluster 1)" }));
save.call("tbp", aligned.plot(48, #{ title: "The network around TBP (cluster 48)" }));
save.call("proteasome", aligned.plot(0, #{ title: "The proteasome (cluster 0)" }));
save.call("scores", aligned.plot_scores());

// SGD's table of GO slim terms also gives each yeast ORF its gene's name.
let slim = read_table(data + "annotations/go_slim_mapping.tab", #{ header: false });
let genes = slim.select([0, 1]).rename(["node", "label"]).drop_nulls().unique();
let processes = slim.filter(slim[3] == "P").select([4, 1]).rename(["set", "node"]).drop_nulls();
save.call("enrichment", aligned.enrich(processes, #{ kind: "yeast" }).plot_enrichment());

// Paths from knocked-out regulators to the genes that respond.
let binding = read_graph(data + "regulation/mac2.txt", #{ directed: true });
let paths = shortest_paths(binding, read_table(data + "regulation/hu.txt")).cluster().with_labels(genes);
let clusters = paths.clusters;
let combinatorial = clusters.filter(clusters["sources"] > 2).row(0).cluster;
let hierarchical = clusters.filter(clusters["sources"] == 1).row(0).cluster;
save.call("combinatorial", paths.plot(combinatorial));
save.call("hierarchical", paths.plot(hierarchical));

// A folksonomy, for which last.fm stands in for the paper's CiteULike.
let parts = ["", "_2"].map(|part| read_table(`${data}lastfm/user_taggedartists${part}.dat`));
let kinds = ["user", "artist", "tag"];
let triples = tuples(concat(parts).select([0, 1, 2]).rename(kinds), kinds);
let tags = read_table(data + "lastfm/tags.dat").rename(["node", "label"]).with_column("kind", "tag");
let tagged = triples.cluster().with_labels(tags);
save.call("overlap", tagged.plot_map(#{ top: 100, min: 0.5, title: "Overlap of the best 100 last.fm clusters" }));
save.call("tagging", tagged.plot(0, #{ max_nodes: 90 }));

// How large the clusters of the three studies are.
let sizes = concat([
    aligned.clusters.select(["edges"]).with_column("study", "alignment"),
    paths.clusters.select(["edges"]).with_column("study", "paths"),
    tagged.clusters.select(["edges"]).with_column("study", "last.fm"),
]);
save.call("sizes", sizes.plot_histogram("edges", #{
    by: "study", log_x: true, log_y: true,
    title: "Sizes of the clusters", x_label: "hyperedges", y_label: "clusters",
}));

// Beyond the paper: the communities of last.fm, and the modules of Collins' network.
let communities = triples.communities().with_labels(tags);
save.call("communities", communities.plot_map(#{ top: 20, max_links: 60, title: "The communities of last.fm" }));
save.call("community", communities.plot(0, #{ max_nodes: 90 }));
let collins = read_graph(data + "complexes/collins2007.txt", #{ weight: 2 });
let modules = hypergraph(collins).modules().with_labels(genes);
save.call("modules", modules.plot_map(#{ top: 80, title: "The best modules of Collins' network" }));
save.call("module", modules.plot(0));
print(`wrote the figures into ${out}`);
