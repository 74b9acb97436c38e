"""Times fits beside CmdStan, pomp and SciPy, and for ever more groups.

Usage: fit-benchmark.py MEDLEY hare | population | volatility | measles | stat5 TABLE
       fit-benchmark.py MEDLEY groups COUNT...

The first three need the folder of CmdStan in the variable CMDSTAN, the fourth R with pomp, and the
fifth SciPy.
"""

import csv
import json
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Union

HERE = Path(__file__).resolve().parent
POPULATION = HERE.parent / "examples/population.yaml"
JOBS = HERE.parent / "distribution/src/test/resources/noisy"
PARTICLES = 200_000
TIMES = (0, 0.25, 0.5, 1, 2, 3.5, 5, 7, 9, 12, 24)


def measure(*command: Union[str, Path]) -> tuple[float, float]:
    """Returns a command's seconds and its greatest memory in megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def call(
    medley: str, command: str, pipeline: Path, changes: list[str], threads: int = 1
) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as out:
        options = [word for change in changes for word in ("--set", change)]
        return measure(medley, command, pipeline, *options, "--threads", str(threads), "--out", out)


def median(medley: str, command: str, pipeline: Path, changes: list[str]) -> float:
    seconds = sorted(call(medley, command, pipeline, changes)[0] for _ in range(3))[1]
    print(f"Medley: {seconds:.2f} s")
    return seconds


def compare(peer: str, seconds: float, own: float) -> None:
    print(f"{peer}: {seconds:.1f} s, {seconds / own:.1f} times as long")


def stan(name: str, data: Mapping[str, object], scratch: Path) -> float:
    """Returns the seconds of four chains, one after the other, without compilation."""
    if not (scratch / name).exists():
        shutil.copy(HERE / "peers" / f"{name}.stan", scratch)
        measure("make", "-C", os.environ["CMDSTAN"], scratch / name)
    (scratch / "data.json").write_text(json.dumps(data))
    return measure(
        scratch / name, "sample", "num_chains=4", "num_threads=1", "random", "seed=1",
        "data", f"file={scratch}/data.json", "output", f"file={scratch}/draws.csv",
    )[0]


def tables(table: Path) -> list[str]:
    return [f"events.file={table}", f"observations.file={table}"]


def hare(medley: str, table: Path, scratch: Path) -> None:
    rows = list(csv.DictReader(table.read_text().splitlines()))
    data = {
        "years": len(rows),
        "time": [float(row["year"]) for row in rows],
        "pelts": [[float(row["hare"]), float(row["lynx"])] for row in rows],
    }
    own = median(medley, "fit", HERE / "hare-lynx.yaml", [f"observations.file={table}"])
    compare("CmdStan", stan("hare-lynx", data, scratch), own)


def population(medley: str, table: Path, scratch: Path) -> None:
    subjects: dict[str, list[dict[str, str]]] = {}
    for row in csv.DictReader(table.read_text().splitlines()):
        subjects.setdefault(row["Subject"], []).append(row)
    data = {
        "subjects": len(subjects),
        "times": len(TIMES),
        "dose": [float(rows[0]["Dose"]) for rows in subjects.values()],
        "time": [[float(row["Time"]) for row in rows] for rows in subjects.values()],
        "conc": [[float(row["conc"]) for row in rows] for rows in subjects.values()],
    }
    own = median(medley, "fit", POPULATION, tables(table))
    for integrates, form in enumerate(("the closed form", "ode_rk45")):
        seconds = stan("population", {**data, "integrates": integrates}, scratch)
        compare(f"CmdStan with {form}", seconds, own)


def volatility(medley: str, table: Path, scratch: Path) -> None:
    change = [float(row["change"]) for row in csv.DictReader(table.read_text().splitlines())]
    own = median(medley, "fit", JOBS / "volatility.yaml", [f"observations.file={table}"])
    compare("CmdStan", stan("volatility", {"days": len(change), "change": change}, scratch), own)


def measles(medley: str, table: Path, scratch: Path) -> None:
    own = median(medley, "run", JOBS / "measles.yaml", [
        f"observations.file={table}", "parameters={beta: 3.78805, rho: 0.0578516, eta: 0.58846}",
        f"ensemble.size={PARTICLES}", "convergence.budget=0", "output.report=false",
    ])
    printed = subprocess.check_output(
        ["Rscript", HERE / "peers/measles.R", table, str(PARTICLES)], cwd=scratch, text=True
    )
    seconds, log_likelihood = map(float, printed.split())
    compare(f"pomp's pfilter, with a log-likelihood of {log_likelihood:.2f}", seconds, own)


def stat5(medley: str, table: Path, scratch: Path) -> None:
    changes = [f"observations.file={table}", "fit.method=maximum-likelihood"]
    own = median(medley, "fit", HERE / "stat5.yaml", changes)
    printed = subprocess.check_output(
        [sys.executable, HERE / "peers/stat5.py", table], cwd=scratch, text=True
    )
    seconds, best = map(float, printed.split()[-2:])
    compare(f"SciPy's 30 starts, of which the best reaches {best:.2f}", seconds, own)


def synthetic(subjects: int) -> str:
    draws = random.Random(subjects)
    lines = ["Subject,Dose,Time,conc"]
    for subject in range(subjects):
        ka, cl, v = (
            typical * math.exp(draws.gauss(0, omega))
            for typical, omega in ((1.5, 0.6), (0.04, 0.3), (0.5, 0.15))
        )
        for t in TIMES:
            body = 4 * ka / (ka - cl / v) * (math.exp(-cl / v * t) - math.exp(-ka * t))
            lines.append(f"{subject},4,{t},{draws.gauss(body / v, 0.7):.3f}")
    return "\n".join(lines)


def scaling(medley: str, counts: list[int], scratch: Path) -> None:
    os.environ["JAVA_OPTS"] = "-Xmx700m"
    for count in counts:
        table = scratch / f"{count}.csv"
        table.write_text(synthetic(count))
        seconds, memory = call(medley, "fit", POPULATION, tables(table), threads=2)
        print(f"{count} groups: {seconds:.0f} s, {seconds / count:.2f} s each, {memory:.0f} MB")


def main() -> None:
    medley, task, *rest = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        if task == "groups":
            scaling(medley, [int(count) for count in rest], Path(scratch))
        else:
            jobs = {job.__name__: job for job in (hare, population, volatility, measles, stat5)}
            jobs[task](medley, Path(rest[0]).resolve(), Path(scratch))


if __name__ == "__main__":
    main()
