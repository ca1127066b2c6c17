// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_FIXED_WEIGHT_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_FIXED_WEIGHT_SIMD_INL_HPP

#include "engines/taps/fixed_weight.hpp"
#include "support/fixed_point.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// FixedGaussian in vector form.
class FixedWeight
{
public:
    explicit FixedWeight(const FixedGaussian& gaussian)
        : limit_(vx_setall_u16(gaussian.limit)), multiplier_(vx_setall_s16(gaussian.multiplier)),
          fraction_(vx_setall_s16(gaussian.fraction))
    {
    }

    // Each product waits five cycles for the one before it, so several weights advance in step.
    template <int Count>
    CV_ALWAYS_INLINE void weigh(const v_uint16 (&distances)[Count], const v_int16 (&peaks)[Count],
                                v_int16 (&weights)[Count]) const
    {
        for (int i = 0; i < Count; ++i)
            weights[i] = v_mul_wrap(v_reinterpret_as_s16(v_min(distances[i], limit_)), multiplier_);
        for (v_int16& value : weights)
            value = multiplyRounded(value, fraction_);
        weighSteps(peaks, weights);
    }

    // Replaces distances in steps, of either sign, by their weights.
    template <int Count>
    CV_ALWAYS_INLINE static void weighSteps(const v_int16 (&peaks)[Count],
                                            v_int16 (&weights)[Count])
    {
        for (int i = 0; i < Count; ++i)
            weights[i] = excessOver(peaks[i], multiplyRounded(weights[i], weights[i]));
        for (v_int16& value : weights)
            value = v_add_wrap(multiplyRounded(value, value), vx_setall_s16(FixedGaussian::kLift));
        for (int squaring = 0; squaring < FixedGaussian::kSquarings; ++squaring)
            for (v_int16& value : weights)
                value = multiplyRounded(value, value);
    }

private:
    v_uint16 limit_;
    v_int16 multiplier_;
    v_int16 fraction_;
};

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
