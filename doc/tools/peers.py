"""Runs one filter in a process of its own, which may have another cv2, and saves its figures."""

import argparse
import ctypes
import re
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from measuring import DOC, Image, milliseconds


def choose(options: argparse.Namespace) -> Callable[[Image], Image]:
    d, color, space = options.d, options.sigma_color, options.sigma_space
    if options.peer == "opencv":
        return lambda image: cv2.bilateralFilter(image, d, color, space)
    if options.peer == "manifolds":
        return lambda image: cv2.ximgproc.amFilter(image, image, space, color / 255)
    if options.peer == "gaussian":
        return lambda image: cv2.GaussianBlur(image, (0, 0), space)
    if options.peer == "cimg":
        library = ctypes.CDLL(str(DOC.parent / "build-figures/cimg_grid.so"))

        def grid(image: Image) -> Image:
            planes = np.atleast_3d(image).transpose(2, 0, 1).copy()
            sigmas = ctypes.c_float(color), ctypes.c_float(space)
            library.cimgGrid(ctypes.c_void_p(planes.ctypes.data), *planes.shape, *sigmas)
            return planes.transpose(1, 2, 0).reshape(image.shape)

        return grid

    import fastbilateral  # absent beside the wheel

    def ours(image: Image) -> Image:
        fresh = fastbilateral.createFastBilateralFilter(d, color, space)
        fresh.setTolerance(options.tolerance)
        return fresh.filter(image)

    return ours


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["ours", "opencv", "manifolds", "cimg", "gaussian"])
    parser.add_argument("image", type=Path, help="a .npy file")
    parser.add_argument("output", type=Path, help="a .npz file")
    parser.add_argument("d", type=int)
    for name in "sigma_color", "sigma_space", "tolerance":
        parser.add_argument(name, type=float)
    options = parser.parse_args()
    image, apply = np.load(options.image), choose(options)

    apply(image[:200, :200].copy())  # loads the code and starts the threads
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = resident_bytes("VmRSS")
    results: list[Image] = []
    (taken,) = milliseconds([lambda: results.append(apply(image))], 1)
    extra = max(resident_bytes("VmHWM") - before - image.nbytes, 0)
    if taken < 1000:
        (taken,) = milliseconds([lambda: apply(image)], 50, patience=1000)
    np.savez(options.output, result=results[0], milliseconds=taken, mebibytes=extra / 2**20)


if __name__ == "__main__":
    main()
