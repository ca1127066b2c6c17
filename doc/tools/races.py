"""The parts of doc/comparison.md, and the README's table, that race cv::bilateralFilter."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import cv2
import fastbilateral as fb
import numpy as np
from measuring import (
    README,
    Call,
    Image,
    duration,
    full_hd_frame,
    gray,
    largest,
    psnr,
    quicker_way,
    race,
    rewrite_part,
    room,
    table,
    through_float,
)
from reference import exact

DEPTH = "16-bit depth with holes"


@dataclass(frozen=True)
class Case:
    kind: str
    d: int
    color: float
    space: float

    def __str__(self) -> str:
        return f"{self.d}, {self.color}, {self.space}"

    def images(self, frame: Image) -> tuple[Image, Image | None]:
        """The source and the guide."""
        if self.kind == DEPTH:
            return room(*frame.shape[:2]), None
        if self.kind == "float32 gray":
            return gray(frame).astype(np.float32) / 255, None
        if self.kind == "float64 gray":
            return gray(frame) / 255, None
        if self.kind == "gray":
            return gray(frame), None
        return frame, gray(frame) if self.kind == "colour, gray guide" else None

    def ours(self, image: Image, joint: Image | None) -> Call:
        if self.kind == DEPTH:
            return partial(self.skipping_holes, image)
        if joint is None:
            return partial(fb.fastBilateralFilter, image, self.d, self.color, self.space)
        return partial(fb.fastJointBilateralFilter, joint, image, self.d, self.color, self.space)

    def skipping_holes(self, depth: Image) -> Image:
        fresh = fb.createFastBilateralFilter(self.d, self.color, self.space)
        fresh.setMissingValue(0)
        return fresh.filter(depth)

    def opencv(self, function: Callable[..., object], d: int) -> Callable[..., object]:
        return partial(function, d=d, sigmaColor=self.color, sigmaSpace=self.space)

    def theirs(self, image: Image, joint: Image | None, d: int) -> tuple[str, Call]:
        if joint is None:
            return quicker_way(self.opencv(cv2.bilateralFilter, d), image)
        return quicker_way(self.opencv(cv2.ximgproc.jointBilateralFilter, d), joint, image)

    def exact(self, image: Image, joint: Image | None) -> Image:
        # Holes lie so many sigmaColor from any depth that they have no weight here either.
        return exact(image, self.d, self.color, self.space, joint=joint)


EVERYDAY = [
    Case("colour", 9, 75, 75),
    Case("colour", 3, 25, 25),
    Case("colour", 5, 50, 50),
    Case("colour", 15, 75, 75),
    Case("gray", 3, 25, 25),
    Case("gray", 5, 50, 50),
    Case("gray", 9, 75, 75),
    Case("gray", 15, 75, 75),
    Case("gray", 25, 50, 12.5),
    Case("float32 gray", 5, 0.05, 3),
    Case("float32 gray", 9, 0.1, 10),
    Case("float64 gray", 9, 0.1, 10),
    Case(DEPTH, 5, 30, 3),
    Case(DEPTH, 9, 30, 3),
    Case("colour, gray guide", 9, 30, 3),
]
WIDE = [
    Case("gray", 0, 30, 2),
    Case("gray", 0, 30, 8),
    Case("colour", 0, 30, 2),
    Case("colour", 0, 30, 8),
    Case(DEPTH, 0, 30, 8),
]
HEADLINE = [
    Case("colour", 9, 75, 75),
    Case("colour", 5, 50, 50),
    Case("gray", 9, 75, 75),
    Case("gray", 25, 50, 12.5),
    Case("float32 gray", 9, 0.1, 10),
    Case(DEPTH, 9, 30, 3),
    Case("gray", 0, 30, 8),
    Case("colour", 0, 30, 8),
]
TIMES = ["Ours", "OpenCV", "OpenCV's input", "Speed-up"]

# What the README repeats of each case that has been raced.
raced: dict[Case, list[str]] = {}


def errors_of(call: Call, expected: Image, image: Image) -> Image:
    result = np.asarray(call())
    whole = np.issubdtype(image.dtype, np.integer)
    return np.asarray((np.rint(result) if whole else result) - expected)


def timed(ours: Call, way: str, theirs: Call) -> list[str]:
    """The cells under TIMES."""
    we, they, ratio = race(ours, theirs)
    return [duration(we), duration(they), way, f"{ratio:.1f}"]


def everyday(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    for case in EVERYDAY:
        image, joint = case.images(frame)
        ours, (way, theirs) = case.ours(image, joint), case.theirs(image, joint, case.d)
        expected = case.exact(image, joint)
        errors = [largest(errors_of(call, expected, image)) for call in (ours, theirs)]
        raced[case] = [*timed(ours, way, theirs), *errors]
    return results(EVERYDAY)


def results(cases: Sequence[Case]) -> str:
    head = ["Image", "d, sigmaColor, sigmaSpace", *TIMES, "Our worst error", "OpenCV's"]
    return table(head, [[case.kind, str(case), *raced[case]] for case in cases])


def matching_diameter(case: Case, image: Image, expected: Image, wanted: float) -> int:
    """The least d at which OpenCV has the wanted PSNR on a strip, up to a radius of 3.5 sigmas."""
    radii = range(math.ceil(1.5 * case.space), math.ceil(3.5 * case.space) + 1)
    for radius in radii:
        strip = image[500 - radius : 580 + radius]
        result = through_float(case.opencv(cv2.bilateralFilter, 2 * radius + 1), strip)
        if psnr(result[radius:-radius] - expected[500:580]) >= wanted:
            break
    return 2 * radius + 1


def wide(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    rows = []
    for case in WIDE:
        image, _ = case.images(frame)
        expected = case.exact(image, None)
        ours = case.ours(image, None)
        our_errors = errors_of(ours, expected, image)
        d = matching_diameter(case, image, expected, psnr(our_errors[500:580]))
        way, theirs = case.theirs(image, None, d)
        errors = our_errors, errors_of(theirs, expected, image)
        times = timed(ours, way, theirs)
        raced[case] = [*times, *map(largest, errors)]
        qualities = [f"{psnr(each):.1f} dB, {largest(each)}" for each in errors]
        rows.append([case.kind, str(case), d, *times, *qualities])
    if all(case in raced for case in HEADLINE):
        rewrite_part(README, "headline", results(HEADLINE))
    head = ["Image", "d, sigmaColor, sigmaSpace", "OpenCV's d", *TIMES]
    return table([*head, "Our PSNR and worst error", "OpenCV's"], rows)


def sizes(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    images = {
        "16x16": frame[100:116, 200:216].copy(),
        "64x64": frame[100:164, 200:264].copy(),
        "640x480": frame[:480, :640].copy(),
        "4000x3000": np.tile(frame, (3, 3, 1))[:3000, :4000].copy(),
        "1920x1080 of uniform noise": np.random.default_rng(0).integers(0, 256, frame.shape, "u1"),
    }
    case = EVERYDAY[0]
    rows = []
    for name, image in images.items():
        rows.append([name, *timed(case.ours(image, None), *case.theirs(image, None, case.d))])
    return table(["Image", *TIMES], rows)
