"""How numpy arrays go in and come out."""

import sys
import threading
import tracemalloc
import unittest
import warnings

import cv2
import numpy as np
from fastbilateral_common import (
    IN_CV2,
    assert_within_one_level,
    fb,
    naive_filter,
    package_only,
    picture,
)
from numpy.testing import assert_array_equal


def run(src, dst=None):
    return fb.fastBilateralFilter(src, 5, 30, 2, dst)


class Inputs(unittest.TestCase):
    def assert_like_a_plain_copy(self, view):
        before = view.copy()
        plain = np.array(view, view.dtype.newbyteorder("="), order="C")
        assert_array_equal(run(view), run(plain))
        assert_array_equal(
            fb.fastJointBilateralFilter(view, plain, 5, 30, 2),
            fb.fastJointBilateralFilter(plain.copy(), plain, 5, 30, 2),
        )
        assert_array_equal(view, before)

    def test_every_depth(self):
        dtypes = ["uint8", "int8", "uint16", "int16", "int32", "float16", "float32", "float64"]
        if not (IN_CV2 and cv2.__version__.startswith("4.")):
            dtypes += ["uint32", "uint64"]
        if not IN_CV2:  # which narrows an int64 array before any function sees it
            dtypes += ["int64"]
        for dtype in dtypes:
            with self.subTest(dtype):
                offset = -128 if dtype.startswith("int") else 0
                src = (picture(dtype=np.int16) + offset).astype(dtype)
                result = fb.fastBilateralFilter(src, 0, 12, 2)
                self.assertEqual(result.dtype, dtype)
                assert_within_one_level(result, naive_filter(src, 12, 2))
                self.assertIs(fb.fastBilateralFilter(src, 0, 12, 2, src), src)
                assert_array_equal(src, result)

    @package_only
    def test_wide_integers_keep_their_last_digits(self):
        for dtype, offset in (np.uint32, 2**32 - 256), (np.longlong, -(2**52)), (np.uint64, 2**52):
            result = fb.fastBilateralFilter(picture(dtype=dtype) + dtype(offset), 0, 12, 2)
            self.assertEqual(result.dtype, dtype)
            assert_within_one_level(result - dtype(offset), naive_filter(picture(), 12, 2))

    @package_only
    def test_value_that_a_double_cannot_hold(self):
        for dtype, value in (np.int64, 2**53 + 1), (np.int64, 2**63 - 1), (np.uint64, 2**64 - 1):
            src = picture(dtype=dtype)
            src[3, 4] = value
            with self.assertRaisesRegex(ValueError, "src.*double"):
                run(src)

    @package_only
    def test_wide_integers_in_sequences_and_streams(self):
        frames = [picture(dtype=np.int64, seed=seed) for seed in range(3)]
        bilateral = fb.createFastBilateralFilter(5, 30, 2)
        expected = bilateral.filterSequence(np.array(frames, np.float64), 0.3)
        stream = bilateral.createStream(0.3)
        streamed = [*[stream.push(frame)[1] for frame in frames][1:], stream.flush()[1]]
        for results in bilateral.filterSequence(frames, 0.3), streamed:
            self.assertEqual(np.array(results).dtype, np.int64)
            assert_within_one_level(results, expected)

    @package_only
    def test_whatever_asarray_takes(self):
        class Wrapper:
            def __array__(self, dtype=None, copy=None):
                return src

        src = picture()
        expected = naive_filter(src, 30, 2)
        for like in src.tolist(), memoryview(src), Wrapper():
            assert_within_one_level(fb.fastBilateralFilter(like, 0, 30, 2), expected)
            assert_within_one_level(fb.fastJointBilateralFilter(like, src, 0, 30, 2), expected)

    @package_only
    def test_pillow_image(self):
        try:
            from PIL import Image
        except ImportError:
            self.skipTest("Pillow is not installed")
        src = picture((37, 45, 3))
        assert_array_equal(run(Image.fromarray(src)), run(src))

    @package_only
    def test_channels_first_is_warned_of(self):
        advice = "np.moveaxis.*filterSequence"
        for shape in (3, 40, 40), (16, 64, 64), (40, 5, 5):
            src = picture(shape)
            with self.assertWarnsRegex(UserWarning, advice):
                result = run(src)
            # So many channels add up to distances that leave no weight to a neighbour.
            if shape[2] >= 40:
                assert_array_equal(result, src)
        with self.assertRaisesRegex(ValueError, advice):
            run(np.zeros((3, 600, 600), np.uint8))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for shape in (1, 1, 4), (9, 9, 8):
                self.assertEqual(run(picture(shape)).shape, shape)

    def test_shapes(self):
        for given, returned in [
            ((1, 1), (1, 1)),
            ((1, 9), (1, 9)),
            ((6, 9, 1), (6, 9)),
            ((6, 1, 3), (6, 1, 3)),
            ((8, 9, 7), (8, 9, 7)),
        ]:
            result = run(np.full(given, 9, np.uint8))
            self.assertEqual(result.shape, returned)
            assert_array_equal(result, 9)

    def test_one_dimension(self):
        src = picture()[0]
        result = fb.fastBilateralFilter(src, 0, 30, 2)
        keeps_1d = IN_CV2 and not cv2.__version__.startswith("4.")
        self.assertEqual(result.shape, (45,) if keeps_1d else (45, 1))
        assert_within_one_level(result.ravel(), naive_filter(src[None], 30, 2)[0])

    def test_views_are_images_of_their_own(self):
        for image in picture(), picture((37, 45, 3), np.float32):
            for view in (
                image[5:30, 7:33],
                image[::2],
                image[:, ::3],
                image[::-1],
                image[..., ::-1],
                image[..., :2],
                image.swapaxes(0, 1),
                np.asfortranarray(image),
            ):
                with self.subTest(shape=view.shape, strides=view.strides):
                    self.assert_like_a_plain_copy(view)

    @package_only
    def test_views_of_channel_first_arrays(self):
        for dtype in np.uint8, np.int16, np.float16, np.float32, np.float64, np.int64:
            for channels in 2, 3, 7:
                with self.subTest(dtype=dtype, channels=channels):
                    view = np.moveaxis(picture((channels, 37, 45), dtype), 0, -1)[2:, 3:, ::-1]
                    self.assert_like_a_plain_copy(view)
                    expected = run(view.copy())
                    self.assertIs(run(view, view), view)
                    assert_array_equal(view, expected)

    def test_read_only(self):
        src = picture()
        src.flags.writeable = False
        self.assert_like_a_plain_copy(src)

    def test_broadcast(self):
        image = picture()
        self.assert_like_a_plain_copy(np.broadcast_to(image[0], image.shape))
        self.assert_like_a_plain_copy(np.broadcast_to(image[:, :1], image.shape))
        self.assert_like_a_plain_copy(np.broadcast_to(image[..., None], (*image.shape, 3)))

    @package_only
    def test_overlapping_rows(self):
        self.assert_like_a_plain_copy(np.lib.stride_tricks.sliding_window_view(picture()[0], 20))

    @package_only
    def test_byte_swapped(self):
        for dtype in np.uint16, np.float64:
            self.assert_like_a_plain_copy(picture(dtype=np.dtype(dtype).newbyteorder()))

    @package_only
    def test_unaligned(self):
        image = picture(dtype=np.float32)
        view = np.frombuffer(b"\0" + image.tobytes(), np.float32, offset=1).reshape(image.shape)
        self.assertFalse(view.flags.aligned)
        self.assert_like_a_plain_copy(view)

    @package_only
    def test_volume_is_a_sequence_of_its_slices(self):
        volume = picture((4, 20, 30))
        bilateral = fb.createFastBilateralFilter(5, 30, 2)
        expected = bilateral.filterSequence(list(volume), 1)
        bilateral.filterSequence(volume, 1, dst=volume)
        assert_array_equal(volume, expected)


@package_only
class Frames(unittest.TestCase):
    def setUp(self):
        self.filter = fb.createFastBilateralFilter(5, 30, 2)
        self.frames = [picture(seed=seed) for seed in range(4)]

    def test_a_generator(self):
        results = self.filter.filterSequence(iter(self.frames), 1, joints=iter(self.frames[::-1]))
        expected = self.filter.filterSequence(self.frames, 1, joints=self.frames[::-1])
        assert_array_equal(results, expected)

    def test_one_guide_for_all(self):
        for guide in picture(seed=9), picture((37, 45, 3)):
            expected = self.filter.filterSequence(self.frames, 1, joints=[guide] * 4)
            for given in guide, [guide]:
                results = self.filter.filterSequence(self.frames, 1, joints=given)
                assert_array_equal(results, expected)

    def test_a_cube_of_guides_has_one_for_each_frame(self):
        frames, guides = picture((4, 4, 4)), picture((4, 4, 4), seed=1)
        expected = self.filter.filterSequence(frames, 1, joints=list(guides))
        assert_array_equal(self.filter.filterSequence(frames, 1, joints=guides), expected)

    def test_another_dtype_is_named(self):
        wide = picture(dtype=np.int64)
        with self.assertRaisesRegex(ValueError, r"frames\[4\] has the dtype int64.*uint8"):
            self.filter.filterSequence([*self.frames, wide], 1)
        stream = self.filter.createStream(0)
        stream.push(wide)
        with self.assertRaisesRegex(ValueError, "frame has the dtype uint8.*int64"):
            stream.push(picture())
        self.assertEqual(stream.flush(), (False, None))
        assert_array_equal(stream.push(picture())[1], self.filter.filter(picture()))


class Outputs(unittest.TestCase):
    def test_result_is_a_plain_array(self):
        result = run(np.asfortranarray(picture((37, 45, 3))))
        self.assertIs(type(result), np.ndarray)
        self.assertTrue(result.flags.c_contiguous and result.flags.writeable)

    def test_in_place(self):
        src = picture()
        expected = run(src)
        self.assertIs(run(src, src), src)
        assert_array_equal(src, expected)

    def test_dst_that_overlaps_src(self):
        canvas = picture((50, 60))
        src, dst = canvas[:40, :50], canvas[3:43, 4:54]
        expected = canvas.copy()
        expected[3:43, 4:54] = run(src.copy())
        self.assertIs(run(src, dst), dst)
        assert_array_equal(canvas, expected)

    def test_dst_that_does_not_fit_is_left_alone(self):
        src = picture()
        for dst in np.zeros((3, 3), np.uint8), np.zeros(src.shape, np.float32):
            assert_array_equal(run(src, dst), run(src))
            assert_array_equal(dst, 0)

    @package_only
    def test_dst_of_any_layout(self):
        src = picture(dtype=np.uint16)
        for dst in (
            np.zeros_like(src)[::-1, ::-1],
            np.zeros_like(src, order="F"),
            np.zeros_like(src, src.dtype.newbyteorder()),
        ):
            self.assertIs(run(src, dst), dst)
            assert_array_equal(dst, run(src))

    @package_only
    def test_read_only_dst_is_refused(self):
        src = picture()
        src.flags.writeable = False
        with self.assertRaisesRegex(ValueError, "dst is read-only"):
            run(src, src)


class Resources(unittest.TestCase):
    def test_contiguous_arrays_are_not_copied(self):
        src = picture((500, 500))
        dst = np.empty_like(src)
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        run(src, dst)
        self.assertLess(tracemalloc.get_traced_memory()[1], src.nbytes // 10)
        run(src[::-1], dst)
        self.assertGreaterEqual(tracemalloc.get_traced_memory()[1], src.nbytes)

    def test_no_reference_is_kept(self):
        src, dst = picture(), picture()
        before = sys.getrefcount(src), sys.getrefcount(dst)
        run(src, dst)
        self.assertEqual((sys.getrefcount(src), sys.getrefcount(dst)), before)

    def test_the_gil_is_released(self):
        # With no forced switches, this thread can run only while the other is inside a call.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        src = picture((300, 300))
        calls_left = [None] * 2000

        def work():
            while calls_left:
                calls_left.pop()
                run(src)

        worker = threading.Thread(target=work)
        worker.start()
        interrupted = bool(calls_left)
        calls_left.clear()
        worker.join()
        self.assertTrue(interrupted)
