// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_SLICE_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_SLICE_SIMD_INL_HPP

// From a row of nodes to each pixel's sums, in vector form.

#include "engines/grid/kernels/lookup.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// A window of bells fills one or two vectors of one size, however wide the widest are.
#if CV_SIMD256 || CV_SIMD512
struct BellVector
{
    using Type = v_float32x8;
    static Type load(const float* values) { return v256_load(values); }
    static Type all(float value) { return v256_setall_f32(value); }
};
#else
struct BellVector
{
    using Type = v_float32x4;
    static Type load(const float* values) { return v_load(values); }
    static Type all(float value) { return v_setall_f32(value); }
};
#endif

// For each group of four lanes in each of four vectors: their sum, and that of lane number * lane.
struct QuadSums
{
    BellVector::Type plain;
    BellVector::Type ramped;
};

CV_ALWAYS_INLINE QuadSums sumQuads(const BellVector::Type (&vectors)[4])
{
    BellVector::Type lanes[4];
    transposeQuads(vectors, lanes);
    const auto lastTwo = v_add(lanes[2], lanes[3]);
    const auto lastThree = v_add(lanes[1], lastTwo);
    return {v_add(lanes[0], lastThree), v_add(v_add(lanes[3], lastTwo), lastThree)};
}

// Interpolates a window between the nodes around a pixel, up to a factor, which cancels. With a known
// size of cell, the weights fit in the registers: half are mirror images, and one of each four is 1.
template <int Cell>
class WindowSpline
{
public:
    using V = BellVector;

    WindowSpline(const float* const* nodes, const float* spline) : spline_(spline)
    {
        for (int i = 0; i < kSplineNodes; ++i)
            nodes_[i] = nodes[i];
        for (int position = 0; Cell > 1 && 2 * position < Cell; ++position, spline += kSplineNodes)
            for (int i = 0; i < kSplineNodes; ++i)
                weights_[position][i] = V::all(spline[i] / spline[1]);
    }

    // For pixel x, which lies this far from the start of some cell.
    template <int Distance>
    CV_ALWAYS_INLINE V::Type at(ptrdiff_t window, ptrdiff_t x) const
    {
        const auto node = [&](int i) { return V::load(nodes_[i] + window); };
        if constexpr (Cell == 0)
        {
            const auto weight = [&](int i) { return V::all(spline_[x * kSplineNodes + i]); };
            return v_fma(
                node(3), weight(3),
                v_fma(node(2), weight(2), v_fma(node(1), weight(1), v_mul(node(0), weight(0)))));
        }
        else if constexpr (Cell == 1)
            return node(0);
        else
        {
            constexpr bool kMirrored = 2 * (Distance % Cell) >= Cell;
            constexpr int kFlip = kMirrored ? 3 : 0;
            const auto& weights =
                weights_[kMirrored ? Cell - 1 - Distance % Cell : Distance % Cell];
            return v_fma(node(3 ^ kFlip), weights[3],
                         v_fma(node(2 ^ kFlip), weights[2],
                               v_fma(node(0 ^ kFlip), weights[0], node(1 ^ kFlip))));
        }
    }

private:
    const float* nodes_[kSplineNodes];
    const float* spline_;
    V::Type weights_[Cell / 2 + 1][kSplineNodes];
};

template <int Position, int Cell, int... Pixel>
CV_ALWAYS_INLINE QuadSums sliceQuad(const TermTables<float>& tables, const SliceRow<float>& row,
                                    const WindowSpline<Cell>& spline, ptrdiff_t x, int lane,
                                    std::integer_sequence<int, Pixel...>)
{
    return sumQuads(
        {v_mul(spline.template at<Position + Pixel>(row.windows[x + Pixel] + lane, x + Pixel),
               BellVector::load(tables.weights + row.entries[x + Pixel] + lane))...});
}

// Slices vectors of pixels from x, which lies at Position in its cell, until one starts a cell again.
// Returns where that is. The bells are evenly spaced, so one product gives both sums.
template <int Cell, int Position>
CV_ALWAYS_INLINE ptrdiff_t sliceCycle(const TermTables<float>& tables, const SliceRow<float>& row,
                                      const WindowSpline<Cell>& spline, ptrdiff_t x, float* weights,
                                      float* moments)
{
    using V = BellVector;
    constexpr int kPixels = VTraits<V::Type>::max_nlanes;
    constexpr int kCycle = Cell > 0 ? Cell : 1;
    // These end up as the first and the last four bells of each window.
    constexpr std::make_integer_sequence<int, 4> kQuad;
    constexpr int kLater = kPixels == 8 ? 4 : 0;
    QuadSums low = sliceQuad<Position>(tables, row, spline, x, 0, kQuad);
    QuadSums high =
        sliceQuad<Position + kLater>(tables, row, spline, x + kLater, 4 - kLater, kQuad);
    if constexpr (kPixels == 8)
    {
        const QuadSums first = low;
        const QuadSums second = high;
        v_recombine(first.plain, second.plain, low.plain, high.plain);
        v_recombine(first.ramped, second.ramped, low.ramped, high.ramped);
    }
    const V::Type weight = v_add(low.plain, high.plain);
    v_store(weights + x, weight);
    if (moments != nullptr)
    {
        const V::Type ramped = v_fma(high.plain, V::all(4), v_add(low.ramped, high.ramped));
        v_store(moments + x, v_fma(ramped, V::all(tables.bells.differencePerBell),
                                   v_mul(weight, V::load(row.firstDifferences + x))));
    }

    constexpr int kNext = (Position + kPixels) % kCycle;
    if constexpr (kNext != 0)
        if (x + kPixels < row.count)
            return sliceCycle<Cell, kNext>(tables, row, spline, x + kPixels, weights, moments);
    return x + kPixels;
}

template <int Cell>
void sliceBells(const TermTables<float>& shared, const SliceRow<float>& pixels,
                const float* const* nodes, float* weights, float* moments)
{
    const TermTables<float> tables = shared;
    const SliceRow<float> row = pixels;
    const WindowSpline<Cell> spline(nodes, row.spline);
    for (ptrdiff_t x = 0; x < row.count;)
        x = sliceCycle<Cell, 0>(tables, row, spline, x, weights, moments);
}

template <int Nodes, typename T>
void sliceHarmonics(const TermTables<T>& shared, const SliceRow<T>& pixels, const T* const* nodes,
                    T* weights, T* moments)
{
    const TermTables<T> tables = shared;
    const SliceRow<T> row = pixels;
    const ptrdiff_t width = tables.width;
    for (ptrdiff_t x = 0; x < row.count; ++x)
    {
        const ptrdiff_t first = row.firstNodes[x];
        Vector<T> weight = zero<T>();
        Vector<T> moment = zero<T>();
        for (ptrdiff_t lane = 0; lane < width; lane += kLanes<T>)
        {
            Vector<T> terms =
                v_mul(vx_load(nodes[0] + first + lane), broadcast(row.spline[x * kSplineNodes]));
            for (int i = 1; i < Nodes; ++i)
                terms = v_fma(vx_load(nodes[i] + first + lane),
                              broadcast(row.spline[x * kSplineNodes + i]), terms);
            weight =
                v_fma(terms, lookUp<true>(tables, tables.weights, row.entries[x], lane), weight);
            if (moments != nullptr)
                moment = v_fma(terms, lookUp<true>(tables, tables.moments, row.entries[x], lane),
                               moment);
        }
        weights[x] = v_reduce_sum(weight);
        if (moments != nullptr)
            moments[x] = v_reduce_sum(moment);
    }
}

template <typename T>
void slice(const TermTables<T>& tables, const SliceRow<T>& row, const T* nodes, T* weights,
           T* moments)
{
    auto loop = row.cell == 1 ? sliceHarmonics<1, T> : sliceHarmonics<kSplineNodes, T>;
    if constexpr (std::is_same_v<T, float>)
        if (tables.hasBells)
            withCell(row.cell,
                     [&](auto cell) { loop = row.cell == 1 ? sliceBells<1> : sliceBells<cell>; });
    // With a pointer for each of a spline's nodes, one index serves them all.
    const T* const lines[kSplineNodes] = {nodes, nodes + tables.width, nodes + 2 * tables.width,
                                          nodes + 3 * tables.width};
    loop(tables, row, lines, weights, moments);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
