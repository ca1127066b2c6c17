"""Measures the published methods, and rewrites the tables and the plot of doc/methods.md."""

from collections.abc import Callable, Sequence
from functools import partial

import fastbilateral as fb
import matplotlib.pyplot as plt
import numpy as np
from measuring import (
    DOC,
    Call,
    Image,
    full_hd_frame,
    gray,
    milliseconds,
    psnr,
    rewrite_page,
    rms,
    table,
)
from reference import exact

FITS = {
    "optimised": (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_OPTIMIZED),
    "DFT": (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_DFT),
    "raised cosine": (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_RAISED_COSINE),
    "least-squares polynomial": (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_OPTIMIZED),
    "interpolating polynomial": (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_INTERPOLATING),
    "constrained polynomial": (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_CONSTRAINED),
}

# Nair 2017, table 2, by sigmaSpace, for sigmaColor 10 to 100.
NAIR_RMSE = {
    3: [0.08, 0.14, 0.18, 0.23, 0.27, 0.18, 0.05, 0.05, 0.06, 0.06],
    7: [0.08, 0.13, 0.19, 0.25, 0.31, 0.37, 0.07, 0.08, 0.09, 0.09],
    11: [0.07, 0.13, 0.18, 0.23, 0.28, 0.33, 0.08, 0.09, 0.10, 0.11],
}


def create(
    fit: str, sigma_color: float, sigma_space: float = 8, blur: str = "AUTO", tolerance: float = 0
) -> fb.FastBilateralFilter:
    result = fb.createFastBilateralFilter(0, sigma_color, sigma_space)
    result.setMethod(FITS[fit][0])
    result.setKernelFit(FITS[fit][1])
    result.setBlur(getattr(fb, f"FBF_BLUR_{blur}"))
    result.setTolerance(tolerance)
    return result


def orders(_: Sequence[Image]) -> str:
    sigmas = [10, 20, 30, 50, 80]
    rows = []
    for name in FITS:
        fits: list[Callable[[], fb.RangeKernelFit]] = [create(name, s).fitKernel for s in sigmas]
        slowest = max(milliseconds(fits, 5))
        rows.append([name, *(fit().getOrder() for fit in fits), f"{slowest:.2f} ms"])
    return table(["sigmaColor", *sigmas, "slowest fit"], rows)


def methods(photos: Sequence[Image]) -> str:
    choices = [("optimised", blur, 0.0) for blur in ("GRID", "DERICHE", "FIR")]
    choices += [("DFT", blur, 1e-3) for blur in ("GRID", "DERICHE", "DERICHE3", "YOUNG", "BOX")]
    choices += [("raised cosine", "GRID", 1e-3), ("raised cosine", "DERICHE", 1e-3)]
    choices += [("least-squares polynomial", "DERICHE", 0), ("constrained polynomial", "BOX", 1e-3)]
    frame = gray(full_hd_frame(photos))
    expected = exact(frame.astype(np.float32), 0, 30, 8)
    filters = [create(name, 30, 8, blur, tolerance) for name, blur, tolerance in choices]
    times = milliseconds([partial(method.filter, frame) for method in filters], 7)
    rows = []
    for (name, blur, tolerance), method, taken in zip(choices, filters, times, strict=True):
        errors = method.filter(frame.astype(np.float32)) - expected
        figures = f"{taken:.0f} ms", f"{psnr(errors):.0f} dB", f"{np.abs(errors).max():.2f}"
        rows.append([name, f"`{blur}`", f"{tolerance:g}", *figures])
    return table(["fit", "blur", "tolerance", "time", "PSNR", "worst error"], rows)


def speed(photos: Sequence[Image]) -> str:
    frame = gray(full_hd_frame(photos))
    sigmas = [3, 8, 13, 21]

    def timed(threads: int, sigma: float) -> Call:
        method = create("DFT", 30, sigma, "DERICHE", 1e-3)

        def call() -> None:
            fb.setNumThreads(threads)
            method.filter(frame)

        return call

    threads = fb.getNumThreads()
    single, *times = milliseconds([timed(1, 8), *(timed(2, sigma) for sigma in sigmas)], 15)
    fb.setNumThreads(threads)
    spread, gain = max(times) / min(times) - 1, single / times[sigmas.index(8)]
    rows = [
        [f"spread over sigmaSpace {', '.join(map(str, sigmas))}", f"{spread:.0%}", "12% (table 4)"],
        ["gain from threads", f"{gain:.2f} on two", "1.3 to 2.5 on four cores (table 3)"],
    ]
    return table(["time", "ours", "Nair 2017"], rows)


def nair(photos: Sequence[Image]) -> str:
    sigmas = range(10, 101, 10)

    def rmse(photo: Image, sigma_color: float, sigma_space: float) -> float:
        image = gray(photo).astype(np.float32)
        dft = create("DFT", sigma_color, sigma_space, "AUTO", 1e-3)
        return rms(dft.filter(image) - exact(image, 0, sigma_color, sigma_space))

    rows = []
    for space, published in NAIR_RMSE.items():
        worst = [max(rmse(photo, color, space) for photo in photos) for color in sigmas]
        for source, values in ("ours", worst), ("paper", published):
            rows.append([f"sigmaSpace {space}, {source}", *(f"{value:.2f}" for value in values)])
    return table(["sigmaColor", *sigmas], rows)


def ghosh(photos: Sequence[Image]) -> str:
    image = gray(photos[0]).astype(np.float64)
    rows = []
    for sigma in 15, 30, 50:
        expected = exact(image, 0, sigma, 5)
        for tolerance in 1e-3, 1e-5, 1e-7:
            method = create("optimised", sigma, 5, "FIR", tolerance)
            fit = method.fitKernel(float(np.ptp(image)), integerValues=False)
            errors = method.filter(image) - expected
            figures = (
                f"{error:.1e}" for error in (np.abs(errors).max(), fit.getPixelErrorBound(5))
            )
            rows.append(
                [sigma, f"{tolerance:g}", fit.getOrder(), f"{psnr(errors):.0f} dB", *figures]
            )
    return table(["sigmaColor", "tolerance", "order", "PSNR", "worst error", "bound"], rows)


def plot(_: Sequence[Image]) -> str:
    t = np.arange(256)
    panels = [
        ("Gaussian, sigmaColor 70, order 3", fb.FBF_RANGE_GAUSSIAN, 70, 3, list(FITS)[:3]),
        ("Gaussian, sigmaColor 70, degree 6", fb.FBF_RANGE_GAUSSIAN, 70, 6, list(FITS)[3:]),
        ("Exponential, sigmaColor 80, degree 10", fb.FBF_RANGE_EXPONENTIAL, 80, 10, list(FITS)[3:]),
    ]
    figure, axes = plt.subplots(2, 3, figsize=(12, 6), sharex=True, layout="constrained")
    for (title, shape, sigma, order, names), (top, bottom) in zip(panels, axes.T, strict=True):
        kernel = np.exp(-0.5 * (t / sigma) ** 2 if shape == fb.FBF_RANGE_GAUSSIAN else -t / sigma)
        top.plot(t, kernel, color="0.8", linewidth=5, label="kernel")
        for name in names:
            method = create(name, sigma)
            method.setRangeKernel(shape)
            method.setOrder(order)
            fit = method.fitKernel()
            weights = np.array([fit.evaluate(float(distance)) for distance in t])
            colour = f"C{list(FITS).index(name)}"
            top.plot(t, weights, color=colour, linewidth=1.2, label=name)
            bottom.plot(t, weights - kernel, color=colour, linewidth=1.2)
        top.set_title(title)
        top.legend(frameon=False)
        bottom.set_xlabel("difference in value")
        for panel in top, bottom:
            panel.axhline(0, color="0.5", linewidth=0.5)
    axes[0, 0].set_ylabel("weight")
    axes[1, 0].set_ylabel("fit - kernel")
    figure.savefig(DOC / "images/kernel_fits.png", dpi=85)
    return "![The six fits at low orders, and their errors](images/kernel_fits.png)\n"


if __name__ == "__main__":
    rewrite_page("methods.md", [plot, orders, methods, speed, nair, ghosh])
