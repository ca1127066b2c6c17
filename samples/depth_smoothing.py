#!/usr/bin/env python3
"""Smooths a 16-bit depth map, in which 0 marks a hole, without dragging depths towards it."""

import argparse
import sys
from pathlib import Path

import cv2
import fastbilateral
import numpy as np
from numpy.typing import NDArray


def smooth(depth: NDArray[np.uint16], sigma_depth: float, sigma_space: float) -> NDArray[np.uint16]:
    # A NaN has no weight, and is copied to the result.
    with_holes = np.where(depth == 0, np.float32("nan"), depth.astype(np.float32))
    result = fastbilateral.fastBilateralFilter(with_holes, 0, sigma_depth, sigma_space)
    return np.asarray(np.rint(np.nan_to_num(result)), np.uint16)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("depth", type=Path, help="a one-channel 16-bit PNG or TIFF")
    parser.add_argument("output", type=Path, help="the same")
    parser.add_argument("--sigma-depth", type=float, default=30, help="in the map's units (30)")
    parser.add_argument("--sigma-space", type=float, default=4, help="in pixels (4)")
    options = parser.parse_args()
    if options.output.suffix.lower() not in {".png", ".tif", ".tiff"}:
        sys.exit(f"error: '{options.output}' must be a PNG or TIFF, to hold 16 bits")

    try:
        depth = cv2.imdecode(np.fromfile(options.depth, np.uint8), cv2.IMREAD_UNCHANGED)
        if depth is None or depth.dtype != np.uint16 or depth.ndim != 2:
            sys.exit(f"error: '{options.depth}' is not a one-channel 16-bit image")
        result = smooth(np.asarray(depth, np.uint16), options.sigma_depth, options.sigma_space)
        cv2.imencode(options.output.suffix, result)[1].tofile(options.output)
    except (OSError, ValueError, cv2.error) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
