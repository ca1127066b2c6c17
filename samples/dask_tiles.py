#!/usr/bin/env python3
"""Filters a Zarr image or volume that is too large for memory, on a local Dask cluster."""

import argparse
import sys

import dask.array as da
import fastbilateral
from dask.distributed import Client


def filter_store(options: argparse.Namespace) -> None:
    smooth = fastbilateral.bilateral_filter(
        da.from_zarr(options.image),
        options.sigma_color,
        options.sigma_space,
        channel_axis=options.channel_axis,
    )
    # The filter has threads of its own, so each worker takes one chunk at a time.
    with Client(
        n_workers=options.workers,
        threads_per_worker=1,
        memory_limit=options.memory_limit,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    ):
        smooth.to_zarr(options.output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image", help="a Zarr array")
    parser.add_argument("output", help="a new one")
    parser.add_argument("--sigma-color", type=float, default=30, help="(30)")
    parser.add_argument("--sigma-space", type=float, default=8, help="(8)")
    parser.add_argument("--channel-axis", type=int, help="(none)")
    parser.add_argument("--workers", type=int, default=2, help="(2)")
    parser.add_argument("--memory-limit", default="auto", help="of each worker, such as 2GB")
    try:
        filter_store(parser.parse_args())
    except (OSError, TypeError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
