// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_SUMS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_SUMS_SIMD_INL_HPP

// The blur under the disc, in float, in double, or in fractions of 15 bits.

#include "engines/disc/disc_kernels.hpp"
#include "support/fixed_point.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
struct TermMath
{
    using V = Vector<T>;
    static V all(T value) { return broadcast(value); }
    static V add(const V& a, const V& b) { return v_add(a, b); }
    static V subtract(const V& a, const V& b) { return v_sub(a, b); }
    static V product(const V& a, const V& b) { return v_mul(a, b); }
    static V addProduct(const V& sum, const V& a, const V& b) { return v_fma(a, b, sum); }
};

template <>
struct TermMath<short>
{
    using V = v_int16;
    // A load alone spreads 32 bits over a vector, while 16 bits take a shuffle too.
    static V all(int twice) { return v_reinterpret_as_s16(vx_setall_s32(twice)); }
    static V add(const V& a, const V& b) { return v_add_wrap(a, b); }
    static V subtract(const V& a, const V& b) { return v_sub_wrap(a, b); }
    static V product(const V& a, const V& b) { return multiplyRounded(a, b); }
    static V addProduct(const V& sum, const V& a, const V& b) { return add(sum, product(a, b)); }
};

// A multiply-add takes four cycles and two can start in each, so sums advance several at a time.
constexpr int kChains = 4;

template <typename T>
void sumColumns(const DiscShape<T>& shared, const T* const* rows, int count, T* columns)
{
    using Math = TermMath<T>;
    using V = typename Math::V;
    constexpr ptrdiff_t kStep = VTraits<V>::max_nlanes;
    const DiscShape<T> shape = shared;
    const T* const* centre = rows + shape.radius;
    for (ptrdiff_t x = 0; x < count; x += kChains * kStep)
    {
        V sums[kChains];
        for (int i = 0; i < kChains; ++i)
            sums[i] = Math::product(vx_load(*centre + x + i * kStep), Math::all(shape.down[0]));
        for (ptrdiff_t height = 0;;)
        {
            if (const ptrdiff_t row = shape.rowOfHeight[height]; row >= 0)
            {
                T* to = unindexed(columns + row + x);
                for (int i = 0; i < kChains; ++i)
                    v_store(to + i * kStep, sums[i]);
            }
            if (++height > shape.radius)
                break;
            const T* above = centre[-height] + x;
            const T* below = unindexed(centre[height] + x);
            const V weight = Math::all(shape.down[height]);
            for (int i = 0; i < kChains; ++i)
                sums[i] = Math::addProduct(
                    sums[i], Math::add(vx_load(above + i * kStep), vx_load(below + i * kStep)),
                    weight);
        }
    }
}

// cos(b - a) = cos b cos a + sin b sin a, and sin(b - a) = sin b cos a - cos b sin a.
template <typename T, typename V>
CV_ALWAYS_INLINE void combine(const HarmonicSums<T>& sums, int held, ptrdiff_t x, const V& cosines,
                              const V& sines)
{
    using Math = TermMath<T>;
    const V cosine = vx_load(sums.centres + x);
    const V sine = vx_load(sums.centres + held + x);
    v_store(sums.kernelSums + x,
            Math::addProduct(vx_load(sums.kernelSums + x),
                             Math::addProduct(Math::product(sines, sine), cosines, cosine),
                             Math::all(sums.kernelFactor)));
    if (sums.momentSums != nullptr)
        v_store(sums.momentSums + x, Math::addProduct(vx_load(sums.momentSums + x),
                                                      Math::subtract(Math::product(sines, cosine),
                                                                     Math::product(cosines, sine)),
                                                      Math::all(sums.momentFactor)));
}

template <typename T>
void sumAcross(const DiscShape<T>& sharedShape, const T* columns, int held, int count,
               const HarmonicSums<T>& sharedSums)
{
    using Math = TermMath<T>;
    using V = typename Math::V;
    constexpr ptrdiff_t kStep = VTraits<V>::max_nlanes;
    constexpr int kVectors = kChains / 2;
    const DiscShape<T> shape = sharedShape;
    const HarmonicSums<T> sums = sharedSums;
    for (ptrdiff_t x = 0; x < count; x += kVectors * kStep)
    {
        const T* first = columns + shape.radius + x;
        V blurred[2][kVectors]; // the cosines and the sines
        for (ptrdiff_t term = 0; term < 2; ++term)
            for (int i = 0; i < kVectors; ++i)
                blurred[term][i] =
                    Math::product(vx_load(first + shape.rowOfColumn[0] + term * held + i * kStep),
                                  Math::all(shape.across[0]));
        for (ptrdiff_t dx = 1; dx <= shape.radius; ++dx)
        {
            const V weight = Math::all(shape.across[dx]);
            for (ptrdiff_t term = 0; term < 2; ++term)
            {
                const T* row = first + shape.rowOfColumn[dx] + term * held;
                const T* right = unindexed(row + dx);
                for (int i = 0; i < kVectors; ++i)
                    blurred[term][i] = Math::addProduct(
                        blurred[term][i],
                        Math::add(vx_load(row - dx + i * kStep), vx_load(right + i * kStep)),
                        weight);
            }
        }
        for (int i = 0; i < kVectors; ++i)
            combine(sums, held, x + i * kStep, blurred[0][i], blurred[1][i]);
    }
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
