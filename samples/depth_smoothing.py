#!/usr/bin/env python3
"""Smooths a 16-bit depth map, in which 0 marks a hole, without dragging depths towards it.

With a photograph of the scene, it fills the holes, and enlarges the map to the photograph's size.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import cv2
import fastbilateral
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]


def smooth(depth: Image, sigma_depth: float, sigma_space: float) -> Image:
    smoother = fastbilateral.createFastBilateralFilter(0, sigma_depth, sigma_space)
    smoother.setMissingValue(0)
    return np.asarray(smoother.filter(depth))


def fill(depth: Image, guide: Image, sigma_color: float, sigma_space: float) -> Image:
    filler = fastbilateral.createFastBilateralFilter(0, sigma_color, sigma_space)
    filler.setMissingValue(0)
    filler.setFillMissing(True)
    # The known depths are smooth already, and the photograph's texture should not show in them.
    return np.where(depth == 0, filler.filter(depth, joint=guide), depth)


def upsample(depth: Image, guide: Image, sigma_color: float) -> Image:
    ratio = max(guide.shape[0] / depth.shape[0], guide.shape[1] / depth.shape[1])
    # Upsampling takes NaN for a hole.
    known = np.where(depth == 0, np.float32("nan"), depth.astype(np.float32))
    larger = fastbilateral.fastJointBilateralUpsample(guide, known, sigma_color, ratio)
    return np.asarray(np.rint(np.nan_to_num(larger)), np.uint16)


def follow(depth: Image, guide: Image, sigma_color: float, sigma_space: float) -> Image:
    small = cv2.resize(guide, depth.shape[::-1], interpolation=cv2.INTER_AREA)
    filled = fill(depth, small, sigma_color, sigma_space)
    return filled if guide.shape[:2] == depth.shape else upsample(filled, guide, sigma_color)


def read(path: Path, flags: int) -> Image:
    image: Image | None = cv2.imdecode(np.fromfile(path, np.uint8), flags)
    if image is None:
        sys.exit(f"error: '{path}' is not an image")
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("depth", type=Path, help="a one-channel 16-bit PNG or TIFF")
    parser.add_argument("output", type=Path, help="the same")
    parser.add_argument("--guide", type=Path, help="the photograph, at least as large as the map")
    parser.add_argument("--sigma-depth", type=float, default=30, help="in the map's units (30)")
    parser.add_argument("--sigma-color", type=float, default=20, help="in the guide's levels (20)")
    parser.add_argument("--sigma-space", type=float, default=4, help="in the map's pixels (4)")
    options = parser.parse_args()
    if options.output.suffix.lower() not in {".png", ".tif", ".tiff"}:
        sys.exit(f"error: '{options.output}' must be a PNG or TIFF, to hold 16 bits")

    try:
        depth = read(options.depth, cv2.IMREAD_UNCHANGED)
        if depth.dtype != np.uint16 or depth.ndim != 2:
            sys.exit(f"error: '{options.depth}' is not a one-channel 16-bit image")
        result = smooth(depth, options.sigma_depth, options.sigma_space)
        if options.guide:
            guide = read(options.guide, cv2.IMREAD_COLOR)
            result = follow(result, guide, options.sigma_color, options.sigma_space)
        cv2.imencode(options.output.suffix, result)[1].tofile(options.output)
    except (OSError, ValueError, cv2.error) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
