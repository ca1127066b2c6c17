// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_BYTE_ROWS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_BYTE_ROWS_SIMD_INL_HPP

// From 8-bit pixels to planes of 16 bits, and from their sums back to pixels.

#include "engines/pairs/pass.simd.inl.hpp"
#include "rows/blocks.simd.inl.hpp"
#include "support/fixed_point.simd.inl.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

constexpr int kByteLanes = 2 * kNarrowLanes;
constexpr int kWideLanes = kNarrowLanes / 2;

template <size_t... Channel>
CV_ALWAYS_INLINE void loadBlock(const uchar* pixels, const v_int16& scale, short* planes,
                                std::index_sequence<Channel...> channels)
{
    v_uint8 bytes[channels.size()];
    if constexpr (channels.size() == 1)
        bytes[0] = vx_load(pixels);
    else
        v_load_deinterleave(pixels, bytes[Channel]...);
    const auto scaled = [&](const v_uint16& levels) {
        return multiplyRounded(v_reinterpret_as_s16(v_shl<7>(levels)), scale);
    };
    for (const v_uint8& channel : bytes)
    {
        v_store(planes, scaled(v_expand_low(channel)));
        v_store(planes + kNarrowLanes, scaled(v_expand_high(channel)));
        planes += kPairPlane;
    }
}

inline void loadBytes(const uchar* pixels, int channels, int count, int scale, short* planes)
{
    withUsualChannels(channels, [=](auto known) {
        constexpr ptrdiff_t kChannels = decltype(known)::value;
        // The end of the row may be the end of its memory.
        uchar last[kByteLanes * kChannels] = {};
        const int whole = count - count % kByteLanes;
        std::memcpy(last, pixels + whole * kChannels, (count - whole) * kChannels);
        for (int x = 0; x < count; x += kByteLanes)
            loadBlock(x < whole ? pixels + x * kChannels : last,
                      vx_setall_s16(static_cast<short>(scale)), planes + x,
                      std::make_index_sequence<kChannels>());
    });
}

inline void markMissing(const FixedFormat& format, const uchar* flags, int count, short* values)
{
    const v_int16 mark = vx_setall_s16(format.missingMark);
    const v_int16 unscale = vx_setall_s16(format.shape.joint ? short{0} : format.unscale);
    for (int x = 0; x < count; x += kNarrowLanes)
    {
        const v_int16 missing = vx_load_expand(reinterpret_cast<const schar*>(flags + x));
        const v_int16 value = vx_load(values + x);
        v_store(values + x,
                v_select(missing, v_sub_wrap(mark, multiplyRounded(value, unscale)), value));
    }
}

// Sums of weights are unsigned.
inline v_int32 loadWeights(const short* sums)
{
    return v_reinterpret_as_s32(vx_load_expand(reinterpret_cast<const ushort*>(sums)));
}

inline void spill(short* sums, int channels, bool upper, int count, int* spilled)
{
    for (int c = 0; c <= channels; ++c, sums += kPairPlane, spilled += kPairPlane)
    {
        if (c == channels)
            for (int x = 0; x < count; x += kWideLanes)
                v_store(spilled + x, v_add(vx_load(spilled + x), loadWeights(sums + x)));
        else if (upper)
            for (int x = 0; x < count; x += kWideLanes)
                v_store(spilled + x, v_sub(vx_load(spilled + x), vx_load_expand(sums + x)));
        else
            for (int x = 0; x < count; x += kWideLanes)
                v_store(spilled + x, v_add(vx_load(spilled + x), vx_load_expand(sums + x)));
        std::memset(sums, 0, count * sizeof(short));
    }
}

// A row is finished in short loops, one after the other. In a single one, each step would wait for the last.

// Stores each pixel's sum of weights, and numerator over that. Returns whether any may be too light.
inline bool invertWeights(const FixedFormat& format, short* lower, short* upper, const int* spilled,
                          int count, float* weights, float* inverses)
{
    const v_int32 centre = vx_setall_s32(format.centreWeight);
    const v_float32 numerator = broadcast(format.numerator);
    const v_float32 enough = broadcast(format.enough);
    v_float32 least = enough;
    for (int x = 0; x < count; x += kNarrowLanes)
    {
        for (const int at : {x, x + kWideLanes})
        {
            const v_int32 held =
                v_add(v_add(loadWeights(lower + at), loadWeights(upper + at)), centre);
            const v_float32 weight =
                v_cvt_f32(spilled != nullptr ? v_add(held, vx_load(spilled + at)) : held);
            least = v_min(least, weight);
            v_store(weights + at, weight);
            v_store(inverses + at, v_div(numerator, weight));
        }
        v_store(lower + x, vx_setzero_s16());
        v_store(upper + x, vx_setzero_s16());
    }
    return v_check_any(v_lt(least, enough));
}

CV_ALWAYS_INLINE v_float32 totalAt(const short* lower, const short* upper, const int* spilled,
                                   int x)
{
    const v_int32 held = v_sub(vx_load_expand(lower + x), vx_load_expand(upper + x));
    return v_cvt_f32(spilled != nullptr ? v_add(held, vx_load(spilled + x)) : held);
}

// The changes of one channel, in whole levels.
inline void divideSums(short* lower, short* upper, const int* spilled, const float* inverses,
                       int count, short* changes)
{
    for (int x = 0; x < count; x += kNarrowLanes)
    {
        const auto change = [&](int at) {
            return v_round(v_mul(totalAt(lower, upper, spilled, at), vx_load(inverses + at)));
        };
        v_store(changes + x, v_pack(change(x), change(x + kWideLanes)));
        v_store(lower + x, vx_setzero_s16());
        v_store(upper + x, vx_setzero_s16());
    }
}

inline int listDoubts(const FixedFormat& format, const short* guide, const float* weights,
                      const short* changes, int count, int* doubtful)
{
    // Before its rounding, a change may have been half a level more.
    const v_float32 floor = broadcast(format.floor + format.slope / 2);
    int doubts = 0;
    for (int x = 0; x < count; x += kWideLanes)
    {
        const v_float32 weight = vx_load(weights + x);
        if (!v_check_any(v_lt(weight, broadcast(format.enough))))
            continue;
        v_float32 largest = zero<float>();
        for (int c = 0; c < format.shape.source; ++c)
            largest =
                v_max(largest, v_abs(v_cvt_f32(vx_load_expand(changes + c * kPairPlane + x))));
        const v_int32 doubt = v_and(
            v_reinterpret_as_s32(v_lt(weight, v_fma(largest, broadcast(format.slope), floor))),
            v_ge(vx_load_expand(guide + x), vx_setzero_s32()));
        if (v_check_any(doubt))
            doubts += listLanes(doubt, x, doubtful + doubts);
    }
    return doubts;
}

// A missing pixel gets no change, or what turns its mark into its level again.
inline void keepMissing(const FixedFormat& format, const short* guide, int count, short* changes)
{
    const v_int16 mark = vx_setall_s16(format.missingMark);
    const v_int16 unscale = vx_setall_s16(format.unscale);
    for (int c = 0; c < format.shape.source; ++c, changes += kPairPlane)
    {
        const bool isMarked = c == 0 && !format.shape.joint;
        for (int x = 0; x < count; x += kNarrowLanes)
        {
            const v_int16 value = vx_load(guide + x);
            const v_int16 kept =
                isMarked ? v_sub_wrap(v_sub_wrap(mark, value), multiplyRounded(value, unscale))
                         : vx_setzero_s16();
            v_store(changes + x, v_select(v_shr<15>(value), kept, vx_load(changes + x)));
        }
    }
}

template <size_t... Channel>
CV_ALWAYS_INLINE void storeBlock(const short* source, const short* changes, const v_int16& unscale,
                                 uchar* pixels, std::index_sequence<Channel...> channels)
{
    const auto levels = [&](ptrdiff_t at) {
        return v_add_wrap(vx_load(changes + at), multiplyRounded(vx_load(source + at), unscale));
    };
    const auto bytes = [&](ptrdiff_t c) {
        return v_pack_u(levels(c * kPairPlane), levels(c * kPairPlane + kNarrowLanes));
    };
    if constexpr (channels.size() == 1)
        v_store(pixels, bytes(0));
    else
        v_store_interleave(pixels, bytes(Channel)...);
}

inline void storeBytes(const FixedFormat& format, const short* source, const short* changes,
                       int count, uchar* pixels)
{
    const v_int16 unscale = vx_setall_s16(format.unscale);
    withUsualChannels(format.shape.source, [=](auto known) {
        constexpr ptrdiff_t kChannels = decltype(known)::value;
        uchar few[kByteLanes * kChannels];
        uchar* const to = count < kByteLanes ? few : pixels;
        inBlocks(count < kByteLanes ? kByteLanes : count, kByteLanes, [=](ptrdiff_t x) {
            storeBlock(source + x, changes + x, unscale, to + x * kChannels,
                       std::make_index_sequence<kChannels>());
        });
        if (count < kByteLanes)
            std::memcpy(pixels, few, count * kChannels);
    });
}

inline int finishBytes(const FixedFormat& format, short* row, short* upperSums, const int* spilled,
                       int count, Range written, uchar* pixels, int* doubtful)
{
    CV_DbgAssert(count <= kMaxHeldWidth && written.end <= count);
    count = (count + kByteLanes - 1) / kByteLanes * kByteLanes;
    const int channels = format.shape.source;
    const short* source = row + (format.shape.joint ? format.shape.guide : 0) * kPairPlane;
    short* lowerSums = row + (source - row) + channels * kPairPlane;
    const auto spilledOf = [=](int c) {
        return spilled != nullptr ? spilled + c * kPairPlane : nullptr;
    };
    alignas(kPairBlock) float weights[kMaxHeldWidth];
    alignas(kPairBlock) float inverses[kMaxHeldWidth];
    alignas(kPairBlock) short changes[4 * kPairPlane];

    const bool anyLight =
        invertWeights(format, lowerSums + channels * kPairPlane, upperSums + channels * kPairPlane,
                      spilledOf(channels), count, weights, inverses);
    for (int c = 0; c < channels; ++c)
        divideSums(lowerSums + c * kPairPlane, upperSums + c * kPairPlane, spilledOf(c), inverses,
                   count, changes + c * kPairPlane);
    const int doubts = anyLight ? listDoubts(format, row, weights, changes, count, doubtful) : 0;
    if (format.missingMark != 0)
        keepMissing(format, row, count, changes);
    storeBytes(format, source + written.start, changes + written.start, written.end - written.start,
               pixels);
    return doubts;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
