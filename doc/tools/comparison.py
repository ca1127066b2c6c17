"""Measures us and our peers, and rewrites the tables and the plots of doc/comparison.md."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import cv2
import fastbilateral as fb
import matplotlib.pyplot as plt
import numpy as np
from choices import adaptive, scaling, sweep
from measuring import (
    DOC,
    README,
    Image,
    full_hd_frame,
    gray,
    milliseconds,
    psnr,
    rewrite_page,
    rewrite_part,
    table,
)
from peers import OURS, PEERS, peak_memory
from races import everyday, sizes, wide
from reference import exact


def machine(_: Sequence[Image]) -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    features = cv2.getCPUFeaturesLine().replace("*", "").split()
    vectors = next((name for name in ("AVX512-SKX", "AVX2", "NEON") if name in features), "no AVX2")
    ipp = "on" if cv2.ipp.useIPP() else "off"
    text = (
        f"Measured on {processor.strip()} with {vectors}, {cv2.getNumThreads()} threads. "
        f"OpenCV is the opencv-python {cv2.__version__} wheel, with IPP {ipp}.\n"
    )
    rewrite_part(README, "machine", text)
    return text


def whole_gaussian(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    tables = []
    figure, axes = plt.subplots(1, 2, figsize=(12, 4.5), layout="constrained")
    for title, image, panel in ("Gray", gray(frame), axes[0]), ("Colour", frame, axes[1]):
        distances = {p.distance for p in PEERS} if image.ndim == 3 else {OURS.distance}
        references = {distance: exact(image, 0, 30, 8, distance) for distance in distances}
        tolerances = (1e-3, 3e-4, 1e-4) if image.ndim == 2 else (1e-2, 5e-3, 2e-3)
        peers = [peer.at_its_quickest(image, 0, 30, 8) for peer in PEERS]
        peers += [replace(OURS, tolerance=tolerance) for tolerance in tolerances]
        calls = [partial(peer.apply, image, 0, 30, 8) for peer in peers]
        errors = [
            call() - references.get(peer.distance, references[OURS.distance])
            for peer, call in zip(peers, calls, strict=True)
        ]
        times, qualities = milliseconds(calls, 5, 1000), [psnr(each) for each in errors]
        rows = []
        for i, peer in enumerate(peers[: len(PEERS)]):
            figures = f"{times[i]:.0f} ms", f"{qualities[i]:.1f} dB", int(np.abs(errors[i]).max())
            rows.append([peer.label, peer.way, *figures, peak_memory(peer, image, 0, 30, 8)])
            panel.plot(times[i], qualities[i], "o", label=peer.label)
        tables.append(table([title, "Input", "Time", "PSNR", "Worst error", "Peak memory"], rows))
        label = "fastbilateral, with a tolerance"
        panel.plot(times[len(PEERS) :], qualities[len(PEERS) :], "C0.:", label=label)
        panel.set(title=title, xscale="log", xlabel="milliseconds", ylabel="PSNR in dB")
        panel.grid(alpha=0.3)
    axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(DOC / "images/error_against_time.png", dpi=80)
    return "\n".join(tables)


def time_plot(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)[:540, :960].copy()
    sigmas = [2, 4, 8, 16, 32]
    figure, axes = plt.subplots(1, 2, figsize=(12, 4.5), sharey=True, layout="constrained")
    for title, image, panel in ("Gray", gray(frame), axes[0]), ("Colour", frame, axes[1]):
        cases = [(peer, sigma) for peer in PEERS for sigma in sigmas if sigma <= peer.widest]
        calls = [
            partial(peer.at_its_quickest(image, 0, 30, sigma).apply, image, 0, 30, sigma)
            for peer, sigma in cases
        ]
        times = milliseconds(calls, 3)
        for peer in PEERS:
            own = [taken for case, taken in zip(cases, times, strict=True) if case[0] == peer]
            panel.loglog(sigmas[: len(own)], own, "o-", label=peer.label)
        panel.set(title=f"{title}, 960x540", xlabel="sigmaSpace", ylabel="milliseconds")
        panel.set_xticks(sigmas, list(map(str, sigmas)))
        panel.set_xticks([], minor=True)
        panel.grid(alpha=0.3)
    axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(DOC / "images/time_against_sigma.png", dpi=80)
    return "![Time against sigmaSpace](images/time_against_sigma.png)\n"


def memory(photos: Sequence[Image]) -> str:
    frame = full_hd_frame(photos)
    rows = []
    for kind, image, call in (
        ("colour", frame, (9, 75, 75)),
        ("gray", gray(frame), (25, 50, 12.5)),
        ("gray", gray(frame), (0, 30, 8)),
    ):
        images = image, np.tile(image, (3, 2, 1)[: image.ndim])
        times = milliseconds([partial(fb.fastBilateralFilter, each, *call) for each in images], 7)
        cells = [
            f"{1e6 * taken / np.prod(each.shape[:2]):.1f} ns, {peak_memory(OURS, each, *call)}"
            for each, taken in zip(images, times, strict=True)
        ]
        rows.append([kind, ", ".join(map(str, call)), *cells])
    return table(["Image", "d, sigmaColor, sigmaSpace", "2 megapixels", "12 megapixels"], rows)


if __name__ == "__main__":
    PARTS = [machine, everyday, wide, sizes, whole_gaussian, time_plot]
    rewrite_page("comparison.md", [*PARTS, scaling, memory, adaptive, sweep])
