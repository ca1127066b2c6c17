// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_COMBS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_COMBS_SIMD_INL_HPP

// Filters one pixel with combs. Coarse combs weigh in bytes, as patterns do. Fine ones take twice as
// long, in 16-bit lanes, and serve where nearly every pixel is taken, so that rounding would show.

#include "engines/subsampled/byte_weight.simd.inl.hpp"
#include "engines/taps/fixed_weight.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Both kinds of sums are for each channel's changes, and then the weights.
template <int Channels, bool Quartered, bool HasMissing>
class CoarseSums
{
public:
    static constexpr int kChannels = Channels;

    CV_ALWAYS_INLINE CoarseSums(const ByteCombs& combs, const schar* centre)
        : pixel_(centre), stride_(combs.planeStride), groups_(combs.coarse),
          weight_(combs.inverseStep)
    {
        for (int c = 0; c < Channels; ++c)
            weight_.centres[c] = v_reinterpret_as_s8(
                repeated(static_cast<uchar>(centre[c * stride_]) * 0x01010101U));
        for (Ints& sum : sums_)
            sum = v_reinterpret_as_s32(repeated(0));
    }

    CV_ALWAYS_INLINE void add(const int* offsets, int index)
    {
        const CoarseGroup& group = groups_[index];
        for (int sample = 0; sample < kGroupSamples; sample += kByteLanes)
        {
            const auto load = [&](int plane) {
                return loadCombs(pixel_ + plane * stride_, offsets + sample / kByteCombLength);
            };
            SignedBytes values[Channels];
            const Bytes weights = weight_(load, loadBytes(group.tables + sample),
                                          loadBytes(group.biases + sample), values);
            const Shorts spatial = v_reinterpret_as_s16(loadBytes(group.pairWeights + sample / 2));
            const SignedBytes ones = v_reinterpret_as_s8(repeated(0x01010101));
            for (int c = 0; c <= Channels; ++c)
                sums_[c] = inRegister(v_dotprod(dotPairs(weights, c < Channels ? values[c] : ones),
                                                spatial, sums_[c]));
        }
    }

    CV_ALWAYS_INLINE void addTo(float (&totals)[Channels + 1]) const
    {
        const float weight = v_reduce_sum(v_cvt_f32(sums_[Channels]));
        for (int c = 0; c < Channels; ++c)
            totals[c] +=
                v_reduce_sum(v_cvt_f32(sums_[c])) - (Quartered ? weight * pixel_[c * stride_] : 0);
        totals[Channels] += weight;
    }

private:
    using Ints = decltype(v_reinterpret_as_s32(Bytes()));

    const schar* pixel_;
    ptrdiff_t stride_;
    const CoarseGroup* groups_;
    ByteWeight<Channels, Quartered, HasMissing> weight_;
    Ints sums_[Channels + 1];
};

// A vector of samples, from the `first` of a group on.
CV_ALWAYS_INLINE v_int16 loadSamples(const schar* plane, const int* offsets, int first)
{
    const int* offset = offsets + first / kByteCombLength;
#if CV_SIMD512
    return v_int16(
        _mm512_cvtepi8_epi16(v256_load_halves(plane + offset[0], plane + offset[1]).val));
#else
    return vx_load_expand(plane + offset[0] + first % kByteCombLength);
#endif
}

template <int Channels, bool HasMissing>
class FineSums
{
public:
    static constexpr int kChannels = Channels;

    CV_ALWAYS_INLINE FineSums(const ByteCombs& combs, const schar* centre)
        : weight_(combs.gaussian), pixel_(centre), stride_(combs.planeStride), peaks_(combs.peaks)
    {
        for (int c = 0; c < Channels; ++c)
            centre_[c] = vx_setall_s16(centre[c * stride_]);
        for (v_int32& sum : sums_)
            sum = vx_setzero_s32();
    }

    CV_ALWAYS_INLINE void add(const int* offsets, int index)
    {
        for (int sample = 0; sample < kGroupSamples; sample += kVectors * kNarrowLanes)
            addVectors(offsets + sample / kByteCombLength, peaks_ + index * kGroupSamples + sample);
    }

    CV_ALWAYS_INLINE void addTo(float (&totals)[Channels + 1]) const
    {
        for (int c = 0; c <= Channels; ++c)
            totals[c] += v_reduce_sum(v_cvt_f32(sums_[c]));
    }

private:
    // The weights of this many vectors advance in step.
    static constexpr int kVectors = 2;

    CV_ALWAYS_INLINE void addVectors(const int* offsets, const short* samplePeaks)
    {
        v_int16 differences[kVectors][Channels];
        v_uint16 distances[kVectors];
        v_int16 peaks[kVectors];
        for (int v = 0; v < kVectors; ++v)
        {
            const auto samples = [&](int plane) {
                return loadSamples(pixel_ + plane * stride_, offsets, v * kNarrowLanes);
            };
            for (int c = 0; c < Channels; ++c)
            {
                differences[v][c] = v_sub_wrap(samples(c), centre_[c]);
                const v_uint16 part = v_abs(differences[v][c]);
                distances[v] = c == 0 ? part : v_add_wrap(distances[v], part);
            }
            peaks[v] = vx_load(samplePeaks + v * kNarrowLanes);
            if (HasMissing)
                peaks[v] = excessOver(peaks[v], samples(Channels));
        }
        v_int16 weights[kVectors];
        weight_.weigh(distances, peaks, weights);
        for (int v = 0; v < kVectors; ++v)
            for (int c = 0; c <= Channels; ++c)
                sums_[c] = v_dotprod(weights[v],
                                     c < Channels ? differences[v][c] : vx_setall_s16(1), sums_[c]);
    }

    FixedWeight weight_;
    const schar* pixel_;
    ptrdiff_t stride_;
    const short* peaks_;
    v_int16 centre_[Channels];
    v_int32 sums_[Channels + 1];
};

template <typename Sums>
void resamplePixel(const ByteCombs& combs, const schar* centre, const int* offsets, float* results)
{
    constexpr int kChannels = Sums::kChannels;
    // A lane of 32 bits takes 256 products of 15 bits and 8. Fine combs give it two from each vector.
    constexpr int kBatch = 128 * (kByteLanes / 2) / kGroupSamples;
    float totals[kChannels + 1] = {};
    for (int first = 0; first < combs.groups; first += kBatch)
    {
        Sums sums(combs, centre);
        const int end = combs.groups - first > kBatch ? first + kBatch : combs.groups;
        for (int group = first; group < end; ++group)
            sums.add(offsets + group * kCombMultiple, group);
        sums.addTo(totals);
    }
    const float weight = 1 + combs.unit * totals[kChannels];
    const float inverse = combs.unit / weight;
    for (int c = 0; c < kChannels; ++c)
        results[c * kByteSegment] = totals[c] * inverse;
    results[kChannels * kByteSegment] = weight;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
