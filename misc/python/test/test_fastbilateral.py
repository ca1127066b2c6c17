"""The public API, through either binding."""

import re
import unittest

import cv2
import numpy as np
from fastbilateral_common import REFUSAL, ROOT, assert_within_one_level, fb, naive_filter, picture
from numpy.testing import assert_allclose, assert_array_equal

HEADER = (ROOT / "include/opencv2/fastbilateral.hpp").read_text(encoding="utf-8")


class Names(unittest.TestCase):
    def test_constants_have_the_headers_values(self):
        constants = re.findall(r"(FBF_\w+) = (\d+)", HEADER)
        self.assertGreater(len(constants), 20)
        for name, value in constants:
            self.assertEqual(getattr(fb, name), int(value), name)

    def test_every_class_method_and_function_is_bound_and_documented(self):
        bound = []
        for name, body in re.findall(r"class CV_EXPORTS_W (\w+)(.*?)\n};", HEADER, re.DOTALL):
            methods = re.findall(r"CV_WRAP [^(]* (\w+)\(", body)
            bound += [getattr(getattr(fb, name), method) for method in methods]
        bound += [getattr(fb, name) for name in re.findall(r"\nCV_EXPORTS_W \S+ (\w+)\(", HEADER)]
        self.assertEqual(len(bound), len(re.findall(r"CV_WRAP |\nCV_EXPORTS_W", HEADER)))
        for function in bound:
            self.assertTrue(function.__doc__, function)


class Functions(unittest.TestCase):
    def test_whole_gaussian_matches_the_definition(self):
        src = picture()
        assert_within_one_level(fb.fastBilateralFilter(src, 0, 30, 3), naive_filter(src, 30, 3))

    def test_window_matches_opencv(self):
        for shape in (37, 45), (37, 45, 3):
            src = picture(shape)
            assert_within_one_level(
                fb.fastBilateralFilter(src, 9, 75, 75), cv2.bilateralFilter(src, 9, 75, 75)
            )

    def test_keywords(self):
        src, joint = picture(), picture(seed=1)[::-1, ::-1].copy()
        options = {"d": 0, "sigmaColor": 30, "sigmaSpace": 2, "borderType": cv2.BORDER_WRAP}
        assert_within_one_level(
            fb.fastBilateralFilter(src=src, dst=None, **options),
            naive_filter(src, 30, 2, pad_mode="wrap"),
        )
        assert_within_one_level(
            fb.fastJointBilateralFilter(joint=joint, src=src, dst=None, **options),
            naive_filter(src, 30, 2, joint, "wrap"),
        )

    def test_order_of_optional_arguments(self):
        src, joint = picture(), picture(dtype=np.float32, seed=1)
        dst = np.zeros_like(src)
        fb.fastBilateralFilter(src, 0, 30, 2, dst, cv2.BORDER_CONSTANT)
        assert_within_one_level(dst, naive_filter(src, 30, 2, pad_mode="constant"))
        fb.fastJointBilateralFilter(joint, src, 0, 30, 2, dst, cv2.BORDER_CONSTANT)
        assert_within_one_level(dst, naive_filter(src, 30, 2, joint, "constant"))

    def test_no_joint_means_the_source(self):
        src = picture()
        assert_within_one_level(
            fb.fastJointBilateralFilter(None, src, 0, 30, 2), naive_filter(src, 30, 2)
        )

    def test_numpy_scalars_are_numbers(self):
        src = picture()
        assert_array_equal(
            fb.fastBilateralFilter(src, np.int64(5), np.float32(30), np.uint8(2)),
            fb.fastBilateralFilter(src, 5, 30, 2),
        )

    def test_rolling_guidance(self):
        src = picture()
        first = fb.fastRollingGuidanceFilter(src, sigmaSpace=2, numOfIter=1)
        assert_within_one_level(first, naive_filter(src, 25, 2))
        second = fb.fastRollingGuidanceFilter(src, None, 0, 25, 2, 2, cv2.BORDER_DEFAULT)
        assert_within_one_level(second, naive_filter(src, 25, 2, first))

    def test_overlap(self):
        self.assertEqual(fb.fastBilateralOverlap(d=9, sigmaSpace=75), 4)

    def test_refusal_names_the_argument_and_leaves_dst(self):
        src = picture()
        dst = np.full_like(src, 7)
        for name, call in [
            ("sigmaColor", lambda: fb.fastBilateralFilter(src, 0, np.nan, 3, dst)),
            ("sigmaSpace", lambda: fb.fastBilateralFilter(src, 0, 30, np.inf, dst)),
            ("borderType", lambda: fb.fastBilateralFilter(src, 0, 30, 3, dst, 9)),
            ("joint", lambda: fb.fastJointBilateralFilter(src[1:], src, 0, 30, 3, dst)),
            ("src", lambda: fb.fastBilateralFilter(src[:0], 0, 30, 3, dst)),
            ("src", lambda: fb.fastBilateralFilter(None, 0, 30, 3, dst)),
            ("src", lambda: fb.fastBilateralFilter(src.astype(np.complex64), 0, 30, 3, dst)),
            ("src", lambda: fb.fastBilateralFilter(np.ones((2, 3, 4, 5)), 0, 30, 3, dst)),
        ]:
            with self.assertRaisesRegex(REFUSAL, name):
                call()
            assert_array_equal(dst, 7)


class Filter(unittest.TestCase):
    def setUp(self):
        self.filter = fb.createFastBilateralFilter(d=0, sigmaColor=30, sigmaSpace=2)

    def test_settings(self):
        for name, keyword, default, value in [
            ("Diameter", "d", 0, 7),
            ("SigmaColor", "sigmaColor", 30.0, 12.5),
            ("SigmaSpace", "sigmaSpace", 2.0, 3.5),
            ("BorderType", "borderType", cv2.BORDER_DEFAULT, cv2.BORDER_WRAP),
            ("Method", "method", fb.FBF_METHOD_AUTO, fb.FBF_METHOD_SUBSAMPLED),
            ("KernelFit", "kernelFit", fb.FBF_FIT_OPTIMIZED, fb.FBF_FIT_RAISED_COSINE),
            ("Blur", "blur", fb.FBF_BLUR_AUTO, fb.FBF_BLUR_BOX),
            ("ColorDistance", "colorDistance", fb.FBF_COLOR_L1, fb.FBF_COLOR_L2),
            ("Tolerance", "tolerance", 0.0, 1e-4),
            ("Order", "order", 0, 6),
            ("RangeKernel", "rangeKernel", fb.FBF_RANGE_GAUSSIAN, fb.FBF_RANGE_TUKEY),
            ("Sampling", "sampling", fb.FBF_SAMPLING_REGULAR, fb.FBF_SAMPLING_STRATIFIED),
            ("SampleCount", "sampleCount", 0, 64),
            ("AdaptiveSampling", "adaptive", True, False),
            ("Seed", "seed", 0, 11),
            ("FillMissing", "fill", False, True),
            ("WindowShape", "shape", fb.FBF_WINDOW_DISC, fb.FBF_WINDOW_SQUARE),
        ]:
            with self.subTest(name):
                getter = getattr(self.filter, f"get{name}")
                self.assertEqual(getter(), default)
                self.assertIsNone(getattr(self.filter, f"set{name}")(**{keyword: value}))
                self.assertEqual(getter(), value)
                self.assertIs(type(getter()), type(value))

    def test_lists_of_numbers(self):
        self.assertEqual(len(self.filter.getRangeTable()), 0)
        self.filter.setRangeTable(table=[1, 0.5, 0.25])
        self.filter.setExactDistances(distances=np.array([0.0, 20.0]))
        self.assertEqual(self.filter.getRangeTable().tolist(), [1, 0.5, 0.25])
        self.assertEqual(self.filter.getExactDistances().tolist(), [0, 20])

    def test_refused_setting_changes_nothing(self):
        with self.assertRaisesRegex(REFUSAL, "method"):
            self.filter.setMethod(99)
        self.assertEqual(self.filter.getMethod(), fb.FBF_METHOD_AUTO)

    def test_filter(self):
        src, joint = picture(), picture(seed=1)[:, ::-1]
        assert_within_one_level(self.filter.filter(src), naive_filter(src, 30, 2))
        guided = self.filter.filter(src, None, joint)
        assert_within_one_level(guided, naive_filter(src, 30, 2, joint))
        assert_array_equal(self.filter.filter(src=src, dst=None, joint=joint), guided)

    def test_clear_keeps_the_settings(self):
        self.filter.filter(picture())
        self.filter.clear()
        assert_within_one_level(self.filter.filter(picture()), naive_filter(picture(), 30, 2))

    def test_kernel_fit(self):
        fit = self.filter.fitKernel()
        coefficients = fit.getCoefficients()
        self.assertEqual(coefficients.shape, (1, fit.getOrder() + 1))
        distances = np.arange(-255, 256)
        phases = 2 * np.pi * np.outer(np.arange(coefficients.size), distances) / fit.getPeriod()
        fitted = coefficients[0] @ np.cos(phases)
        errors = fitted - np.exp(-0.5 * (distances / 30) ** 2)
        assert_allclose(fit.evaluate(distance=40), fitted[255 + 40])
        assert_allclose(fit.getMaxError(), np.abs(errors).max(), rtol=1e-3)
        assert_allclose(fit.getSquaredError(), (errors**2).sum(), rtol=1e-3)
        self.assertLessEqual(fit.getMaxError(), 1e-3)
        self.assertLess(fit.getPixelErrorBound(sigmaSpace=1), fit.getPixelErrorBound(2))
        self.assertGreater(
            self.filter.fitKernel(range=1000, integerValues=False).getOrder(), fit.getOrder()
        )


class Sequences(unittest.TestCase):
    def setUp(self):
        self.filter = fb.createFastBilateralFilter(5, 30, 2)
        self.frames = [picture(seed=seed) for seed in range(5)]
        self.joints = [frame[:, ::-1] for frame in self.frames]

    def test_frames_alone(self):
        results = self.filter.filterSequence(self.frames, 0, None, self.joints)
        self.assertIsInstance(results, tuple)
        self.assertEqual(len(results), len(self.frames))
        for result, frame, joint in zip(results, self.frames, self.joints):
            assert_within_one_level(result, self.filter.filter(frame, joint=joint))

    def test_results_are_written_in_place(self):
        dst = [np.zeros_like(frame) for frame in self.frames]
        self.filter.filterSequence(frames=self.frames, sigmaTime=1, dst=dst, joints=None)
        assert_array_equal(dst, self.filter.filterSequence(self.frames, 1))

    def test_stream_gives_the_sequence(self):
        stream = self.filter.createStream(sigmaTime=0.6)
        self.assertEqual(stream.getDelay(), 2)
        outcomes = [stream.push(frame=f, joint=j) for f, j in zip(self.frames, self.joints)]
        outcomes += [stream.flush() for _ in range(3)]
        self.assertEqual(outcomes[:2] + outcomes[7:], [(False, None)] * 3)
        self.assertEqual([written for written, _ in outcomes[2:7]], [True] * 5)
        assert_array_equal(
            [result for _, result in outcomes[2:7]],
            self.filter.filterSequence(self.frames, 0.6, joints=self.joints),
        )

    def test_stream_writes_in_place(self):
        stream = self.filter.createStream(0.3)
        dst = np.zeros_like(self.frames[0])
        self.assertIs(stream.push(self.frames[0], dst)[1], dst)
        assert_array_equal(dst, 0)
        self.assertIs(stream.flush(dst=dst)[1], dst)
        assert_within_one_level(dst, self.filter.filter(self.frames[0]))

    def test_frame_of_another_size_is_named(self):
        self.frames[3] = picture((9, 9))
        with self.assertRaisesRegex(REFUSAL, r"frames?\W+3"):
            self.filter.filterSequence(self.frames, 1)
