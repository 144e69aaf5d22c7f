"""Parquet and Arrow as pyarrow and pandas write them, whole and damaged.

HCSCRIPT_FUZZ_ROUNDS sets the number of damaged copies of each file.
"""

import datetime
import decimal
import io
import json
import os
import random
import resource
import subprocess

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from support import HCSCRIPT

NAMES = ["YAL001C", None, "YAL001C", "a name too long to stand in its view"] * 10
TABLE = pa.table(
    {
        "name": NAMES,
        "count": [1, None, -3, 1 << 40] * 10,
        "short": pa.array(["a", "b", "c", "d"] * 10, pa.string_view()),
        "half": np.array([0.5, 0.25, 1, 2] * 10, np.float16),
        "group": pa.array(NAMES).dictionary_encode(),
        "list": [["a"], [], None, ["b", "c"]] * 10,
        "pair": pa.array([[1, 2]] * 40, pa.list_(pa.int32(), 2)),
        "record": [{"x": 1, "y": "z"}] * 40,
        "day": [datetime.date(2020, 1, 2)] * 40,
        "price": [decimal.Decimal("1.5")] * 40,
        "nothing": pa.nulls(40),
    }
)
DELTAS = {"name": "DELTA_BYTE_ARRAY", "count": "DELTA_BINARY_PACKED", "short": "DELTA_LENGTH_BYTE_ARRAY"}


def parquet(**options):
    return lambda table, file: pq.write_table(table, file, **options)


def arrow(start, compression=None):
    def write(table, file):
        with start(file, table.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as writer:
            writer.write_table(table, max_chunksize=24)

    return write


WRITERS = {
    "usual.parquet": parquet(),
    "groups.parquet": parquet(compression="none", row_group_size=24),
    "second.parquet": parquet(compression="zstd", data_page_version="2.0", write_page_index=True),
    "deltas.parquet": parquet(compression="none", use_dictionary=False, column_encoding=DELTAS),
    "file.arrow": arrow(pa.ipc.new_file),
    "packed.arrow": arrow(pa.ipc.new_file, "lz4"),
    "stream.arrow": arrow(pa.ipc.new_stream),
    "packed-stream.arrow": arrow(pa.ipc.new_stream, "zstd"),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("rows", [40, 0])
def test_each_layout_is_read_whole(run, tmp_path, name, rows):
    WRITERS[name](TABLE.slice(0, rows), str(tmp_path / name))
    run(f'read_table("{name}").write("out.json");')
    found = json.loads((tmp_path / "out.json").read_text())
    for column in ["name", "count", "short", "half", "group", "list"]:
        assert [row[column] for row in found] == TABLE[column].to_pylist()[:rows]


@pytest.mark.parametrize("name", ["map.parquet", "map.arrow"])
def test_a_pandas_index_comes_first_unless_it_only_numbers_the_rows(run, tmp_path, name):
    frame = pd.DataFrame({"yeast": ["y1", "y2", "y3"], "human": ["h1", "h2", "h3"], "score": [0.5, 0.6, 0.7]})
    for indexed, first_row in [
        (frame, "y1 h1"),
        (frame.set_index("yeast"), "y1 h1"),
        (frame.set_index("yeast").rename_axis(None), "y1 h1"),
        (frame.set_index(["human", "yeast"]), "h1 y1"),
        (frame.iloc[[2, 0, 1]], "y3 h3"),
        (frame.set_index(pd.RangeIndex(7, 10, name="entrez")), "7 y1"),
    ]:
        write = parquet() if name.endswith("parquet") else arrow(pa.ipc.new_file)
        write(pa.Table.from_pandas(indexed), str(tmp_path / name))
        assert run(f'let t = read_table("{name}"); print(`${{t[0][0]}} ${{t[1][0]}}`);') == first_row + "\n"


def test_a_time_beyond_every_calendar_is_missing(run, tmp_path):
    never = pa.array([0, (1 << 63) - 1], pa.timestamp("us"))
    pq.write_table(pa.table({"until": never}), tmp_path / "t.parquet")
    run('let t = read_table("t.parquet"); print(t); assert_eq(t.drop_nulls().height, 1);')


@pytest.mark.parametrize("name", WRITERS)
def test_no_damage_aborts_the_process(tmp_path, name):
    whole, rounds = io.BytesIO(), int(os.environ.get("HCSCRIPT_FUZZ_ROUNDS", "300"))
    WRITERS[name](TABLE, whole)
    for seed in range(rounds):
        chance, damaged = random.Random(seed), bytearray(whole.getvalue())
        for _ in range(chance.choice([1, 1, 2, 4])):
            new = chance.choice([chance.randbytes(1), b"\xff\xff\xff\x7f", b"\xfe\xff\xff\xff\x0f"])
            at = chance.randrange(len(damaged) - len(new))
            damaged[at : at + len(new)] = new
        (tmp_path / f"{seed}.bin").write_bytes(damaged)
    read = f'read_table(`${{seed}}.bin`, #{{ format: "{name.split(".")[1]}" }}).to_string()'
    script = f'for seed in 0..{rounds} {{ print(seed); try {{ {read}; }} catch {{ print("refused"); }} }}'
    (tmp_path / "s.rhai").write_text(script)
    done = subprocess.run(
        [HCSCRIPT, "run", "--quiet", "--threads", "2", "s.rhai"],
        cwd=tmp_path,
        env={key: value for key, value in os.environ.items() if key != "RUST_BACKTRACE"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
        capture_output=True,
        text=True,
        timeout=500,
        check=False,
    )
    assert done.returncode == 0, (done.stdout.split()[-1], done.stderr)
    assert 0 < done.stdout.count("refused") < rounds
