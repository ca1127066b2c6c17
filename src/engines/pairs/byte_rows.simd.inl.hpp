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

// The results of a row, a vector at a time.
template <int Channels>
class RowResults
{
public:
    RowResults(const FixedFormat& format, short* row, short* upperSums, const int* spilled,
               int* doubtful)
        : format_(format), guide_(row),
          source_(row + (format.shape.joint ? format.shape.guide : 0) * kPairPlane),
          lower_(row + (source_ - row) + Channels * kPairPlane), upper_(upperSums),
          spilled_(spilled), doubtful_(doubtful)
    {
    }

    CV_ALWAYS_INLINE void at(int x, v_int16 (&results)[Channels])
    {
        v_int32 halves[2][Channels];
        divide(x, halves[0]);
        divide(x + kWideLanes, halves[1]);
        for (int c = 0; c < Channels; ++c)
            results[c] = v_pack(halves[0][c], halves[1][c]);
        for (int c = 0; c <= Channels; ++c)
        {
            v_store(upper_ + c * kPairPlane + x, vx_setzero_s16());
            v_store(lower_ + c * kPairPlane + x, vx_setzero_s16());
        }

        if (format_.missingMark != 0)
            for (v_int16& change : results)
                change = v_and(change, v_ge(vx_load(guide_ + x), vx_setzero_s16()));
        for (int c = 0; c < Channels; ++c)
            results[c] =
                v_add_wrap(results[c], multiplyRounded(vx_load(source_ + c * kPairPlane + x),
                                                       vx_setall_s16(format_.unscale)));
        if (format_.missingMark != 0 && source_ == guide_)
            results[0] = v_select(
                missingAt(x), v_sub_wrap(vx_setall_s16(format_.missingMark), vx_load(guide_ + x)),
                results[0]);
    }

    int doubts() const { return doubts_; }

private:
    static constexpr ptrdiff_t kWeights = Channels * kPairPlane;

    v_int16 missingAt(int x) const { return v_shr<15>(vx_load(guide_ + x)); }

    CV_ALWAYS_INLINE void divide(int x, v_int32 (&rounded)[Channels])
    {
        const auto total = [&](ptrdiff_t at, const v_int32& held) {
            return v_cvt_f32(spilled_ != nullptr ? v_add(held, vx_load(spilled_ + at)) : held);
        };
        const ptrdiff_t last = kWeights + x;
        const v_float32 weight =
            total(last, v_add(v_add(loadWeights(lower_ + last), loadWeights(upper_ + last)),
                              vx_setall_s32(format_.centreWeight)));
        const v_float32 inverse = v_div(broadcast(format_.numerator), weight);
        v_float32 changes[Channels];
        for (int c = 0; c < Channels; ++c)
        {
            const ptrdiff_t at = c * kPairPlane + x;
            changes[c] =
                v_mul(total(at, v_sub(vx_load_expand(lower_ + at), vx_load_expand(upper_ + at))),
                      inverse);
            rounded[c] = v_round(changes[c]);
        }
        v_float32 largest = v_abs(changes[0]);
        for (int c = 1; c < Channels; ++c)
            largest = v_max(largest, v_abs(changes[c]));
        const v_float32 doubt =
            v_lt(weight, v_fma(largest, broadcast(format_.slope), broadcast(format_.floor)));
        if (!v_check_any(doubt))
            return;
        const v_int32 present = v_ge(vx_load_expand(guide_ + x), vx_setzero_s32());
        doubts_ += listLanes(v_and(present, v_reinterpret_as_s32(doubt)), x, doubtful_ + doubts_);
    }

    const FixedFormat format_;
    const short* const guide_;
    const short* const source_;
    short* const lower_;
    short* const upper_;
    const int* const spilled_;
    int* const doubtful_;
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
int finishBytes(const FixedFormat& format, short* row, short* upperSums, const int* spilled,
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
