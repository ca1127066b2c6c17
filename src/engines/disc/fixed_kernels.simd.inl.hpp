// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_KERNELS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_KERNELS_SIMD_INL_HPP

// The steps of the algorithm that differ in 16-bit lanes.

#include "engines/disc/fixed_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/fixed_point.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

inline void makePhases(const TermRow<float>& shared, short* phases, short* present)
{
    const TermRow<float> row = shared;
    const auto phasesAt = [&](int x) {
        const v_float32 turns = v_mul(v_sub(vx_load(row.guide + x), broadcast(row.middle)),
                                      broadcast(row.turnsPerUnit));
        const v_float32 rounded = v_fma(turns, broadcast(0x1p16F), broadcast(kRounder<float>));
        return v_shr<16>(v_shl<16>(v_reinterpret_as_s32(rounded)));
    };
    const auto presentAt = [&](int x) {
        return v_reinterpret_as_s32(v_lt(vx_load(row.guide + x), broadcast(kMissing<float>)));
    };
    for (int x = 0; x < row.held; x += kNarrowLanes)
    {
        v_store(phases + x, v_pack(phasesAt(x), phasesAt(x + kLanes<float>)));
        if (present != nullptr)
            v_store(present + x, v_pack(presentAt(x), presentAt(x + kLanes<float>)));
    }
}

// cos a = sin(pi / 2 - |a|), and that angle lies within a quarter of a turn either way.
CV_ALWAYS_INLINE v_int16 cosineOfPhase(const v_int16& phase)
{
    const v_int16 half = v_sub_wrap(vx_setall_s16(1 << 14), v_reinterpret_as_s16(v_abs(phase)));
    // Half a turn would give -32768, whose square wraps around.
    const v_int16 x = v_max(v_add(half, half), vx_setall_s16(-32767));
    const v_int16 square = multiplyRounded(x, x);
    const v_int16 inner = v_add_wrap(vx_setall_s16(FixedSine::kThird),
                                     multiplyRounded(square, vx_setall_s16(FixedSine::kFifth)));
    return multiplyRounded(
        x, v_add_wrap(vx_setall_s16(FixedSine::kFirst), multiplyRounded(square, inner)));
}

inline void makeFixedTerms(const short* phases, const short* present, int harmonic, int held,
                           short* terms)
{
    const v_int16 factor = vx_setall_s16(static_cast<short>(harmonic));
    for (int x = 0; x < held; x += kNarrowLanes)
    {
        const v_int16 phase = v_mul_wrap(vx_load(phases + x), factor);
        v_int16 cosine = cosineOfPhase(phase);
        v_int16 sine = cosineOfPhase(v_sub_wrap(phase, vx_setall_s16(1 << 14)));
        if (present != nullptr)
        {
            cosine = v_and(cosine, vx_load(present + x));
            sine = v_and(sine, vx_load(present + x));
        }
        v_store(terms + x, cosine);
        v_store(terms + held + x, sine);
    }
}

inline int divideFixed(const FixedDivision& shared, const short* present, const short* kernelSums,
                       const short* momentSums, int count, float* changes, int* doubtful)
{
    const FixedDivision division = shared;
    const v_float32 floor = broadcast(division.floor);
    int doubts = 0;
    for (int x = 0; x < count; x += kLanes<float>)
    {
        const v_float32 weight = v_cvt_f32(vx_load_expand(kernelSums + x));
        v_float32 change =
            v_div(v_mul(v_cvt_f32(vx_load_expand(momentSums + x)), broadcast(division.ratio)),
                  v_max(weight, floor));
        v_float32 doubt = v_le(weight, v_fma(v_abs(change), broadcast(division.slope), floor));
        if (present != nullptr)
        {
            const v_float32 counts = v_reinterpret_as_f32(vx_load_expand(present + x));
            change = v_and(change, counts);
            doubt = v_and(doubt, counts);
        }
        v_store(changes + x, change);
        if (v_check_any(doubt))
            doubts += listLanes(doubt, x, doubtful + doubts);
    }
    return doubts;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
