"""Measures the figures of doc/holes.md."""

from collections.abc import Sequence
from functools import partial

import cv2
import fastbilateral as fb
import numpy as np
from measuring import Image, bare_room, full_hd_frame, gray, milliseconds, rewrite_page, table


def noisy_depth(rows: int, columns: int) -> Image:
    noise = np.random.default_rng(0).normal(0, 12, (rows, columns))
    return np.asarray(bare_room(rows, columns) + noise, np.uint16)


def scattered_mask(image: Image) -> Image:
    """Zero at a tenth of the pixels."""
    return np.asarray(np.random.default_rng(1).random(image.shape[:2]) > 0.1, np.uint8)


def missing(photos: Sequence[Image]) -> str:
    colour = full_hd_frame(photos)
    depth = noisy_depth(*colour.shape[:2])
    mask = scattered_mask(depth)
    cases = [
        ("16-bit depth", depth, [(5, 80, 3), (0, 80, 4), (0, 80, 16)]),
        ("float depth", depth.astype(np.float32), [(5, 80, 3), (0, 80, 4)]),
        ("8-bit gray", gray(colour), [(9, 75, 75), (0, 30, 8)]),
        ("8-bit colour", colour, [(9, 75, 75), (0, 30, 8)]),
    ]
    rows = []
    for name, image, settings in cases:
        # No other pixel is 0.
        whole = np.maximum(image, 1)
        holed = cv2.copyTo(whole, mask)
        for setting in settings:
            plain, valued = (fb.createFastBilateralFilter(*setting) for _ in range(2))
            valued.setMissingValue(0)
            calls = [
                partial(plain.filter, whole),
                partial(valued.filter, holed),
                partial(plain.filterMasked, whole, mask),
            ]
            base, *others = milliseconds(calls, 15, patience=1200)
            rows.append([name, setting, f"{base:.1f} ms", *(f"{t / base:.2f}" for t in others)])
    head = ["image", "d, sigmaColor, sigmaSpace", "none missing", "missing value", "mask"]
    return table(head, rows)


def filling(photos: Sequence[Image]) -> str:
    colour = full_hd_frame(photos)
    depth = noisy_depth(*colour.shape[:2])
    holed = depth * scattered_mask(depth)
    rows = []
    for name, guide in ("gray", gray(colour)), ("colour", colour):
        for setting in (9, 20, 4), (0, 20, 4), (0, 20, 8):
            leaves, fills = (fb.createFastBilateralFilter(*setting) for _ in range(2))
            fills.setFillMissing(True)
            for each in leaves, fills:
                each.setMissingValue(0)
            calls = [partial(each.filter, holed, joint=guide) for each in (leaves, fills)]
            rows.append([name, setting, *(f"{t:.0f} ms" for t in milliseconds(calls, 9, 600))])
    return table(["guide", "d, sigmaColor, sigmaSpace", "holes left", "holes filled"], rows)


def upsampling(photos: Sequence[Image]) -> str:
    guide = full_hd_frame(photos)
    # OpenCV's filter needs a source of the guide's depth, and is quickest at 8 bits.
    small = (noisy_depth(270, 480) // 20).astype(np.uint8)

    def resize_and_filter() -> None:
        cv2.ximgproc.jointBilateralFilter(guide, cv2.resize(small, guide.shape[1::-1]), 25, 20, 4)

    ours = partial(fb.fastJointBilateralUpsample, guide, small, 20, 4)
    fast, slow = milliseconds([ours, resize_and_filter], 9)
    head = [
        "`fastJointBilateralUpsample`",
        "`resize`, `jointBilateralFilter` with `d = 25`",
        "ratio",
    ]
    return table(head, [[f"{fast:.0f} ms", f"{slow:.0f} ms", f"{slow / fast:.0f}"]])


if __name__ == "__main__":
    cv2.setNumThreads(1)
    fb.setNumThreads(1)
    rewrite_page("holes.md", [missing, filling, upsampling])
