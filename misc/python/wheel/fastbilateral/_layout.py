"""Which axis of an array is which, for bilateral_filter."""

from __future__ import annotations

import math
import operator
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ._settings import as_size


@dataclass(frozen=True)
class Layout:
    """The roles of the axes. An array without channels is given a last axis for them."""

    batch: tuple[int, ...]
    time: tuple[int, ...]  # one axis or none
    space: tuple[int, ...]  # up to two axes
    channel: int
    unfiltered: tuple[int, ...]  # those of the batch that are among `axes`, with a sigma of zero
    sigma_space: float
    sigma_time: float

    @property
    def order(self) -> tuple[int, ...]:
        return (*self.batch, *self.time, *self.space, self.channel)


def is_several(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0
    )


def axis_index(axis: Any, ndim: int, names: Sequence[Hashable], argument: str) -> int:
    if not is_several(axis) and axis in names:
        return names.index(axis)
    try:
        index = operator.index(axis)
    except TypeError:
        accepted = f"one of {tuple(names)}" if names else "an integer"
        error = ValueError if names else TypeError
        raise error(f"{argument} has {axis!r:.40}, but an axis must be {accepted}") from None
    if not -ndim <= index < ndim:
        raise ValueError(f"{argument} has the axis {index}, but image has {ndim} dimensions")
    return index % ndim


def chosen_axes(
    shape: tuple[int, ...], names: Sequence[Hashable], axes: Any, channel: int | None
) -> list[int]:
    if axes is None:
        if channel is None and len(shape) == 3 and shape[2] <= 4:
            raise ValueError(
                f"image has the shape {shape}: pass channel_axis=-1 if it is in colour, or "
                "axes=(0, 1, 2) if it is a volume"
            )
        chosen = [axis for axis in range(len(shape)) if axis != channel]
    else:
        given = axes if is_several(axes) else [axes]
        chosen = [axis_index(axis, len(shape), names, "axes") for axis in given]
    if not 1 <= len(chosen) <= 3:
        raise ValueError(
            f"axes must name one to three axes of space or time, not {len(chosen)}; image has the "
            f"shape {shape}"
        )
    if len(set(chosen)) < len(chosen):
        raise ValueError("axes names an axis twice")
    if channel in chosen:
        raise ValueError("channel_axis is among axes")
    return chosen


def sigmas_by_axis(sigma_space: Any, axes: list[int]) -> dict[int, float]:
    given = list(sigma_space) if is_several(sigma_space) else [sigma_space] * len(axes)
    if len(given) != len(axes):
        raise ValueError(f"sigma_space has {len(given)} values, but there are {len(axes)} axes")
    return {axis: as_size(sigma, "sigma_space") for axis, sigma in zip(axes, given)}


def time_axis(sigmas: dict[int, float]) -> tuple[int, ...]:
    """The first axis without which the sigmas are equal; none if there are fewer than three."""
    candidates = [(axis,) for axis in sigmas] if len(sigmas) == 3 else [()]
    for time in candidates:
        rest = [sigma for axis, sigma in sigmas.items() if axis not in time]
        # Sigmas that come from a scan's spacing differ by its rounding.
        if len(rest) < 2 or math.isclose(*rest, rel_tol=1e-6):
            return time
    raise ValueError(
        f"sigma_space has {tuple(sigmas.values())}, but two of the non-zero values must be equal"
    )


def find_layout(
    shape: tuple[int, ...],
    names: Sequence[Hashable],
    sigma_space: Any,
    axes: Any,
    channel_axis: Any,
) -> Layout:
    channel = None
    if channel_axis is not None:
        channel = axis_index(channel_axis, len(shape), names, "channel_axis")
    given = sigmas_by_axis(sigma_space, chosen_axes(shape, names, axes, channel))
    sigmas = {axis: sigma for axis, sigma in given.items() if sigma > 0}
    time = time_axis(sigmas)
    space = tuple(sorted(axis for axis in sigmas if axis not in time))
    return Layout(
        batch=tuple(axis for axis in range(len(shape)) if axis not in sigmas and axis != channel),
        time=time,
        space=space,
        channel=len(shape) if channel is None else channel,
        unfiltered=tuple(axis for axis in given if axis not in sigmas),
        sigma_space=sigmas[space[0]] if space else 0,
        sigma_time=sigmas[time[0]] if time else 0,
    )


def align_guide(guide: Any, shape: tuple[int, ...], layout: Layout) -> Any:
    """The guide with a length of 1 on each axis that it lacks. `shape` includes the channels."""

    def shape_without(lacking: set[int]) -> tuple[int, ...] | None:
        if guide.ndim + len(lacking) != len(shape):
            return None
        lengths = iter(guide.shape)
        full = tuple(1 if axis in lacking else next(lengths) for axis in range(len(shape)))
        fits = all(
            length == shape[axis]
            or (axis == layout.channel and length > 0)
            or (axis in layout.batch and length == 1)
            for axis, length in enumerate(full)
        )
        return full if fits else None

    batch = set(layout.batch)
    readings = [
        (lacking, full)
        for shared in (set(), batch - set(layout.unfiltered), batch)
        for lacking in (shared, shared | {layout.channel})
        if (full := shape_without(lacking))
    ]
    if not readings:
        raise ValueError(
            f"guide has the shape {guide.shape}, but must have the axes of image. It may lack the "
            "batch axes and the channels, or have its own number of channels"
        )
    lacking, chosen = readings[0]
    if any(
        full != chosen and full[layout.channel] == shape[layout.channel] > chosen[layout.channel]
        for _, full in readings
    ):
        raise ValueError(
            f"guide has the shape {guide.shape}, and may lack the batch axes or the channels. "
            "Give it a length of 1 on the axes that it lacks"
        )
    return guide[tuple(None if axis in lacking else slice(None) for axis in range(len(shape)))]
