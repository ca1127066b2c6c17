// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_MIX_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_MIX_SIMD_INL_HPP

// Weighted sums of rows, kMixBatch at a time, in vector form.

#include "engines/grid/kernels/lookup.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Vector v of them is at place(v).
template <int Vectors, typename T, typename Place>
CV_ALWAYS_INLINE void mixVectors(const T* const* rows, const T* weights, int rowCount,
                                 const Place& place, bool adds, T* const* results)
{
    ptrdiff_t at[Vectors];
    for (int v = 0; v < Vectors; ++v)
        at[v] = place(v);
    Vector<T> sums[kMixBatch][Vectors];
    for (int r = 0; r < kMixBatch; ++r)
        for (int v = 0; v < Vectors; ++v)
            sums[r][v] = adds ? vx_load(results[r] + at[v]) : zero<T>();
    for (ptrdiff_t row = 0; row < rowCount; ++row)
    {
        Vector<T> values[Vectors];
        for (int v = 0; v < Vectors; ++v)
            values[v] = vx_load(rows[row] + at[v]);
        for (int r = 0; r < kMixBatch; ++r)
            for (int v = 0; v < Vectors; ++v)
                sums[r][v] = v_fma(values[v], broadcast(weights[row * kMixBatch + r]), sums[r][v]);
    }
    for (int r = 0; r < kMixBatch; ++r)
        for (int v = 0; v < Vectors; ++v)
            v_store(results[r] + at[v], sums[r][v]);
}

// Three vectors at a time keep 12 sums going, which hides the latency of a multiply-add.
template <typename T, typename Place>
CV_ALWAYS_INLINE void mixAll(const T* const* rows, const T* weights, int rowCount, ptrdiff_t count,
                             const Place& place, bool adds, T* const* results)
{
    for (ptrdiff_t done = 0; done < count;)
    {
        const auto next = [&](int v) { return place(done + v); };
        const ptrdiff_t left = count - done;
        const int taken = left == 1 ? 1 : left == 2 || left == 4 ? 2 : 3;
        if (taken == 1)
            mixVectors<1>(rows, weights, rowCount, next, adds, results);
        else if (taken == 2)
            mixVectors<2>(rows, weights, rowCount, next, adds, results);
        else
            mixVectors<3>(rows, weights, rowCount, next, adds, results);
        done += taken;
    }
}

template <typename T>
void mix(const T* const* rows, const T* weights, int rowCount, const RowParts& parts, bool adds,
         T* const* results)
{
    CV_DbgAssert(parts.length % kLanes<T> == 0);
    const ptrdiff_t vectors = parts.length / kLanes<T>;

    const int* starts = parts.starts;
    const ptrdiff_t step = parts.step;
    const ptrdiff_t offset = parts.offset;
    CV_DbgAssert(starts == nullptr || vectors == 1);
    if (vectors == 1)
        return mixAll(
            rows, weights, rowCount, parts.count,
            [=](ptrdiff_t i) { return offset + (starts != nullptr ? starts[i] : i * step); }, adds,
            results);
    for (int i = 0; i < parts.count; ++i)
        mixAll(
            rows, weights, rowCount, vectors,
            [=](ptrdiff_t v) { return offset + i * step + v * kLanes<T>; }, adds, results);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
