// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_SINCOS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_SINCOS_SIMD_INL_HPP

#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// The sine and cosine of an angle from -1/2 to 1/2 turn, to a few units of rounding. Polynomials
// at half the angle need no branches, and doubling gives the angle itself.
template <typename T>
inline void sinCosOfTurns(const Vector<T>& turns, Vector<T>& sine, Vector<T>& cosine)
{
    const Vector<T> half = v_mul(turns, broadcast(T(CV_PI)));
    const Vector<T> square = v_mul(half, half);
    Vector<T> halfSine;
    Vector<T> halfCosine;
    if constexpr (std::is_same_v<T, float>)
    {
        constexpr float sines[] = {-2.3828544e-8F, 2.7521557e-6F,  -1.9840782e-4F,
                                   8.3333303e-3F,  -1.6666667e-1F, 1};
        constexpr float cosines[] = {-2.6051615e-7F, 2.4760495e-5F, -1.3888378e-3F,
                                     4.1666638e-2F,  -0.5F,         1};
        halfSine = polynomial(square, sines);
        halfCosine = polynomial(square, cosines);
    }
    else
    {
        constexpr double sines[] = {-1 / 121645100408832000.,
                                    1 / 355687428096000.,
                                    -1 / 1307674368000.,
                                    1 / 6227020800.,
                                    -1 / 39916800.,
                                    1 / 362880.,
                                    -1 / 5040.,
                                    1 / 120.,
                                    -1 / 6.,
                                    1};
        constexpr double cosines[] = {1 / 2432902008176640000.,
                                      -1 / 6402373705728000.,
                                      1 / 20922789888000.,
                                      -1 / 87178291200.,
                                      1 / 479001600.,
                                      -1 / 3628800.,
                                      1 / 40320.,
                                      -1 / 720.,
                                      1 / 24.,
                                      -1 / 2.,
                                      1};
        halfSine = polynomial(square, sines);
        halfCosine = polynomial(square, cosines);
    }
    halfSine = v_mul(halfSine, half);
    const Vector<T> twice = v_add(halfSine, halfSine);
    sine = v_mul(twice, halfCosine);
    cosine = v_sub(broadcast(T(1)), v_mul(twice, halfSine));
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
