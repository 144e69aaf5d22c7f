"""Time Python's Polars on the operations of tables.rs: `tables.py FILE REPEATS`.

Each line gives an operation's best seconds and the height of its result. Rows keep their order,
as they do in hcscript.
"""

import sys
import timeit

import polars as pl


def read() -> pl.DataFrame:
    names = ["user", "article", "tag"]
    return pl.read_csv(sys.argv[1], separator="\t", has_header=False, new_columns=names)


table = read()
counts = table.group_by("user", maintain_order=True).len()
operations = [
    read,
    lambda: table.group_by("tag", maintain_order=True).len(),
    lambda: table.join(counts, on="user", maintain_order="left"),
    lambda: table.unique(["user", "tag"], keep="first", maintain_order=True),
    lambda: table.filter(pl.col("tag") != "t0"),
]
for operation in operations:
    seconds = min(timeit.repeat(operation, number=1, repeat=int(sys.argv[2])))
    print(seconds, operation().height)
