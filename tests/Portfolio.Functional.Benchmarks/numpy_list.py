"""Chooses the k cheapest columns of a table in NumPy, by Greedy and then swaps. Prints the seconds and the mean cost."""

import sys
import time

import numpy as np

rows, columns, k = 20_000, 300, 10
random = np.random.default_rng(1)
points, sites = random.random((rows, 2)), random.random((columns, 2))
tables = {
    "distances": np.linalg.norm(sites[:, None] - points[None], axis=2),
    "noise": random.random((columns, 1)) + 4 * random.random((columns, rows)),
}


def best_beside(costs, others):
    held = costs[others].min(axis=0) if others else np.full(rows, np.inf)
    means = np.minimum(costs, held).mean(axis=1)
    return int(means.argmin()), means.min()


for name, costs in tables.items():
    if len(sys.argv) > 1:
        np.savetxt(f"{sys.argv[1]}/{name}.csv", costs.T, "%.5f", ",", header=",".join(f"c{c}" for c in range(columns)), comments="")
    start, chosen = time.perf_counter(), []
    for _ in range(k):
        column, value = best_beside(costs, chosen)
        chosen.append(column)
    place, idle = 0, 0
    while idle < k:
        column, mean = best_beside(costs, chosen[:place] + chosen[place + 1 :])
        idle += 1
        if mean < value - 1e-12:
            chosen[place], value, idle = column, mean, 1
        place = (place + 1) % k
    print(f"{name}: {time.perf_counter() - start:.2f} s, mean cost {value:.5f}")
