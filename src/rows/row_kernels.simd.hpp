// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/blocks.simd.inl.hpp"
#include "rows/depth.hpp"
#include "rows/row_kernels.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
RowKernels<T> rowKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// Pixels meet working values in double, if either is.
template <typename Pixel, typename T>
using Common = std::conditional_t<std::is_same_v<Pixel, double>, double, T>;

template <typename Pixel>
inline v_float32 loadAsFloat(const Pixel* pixels)
{
    if constexpr (std::is_same_v<Pixel, float>)
        return vx_load(pixels);
    else if constexpr (std::is_same_v<Pixel, uchar>)
        return v_cvt_f32(v_reinterpret_as_s32(vx_load_expand_q(pixels)));
    else
        return v_cvt_f32(v_reinterpret_as_s32(vx_load_expand(pixels)));
}

template <typename Pixel>
inline void storeSaturated(Pixel* pixels, const v_float32& first, const v_float32& second)
{
    if constexpr (std::is_same_v<Pixel, float>)
    {
        v_store(pixels, first);
        v_store(pixels + kLanes<float>, second);
    }
    else if constexpr (std::is_same_v<Pixel, uchar>)
        v_pack_u_store(pixels, v_pack(v_round(first), v_round(second)));
    else if constexpr (std::is_same_v<Pixel, ushort>)
        v_store(pixels, v_pack_u(v_round(first), v_round(second)));
    else
        v_store(pixels, v_pack(v_round(first), v_round(second)));
}

template <typename T>
void load(const uchar* bytes, int depth, int count, double offset, double scale, T* values)
{
    withDepth(depth, [=](auto type) {
        using Pixel = decltype(type);
        using C = Common<Pixel, T>;
        const auto* pixels = reinterpret_cast<const Pixel*>(bytes);
        const auto factor = broadcast(static_cast<C>(scale));
        int done = 0;
        if constexpr (std::is_same_v<C, float>)
            done = inBlocks(count, kLanes<T>, [=](int i) {
                v_store(values + i, v_mul(loadAsFloat(pixels + i), factor));
            });
        else if constexpr (std::is_same_v<T, float>)
        {
            const auto working = [=](int i) {
                return v_mul(v_sub(vx_load(pixels + i), broadcast(offset)), factor);
            };
            done = inBlocks(count, kLanes<T>, [=](int i) {
                v_store(values + i, v_cvt_f32(working(i), working(i + kLanes<double>)));
            });
        }
        for (int i = done; i < count; ++i)
            values[i] =
                static_cast<T>((pixels[i] - static_cast<C>(offset)) * static_cast<C>(scale));
    });
}

template <typename T>
void store(const uchar* bytes, int depth, int count, const T* changes, double scale,
           uchar* resultBytes)
{
    withDepth(depth, [=](auto type) {
        using Pixel = decltype(type);
        using C = Common<Pixel, T>;
        const auto* pixels = reinterpret_cast<const Pixel*>(bytes);
        auto* result = reinterpret_cast<Pixel*>(resultBytes);
        const auto factor = broadcast(static_cast<C>(scale));
        int done = 0;
        if constexpr (std::is_same_v<C, float>)
        {
            const auto changed = [=](int i) {
                return v_fma(vx_load(changes + i), factor, loadAsFloat(pixels + i));
            };
            done = inBlocks(count, 2 * kLanes<T>, [=](int i) {
                storeSaturated(result + i, changed(i), changed(i + kLanes<T>));
            });
        }
        else if constexpr (std::is_same_v<T, float>)
        {
            done = inBlocks(count, kLanes<T>, [=](int i) {
                const v_float32 change = vx_load(changes + i);
                const int second = i + kLanes<double>;
                v_store(result + i, v_fma(v_cvt_f64(change), factor, vx_load(pixels + i)));
                v_store(result + second,
                        v_fma(v_cvt_f64_high(change), factor, vx_load(pixels + second)));
            });
        }
        for (int i = done; i < count; ++i)
            result[i] = saturate_cast<Pixel>(pixels[i] + changes[i] * static_cast<C>(scale));
    });
}

// Copies a 4 x 4 block from rows `fromStride` apart to columns of rows `toStride` apart.
inline void transposeBlock(const float* from, ptrdiff_t fromStride, float* to, ptrdiff_t toStride)
{
    v_float32x4 columns[4];
    transposeQuads({v_load(from), v_load(from + fromStride), v_load(from + 2 * fromStride),
                    v_load(from + 3 * fromStride)},
                   columns);
    for (int i = 0; i < 4; ++i)
        v_store(to + i * toStride, columns[i]);
}

template <typename T, size_t... Way>
int deinterleaveFew(const T* values, int count, T* planes, ptrdiff_t stride,
                    std::index_sequence<Way...> ways)
{
    return inBlocks(count, kLanes<T>, [=](int i) {
        Vector<T> parts[ways.size()];
        v_load_deinterleave(values + i * ways.size(), parts[Way]...);
        (v_store(planes + ptrdiff_t{Way} * stride + i, parts[Way]), ...);
    });
}

template <typename T, size_t... Way>
int interleaveFew(const T* planes, ptrdiff_t stride, int count, T* values,
                  std::index_sequence<Way...> ways)
{
    return inBlocks(count, kLanes<T>, [=](int i) {
        v_store_interleave(values + i * ways.size(),
                           vx_load(planes + ptrdiff_t{Way} * stride + i)...);
    });
}

// Runs the quickest way to move `count` groups of `ways` values: few(index sequence) where the
// intrinsics have one, else block(i, way) for 4 x 4 blocks, else single(i, way).
template <typename T, typename Few, typename Block, typename Single>
inline void transpose(int ways, int count, const Few& few, const Block& block, const Single& single)
{
    int done = 0;
    if (ways == 2)
        done = few(std::make_index_sequence<2>());
    else if (ways == 3)
        done = few(std::make_index_sequence<3>());
    else if (ways == 4)
        done = few(std::make_index_sequence<4>());
    else if constexpr (std::is_same_v<T, float>)
        inBlocks(ways, 4,
                 [&](int way) { done = inBlocks(count, 4, [&](int i) { block(i, way); }); });
    for (ptrdiff_t way = 0; way < ways; ++way)
        for (ptrdiff_t i = done; i < count; ++i)
            single(i, way);
}

template <typename T>
void deinterleave(const T* values, int ways, int count, T* planes, ptrdiff_t stride)
{
    transpose<T>(
        ways, count, [=](auto few) { return deinterleaveFew(values, count, planes, stride, few); },
        [=](ptrdiff_t i, auto way) {
            transposeBlock(values + i * ways + way, ways, planes + way * stride + i, stride);
        },
        [=](ptrdiff_t i, ptrdiff_t way) { planes[way * stride + i] = values[i * ways + way]; });
}

template <typename T>
void interleave(const T* planes, ptrdiff_t stride, int ways, int count, T* values)
{
    transpose<T>(
        ways, count, [=](auto few) { return interleaveFew(planes, stride, count, values, few); },
        [=](ptrdiff_t i, auto way) {
            transposeBlock(planes + way * stride + i, stride, values + i * ways + way, ways);
        },
        [=](ptrdiff_t i, ptrdiff_t way) { values[i * ways + way] = planes[way * stride + i]; });
}

template <typename Pixel>
bool boundValues(const Pixel* values, int count, double& low, double& high)
{
    using V = decltype(vx_load(values));
    constexpr int kCount = VTraits<V>::max_nlanes;
    bool finite = true;
    const auto include = [&](const Pixel* from, int length) {
        for (int i = 0; i < length; ++i)
        {
            const double value = from[i];
            const bool counts = value * 0 == 0;
            finite = finite && counts;
            low = counts && value < low ? value : low;
            high = counts && value > high ? value : high;
        }
        return finite;
    };
    if (count < 2 * kCount)
        return include(values, count);

    // value - value turns the probe to NaN if a value is not finite.
    V lows = vx_load(values);
    V highs = lows;
    V probe = v_sub(lows, lows);
    inBlocks(count, 2 * kCount, [&](int i) {
        const V first = vx_load(values + i);
        const V second = vx_load(values + i + kCount);
        lows = v_min(lows, v_min(first, second));
        highs = v_max(highs, v_max(first, second));
        if constexpr (std::is_floating_point_v<Pixel>)
            probe = v_or(probe, v_or(v_sub(first, first), v_sub(second, second)));
    });
    if (!v_check_all(v_le(probe, probe)))
        return false;
    Pixel extremes[2 * kCount];
    v_store(extremes, lows);
    v_store(extremes + kCount, highs);
    return include(extremes, 2 * kCount);
}

bool bound(const uchar* pixels, int depth, int count, double& low, double& high)
{
    bool finite = true;
    withDepth(depth, [&](auto type) {
        finite = boundValues(reinterpret_cast<const decltype(type)*>(pixels), count, low, high);
    });
    return finite;
}

} // namespace

template <typename T>
RowKernels<T> rowKernels()
{
    return {load<T>, store<T>, deinterleave<T>, interleave<T>, bound};
}

template RowKernels<float> rowKernels();
template RowKernels<double> rowKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
