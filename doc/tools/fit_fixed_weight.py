"""Fits the constants of src/engines/taps/fixed_weight.hpp, and prints them with their errors.

The weight is (root^2 + lift)^32 with root = peak - slope * t, all in fractions of 15 bits. For a
fixed absolute error, the search finds the least relative one against exp(-t), rounding included.
"""

from __future__ import annotations

import itertools

import numpy as np
from numpy.typing import NDArray

ONE = 1 << 15
SQUARINGS = 5
UNIT = 0.66
ABSOLUTE_ERROR = 4.5e-5
MOST_DISTANCE_ERROR = 6


def squared(values: NDArray[np.int64]) -> NDArray[np.int64]:
    return (values * values + ONE // 2) >> 15


def relative_errors(
    peak: int, lift: int, slopes: NDArray[np.float64], distance_error: float
) -> NDArray[np.float64]:
    """The largest error under each of `slopes`, for a distance that is off by so many steps."""
    steps = np.arange(peak // 2, dtype=np.int64)
    weights = squared(peak - steps) + lift
    for _ in range(SQUARINGS):
        weights = squared(weights)
    # The spatial term and the square of the distance are each rounded by half a step.
    slack = 1 + 2 * distance_error * np.sqrt((steps + 1) / ONE)
    errors = np.zeros(len(slopes))
    for shifted in (np.maximum(steps - slack, 0), steps + slack):
        exact = np.exp(-shifted / slopes[:, None])
        excess = (np.abs(weights / (ONE * UNIT) - exact) - ABSOLUTE_ERROR) / exact
        errors = np.maximum(errors, excess.max(axis=1))
    return errors


def main() -> None:
    top = round(ONE * UNIT ** (1 / 2**SQUARINGS))
    fits = []
    for peak, under in itertools.product(range(23600, 24400, 40), (0, 1)):
        lift = top - under - int(squared(np.array(peak)))
        slopes = np.round(ONE * top / (2 * peak * 2**SQUARINGS) * np.linspace(0.995, 1, 21), 2)
        errors = relative_errors(peak, lift, slopes, 3)
        fits.append((errors.min(), peak, lift, slopes[errors.argmin()]))
    _, peak, lift, slope = min(fits)
    least, most = (
        relative_errors(peak, lift, np.array([slope]), error)[0]
        for error in (1, MOST_DISTANCE_ERROR)
    )
    print(f"kPeak = {peak}, kLift = {lift}, kSlope = {slope}, kUnit = {UNIT}")
    print(f"absolute error {ABSOLUTE_ERROR:.1e}; relative {least:.2e} for a distance one step off,")
    print(f"and {(most - least) / (MOST_DISTANCE_ERROR - 1):.2e} more for each further step")


if __name__ == "__main__":
    main()
