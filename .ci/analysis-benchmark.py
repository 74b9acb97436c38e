"""Times analyses of large fields in a heap of 512 MB.

Usage: python3 analysis-benchmark.py LAUNCHER SCRATCH [STUDY [FILTER]]. The studies are:

    cost     ten million values and a tenth of that; it needs 3 GB in SCRATCH
    linear   how the time grows with the points and with the readings; 1 GB
    huge     a hundred million values; 12 GB
    cycle    medley run on ten million values, with a window; 7 GB
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

LEVELS, COLUMNS, WAVES = 10, 1000, 200
STEP = 0.02  # degrees
ERROR = 0.3
FILTER = "{type: letkf, taper: gaspari-cohn, radius: 12, vertical-radius: 30}"
PIPELINE = """
ensemble: {files: "members/*.nc", fields: [heat]}
observations:
  file: stations.csv
  operator: {type: interpolate, at: {lat: lat, lon: lon, depth: depth}}
  error: {type: gaussian, variance: 0.09}
"""
CYCLED = """
model:
  type: files
  command: [%s, -c, %s, "${from}", "${to}"]
  state: restart.nc
  history: history.nc
window: 2
"""
# The field drifts east by one column in each unit of time.
PROGRAM = """
import sys, netCDF4, numpy
start, end = map(int, sys.argv[1:])
with netCDF4.Dataset("restart.nc", "a") as state, netCDF4.Dataset("history.nc", "w") as history:
    heat, axes = state["heat"][:].data, state["heat"].dimensions
    for name, size in zip(("time", *axes), (1, *heat.shape)):
        history.createDimension(name, size)
    history.createVariable("time", "f8", "time")[:] = start + 1
    history.createVariable("heat", "f4", ("time", *axes))[0] = numpy.roll(heat, 1, -1)
    state["heat"][:] = numpy.roll(heat, end - start, -1)
"""


@dataclass(frozen=True)
class Job:
    """A field of so many rows on each level. With times, it is cycled through them."""

    rows: int
    readings: int
    members: int = 20
    times: int = 0


def draw(random: np.random.Generator, rows: int) -> NDArray[np.float32]:
    """Returns a sum of random waves, alike over about 8 points and 2 levels, with variance 1."""
    def waves(size: int, length: float) -> NDArray[np.complex64]:
        angles = np.outer(np.arange(size), random.normal(size=WAVES) / length)
        return np.asarray(np.exp(1j * angles), np.complex64)

    down, north, east = waves(LEVELS, 2), waves(rows, 8), waves(COLUMNS, 8)
    phases = np.exp(2j * np.pi * random.random(WAVES)) * np.sqrt(2 / WAVES)
    weights = (down * phases).astype(np.complex64)
    return np.array([((north * level) @ east.T).real.copy() for level in weights], np.float32)


def prepare(folder: Path, job: Job) -> NDArray[np.float32]:
    """Writes the members, the readings and the pipeline, and returns the last truth."""
    (folder / "members").mkdir(parents=True)
    random = np.random.default_rng(1)
    axes = {
        "depth": 10.0 * np.arange(LEVELS),
        "lat": STEP * np.arange(job.rows),
        "lon": STEP * np.arange(COLUMNS),
    }
    # The tallest grid is squeezed to fit between the poles.
    squeeze = min(1, 160 / (STEP * job.rows))
    axes["lat"] = squeeze * (axes["lat"] - axes["lat"].mean())
    for member in range(job.members):
        with netCDF4.Dataset(folder / "members" / f"{member}.nc", "w") as file:
            for name, values in axes.items():
                file.createDimension(name, len(values))
                file.createVariable(name, "f8", (name,))[:] = values
            file.createVariable("heat", "f4", tuple(axes))[:] = draw(random, job.rows)
    truth = draw(random, job.rows)
    sizes = (LEVELS, job.rows, COLUMNS - 1)
    level, row, column = (random.integers(0, size, job.readings) for size in sizes)
    times = random.integers(min(1, job.times), job.times + 1, job.readings)
    share = random.random(job.readings)
    west, east = (truth[level, row, column - times + k] for k in (0, 1))
    readings = (1 - share) * west + share * east + ERROR * random.normal(size=job.readings)
    table = np.column_stack(
        [times, 10.0 * level, axes["lat"][row], STEP * (column + share), readings]
    )
    np.savetxt(
        folder / "stations.csv", table, "%.6f", ",", header="t,depth,lat,lon,heat", comments=""
    )
    cycled = PIPELINE.replace("[heat]", "[heat], time: 0")
    cycled += CYCLED % (json.dumps(sys.executable), json.dumps(PROGRAM))
    (folder / "pipeline.yaml").write_text(cycled if job.times else PIPELINE)
    return np.roll(truth, job.times, -1)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(job: Job, threads: int = 1) -> tuple[float, float]:
    """Returns the seconds on the clock, and those of the processors."""
    folder = Path(sys.argv[2]) / "job"
    truth = prepare(folder, job)
    out = folder / "out"
    command = [sys.argv[1], *(["run", "--allow-external"] if job.times else ["analyse"])]
    chosen = sys.argv[4] if len(sys.argv) > 4 else FILTER
    command += [str(folder / "pipeline.yaml"), f"--out={out}", f"--set=filter={chosen}"]
    start, used = time.perf_counter(), processor_seconds()
    subprocess.run(
        [*command, f"--threads={threads}"],
        env={**os.environ, "JAVA_OPTS": "-Xmx512m"}, stdout=subprocess.DEVNULL, check=True,
    )
    seconds, used = time.perf_counter() - start, processor_seconds() - used
    on_files = json.loads((out / "summary.json").read_text()).get("seconds_on_files")
    with netCDF4.Dataset(out / "analysis.nc") as file:
        mean, sd = (file[name][-1] if job.times else file[name][:] for name in ("heat", "heat_sd"))
    print(
        f"{truth.size:,} values, {job.members} members, {job.readings:,} readings,"
        f" {threads} threads: {seconds:.1f} s, {used:.1f} s of processor time,"
        + (f" {on_files:.1f} s on files," if on_files else "")
        + f" RMSE {np.sqrt(np.mean((mean - truth) ** 2, dtype=float)):.3f},"
        f" spread {np.sqrt(np.mean(sd ** 2, dtype=float)):.3f}",
        flush=True,
    )
    shutil.rmtree(folder)
    return seconds, used


def cost() -> None:
    tenth, _ = measure(Job(100, 10_000))
    (one, _), (two, _) = (measure(Job(1000, 100_000), threads) for threads in (1, 2))
    measure(Job(100, 10_000, members=100))
    print(f"ten times the size takes {one / tenth:.1f} times as long")
    print(f"two threads are {one / two:.2f} times as fast")


def linear() -> None:
    base = Job(200, 5_000, members=10)
    _, first = measure(base)
    for what, job in [
        ("the points", replace(base, rows=800)),
        ("the readings", replace(base, readings=20_000)),
        ("both", replace(base, rows=800, readings=20_000)),
    ]:
        print(f"four times {what}: {measure(job)[1] / first:.1f} times the processor time")


def huge() -> None:
    measure(Job(10_000, 100_000, members=10), threads=2)


def cycle() -> None:
    measure(Job(1000, 50_000, times=4), threads=2)


if __name__ == "__main__":
    STUDIES = {study.__name__: study for study in (cost, linear, huge, cycle)}
    STUDIES[sys.argv[3] if len(sys.argv) > 3 else "cost"]()
