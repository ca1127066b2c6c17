"""Fits the sine of src/engines/disc/fixed_kernels.hpp, and prints it with its largest error."""

from __future__ import annotations

import itertools

import numpy as np
from numpy.typing import NDArray

ONE = 1 << 15
AMPLITUDE = 16376
# A quarter of a turn either way, as the kernel folds it: even fractions, with both ends held in.
HALVES = np.arange(-ONE // 2, ONE // 2 + 1, dtype=np.int64)
FRACTIONS = np.clip(2 * HALVES, 1 - ONE, ONE - 1)
EXACT = AMPLITUDE * np.sin(np.pi * HALVES / ONE)


def product(a: NDArray[np.int64], b: NDArray[np.int64] | int) -> NDArray[np.int64]:
    return (a * b + ONE // 2) >> 15


def largest_error(first: int, third: int, fifth: int) -> float:
    squares = product(FRACTIONS, FRACTIONS)
    sines = product(FRACTIONS, first + product(squares, third + product(squares, fifth)))
    return float(np.abs(sines - EXACT).max())


def main() -> None:
    nodes = np.cos(np.linspace(0, np.pi, 64))
    powers = nodes[:, None] ** np.array([1, 3, 5])
    start = np.linalg.lstsq(powers, AMPLITUDE * np.sin(np.pi / 2 * nodes), rcond=None)[0]
    nearby = itertools.product(*(range(round(value) - 2, round(value) + 3) for value in start))
    error, factors = min((largest_error(*factors), factors) for factors in nearby)
    print(f"kAmplitude = {AMPLITUDE}, kFactors = {factors}, kError = {error:.2f}")


if __name__ == "__main__":
    main()
