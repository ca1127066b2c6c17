// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SLICE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SLICE_HPP

// From a row of nodes to each pixel's sums, in vector form.

#include "engines/grid_lookup.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// A window of bells fills one or two vectors of a fixed size, however wide the widest are.
#if CV_SIMD256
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

    template <typename VectorAt>
    CV_ALWAYS_INLINE explicit QuadSums(const VectorAt& vectorAt)
    {
        BellVector::Type lanes[4];
        v_transpose4x4(vectorAt(0), vectorAt(1), vectorAt(2), vectorAt(3), lanes[0], lanes[1],
                       lanes[2], lanes[3]);
        const auto lastTwo = v_add(lanes[2], lanes[3]);
        const auto lastThree = v_add(lanes[1], lastTwo);
        plain = v_add(lanes[0], lastThree);
        ramped = v_add(v_add(lanes[3], lastTwo), lastThree);
    }
};

// The bells are evenly spaced, so one product gives both sums.
template <int Nodes, bool WithMoments>
void sliceBells(const TermTables<float>& shared, const SliceRow<float>& pixels,
                const float* const* nodes, float* weights, float* moments)
{
    using V = BellVector;
    constexpr ptrdiff_t kPixels = VTraits<V::Type>::max_nlanes;
    const TermTables<float> tables = shared;
    const SliceRow<float> row = pixels;
    const float* lines[Nodes];
    for (int i = 0; i < Nodes; ++i)
        lines[i] = nodes[i];
    const auto product = [&](ptrdiff_t x, ptrdiff_t lane) {
        const ptrdiff_t window = row.windows[x] + lane;
        V::Type terms = V::load(lines[0] + window);
        if constexpr (Nodes > 1)
            terms = v_mul(terms, V::all(row.spline[x * Nodes]));
        for (int i = 1; i < Nodes; ++i)
            terms = v_fma(V::load(lines[i] + window), V::all(row.spline[x * Nodes + i]), terms);
        return v_mul(terms, V::load(tables.weights + row.entries[x] + lane));
    };
    for (ptrdiff_t x = 0; x < row.count; x += kPixels)
    {
        // These end up as the first and the last four bells of each window.
        QuadSums low([&](int i) { return product(x + i, 0); });
        QuadSums high(
            [&](int i) { return kPixels == 8 ? product(x + 4 + i, 0) : product(x + i, 4); });
        if constexpr (kPixels == 8)
        {
            const QuadSums first = low;
            const QuadSums second = high;
            v_recombine(first.plain, second.plain, low.plain, high.plain);
            v_recombine(first.ramped, second.ramped, low.ramped, high.ramped);
        }
        const V::Type weight = v_add(low.plain, high.plain);
        v_store(weights + x, weight);
        if constexpr (WithMoments)
        {
            const V::Type ramped = v_fma(high.plain, V::all(4), v_add(low.ramped, high.ramped));
            v_store(moments + x,
                    v_fma(ramped, V::all(tables.bells.arm), v_mul(weight, V::load(row.leads + x))));
        }
    }
}

template <int Nodes, bool Turned, typename T>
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
                v_fma(terms, lookUp<Turned>(tables, tables.weights, row.entries[x], lane), weight);
            if (moments != nullptr)
                moment = v_fma(terms, lookUp<Turned>(tables, tables.moments, row.entries[x], lane),
                               moment);
        }
        weights[x] = v_reduce_sum(weight);
        if (moments != nullptr)
            moments[x] = v_reduce_sum(moment);
    }
}

template <int Nodes, typename T>
void sliceWith(const TermTables<T>& tables, const SliceRow<T>& row, const T* const* nodes,
               T* weights, T* moments)
{
    auto loop =
        tables.turns != nullptr ? sliceHarmonics<Nodes, true, T> : sliceHarmonics<Nodes, false, T>;
    if constexpr (std::is_same_v<T, float>)
        if (tables.hasBells)
            loop = moments != nullptr ? sliceBells<Nodes, true> : sliceBells<Nodes, false>;
    loop(tables, row, nodes, weights, moments);
}

template <typename T>
void slice(const TermTables<T>& tables, const SliceRow<T>& row, const T* nodes, T* weights,
           T* moments)
{
    const auto loop = row.splineNodes == 1 ? sliceWith<1, T> : sliceWith<kSplineNodes, T>;
    // With a pointer for each of a spline's nodes, one index serves them all.
    const T* const lines[kSplineNodes] = {nodes, nodes + tables.width, nodes + 2 * tables.width,
                                          nodes + 3 * tables.width};
    loop(tables, row, lines, weights, moments);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
