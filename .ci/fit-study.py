"""Compares fits of awkward posteriors with quadrature.

Usage: fit-study.py MEDLEY METHOD FITS [JOB...]. It needs NumPy.

Each job has two unknowns a and b that make it awkward, and six more that a second column reads
linearly. So the exact answer is a sum over a grid, times a closed form.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
TIMES = np.sort(np.random.default_rng(1).uniform(0.5, 12, 16)).round(3)
WAVES = [f"{wave}({k}*t)" for k in (1, 2, 3) for wave in ("sin", "cos")]
WAVE_SD, WAVE_PRIOR_SD = 0.5, 10
MAX_DISTANCE, MAX_EVIDENCE_ERROR = 0.1, 0.5


class Job(NamedTuple):
    """The logarithms of a and b are uniform within their limits, and y is read with the error."""

    derivatives: str
    y: str
    exact: Callable[[Array, Array, float], Any]
    limits: tuple[tuple[float, float], tuple[float, float]]
    truth: tuple[float, float]
    sd: float
    cauchy: bool = False


def absorbed(a: Array, b: Array, t: float) -> Array:
    return np.array(a / (a - b) * (np.exp(-b * t) - np.exp(-a * t)))


STILL, DOSE = "x: 0", "x: -a*x, body: a*x - b*body"
JOBS = {
    "two-modes": Job(DOSE, "body/a", lambda a, b, t: absorbed(a, b, t) / a,
                     ((0.02, 1), (0.021, 5)), (0.9, 0.2), 0.03),
    "shoulder": Job(DOSE, "body", absorbed, ((0.1, 300), (0.011, 2)), (5, 0.2), 0.022),
    "plateau": Job(STILL, "b*exp(-a*t)", lambda a, b, t: b * np.exp(-a * t),
                   ((1e-3, 1e3), (0.01, 10)), (0.3, 0.9), 0.3),
    "frequency": Job(STILL, "b*sin(a*t)", lambda a, b, t: b * np.sin(a * t),
                     ((0.1, 60), (0.1, 10)), (41, 1), 0.25),
    "ridge": Job(STILL, "(a + b)*t", lambda a, b, t: (a + b) * t,
                 ((0.01, 10), (0.01, 10)), (1, 1), 0.5),
    "bound": Job(STILL, "b*t/(a + t)", lambda a, b, t: b * t / (a + t),
                 ((0.1, 3), (0.1, 10)), (4, 2), 0.05),
    "cauchy": Job(STILL, "b*exp(-a*t)", lambda a, b, t: b * np.exp(-a * t),
                  ((0.01, 10), (0.1, 100)), (0.8, 3), 0.2, cauchy=True),
    "switch": Job(STILL, "if(t > a, b, 0)", lambda a, b, t: (t > a) * b,
                  ((0.1, 12), (0.1, 10)), (7, 1), 0.3),
}


def quadrature(job: Job, y: Array) -> tuple[float, list[tuple[Array, Array]]]:
    """Returns the log evidence, and for log a and log b some points with their CDF."""
    edges = [np.linspace(np.log(low), np.log(high), count)
             for (low, high), count in zip(job.limits, (12001, 401))]
    a, b = (np.exp((each[1:] + each[:-1]) / 2) for each in edges)
    total = np.zeros(())
    for t, value in zip(TIMES, y):
        squares = ((value - job.exact(a[:, None], b, t)) / job.sd) ** 2
        own = -np.log(np.pi * (1 + squares)) if job.cauchy else -(squares + np.log(2 * np.pi)) / 2
        total = total + own - np.log(job.sd)
    weights = np.exp(total - total.max())
    evidence = total.max() + np.log(weights.mean())
    weights /= weights.sum()
    return evidence, [(edges[k][1:], weights.sum(1 - k).cumsum()) for k in (0, 1)]


def pipeline(job: Job) -> str:
    priors = [f"{name}: {{estimate: loguniform, lower: {low}, upper: {high}}}"
              for name, (low, high) in zip("ab", job.limits)]
    priors += [f"c{k}: {{estimate: {{mean: 0, sd: {WAVE_PRIOR_SD}}}}}" for k in range(len(WAVES))]
    waves = " + ".join(f"c{k}*{wave}" for k, wave in enumerate(WAVES))
    error = f"student, degrees: 1, scale: {job.sd}" if job.cauchy else f"gaussian, sd: {job.sd}"
    return f"""
by: copy
parameters: {{{", ".join(priors)}}}
model: {{type: equations, derivatives: {{{job.derivatives}}}}}
ensemble: {{time: 0, mean: {"{x: 1, body: 0}" if job.derivatives == DOSE else 0}, variance: 0}}
observations:
  - file: data.csv
    time: t
    operator: {{type: equations, values: {{y: "{job.y}"}}}}
    error: {{type: {error}}}
  - file: data.csv
    time: t
    operator: {{type: equations, values: {{z: "{waves}"}}}}
    error: {{type: gaussian, sd: {WAVE_SD}}}
output: {{report: false, pointwise: false}}
"""


def study(medley: str, method: str, copies: int, name: str, folder: Path) -> None:
    job = JOBS[name]
    random = np.random.default_rng(2)
    errors = random.standard_cauchy(len(TIMES)) if job.cauchy else random.normal(size=len(TIMES))
    a, b = np.array(job.truth, dtype=float)
    y = np.array([job.exact(a, b, t) for t in TIMES]) + job.sd * errors
    design = np.vstack([(np.sin(k * TIMES), np.cos(k * TIMES)) for k in (1, 2, 3)]).T
    z = design @ random.normal(0, 3, len(WAVES)) + random.normal(0, WAVE_SD, len(TIMES))
    rows = (f"{copy},{t},{one},{other}\n"
            for copy in range(copies) for t, one, other in zip(TIMES, y, z))
    (folder / "data.csv").write_text("copy,t,y,z\n" + "".join(rows))
    (folder / "job.yaml").write_text(pipeline(job))

    evidence, marginals = quadrature(job, y)
    spread = WAVE_PRIOR_SD**2 * design @ design.T + WAVE_SD**2 * np.eye(len(TIMES))
    evidence -= (z @ np.linalg.solve(spread, z) + np.linalg.slogdet(2 * np.pi * spread)[1]) / 2

    subprocess.run([medley, "fit", folder / "job.yaml", "--out", folder / "out", "--force",
                    "--threads=1", f"--set=fit.method={method}"],
                   check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    fits = json.loads((folder / "out/summary.json").read_text())["groups"].values()
    table = list(csv.DictReader((folder / "out/posterior.csv").read_text().splitlines()))
    draws = np.log([[float(row[each]) for each in "ab"] for row in table]).reshape(copies, -1, 2)
    distances = np.array([
        max(abs(np.sort(own).searchsorted(points) / len(own) - exact).max()
            for own, (points, exact) in zip(fit.T, marginals))
        for fit in draws])
    gaps = abs(np.array([fit["log_evidence"] for fit in fits]) - evidence)
    wrong = (distances > MAX_DISTANCE) | (gaps > MAX_EVIDENCE_ERROR)
    passed = np.array([fit["verdict"]["passed"] for fit in fits])
    print(f"{name}: of {copies} fits, {(wrong & passed).sum()} are wrong in silence,"
          f" {(wrong & ~passed).sum()} wrong and flagged, and {(~wrong & ~passed).sum()} right and"
          f" flagged. A CDF is off by up to {distances.max():.2f}, and the log evidence by"
          f" {gaps.max():.2f}.", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[4:] or JOBS:
            study(sys.argv[1], sys.argv[2], int(sys.argv[3]), chosen, Path(scratch))
