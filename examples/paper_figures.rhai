// Redraws the panels of Michoel and Nachtergaele (2012), and adds maps of communities and modules.
// --set data=FOLDER names the data of docs/data.md. Try also --set studies=alignment --set formats=svg,png,pdf
let data = param("data") + "/";
let studies = param("studies", ["alignment", "paths", "tags", "complexes"]);
let out = param("out", "paper-figures");
let formats = param("formats", ["pdf"]);
let save = |name, picture| {
    for format in formats { picture.write(`${out}/${name}.${format}`); }
};
let sizes = [];

// SGD's table of GO slim terms also gives each yeast ORF the name of its gene.
let slim = read_table(data + "annotations/go_slim_mapping.tab", #{ header: false });
let genes = slim.select([0, 1]).rename(["node", "label"]).drop_nulls().unique();

// Yeast and human: three conserved complexes, and a network that joins several.
if "alignment" in studies {
    let yeast = read_graph(data + "yeast-human/Xu.txt", #{ name: "yeast" });
    let human = read_graph(data + "yeast-human/Yu.txt", #{ name: "human" });
    let orthologs = read_map(data + "yeast-human/Z_ortho_yeast_human.txt");
    let found = interologs(yeast, human, orthologs).cluster();
    save.call("mcm", found.plot(19, #{ title: "The MCM complex (cluster 19)" }));
    save.call("v-atpase", found.plot(1, #{ title: "The V-ATPase (cluster 1)" }));
    save.call("proteasome", found.plot(0, #{ title: "The proteasome (cluster 0)" }));
    save.call("tbp", found.plot(48, #{ title: "The network around TBP (cluster 48)" }));
    save.call("scores", found.plot_scores());
    let processes = slim.filter(slim[3] == "P").select([4, 1]).rename(["set", "node"]).drop_nulls();
    let enriched = found.enrich(processes, #{ kind: "yeast" });
    save.call("enrichment", enriched.plot_enrichment(#{ max_sets: 16, max_clusters: 10 }));
    sizes.push(found.clusters.select(["edges", "nodes"]).with_column("study", "alignment"));
}

// Paths from knocked-out regulators to the genes that respond.
if "paths" in studies {
    let binding = read_graph(data + "regulation/mac2.txt", #{ directed: true, name: "binds" });
    let responses = read_table(data + "regulation/hu.txt");
    let found = shortest_paths(binding, responses).cluster().with_labels(genes);
    let clusters = found.clusters;
    let several = clusters.filter(clusters["sources"] > 2).row(0).cluster;
    let single = clusters.filter(clusters["sources"] == 1).row(0).cluster;
    save.call("combinatorial", found.plot(several, #{ title: `A combinatorial path cluster (cluster ${several})` }));
    save.call("hierarchical", found.plot(single, #{ title: `A hierarchical path cluster (cluster ${single})` }));
    sizes.push(clusters.select(["edges", "nodes"]).with_column("study", "paths"));
}

// A folksonomy. Here last.fm stands in for the paper's CiteULike.
if "tags" in studies {
    let parts = ["", "_2"].map(|part| read_table(`${data}lastfm/user_taggedartists${part}.dat`));
    let kinds = ["user", "artist", "tag"];
    let triples = tuples(concat(parts).select([0, 1, 2]).rename(kinds), kinds);
    let tags = read_table(data + "lastfm/tags.dat").rename(["node", "label"]).with_column("kind", "tag");
    let found = triples.cluster().with_labels(tags);
    save.call("overlap", found.plot_map(#{ top: 100, min: 0.5, title: "Overlap of the best 100 clusters of last.fm" }));
    sizes.push(found.clusters.select(["edges", "nodes"]).with_column("study", "last.fm"));

    let communities = triples.communities().with_labels(tags);
    save.call("communities", communities.plot_map(#{ top: 20, max_links: 50, title: "The communities of last.fm" }));
    save.call("two-communities", communities.plot([0, 1], #{ max_nodes: 110, max_links: 300 }));
}

// The protein complexes in the weighted network of Collins and others (2007).
if "complexes" in studies {
    let collins = read_graph(data + "complexes/collins2007.txt", #{ weight: 2, name: "interaction" });
    let found = hypergraph(collins).modules().with_labels(genes);
    save.call("modules", found.plot_map(#{ top: 50, title: "The best 50 modules of Collins' network" }));
    save.call("module", found.plot(0));
}

if !sizes.is_empty() {
    for counted in [#{ column: "edges", word: "hyperedges" }, #{ column: "nodes", word: "nodes" }] {
        save.call(`sizes-${counted.word}`, concat(sizes).plot_histogram(counted.column, #{
            by: "study", log_x: true, log_y: true,
            title: "Sizes of the clusters", x_label: counted.word, y_label: "clusters",
        }));
    }
}
print(`wrote the figures into ${out}`);
