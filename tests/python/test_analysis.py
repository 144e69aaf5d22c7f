"""Comparison and enrichment, against scikit-learn, SciPy and GOATOOLS."""

import random

import numpy as np
import polars as pl
import pytest
from goatools.go_enrichment import GOEnrichmentStudy
from goatools.obo_parser import GODag
from scipy.optimize import linear_sum_assignment
from scipy.stats import false_discovery_control, hypergeom
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

from support import DATA

SLIM = DATA / "formats" / "obo" / "goslim_generic.obo"


def write_sets(path, sets):
    rows = [(name, node) for name, nodes in sets.items() for node in nodes]
    pl.DataFrame(rows, schema=["set", "node"], orient="row").write_parquet(path)


def read_clusters(path):
    nodes = pl.read_parquet(path).group_by("cluster").agg("node")
    return {cluster: set(members) for cluster, members in nodes.iter_rows()}


@pytest.mark.parametrize(("parts", "min_edges"), [(1, 1), (2, 10_000), (5, 1), (12, 8), (300, 3)])
def test_ari_and_nmi_are_scikit_learns(run, tmp_path, parts, min_edges):
    chance = random.Random(parts)
    # The reference leaves out some nodes, and names some that the hypergraph lacks.
    labels = {str(node): f"part {chance.randrange(parts)}" for node in range(50, 320)}
    write_sets(tmp_path / "known.parquet", {part: [n for n in labels if labels[n] == part] for part in labels.values()})
    run(f"""
        let found = cliques(geometric_graph(300, 0.08, 1), 2).cluster(#{{ min_edges: {min_edges} }});
        found.assignment.write("assignment.parquet");
        found.compare(read_table("known.parquet")).write("row.parquet");
    """)
    ours = pl.read_parquet(tmp_path / "assignment.parquet").filter(pl.col("node").is_in(list(labels)))
    found = [f"alone {node}" if cluster is None else str(cluster) for _, node, cluster in ours.iter_rows()]
    known = [labels[node] for node in ours["node"]]
    row = pl.read_parquet(tmp_path / "row.parquet").row(0, named=True)
    assert row["ari"] == pytest.approx(adjusted_rand_score(known, found), abs=1e-12)
    assert row["nmi"] == pytest.approx(normalized_mutual_info_score(known, found), abs=1e-12)


def test_mmr_is_the_best_assignment_among_thousands_of_sets(run, tmp_path):
    chance = random.Random(1)
    clusters = [{f"n{node}" for node in range(start, start + 5)} for start in range(0, 10_000, 5)]
    starts = [chance.randrange(9980) for _ in range(3000)]
    sets = {frozenset(f"n{start + step}" for step in chance.sample(range(14), 7)) for start in starts}
    write_sets(tmp_path / "known.parquet", {str(i): nodes for i, nodes in enumerate(sets)})
    (tmp_path / "edges.txt").write_text("".join(" ".join(nodes) + "\n" for nodes in clusters))
    run("""
        let found = read_hypergraph("edges.txt").cluster();
        found.compare(read_table("known.parquet"), #{ min_overlap: 0 }).write("row.parquet");
    """)
    scores = np.zeros((len(clusters), len(sets)))
    for column, nodes in enumerate(sets):
        for row in {int(node[1:]) // 5 for node in nodes}:
            scores[row, column] = len(clusters[row] & nodes) ** 2 / 35
    best = scores[linear_sum_assignment(scores, maximize=True)].sum()
    assert pl.read_parquet(tmp_path / "row.parquet")["mmr"][0] == pytest.approx(best / len(sets), rel=1e-12)


def test_propagated_counts_and_p_values_are_goatools(run, tmp_path):
    dag = GODag(str(SLIM), optional_attrs={"relationship"}, prt=None)
    chance = random.Random(1)
    # The keys include the alternative ids.
    ids = sorted(dag)
    genes = [f"gene{i}" for i in range(300)]
    direct = {gene: set(chance.sample(ids, chance.randrange(4))) for gene in genes}
    for start in range(0, 300, 30):
        planted = chance.choice(ids)
        for gene in genes[start : start + 20]:
            direct[gene].add(planted)
    write_sets(tmp_path / "sets.parquet", {term: [gene for gene in genes if term in direct[gene]] for term in ids})
    (tmp_path / "edges.txt").write_text("".join(" ".join(genes[i : i + 30]) + "\n" for i in range(0, 300, 30)))
    run(f"""
        let found = read_hypergraph("edges.txt").cluster();
        found.nodes.write("nodes.parquet");
        found.enrich(read_table("sets.parquet"), #{{ ontology: read_ontology(`{SLIM}`) }}).write("rows.parquet");
    """)
    rows = pl.read_parquet(tmp_path / "rows.parquet")
    ours = {(row["cluster"], row["set"]): row for row in rows.iter_rows(named=True)}

    associations = {gene: {dag[term].item_id for term in terms} for gene, terms in direct.items() if terms}
    study = GOEnrichmentStudy(genes, associations, dag, propagate_counts=True, relationships={"part_of"}, log=None)
    tests = {}
    for cluster, members in read_clusters(tmp_path / "nodes.parquet").items():
        for result in study.run_study(members, prt=None):
            # GOATOOLS' test is two-sided. Ours is the upper tail of the same distribution.
            tail = hypergeom.sf(result.study_count - 1, result.pop_n, result.pop_count, result.study_n)
            tests[cluster, result.GO] = (result, tail)
    assert set(ours) == {key for key, (result, _) in tests.items() if result.study_count > 0}
    q_values = dict(zip(tests, false_discovery_control([tail for _, tail in tests.values()]), strict=True))
    one_tailed = 0
    for key, row in ours.items():
        result, tail = tests[key]
        assert (row["hits"], row["size"], row["set_size"]) == (result.study_count, result.study_n, result.pop_count)
        assert (row["nodes"], row["name"]) == (sorted(result.study_items), result.name)
        assert row["namespace"] == result.goterm.namespace
        assert row["p_value"] == pytest.approx(tail, rel=1e-9)
        assert row["q_value"] == pytest.approx(q_values[key], rel=1e-9)
        # If even a count of zero is likelier than this one, the lower tail adds nothing.
        none, seen = hypergeom.pmf([0, result.study_count], result.pop_n, result.pop_count, result.study_n)
        if none > 1.01 * seen:
            one_tailed += 1
            assert row["p_value"] == pytest.approx(result.p_uncorrected, rel=1e-9)
    assert one_tailed > 100
