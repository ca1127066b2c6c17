"""The parts of doc/comparison.md that set our own settings and engines side by side."""

import itertools
from collections.abc import Sequence
from functools import partial

import cv2
import fastbilateral as fb
import numpy as np
from measuring import Call, Image, full_hd_frame, gray, milliseconds, psnr, table, ways
from reference import exact


def ours(image: Image, d: int, color: float, space: float) -> Call:
    return partial(fb.fastBilateralFilter, image, d, color, space)


def opencv(image: Image, d: int, color: float, space: float) -> dict[str, Call]:
    d = d or round(6 * space + 1)
    return ways(partial(cv2.bilateralFilter, d=d, sigmaColor=color, sigmaSpace=space), image)


def configured(image: Image, d: int, color: float, space: float, **settings: float) -> Image:
    fresh = fb.createFastBilateralFilter(d, color, space)
    for name, value in settings.items():
        getattr(fresh, f"set{name}")(value)
    return fresh.filter(image)


def scaling(photos: Sequence[Image]) -> str:
    def burst(threads: int, call: Call) -> float:
        fb.setNumThreads(threads)
        # Long enough for the system to move a new thread to a core of its own.
        return milliseconds([call], 100, patience=200)[0]

    frame, threads = full_hd_frame(photos), fb.getNumThreads()
    rows = []
    for kind, image in ("gray", gray(frame)), ("colour", frame):
        cases = [(n, ours(image, 0, 30, space)) for n, space in ((2, 8), (2, 32), (1, 8))]
        usual, wide, single = np.median([[burst(*case) for case in cases] for _ in range(9)], 0)
        rows.append([kind, f"{wide / usual:.2f}", f"{single / usual:.2f}"])
    fb.setNumThreads(threads)
    return table(["Image", "Time at sigmaSpace 32 / at 8", "Time on one thread / on two"], rows)


def adaptive(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    sample = partial(configured, frame, 0, 30, 8, Method=fb.FBF_METHOD_SUBSAMPLED)
    expected = exact(frame, 0, 30, 8)
    wanted = psnr(sample() - expected)
    count = next(n for n in range(64, 4096, 8) if psnr(sample(SampleCount=n) - expected) >= wanted)
    calls = {"adaptive": sample, f"uniform, {count} samples": partial(sample, SampleCount=count)}
    times = milliseconds(list(calls.values()), 21)
    rows = []
    for (name, call), taken in zip(calls.items(), times, strict=True):
        errors = call() - expected
        rows.append([name, f"{taken:.0f} ms", f"{psnr(errors):.1f} dB", int(np.abs(errors).max())])
    return table(["Sampling", "Time", "PSNR", "Worst error"], rows)


def rivals(image: Image, d: int, color: float, space: float) -> list[Call]:
    """The methods that keep the promise. EXACT is allowed the promise's one level."""
    method = partial(configured, image, d, color, space)
    calls: list[Call] = [partial(method, Method=fb.FBF_METHOD_EXACT, Tolerance=1 / np.ptp(image))]
    if d == 0 or image.ndim == 2:
        other = fb.FBF_METHOD_FOURIER if image.ndim == 2 else fb.FBF_METHOD_SUBSAMPLED
        calls.append(partial(method, Method=other))
    return calls


def sweep(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    windows = [(3, 1.0), (5, 2.0), (9, 3.0), (15, 75.0), *((0, s) for s in (0.7, 1, 1.5, 2, 3, 5))]
    rows = []
    for side, kind in itertools.product((64, 256), ("gray", "colour")):
        crop = frame[20 : 20 + side, 130 : 130 + side].copy()
        image = gray(crop) if kind == "gray" else crop
        leads, lags = [], []
        for (d, space), color in itertools.product(windows, (5, 30, 100)):
            call = image, d, color, space
            theirs = opencv(*call)
            calls = [ours(*call), *theirs.values(), *rivals(*call)]
            auto, *others = milliseconds(calls, 9, patience=side / 4)
            peer, way = min(zip(others, theirs, strict=False))
            leads.append((peer / auto, f"{call[1:]}, {way}"))
            lags.append((auto / min(others[len(theirs) :]), f"{call[1:]}"))
        worst = (f"{ratio:.2f} at {where}" for ratio, where in (min(leads), max(lags)))
        rows.append([f"{side}x{side} {kind}", *worst])
    head = ["Image", "Least speed-up over OpenCV", "Most time over our best method's"]
    return table(head, rows)
