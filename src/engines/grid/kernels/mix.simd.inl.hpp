// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_MIX_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_MIX_SIMD_INL_HPP

// Weighted sums of rows, kMixBatch at a time, in vector form.

#include "engines/grid/kernels/lookup.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Weights as [row][kMixBatch]. In a blur each result starts a row after the last, so that two corners
// are zero. Skipping them saves a sixth of a narrow blur, and changes no bit.
template <typename T>
struct MixWeights
{
    static constexpr int kCorner = kMixBatch - 1;

    const T* values;
    int rows;
    bool banded;

    MixWeights(const T* weights, int rowCount)
        : values(weights), rows(rowCount), banded(rowCount >= 2 * kCorner)
    {
        for (int i = 0; banded && i < kCorner; ++i)
            for (int r = i + 1; r < kMixBatch; ++r)
                banded = banded && at(i, r) == 0 && at(rows - 1 - i, kCorner - r) == 0;
    }

    T at(ptrdiff_t row, int result) const { return values[row * kMixBatch + result]; }

    // Calls add(row, first, end) for each row in order, with the results that it counts in as constants.
    template <typename Add>
    CV_ALWAYS_INLINE void forEachRow(const Add& add) const
    {
        static_assert(kMixBatch == 4);
        const ptrdiff_t corner = banded ? kCorner : 0;
        if (banded)
        {
            add(0, Constant<0>(), Constant<1>());
            add(1, Constant<0>(), Constant<2>());
            add(2, Constant<0>(), Constant<3>());
        }
        for (ptrdiff_t row = corner; row < rows - corner; ++row)
            add(row, Constant<0>(), Constant<4>());
        if (banded)
        {
            add(rows - 3, Constant<1>(), Constant<4>());
            add(rows - 2, Constant<2>(), Constant<4>());
            add(rows - 1, Constant<3>(), Constant<4>());
        }
    }
};

// Vector v of them is at place(v).
template <int Vectors, typename T, typename Place>
CV_ALWAYS_INLINE void mixVectors(const T* const* rows, const MixWeights<T>& weights,
                                 const Place& place, bool adds, T* const* results)
{
    ptrdiff_t at[Vectors];
    for (int v = 0; v < Vectors; ++v)
        at[v] = place(v);
    Vector<T> sums[kMixBatch][Vectors];
    for (int r = 0; r < kMixBatch; ++r)
        for (int v = 0; v < Vectors; ++v)
            sums[r][v] = adds ? vx_load(results[r] + at[v]) : zero<T>();
    weights.forEachRow([&](ptrdiff_t row, auto first, auto end) {
        Vector<T> values[Vectors];
        for (int v = 0; v < Vectors; ++v)
            values[v] = vx_load(rows[row] + at[v]);
        for (int r = first; r < end; ++r)
            for (int v = 0; v < Vectors; ++v)
                sums[r][v] = v_fma(values[v], broadcast(weights.at(row, r)), sums[r][v]);
    });
    for (int r = 0; r < kMixBatch; ++r)
        for (int v = 0; v < Vectors; ++v)
            v_store(results[r] + at[v], sums[r][v]);
}

// Three vectors at a time keep 12 sums going, which hides the latency of a multiply-add.
template <typename T, typename Place>
CV_ALWAYS_INLINE void mixAll(const T* const* rows, const MixWeights<T>& weights, ptrdiff_t count,
                             const Place& place, bool adds, T* const* results)
{
    for (ptrdiff_t done = 0; done < count;)
    {
        const auto next = [&](int v) { return place(done + v); };
        const ptrdiff_t left = count - done;
        const int taken = left == 1 ? 1 : left == 2 || left == 4 ? 2 : 3;
        if (taken == 1)
            mixVectors<1>(rows, weights, next, adds, results);
        else if (taken == 2)
            mixVectors<2>(rows, weights, next, adds, results);
        else
            mixVectors<3>(rows, weights, next, adds, results);
        done += taken;
    }
}

template <typename T>
void mix(const T* const* rows, const T* weights, int rowCount, const Stretches& stretches,
         bool adds, T* const* results)
{
    CV_DbgAssert(stretches.length % kLanes<T> == 0);
    const ptrdiff_t vectors = stretches.length / kLanes<T>;
    const MixWeights<T> band(weights, rowCount);
    const int* starts = stretches.starts;
    const ptrdiff_t step = stretches.step;
    CV_DbgAssert(starts == nullptr || vectors == 1);
    if (vectors == 1)
        return mixAll(
            rows, band, stretches.count,
            [=](ptrdiff_t i) { return starts != nullptr ? starts[i] : i * step; }, adds, results);
    for (int i = 0; i < stretches.count; ++i)
        mixAll(
            rows, band, vectors, [=](ptrdiff_t v) { return i * step + v * kLanes<T>; }, adds,
            results);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
