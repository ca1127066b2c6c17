"""The filters that doc/comparison.md sets side by side."""

import ctypes
import multiprocessing
import os
import re
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import cv2
import fastbilateral as fb
import numpy as np
from measuring import AS_FLOAT, DIRECT, Image, quicker_way, through_float


@dataclass(frozen=True)
class Peer:
    label: str
    name: str
    distance: int = fb.FBF_COLOR_L1  # what it approximates in colour
    widest: float = 32  # the largest sigmaSpace that is worth the wait
    tolerance: float = 0
    way: str = DIRECT

    def at_its_quickest(self, image: Image, d: int, color: float, space: float) -> "Peer":
        """Judged on a strip. The others convert to float by themselves, if they need to."""
        if self.name not in ("opencv", "opencv_wide", "gaussian"):
            return self
        apply = partial(self.directly, d=d, color=color, space=space)
        strip = image if self.name == "gaussian" else image[:120]
        return replace(self, way=quicker_way(apply, strip)[0])

    def apply(self, image: Image, d: int, color: float, space: float) -> Image:
        directly = partial(self.directly, d=d, color=color, space=space)
        return through_float(directly, image) if self.way == AS_FLOAT else directly(image)

    def directly(self, image: Image, d: int, color: float, space: float) -> Image:
        if self.name == "opencv":
            return np.asarray(cv2.bilateralFilter(image, d, color, space))
        if self.name == "opencv_wide":
            return np.asarray(cv2.bilateralFilter(image, round(6 * space + 1), color, space))
        if self.name == "manifolds":
            return np.asarray(cv2.ximgproc.amFilter(image, image, space, color / 255))
        if self.name == "gaussian":
            return np.asarray(cv2.GaussianBlur(image, (0, 0), space))
        if self.name == "cimg":
            return cimg_grid(image, color, space)
        fresh = fb.createFastBilateralFilter(d, color, space)
        fresh.setTolerance(self.tolerance)
        return fresh.filter(image)


OURS = Peer("fastbilateral", "ours")
PEERS = [
    OURS,
    Peer("cv::bilateralFilter, d = 6 sigmaSpace + 1", "opencv_wide", widest=8),
    Peer("cv::bilateralFilter, its d = 0", "opencv", widest=16),
    Peer("ximgproc::amFilter", "manifolds", fb.FBF_COLOR_L2),
    Peer("CImg's bilateral grid", "cimg", fb.FBF_COLOR_PER_CHANNEL),
    Peer("cv::GaussianBlur", "gaussian"),
]


def cimg_grid(image: Image, color: float, space: float) -> Image:
    library = ctypes.CDLL(str(Path(os.environ["FBF_FIGURES"], "cimg_grid.so")))
    planes = np.atleast_3d(image).transpose(2, 0, 1).copy()
    sigmas = ctypes.c_float(color), ctypes.c_float(space)
    library.cimgGrid(ctypes.c_void_p(planes.ctypes.data), *planes.shape, *sigmas)
    return planes.transpose(1, 2, 0).reshape(image.shape)


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def added_bytes(peer: Peer, image: Image, d: int, color: float, space: float) -> int:
    peer.apply(image[:200, :200].copy(), d, color, space)  # loads the code and starts the threads
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = resident_bytes("VmRSS")
    result = peer.apply(image, d, color, space)
    return max(resident_bytes("VmHWM") - before - result.nbytes, 0)


def peak_memory(peer: Peer, image: Image, d: int, color: float, space: float) -> str:
    """Beyond the source and the result, in a new process."""
    # The allocator then gives large blocks back at once, and cannot serve the call from them.
    os.environ["MALLOC_MMAP_THRESHOLD_"] = "65536"
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        del os.environ["MALLOC_MMAP_THRESHOLD_"]
        return f"{pool.apply(added_bytes, (peer, image, d, color, space)) / 2**20:.1f} MiB"
