"""Shallow water on a rotating, doubly periodic plane, in a program that knows nothing of Medley.

Usage: water.py FROM TO. It advances restart.nc between those hours, and leaves the height of every
half hour in history.nc.
"""

import sys

import netCDF4
import numpy as np
from numpy.typing import NDArray

Grid = NDArray[np.float64]

SIDE, SPACING = 32, 50e3  # points, m
DEPTH, GRAVITY, CORIOLIS, VISCOSITY = 1000, 9.81, 1e-4, 5e4  # in m and s
RECORDS_AN_HOUR, STEPS_A_RECORD = 2, 7


def east(field: Grid, points: int = 1) -> Grid:
    return np.roll(field, -points, axis=-1)


def north(field: Grid, points: int = 1) -> Grid:
    return np.roll(field, -points, axis=-2)


def tendency(state: Grid) -> Grid:
    """The vector-invariant form on Arakawa's C grid: u lies east of h, and v north of it."""
    h, u, v = state
    eastward, northward = u * (DEPTH + (h + east(h)) / 2), v * (DEPTH + (h + north(h)) / 2)
    bernoulli = GRAVITY * h + (u**2 + east(u, -1)**2 + v**2 + north(v, -1)**2) / 4
    curl = east(v) - v - north(u) + u
    divergence = u - east(u, -1) + v - north(v, -1)
    vorticity = CORIOLIS * SPACING + curl
    with_v, with_u = vorticity * (v + east(v)) / 4, vorticity * (u + north(u)) / 4
    # Friction is the gradient of the divergence, less the curl of the curl.
    head, shear = bernoulli - VISCOSITY / SPACING * divergence, VISCOSITY / SPACING * curl
    return np.array([
        east(eastward, -1) - eastward + north(northward, -1) - northward,
        with_v + north(with_v + shear, -1) - shear - east(head) + head,
        -with_u - east(with_u + shear, -1) + shear - north(head) + head,
    ]) / SPACING


def advance(state: Grid, hours: float) -> Grid:
    """Takes Runge-Kutta steps of three stages. Axes of members may follow that of the fields."""
    seconds = 3600 / RECORDS_AN_HOUR / STEPS_A_RECORD
    for _ in range(round(hours * 3600 / seconds)):
        stage = state
        for parts in 3, 2, 1:
            stage = state + seconds / parts * tendency(stage)
        state = stage
    return state


def main() -> None:
    start, end = (float(argument) for argument in sys.argv[1:])
    with netCDF4.Dataset("restart.nc", "r+") as restart, \
            netCDF4.Dataset("history.nc", "w") as history:
        for name, size in ("time", None), ("y", SIDE), ("x", SIDE):
            history.createDimension(name, size)
        history.createVariable("time", "f8", ("time",))
        history.createVariable("h", "f4", ("time", "y", "x"))
        state = np.array([restart[name][:] for name in "huv"], float)
        for record in range(round((end - start) * RECORDS_AN_HOUR) + 1):
            state = advance(state, 1 / RECORDS_AN_HOUR) if record else state
            history["time"][record] = start + record / RECORDS_AN_HOUR
            history["h"][record] = state[0]
        for name, field in zip("huv", state):
            restart[name][:] = field


if __name__ == "__main__":
    main()
