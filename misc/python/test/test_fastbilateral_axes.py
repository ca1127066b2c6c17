"""bilateral_filter on numpy's arrays: its axes, its options and its guide."""

import itertools
import unittest
import warnings

import numpy as np
from fastbilateral_common import fb, package_only, scattered
from numpy.testing import assert_allclose, assert_array_equal

SIGMA = 25
PAD_MODES = {
    "mirror": "reflect",
    "reflect": "symmetric",
    "nearest": "edge",
    "wrap": "wrap",
    "constant": "constant",
}


def noise(*shape, seed=0):
    """From 0 to 255, so that both limits of the promise are 1 or more."""
    values = np.random.default_rng(seed).normal(120, 25, shape).clip(0, 255).astype(np.float32)
    values.flat[:2] = 0, 255
    return values


def definition(image, sigmas, radius=None, square=False, mode="mirror", time=None, guide=None, p=1):
    """The filter, tap by tap. The last axis has the channels, and NaN marks a missing pixel."""
    reach = [int(np.ceil(5 * sigma)) if radius is None or not sigma else radius for sigma in sigmas]
    if time is not None:
        reach[time] = int(np.ceil(3 * sigmas[time]))
    in_time = [(r * (axis == time),) * 2 for axis, r in enumerate([*reach, 0])]
    in_space = [(r * (axis != time),) * 2 for axis, r in enumerate([*reach, 0])]

    def padded(array):
        bordered = np.pad(np.float64(array), in_space, PAD_MODES[mode])
        return np.pad(bordered, in_time, constant_values=np.nan)

    guide = image if guide is None else guide
    values, guides = (
        padded(image),
        padded(np.broadcast_to(guide, (*image.shape[:-1], guide.shape[-1]))),
    )
    total = weights = 0
    for tap in itertools.product(*(range(-r, r + 1) for r in reach)):
        away = sum(step**2 for axis, step in enumerate(tap) if axis != time)
        if radius is not None and not square and away > radius**2:
            continue
        at = tuple(slice(r + step, r + step + n) for r, step, n in zip(reach, tap, image.shape))
        distance = np.linalg.norm(guides[at] - guide, p, axis=-1, keepdims=True)
        decay = sum((step / sigma) ** 2 for step, sigma in zip(tap, sigmas) if sigma)
        weight = np.exp(-0.5 * (decay + (distance / SIGMA) ** 2)) + 0 * values[at]
        total, weights = total + np.nan_to_num(weight * values[at]), weights + np.nan_to_num(weight)
    with np.errstate(invalid="ignore"):
        return total / weights


def gray_definition(image, sigmas, guide=None, **options):
    guide = None if guide is None else guide[..., None]
    return definition(image[..., None], sigmas, guide=guide, **options)[..., 0]


def assert_promised(result, expected, guided=False):
    assert result.shape == expected.shape
    assert_allclose(result, expected, rtol=0, atol=255 / 128 if guided else SIGMA / 25)


@package_only
class Axes(unittest.TestCase):
    def test_every_mode_in_one_two_and_three_dimensions(self):
        cases = [((31,), [1.5], None), ((9, 14), [1, 1], None), ((5, 9, 8), [0.6, 1, 1], 0)]
        for (shape, sigmas, time), mode, radius in itertools.product(cases, PAD_MODES, (None, 2)):
            with self.subTest(shape=shape, mode=mode, radius=radius):
                image, options = noise(*shape), {"mode": mode, "radius": radius}
                result = fb.bilateral_filter(image, SIGMA, sigmas, **options)
                assert_promised(result, gray_definition(image, sigmas, time=time, **options))

    def test_square_window_and_euclidean_distance(self):
        image = noise(9, 14, 3)
        options = {"radius": 2, "channel_axis": -1, "window": "square"}
        result = fb.bilateral_filter(image, SIGMA, 9, distance="l2", **options)
        assert_promised(result, definition(image, [9, 9], 2, square=True, p=2))
        result = fb.bilateral_filter(image, SIGMA, 9, distance="per-channel", **options)
        assert_promised(result, gray_definition(image, [9, 9, 0], radius=2, square=True))

    def test_any_order_of_batch_space_and_channels(self):
        image = noise(2, 9, 8, 3)
        expected = definition(image, [0, 2, 2], 2)
        for order in itertools.permutations(range(4)):
            given = image.transpose(order).copy()
            axes, channel = (order.index(1), order.index(2) - 4), order.index(3)
            result = fb.bilateral_filter(given, SIGMA, 2, radius=2, axes=axes, channel_axis=channel)
            assert_promised(result, expected.transpose(order))
            self.assertTrue(result.flags.c_contiguous)

    def test_the_odd_sigma_or_else_the_first_axis_is_time(self):
        volume = noise(6, 7, 8)
        for time in range(3):
            sigmas = [0.6 if axis == time else 2 for axis in range(3)]
            result = fb.bilateral_filter(volume, SIGMA, np.array(sigmas), radius=1)
            assert_promised(result, gray_definition(volume, sigmas, radius=1, time=time))
            result = fb.bilateral_filter(volume, SIGMA, 1, radius=1, axes=np.roll([0, 1, 2], -time))
            assert_promised(result, gray_definition(volume, [1, 1, 1], radius=1, time=time))

    def test_a_long_batch_has_the_bits_of_a_loop(self):
        count = 2 * fb.getNumThreads() + 1
        for dtype, channel in itertools.product(["u1", "f2", "f4", "f8", "i8"], [1, 3]):
            last = noise(count, 9, 8, 3).astype(dtype)
            first = np.moveaxis(last, 3, channel).copy()[::-1]
            options = {"radius": 2, "channel_axis": channel, "axes": {1, 2, 3} - {channel}}
            for guide in None, noise(9, 8, seed=1):
                result = fb.bilateral_filter(first, SIGMA, 2, guide=guide, **options)
                loop = [fb.fastJointBilateralFilter(guide, each, 5, SIGMA, 2) for each in last]
                assert_array_equal(np.moveaxis(result, channel, 3)[::-1], loop)

    def test_a_batch_of_colour_volumes(self):
        image = noise(2, 3, 4, 7, 8)
        result = fb.bilateral_filter(image, SIGMA, 1, radius=1, axes=(2, 3, 4), channel_axis=1)
        expected = definition(np.moveaxis(image, 1, -1), [0, 1, 1, 1], 1, time=1)
        assert_promised(result, np.moveaxis(expected, -1, 1))

    def test_zero_leaves_an_axis_alone(self):
        volume = noise(6, 7, 8)
        for sigmas in (1, 0, 1), (0, 2, 0), (2, 0, 0), (0, 0, 1):
            result = fb.bilateral_filter(volume, SIGMA, sigmas)
            assert_promised(result, gray_definition(volume, sigmas))
        for same in fb.bilateral_filter(volume, SIGMA, 0), fb.bilateral_filter(volume, 0, 2):
            assert_array_equal(same, volume)
            self.assertFalse(np.shares_memory(same, volume))

    def test_a_radius_of_zero_reaches_only_through_time(self):
        volume = noise(6, 7, 8)
        assert_array_equal(fb.bilateral_filter(volume[0], SIGMA, 2, radius=0), volume[0])
        result = fb.bilateral_filter(volume, SIGMA, 1, radius=0)
        assert_promised(result, gray_definition(volume, [1, 1, 1], radius=0, time=0))

    def test_more_lines_than_one_row_takes(self):
        lines = noise(9000, 30, 2)
        result = fb.bilateral_filter(lines, SIGMA, 2, radius=2, axes=1, channel_axis=2)
        assert_promised(result, definition(lines, [0, 2], 2))

    def test_odd_shapes_keep_their_shape_and_give_no_warning(self):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for shape in (6, 5, 1), (1, 1, 3), (6, 5, 12), (1, 9, 2):
                image = noise(*shape)
                result = fb.bilateral_filter(image, SIGMA, 2, radius=2, channel_axis=-1)
                assert_promised(result, definition(image, [2, 2], 2))
        self.assertEqual(
            fb.bilateral_filter(np.ones((0, 5, 6)), 1, 1, axes=(1, 2)).shape, (0, 5, 6)
        )

    def test_dtypes(self):
        for dtype, sigmas in itertools.product(["u1", ">i2", "u4", "i8", "f2"], [(1, 1), (0, 1)]):
            image = noise(9, 14).astype(dtype)
            result = fb.bilateral_filter(image, SIGMA, sigmas)
            self.assertEqual(result.dtype, image.dtype.newbyteorder("="))
            assert_allclose(result, np.rint(gray_definition(image, sigmas)), rtol=0, atol=1)

    def test_refusals_name_the_argument(self):
        volume = noise(6, 7, 8)
        for message, options in [
            ("channel_axis=-1.*axes=", {"image": noise(6, 7, 4)}),
            ("axes must name one to three", {"image": noise(2, 6, 7, 8)}),
            ("image has the dtype bool", {"image": volume > 9}),
            ("image must be an array of numbers, not str", {"image": "photo.png"}),
            ("sigma_color must be a number", {"sigma_color": None}),
            ("sigma_color is nan", {"sigma_color": np.nan}),
            ("sigma_space is -1", {"sigma_space": -1}),
            ("sigma_space has 2 values", {"sigma_space": (1, 1)}),
            ("sigma_space.*equal", {"sigma_space": (1, 2, 3)}),
            ("sigma_space.*equal", {"sigma_space": (1, 2, 0)}),
            ("sigma_space.*at most 100", {"sigma_space": (200, 2, 2)}),
            ("radius must be an integer", {"radius": 2.0}),
            ("radius is -1", {"radius": -1}),
            ("radius is too large", {"radius": 2**40}),
            ("axes has the axis 3", {"axes": (0, 3)}),
            ("axes has 'y'", {"axes": ("y", "x")}),
            ("axes names an axis twice", {"axes": (2, -1)}),
            ("channel_axis is among axes", {"axes": (0, 1), "channel_axis": 1}),
            ("window is 'round'", {"window": "round"}),
            ("mode is 'edge'.*nearest", {"mode": "edge"}),
            ("distance is of type int", {"distance": 2}),
            ("missing must be a number", {"missing": "0"}),
            ("fill needs a guide", {"fill": True}),
            ("guide has the shape", {"guide": volume[0]}),
            ("guide has 2 channels", {"guide": noise(6, 7, 8, 2), "distance": "per-channel"}),
        ]:
            with self.subTest(message), self.assertRaisesRegex((TypeError, ValueError), message):
                fb.bilateral_filter(
                    **{"image": volume, "sigma_color": 9, "sigma_space": 1, **options}
                )


@package_only
class Guides(unittest.TestCase):
    def test_a_guide_may_lack_the_batch_and_the_channels(self):
        image = noise(2, 3, 9, 8)
        for given, full in [
            ((2, 4, 9, 8), (2, 4, 9, 8)),
            ((1, 2, 9, 8), (1, 2, 9, 8)),
            ((2, 9, 8), (2, 1, 9, 8)),
            ((3, 9, 8), (1, 3, 9, 8)),
            ((9, 8), (1, 1, 9, 8)),
        ]:
            guide = noise(*given, seed=1)
            result = fb.bilateral_filter(
                image, SIGMA, 2, radius=2, axes=(2, 3), channel_axis=1, guide=guide
            )
            last = np.moveaxis(guide.reshape(full), 1, -1)
            expected = definition(np.moveaxis(image, 1, -1), [0, 2, 2], 2, guide=last)
            assert_promised(result, np.moveaxis(expected, -1, 1), guided=True)

    def test_a_colour_guide_of_a_gray_image(self):
        image, guide = noise(5, 9, 8), noise(5, 9, 8, 3, seed=1)
        for sigmas, time, given in [
            ((1, 1, 1), 0, guide),
            ((0, 1, 1), None, guide[0]),
            ((1, 0, 0), None, guide),
        ]:
            result = fb.bilateral_filter(image, SIGMA, sigmas, radius=2, guide=given)
            expected = definition(image[..., None], sigmas, 2, time=time, guide=given)
            assert_promised(result, expected[..., 0], guided=True)

    def test_a_guide_with_two_readings_is_refused(self):
        image = noise(3, 3, 9, 8)
        with self.assertRaisesRegex(ValueError, "guide.*length of 1"):
            fb.bilateral_filter(image, SIGMA, 2, axes=(2, 3), channel_axis=1, guide=image[0])


@package_only
class Holes(unittest.TestCase):
    def test_every_way_to_mark_a_hole(self):
        image, holes = noise(5, 9, 8), scattered((5, 9, 8))
        marked = np.where(holes, np.float32(-9999), image)
        masked = np.ma.MaskedArray(marked, holes, fill_value=-1, hard_mask=True)
        for sigmas, time in ((1, 1, 1), 0), ((0, 1, 1), None), ((0, 1, 0), None):
            options = {"radius": 2, "mode": "constant"}
            expected = gray_definition(np.where(holes, np.nan, image), sigmas, time=time, **options)
            expected[holes] = -9999
            result = fb.bilateral_filter(marked, SIGMA, sigmas, missing=-9999, **options)
            assert_promised(result, expected)
            result = fb.bilateral_filter(masked, SIGMA, sigmas, **options)
            assert_promised(result.data, expected)
            assert_array_equal(result.mask, holes)
            self.assertEqual(result.fill_value, -1)
            self.assertFalse(np.shares_memory(result.mask, masked.mask))
            result = fb.bilateral_filter(marked, SIGMA, sigmas, guide=masked, **options)
            assert_promised(result, expected, guided=True)

    def test_a_masked_array_with_nothing_masked(self):
        image = noise(9, 8).astype(np.uint8)
        result = fb.bilateral_filter(np.ma.MaskedArray(image), SIGMA, 1)
        self.assertEqual(np.ma.count_masked(result), 0)
        assert_array_equal(result.data, fb.bilateral_filter(image, SIGMA, 1))

    def test_filling(self):
        holes = scattered((5, 9, 8))
        masked = np.ma.masked_equal(np.where(holes, 0, 700).astype(np.uint16), 0)
        for sigmas in (2, 2, 2), (0, 2, 2), (0, 2, 0):
            options = {"guide": noise(5, 9, 8), "fill": True}
            result = fb.bilateral_filter(masked, SIGMA, sigmas, **options)
            assert_array_equal(result.filled(0), 700)
            result = fb.bilateral_filter(masked.data, SIGMA, sigmas, missing=0, **options)
            assert_array_equal(result, 700)
        assert_array_equal(masked.mask, holes)
