"""bilateral_filter: checks its arguments, and gives back the kind of array that came in."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeVar, Union, overload

from ._convert import as_numpy, has_dlpack, is_dask, is_labelled, like_dlpack
from ._in_memory import filter_array
from ._labelled import guide_by_names
from ._layout import Layout, align_guide, find_layout
from ._settings import (
    BORDERS,
    DISTANCES,
    WINDOWS,
    Settings,
    as_choice,
    as_number,
    as_radius,
    as_size,
)
from ._types import Array, HasDaskGraph, HasDLPack, ImageLike

Kind = TypeVar("Kind", bound=Union[HasDLPack, HasDaskGraph])
Sigmas = Union[SupportsFloat, Iterable[SupportsFloat]]
Window = Literal["disc", "square"]
Mode = Literal["mirror", "reflect", "nearest", "wrap", "constant"]
Distance = Literal["l1", "l2", "per-channel"]


@overload
def bilateral_filter(  # type: ignore[overload-overlap]
    image: Kind,
    sigma_color: SupportsFloat,
    sigma_space: Sigmas,
    *,
    radius: SupportsIndex | None = None,
    window: Window = "disc",
    axes: Hashable | Iterable[Hashable] | None = None,
    channel_axis: Hashable | None = None,
    guide: ImageLike | None = None,
    mode: Mode = "mirror",
    distance: Distance = "l1",
    missing: SupportsFloat | None = None,
    fill: bool = False,
) -> Kind: ...


@overload
def bilateral_filter(
    image: ImageLike,
    sigma_color: SupportsFloat,
    sigma_space: Sigmas,
    *,
    radius: SupportsIndex | None = None,
    window: Window = "disc",
    axes: Hashable | Iterable[Hashable] | None = None,
    channel_axis: Hashable | None = None,
    guide: ImageLike | None = None,
    mode: Mode = "mirror",
    distance: Distance = "l1",
    missing: SupportsFloat | None = None,
    fill: bool = False,
) -> Array: ...


def bilateral_filter(
    image: ImageLike,
    sigma_color: SupportsFloat,
    sigma_space: Sigmas,
    *,
    radius: SupportsIndex | None = None,
    window: Window = "disc",
    axes: Hashable | Iterable[Hashable] | None = None,
    channel_axis: Hashable | None = None,
    guide: ImageLike | None = None,
    mode: Mode = "mirror",
    distance: Distance = "l1",
    missing: SupportsFloat | None = None,
    fill: bool = False,
) -> Any:
    """Smooths an image, a volume or a batch of them, and keeps their edges.

    Parameters
    ----------
    image
        An array of integers or floats, from numpy, Dask, xarray, or a library with DLPack such as
        torch. Pixels that are masked or not finite have no weight, and are copied.
    sigma_color
        Standard deviation of the range Gaussian, in the units of the guide or else of the image.
        Integers are not scaled: 0.1 in scikit-image is 25 on 8 bits.
    sigma_space
        Standard deviation in pixels: one value, or one for each of `axes`. Zero leaves that axis
        alone. Two of the non-zero values must be equal. A third is that of time, whose window
        reaches three sigmas and stops at the ends, whatever `radius` and `mode` are. Of three equal
        values, the first is time.
    radius
        How far the window reaches. None is the whole Gaussian.
    window
        The shape of a window with a radius: "disc", as in OpenCV, or "square".
    axes
        The one to three axes of space or time; by default all but `channel_axis`. Any other axis is
        a batch. For xarray they may be names.
    channel_axis
        The axis of the channels, which share one weight.
    guide
        An array whose edges are kept in place of the image's. It has the image's axes, but may lack
        those of the batch and the channels, or have its own number of channels. If the image has no
        `channel_axis`, the guide's is its last.
    mode
        The border, as in SciPy: "mirror", "reflect", "nearest", "wrap" or "constant" (zero).
    distance
        How channels make one distance: "l1", as in OpenCV, or "l2". "per-channel" filters
        each alone.
    missing
        A value that marks missing pixels, such as 0 in a depth map.
    fill
        Whether missing pixels are filled from their neighbours. This needs a guide.

    Returns
    -------
    An array of the image's kind, shape and dtype. A Dask array stays lazy, and shows no seam.

    Notes
    -----
    With a radius or a one-channel guide, every 8-bit pixel is within 1 level of the exact result.
    Other types are within 1/128 of the image's span and, without a guide, within sigma_color / 25.
    help(fastBilateralFilter) has the whole promise.
    """
    values = values_of(image, "image", keep_lazy=True)
    names = getattr(image, "dims", ()) if is_labelled(image) else ()
    layout = find_layout(values.shape, names, sigma_space, axes, channel_axis)
    settings = Settings(
        sigma_color=as_size(sigma_color, "sigma_color"),
        sigma_space=layout.sigma_space,
        sigma_time=layout.sigma_time,
        radius=as_radius(radius),
        window=as_choice(window, WINDOWS, "window"),
        mode=as_choice(mode, BORDERS, "mode"),
        distance=as_choice(distance, DISTANCES, "distance"),
        missing=math.nan if missing is None else as_number(missing, "missing"),
        fill=bool(fill),
    )
    settings.check_limits()
    if fill and guide is None:
        raise ValueError("fill needs a guide")

    if channel_axis is None:
        values = values[..., None]
    joint = None if guide is None else guide_for(values, guide, image, layout)
    if distance == "per-channel" and joint is not None:
        check_channels(joint.shape[layout.channel], values.shape[layout.channel])
    if is_dask(values):
        from ._chunked import filter_chunks

        result = filter_chunks(values, joint, layout, settings)
    else:
        result = filter_array(values, joint, layout=layout, settings=settings)
    return of_kind(result[..., 0] if channel_axis is None else result, image)


def values_of(thing: Any, argument: str, keep_lazy: bool) -> Any:
    """A numpy array of numbers, or a Dask array of them."""
    data = thing.data if is_labelled(thing) else thing
    values = data if keep_lazy and is_dask(data) else as_numpy(data)
    if values.dtype.kind == "O" or (values.dtype.kind in "SU" and values.ndim == 0):
        raise TypeError(f"{argument} must be an array of numbers, not {type(thing).__name__}")
    if values.dtype.kind not in "iuf" or values.dtype.itemsize > 8:
        raise TypeError(
            f"{argument} has the dtype {values.dtype}; integers, float16, float32 and float64 are "
            "accepted"
        )
    if math.isnan(values.size):
        raise ValueError(f"{argument} has chunks of unknown size; call its compute_chunk_sizes()")
    return values


def guide_for(values: Any, guide: Any, image: Any, layout: Layout) -> Any:
    if is_labelled(guide) and is_labelled(image):
        guide = guide_by_names(guide, image, layout.channel)
    return align_guide(values_of(guide, "guide", is_dask(values)), values.shape, layout)


def check_channels(of_guide: int, of_image: int) -> None:
    if of_guide not in (1, of_image):
        raise ValueError(
            f"guide has {of_guide} channels, but distance='per-channel' needs 1 or {of_image}"
        )


def of_kind(result: Any, image: Any) -> Any:
    if is_labelled(image):
        return image.copy(deep=False, data=of_kind(result, image.data))
    return like_dlpack(result, image) if has_dlpack(image) else result
