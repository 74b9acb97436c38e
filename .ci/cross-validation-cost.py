"""Compares the processor time of medley analyse by default, and with the filter that it chose.

Usage: python3 cross-validation-cost.py LAUNCHER SCRATCH. The grid is curved, and as large as NEMO's
ORCA2 at one level. There are 20 members and 1,200 stations.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import netCDF4
import numpy as np

ROWS, COLUMNS, MEMBERS, STATIONS, WAVES = 149, 182, 20, 1200, 200
PIPELINE = """
ensemble: {files: "members/*.nc", fields: [sst]}
observations:
  file: stations.csv
  operator: {type: interpolate, at: {latitude: lat, longitude: lon}}
  error: {type: gaussian, variance: 0.09}
output: {report: false}
"""


def prepare(folder: Path) -> None:
    random = np.random.default_rng(1)
    row, column = np.meshgrid(np.linspace(0, 1, ROWS), np.linspace(0, 1, COLUMNS), indexing="ij")
    lat = -70 + 140 * row + 10 * row**4 * np.sin(4 * np.pi * column)
    lon = -170 + 340 * column + 8 * row**2 * np.sin(2 * np.pi * column)
    up, around = np.radians(lat), np.radians(lon)
    points = np.stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)], -1)
    angles = points @ (5 * random.normal(size=(3, WAVES))) + 2 * np.pi * random.random(WAVES)
    draws = np.cos(angles) @ random.normal(size=(WAVES, MEMBERS + 1)) * np.sqrt(2 / WAVES)
    (folder / "members").mkdir(parents=True, exist_ok=True)
    for member in range(MEMBERS):
        with netCDF4.Dataset(folder / "members" / f"{member}.nc", "w") as file:
            file.createDimension("y", ROWS)
            file.createDimension("x", COLUMNS)
            for name, values in ("nav_lat", lat), ("nav_lon", lon), ("sst", draws[..., member]):
                file.createVariable(name, "f8", ("y", "x"))[:] = values
            file["sst"].coordinates = "nav_lat nav_lon"
    at = random.integers(1, ROWS - 1, STATIONS), random.integers(1, COLUMNS - 1, STATIONS)
    readings = draws[..., MEMBERS][at] + 0.3 * random.normal(size=STATIONS)
    np.savetxt(folder / "stations.csv", np.column_stack([lat[at], lon[at], readings]), "%.5f", ",",
               header="lat,lon,sst", comments="")
    (folder / "p.yaml").write_text(PIPELINE)


def seconds(launcher: str, folder: Path, settings: str) -> float:
    before = os.times().children_user
    subprocess.run([launcher, "analyse", folder / "p.yaml", "--force", "--threads", "1", "--out",
                    folder / "out", "--set", f"filter={settings}"], check=True, capture_output=True)
    return os.times().children_user - before


def main(launcher: str, folder: Path) -> None:
    prepare(folder)
    default = seconds(launcher, folder, "auto")
    chosen = json.loads((folder / "out" / "summary.json").read_text())["choice"]["settings"]
    given = seconds(launcher, folder, chosen)
    print(f"auto {default:.1f} s, {chosen} {given:.1f} s, ratio {default / given:.2f}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
