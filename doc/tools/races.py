"""The parts of doc/comparison.md, and the README's table, that race cv::bilateralFilter."""

import math
import multiprocessing
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import cv2
import fastbilateral as fb
import numpy as np
from measuring import (
    DOC,
    Call,
    Image,
    full_hd_frame,
    gray,
    psnr,
    race,
    rewrite_part,
    room,
    table,
)
from reference import exact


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
        if self.kind == "16-bit depth":
            return room(*frame.shape[:2]), None
        if self.kind == "float gray":
            return gray(frame).astype(np.float32) / 255, None
        if self.kind == "gray":
            return gray(frame), None
        return frame, gray(frame) if self.kind == "colour, gray guide" else None

    def ours(self, image: Image, joint: Image | None) -> Call:
        if joint is None:
            return partial(fb.fastBilateralFilter, image, self.d, self.color, self.space)
        return partial(fb.fastJointBilateralFilter, joint, image, self.d, self.color, self.space)

    def theirs(self, image: Image, joint: Image | None, d: int) -> Call:
        if joint is not None:
            peer = cv2.ximgproc.jointBilateralFilter
            return partial(peer, joint, image, d, self.color, self.space)
        source = image.astype(np.float32) if image.dtype == np.uint16 else image
        return partial(cv2.bilateralFilter, source, d, self.color, self.space)

    def exact(self, image: Image, joint: Image | None) -> Image:
        return exact(image, self.d, self.color, self.space, joint=joint)


EVERYDAY = [
    Case("colour", 9, 75, 75),
    Case("colour", 3, 25, 25),
    Case("colour", 5, 50, 50),
    Case("colour", 11, 17, 17),
    Case("colour", 15, 75, 75),
    Case("gray", 3, 25, 25),
    Case("gray", 5, 50, 50),
    Case("gray", 9, 75, 75),
    Case("gray", 15, 75, 75),
    Case("gray", 25, 50, 12.5),
    Case("float gray", 5, 0.05, 3),
    Case("float gray", 9, 0.1, 10),
    Case("16-bit depth", 9, 30, 3),
    Case("colour, gray guide", 9, 30, 3),
]
WIDE = [
    Case("gray", 0, 30, 2),
    Case("gray", 0, 30, 8),
    Case("colour", 0, 30, 2),
    Case("colour", 0, 30, 3),
    Case("colour", 0, 30, 8),
    Case("16-bit depth", 0, 30, 8),
]
HEADLINE = [*(EVERYDAY[i] for i in (0, 2, 7, 9, 11)), WIDE[1], WIDE[4]]

# What the README repeats of each case that has been raced.
raced: dict[Case, list[str]] = {}


def errors_of(call: Call, expected: Image, image: Image) -> Image:
    result = np.asarray(call())
    whole = np.issubdtype(image.dtype, np.integer)
    return np.asarray((np.rint(result) if whole else result) - expected)


def largest(errors: Image) -> str:
    return (
        f"{np.abs(errors).max():.2g}"
        if np.abs(errors).max() < 10
        else f"{np.abs(errors).max():.0f}"
    )


def everyday_ratios(frame: Image) -> list[float]:
    inputs = [(case, case.images(frame)) for case in EVERYDAY]
    return [race(case.ours(*images), case.theirs(*images, case.d))[2] for case, images in inputs]


def ratios_without_avx512(frame: Image) -> list[float]:
    """OpenCV and IPP read these settings as they load, so this takes a new process."""
    settings = {"OPENCV_CPU_DISABLE": "AVX512-SKX", "OPENCV_IPP": "avx2"}
    os.environ.update(settings)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        for name in settings:
            del os.environ[name]
        return pool.apply(everyday_ratios, [frame])


def everyday(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    rows = []
    for case in EVERYDAY:
        image, joint = case.images(frame)
        calls = case.ours(image, joint), case.theirs(image, joint, case.d)
        expected = case.exact(image, joint)
        errors = [largest(errors_of(call, expected, image)) for call in calls]
        we, they, ratio = race(*calls)
        raced[case] = [f"{we:.1f} ms", f"{they:.0f} ms", f"{ratio:.1f}", errors[0]]
        rows.append([case.kind, str(case), *raced[case], errors[1]])
    head = ["image", "call", "we", "OpenCV", "ratio", "our largest error", "OpenCV's"]
    if "*AVX512-SKX" in cv2.getCPUFeaturesLine().split():
        head.insert(5, "with AVX2 alone")
        for row, ratio in zip(rows, ratios_without_avx512(frame), strict=True):
            row.insert(5, f"{ratio:.1f}")
    return table(head, rows)


def matching_diameter(case: Case, image: Image, expected: Image, wanted: float) -> int:
    """The least d at which OpenCV has the wanted PSNR on a strip, up to a radius of 3.5 sigmas."""
    radii = range(math.ceil(1.5 * case.space), math.ceil(3.5 * case.space) + 1)
    for radius in radii:
        strip = image[500 - radius : 580 + radius]
        result = np.asarray(case.theirs(strip, None, 2 * radius + 1)())[radius:-radius]
        if psnr(np.rint(result) - expected[500:580]) >= wanted:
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
        theirs = case.theirs(image, None, d)
        errors = our_errors, errors_of(theirs, expected, image)
        we, they, ratio = race(ours, theirs)
        times = [f"{we:.0f} ms", f"{they:.0f} ms", f"{ratio:.1f}"]
        raced[case] = [*times, largest(our_errors)]
        qualities = [f"{psnr(each):.1f} dB, {largest(each)}" for each in errors]
        rows.append([case.kind, str(case), d, *times, *qualities])
    head = ["image", "call", "OpenCV's d", "we", "OpenCV", "ratio", "our PSNR and largest error"]
    text = table([*head, "OpenCV's"], rows)
    if all(case in raced for case in HEADLINE):
        head = ["Image", "d, sigmaColor, sigmaSpace", "We", "OpenCV", "Times as fast"]
        lines = [[case.kind, str(case), *raced[case]] for case in HEADLINE]
        rewrite_part(DOC.parent / "README.md", "headline", table([*head, "Largest error"], lines))
    return text


def sizes(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    images = {
        "64x64": frame[100:164, 200:264].copy(),
        "640x480": frame[:480, :640].copy(),
        "4000x3000": np.tile(frame, (3, 3, 1))[:3000, :4000].copy(),
        "1920x1080 of uniform noise": np.random.default_rng(0).integers(0, 256, frame.shape, "u1"),
    }
    case = EVERYDAY[0]
    rows = []
    for name, image in images.items():
        we, they, ratio = race(case.ours(image, None), case.theirs(image, None, case.d))
        rows.append([name, f"{we:.3g} ms", f"{they:.3g} ms", f"{ratio:.1f}"])
    return table(["image", "we", "OpenCV", "ratio"], rows)
