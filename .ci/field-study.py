"""Compares the default of fields with no assimilation, and with the best letkf of a sweep.

Usage: python3 field-study.py LAUNCHER SCRATCH FIRST_SEED COUNT [calm | chaotic | water]...
The exit status is 1 if a figure misses its target.
"""

import csv
import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import netCDF4
import numpy as np

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
sys.path[:0] = [str(EXAMPLES / "shallow-water"), str(EXAMPLES / "shallow-water" / "case")]
from simulate import prepare  # noqa: E402
from water import SIDE, Grid, advance  # noqa: E402

Job = tuple[Path, list[str]]  # a pipeline, and what to set in it

CHAOTIC = ["model.parameters.D=0.1", "twin.interval=0.1", "observations.operator.every=3"]
SWEEPS: dict[str, list[list[float]]] = {  # plain radii, regulated radii, and inflations
    "calm": [[2.5, 3.5, 5, 7], [5, 7], [1.02, 1.04]],
    "chaotic": [[2, 2.7, 3.5, 5], [3.5, 5], [1.05, 1.1]],
    "water": [[200, 300], [450, 700, 1000], [1]],
}
RELAXATIONS = [0.3, 0.6]


def serve() -> None:
    """Is the example's program as a model `external`, which saves 20 starts in each cycle."""
    while header := sys.stdin.buffer.readline().split():
        members, variables = int(header[1]), int(header[2])
        rows = np.frombuffer(sys.stdin.buffer.read(8 * members * variables))
        state = np.moveaxis(rows.reshape(3, SIDE, SIDE, members), 3, 1).copy()
        state = advance(state, float(header[4]) - float(header[3]))
        sys.stdout.buffer.write(np.moveaxis(state, 1, 3).tobytes() + b"end\n")
        sys.stdout.buffer.flush()


def water(folder: Path, seed: int) -> Job:
    """Writes the example with another seed, and with the true height as a table."""
    prepare(folder, seed)
    with netCDF4.Dataset(folder / "truth.nc") as truth:
        rows = np.column_stack([truth["time"][:], truth["h"][:].reshape(-1, SIDE**2)])
    names = ",".join(["hour", *(f"x{point + 1}" for point in range(SIDE**2))])
    np.savetxt(folder / "truth.csv", rows, "%.4f", ",", header=names, comments="")
    example = (EXAMPLES / "shallow-water" / "cycle.yaml").read_text()
    program = json.dumps([sys.executable, str(Path(__file__).resolve())])
    (folder / "cycle.yaml").write_text(
        f"model: {{type: external, command: {program}, size: {3 * SIDE**2}, binary: true}}\n"
        + "truth: {file: truth.csv}\nspinup: 96\n" + example[example.index("ensemble:"):])
    return folder / "cycle.yaml", []


class Study:
    def __init__(self, launcher: str, out: Path, jobs: list[Job]) -> None:
        self.launcher, self.out, self.jobs = launcher, out, jobs

    def run(self, job: Job, settings: Sequence[str], table: str) -> list[dict[str, str]]:
        command = [self.launcher, "run", str(job[0]), "--allow-external", "--force",
                   "--threads", "1", "--out", str(self.out)]
        for setting in [*job[1], *settings, "output.report=false"]:
            command += ["--set", setting]
        (self.out / table).unlink(missing_ok=True)
        done = subprocess.run(command, capture_output=True, text=True)
        if not (self.out / table).exists():
            sys.exit(done.stderr)
        with open(self.out / table) as rows:
            return list(csv.DictReader(rows))

    def cycles(self, *settings: str) -> tuple[Grid, float, list[str]]:
        """Returns the error in each seed and cycle, the coverage, and the checks that failed."""
        errors: dict[tuple[Path, str], list[float]] = {}
        covered, doubts = [], []
        for job in self.jobs:
            for row in self.run(job, settings, "diagnostics.csv"):
                errors.setdefault((job[0], row["repeat"]), []).append(float(row["rmse"]))
            summary = json.loads((self.out / "summary.json").read_text())
            covered.append(summary["coverage"])
            doubts += [each["name"] for each in summary["verdict"]["checks"] if not each["passed"]]
        return np.array(list(errors.values())), float(np.mean(covered)), doubts

    def sweep(self, filters: list[str]) -> Grid:
        """Returns each filter's error in the second half. One that blew up has an infinite one."""
        setting = f"sweep={{filter: [{', '.join(filters)}]}}"
        errors = [[float(row["rmse_time_mean"] if row["status"] != "failed" else "inf")
                   for row in self.run(job, [setting], "results.csv")] for job in self.jobs]
        return np.asarray(np.mean(errors, axis=0))

    def meets_targets(self, name: str) -> bool:
        free = self.cycles("filter=etkf", "observations.error.variance=1e12")[0]
        errors, covered, doubts = self.cycles()
        half = errors.shape[1] // 2
        late, worst = errors[:, half:].mean(), (errors.mean(0) / free.mean(0))[9:].max()
        print(f"{name}: none {free[:, half:].mean():.3g}, auto {late:.3g}, covering {covered:.2f}."
              f" From cycle 10 on at most {worst:.2f} of none, and in any seed"
              f" {(errors / free)[:, 9:].max():.2f}. Failed checks: {doubts}", flush=True)
        plain, regulated, inflations = SWEEPS[name]
        radii = [*map(str, plain), *(f"{radius}, regulated: true" for radius in regulated)]
        widenings = [*(f"inflation: {factor}" for factor in inflations),
                     *(f"relaxation: {{spread: {share}}}" for share in RELAXATIONS)]
        filters = [f"{{type: letkf, taper: gaspari-cohn, radius: {radius}, {widening}}}"
                   for radius in radii for widening in widenings]
        tuned = self.sweep(filters)
        for settings, error in zip(filters, tuned):
            print(f"  {error:.3g} {settings}")
        print(f"{name}: auto has {late / tuned.min():.2f} times the best letkf's error", flush=True)
        return bool(worst <= 1 and late <= 1.1 * tuned.min() and covered >= 0.75)


def main(launcher: str, scratch: str, first: str, count: str, *names: str) -> None:
    met = []
    for name in names or SWEEPS:
        twin = [f"seed={first}", f"repeats={count}", *(CHAOTIC if name == "chaotic" else [])]
        seeds = range(int(first), int(first) + int(count))
        jobs = ([water(Path(scratch, f"water-{seed}"), seed) for seed in seeds] if name == "water"
                else [(EXAMPLES / "grid.yaml", twin)])
        met.append(Study(launcher, Path(scratch, "out"), jobs).meets_targets(name))
    sys.exit(not all(met))


if __name__ == "__main__":
    if sys.argv[1:]:
        main(*sys.argv[1:])
    else:
        serve()
