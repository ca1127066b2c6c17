"""Missing pixels, filling and upsampling, through either binding; and numpy's masked arrays."""

import unittest

import numpy as np
from fastbilateral_common import (
    REFUSAL,
    assert_within_one_level,
    fb,
    naive_filter,
    naive_upsample,
    package_only,
    picture,
    scattered,
)
from numpy.testing import assert_allclose, assert_array_equal

FLOOR = 1e-4
FILLING_ERROR = 255 / 128
INSIDE = np.s_[10:-10, 10:-10]


class Case(unittest.TestCase):
    def setUp(self):
        self.filter = fb.createFastBilateralFilter(0, 30, 2)
        self.holes = scattered()
        self.src = np.where(self.holes, 0, picture().clip(1)).astype(np.uint8)
        self.joint = picture(seed=1)
        self.expected = naive_filter(self.src, 30, 2, known=~self.holes)


class MissingPixels(Case):
    def test_missing_value(self):
        self.assertTrue(np.isnan(self.filter.getMissingValue()))
        self.filter.setMissingValue(value=0)
        self.assertEqual(self.filter.getMissingValue(), 0)
        for dtype in np.uint8, np.uint16, np.float32:
            assert_within_one_level(self.filter.filter(self.src.astype(dtype)), self.expected)
        assert_within_one_level(self.filter.filterSequence([self.src] * 2, 1)[1], self.expected)

    def test_mask(self):
        mask = np.uint8(~self.holes) * 7
        assert_within_one_level(self.filter.filterMasked(self.src, mask), self.expected)
        assert_within_one_level(
            self.filter.filterMasked(src=self.src, mask=mask, dst=None, joint=self.joint),
            naive_filter(self.src, 30, 2, self.joint, known=~self.holes),
        )

    @package_only
    def test_mask_of_bool(self):
        assert_within_one_level(self.filter.filterMasked(self.src, ~self.holes), self.expected)

    @package_only
    def test_mask_of_another_dtype_is_named(self):
        with self.assertRaisesRegex(ValueError, "mask has the dtype int64, but must be bool or"):
            self.filter.filterMasked(self.src, np.int64(~self.holes))

    def test_filling(self):
        self.filter.setMissingValue(0)
        self.filter.setFillMissing(True)
        assert_allclose(
            self.filter.filter(np.float32(self.src), joint=self.joint),
            naive_filter(self.src, 30, 2, self.joint, known=~self.holes, floor=FLOOR),
            atol=FILLING_ERROR,
        )

    def test_upsampling(self):
        small = picture((13, 18), np.float32)
        result = fb.fastJointBilateralUpsample(
            joint=self.joint, src=small, sigmaColor=30, sigmaSpace=2, dst=None, borderType=1
        )
        self.assertEqual((result.shape, result.dtype), (self.joint.shape, small.dtype))
        expected = naive_upsample(self.joint, small, 30, 2)
        assert_allclose(result[INSIDE], expected[INSIDE], atol=FILLING_ERROR)

    def test_refusal_leaves_dst(self):
        src, dst = self.src, np.full_like(self.src, 7)
        filling = fb.createFastBilateralFilter(0, 30, 2)
        filling.setFillMissing(True)
        for name, call in [
            ("mask", lambda: self.filter.filterMasked(src, src[1:], dst)),
            ("mask", lambda: self.filter.filterMasked(src, np.float32(src), dst)),
            ("joint", lambda: filling.filter(src, dst)),
            ("src", lambda: fb.fastJointBilateralUpsample(src, picture((50, 50)), 30, 2, dst)),
            ("sigmaSpace", lambda: fb.fastJointBilateralUpsample(src, src[:3, :3], 30, 1, dst)),
        ]:
            with self.assertRaisesRegex(REFUSAL, name):
                call()
            assert_array_equal(dst, 7)


@package_only
class MaskedArrays(Case):
    def setUp(self):
        super().setUp()
        self.masked = np.ma.MaskedArray(self.src, self.holes)

    def assert_masked(self, result, expected, mask, dtype=np.uint8):
        self.assertIsInstance(result, np.ma.MaskedArray)
        self.assertEqual(result.dtype, dtype)
        assert_array_equal(np.ma.getmaskarray(result), mask)
        assert_within_one_level(result.data, expected)

    def test_a_masked_zero_among_tens(self):
        src = np.full((5, 5), 10.0)
        src[2, 2] = 0
        result = fb.fastBilateralFilter(np.ma.masked_equal(src, 0), 0, 30, 1)
        assert_allclose(result.data, src)
        assert_array_equal(result.mask, src == 0)
        self.assertEqual(result.fill_value, 0)

    def test_every_dtype(self):
        for dtype in np.uint8, np.int16, np.uint32, np.int64, np.float16, np.float64:
            with self.subTest(dtype):
                src = self.masked.astype(dtype)
                result = fb.fastBilateralFilter(src, 0, 30, 2)
                self.assert_masked(result, self.expected, self.holes, dtype)
                self.assertFalse(np.shares_memory(result.mask, src.mask))

    def test_nothing_masked(self):
        result = self.filter.filter(np.ma.MaskedArray(self.src))
        self.assert_masked(result, naive_filter(self.src, 30, 2), False)

    def test_border_and_joint(self):
        result = fb.fastJointBilateralFilter(
            self.joint, self.masked, 0, 30, 2, borderType=fb.BORDER_WRAP
        )
        expected = naive_filter(self.src, 30, 2, self.joint, "wrap", ~self.holes)
        self.assert_masked(result, expected, self.holes)

    def test_one_masked_channel_hides_its_pixel(self):
        src = np.ma.MaskedArray(np.dstack([self.src] * 3))
        src[self.holes, 1] = np.ma.masked
        expected = naive_filter(self.src, 30, 2, self.joint, known=~self.holes)
        result = self.filter.filter(src, joint=self.joint)
        self.assert_masked(result, np.dstack([expected] * 3), src.mask)

    def test_masked_guide(self):
        result = self.filter.filter(self.src, joint=self.masked)
        self.assertIs(type(result), np.ndarray)
        assert_within_one_level(result, self.expected)

    def test_two_masks_add_up(self):
        more = scattered(seed=3)
        expected = naive_filter(self.src, 30, 2, known=~(self.holes | more))
        self.assert_masked(self.filter.filterMasked(self.masked, ~more), expected, self.holes)
        with self.assertRaisesRegex(ValueError, "mask"):
            self.filter.filterMasked(self.masked, ~more[:1])

    def test_dst(self):
        plain = np.zeros_like(self.src)
        result = self.filter.filter(self.masked, plain)
        self.assert_masked(result, self.expected, self.holes)
        self.assertTrue(np.shares_memory(result, plain))
        for dst in np.ma.zeros(self.src.shape, np.uint8), self.masked:
            self.assertIs(self.filter.filter(self.masked, dst), dst)
            self.assert_masked(dst, self.expected, self.holes)

    def test_filling_unmasks_what_it_reaches(self):
        self.filter.setFillMissing(True)
        result = self.filter.filter(self.masked, joint=self.joint)
        self.assertEqual((result.dtype, np.ma.count_masked(result)), (np.uint8, 0))
        expected = naive_filter(self.src, 30, 2, self.joint, known=~self.holes, floor=FLOOR)
        assert_allclose(result.data, expected, atol=FILLING_ERROR)

        self.masked[:, 20:] = np.ma.masked
        result = self.filter.filter(self.masked, joint=self.joint)
        self.assertFalse(result.mask[:, :22].any())
        self.assertTrue(result.mask[:, 26:].all())
        assert_array_equal(result.data[:, 26:], self.src[:, 26:])

    def test_upsampling(self):
        small = np.ma.MaskedArray(picture((19, 23)), scattered((19, 23)))
        result = fb.fastJointBilateralUpsample(self.joint, small, 30, 2)
        self.assertEqual((result.dtype, np.ma.count_masked(result)), (np.uint8, 0))
        expected = naive_upsample(self.joint, small.data, 30, 2, ~small.mask)
        assert_allclose(result.data[INSIDE], expected[INSIDE], atol=FILLING_ERROR)

    def test_sequence(self):
        # Equal frames change nothing in each other's mean.
        for result in self.filter.filterSequence(np.ma.stack([self.masked] * 3), 1):
            self.assert_masked(result, self.expected, self.holes)
        first, second = self.filter.filterSequence([self.src, self.masked], 0)
        self.assert_masked(first, naive_filter(self.src, 30, 2), False)
        self.assert_masked(second, self.expected, self.holes)

    def test_stream_gives_each_result_its_own_mask(self):
        stream = self.filter.createStream(0.1)  # one frame late, with no weight for that frame
        frame, other = self.masked.copy(), scattered(seed=3)
        self.assertEqual(stream.push(frame), (False, None))
        frame.mask = other
        self.assert_masked(stream.push(frame)[1], self.expected, self.holes)
        self.assert_masked(stream.flush()[1], naive_filter(self.src, 30, 2, known=~other), other)
