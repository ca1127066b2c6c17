"""Measures us and our peers, and rewrites the tables and the plots of doc/comparison.md."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import fastbilateral as fb
import matplotlib.pyplot as plt
import numpy as np
from measuring import DOC, Image, full_hd_frame, gray, psnr, rewrite_page, table
from ratios import adaptive, scaling, speed, sweep

WHEEL_PYTHON = str(DOC.parent / "build-figures/wheel/bin/python")


@dataclass(frozen=True)
class Peer:
    label: str
    name: str  # for peers.py
    python: str = sys.executable
    distance: int = fb.FBF_COLOR_L1  # what it approximates in colour
    matches_window: bool = False  # whether it gets d = 6 sigmaSpace + 1 in place of 0


OURS = Peer("fastbilateral", "ours")
DEBIAN = Peer("cv::bilateralFilter, Debian", "opencv", matches_window=True)
WHEEL = Peer("cv::bilateralFilter, wheel", "opencv", WHEEL_PYTHON, matches_window=True)
PEERS = [
    OURS,
    DEBIAN,
    WHEEL,
    Peer("cv::bilateralFilter, Debian, its d = 0", "opencv"),
    Peer("cv::bilateralFilter, wheel, its d = 0", "opencv", WHEEL_PYTHON),
    Peer("ximgproc::amFilter", "manifolds", distance=fb.FBF_COLOR_L2),
    Peer("CImg's bilateral grid", "cimg", distance=fb.FBF_COLOR_PER_CHANNEL),
    Peer("cv::GaussianBlur", "gaussian"),
]


def run(
    peer: Peer, image: Image, d: int, color: float, space: float, tolerance: float = 0
) -> dict[str, Image]:
    if peer.matches_window and d == 0:
        d = round(6 * space + 1)
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "source.npy"), Path(folder, "output.npz")
        np.save(source, image)
        arguments = DOC / "tools/peers.py", peer.name, source, output, d, color, space, tolerance
        subprocess.run([peer.python, *map(str, arguments)], check=True)
        return dict(np.load(output))


def exact(image: Image, d: int, color: float, space: float, distance: int) -> Image:
    reference = fb.createFastBilateralFilter(d, color, space)
    reference.setMethod(fb.FBF_METHOD_EXACT)
    reference.setColorDistance(distance)
    return reference.filter(image).astype(np.int16)


def cells(measured: dict[str, Image], expected: Image) -> list[str]:
    errors = measured["result"] - expected
    return [
        f"{measured['milliseconds']:.1f} ms",
        f"{psnr(errors):.1f} dB",
        f"{np.abs(errors).max()}",
        f"{measured['mebibytes']:.0f} MiB",
    ]


HEAD = ["", "time", "PSNR", "largest error", "peak memory"]


def machine(_: Sequence[Image]) -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    version = "import cv2; print(cv2.__version__)"
    wheel = subprocess.check_output([WHEEL_PYTHON, "-c", version], text=True).strip()
    return (
        f"{processor}, {cv2.getNumThreads()} threads. Debian's OpenCV is {cv2.__version__}, "
        f"and the opencv-python wheel's is {wheel}.\n"
    )


def whole_gaussian(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    text = ""
    figure, axes = plt.subplots(1, 2, figsize=(12, 4.5), layout="constrained")
    for title, image, panel in ("Gray", gray(frame), axes[0]), ("Colour", frame, axes[1]):
        distances = {p.distance for p in PEERS} if image.ndim == 3 else {fb.FBF_COLOR_L1}
        references = {distance: exact(image, 0, 30, 8, distance) for distance in distances}
        ours = references[fb.FBF_COLOR_L1]
        rows = []
        for peer in PEERS:
            measured, expected = run(peer, image, 0, 30, 8), references.get(peer.distance, ours)
            rows.append([peer.label, *cells(measured, expected)])
            point = measured["milliseconds"], psnr(measured["result"] - expected)
            panel.plot(*point, "o", label=peer.label)
        text += f"\n{table([title, *HEAD[1:]], rows)}"

        tolerances = (1e-3, 3e-4, 1e-4) if image.ndim == 2 else (1e-2, 5e-3, 2e-3, 1e-3)
        others = [run(OURS, image, 0, 30, 8, tolerance) for tolerance in tolerances]
        times = [measured["milliseconds"] for measured in others]
        quality = [psnr(measured["result"] - ours) for measured in others]
        panel.plot(times, quality, "C0.:", label="fastbilateral, with a tolerance")
        panel.set(title=title, xscale="log", xlabel="milliseconds", ylabel="PSNR in dB")
        panel.grid(alpha=0.3)
    axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(DOC / "images/error_against_time.png", dpi=80)
    return text[1:]


def small_windows(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    rows = []
    for kind, image in ("gray", gray(frame)), ("colour", frame):
        for d, sigma in (5, 50), (9, 75):
            expected = exact(image, d, sigma, sigma, fb.FBF_COLOR_L1)
            for peer in OURS, DEBIAN, WHEEL:
                measured = run(peer, image, d, sigma, sigma)
                rows.append([f"{kind}, d = {d}, sigmas {sigma}", peer.label])
                rows[-1] += cells(measured, expected)
    return table(["", *HEAD], rows)


def time_plot(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    figure, axes = plt.subplots(1, 2, figsize=(12, 4.5), sharey=True, layout="constrained")
    for title, image, panel in ("Gray", gray(frame), axes[0]), ("Colour", frame, axes[1]):
        for peer in PEERS:
            sigmas = [2, 4, 8] if peer.matches_window else [2, 4, 8, 16, 32]
            sigmas = sigmas[:4] if peer.name == "opencv" else sigmas
            times = [run(peer, image, 0, 30, sigma)["milliseconds"] for sigma in sigmas]
            panel.loglog(sigmas, times, "o-", label=peer.label)
        panel.set(title=title, xlabel="sigmaSpace", ylabel="milliseconds")
        panel.set_xticks([2, 4, 8, 16, 32], ["2", "4", "8", "16", "32"])
        panel.set_xticks([], minor=True)
        panel.grid(alpha=0.3)
    axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(DOC / "images/time_against_sigma.png", dpi=80)
    return "![Time against sigmaSpace](images/time_against_sigma.png)\n"


def large_image(photos: Sequence[Image]) -> str:
    frame = gray(full_hd_frame(photos))
    rows = []
    for image in frame, np.tile(frame, (6, 5)):
        measured = run(OURS, image, 0, 30, 8)
        each = 1e6 * measured["milliseconds"] / image.size
        rows.append(
            [f"{image.size / 1e6:.0f}", f"{each:.1f} ns", f"{measured['mebibytes']:.0f} MiB"]
        )
    return table(["megapixels", "time for each pixel", "peak memory"], rows)


if __name__ == "__main__":
    PARTS = [machine, speed, scaling, large_image, adaptive, sweep]
    rewrite_page("comparison.md", [*PARTS, whole_gaussian, small_windows, time_plot])
