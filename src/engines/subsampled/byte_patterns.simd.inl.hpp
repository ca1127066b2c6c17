// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_PATTERNS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_PATTERNS_SIMD_INL_HPP

// Filters a segment with patterns, in bytes. A weight takes one shuffle, and two taps share each
// multiplication.

#include "engines/subsampled/byte_weight.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// The sums of one phase: each channel's changes, and then the weights. They are in the order that zip()
// leaves, so pixels 8 * i to 8 * i + 7 are at [i % 2][i / 2 * 8], and again 16 on for a second tap.
template <int Channels>
struct PhaseSums
{
    short values[Channels + 1][2][kTapsPerVector * kPhasePixels / 2];

    v_int16x8 eightPixels(int plane, int index) const
    {
        const short* first = values[plane][index % 2] + index / 2 * 8;
        return kTapsPerVector == 1 ? v_load(first)
                                   : v_add(v_load(first), v_load(first + kPhasePixels / 2));
    }
};

// The sums of one vector of pixels over a batch of taps. They may wrap around on the way.
template <int Channels, bool Quartered, bool HasMissing>
class BatchSums
{
public:
    CV_ALWAYS_INLINE BatchSums(const ByteWeighing& weighing, const schar* centres, int phase)
        : centres_(centres), stride_(weighing.planeStride), phase_(phase),
          weight_(weighing.inverseStep)
    {
        for (int c = 0; c < Channels; ++c)
            weight_.centres[c] = loadCentres(centres + c * stride_);
    }

    CV_ALWAYS_INLINE void sum(const ByteTap* taps, const ByteTap* end)
    {
        for (auto& plane : sums)
            plane[0] = plane[1] = repeatedShort(0);
        for (; taps < end; taps += 2 * kTapsPerVector)
        {
            SignedBytes first[Channels];
            SignedBytes second[Channels];
            const WeightPair weights(weigh(taps, first), weigh(taps + kTapsPerVector, second));
            for (int c = 0; c < Channels; ++c)
                weights.addProducts(first[c], second[c], sums[c]);
            weights.addWeights(sums[Channels]);
        }
        if constexpr (Quartered)
            subtractCentres();
    }

    Shorts sums[Channels + 1][2];

private:
    CV_ALWAYS_INLINE Bytes weigh(const ByteTap* taps, SignedBytes (&values)[Channels]) const
    {
        const auto load = [&](int plane) {
            return loadTaps(centres_ + plane * stride_, taps, phase_);
        };
        return weight_(load, loadTables(taps), repeated(taps->bias), values);
    }

    CV_ALWAYS_INLINE void subtractCentres()
    {
        for (int c = 0; c < Channels; ++c)
        {
            SignedBytes doubled[2];
            zip(weight_.centres[c], weight_.centres[c], doubled);
            for (int half = 0; half < 2; ++half)
            {
                const Shorts centre = v_shr<8>(v_reinterpret_as_s16(doubled[half]));
                sums[c][half] = v_sub_wrap(sums[c][half], v_mul_wrap(centre, sums[Channels][half]));
            }
        }
    }

    const schar* centres_;
    ptrdiff_t stride_;
    ptrdiff_t phase_;
    ByteWeight<Channels, Quartered, HasMissing> weight_;
};

template <int Channels, bool Quartered, bool HasMissing>
void sumPhase(const ByteWeighing& weighing, const schar* centres, int phase,
              const BytePattern& pattern, PhaseSums<Channels>& totals)
{
    CV_DbgAssert(pattern.count % kTapMultiple == 0 && weighing.batch % 2 == 0);
    const int batch = weighing.batch * kTapsPerVector;
    for (auto& plane : totals.values)
        for (short* half : plane)
            for (int x = 0; x < kPhasePixels; x += kByteLanes)
                v_store(half + x / 2, repeatedShort(0));

    const ByteTap* end = pattern.taps + pattern.count;
    for (int x = 0; x < kPhasePixels; x += kByteLanes)
    {
        BatchSums<Channels, Quartered, HasMissing> part(weighing, centres + x, phase);
        for (const ByteTap* taps = pattern.taps; taps < end;)
        {
            const ByteTap* next = end - taps > batch ? taps + batch : end;
            part.sum(taps, next);
            taps = next;
            for (int plane = 0; plane <= Channels; ++plane)
                for (int half = 0; half < 2; ++half)
                    addScaled(part.sums[plane][half],
                              repeatedShort(pattern.scales[plane / Channels]),
                              totals.values[plane][half] + x / 2);
        }
    }
}

// Puts the phases back in the pixels' order, and divides.
template <int Channels>
void finishSegment(const PhaseSums<Channels> (&phases)[kPhases], const BytePattern* patterns,
                   float* results)
{
    short sums[Channels + 1][kByteSegment];
    for (int plane = 0; plane <= Channels; ++plane)
        for (int i = 0; i < kPhasePixels / 8; ++i)
            v_store_interleave(sums[plane] + i * 8 * kPhases, phases[0].eightPixels(plane, i),
                               phases[1].eightPixels(plane, i), phases[2].eightPixels(plane, i),
                               phases[3].eightPixels(plane, i));
    float units[2][kLanes<float>];
    for (int lane = 0; lane < kLanes<float>; ++lane)
    {
        units[0][lane] = patterns[lane % kPhases].units[0];
        units[1][lane] = patterns[lane % kPhases].units[1];
    }
    for (int x = 0; x < kByteSegment; x += kLanes<float>)
    {
        const auto sum = [&](int plane) { return v_cvt_f32(vx_load_expand(sums[plane] + x)); };
        const v_float32 weight = v_fma(sum(Channels), vx_load(units[1]), broadcast(1.0F));
        const v_float32 inverse = v_div(vx_load(units[0]), weight);
        for (int c = 0; c < Channels; ++c)
            v_store(results + c * kByteSegment + x, v_mul(sum(c), inverse));
        v_store(results + Channels * kByteSegment + x, weight);
    }
}

template <int Channels>
void keepMissing(const schar* flags, ptrdiff_t phaseStride, float missingWeight, float* results)
{
    schar ordered[kByteSegment];
    for (int i = 0; i < kPhasePixels; i += 16)
        v_store_interleave(ordered + i * kPhases, v_load(flags + i),
                           v_load(flags + phaseStride + i), v_load(flags + 2 * phaseStride + i),
                           v_load(flags + 3 * phaseStride + i));
    for (int x = 0; x < kByteSegment; x += kLanes<float>)
    {
        const v_float32 missing = v_reinterpret_as_f32(vx_load_expand_q(ordered + x));
        for (int plane = 0; plane <= Channels; ++plane)
        {
            float* values = results + plane * kByteSegment + x;
            v_store(values, v_select(missing, broadcast(plane == Channels ? missingWeight : 0.0F),
                                     vx_load(values)));
        }
    }
}

template <int Channels, bool Quartered, bool HasMissing>
void sampleSegment(const ByteWeighing& weighing, const schar* centres, const BytePattern* patterns,
                   float missingWeight, float* results)
{
    PhaseSums<Channels> phases[kPhases];
    for (int phase = 0; phase < kPhases; ++phase)
        sumPhase<Channels, Quartered, HasMissing>(weighing, centres + phase * weighing.phaseStride,
                                                  phase, patterns[phase], phases[phase]);
    finishSegment(phases, patterns, results);
    if (HasMissing)
        keepMissing<Channels>(centres + Channels * weighing.planeStride, weighing.phaseStride,
                              missingWeight, results);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
