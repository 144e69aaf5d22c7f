// 85 million cliques are within max_edges, but each has 20 nodes.
cliques(geometric_graph(31, 2.0, 1), 20);
