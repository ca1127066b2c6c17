// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_QUANTISED_ROWS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_QUANTISED_ROWS_SIMD_INL_HPP

// From working values to a plane of 16 bits, and from its sums to changes.

#include "engines/pairs/byte_rows.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

inline void quantise(const FixedFormat& format, const float* values, int count, short* plane)
{
    const v_float32 origin = broadcast(format.quantisation.origin);
    const v_float32 scale = broadcast(format.quantisation.quantaPerUnit);
    const v_float32 mark = broadcast(static_cast<float>(format.missingMark));
    const auto quanta = [&](int x) {
        const v_float32 value = vx_load(values + x);
        return v_round(v_select(v_lt(value, broadcast(kMissing<float>)),
                                v_mul(v_sub(value, origin), scale), mark));
    };
    for (int x = 0; x < count; x += kNarrowLanes)
        v_store(plane + x, v_pack(quanta(x), quanta(x + kWideLanes)));
}

inline int finishChanges(const FixedFormat& format, short* row, short* upperSums,
                         const int* spilled, int count, float* changes, int* doubtful)
{
    CV_DbgAssert(count <= kMaxHeldWidth && count % kNarrowLanes == 0);
    short* lowerSums = row + kPairPlane;
    alignas(kPairBlock) float weights[kMaxHeldWidth];
    const bool anyLight =
        invertWeights(format, lowerSums + kPairPlane, upperSums + kPairPlane,
                      spilled != nullptr ? spilled + kPairPlane : nullptr, count, weights, changes);
    // Only a missing pixel lies under this.
    const v_int32 least = vx_setall_s32(format.missingMark != 0 ? 0 : -32768);
    const auto isPresent = [&](int x) {
        return v_reinterpret_as_f32(v_ge(vx_load_expand(row + x), least));
    };
    for (int x = 0; x < count; x += kNarrowLanes)
    {
        for (const int at : {x, x + kWideLanes})
            v_store(changes + at,
                    v_and(isPresent(at), v_mul(totalAt(lowerSums, upperSums, spilled, at),
                                               vx_load(changes + at))));
        v_store(lowerSums + x, vx_setzero_s16());
        v_store(upperSums + x, vx_setzero_s16());
    }

    int doubts = 0;
    for (int x = 0; anyLight && x < count; x += kWideLanes)
    {
        const v_float32 needed =
            v_fma(v_abs(vx_load(changes + x)), broadcast(format.slope), broadcast(format.floor));
        const v_float32 doubt = v_and(isPresent(x), v_lt(vx_load(weights + x), needed));
        if (v_check_any(doubt))
            doubts += listLanes(v_reinterpret_as_s32(doubt), x, doubtful + doubts);
    }
    return doubts;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
