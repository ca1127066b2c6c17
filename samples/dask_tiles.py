#!/usr/bin/env python3
"""Filters an image that is too large for memory, in overlapping tiles on a Dask cluster."""

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import Any

import dask.array as da
import fastbilateral
import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray


def filter_tile(tile: NDArray[Any], sigma_color: float, sigma_space: float) -> NDArray[Any]:
    return fastbilateral.fastBilateralFilter(tile, 0, sigma_color, sigma_space).reshape(tile.shape)


def filter_chunked(image: Any, sigma_color: float, sigma_space: float) -> Any:
    """Takes and returns a Dask array whose channels are in one chunk."""
    overlap = fastbilateral.fastBilateralOverlap(0, sigma_space)
    return image.map_overlap(
        partial(filter_tile, sigma_color=sigma_color, sigma_space=sigma_space),
        depth={axis: min(overlap, image.shape[axis]) for axis in (0, 1)},
        boundary="none",  # at the image's own edges, the filter makes the border
        meta=np.empty((0,) * image.ndim, image.dtype),
    )


class NpyFile:
    """An array on disk that each worker opens for itself, so that no pixels are sent to it."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        array = np.load(path, mmap_mode="r")
        self.shape, self.dtype, self.ndim = array.shape, array.dtype, array.ndim

    def __getitem__(self, where: Any) -> NDArray[Any]:
        return np.array(np.load(self.path, mmap_mode="r")[where])

    def __setitem__(self, where: Any, values: NDArray[Any]) -> None:
        np.load(self.path, mmap_mode="r+")[where] = values


def filter_file(options: argparse.Namespace) -> None:
    source = NpyFile(options.image)
    if source.ndim not in (2, 3):
        raise ValueError(f"'{options.image}' has {source.ndim} dimensions, but must have 2 or 3")
    image = da.from_array(source, chunks=(options.tile, options.tile, -1)[: source.ndim])
    result = filter_chunked(image, options.sigma_color, options.sigma_space)

    draft = options.output.with_name(options.output.name + ".draft")
    try:
        np.lib.format.open_memmap(draft, "w+", source.dtype, source.shape)
        # The filter has threads of its own, so each worker takes one tile at a time.
        with (
            LocalCluster(
                n_workers=options.workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
            ) as cluster,
            Client(cluster),
        ):
            da.store(result, NpyFile(draft), lock=False)
        draft.replace(options.output)
    finally:
        draft.unlink(missing_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image", type=Path, help="a .npy file of rows x columns [x channels]")
    parser.add_argument("output", type=Path, help="the same")
    parser.add_argument("--sigma-color", type=float, default=30, help="(30)")
    parser.add_argument("--sigma-space", type=float, default=8, help="(8)")
    parser.add_argument("--tile", type=int, default=2048, help="pixels on a side (2048)")
    parser.add_argument("--workers", type=int, default=2, help="(2)")
    try:
        filter_file(parser.parse_args())
    except (OSError, TypeError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
