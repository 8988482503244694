"""Prints what the installed Python package adds to the solver's own time, for docs/python.md."""

import time
from pathlib import Path

import numpy as np

import gpubim

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SPHERES = {"bodies": [{"shape": "sphere", "radius": 1, "center": [0, 0, z], "charge": 1} for z in (0, 3)]}


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def added_seconds(solve):
    """The time of a call beyond that of the solve itself, which its result states."""
    start = time.perf_counter()
    result = solve()
    return time.perf_counter() - start - result.seconds


def report(title, work, repeats, count=1, measure=seconds):
    times = np.array([measure(work) for _ in range(repeats)]) * 1e3 / count
    print(f"{title}: median {np.median(times):.3g} ms, 95% within {np.percentile(times, 95):.3g} ms")


def rod_and_drop():
    return gpubim.pair(kappa=4, psi=45, separation=0.01, charges=(1, 2), device="cpu")


def main():
    report("The solve of the README as the first call", rod_and_drop, repeats=1)
    report("The same, warm", rod_and_drop, repeats=7)
    report("What a call adds to that", rod_and_drop, repeats=7, measure=added_seconds)
    report("What it adds to a solve of two spheres", lambda: gpubim.solve(SPHERES), repeats=500, measure=added_seconds)

    table = gpubim.Table.load(EXAMPLES / "rod.table.json")
    offsets = np.random.default_rng(1).uniform(1, 3, size=(1_000_000, 3))
    table.evaluate(offsets)
    report("A table on one pose", lambda: table.evaluate(offsets[0]), repeats=500)
    report("A table on a million poses, for each", lambda: table.evaluate(offsets), repeats=3, count=len(offsets))


if __name__ == "__main__":
    main()
