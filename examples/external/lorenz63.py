"""Lorenz '63 and a range sensor for Medley. docs/coupling.md#the-protocol gives the protocol."""

import math
import sys

STEP = 0.02
SENSOR = (math.sqrt(72), math.sqrt(72), 27)


def tendency(state: list[float], sigma: float, rho: float, beta: float) -> list[float]:
    x, y, z = state
    return [sigma * (y - x), x * (rho - z) - y, x * y - beta * z]


def moved(state: list[float], rate: list[float], time: float) -> list[float]:
    return [value + time * slope for value, slope in zip(state, rate)]


def advance(
    state: list[float], parameters: dict[str, float], start: float, stop: float
) -> list[float]:
    """Takes classical Runge-Kutta steps of equal length."""
    steps = max(1, math.ceil((stop - start) / STEP - 1e-6))
    h = (stop - start) / steps
    for _ in range(steps):
        k1 = tendency(state, **parameters)
        k2 = tendency(moved(state, k1, h / 2), **parameters)
        k3 = tendency(moved(state, k2, h / 2), **parameters)
        k4 = tendency(moved(state, k3, h), **parameters)
        rate = [a + 2 * b + 2 * c + d for a, b, c, d in zip(k1, k2, k3, k4)]
        state = moved(state, rate, h / 6)
    return state


def main() -> None:
    for header in sys.stdin:
        verb, members, variables, *rest = header.split()
        for _ in range(int(members)):
            numbers = [float(word) for word in sys.stdin.readline().split()]
            state, values = numbers[:int(variables)], numbers[int(variables):]
            if verb == "advance":
                start, stop, _seed, *names = rest
                print(*advance(state, dict(zip(names, values)), float(start), float(stop)))
            else:
                print(math.dist(state, SENSOR))
        print("end", flush=True)


if __name__ == "__main__":
    main()
