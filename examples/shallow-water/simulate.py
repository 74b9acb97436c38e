"""Writes members, the readings of one more such flow, and its true height every six hours.

Usage: simulate.py [FOLDER [SEED]]. The folder is this one unless another is given.
"""

import sys
from pathlib import Path

import netCDF4
import numpy as np

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE / "case"))
from water import CORIOLIS, GRAVITY, SIDE, SPACING, Grid, advance, east, north  # noqa: E402

MEMBERS, HOURS, READINGS_AN_HOUR, TRUTH_EVERY = 20, 96, 2, 6
HEIGHT, WIDTH, ERROR = 60, 8, 2  # the eddies' in m and in points, and a reading's in m
KILOMETRES = SPACING / 1000 * np.arange(SIDE)


def draw(random: np.random.Generator) -> Grid:
    """Returns random eddies in geostrophic balance."""
    gaps = np.minimum(np.arange(SIDE), SIDE - np.arange(SIDE))
    bell = np.exp(-(gaps / WIDTH)**2)
    smoothing = np.array([np.roll(bell, point) for point in range(SIDE)]) / np.linalg.norm(bell)
    corners = HEIGHT * smoothing @ random.normal(size=(SIDE, SIDE)) @ smoothing.T
    south, west = north(corners, -1), east(corners, -1)
    h = (corners + south + west + east(south, -1)) / 4
    wind = GRAVITY / CORIOLIS / SPACING
    return np.array([h - h.mean(), wind * (south - corners), wind * (corners - west)])


def write(path: Path, state: Grid) -> None:
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        for name, shift in ("y", 0), ("x", 0), ("y_v", 25), ("x_u", 25):
            file.createDimension(name, SIDE)
            file.createVariable(name, "f4", (name,)).units = "km"
            file[name][:] = KILOMETRES + shift
        for name, field, axes in zip("huv", state, [("y", "x"), ("y", "x_u"), ("y_v", "x")]):
            file.createVariable(name, "f4", axes).units = "m" if name == "h" else "m/s"
            file[name][:] = field


def prepare(folder: Path, seed: int) -> None:
    random = np.random.default_rng(seed)
    (folder / "members").mkdir(parents=True, exist_ok=True)
    for member in range(1, MEMBERS + 1):
        write(folder / "members" / f"{member:02}.nc", draw(random))
    truth = draw(random)
    rows = ["hour,x,y,h"]
    with netCDF4.Dataset(folder / "truth.nc", "w", format="NETCDF3_CLASSIC") as file:
        for name, size in ("time", HOURS // TRUTH_EVERY), ("y", SIDE), ("x", SIDE):
            file.createDimension(name, size)
        file.createVariable("time", "f8", ("time",))
        file.createVariable("h", "f4", ("time", "y", "x"))
        for hour in range(HOURS):
            for reading in range(1, READINGS_AN_HOUR + 1):
                truth = advance(truth, 1 / READINGS_AN_HOUR)
                y, x = random.integers(SIDE, size=2)
                rows.append(f"{hour + reading / READINGS_AN_HOUR},{KILOMETRES[x]},{KILOMETRES[y]},"
                            f"{truth[0, y, x] + ERROR * random.normal():.1f}")
            # The last hour of each record stands.
            file["time"][hour // TRUTH_EVERY], file["h"][hour // TRUTH_EVERY] = hour + 1, truth[0]
    (folder / "readings.csv").write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    prepare(Path(sys.argv[1]) if sys.argv[1:] else HERE, int(sys.argv[2]) if sys.argv[2:] else 1)
