"""Judges the forecasts of `medley init` on ten held-out rows, beside the naive forecast.

Usage: init-study.py [SEEDS [TABLE.csv:COLUMN:SEASON ...]]

The naive forecast repeats the last reading, or that of one season before. A given table is cut at
as many places in its second half as there are seeds.
"""

from __future__ import annotations

import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import medley
from medley import _java
from medley._data import DataFolder
from medley._pipeline import Staging

HELD_OUT = 10
Values = NDArray[np.float64]
Random = np.random.Generator


def walk(random: Random, size: int, sd: float) -> Values:
    return np.cumsum(random.normal(0, sd, size))


def autoregression(random: Random, size: int, *weights: float) -> Values:
    values = random.normal(0, 1, size + 100)
    for k in range(len(weights), len(values)):
        values[k] += sum(weight * values[k - lag] for lag, weight in enumerate(weights, 1))
    return values[100:]


def season(random: Random, size: int, period: int) -> Values:
    return np.resize(random.normal(0, 1, period), size)


# Each kind of series has its rows, its season and its values.
KINDS: dict[str, tuple[int, int, Callable[[Random, int], object]]] = {
    "noise": (100, 1, lambda r, n: r.normal(5, 1, n)),
    "level in noise": (100, 1, lambda r, n: walk(r, n, 0.4) + r.normal(0, 1, n)),
    "the same, short": (25, 1, lambda r, n: walk(r, n, 0.4) + r.normal(0, 1, n)),
    "line": (60, 1, lambda r, n: 0.3 * np.arange(n) + r.normal(0, 1, n)),
    "bending trend": (150, 1, lambda r, n: np.cumsum(walk(r, n, 0.1)) + r.normal(0, 1, n)),
    "AR(1)": (200, 1, lambda r, n: autoregression(r, n, 0.8)),
    "AR(2) cycle": (200, 1, lambda r, n: autoregression(r, n, 1.5, -0.8)),
    "week": (140, 7, lambda r, n: walk(r, n, 0.2) + 2 * season(r, n, 7) + r.normal(0, 0.5, n)),
    "growth by months": (130, 12, lambda r, n: 100 * np.exp(
        0.01 * np.arange(n) + walk(r, n, 0.02) + 0.15 * season(r, n, 12) + r.normal(0, 0.03, n))),
    "counts": (150, 1, lambda r, n: r.poisson(np.exp(0.7 + walk(r, n, 0.08))) * 1.0),
    "heavy tails": (200, 1, lambda r, n: walk(r, n, 0.3) + r.standard_t(3, n)),
}


def judge(values: Values, period: int) -> tuple[float, float, float]:
    """Returns the coverage of the 90% band, and the mean absolute errors of both forecasts."""
    known, future = values[:-HELD_OUT], values[-HELD_OUT:]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pd.DataFrame({"y": known}).rename_axis("step").to_csv(folder / "y.csv")
        _java.call(["init", str(folder / "y.csv")], Staging(folder, DataFolder(folder)), False)
        medley.run(folder / "y.yaml", out=folder / "out", progress=False, set={
            "output.report": False, "output.quantiles": [0.05, 0.5, 0.95], "ensemble.size": 500})
        ahead = pd.read_csv(folder / "out" / "predicted.csv")[len(known):][:HELD_OUT]
    naive = np.resize(pd.Series(known).ffill()[-period:], HELD_OUT)
    inside = (ahead.y_q05 <= future) & (future <= ahead.y_q95)
    return (float(inside[~np.isnan(future)].mean()),
            float(np.nanmean(abs(ahead.y_q50 - future))), float(np.nanmean(abs(naive - future))))


def cases(seeds: int, tables: list[str]) -> Iterator[tuple[str, int, list[Values]]]:
    for table in tables:
        file, column, period = table.split(":")
        values = pd.read_csv(file, comment="#")[column].to_numpy(float)
        ends = np.linspace(len(values) / 2, len(values), seeds).astype(int)
        yield f"{Path(file).stem} {column}", int(period), [values[:end] for end in ends]
    for kind, (rows, steps, make) in ({} if tables else KINDS).items():
        randoms = (np.random.default_rng([seed, rows, steps]) for seed in range(seeds))
        yield kind, steps, [np.asarray(make(random, rows + HELD_OUT)) for random in randoms]


def main() -> None:
    warnings.simplefilter("ignore", medley.MedleyWarning)
    print(f"{'series':24}coverage  error over the naive one")
    for name, period, all_values in cases(int((sys.argv[1:] or ["40"])[0]), sys.argv[2:]):
        coverage, error, naive = np.mean([judge(each, period) for each in all_values], axis=0)
        print(f"{name:24}{coverage:<10.2f}{error / naive:.2f}", flush=True)


if __name__ == "__main__":
    main()
