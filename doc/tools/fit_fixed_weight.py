"""Fits the constants of src/engines/taps/fixed_weight.hpp, and prints them with their errors.

The weight is (root^2 + lift)^32 with root = peak - slope * t, all in fractions of 15 bits. For a fixed
absolute error, the search looks for the least relative one against exp(-t), rounding included.
"""

from __future__ import annotations

import itertools

import numpy as np
from numpy.typing import NDArray

ONE = 1 << 15
SQUARINGS = 5
ABSOLUTE_ERROR = 2.5e-5


def squared(values: NDArray[np.int64]) -> NDArray[np.int64]:
    return (values * values + ONE // 2) >> 15


def relative_error(peak: int, lift: int, slopes: NDArray[np.float64]) -> tuple[float, float]:
    """The least error among `slopes`, and its slope."""
    steps = np.arange(peak // 2, dtype=np.int64)
    weights = squared(peak - steps) + lift
    for _ in range(SQUARINGS):
        weights = squared(weights)
    # The spatial term and the square of the distance are each off by half a step. The distance
    # itself is off by one, which the square magnifies by twice the distance.
    slack = 1 + 2 * np.sqrt(steps / ONE)
    errors = np.zeros(len(slopes))
    for shifted in (np.maximum(steps - slack, 0), steps + slack):
        exact = np.exp(-shifted / slopes[:, None])
        excess = (np.abs(weights / ONE - exact) - ABSOLUTE_ERROR) / exact
        errors = np.maximum(errors, excess.max(axis=1))
    return float(errors.min()), float(slopes[errors.argmin()])


def main() -> None:
    fits = []
    for peak, under in itertools.product(range(23800, 24500, 25), (1, 2)):
        lift = ONE - under - int(squared(np.array(peak)))
        taylor = ONE**2 / (2 * peak * 2**SQUARINGS)
        fits.append((*relative_error(peak, lift, taylor * np.linspace(0.994, 1, 25)), peak, lift))
    error, slope, peak, lift = min(fits)
    print(f"kPeak = {peak}, kLift = {lift}, kSlope = {slope:.2f}")
    print(f"kRelativeError = {error:.2e}, kAbsoluteError = {ABSOLUTE_ERROR:.1e}")


if __name__ == "__main__":
    main()
