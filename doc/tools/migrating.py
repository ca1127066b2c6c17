"""Measures the figures of doc/migrating.md, on one thread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import Any

import cv2
import fastbilateral as fb
import numpy as np
from measuring import (
    README,
    Image,
    duration,
    full_hd_frame,
    gray,
    largest,
    psnr,
    quicker_way,
    race,
    rewrite_page,
    rewrite_part,
    table,
)
from reference import windowed

SIGMA_COLOR = 0.1


@dataclass(frozen=True)
class Pair:
    """A library's call, our call that replaces it, and the filter that both stand for."""

    library: str
    theirs: str
    ours: str
    radius: int
    space: float
    border: str  # as np.pad names it


PAIRS = [
    Pair(
        "scikit-image",
        "denoise_bilateral(image, 9, sigma_color=0.1, sigma_spatial=75)",
        'bilateral_filter(image, 0.1, 75, radius=4, window="square", mode="constant")',
        4,
        75,
        "constant",
    ),
    Pair(
        "scikit-image",
        "denoise_bilateral(image, sigma_color=0.1, sigma_spatial=2)",
        'bilateral_filter(image, 0.1, 2, radius=6, window="square", mode="constant")',
        6,
        2,
        "constant",
    ),
    Pair(
        "kornia",
        "bilateral_blur(batch, 9, 0.1, (2, 2))",
        'bilateral_filter(batch, 0.1, 2, radius=4, window="square", axes=(2, 3), channel_axis=1)',
        4,
        2,
        "reflect",
    ),
    Pair(
        "SimpleITK",
        "sitk.Bilateral(scan, domainSigma=2, rangeSigma=0.1)",
        'bilateral_filter(scan, 0.1, 2, radius=5, window="square", mode="nearest")',
        5,
        2,
        "edge",
    ),
]


def calls(_: Sequence[Image]) -> str:
    rows = [[pair.library, f"`{pair.theirs}`", f"`{pair.ours}`"] for pair in PAIRS]
    return table(["Library", "Its call", "Ours"], rows)


def libraries(photos: Sequence[Image]) -> str:
    """Runs the very text that the page shows."""
    # These are slow to load, and only this part needs them.
    import SimpleITK
    import torch
    from kornia.filters import bilateral_blur
    from skimage.restoration import denoise_bilateral

    def pixels(array: Any) -> Image:
        if isinstance(array, SimpleITK.Image):
            return np.asarray(SimpleITK.GetArrayFromImage(array))
        return np.asarray(array[0].permute(1, 2, 0) if torch.is_tensor(array) else array)

    torch.set_num_threads(1)
    SimpleITK.ProcessObject.SetGlobalDefaultNumberOfThreads(1)
    colour = photos[0][:512, :512].astype(np.float32) / 255
    names: dict[str, Any] = {
        "bilateral_filter": fb.bilateral_filter,
        "denoise_bilateral": denoise_bilateral,
        "bilateral_blur": bilateral_blur,
        "sitk": SimpleITK,
        "image": gray(colour),
        "batch": torch.from_numpy(colour).permute(2, 0, 1)[None].contiguous(),
        "scan": SimpleITK.GetImageFromArray(gray(colour)),
    }
    rows = []
    for pair in PAIRS:
        kind, image = ("colour", colour) if "batch" in pair.ours else ("gray", gray(colour))
        expected = windowed(
            image, pair.radius, SIGMA_COLOR, pair.space, square=True, border=pair.border
        )
        ours, theirs = (partial(eval, call, names) for call in (pair.ours, pair.theirs))
        errors = [largest(255 * (pixels(call()) - expected)) for call in (ours, theirs)]
        we, they, ratio = race(ours, theirs)
        side = 2 * pair.radius + 1
        case = f"{pair.library} {version(pair.library)}", kind, f"{side}x{side}, {pair.space}"
        rows.append([*case, duration(we), duration(they), f"{ratio:.0f}", *errors])
    head = ["Library", "Image", "Window, sigmaSpace", "Ours", "Theirs", "Speed-up"]
    text = table([*head, "Our worst error", "Theirs"], rows)
    rewrite_part(README, "libraries", text)
    return text


def rolling_guidance(photos: Sequence[Image]) -> str:
    colour = full_hd_frame(photos)[:540, :960].copy()
    images = [
        ("gray", gray(colour), 25),
        ("colour", colour, 25),
        ("float colour", colour.astype(np.float32) / 255, 0.1),
    ]
    rows = []
    for name, image, sigma_color in images:
        for d in 9, -1:
            settings = {"d": d, "sigmaColor": sigma_color, "sigmaSpace": 3, "numOfIter": 4}
            ours = partial(fb.fastRollingGuidanceFilter, image, d=d, sigmaColor=sigma_color)
            way, theirs = quicker_way(
                partial(cv2.ximgproc.rollingGuidanceFilter, **settings), image
            )
            levels = (ours().astype(np.float64) - np.asarray(theirs())) * (
                1 if image.dtype == "u1" else 255
            )
            we, they, ratio = race(ours, theirs, patience=1000)
            times = [duration(we), duration(they), way, f"{ratio:.1f}"]
            rows.append([name, d, *times, f"{psnr(levels):.0f} dB"])
    head = ["Image", "d", "Ours", "ximgproc", "Its input", "Speed-up", "PSNR between them"]
    return table(head, rows)


if __name__ == "__main__":
    cv2.setNumThreads(1)
    fb.setNumThreads(1)
    rewrite_page("migrating.md", [calls, libraries, rolling_guidance])
