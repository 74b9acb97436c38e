"""Times a cycle of the paper's LAEnGMF in two installations, in turn, and compares their scores.

Usage: mixture-benchmark.py MEDLEY EARLIER_MEDLEY [SEEDS]
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

PIPELINE = Path(__file__).resolve().parent.parent / "examples/lorenz96-laengmf.yaml"


def run(medley: str, members: int, seed: int) -> tuple[float, float]:
    """Returns the seconds of a cycle and the score, as means of the pipeline's four repeats."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(
            [medley, "run", PIPELINE, "--threads", "1", "--out", out, "--set", f"seed={seed}",
             "--set", f"ensemble.size={members}", "--set", "output.report=false"],
            check=True, capture_output=True,
        )
        summary = json.loads(Path(out, "summary.json").read_text())
    return summary["seconds_per_cycle"], summary["rmse_time_mean"]


def main() -> None:
    seeds = int(sys.argv[3]) if len(sys.argv) > 3 else 5
    for members in (10, 40):
        runs = [[run(each, members, 1 + seed) for each in sys.argv[1:3]] for seed in range(seeds)]
        ratio = statistics.median(then[0] / now[0] for now, then in runs)
        print(f"{members} members: {ratio:.2f} times as fast")
        for name, own in zip(("now", "then"), zip(*runs)):
            seconds, scores = zip(*own)
            print(
                f"  {name}: {1e3 * statistics.median(seconds):.2f} ms, rmse_time_mean"
                f" {statistics.mean(scores):.3f}, from {min(scores):.3f} to {max(scores):.3f}"
            )


if __name__ == "__main__":
    main()
