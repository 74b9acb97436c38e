"""Times the crossing between Java and Python, and Lorenz '96 as a NumPy function.

Run it with the package medley on the path. With the argument lorenz96 it does only that job, so
that its whole process can be timed beside DAPPER's. With the arguments `second FOLDER` it times a
session's second run of the Nile, here and in that built checkout of an earlier release.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import medley

Array = NDArray[np.float64]
ROOT = Path(__file__).resolve().parent.parent
MEMBERS, VARIABLES, CALLS = 100, 1000, 2000
SESSIONS = 7
SESSION = """
import sys, time, medley
for _ in range(10):
    start = time.perf_counter()
    medley.run(sys.argv[1])
    print(time.perf_counter() - start)
"""


def tendency(x: Array) -> Array:
    rate: Array = (np.roll(x, -1, 1) - np.roll(x, 2, 1)) * np.roll(x, 1, 1) - x + 8
    return rate


def runge_kutta(x: Array, start: float, end: float, rng: np.random.Generator) -> Array:
    h = end - start
    k1 = tendency(x)
    k2 = tendency(x + h / 2 * k1)
    k3 = tendency(x + h / 2 * k2)
    k4 = tendency(x + h * k3)
    later: Array = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    return later


def lorenz96() -> None:
    result = medley.run(
        ROOT / "examples" / "benchmarks" / "lorenz96-etkf.yaml",
        set={"model": {"size": 40, "advance": runge_kutta}, "twin.cycles": 5000}, threads=1,
    )
    print(f"rmse_time_mean {result.summary['rmse_time_mean']:.3f}")


def crossing() -> float:
    """Returns the median time from one forecast step to the next, Java's own work included."""
    times = []

    def same(x: Array, start: float, end: float, rng: np.random.Generator) -> Array:
        times.append(time.perf_counter())
        return x

    error = {"type": "gaussian", "variance": 1}
    medley.run({
        "model": {"size": VARIABLES, "advance": same},
        "observations": {"operator": {"type": "select", "variables": ["x1"]}, "error": error},
        "twin": {"interval": 1, "cycles": 1},
        "ensemble": {"size": MEMBERS, "mean": 0},
        "filter": "etkf",
        "forecast": {"steps": CALLS},
        "output": {"variables": ["x1"], "report": False},
    })
    return float(np.median(np.diff(times)))


def pipe_copy() -> float:
    """Returns the median time to send the bytes of a request and its answer through a pipe."""
    data = bytes(2 * 8 * MEMBERS * VARIABLES)
    times = []
    with subprocess.Popen("cat", 0, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as cat:
        assert cat.stdin
        for _ in range(CALLS):
            times.append(time.perf_counter())
            cat.stdin.write(data)
    return float(np.median(np.diff(times)))


def session(checkout: Path) -> list[float]:
    """Returns the seconds of each run of the Nile in a new Python session."""
    printed = subprocess.check_output(
        [sys.executable, "-c", SESSION, ROOT / "examples" / "nile.yaml"],
        env={**os.environ, "PYTHONPATH": str(checkout / "distribution" / "python")},
    )
    return [float(line) for line in printed.split()]


def second_run(earlier: Path) -> None:
    then, now = np.median([[session(earlier), session(ROOT)] for _ in range(SESSIONS)], axis=0)
    for run in 2, 10:
        old, new = 1e3 * then[run - 1], 1e3 * now[run - 1]
        print(f"run {run}: {old:.0f} ms then, {new:.0f} ms now, {old / new:.1f} times as fast")


if __name__ == "__main__":
    if sys.argv[1:] == ["lorenz96"]:
        lorenz96()
    elif sys.argv[1:2] == ["second"]:
        second_run(Path(sys.argv[2]))
    else:
        call, copy = crossing(), pipe_copy()
        print(f"a call: {1e3 * call:.2f} ms, a pipe: {1e3 * copy:.2f} ms, ratio {call / copy:.1f}")
