"""bilateral_filter for Dask arrays. It is imported only when one is passed."""

from __future__ import annotations

from functools import partial
from typing import Any

import dask.array as da
from dask.array.overlap import ensure_minimum_chunksize
from dask.array.utils import meta_from_array

from ._convert import is_dask
from ._in_memory import filter_array
from ._layout import Layout
from ._settings import Settings


def filter_chunks(image: Any, guide: Any, layout: Layout, settings: Settings) -> Any:
    """As filter_array, and lazy. Each chunk is filtered with a margin from its neighbours."""
    if image.size == 0:
        return image
    reach = dict.fromkeys(layout.space, settings.reach_in_space())
    reach.update(dict.fromkeys(layout.time, settings.reach_in_time()))
    chunks = list(image.chunks)
    chunks[layout.channel] = (image.shape[layout.channel],)
    for axis, margin in reach.items():
        # A margin comes from the next chunk alone.
        length = image.shape[axis]
        chunks[axis] = (
            ensure_minimum_chunksize(max(margin, 1), chunks[axis]) if margin < length else (length,)
        )
    depth = {axis: margin for axis, margin in reach.items() if len(chunks[axis]) > 1}
    # The filter makes the other borders itself, in the chunks at the image's edges.
    wrapped = layout.space if settings.mode == "wrap" else ()
    boundary = {
        axis: "periodic" if axis in wrapped and depth.get(axis) else "none"
        for axis in range(image.ndim)
    }

    arrays = [image.rechunk(tuple(chunks))]
    if guide is not None:
        chunks[layout.channel] = (guide.shape[layout.channel],)
        own = tuple((1,) if length == 1 else each for length, each in zip(guide.shape, chunks))
        arrays.append(guide.rechunk(own) if is_dask(guide) else da.from_array(guide, own))
    dtype = image.dtype.newbyteorder("=")
    result = da.map_overlap(
        partial(filter_array, layout=layout, settings=settings),
        *arrays,
        depth=depth,
        boundary=boundary,
        align_arrays=False,
        dtype=dtype,
        meta=meta_from_array(image, dtype=dtype),
        token="bilateral_filter",
    )
    return result.rechunk(image.chunks)
