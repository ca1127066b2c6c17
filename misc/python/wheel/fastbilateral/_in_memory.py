"""bilateral_filter for numpy's plain and masked arrays."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._convert import is_masked
from ._layout import Layout
from ._settings import Settings
from ._types import Array

PAD_MODES: dict[str, Any] = {
    "mirror": "reflect",
    "reflect": "symmetric",
    "nearest": "edge",
    "wrap": "wrap",
    "constant": "edge",  # and then set to zero
}
# Lines are joined up to this many pixels.
LONGEST_ROW = 1 << 18


def filter_array(
    image: Array, guide: Array | None = None, *, layout: Layout, settings: Settings
) -> Array:
    """Takes an image with a channel axis, and a guide with as many axes."""
    result = new_result(image)
    if image.size == 0:
        return result
    source, target = image.transpose(layout.order), result.transpose(layout.order)
    if guide is not None:
        guide = broadcast(guide.transpose(layout.order), source.shape[:-1])

    if not layout.space or (settings.radius == 0 and not layout.time):
        store(target, ..., source)
    elif len(layout.space) == 1:
        filter_lines(source, guide, target, settings)
    elif layout.time:
        filter_volumes(source, guide, target, settings)
    else:
        filter_images(source, guide, target, settings)
    return result


def new_result(image: Array) -> Array:
    dtype = image.dtype.newbyteorder("=")
    if is_masked(image):
        return np.ma.MaskedArray(image, np.ma.getmaskarray(image), dtype, copy=True, shrink=False)
    # The strides of a broadcast array say nothing of the order that its user wants.
    return np.empty_like(image, dtype, "C" if 0 in image.squeeze().strides else "K")


def broadcast(guide: Array, lengths: tuple[int, ...]) -> Array:
    shape = (*lengths, guide.shape[-1])
    values = np.broadcast_to(guide, shape)
    if is_masked(guide):
        return np.ma.MaskedArray(values, np.broadcast_to(np.ma.getmaskarray(guide), shape))
    return values


def store(target: Any, index: Any, values: Array) -> None:
    if is_masked(target):
        # Plain assignment would keep a hard mask, and the values under a soft one.
        target.data[index] = np.ma.getdata(values)
        target.mask[index] = np.ma.getmaskarray(values)
    else:
        target[index] = values


def filter_images(source: Array, guide: Array | None, target: Array, settings: Settings) -> None:
    """The last three axes are an image."""
    bilateral = settings.create_filter()
    # The new first axis makes a batch of a single image too.
    for outer in np.ndindex(source[None].shape[:-4]):
        images, results = source[None][outer], target[None][outer]
        joints = None if guide is None else guide[None][outer]
        if _native._filterBatch(bilateral, images, results, joints):
            continue
        for index, image in enumerate(images):
            joint = None if joints is None else joints[index]
            if is_masked(image):
                result = _native._filter(bilateral, image, None, joint)
                store(results, index, result.reshape(image.shape))
            else:
                _native._filter(bilateral, image, results[index], joint)


def filter_volumes(source: Array, guide: Array | None, target: Array, settings: Settings) -> None:
    """The last four axes are a volume, with time first."""
    bilateral = settings.create_filter()
    for index in np.ndindex(source.shape[:-4]):
        volume, joints = source[index], None if guide is None else guide[index]
        if is_masked(volume):
            frames = _native._filterSequence(bilateral, volume, settings.sigma_time, None, joints)
            for time, frame in enumerate(frames):
                store(target, (*index, time), frame.reshape(volume.shape[1:]))
        else:
            _native._filterSequence(bilateral, volume, settings.sigma_time, target[index], joints)


def filter_lines(source: Array, guide: Array | None, target: Array, settings: Settings) -> None:
    """Filters along one axis. The lines, each with its border, are joined into a long row.

    Above and below that row the filter sees the row again. In a square window or a whole Gaussian,
    this scales every weight alike, and leaves the filter of one dimension.
    """
    bilateral = replace(settings, window="square", mode="nearest").create_filter()
    length, reach = source.shape[-2], settings.reach_in_space()
    places = np.pad(np.arange(length), reach, PAD_MODES[settings.mode])

    def as_row(lines: Array) -> Array:
        padded = lines.take(places, axis=1)
        if settings.mode == "constant":
            if is_masked(padded):
                padded = np.ma.MaskedArray(padded, hard_mask=False)
            padded[:, :reach] = padded[:, -reach:] = 0
        return padded.reshape(1, -1, lines.shape[-1])

    # The new first axis makes a batch of a single line too.
    source, target = source[None], target[None]
    batch = source.shape[:-2]
    count, step = int(np.prod(batch)), max(1, LONGEST_ROW // len(places))
    for first in range(0, count, step):
        index = np.unravel_index(np.arange(first, min(first + step, count)), batch)
        joint = None if guide is None else as_row(guide[None][index])
        row = _native._filter(bilateral, as_row(source[index]), None, joint)
        store(target, index, row.reshape(-1, len(places), source.shape[-1])[:, reach:-reach])
