"""Correlation graphs, against SciPy."""

import itertools

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.stats import pearsonr, spearmanr


@pytest.mark.parametrize("gaps", [0, 0.2])
@pytest.mark.parametrize(("method", "correlate"), [("pearson", pearsonr), ("spearman", spearmanr)])
def test_correlations_are_scipys_with_ties_and_gaps(run, tmp_path, method, correlate, gaps):
    chance = np.random.default_rng(1)
    trends = chance.normal(size=(3, 24))
    levels = np.round(100 + chance.normal(size=(60, 3)) @ trends + chance.normal(size=(60, 24)), 0)
    levels[chance.random(levels.shape) < gaps] = np.nan
    genes = [f"g{i:02}" for i in range(60)]
    # pandas puts the names last.
    pd.DataFrame(levels, index=genes).rename(columns=str).to_parquet(tmp_path / "levels.parquet")
    run(f"""
        let options = #{{ method: "{method}", min: 0.4321, absolute: true, min_samples: 14 }};
        correlation_graph(read_table("levels.parquet"), options).links.write("links.parquet");
    """)
    links = pl.read_parquet(tmp_path / "links.parquet").select("source", "target", "layer", "weight")
    ours = {(a, b): weight if layer == "positive" else -weight for a, b, layer, weight in links.iter_rows()}

    theirs = {}
    for a, b in itertools.combinations(range(60), 2):
        shared = ~np.isnan(levels[a] + levels[b])
        r = correlate(levels[a, shared], levels[b, shared]).statistic
        if shared.sum() >= 14 and abs(r) >= 0.4321:
            theirs[genes[a], genes[b]] = r
    assert len(theirs) > 300
    assert ours == pytest.approx(theirs, abs=1e-13)
