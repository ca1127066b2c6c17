"""Measures the figures of doc/python.md."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from itertools import product
from pathlib import Path

import fastbilateral as fb
import numpy as np
import psutil
import zarr
from measuring import DOC, Image, full_hd_frame, race, rewrite_page, table

WORKERS, WORKER_LIMIT = 2, 300_000_000
VOLUME, CHUNK = (576, 1024, 1024), (64, 128, 128)


def loop(images: Sequence[Image], d: int, sigma_color: float) -> list[Image]:
    return [fb.fastBilateralFilter(image, d, sigma_color, 2) for image in images]


def batch(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    crops = [
        frame[y : y + 224, x : x + 224] for y in range(0, 800, 100) for x in range(0, 1600, 200)
    ]
    rows = []
    for (dtype, scale), radius in product([("uint8", 1), ("float32", 1 / 255)], [2, 4, None]):
        ready = [(crop * scale).astype(dtype) for crop in crops]
        first = np.stack(ready).transpose(0, 3, 1, 2).copy()
        ours = partial(
            fb.bilateral_filter, first, 50 * scale, 2, radius=radius, axes=(2, 3), channel_axis=1
        )
        d = 0 if radius is None else 2 * radius + 1
        calls = partial(loop, ready, d, 50 * scale), ours
        fb.setNumThreads(1)
        looped, whole, alone = race(*calls, patience=1000)
        fb.setNumThreads(2)
        ratios = alone, race(*calls, patience=1000)[2]
        times = f"{whole:.0f} ms", f"{looped:.0f} ms"
        rows.append([dtype, radius, *times, *(f"{ratio:.2f}" for ratio in ratios)])
    head = ["dtype", "radius", "`bilateral_filter`", "the loop", "ratio", "ratio on two threads"]
    return table(head, rows)


def write_volume(path: Path) -> None:
    """Steps from slab to slab, under noise that repeats."""
    volume = zarr.open(path, mode="w", shape=VOLUME, chunks=CHUNK, dtype="float32")
    noise = np.random.default_rng(0).normal(0, 12, (CHUNK[0], 256, VOLUME[2])).astype(np.float32)
    for z, y in product(range(0, VOLUME[0], CHUNK[0]), range(0, VOLUME[1], 256)):
        volume[z : z + CHUNK[0], y : y + 256] = noise + (z + y) % 200


def peak_of_workers(command: Sequence[str]) -> int:
    """Runs the command, and returns the most bytes that any of its children was seen to hold."""
    peak = 0
    with subprocess.Popen(command) as running:
        parent = psutil.Process(running.pid)
        while running.poll() is None:
            try:
                peak = max([peak, *(child.memory_info().rss for child in parent.children())])
            except psutil.NoSuchProcess:
                continue
            time.sleep(0.1)
    if running.returncode != 0:
        raise RuntimeError("the sample failed")
    return peak


def larger_than_memory(_: Sequence[Image]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in.zarr"), Path(folder, "out.zarr")
        write_volume(source)
        sample = [sys.executable, DOC.parent / "samples/dask_tiles.py", source, result]
        options = ["--sigma-space=1", f"--workers={WORKERS}", f"--memory-limit={WORKER_LIMIT}"]
        peak = peak_of_workers([*map(str, sample), *options])

        corner, inside = np.s_[40:88, 104:152, 232:280], np.s_[8:-8, 8:-8, 8:-8]
        expected = fb.bilateral_filter(zarr.open(source)[corner], 30, 1)
        seam = np.abs(zarr.open(result)[corner] - expected)[inside].max()
    head = ["volume", "workers' limit", "largest worker", "difference where 8 chunks meet"]
    row = [
        f"{4 * np.prod(VOLUME) / 1e6:.0f} MB",
        f"{WORKERS} x {WORKER_LIMIT / 1e6:.0f} MB",
        f"{peak / 1e6:.0f} MB",
        f"{seam:.2f}",
    ]
    return table(head, [row])


if __name__ == "__main__":
    rewrite_page("python.md", [batch, larger_than_memory])
