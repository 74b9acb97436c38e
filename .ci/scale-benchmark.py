"""Times a million variables and ten thousand groups, beside an earlier release.

Usage: python3 scale-benchmark.py MEDLEY OLD_MEDLEY. It wants a machine that is doing nothing else.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LARGE = Path(__file__).resolve().parents[1] / "examples" / "large.yaml"
FEW, MANY = 2, 7  # cycles. The first two also find each variable's neighbours.
GROUPS = """
by: id
model: {type: equations, map: {x: 0.9*x}, noise: {variance: 1}}
observations: {file: y.csv, error: {type: gaussian, variance: 1}}
ensemble: {size: 20, time: 0, mean: 0, variance: 1}
filter: etkf
"""


def seconds(launcher: str, heap: str, out: Path, *arguments: str) -> float:
    subprocess.run([launcher, "--version"], check=True, capture_output=True)
    start = time.perf_counter()
    subprocess.run([launcher, "run", *arguments, "--out", str(out), "--force"], check=True,
                   capture_output=True, env={**os.environ, "JAVA_OPTS": f"-Xmx{heap}"})
    return time.perf_counter() - start


def cycle(launcher: str, heap: str, threads: int, out: Path) -> float:
    """Starts from a given state, since spinning up so large a truth takes longer than a cycle."""
    settings = ["model.size=1000000", "twin.spinup=0", "ensemble.mean=2", "ensemble.variance=0.08"]
    few, many = (seconds(launcher, heap, out, str(LARGE), f"--threads={threads}",
                         *(f"--set={each}" for each in [*settings, f"twin.cycles={cycles}"]))
                 for cycles in (FEW, MANY))
    return (many - few) / (MANY - FEW)


def groups(launcher: str, pipeline: Path, out: Path) -> tuple[float, float, float]:
    """Returns the seconds, and the checkpoint's megabytes of content and of disk."""
    taken = seconds(launcher, "256m", out, str(pipeline), "--threads=1")
    files = [path.stat() for path in (out / "checkpoint").rglob("*")]
    content = sum(each.st_size for each in files)
    return taken, content / 1e6, 512 * sum(each.st_blocks for each in files) / 1e6


def main(new: str, old: str, scratch: Path) -> None:
    before = cycle(old, "1500m", 1, scratch / "old")
    one, two = (cycle(new, "1g", threads, scratch / "new") for threads in (1, 2))
    print(f"a cycle of a million: {before:.1f} s then, {one:.1f} s now, {before / one:.2f} times as"
          f" fast; {two:.1f} s on two threads, {one / two:.2f} times as fast as on one", flush=True)

    rows = (f"{t},s{k},{math.cos(k + t)}\n" for t in range(10) for k in range(10_000))
    (scratch / "y.csv").write_text("t,id,x\n" + "".join(rows))
    pipeline = scratch / "groups.yaml"
    pipeline.write_text(GROUPS)
    for unit, then, now in zip(["s", "MB of checkpoint", "MB of disk for it"],
                               groups(old, pipeline, scratch / "old-groups"),
                               groups(new, pipeline, scratch / "new-groups")):
        print(f"10,000 groups: {then:.1f} {unit} then, {now:.1f} now, a ratio of {then / now:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], sys.argv[2], Path(folder))
