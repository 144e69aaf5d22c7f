"""Time blocked NumPy on a matrix: `correlation.py FILE`.

It prints the number of pairs of rows with a correlation of at least 0.75, and the best seconds of
three runs. Reading the file is not timed.
"""

import sys
import timeit

import numpy as np

BLOCK = 1000


def links(levels: np.ndarray) -> list[tuple]:
    levels = levels - levels.mean(axis=1, keepdims=True)
    levels /= np.linalg.norm(levels, axis=1, keepdims=True)
    found = []
    for first in range(0, len(levels), BLOCK):
        block = levels[first : first + BLOCK] @ levels[first:].T
        rows, columns = np.nonzero(block >= 0.75)
        later = rows < columns
        rows, columns = rows[later], columns[later]
        found.append((first + rows, first + columns, block[rows, columns]))
    return found


with open(sys.argv[1]) as file:
    width = len(file.readline().split("\t"))
    matrix = np.loadtxt(file, usecols=range(1, width))
count = sum(len(weights) for _, _, weights in links(matrix))
print(count, min(timeit.repeat(lambda: links(matrix), number=1, repeat=3)))
