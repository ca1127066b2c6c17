"""The published methods and their kernel fits, through either binding."""

import unittest

import numpy as np
from fastbilateral_common import REFUSAL, assert_within_one_level, fb, naive_filter, picture
from numpy.testing import assert_allclose

FITS = [
    (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_OPTIMIZED),
    (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_DFT),
    (fb.FBF_METHOD_FOURIER, fb.FBF_FIT_RAISED_COSINE),
    (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_OPTIMIZED),
    (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_INTERPOLATING),
    (fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_CONSTRAINED),
]


def create(method, fit, sigma_color=30):
    result = fb.createFastBilateralFilter(0, sigma_color, 3)
    result.setMethod(method)
    result.setKernelFit(fit)
    return result


class Filtering(unittest.TestCase):
    def test_every_fit_matches_the_definition(self):
        src, joint = picture(), picture(seed=1)
        plain, guided = naive_filter(src, 30, 3), naive_filter(src, 30, 3, joint)
        for method, fit in FITS:
            with self.subTest(method=method, fit=fit):
                assert_within_one_level(create(method, fit).filter(src), plain)
                assert_within_one_level(create(method, fit).filter(src, joint=joint), guided)

    def test_every_blur_is_close_to_the_definition(self):
        src = picture(dtype=np.float32)
        expected = naive_filter(src, 30, 3)
        dft = create(fb.FBF_METHOD_FOURIER, fb.FBF_FIT_DFT)
        dft.setTolerance(1e-4)  # leaves the blur as the main source of error
        for blur, error in [
            (fb.FBF_BLUR_FIR, 0.02),
            (fb.FBF_BLUR_DERICHE, 0.02),
            (fb.FBF_BLUR_DERICHE3, 0.2),
            (fb.FBF_BLUR_GRID, 0.5),
            (fb.FBF_BLUR_BOX, 1),
            (fb.FBF_BLUR_YOUNG, 1),
        ]:
            with self.subTest(blur=blur):
                dft.setBlur(blur)
                assert_allclose(dft.filter(src), expected, rtol=0, atol=error)


class Fitting(unittest.TestCase):
    def test_ghosh_figure_1(self):
        optimized = create(fb.FBF_METHOD_FOURIER, fb.FBF_FIT_OPTIMIZED, 50)
        optimized.setOrder(3)
        fit = optimized.fitKernel(range=255, integerValues=True)
        self.assertEqual((fit.getOrder(), fit.getPeriod()), (3, 407))
        self.assertAlmostEqual(fit.getSquaredError(), 0.0096, places=4)
        harmonics = np.cos(2 * np.pi * np.arange(4) * 17 / 407)
        self.assertAlmostEqual(fit.evaluate(17), (fit.getCoefficients() @ harmonics).item())

    def test_constrained_polynomial_is_exact_where_asked(self):
        constrained = create(fb.FBF_METHOD_POLYNOMIAL, fb.FBF_FIT_CONSTRAINED, 80)
        constrained.setRangeKernel(fb.FBF_RANGE_EXPONENTIAL)
        constrained.setOrder(10)
        constrained.setExactDistances([0.0, 80.0])
        fit = constrained.fitKernel()
        assert_allclose([fit.evaluate(0), fit.evaluate(80)], [1, np.exp(-1)], atol=1e-9)

    def test_a_tolerance_out_of_reach_gives_the_best_reached(self):
        raised = create(fb.FBF_METHOD_FOURIER, fb.FBF_FIT_RAISED_COSINE)
        raised.setTolerance(1e-9)
        with self.assertRaisesRegex(REFUSAL, "reached"):
            raised.fitKernel()
