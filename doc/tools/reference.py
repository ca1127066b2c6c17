"""The result that errors are measured against."""

import math
from typing import Any

import fastbilateral as fb
import numpy as np
from measuring import Image

CHECKED_PIXELS = 300


def naive(
    image: Image, guide: Image, pixels: Image, d: int, color: float, space: float, distance: int
) -> Image:
    """The definition, term by term in double, at each (row, column) of `pixels`."""
    radius = max(d // 2, 1) if d > 0 else math.ceil(6 * space)
    dy, dx = np.ogrid[-radius : radius + 1, -radius : radius + 1]
    spatial = np.exp(-(dy**2 + dx**2) / (2 * space**2)) * (dy**2 + dx**2 <= radius**2)
    values, guides = (
        np.pad(np.atleast_3d(each), [(radius, radius), (radius, radius), (0, 0)], "reflect")
        for each in (image, guide)
    )
    means = []
    for y, x in pixels:
        window = np.s_[y : y + 2 * radius + 1, x : x + 2 * radius + 1]
        apart = np.abs(guides[window].astype(np.float64) - guides[y + radius, x + radius])
        if distance != fb.FBF_COLOR_PER_CHANNEL:
            apart = np.linalg.norm(apart, 1 if distance == fb.FBF_COLOR_L1 else 2, 2, keepdims=True)
        weights = spatial[..., None] * np.exp(-0.5 * (apart / color) ** 2)
        means.append((weights * values[window]).sum((0, 1)) / weights.sum((0, 1)))
    return np.array(means)


def windowed(
    image: Image,
    radius: int,
    color: float,
    space: float,
    *,
    square: bool,
    border: str = "reflect",
    guide: Image | None = None,
    valid: Image | None = None,
) -> Image:
    """The definition in double at every pixel, for a small window. `border` is a mode of np.pad."""
    rows, columns = image.shape[:2]
    known = np.ones((rows, columns)) if valid is None else valid

    def padded(plane: Image, mode: Any) -> Image:
        margins = (radius, radius), (radius, radius), (0, 0)
        return np.asarray(np.pad(np.atleast_3d(plane).astype(np.float64), margins, mode))

    values, guides = padded(image, border), padded(image if guide is None else guide, border)
    # The zeros of a constant border are valid pixels.
    counts = padded(known, "edge" if border == "constant" else border)
    centre = guides[radius:-radius, radius:-radius]
    sums, weights = np.zeros((rows, columns, values.shape[2])), np.zeros((rows, columns, 1))
    for y, x in np.ndindex(2 * radius + 1, 2 * radius + 1):
        squared = (y - radius) ** 2 + (x - radius) ** 2
        if square or squared <= radius**2:
            shifted = np.s_[y : y + rows, x : x + columns]
            apart = np.abs(guides[shifted] - centre).sum(2, keepdims=True)
            weight = counts[shifted] * np.exp(-0.5 * (squared / space**2 + (apart / color) ** 2))
            sums += weight * values[shifted]
            weights += weight
    return np.asarray(sums / np.where(weights > 0, weights, 1)).reshape(image.shape)


def exact(
    image: Image,
    d: int,
    color: float,
    space: float,
    distance: int = fb.FBF_COLOR_L1,
    joint: Image | None = None,
) -> Image:
    """FBF_METHOD_EXACT at every pixel, once the naive filter has confirmed it at random ones.

    The result of an image of integers is rounded.
    """
    method = fb.createFastBilateralFilter(d, color, space)
    method.setMethod(fb.FBF_METHOD_EXACT)
    method.setColorDistance(distance)
    whole = np.issubdtype(image.dtype, np.integer)
    result = method.filter(image.astype(np.float32) if whole else image, joint=joint)

    pixels = np.random.default_rng(0).integers(0, image.shape[:2], (CHECKED_PIXELS, 2))
    expected = naive(image, image if joint is None else joint, pixels, d, color, space, distance)
    error = np.abs(np.atleast_3d(result)[tuple(pixels.T)] - expected).max()
    if error > (1e-7 if image.dtype == np.float64 else 1e-4) * np.ptp(image):
        raise ArithmeticError(f"FBF_METHOD_EXACT is {error} from the naive filter")
    return np.rint(result) if whole else result
