"""Measures the constants of src/engines/subsampled/.

usage: fit_sampling.py [PHOTO...]

Each part prints what it finds beside the constant that it concerns. It takes a few minutes.
"""

import functools
import itertools
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cv2
import fastbilateral as fb
import numpy as np
from measuring import DATA, Image, full_hd_frame, milliseconds, psnr, read, rms, table

# The largest weight * difference of a Gaussian range kernel, in sigmaColor.
MOMENT = float(np.exp(-0.5))


def sampler(sigmas: tuple[float, float], count: int = 0, tolerance: float = 0) -> Any:
    made = fb.createFastBilateralFilter(0, *sigmas)
    made.setMethod(fb.FBF_METHOD_SUBSAMPLED)
    made.setSampleCount(count)
    made.setTolerance(tolerance)
    return made


def exact(image: Image, sigmas: tuple[float, float]) -> Image:
    made = fb.createFastBilateralFilter(0, *sigmas)
    made.setMethod(fb.FBF_METHOD_EXACT)
    made.setTolerance(1e-3)
    return np.asarray(made.filter(image.astype(np.float32)))


def graphics() -> Image:
    """Discs, thin lines and text on white."""
    rng = np.random.default_rng(0)
    picture = np.full((256, 256, 3), 255, np.uint8)
    for _ in range(12):
        x, y, far_x, far_y, *colour = rng.integers(0, 256, 7).tolist()
        cv2.circle(picture, (far_x, far_y), x // 10, colour, cv2.FILLED, cv2.LINE_AA)
        cv2.line(picture, (x, y), (far_x, far_y), colour, 1, cv2.LINE_AA)
        cv2.putText(picture, "K 10", (y, x), cv2.FONT_HERSHEY_SIMPLEX, 0.6, colour, 1, cv2.LINE_AA)
    return picture


def uniform_errors(crops: Sequence[Image]) -> None:
    sigmas, counts = (30, 8), (32, 64, 128)
    powers, errors = [], []
    for crop in crops:
        reference = exact(crop, sigmas)
        found = [
            rms(sampler(sigmas, n).filter(crop.astype(np.float32)) - reference) for n in counts
        ]
        powers.append(-2 * np.polyfit(np.log(counts), np.log(found), 1)[0])
        errors.append(found[-1] / (MOMENT * sigmas[0]))
    print(f"kConvergence: {np.mean(powers):.2f}")
    print(f"uniformCount: the error at 128 samples is up to {max(errors):.3f} moments")


def pilot_errors(crops: Sequence[Image]) -> None:
    tolerance = 0.003
    shares = []
    for crop, sigmas in itertools.product(crops, [(30, 4), (30, 12)]):
        result = sampler(sigmas, tolerance=tolerance).filter(crop.astype(np.float32))
        shares.append(rms(result - exact(crop, sigmas)) / (0.85 * tolerance * np.ptp(crop)))
    print(f"kPilotBias: multiply it by {max(shares) ** 2:.2f} to meet the aim exactly at worst")


def table_errors(crops: Sequence[Image]) -> None:
    """With every pixel taken. A small error flips a rounding about as often as it is large."""
    sigmas, step = (250, 4), 64
    flipped = max(
        np.abs(sampler(sigmas, 4096).filter(crop) - np.rint(exact(crop, sigmas))).mean()
        for crop in crops
    )
    error = flipped * np.sqrt(np.pi / 2)
    print(f"byteError: {error / step * np.sqrt(2 * np.pi) * sigmas[1]:.3f} steps")


def adapted_counts(frame: Image) -> None:
    """kCombSampleCost and kCombStartCost were varied to make these times least."""
    rows = []
    for sigmas in (30, 2), (30, 4), (30, 8), (75, 8), (30, 16), (30, 32):
        calls = [functools.partial(sampler(sigmas, n).filter, frame) for n in (0, 16, 96)]
        adapted, few, many = milliseconds(calls, 3)
        rows.append([*sigmas, f"{adapted:.0f} ms", round(16 + 80 * (adapted - few) / (many - few))])
    print(table(["sigmaColor", "sigmaSpace", "time", "usualAdaptedCount"], rows))


def default_errors(crops: Sequence[Image]) -> str:
    """The errors that the deviations and comb variances of effort.cpp give."""

    def cell(images: Sequence[Image], sigmas: tuple[float, float]) -> str:
        errors = [sampler(sigmas).filter(image) - np.rint(exact(image, sigmas)) for image in images]
        return f"{min(map(psnr, errors)):.1f} dB, {max(np.abs(e).max() for e in errors):.0f}"

    rows = [
        [*sigmas, cell(crops, sigmas), cell([graphics()], sigmas)]
        for sigmas in [(30, 3), (30, 8), (75, 8), (150, 8), (30, 16), (30, 32)]
    ]
    return table(["sigmaColor", "sigmaSpace", "Photographs", "Graphics on white"], rows)


def main() -> None:
    paths = list(map(Path, sys.argv[1:])) or [
        DATA / "astronaut.png",
        DATA / "hubble_deep_field.jpg",
    ]
    photos = [read(path) for path in paths]
    crops = [photo[:256, :256].copy() for photo in photos]
    cv2.setNumThreads(1)
    uniform_errors(crops)
    pilot_errors(crops)
    table_errors(crops)
    adapted_counts(full_hd_frame(photos)[:540])
    print(default_errors(crops))


if __name__ == "__main__":
    main()
