"""The arrays of Dask, xarray, Pillow, SimpleITK and libraries with DLPack."""

import itertools
import unittest

import numpy as np
from fastbilateral_common import fb, needs, package_only, picture, scattered
from numpy.testing import assert_allclose, assert_array_equal


def assert_no_seam(lazy, expected):
    """Each may be a level from the truth."""
    result = lazy.compute()
    assert (result.shape, result.dtype) == (expected.shape, expected.dtype)
    assert (lazy.shape, lazy.dtype) == (expected.shape, expected.dtype)
    assert_array_equal(np.ma.getmaskarray(result), np.ma.getmaskarray(expected))
    assert_allclose(np.ma.getdata(result), np.ma.getdata(expected), rtol=0, atol=2)


def chunked(array, chunks, computed=None):
    import dask.array as da

    lazy = da.from_array(array, chunks)
    if computed is None:
        return lazy
    return lazy.map_blocks(lambda chunk: computed.append(1) or chunk, meta=array[:0])


@package_only
@needs("dask")
class Dask(unittest.TestCase):
    def test_it_stays_lazy_and_keeps_its_chunks(self):
        computed = []
        image = chunked(picture(), (20, 7), computed)
        result = fb.bilateral_filter(image, 30, 2, guide=image)
        self.assertEqual((computed, result.chunks), ([], image.chunks))
        result.compute()
        self.assertEqual(len(computed), image.npartitions)

    def test_no_seam_in_any_mode(self):
        modes = "mirror", "reflect", "nearest", "wrap", "constant"
        cases = [
            ((37, 45), (18, 4), {"sigma_space": 2}),
            ((37, 45), (3, 44), {"sigma_space": 9, "radius": 3, "window": "square"}),
            ((6, 45), (2, 20), {"sigma_space": 3}),
            ((37, 45), (13, 9), {"sigma_space": (2, 0)}),
            ((14, 20, 22), (4, 10, 11), {"sigma_space": (1, 2, 2), "radius": 2}),
        ]
        for (shape, chunks, options), mode in itertools.product(cases, modes):
            with self.subTest(shape=shape, mode=mode, **options):
                image = picture(shape, np.float32)
                result = fb.bilateral_filter(chunked(image, chunks), 25, mode=mode, **options)
                assert_no_seam(result, fb.bilateral_filter(image, 25, mode=mode, **options))

    def test_guides_of_any_kind_and_chunks(self):
        image = picture((4, 3, 20, 22))
        options = {"radius": 3, "axes": (2, 3), "channel_axis": 1, "mode": "wrap"}
        for shape in (4, 2, 20, 22), (5, 20, 22), (20, 22):
            guide = picture(shape, seed=1)
            expected = fb.bilateral_filter(image, 30, 2, guide=guide, **options)
            for given in guide, chunked(guide, 7):
                lazy = chunked(image, (3, 1, 10, 12))
                assert_no_seam(fb.bilateral_filter(lazy, 30, 2, guide=given, **options), expected)
                result = fb.bilateral_filter(image, 30, 2, guide=given, **options)
                self.assertIs(type(result), np.ndarray)
                assert_array_equal(result, expected)

    def test_other_options_give_another_graph(self):
        image = chunked(picture(), 20)
        names = [fb.bilateral_filter(image, sigma, 2).name for sigma in (10, 10, 20)]
        self.assertEqual([name == names[0] for name in names], [True, True, False])

    def test_a_mask_is_kept(self):
        image = np.ma.masked_equal(np.where(scattered(), -9999, 10.0), -9999)
        lazy = chunked(image, 20)
        bilateral = fb.createFastBilateralFilter(5, 1e5, 3)
        for result in (
            fb.bilateral_filter(lazy, 1e5, 2, mode="wrap").compute(),
            fb.fastBilateralFilter(lazy, 5, 1e5, 3),
            fb.bilateral_filter([lazy, lazy], 1e5, 2)[0],
            fb.bilateral_filter([image, image], 1e5, 2)[0],
            bilateral.filterSequence(lazy[None], 1)[0],
            bilateral.filterSequence([lazy, lazy], 1)[1],
            bilateral.createStream(0).push(lazy)[1],
        ):
            assert_array_equal(result.mask, image.mask)
            assert_allclose(result.data, image.data, atol=1e-3)

    def test_a_far_pixel_fills_a_hole_across_a_seam(self):
        # The near pixel is unlike the hole's guide, so one at 5.5 sigmas counts beside it.
        image, guide = np.full((1, 64), np.nan), np.zeros((1, 64))
        image[0, [27, 42]], guide[0, 27] = (0, 1000), 1000
        options = {"guide": guide, "fill": True, "mode": "nearest"}
        result = fb.bilateral_filter(chunked(image, 32), 10, 2, **options).compute()
        near, far = 1e-4 * np.exp(-0.5 * 2**2), np.exp(-0.5 * 5.5**2)
        assert_allclose(result[0, 31], 1000 * far / (near + far), atol=1000 / 128)

    def test_filter_sequence_computes_a_chunk_once(self):
        volume, bilateral = picture((6, 20, 22)), fb.createFastBilateralFilter(5, 30, 2)
        for given in (lambda lazy: lazy), list:
            computed = []
            results = bilateral.filterSequence(given(chunked(volume, -1, computed)), 1)
            assert_array_equal(results, bilateral.filterSequence(volume, 1))
            self.assertEqual(len(computed), 1)

    def test_chunks_of_unknown_size_are_refused(self):
        image = chunked(picture(), 20)
        with self.assertRaisesRegex(ValueError, "compute_chunk_sizes"):
            fb.bilateral_filter(image[image[:, 0] > 9], 30, 2)


@package_only
@needs("xarray")
class Xarray(unittest.TestCase):
    def setUp(self):
        import xarray

        coordinates = {"band": [4, 5, 6], "x": np.arange(22) * 0.5}
        self.cube = xarray.DataArray(
            picture((3, 20, 22)), coordinates, ("band", "y", "x"), "height", {"units": "m"}
        )

    def test_labels_are_kept(self):
        result = fb.bilateral_filter(self.cube, 30, 2, axes=("x", "y"))
        expected = [fb.fastBilateralFilter(band, 0, 30, 2) for band in self.cube.values]
        self.assertTrue(result.identical(self.cube.copy(data=expected)))

    def test_a_guide_is_matched_by_names(self):
        guide = self.cube[:2].rename(band="colour").transpose("x", "colour", "y")
        for options in {"channel_axis": "band"}, {"axes": ("y", "x")}:
            result = fb.bilateral_filter(self.cube, 30, 2, radius=2, guide=guide, **options)
            joint = np.dstack(self.cube.values[:2])
            expected = [fb.fastJointBilateralFilter(joint, b, 5, 30, 2) for b in self.cube.values]
            assert_allclose(result, expected, rtol=0, atol=2)

    def test_refusals(self):
        for message, options in [
            ("axes has 'z'.*'band', 'y', 'x'", {"axes": ("z", "x")}),
            ("coordinates along 'x'", {"guide": self.cube[..., ::-1]}),
            ("guide has the dimensions", {"guide": self.cube.rename(y="v", x="u")}),
        ]:
            with self.assertRaisesRegex(ValueError, message):
                fb.bilateral_filter(self.cube, 30, 2, **options)

    @needs("dask")
    def test_chunks_stay_lazy(self):
        result = fb.bilateral_filter(self.cube.chunk(x=11), 30, 1, axes=("y", "x"))
        self.assertEqual(result.chunks, ((3,), (20,), (11, 11)))
        assert_no_seam(result.data, fb.bilateral_filter(self.cube.values, 30, (0, 1, 1)))


@package_only
class Others(unittest.TestCase):
    @needs("array_api_strict")
    @unittest.skipUnless(hasattr(np, "from_dlpack"), "numpy is too old for DLPack")
    def test_an_array_with_dlpack_comes_back_as_one(self):
        import array_api_strict

        values = picture((3, 20, 22))
        image = array_api_strict.asarray(values)
        options = {"radius": 2, "channel_axis": 0}
        result = fb.bilateral_filter(image, 30, 2, guide=image[0, ...], **options)
        self.assertIs(type(result), type(image))
        expected = fb.bilateral_filter(values, 30, 2, guide=values[0], **options)
        assert_array_equal(np.from_dlpack(result), expected)

    @needs("PIL")
    def test_a_palette_image_is_filtered_in_its_colours(self):
        from PIL import Image

        image = Image.fromarray(picture((37, 45, 3))).quantize(16)
        colours = np.asarray(image.convert("RGB"))
        expected = fb.fastBilateralFilter(colours, 5, 30, 2)
        assert_array_equal(fb.fastBilateralFilter(image, 5, 30, 2), expected)
        assert_array_equal(fb.bilateral_filter(image, 30, 2, radius=2, channel_axis=2), expected)

        bilateral = fb.createFastBilateralFilter(5, 30, 2)
        by_indices = bilateral.filterMasked(colours, np.asarray(image))
        assert_array_equal(bilateral.filterMasked(colours, image), by_indices)
        image.info["transparency"] = 0
        assert_array_equal(bilateral.filter(image), bilateral.filter(image.convert("RGBA")))

    @needs("SimpleITK")
    def test_a_simpleitk_volume(self):
        import SimpleITK

        volume, bilateral = picture((6, 20, 22)), fb.createFastBilateralFilter(0, 30, 2)
        image, expected = SimpleITK.GetImageFromArray(volume), bilateral.filterSequence(volume, 1)
        assert_array_equal(bilateral.filterSequence(image, 1), expected)
        assert_array_equal(fb.bilateral_filter(image, 30, (1, 2, 2)), expected)
