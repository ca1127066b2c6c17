"""Chooses the binding under test: a cv2 that was built with the module, or else the pip package."""

import importlib.util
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


def needs(*modules):
    absent = [name for name in modules if importlib.util.find_spec(name) is None]
    return unittest.skipIf(absent, f"{absent} must be installed")


def picture(shape=(37, 45), dtype=np.uint8, seed=0):
    """A noisy step, from 0 to 255."""
    values = np.random.default_rng(seed).normal(70, 15, shape)
    values[:, shape[1] // 2 :] += 110
    return values.clip(0, 255).astype(dtype)


def naive_filter(
    src, sigma_color, sigma_space, joint=None, pad_mode="reflect", known=None, floor=0
):
    """The definition, in double precision, for a whole Gaussian window and one-channel images.

    Only `known` pixels have weight. The others are copied or, given a `floor`, filled in.
    """
    radius = int(np.ceil(5 * sigma_space))
    src = np.asarray(src, np.float64)
    guide = src if joint is None else np.asarray(joint, np.float64)

    def windows(image):
        padded = np.pad(image, radius, pad_mode)
        return np.lib.stride_tricks.sliding_window_view(padded, (2 * radius + 1,) * 2)

    spatial = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma_space) ** 2)
    distances = (windows(guide) - guide[..., None, None]) / sigma_color
    holes = np.zeros(src.shape, bool) if known is None else ~known
    weights = np.exp(-0.5 * distances**2) + floor * holes[..., None, None]
    weights *= np.outer(spatial, spatial) * ~windows(holes)
    with np.errstate(invalid="ignore"):
        means = (weights * windows(src)).sum((2, 3)) / weights.sum((2, 3))
    return means if floor else np.where(holes, src, means)


def centres(count, length):
    """Where cv2.resize puts `count` pixels among `length`."""
    return (np.arange(count) + 0.5) * length / count - 0.5


def naive_upsample(joint, src, sigma_color, sigma_space, known=None):
    """The definition, for one-channel images, away from the borders."""
    places = [(np.arange(n) * 2 + 1) * big // (2 * n) for n, big in zip(src.shape, joint.shape)]
    guide = joint.astype(np.float64)
    down, across = (
        np.exp(-0.5 * ((np.arange(big)[:, None] - centres(n, big)) / sigma_space) ** 2)
        for n, big in zip(src.shape, joint.shape)
    )
    distances = (guide[..., None, None] - guide[np.ix_(*places)]) / sigma_color
    weights = down[:, None, :, None] * across[:, None] * (np.exp(-0.5 * distances**2) + 1e-4)
    if known is not None:
        weights *= known
    return (weights * src).sum((2, 3)) / weights.sum((2, 3))


def scattered(shape=(37, 45), seed=2):
    """True at about a tenth of the places."""
    return np.random.default_rng(seed).random(shape) < 0.1


def assert_within_one_level(actual, expected):
    np.testing.assert_allclose(actual, np.rint(expected), rtol=0, atol=1)
