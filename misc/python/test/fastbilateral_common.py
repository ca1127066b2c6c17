"""Chooses the binding under test: a cv2 that was built with the module, or else the pip package."""

import unittest
from pathlib import Path

import cv2
import numpy as np

IN_CV2 = hasattr(getattr(cv2, "ximgproc", None), "fastBilateralFilter")
if IN_CV2:
    fb = cv2.ximgproc
else:
    import fastbilateral as fb  # noqa: F401

ROOT = Path(__file__).resolve().parents[3]
REFUSAL = cv2.error if IN_CV2 else (ValueError, TypeError)
package_only = unittest.skipIf(IN_CV2, "cv2's own array conversion and packaging decide this")


def picture(shape=(37, 45), dtype=np.uint8, seed=0):
    """A noisy step, from 0 to 255."""
    values = np.random.default_rng(seed).normal(70, 15, shape)
    values[:, shape[1] // 2 :] += 110
    return values.clip(0, 255).astype(dtype)


def naive_filter(src, sigma_color, sigma_space, joint=None, pad_mode="reflect"):
    """The definition, in double precision, for a whole Gaussian window and one-channel images."""
    radius = int(np.ceil(5 * sigma_space))
    guide = (src if joint is None else joint).astype(np.float64)

    def windows(image):
        padded = np.pad(image.astype(np.float64), radius, pad_mode)
        return np.lib.stride_tricks.sliding_window_view(padded, (2 * radius + 1,) * 2)

    spatial = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma_space) ** 2)
    distances = (windows(guide) - guide[..., None, None]) / sigma_color
    weights = np.outer(spatial, spatial) * np.exp(-0.5 * distances**2)
    return (weights * windows(src)).sum((2, 3)) / weights.sum((2, 3))


def assert_within_one_level(actual, expected):
    np.testing.assert_allclose(actual, np.rint(expected), rtol=0, atol=1)
