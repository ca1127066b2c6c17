"""The options of bilateral_filter, as the settings of a FastBilateralFilter."""

from __future__ import annotations

import math
import operator
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from . import _native

BORDERS = {
    "mirror": _native.BORDER_REFLECT_101,
    "reflect": _native.BORDER_REFLECT,
    "nearest": _native.BORDER_REPLICATE,
    "wrap": _native.BORDER_WRAP,
    "constant": _native.BORDER_CONSTANT,
}
WINDOWS = {"disc": _native.FBF_WINDOW_DISC, "square": _native.FBF_WINDOW_SQUARE}
DISTANCES = {
    "l1": _native.FBF_COLOR_L1,
    "l2": _native.FBF_COLOR_L2,
    "per-channel": _native.FBF_COLOR_PER_CHANNEL,
}
# This leaves no weight to the next pixel. A sigma of zero would also stop the filter across frames.
POINT_SIGMA = 1e-3


def as_number(value: Any, argument: str) -> float:
    try:
        if not isinstance(value, (str, bytes)):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{argument} must be a number, not {type(value).__name__}")


def as_size(value: Any, argument: str) -> float:
    number = as_number(value, argument)
    if not 0 <= number < math.inf:
        raise ValueError(f"{argument} is {number:g}, but must be finite, and 0 or more")
    return number


def as_radius(radius: Any) -> int | None:
    if radius is None:
        return None
    try:
        whole = operator.index(radius)
    except TypeError:
        raise TypeError(f"radius must be an integer or None, not {type(radius).__name__}") from None
    if whole < 0:
        raise ValueError(f"radius is {whole}, but must be 0 or more")
    return whole


def as_choice(value: object, choices: Collection[str], argument: str) -> str:
    if not isinstance(value, str) or value not in choices:
        given = repr(value) if isinstance(value, str) else f"of type {type(value).__name__}"
        raise ValueError(f"{argument} is {given:.40}, but must be one of {tuple(choices)}")
    return value


@dataclass(frozen=True)
class Settings:
    sigma_color: float
    sigma_space: float
    sigma_time: float
    radius: int | None
    window: str
    mode: str
    distance: str
    missing: float
    fill: bool

    def create_filter(self) -> _native.FastBilateralFilter:
        # A d of 1 would have a radius of 1.
        d = 2 * self.radius + 1 if self.radius else 0
        sigma_space = POINT_SIGMA if self.radius == 0 else self.sigma_space
        bilateral = _native.createFastBilateralFilter(d, self.sigma_color, sigma_space)
        bilateral.setWindowShape(WINDOWS[self.window])
        bilateral.setBorderType(BORDERS[self.mode])
        bilateral.setColorDistance(DISTANCES[self.distance])
        bilateral.setMissingValue(self.missing)
        bilateral.setFillMissing(self.fill)
        return bilateral

    def check_limits(self) -> None:
        """Asks the library now, as a lazy array would fail only when it is computed."""
        try:
            self.create_filter().createStream(self.sigma_time)
        except (TypeError, ValueError) as error:
            raise ValueError(f"sigma_space or radius is too large: {error}") from None

    def reach_in_space(self) -> int:
        """How many pixels a part needs on each side, to be filtered apart from the rest."""
        if self.radius is not None:
            return self.radius
        reach = _native.fastBilateralOverlap(0, self.sigma_space)
        # A hole may be filled by one pixel at 2.5 sigmas, under a range weight of 1e-4. Beside
        # that, a tail must be thinner: a Gaussian falls by this factor over 5 sigmas.
        return math.ceil(math.hypot(reach, 5 * self.sigma_space)) if self.fill else reach

    def reach_in_time(self) -> int:
        return self.create_filter().createStream(self.sigma_time).getDelay()
