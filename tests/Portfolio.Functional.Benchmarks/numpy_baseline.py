"""Values a portfolio in NumPy: float32 draws in blocks, one matrix product, a row maximum."""

import csv
import json
import sys
import time

import numpy as np

DRAWS = 1 << 23

with open(sys.argv[1], newline="") as table, open(sys.argv[2]) as saved:
    chance = {row["id"]: float(row["p"]) for row in csv.DictReader(table)}
    solutions = json.load(saved)["solutions"]
used = sorted({element for solution in solutions for element in solution})
p = np.array([chance[element] for element in used], dtype=np.float32)
holds = np.array([[element in solution for solution in solutions] for element in used], dtype=np.float32)


def run(block):
    random = np.random.default_rng(1)
    start, total = time.perf_counter(), 0.0
    for _ in range(DRAWS // block):
        active = (random.random((block, len(used)), dtype=np.float32) < p).astype(np.float32)
        total += float((active @ holds).max(axis=1).sum())
    return {"rate": DRAWS / (time.perf_counter() - start), "mean": total / DRAWS}


# NumPy gets its best block size.
print(json.dumps(max(map(run, [512, 2048, 16384]), key=lambda result: result["rate"])))
