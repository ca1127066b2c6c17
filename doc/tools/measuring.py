"""What the scripts that measure and rewrite the pages of doc/ share."""

import argparse
import math
import re
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]
Call = Callable[[], object]
# Takes the photographs, in colour, and returns Markdown.
Maker = Callable[[Sequence[Image]], str]

DIRECT, AS_FLOAT = "direct", "via float32"

DOC = Path(__file__).resolve().parents[1]
README = DOC.parent / "README.md"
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


def bare_room(rows: int, columns: int) -> Image:
    """A made-up depth map in millimetres: walls, a floor and a box."""
    y, x = np.ogrid[-0.4 : 0.6 : rows * 1j, -0.5 : 0.5 : columns * 1j]
    depth = np.minimum(1200 / np.maximum(y, 0.24), 1150 / np.maximum(np.abs(x), 0.23))
    return np.where((np.abs(y - 0.25) < 0.2) & (np.abs(x + 0.1) < 0.12), 1900 + 900 * x, depth)


def room(rows: int, columns: int) -> Image:
    """The bare room with noise, and holes of 0."""
    rng = np.random.default_rng(0)
    depth = bare_room(rows, columns) + rng.normal(0, 12, (rows, columns))
    holes = cv2.GaussianBlur(rng.normal(0, 1, depth.shape), (0, 0), 2) > 0.3
    return np.where(holes, 0, depth).astype(np.uint16)


def rms(errors: Image) -> float:
    return math.sqrt(np.mean(np.square(errors, dtype=np.float64)))


def psnr(errors: Image) -> float:
    return 20 * math.log10(255 / rms(errors)) if errors.any() else math.inf


def largest(errors: Image) -> str:
    error = np.abs(errors).max()
    return f"{error:.2g}" if error < 10 else f"{error:.0f}"


def duration(taken: float) -> str:
    return f"{taken:.3g} ms" if taken < 100 else f"{taken:.0f} ms"


def table(head: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def take_turns(calls: Sequence[Call], rounds: int, patience: float = 2500) -> Image:
    """The milliseconds of each call (columns) in each round. A slow spell thus hits all alike.

    A short call is repeated for 20 ms in its turn, and counts by its median. After three rounds,
    they end once they have taken `patience` milliseconds for each call.
    """

    def turn(call: Call) -> list[float]:
        taken: list[float] = []
        while sum(taken) < min(20, patience / rounds):
            start = time.perf_counter()
            call()
            taken.append(1e3 * (time.perf_counter() - start))
        return taken

    times: list[list[float]] = []
    spent = 0.0
    while len(times) < rounds and (len(times) < 3 or spent < patience * len(calls)):
        turns = [turn(call) for call in calls]
        times.append([float(np.median(taken)) for taken in turns])
        spent += sum(map(sum, turns))
    return np.array(times)


def milliseconds(calls: Sequence[Call], rounds: int, patience: float = 2500) -> list[float]:
    """The median time of each call, over rounds in which they take turns."""
    return list(map(float, np.median(take_turns(calls, rounds, patience), 0)))


def race(
    first: Call, second: Call, rounds: int = 15, patience: float = 2500
) -> tuple[float, float, float]:
    """The medians of the first's time, the second's, and the second's over the first's."""
    times = take_turns([first, second], rounds, patience)
    of_first, of_second = np.median(times, 0)
    return of_first, of_second, float(np.median(times[:, 1] / times[:, 0]))


def through_float(apply: Callable[..., object], *images: Image) -> Image:
    """Applies a filter to float32 copies, and converts its result to the last image's type."""
    result = np.asarray(apply(*(image.astype(np.float32) for image in images)))
    if images[-1].dtype == np.uint8:
        return np.asarray(cv2.convertScaleAbs(result))
    if images[-1].dtype.kind == "u":
        result += 0.5
    return result.astype(images[-1].dtype)


def ways(apply: Callable[..., object], *images: Image) -> dict[str, Call]:
    """The ways to hand the images to one of OpenCV's filters, which take 8 bits or float32."""
    found: dict[str, Call] = {}
    if all(image.dtype in (np.uint8, np.float32) for image in images):
        found[DIRECT] = partial(apply, *images)
    if any(image.dtype != np.float32 for image in images):
        found[AS_FLOAT] = partial(through_float, apply, *images)
    return found


def quicker_way(apply: Callable[..., object], *images: Image) -> tuple[str, Call]:
    """The name and the call of the quickest of those ways. One round decides between slow ones."""
    found = list(ways(apply, *images).items())
    if len(found) == 1:
        return found[0]
    calls = [call for _, call in found]
    times = milliseconds(calls, 1)
    if min(times) < 200:
        times = milliseconds(calls, 7, patience=300)
    return found[int(np.argmin(times))]


def rewrite_part(page: Path, part: str, made: str) -> None:
    """Puts the text between <!-- part --> and <!-- end -->."""
    block = rf"(?<=<!-- {part} -->\n).*?(?=<!-- end -->)"
    old = page.read_text("utf-8")
    text, found = re.subn(block, lambda _: f"\n{made}\n", old, count=1, flags=re.DOTALL)
    if not found:
        raise LookupError(f"{page} has no part named {part}")
    page.write_text(text, "utf-8")


def rewrite_page(name: str, makers: Sequence[Maker]) -> None:
    """A script's main: each maker rewrites the part of the page that has its name.

    A part that fails keeps its old text, and the others are still made.
    """
    by_name = {make.__name__: make for make in makers}
    bundled = sorted(path for path in DATA.iterdir() if path.suffix in (".png", ".jpg"))
    parser = argparse.ArgumentParser(description=f"Measures, and rewrites doc/{name}.")
    parser.add_argument("photos", nargs="*", type=Path, default=bundled)
    parser.add_argument("--only", nargs="+", choices=by_name, default=by_name, help="parts to make")
    arguments = parser.parse_args()
    photos = [read(path) for path in arguments.photos]

    failed = []
    for part in arguments.only:
        start = time.perf_counter()
        try:
            made = by_name[part](photos)
            print(made, end="")
            rewrite_part(DOC / name, part, made)
        except Exception:
            traceback.print_exc()
            failed.append(part)
        print(f"-- {name}, {part}: {time.perf_counter() - start:.0f} s\n", flush=True)
    if failed:
        raise SystemExit(f"FAILED in {name}: {', '.join(failed)}")
