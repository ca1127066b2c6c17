"""Turns what callers pass into numpy arrays, without importing the library that it comes from."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from ._types import Array


def is_a(thing: object, module: str, name: str) -> bool:
    """Nothing is of a class whose module has not been imported."""
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def is_dask(thing: object) -> bool:
    return is_a(thing, "dask.array", "Array")


def is_labelled(thing: object) -> bool:
    return is_a(thing, "xarray", "DataArray") or is_a(thing, "xarray", "Variable")


def is_masked(thing: object) -> bool:
    return is_a(thing, "numpy.ma", "MaskedArray")


def has_dlpack(thing: object) -> bool:
    return hasattr(thing, "__dlpack__") and not isinstance(thing, np.ndarray)


def is_one_array(thing: Any) -> bool:
    """As opposed to a collection of arrays."""
    protocols = "__array__", "__array_interface__", "__array_struct__", "__dlpack__"
    return (
        any(hasattr(thing, protocol) for protocol in protocols)
        or isinstance(thing, memoryview)
        or is_a(thing, "SimpleITK", "Image")
    )


def as_numpy(image: Any) -> Array:
    """A plain or a masked array."""
    # np.asarray would drop the mask of a lazy array, and those of a list's items.
    if is_dask(image):
        image = image.compute()
    elif isinstance(image, (list, tuple)) and any(is_masked(x) or is_dask(x) for x in image):
        items = as_frames(image, "image")
        image = np.ma.stack(items) if any(map(is_masked, items)) else items
    elif is_a(image, "PIL.Image", "Image") and image.mode in ("P", "PA"):
        has_alpha = image.mode == "PA" or "transparency" in image.info
        image = image.convert("RGBA" if has_alpha or image.palette.mode == "RGBA" else "RGB")
    elif is_a(image, "SimpleITK", "Image"):
        image = sys.modules["SimpleITK"].GetArrayFromImage(image)
    elif has_dlpack(image):
        image = from_dlpack(image)
    array: Array = np.asanyarray(image)
    return array if is_masked(array) else np.asarray(array)


def from_dlpack(image: Any) -> Any:
    """The values, or the image itself if only its own library can give or refuse them."""
    try:
        return np.from_dlpack(image)
    except (AttributeError, BufferError, RuntimeError, TypeError):
        return image


def like_dlpack(result: Array, image: Any) -> Any:
    """The result as an array of the image's library, if that can take one."""
    if hasattr(image, "__array_namespace__"):
        # Over numpy 1, its from_dlpack would give a read-only array.
        return image.__array_namespace__().asarray(result)
    # The bases come first, as a subclass of torch's tensor may belong to another library.
    for base in reversed(type(image).__mro__):
        library = sys.modules.get(base.__module__.partition(".")[0])
        if library is not None and hasattr(library, "from_dlpack"):
            return library.from_dlpack(result)
    return result


def as_mask(mask: Any) -> Array:
    # In a mask, it is a palette's indices that count.
    array = np.asarray(mask) if is_a(mask, "PIL.Image", "Image") else as_numpy(mask)
    if array.dtype not in (np.bool_, np.uint8):
        raise ValueError(f"mask has the dtype {array.dtype}, but must be bool or uint8")
    return (np.ma.filled(array, 0) if is_masked(array) else array).view(np.uint8)


def as_frames(frames: Any, name: str) -> list[Any]:
    """The items of an iterable, or the slices along an array's first axis."""
    if is_one_array(frames):
        volume = as_numpy(frames)
        if volume.ndim > 0:
            return list(volume)
    elif isinstance(frames, Iterable) or hasattr(frames, "__getitem__"):
        items = list(frames)
        if any(map(is_dask, items)):
            items = sys.modules["dask"].compute(*items)  # together, as they may share chunks
        return [as_numpy(item) if is_one_array(item) else item for item in items]
    raise TypeError(f"{name} must be a sequence of arrays, not {type(frames).__name__}")


def as_guides(joints: Any, frames: list[Any]) -> list[Any]:
    """None, one for all frames, or one for each."""
    if joints is None:
        return []
    if is_one_array(joints) and frames:
        joints = as_numpy(joints)
        size = np.shape(frames[0])[:2]
        is_stack = joints.shape[: len(size) + 1] == (len(frames), *size)
        if not is_stack and joints.ndim <= 3 and joints.shape[:2] == size:
            return [joints]
    return as_frames(joints, "joints")


def as_destinations(dst: Any) -> list[Any]:
    if dst is None:
        return []
    if isinstance(dst, Iterable) and (isinstance(dst, np.ndarray) or not is_one_array(dst)):
        return list(dst)
    raise TypeError(f"dst must be a sequence of numpy arrays, not {type(dst).__name__}")
