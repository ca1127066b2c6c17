"""Matches an xarray guide to its image."""

from __future__ import annotations

from typing import Any


def guide_by_names(guide: Any, image: Any, channel: int) -> Any:
    """The guide's values on the image's axes, with a length of 1 on each that it lacks.

    A dimension that is not one of the image's pixels holds the guide's channels.
    """
    names = [name for axis, name in enumerate(image.dims) if axis != channel]
    own = [name for name in guide.dims if name not in names]
    if len(own) > 1:
        raise ValueError(f"guide has the dimensions {guide.dims}, but image has {image.dims}")
    indexes, guide_indexes = getattr(image, "indexes", {}), getattr(guide, "indexes", {})
    for name in names:
        both = name in indexes and name in guide_indexes
        if both and not indexes[name].equals(guide_indexes[name]):
            raise ValueError(f"guide and image have different coordinates along {name!r}")

    names.insert(channel, own[0] if own else None)
    values = guide.transpose(*(name for name in names if name in guide.dims)).data
    return values[tuple(slice(None) if name in guide.dims else None for name in names)]
