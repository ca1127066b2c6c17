"""Measures the figures of doc/migrating.md, on one thread."""

from collections.abc import Sequence
from functools import partial
from importlib.metadata import version
from typing import Any

import cv2
import fastbilateral as fb
import numpy as np
from measuring import Image, full_hd_frame, gray, psnr, race, rewrite_page, table


def libraries(photos: Sequence[Image]) -> str:
    """Runs the very text that the page shows."""
    # These are slow to load, and only this part needs them.
    import SimpleITK
    import torch
    from kornia.filters import bilateral_blur
    from skimage.restoration import denoise_bilateral

    colour = photos[0][100:356, 100:356].astype(np.float32) / 255
    names: dict[str, Any] = {
        "bilateral_filter": fb.bilateral_filter,
        "denoise_bilateral": denoise_bilateral,
        "bilateral_blur": bilateral_blur,
        "sitk": SimpleITK,
        "image": gray(colour),
        "batch": torch.from_numpy(colour).permute(2, 0, 1)[None],
        "scan": SimpleITK.GetImageFromArray(gray(colour)),
    }
    pairs = [
        (
            "scikit-image",
            "denoise_bilateral(image, 9, sigma_color=0.1, sigma_spatial=75)",
            'bilateral_filter(image, 0.1, 75, radius=4, window="square", mode="constant")',
        ),
        (
            "scikit-image",
            "denoise_bilateral(image, sigma_color=0.1, sigma_spatial=2)",
            'bilateral_filter(image, 0.1, 2, radius=6, window="square", mode="constant")',
        ),
        (
            "kornia",
            "bilateral_blur(batch, 9, 0.1, (2, 2))",
            'bilateral_filter(batch, 0.1, 2, radius=4, window="square", axes=(2, 3), '
            "channel_axis=1)",
        ),
        (
            "SimpleITK",
            "sitk.Bilateral(scan, domainSigma=2, rangeSigma=0.1)",
            'bilateral_filter(scan, 0.1, 2, radius=5, window="square", mode="nearest")',
        ),
    ]
    rows = []
    for library, *calls in pairs:
        theirs, ours = (eval(call, names) for call in calls)
        if isinstance(theirs, SimpleITK.Image):
            theirs = SimpleITK.GetArrayFromImage(theirs)
        levels = 255 * (np.asarray(ours) - np.asarray(theirs))
        agreement = f"{psnr(levels):.0f} dB, {np.abs(levels).max():.1f}"
        rows.append([f"{library} {version(library)}", *(f"`{call}`" for call in calls), agreement])
    return table(["library", "its call", "ours", "PSNR, largest difference in 255"], rows)


def rolling_guidance(photos: Sequence[Image]) -> str:
    colour = full_hd_frame(photos)
    images = [
        ("gray", gray(colour), 25),
        ("colour", colour, 25),
        ("float colour", colour.astype(np.float32) / 255, 0.1),
    ]
    rows = []
    for name, image, sigma_color in images:
        for d in 9, -1:
            ours, theirs = (
                partial(function, image, d=d, sigmaColor=sigma_color, sigmaSpace=3, numOfIter=4)
                for function in (fb.fastRollingGuidanceFilter, cv2.ximgproc.rollingGuidanceFilter)
            )
            levels = (ours().astype(np.float64) - theirs()) * (1 if image.dtype == "u1" else 255)
            we, they, ratio = race(ours, theirs)
            times = [f"{we:.0f} ms", f"{they:.0f} ms", f"{ratio:.1f}"]
            rows.append([name, d, *times, f"{psnr(levels):.0f} dB"])
    return table(["image", "d", "we", "ximgproc", "ratio", "PSNR between them"], rows)


if __name__ == "__main__":
    cv2.setNumThreads(1)
    fb.setNumThreads(1)
    rewrite_page("migrating.md", [libraries, rolling_guidance])
