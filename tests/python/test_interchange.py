"""Other tools read our files, and we read theirs."""

import datetime
import decimal
import json

import jsonschema
import networkx
import openpyxl
import pandas as pd
import polars as pl
import pytest
import xgi
from scipy import stats

from support import AWKWARD, DATA

NAMES = json.dumps(AWKWARD, ensure_ascii=False)


def test_xgi_reads_our_hif(run, tmp_path):
    run(f"""
        hypergraph([#{{ nodes: {NAMES}, weight: 2.5 }}, ["007", "x"]]).write("plain.json");
        hypergraph([#{{ sources: ["a", "b"], targets: ["b", "c"], weight: 0.25 }}]).write("directed.json");""")
    schema = json.loads((DATA / "hif" / "hif_schema.json").read_text())
    for name in ["plain.json", "directed.json"]:
        jsonschema.validate(json.loads((tmp_path / name).read_text()), schema)
    plain, directed = (xgi.read_hif(tmp_path / name) for name in ["plain.json", "directed.json"])
    assert plain.edges.members() == [set(AWKWARD), {"007", "x"}]
    assert plain.edges.attrs("weight").aslist() == [2.5, 1]
    assert (directed.edges.tail(0), directed.edges.head(0)) == ({"a", "b"}, {"b", "c"})
    assert directed.edges[0]["weight"] == 0.25


def test_we_read_xgis_hif(run, tmp_path):
    plain, directed = xgi.Hypergraph(), xgi.DiHypergraph()
    plain.add_edge([1, 2, "x"], weight=2.5)
    directed.add_edge((["a", "b"], ["c"]), weight=0.25)
    xgi.write_hif(plain, tmp_path / "plain.json")
    xgi.write_hif(directed, tmp_path / "directed.json")
    run('for name in ["plain", "directed"] { read_hypergraph(name + ".json").edges.write(name + ".parquet"); }')
    (edge,) = pl.read_parquet(tmp_path / "plain.parquet").to_dicts()
    assert (set(edge["nodes"]), edge["weight"]) == ({"1", "2", "x"}, 2.5)
    (edge,) = pl.read_parquet(tmp_path / "directed.parquet").to_dicts()
    assert (set(edge["sources"]), edge["targets"], edge["weight"]) == ({"a", "b"}, ["c"], 0.25)


def test_polars_and_pandas_read_our_tables(run, tmp_path):
    run(f"""
        let edges = hypergraph([{NAMES}, ["a", "b"]]).cluster(#{{ top: 1 }}).edges;
        for extension in ["parquet", "arrow", "json", "csv"] {{ edges.write("edges." + extension); }}""")
    wanted = {"cluster": [None, 0], "edge": [0, 1], "weight": [1.0, 1.0], "nodes": [AWKWARD, ["a", "b"]]}
    for read, extension in [(pl.read_parquet, "parquet"), (pl.read_ipc, "arrow"), (pl.read_json, "json")]:
        assert read(tmp_path / f"edges.{extension}").to_dict(as_series=False) == wanted
    assert list(pd.read_parquet(tmp_path / "edges.parquet")["nodes"][0]) == AWKWARD
    assert list(pd.read_feather(tmp_path / "edges.arrow")["nodes"][0]) == AWKWARD
    assert json.loads(pd.read_csv(tmp_path / "edges.csv")["nodes"][0]) == AWKWARD


def test_we_read_every_column_type_of_polars_and_pandas(run, tmp_path):
    frame = pl.DataFrame(
        {
            "source": pl.Series(["007", "b"], dtype=pl.Categorical),
            "target": pl.Series(["b", "c"], dtype=pl.Enum(["b", "c"])),
            "weight": pl.Series([0.5, 2], dtype=pl.Float32),
            "small": pl.Series([1, None], dtype=pl.Int8),
            "large": pl.Series([1, 2**63], dtype=pl.UInt64),
            "flag": [True, None],
            "exact": [decimal.Decimal("1.25"), None],
            "day": [datetime.date(2020, 9, 2), None],
            "moment": [datetime.datetime(2020, 9, 2, tzinfo=datetime.UTC), None],
            "span": [datetime.timedelta(days=1), None],
            "clock": [datetime.time(12), None],
            "items": [[1, 2], None],
            "record": [{"a": 1}, None],
            "bytes": [b"x", None],
            "nothing": [None, None],
        }
    )
    frame.write_parquet(tmp_path / "0")
    frame.write_ipc(tmp_path / "1", compression="zstd")
    for i, compression in enumerate(["snappy", "gzip", "brotli", "lz4"]):
        frame.to_pandas().to_parquet(tmp_path / str(2 + i), compression=compression)
    frame.to_pandas().to_feather(tmp_path / "6")
    out = run("""
        for i in 0..7 {
            let t = read_table(`${i}`); let row = t.row(0); let link = graph(t).links.row(0);
            print([t.width, link.source, link.weight, row.small, row.exact, row.items, t["day"].to_text()[0].sub_string(0, 10)]);
            assert_eq([t["moment"].to_text()[0], row.moment], ["2020-09-02 00:00:00 UTC", "2020-09-02 00:00:00 UTC"]);
            assert_eq([t["span"].to_text()[0], row.span], ["1d", "1d"]);
            assert(!t.to_text(5).contains("?"));
            for extension in ["csv", "json", "xlsx", "parquet", "arrow"] { t.sort("small").write("copy." + extension); }
        }""")
    # pandas turns whole numbers with gaps into floats.
    assert out.splitlines() == [f'[15, "007", 0.5, {one}, 1.25, [1, 2], "2020-09-02"]' for one in [1] * 2 + [1.0] * 5]


def test_names_are_text_cells_in_a_workbook(run, tmp_path):
    pd.DataFrame({"source": ["007", "b"], "target": [12, "c"], "weight": [0.5, 2]}).to_excel(tmp_path / "theirs.xlsx")
    out = run(f"""
        table(#{{ name: {NAMES} }}).with_column("score", 0.5).write("ours.xlsx");
        print(read_graph("theirs.xlsx").links.select(["source", "target", "weight"]).row(0));""")
    assert out == 'Row(source: "007", target: "12", weight: 0.5)\n'
    rows = list(openpyxl.load_workbook(tmp_path / "ours.xlsx").active.iter_rows(min_row=2))
    assert [(name.value, name.data_type, score.value) for name, score in rows] == [(name, "s", 0.5) for name in AWKWARD]


def test_networkx_reads_our_graphml(run, tmp_path):
    run(f"""
        let links = {NAMES}.map(|name| ["hub", name, "R"]) + [["007", "SEPT2", "P"]];
        let g = graph(links, #{{ layer: 2, directed: ["R"] }});
        patterns(g, "a -- b").cluster().write_cytoscape(".");""")
    graph = networkx.read_graphml(tmp_path / "clusters.graphml")
    assert set(graph) == {"hub", *AWKWARD}
    assert graph.nodes["hub"]["cluster"] == 0
    assert graph["hub"]['"]]>'].items() >= {"layer": "R", "is_directed": True, "count": 1}.items()
    assert graph["007"]["SEPT2"].items() >= {"layer": "P", "is_directed": False}.items()
    assert len((tmp_path / "clusters.sif").read_text().splitlines()) == graph.number_of_edges() == 9
    assert set(pd.read_csv(tmp_path / "nodes.tsv", sep="\t", dtype=str)["name"]) == set(graph)


def test_enrichment_on_real_data_matches_scipy(run, tmp_path):
    out = run(f"""
        let h = cliques(read_graph("{DATA}/yeast-human/Xu.txt"), 3);
        let sets = read_sets("{DATA}/annotations/go_slim_mapping.tab", #{{ node: 1, set: 4 }});
        h.cluster(#{{ top: 40 }}).enrich(sets).write("enriched.parquet");
        print(`${{h.num_nodes}} ${{sets.filter(sets["node"].is_in(h.nodes["node"]))["set"].n_unique()}}`);""")
    (nodes, sets), table = map(int, out.split()), pd.read_parquet(tmp_path / "enriched.parquet")
    p_values = stats.hypergeom.sf(table["hits"] - 1, nodes, table["set_size"], table["size"])
    q_values = stats.false_discovery_control([*p_values, *[1] * (40 * sets - len(table))])
    assert min(p_values) < 1e-50
    assert list(table["p_value"]) == pytest.approx(list(p_values), rel=1e-9, abs=0)
    assert list(table["q_value"]) == pytest.approx(list(q_values[: len(table)]), rel=1e-9, abs=0)
