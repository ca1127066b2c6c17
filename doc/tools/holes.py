"""Measures the figures of doc/holes.md."""

from collections.abc import Sequence
from functools import partial

import cv2
import fastbilateral as fb
import numpy as np
from measuring import (
    DIRECT,
    Call,
    Image,
    bare_room,
    duration,
    full_hd_frame,
    gray,
    largest,
    milliseconds,
    quicker_way,
    rewrite_page,
    room,
    table,
)
from reference import windowed


def noisy_depth(rows: int, columns: int) -> Image:
    noise = np.random.default_rng(0).normal(0, 12, (rows, columns))
    return np.asarray(bare_room(rows, columns) + noise, np.uint16)


def scattered_mask(image: Image) -> Image:
    """Zero at a tenth of the pixels."""
    return np.asarray(np.random.default_rng(1).random(image.shape[:2]) > 0.1, np.uint8)


def depth_camera(photos: Sequence[Image]) -> str:
    """Under a guide the holes' zeros have weight, unless the filter knows to leave them out."""
    depth, photo = room(480, 640), full_hd_frame(photos)[:480, :640].copy()
    valid = depth > 0
    expected = np.rint(windowed(depth, 4, 20, 4, square=False, guide=photo, valid=valid))
    joint = partial(cv2.ximgproc.jointBilateralFilter, d=9, sigmaColor=20, sigmaSpace=4)

    def ours(tolerance: float = 0) -> Image:
        fresh = fb.createFastBilateralFilter(9, 20, 4)
        fresh.setMissingValue(0)
        fresh.setTolerance(tolerance)
        return fresh.filter(depth, joint=photo)

    def normalised(guide: Image, source: Image) -> Image:
        weights = joint(guide, (source > 0).astype(np.float32))
        return np.asarray(joint(guide, source) / np.maximum(weights, 1e-20) * (source > 0))

    filters: dict[str, tuple[str, Call]] = {
        "ours, with `setMissingValue(0)`": (DIRECT, ours),
        "ours, with a tolerance of 0.0002 too": (DIRECT, partial(ours, 2e-4)),
        "`jointBilateralFilter`": quicker_way(joint, photo, depth),
        "`jointBilateralFilter`, divided by the filtered mask": quicker_way(
            normalised, photo, depth
        ),
    }
    times = milliseconds([call for _, call in filters.values()], 15, patience=1000)
    rows = [
        [name, way, duration(taken), largest((np.asarray(call()) - expected)[valid])]
        for (name, (way, call)), taken in zip(filters.items(), times, strict=True)
    ]
    return table(["Filter", "Input", "Time", "Worst error in mm"], rows)


def missing(photos: Sequence[Image]) -> str:
    colour = full_hd_frame(photos)
    depth = noisy_depth(*colour.shape[:2])
    mask = scattered_mask(depth)
    cases = [
        ("16-bit depth", depth, [(5, 80, 3), (0, 80, 4)]),
        ("float depth", depth.astype(np.float32), [(5, 80, 3)]),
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
    head = ["Image", "d, sigmaColor, sigmaSpace", "No holes", "With a missing value", "With a mask"]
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
    return table(["Guide", "d, sigmaColor, sigmaSpace", "Holes kept", "Holes filled"], rows)


def upsampling(photos: Sequence[Image]) -> str:
    guide = full_hd_frame(photos)
    # OpenCV's filter needs a source of the guide's depth.
    small = (noisy_depth(270, 480) // 20).astype(np.uint8)

    def resize_and_filter(joint: Image, source: Image) -> object:
        large = cv2.resize(source, joint.shape[1::-1])
        return cv2.ximgproc.jointBilateralFilter(joint, large, 25, 20, 4)

    ours = partial(fb.fastJointBilateralUpsample, guide, small, 20, 4)
    way, theirs = quicker_way(resize_and_filter, guide, small)
    fast, slow = milliseconds([ours, theirs], 9)
    head = ["Ours", "OpenCV", "OpenCV's input", "Speed-up"]
    return table(head, [[duration(fast), duration(slow), way, f"{slow / fast:.0f}"]])


if __name__ == "__main__":
    cv2.setNumThreads(1)
    fb.setNumThreads(1)
    rewrite_page("holes.md", [depth_camera, missing, filling, upsampling])
