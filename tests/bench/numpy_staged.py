"""The staged fit of Klee's paper in NumPy and SciPy: the peer of `load` and `fit`.

Usage: numpy_staged.py FILE, for a file with two rows a trial and angles in turns.
It prints T0, c1, c2 and c3.
"""

import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import curve_fit

Array = NDArray[np.float64]
ALPHA_MIN, BIN, SPLITS = 0.003, 0.013, (0.08, 0.22, np.inf)


def cycles(time: Array, angle: Array) -> Array:
    """Rows of alpha and period."""
    first, second, third = np.sign(angle[:-2]), np.sign(angle[1:-1]), np.sign(angle[2:])
    at = np.flatnonzero((first > 0) & ((second == 0) & (third <= 0) | (second < 0) & (third < 0)))
    crossing = np.where(second[at] == 0, time[at + 1], (time[at] + time[at + 1]) / 2)
    span = np.maximum.reduceat(angle, at + 1) - np.minimum.reduceat(angle, at + 1)
    return np.column_stack([np.sin(np.pi * span[:-1] / 2) ** 2, np.diff(crossing)])


def bins(points: Array) -> Array:
    """Rows of the means and the standard deviations of alpha and period."""
    points = points[points[:, 0] >= ALPHA_MIN]
    slots = (points[:, 0] - ALPHA_MIN) // BIN
    groups = [points[slots == slot] for slot in np.unique(slots)]
    return np.array([[*group.mean(axis=0), *group.std(axis=0)] for group in groups])


def stage(rows: Array, model: Callable[..., Array], start: list[float]) -> list[float]:
    alpha, period, alpha_spread, period_spread = rows.T
    values = np.array(start)
    for _ in range(50):
        slope = (model(alpha + 1e-6, *values) - model(alpha - 1e-6, *values)) / 2e-6
        sigma = np.hypot(period_spread, slope * alpha_spread)
        last, values = values, curve_fit(model, alpha, period, values, sigma)[0]
        if np.abs(values - last).max() < 1e-8:
            break
    return list(values)


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        lines = [np.fromstring(line, sep=",") for line in file]
    rows = bins(np.vstack([cycles(*pair) for pair in zip(lines[::2], lines[1::2])]))
    linear, quadratic, cubic = (rows[rows[:, 0] < split] for split in SPLITS)
    t0, c1 = stage(linear, lambda a, t0, c1: t0 * (1 + c1 * a), [0.5, 0.2])
    (c2,) = stage(quadratic, lambda a, c2: t0 * (1 + a * (c1 + a * c2)), [0.1])
    (c3,) = stage(cubic, lambda a, c3: t0 * (1 + a * (c1 + a * (c2 + a * c3))), [0.1])
    print(t0, c1, c2, c3)


if __name__ == "__main__":
    main()
