// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_BYTE_ROWS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_BYTE_ROWS_SIMD_INL_HPP

// From 8-bit pixels to planes of 16 bits, and from their sums back to pixels.

#include "engines/pairs/pass.simd.inl.hpp"
#include "support/fixed_point.simd.inl.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

constexpr int kByteLanes = 2 * kNarrowLanes;
constexpr int kWideLanes = kNarrowLanes / 2;

template <size_t... Channel>
CV_ALWAYS_INLINE void loadBlock(const uchar* pixels, const v_uint16& scale, short* planes,
                                std::index_sequence<Channel...> channels)
{
    v_uint8 bytes[channels.size()];
    if constexpr (channels.size() == 1)
        bytes[0] = vx_load(pixels);
    else
        v_load_deinterleave(pixels, bytes[Channel]...);
    for (const v_uint8& channel : bytes)
    {
        v_store(planes, v_reinterpret_as_s16(v_mul_wrap(v_expand_low(channel), scale)));
        v_store(planes + kNarrowLanes,
                v_reinterpret_as_s16(v_mul_wrap(v_expand_high(channel), scale)));
        planes += kPairPlane;
    }
}

inline void loadBytes(const uchar* pixels, int channels, int count, short scale, short* planes)
{
    withUsualChannels(channels, [=](auto known) {
        constexpr ptrdiff_t kChannels = decltype(known)::value;
        // The end of the row may be the end of its memory.
        uchar last[kByteLanes * kChannels] = {};
        const int whole = count - count % kByteLanes;
        std::memcpy(last, pixels + whole * kChannels, (count - whole) * kChannels);
        for (int x = 0; x < count; x += kByteLanes)
            loadBlock(x < whole ? pixels + x * kChannels : last, vx_setall_u16(scale), planes + x,
                      std::make_index_sequence<kChannels>());
    });
}

inline void markMissing(const uchar* flags, int count, short offset, short* values)
{
    for (int x = 0; x < count; x += kNarrowLanes)
    {
        const v_int16 missing = vx_load_expand(reinterpret_cast<const schar*>(flags + x));
        v_store(values + x, v_add_wrap(vx_load(values + x), v_and(missing, vx_setall_s16(offset))));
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

// The results of a row, a vector at a time.
template <int Channels>
class RowResults
{
public:
    RowResults(const FixedFormat& format, const short* row, short* upperSums, const int* spilled,
               int* doubtful)
        : format_(format), guide_(row),
          source_(row + (format.shape.joint ? format.shape.guide : 0) * kPairPlane),
          upper_(upperSums), spilled_(spilled), doubtful_(doubtful),
          unscale_(vx_setall_s16(saturate_cast<short>(0x1p15 / format.sourceScale))),
          toLevels_(broadcast(static_cast<float>(format.weightScale) / format.sourceScale)),
          safeWeight_(broadcast(format.floor + 256 * format.slope))
    {
    }

    CV_ALWAYS_INLINE void at(int x, v_int16 (&results)[Channels])
    {
        v_int32 changes[2][Channels];
        changesAt(x, changes[0]);
        changesAt(x + kWideLanes, changes[1]);
        for (int c = 0; c <= Channels; ++c)
            v_store(upper_ + c * kPairPlane + x, vx_setzero_s16());
        for (int c = 0; c < Channels; ++c)
        {
            v_int16 value = vx_load(source_ + c * kPairPlane + x);
            v_int16 change = v_pack(changes[0][c], changes[1][c]);
            if (format_.missingOffset != 0)
            {
                const v_int16 offset = vx_setall_s16(format_.missingOffset);
                const v_int16 present = v_lt(vx_load(guide_ + x), offset);
                change = v_and(present, change);
                if (c == 0 && source_ == guide_)
                    value = v_select(present, value, v_sub_wrap(value, offset));
            }
            results[c] = v_add_wrap(multiplyRounded(value, unscale_), change);
        }
    }

    int doubts() const { return doubts_; }

private:
    CV_ALWAYS_INLINE void changesAt(int x, v_int32 (&rounded)[Channels])
    {
        const short* lower = source_ + Channels * kPairPlane;
        const auto total = [&](ptrdiff_t at, const v_int32& held) {
            return v_cvt_f32(spilled_ != nullptr ? v_add(held, vx_load(spilled_ + at)) : held);
        };
        const ptrdiff_t last = Channels * kPairPlane + x;
        const v_float32 weight =
            total(last, v_add(v_add(loadWeights(lower + last), loadWeights(upper_ + last)),
                              vx_setall_s32(format_.weightScale)));
        const v_float32 inverse = v_div(toLevels_, weight);
        v_float32 changes[Channels];
        for (int c = 0; c < Channels; ++c)
        {
            const ptrdiff_t at = c * kPairPlane + x;
            changes[c] = v_mul(
                total(at, v_sub(vx_load_expand(lower + at), vx_load_expand(upper_ + at))), inverse);
            rounded[c] = v_round(changes[c]);
        }
        if (!v_check_any(v_lt(weight, safeWeight_)))
            return;
        v_float32 largest = v_abs(changes[0]);
        for (int c = 1; c < Channels; ++c)
            largest = v_max(largest, v_abs(changes[c]));
        const v_float32 doubt =
            v_lt(weight, v_fma(largest, broadcast(format_.slope), broadcast(format_.floor)));
        if (v_check_any(doubt))
            list(x, v_reinterpret_as_s32(doubt));
    }

    CV_ALWAYS_INLINE void list(int x, const v_int32& doubt)
    {
        int flags[kWideLanes];
        v_store(flags, doubt);
        for (int lane = 0; lane < kWideLanes; ++lane)
        {
            doubtful_[doubts_] = x + lane;
            doubts_ -= flags[lane];
        }
    }

    const FixedFormat format_;
    const short* const guide_;
    const short* const source_;
    short* const upper_;
    const int* const spilled_;
    int* const doubtful_;
    const v_int16 unscale_;
    const v_float32 toLevels_;
    const v_float32 safeWeight_; // enough for any change
    int doubts_ = 0;
};

template <size_t... Channel>
CV_ALWAYS_INLINE void storeBlock(uchar* pixels, const v_int16* first, const v_int16* second,
                                 std::index_sequence<Channel...> channels)
{
    if constexpr (channels.size() == 1)
        v_store(pixels, v_pack_u(first[0], second[0]));
    else
        v_store_interleave(pixels, v_pack_u(first[Channel], second[Channel])...);
}

template <int Channels>
int finishBytes(const FixedFormat& format, const short* row, short* upperSums, const int* spilled,
                int count, uchar* pixels, int* doubtful)
{
    RowResults<Channels> results(format, row, upperSums, spilled, doubtful);
    for (int x = 0; x < count; x += kByteLanes, pixels += kByteLanes * Channels)
    {
        v_int16 first[Channels];
        v_int16 second[Channels];
        results.at(x, first);
        results.at(x + kNarrowLanes, second);
        storeBlock(pixels, first, second, std::make_index_sequence<Channels>());
    }
    return results.doubts();
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
