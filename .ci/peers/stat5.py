"""Maximises the likelihood of .ci/stat5.yaml with SciPy, from 30 random starts.

Usage: stat5.py TABLE. It prints the seconds and the best log-likelihood. The errors' deviations
have a closed form given the six rates, so only those are searched, as powers of ten.
"""

import sys
import time
import warnings

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint
from scipy.optimize import least_squares

Vector = NDArray[np.float64]
R, C = 0.45 / 1.4, 0.107
START = [143.8668, 63.7332, 0, 0, 0, 0, 0, 0]
STARTS = 30
FAILED = 1e3


def derivatives(x: Vector, t: float, rates: Vector) -> list[float]:
    d, ee, eh, ie, ih, p = rates
    a, b, aa, bb, ab, naa, nbb, nab = x
    k = 1.25e-7 * p * np.exp(-d * t)
    return [
        -2 * k * a * a - k * a * b + R * (2 * eh * naa + ee * nab),
        -2 * k * b * b - k * a * b + R * (2 * eh * nbb + ee * nab),
        k * a * a - ih * aa,
        k * b * b - ih * bb,
        k * a * b - ie * ab,
        ih * aa / R - eh * naa,
        ih * bb / R - eh * nbb,
        ie * ab / R - ee * nab,
    ]


def errors(powers: Vector, table: Vector) -> Vector:
    path = odeint(derivatives, START, table[:, 0], args=(10**powers,), rtol=1e-8, atol=1e-10)
    a, b, aa, bb, ab = path.T[:5]
    total_a, total_b = ab + C * (a + 2 * aa), ab + (1 - C) * (b + 2 * bb)
    shares = [
        (ab + 2 * C * aa) / total_a, (ab + 2 * (1 - C) * bb) / total_b,
        total_a / (total_a + total_b),
    ]
    return np.asarray(np.nan_to_num(100 * np.array(shares) - table[:, 1:].T, nan=FAILED))


def residuals(powers: Vector, table: Vector) -> Vector:
    """Their sum of squares is the geometric mean of the three series' sums, up to a factor."""
    misses = errors(powers, table)
    sds = np.sqrt(np.mean(misses**2, axis=1, keepdims=True))
    return np.asarray(misses / sds * np.exp(np.mean(np.log(sds)))).ravel()


def log_likelihood(powers: Vector, table: Vector) -> float:
    variances = np.mean(errors(powers, table) ** 2, axis=1)
    return float(-len(table) / 2 * np.sum(np.log(2 * np.pi * variances) + 1))


def main() -> None:
    warnings.simplefilter("ignore")
    table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
    began = time.perf_counter()
    optima = [
        least_squares(residuals, start, bounds=(-5, 5), diff_step=1e-4, args=(table,)).x
        for start in np.random.default_rng(1).uniform(-5, 5, (STARTS, 6))
    ]
    print(time.perf_counter() - began, max(log_likelihood(each, table) for each in optima))


if __name__ == "__main__":
    main()
