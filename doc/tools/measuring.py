"""What the scripts that measure and rewrite the pages of doc/ share."""

import argparse
import math
import re
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]
Call = Callable[[], object]
# Takes the photographs, in colour, and returns Markdown.
Maker = Callable[[Sequence[Image]], str]

DOC = Path(__file__).resolve().parents[1]
DATA = DOC.parent / "samples/data"


def read(path: Path) -> Image:
    photo: Image | None = cv2.imread(str(path))
    if photo is None:
        raise SystemExit(f"cannot read an image from {path}")
    return photo


def gray(image: Image) -> Image:
    return np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY))


def full_hd_frame(photos: Sequence[Image]) -> Image:
    tiles = [
        cv2.resize(photos[i % len(photos)], (640, 540), interpolation=cv2.INTER_AREA)
        for i in range(6)
    ]
    return np.vstack([np.hstack(tiles[:3]), np.hstack(tiles[3:])])


def room(rows: int, columns: int) -> Image:
    """A made-up depth map in millimetres: walls, a floor and a box, with noise and holes of 0."""
    y, x = np.ogrid[-0.4 : 0.6 : rows * 1j, -0.5 : 0.5 : columns * 1j]
    depth = np.minimum(1200 / np.maximum(y, 0.24), 1150 / np.maximum(np.abs(x), 0.23))
    depth = np.where((np.abs(y - 0.25) < 0.2) & (np.abs(x + 0.1) < 0.12), 1900 + 900 * x, depth)
    rng = np.random.default_rng(0)
    depth = depth + rng.normal(0, 12, depth.shape)
    holes = cv2.GaussianBlur(rng.normal(0, 1, depth.shape), (0, 0), 2) > 0.3
    return np.where(holes, 0, depth).astype(np.uint16)


def rms(errors: Image) -> float:
    return math.sqrt(np.mean(np.square(errors, dtype=np.float64)))


def psnr(errors: Image) -> float:
    return 20 * math.log10(255 / rms(errors)) if errors.any() else math.inf


def table(head: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def milliseconds(calls: Sequence[Call], rounds: int, patience: float = 2500) -> list[float]:
    """The best time of each call. They take turns, so that a slow spell hits all alike.

    A call drops out once it has taken `patience` milliseconds in all.
    """
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for taken, call in zip(times, calls, strict=True):
            if sum(taken) < patience:
                start = time.perf_counter()
                call()
                taken.append(1e3 * (time.perf_counter() - start))
    return [min(taken) for taken in times]


def rewrite_page(name: str, makers: Sequence[Maker]) -> None:
    """A script's main: puts what each maker returns between <!-- its name --> and <!-- end -->."""
    by_name = {make.__name__: make for make in makers}
    bundled = sorted(path for path in DATA.iterdir() if path.suffix in (".png", ".jpg"))
    parser = argparse.ArgumentParser(description=f"Measures, and rewrites doc/{name}.")
    parser.add_argument("photos", nargs="*", type=Path, default=bundled)
    parser.add_argument("--only", nargs="+", choices=by_name, default=by_name, help="parts to make")
    arguments = parser.parse_args()
    photos = [read(path) for path in arguments.photos]

    for part in arguments.only:
        made = by_name[part](photos)
        print(made, flush=True)
        block = rf"(?<=<!-- {part} -->\n).*?(?=<!-- end -->)"
        text = re.sub(
            block, f"\n{made}\n", (DOC / name).read_text("utf-8"), count=1, flags=re.DOTALL
        )
        (DOC / name).write_text(text, "utf-8")
