"""pandas opens a saved clustering as the manual says, and the format is as the manual describes it."""

import json
import re
import zipfile

import pandas as pd
import pytest

from support import ROOT

TABLES = ["clusters", "nodes", "edges", "links"]


@pytest.fixture
def archive(run, tmp_path):
    copies = "".join(f'found.{name}.write("{name}.parquet");' for name in TABLES)
    run(f'let found = cliques(geometric_graph(200, 0.1, 1), 3).modules(); found.write("triangles.hcs"); {copies}')
    with zipfile.ZipFile(tmp_path / "triangles.hcs") as opened:
        yield opened


def read(archive, name):
    return pd.read_parquet(archive.open(f"{name}.parquet"))


def test_the_tables_are_those_of_a_script(archive, tmp_path):
    assert archive.testzip() is None
    for name in TABLES:
        pd.testing.assert_frame_equal(read(archive, name), pd.read_parquet(tmp_path / f"{name}.parquet"))


def test_the_snippet_of_the_manual_runs(archive, tmp_path, monkeypatch):
    snippet = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "saving.md").read_text(), re.DOTALL)[1]
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(snippet, names)  # noqa: S102
    assert names["manifest"]["version"] == 1
    assert names["genes"].map(len).tolist() == read(archive, "clusters")["nodes"].tolist()


def test_the_hyperedges_follow_from_the_described_tables(archive):
    names = read(archive, "hypergraph/nodes")["node"]
    members = iter(names[read(archive, "hypergraph/members")["node"]])
    hyperedges = [[next(members) for _ in range(size)] for size in read(archive, "hypergraph/edges")["size"]]
    assert hyperedges == read(archive, "edges")["nodes"].map(list).tolist()
    assert json.load(archive.open("manifest.json"))["steps"][0]["builder"] == {"call": "cliques", "k": 3}
