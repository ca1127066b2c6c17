"""Fits the constants of the grid's spline error, in src/engines/grid/sizing.cpp and shape.cpp.

The grid gives a neighbour the weight G + E in place of the Gaussian's G. If that neighbour differs
from the pixel by t sigmaColor, and r(t) is the range kernel, the pixel moves by

    sum of E r(t) t / sum of G r(t)

The worst image gives t the sign of E, and the size that makes this ratio largest.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

LARGEST_CELL = 0.84  # in sigmas
COARSE_CELL = 0.78
REACH = 6  # in sigmas
WAVE_AMOUNT = 2.2
EXPONENT = 0.31
LEAST_WINDOW = 17
LARGEST_MOMENT = np.exp(-0.5)


def spline(sigma: float, cell: int, amount: float) -> Array:
    """GridShape::splineWeights, as [position][node]."""
    u = (np.arange(cell) + 0.5) / cell
    v = 1 - u
    cubic = np.stack([v**3, 4 - 3 * u * u * (1 + v), 4 - 3 * v * v * (1 + u), u**3], 1) / 6
    wave = (u * u * v * v - 1 / 30) / 24
    second_derivative = np.stack([v, 3 * u - 2, 3 * v - 2, u], 1)
    return np.asarray(cubic + amount * (cell / sigma) ** 2 * wave[:, None] * second_derivative)


def line_weights(sigma: float, cell: int, position: int, amount: float) -> tuple[Array, Array]:
    """The grid's weights and the Gaussian's, along a line through a pixel at this position."""
    variance = (sigma / cell) ** 2 - 2 / 3
    offsets = np.arange(-int(REACH * sigma), int(REACH * sigma) + 1)
    cells, positions = np.divmod(position + offsets, cell)
    nodes = np.arange(4)
    squares = (cells[:, None, None] + nodes[:, None] - nodes) ** 2 / variance
    blur = np.exp(-squares / 2) * (1 + (squares * (squares - 6) + 3) / (360 * variance**2))
    weights = spline(sigma, cell, amount)
    grid = np.einsum("qi,qij,j->q", weights[positions], blur, weights[position])
    gaussian = np.exp(-0.5 * (offsets / sigma) ** 2)
    return grid / grid.sum(), gaussian / gaussian.sum()


def worst_error(sigma: float, cell: int, amount: float = WAVE_AMOUNT) -> float:
    """In sigmaColor, over the corner, the middle and the side of a cell."""
    edge, middle = (line_weights(sigma, cell, at, amount) for at in (0, cell // 2))
    worst = 0.0
    for (grid_x, true_x), (grid_y, true_y) in (edge, edge), (edge, middle), (middle, middle):
        true = np.outer(true_x, true_y)
        wrong = np.abs(np.outer(grid_x, grid_y) - true) + 1e-300
        # Dinkelbach's iteration: each neighbour takes the t that maximises r(t) (E t - ratio G).
        ratio = 0.0
        for _ in range(8):
            least = np.minimum(ratio * true / wrong, 30)
            t = (least + np.sqrt(least**2 + 4)) / 2
            r = np.exp(-t * t / 2)
            ratio = float((wrong * r * t).sum() / (true.max() + (true * r).sum()))
        worst = max(worst, ratio)
    return worst


def main() -> None:
    print("wave amount: worst error at sigma 16, in cells of 8")
    for amount in 0, 1, 1.6, 2.2, 2.8, 4:
        print(f"  {amount}: {worst_error(16, 8, amount):.5f}")

    cases = [
        (sigma, cell)
        for sigma in (
            2.4,
            3,
            3.6,
            3.9,
            4.8,
            5.2,
            6,
            6.5,
            7.2,
            7.7,
            8.4,
            9,
            10.3,
            12,
            13,
            16,
            20,
            32,
        )
        for cell in range(2, min(int(LARGEST_CELL * sigma), 16) + 1)
        if cell > sigma / 2.5
    ]
    sigmas, cells = np.array(cases).T
    windows = np.maximum(sigmas**2, LEAST_WINDOW)
    errors = np.array([worst_error(*case) for case in cases])
    scaled = errors / LARGEST_MOMENT / (cells / sigmas) ** 4
    pairs = cells == 2
    coarse = ~pairs & (cells > COARSE_CELL * sigmas)
    exponent = np.polyfit(np.log(windows[~pairs]), np.log(scaled[~pairs]), 1)[0]
    print(f"exponent of the window: {exponent:.3f}")
    factors = scaled / windows**EXPONENT
    for name, chosen in ("of 2", pairs), ("coarse", coarse), ("other", ~pairs & ~coarse):
        print(
            f"largest factor at the exponent {EXPONENT}, cells {name}: {factors[chosen].max():.4f}"
        )


if __name__ == "__main__":
    main()
