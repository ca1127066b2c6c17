"""Calls for mypy, which .ci/lint.sh runs. It fails on an `ignore` that hides no error."""

from typing import Any

import fastbilateral as fb
import numpy as np
from numpy.typing import NDArray


class PillowImage:
    @property
    def __array_interface__(self) -> dict[str, Any]:
        raise NotImplementedError


def accepted(image: NDArray[np.uint8], photo: PillowImage) -> list[NDArray[np.uint8]]:
    bilateral = fb.createFastBilateralFilter(np.int64(5), np.float32(30), np.uint8(2))
    bilateral.setFillMissing(np.bool_(True))
    return [
        fb.fastBilateralFilter(photo, 5, 30, 2),
        fb.fastJointBilateralFilter(None, image, 5, 30, 2),
        fb.bilateral_filter(image, 30, (2, 2), radius=np.int64(2), axes=[0, 1]),
        fb.bilateral_filter(photo, np.float32(30), 2, channel_axis=-1),
        *bilateral.filterSequence((frame for frame in [image]), 1, joints=image),
    ]


def refused(image: NDArray[np.uint8]) -> None:
    fb.FastBilateralFilter()  # type: ignore[call-arg]
    fb.fastBilateralFilter(image, 5.0, 30, 2)  # type: ignore[arg-type]
    fb.fastBilateralFilter(image, 5, None, 2)  # type: ignore[arg-type]
    fb.bilateral_filter(image, 30, 2, mode="edge")  # type: ignore[call-overload]
