"""Measures filterSequence on a made-up scan, and rewrites the tables of doc/volumes.md.

Every filter gets one thread.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import diplib
import fastbilateral as fb
import numpy as np
import SimpleITK
from measuring import Image, milliseconds, race, rewrite_page, rms, table

SIGMA_COLOR = 80
SIGMAS = 2, 4
CHECKED_VOXELS = 300


def scan(slices: int, side: int) -> Image:
    """Like CT: air at 100, a body at 1050, an organ at 1200, a bone at 2000, and noise of 30."""
    z, y, x = np.ogrid[-1 : 1 : slices * 1j, -1 : 1 : side * 1j, -1 : 1 : side * 1j]
    volume = np.where(x**2 + 1.4 * y**2 + 0.1 * z**2 < 0.8, 1050.0, 100.0)
    volume[(x + 0.25) ** 2 + y**2 + 0.3 * z**2 < 0.12] = 1200
    volume[(x - 0.35 - 0.1 * z) ** 2 + (y - 0.2) ** 2 < 0.03] = 2000
    volume += np.random.default_rng(0).normal(0, 30, volume.shape)
    return np.asarray(volume.clip(0).astype(np.float32))


def naive(volume: Image, voxels: Image, sigma: int) -> Image:
    """The definition, term by term, at voxels that are 3 sigma or more from the faces."""
    depth, reach = math.ceil(3 * sigma), math.ceil(5.5 * sigma)
    padded = np.pad(volume.astype(np.float64), [(0, 0), (reach, reach), (reach, reach)], "reflect")
    dz, dy, dx = np.ogrid[-depth : depth + 1, -reach : reach + 1, -reach : reach + 1]
    spatial = np.exp(-(dz**2 + dy**2 + dx**2) / (2 * sigma**2))
    means = []
    for z, y, x in voxels:
        near = padded[z - depth : z + depth + 1, y : y + 2 * reach + 1, x : x + 2 * reach + 1]
        weights = spatial * np.exp(-0.5 * ((near - volume[z, y, x]) / SIGMA_COLOR) ** 2)
        means.append((weights * near).sum() / weights.sum())
    return np.array(means)


def error_meter(volume: Image, sigma: int) -> Callable[[object], list[str]]:
    """Gives a result's root mean square error and its largest, at the same random voxels."""
    margin = 3 * sigma
    voxels = np.random.default_rng(1).integers(
        margin, np.array(volume.shape) - margin, (CHECKED_VOXELS, 3)
    )
    expected = naive(volume, voxels, sigma)

    def measure(result: object) -> list[str]:
        errors = np.asarray(result)[tuple(voxels.T)] - expected
        return [f"{rms(errors):.2f}", f"{np.abs(errors).max():.2f}"]

    return measure


def ours(volume: Image, sigma: int, across_slices: bool = True) -> object:
    fresh = fb.createFastBilateralFilter(0, SIGMA_COLOR, sigma)
    if across_slices:
        return fresh.filterSequence(volume, sigma)
    return [fresh.filter(image) for image in volume]


def simple_itk(volume: Image, sigma: int) -> object:
    image = SimpleITK.GetImageFromArray(volume)
    return SimpleITK.GetArrayFromImage(SimpleITK.Bilateral(image, sigma, SIGMA_COLOR))


def dip(method: str, volume: Image, sigma: int) -> object:
    return diplib.BilateralFilter(
        diplib.Image(volume, None), spatialSigmas=[sigma], tonalSigma=SIGMA_COLOR, method=method
    )


def slices(_: Sequence[Image]) -> str:
    rows = []
    for dtype in np.uint16, np.float32:
        volume = scan(64, 128).astype(dtype)
        for sigma in SIGMAS:
            calls = [partial(ours, volume, sigma, across) for across in (True, False)]
            alone, whole, ratio = race(calls[1], calls[0], 15)
            times = f"{whole:.0f} ms", f"{alone:.0f} ms", f"{ratio:.1f}"
            rows.append([volume.dtype, sigma, *times, *error_meter(volume, sigma)(calls[0]())])
    head = "type", "both sigmas", "volume", "slices alone", "ratio", "RMS error", "worst error"
    return table(head, rows)


def peers(_: Sequence[Image]) -> str:
    filters: dict[str, Callable[[Image, int], object]] = {
        "`filterSequence`": ours,
        "SimpleITK `Bilateral`": simple_itk,
        "DIPlib `BilateralFilter`, full": partial(dip, "full"),
        "DIPlib `BilateralFilter`, separable (its default)": partial(dip, "xysep"),
    }
    # SimpleITK takes over a minute at the larger sigma.
    volume, sigma = scan(32, 56), SIGMAS[0]
    measure = error_meter(volume, sigma)
    rows = []
    for name, apply in filters.items():
        taken, result = timed(partial(apply, volume, sigma))
        rows.append([name, f"{taken:.0f} ms", *measure(result)])
    return table(("filter", "time", "RMS error", "worst error"), rows)


def timed(call: Callable[[], object]) -> tuple[float, object]:
    results = []
    (taken,) = milliseconds([lambda: results.append(call())], 5, patience=300)
    return taken, results[0]


if __name__ == "__main__":
    fb.setNumThreads(1)
    diplib.SetNumberOfThreads(1)
    SimpleITK.ProcessObject.SetGlobalDefaultNumberOfThreads(1)
    rewrite_page("volumes.md", [slices, peers])
