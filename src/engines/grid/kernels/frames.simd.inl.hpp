// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_FRAMES_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_FRAMES_SIMD_INL_HPP

// From the pixels of several frames to their terms, blurred along time, in vector form.

#include "engines/grid/kernels/lookup.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// One vector of terms for each of a few pixels from x. Each lookup serves every result, and each
// weight every pixel. Frames are added in order, so one with no weight leaves the bits as they are.
template <int Pixels, int Results, bool General, typename T>
CV_ALWAYS_INLINE void sumFrameVectors(const TermTables<T>& tables, const FrameRows<T>& rows,
                                      ptrdiff_t x, ptrdiff_t lane, T* const* results)
{
    Vector<T> sums[Results][Pixels];
    for (auto& result : sums)
        for (Vector<T>& sum : result)
            sum = zero<T>();
    for (ptrdiff_t frame = 0; frame < rows.frames; ++frame)
    {
        const ptrdiff_t at = frame * rows.stride + x;
        Vector<T> terms[Pixels];
        for (int i = 0; i < Pixels; ++i)
        {
            terms[i] = lookUp<General>(tables, tables.terms, rows.entries[at + i], lane);
            if (General && rows.sources != nullptr)
                terms[i] = v_mul(terms[i], broadcast(rows.sources[at + i]));
        }
        for (int r = 0; r < Results; ++r)
            for (int i = 0; i < Pixels; ++i)
                sums[r][i] =
                    v_fma(terms[i], broadcast(rows.weights[frame * kMixBatch + r]), sums[r][i]);
    }
    for (int r = 0; r < Results; ++r)
        for (int i = 0; i < Pixels; ++i)
            v_store(results[r] + (x + i) * tables.width + lane, sums[r][i]);
}

template <int Results, bool General, typename T>
void sumFramesWith(const TermTables<T>& shared, const FrameRows<T>& frames, T* const* results)
{
    // As many sums as the registers hold: only AVX-512 has 32 of them on x86.
    constexpr int kPixels = Results == 1 || sizeof(Vector<T>) == 64 ? kFrameGroup : kFrameGroup / 2;
    const TermTables<T> tables = shared;
    const FrameRows<T> rows = frames;

    for (ptrdiff_t x = 0; x < rows.count; x += kPixels)
    {
        const Range terms = rows.needed ? rows.needed[x / kFrameGroup] : Range(0, tables.width);
        for (ptrdiff_t lane = terms.start; lane < terms.end; lane += kLanes<T>)
            sumFrameVectors<kPixels, Results, General>(tables, rows, x, lane, results);
    }
}

template <int Results, typename T>
void sumFramesInto(const TermTables<T>& tables, const FrameRows<T>& rows, T* const* results)
{
    if constexpr (kHasPlainLoops<T>)
        if (tables.turns == nullptr && rows.sources == nullptr)
            return sumFramesWith<Results, false>(tables, rows, results);
    sumFramesWith<Results, true>(tables, rows, results);
}

template <typename T>
void sumFrames(const TermTables<T>& tables, const FrameRows<T>& rows, int resultCount,
               T* const* results)
{
    CV_DbgAssert(resultCount == 1 || resultCount == kMixBatch);
    CV_DbgAssert(rows.count + kFrameGroup <= rows.stride && tables.width % kLanes<T> == 0);
    (resultCount == 1 ? sumFramesInto<1, T> : sumFramesInto<kMixBatch, T>)(tables, rows, results);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
