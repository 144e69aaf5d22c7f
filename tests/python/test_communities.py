"""The modularity that `communities` reports is igraph's for the same partition."""

import itertools
import random
import subprocess

import igraph
import polars as pl
import pytest

from support import HCSCRIPT

SCRIPT = """
let found = read_hypergraph("edges.txt").communities(#{ resolution: param("resolution", 1.0) });
found.assignment.write("parts.csv");
print(found.modularity);
"""


@pytest.mark.parametrize("resolution", [0.5, 1, 2])
def test_modularity_is_igraphs(tmp_path, resolution):
    draw = random.Random(1)
    edges = []
    for size in [2, 3, 4, 7] * 150 + [80, 90]:
        start = draw.randrange(400)
        edges.append(draw.sample(range(start, start + 5 * size), size))
    (tmp_path / "edges.txt").write_text("".join(" ".join(f"n{node}" for node in edge) + "\n" for edge in edges))
    (tmp_path / "run.rhai").write_text(SCRIPT)
    command = [HCSCRIPT, "run", "run.rhai", "--set", f"resolution={resolution}"]
    ours = float(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)

    pairs = [(f"n{a}", f"n{b}", 1 / (len(edge) - 1)) for edge in edges for a, b in itertools.combinations(edge, 2)]
    graph = igraph.Graph.TupleList(pairs, weights=True)
    part = dict(pl.read_csv(tmp_path / "parts.csv").select("node", "cluster").iter_rows())
    membership = [part[name] for name in graph.vs["name"]]
    assert ours == pytest.approx(graph.modularity(membership, "weight", resolution), abs=1e-12)
    assert all(community.is_connected() for community in igraph.VertexClustering(graph, membership).subgraphs())
