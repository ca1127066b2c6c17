// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/blocks.simd.inl.hpp"
#include "rows/depth.hpp"
#include "rows/missing_kernels.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

MissingKernels missingKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

constexpr int kFlagLanes = VTraits<v_uint8>::max_nlanes;
static_assert(kFlagLanes <= kFlagPadding);

template <typename Pixel>
inline auto broadcastAs(double value)
{
    if constexpr (std::is_same_v<Pixel, uchar>)
        return vx_setall_u8(static_cast<uchar>(value));
    else if constexpr (std::is_same_v<Pixel, ushort>)
        return vx_setall_u16(static_cast<ushort>(value));
    else if constexpr (std::is_same_v<Pixel, short>)
        return vx_setall_s16(static_cast<short>(value));
    else
        return broadcast(static_cast<Pixel>(value));
}

// Tests as many vectors of values as make one vector of flags.
template <typename Pixel, typename Test>
inline v_uint8 flagsOf(const Pixel* values, const Test& test)
{
    constexpr int kStep = kFlagLanes / sizeof(Pixel);
    const auto part = [&](int i) { return test(vx_load(values + i * kStep)); };
    const auto word = [&](int i) { return v_reinterpret_as_u32(part(i)); };
    const auto pair = [&](int i) { return v_reinterpret_as_u64(part(i)); };
    if constexpr (sizeof(Pixel) == 1)
        return v_reinterpret_as_u8(part(0));
    else if constexpr (sizeof(Pixel) == 2)
        return v_pack_b(v_reinterpret_as_u16(part(0)), v_reinterpret_as_u16(part(1)));
    else if constexpr (sizeof(Pixel) == 4)
        return v_pack_b(word(0), word(1), word(2), word(3));
    else
        return v_pack_b(pair(0), pair(1), pair(2), pair(3), pair(4), pair(5), pair(6), pair(7));
}

// Stores what `block` makes of each kFlagLanes values.
template <typename Pixel, typename Block>
inline void flagRow(const Pixel* values, int count, uchar* flags, const Block& block)
{
    if (inBlocks(count, kFlagLanes, [&](int i) { v_store(flags + i, block(values + i)); }) > 0)
        return;
    Pixel padded[kFlagLanes] = {};
    std::memcpy(padded, values, count * sizeof(Pixel));
    v_store(flags, block(padded));
}

void flagEqual(const uchar* values, int depth, int count, double wanted, uchar* flags)
{
    withDepth(depth, [=](auto type) {
        using Pixel = decltype(type);
        const auto target = broadcastAs<Pixel>(wanted);
        flagRow(reinterpret_cast<const Pixel*>(values), count, flags, [&](const Pixel* block) {
            return flagsOf(block, [&](const auto& vector) { return v_eq(vector, target); });
        });
    });
}

template <typename T>
void flagNotFiniteAs(const uchar* values, int count, uchar* flags)
{
    const Vector<T> infinity = broadcast(static_cast<T>(HUGE_VAL));
    const auto isFinite = [&](const Vector<T>& vector) { return v_lt(v_abs(vector), infinity); };
    flagRow(reinterpret_cast<const T*>(values), count, flags,
            [&](const T* block) { return v_eq(flagsOf(block, isFinite), vx_setzero_u8()); });
}

void flagNotFinite(const uchar* values, int depth, int count, uchar* flags)
{
    CV_DbgAssert(depth == CV_32F || depth == CV_64F);
    (depth == CV_32F ? flagNotFiniteAs<float> : flagNotFiniteAs<double>)(values, count, flags);
}

void addPixels(const uchar* valueFlags, int channels, bool all, int count, uchar* flags)
{
    for (ptrdiff_t i = 0; channels > 4 && i < count; ++i)
    {
        const bool found =
            std::memchr(valueFlags + i * channels, all ? 0 : 255, channels) != nullptr;
        flags[i] |= found != all ? 255 : 0;
    }
    for (ptrdiff_t i = 0; channels <= 4 && i < count; i += kFlagLanes)
    {
        const uchar* from = valueFlags + i * channels;
        v_uint8 a = vx_load(from);
        v_uint8 b = a;
        if (channels == 2)
            v_load_deinterleave(from, a, b);
        v_uint8 c = a;
        if (channels == 3)
            v_load_deinterleave(from, a, b, c);
        v_uint8 d = a;
        if (channels == 4)
            v_load_deinterleave(from, a, b, c, d);
        const v_uint8 joined = all ? v_and(v_and(a, b), v_and(c, d)) : v_or(v_or(a, b), v_or(c, d));
        v_store(flags + i, v_or(vx_load(flags + i), joined));
    }
}

void spread(const uchar* flags, int channels, int count, uchar* valueFlags)
{
    CV_DbgAssert(channels > 1);
    for (ptrdiff_t i = 0; channels > 4 && i < count; ++i)
        std::memset(valueFlags + i * channels, flags[i], channels);
    for (ptrdiff_t i = 0; channels <= 4 && i < count; i += kFlagLanes)
    {
        const v_uint8 block = vx_load(flags + i);
        if (channels == 2)
            v_store_interleave(valueFlags + 2 * i, block, block);
        else if (channels == 3)
            v_store_interleave(valueFlags + 3 * i, block, block, block);
        else
            v_store_interleave(valueFlags + 4 * i, block, block, block, block);
    }
}

// The flags of one vector of values, each as wide as its value.
template <typename Pixel>
inline auto loadFlags(const uchar* flags)
{
    const auto* signs = reinterpret_cast<const schar*>(flags);
    if constexpr (std::is_same_v<Pixel, uchar>)
        return vx_load(flags);
    else if constexpr (std::is_same_v<Pixel, ushort>)
        return v_reinterpret_as_u16(vx_load_expand(signs));
    else if constexpr (std::is_same_v<Pixel, short>)
        return vx_load_expand(signs);
    else if constexpr (std::is_same_v<Pixel, float>)
        return v_reinterpret_as_f32(vx_load_expand_q(signs));
    else
        return v_lt(v_cvt_f64(vx_load_expand_q(signs)), zero<double>());
}

void replace(const uchar* bytes, int depth, int count, const uchar* flags, double substitute,
             uchar* resultBytes)
{
    withDepth(depth, [=](auto type) {
        using Pixel = decltype(type);
        const auto* values = reinterpret_cast<const Pixel*>(bytes);
        auto* result = reinterpret_cast<Pixel*>(resultBytes);
        const auto substitutes = broadcastAs<Pixel>(substitute);
        const int done = inBlocks(count, kFlagLanes / sizeof(Pixel), [&](int i) {
            v_store(result + i,
                    v_select(loadFlags<Pixel>(flags + i), substitutes, vx_load(values + i)));
        });
        for (int i = done; i < count; ++i)
            result[i] = flags[i] != 0 ? static_cast<Pixel>(substitute) : values[i];
    });
}

} // namespace

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
MissingKernels missingKernels()
{
    return {flagEqual, flagNotFinite, addPixels, spread, replace};
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
