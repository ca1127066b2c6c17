// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_FIXED_POINT_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_FIXED_POINT_SIMD_INL_HPP

// Arithmetic on fractions of 15 bits, which the universal intrinsics lack.

#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

constexpr int kNarrowLanes = VTraits<v_int16>::max_nlanes;

// (a * b + 2^14) >> 15. Where both are -32768, it is 2^15 as an unsigned value, or 1 less on NEON and
// in WebAssembly.
CV_ALWAYS_INLINE v_int16 multiplyRounded(const v_int16& a, const v_int16& b)
{
#if CV_SIMD512
    return v_int16(_mm512_mulhrs_epi16(a.val, b.val));
#elif CV_SIMD256 && CV_AVX2
    return v_int16(_mm256_mulhrs_epi16(a.val, b.val));
#elif CV_SSSE3 && !CV_SIMD128_CPP
    return v_int16(_mm_mulhrs_epi16(a.val, b.val));
#elif CV_NEON && !CV_SIMD128_CPP
    return v_int16(vqrdmulhq_s16(a.val, b.val));
#elif CV_WASM_SIMD && !CV_SIMD128_CPP
    return v_int16(wasm_i16x8_q15mulr_sat(a.val, b.val));
#else
    const v_int16 high = v_mul_hi(a, b);
    const v_int16 low = v_reinterpret_as_s16(v_shr<14>(v_reinterpret_as_u16(v_mul_wrap(a, b))));
    return v_add_wrap(v_add_wrap(high, high), v_shr<1>(v_add_wrap(low, vx_setall_s16(1))));
#endif
}

// max(a - b, 0), with both taken as unsigned.
CV_ALWAYS_INLINE v_int16 excessOver(const v_int16& a, const v_int16& b)
{
    return v_reinterpret_as_s16(v_sub(v_reinterpret_as_u16(a), v_reinterpret_as_u16(b)));
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
