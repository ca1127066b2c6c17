// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SPLAT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SPLAT_HPP

// From pixels to a row of nodes, in vector form.

#include "engines/grid_lookup.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <bool Turned, bool Scaled, typename T>
CV_ALWAYS_INLINE Vector<T> termsAt(const TermTables<T>& tables, const SplatRow<T>& row, ptrdiff_t x,
                                   ptrdiff_t lane)
{
    const Vector<T> terms = lookUp<Turned>(tables, tables.terms, row.entries[x], lane);
    return Scaled ? v_mul(terms, broadcast(row.source[x])) : terms;
}

// A spline is symmetric, so the sum and the difference of mirrored pixels halve the products.
template <int Vectors, int Cell, bool Turned, bool Scaled, typename T>
void splatVectors(const TermTables<T>& shared, const SplatRow<T>& pixels, T* nodes)
{
    const TermTables<T> tables = shared;
    const SplatRow<T> row = pixels;
    Vector<T> unfinished[Vectors][kSplineNodes - 1];
    for (auto& vector : unfinished)
        for (Vector<T>& node : vector)
            node = zero<T>();

    const ptrdiff_t cell = Cell > 0 ? Cell : row.cell;
    for (ptrdiff_t x = 0; x < row.cells * cell; x += cell, nodes += tables.width)
    {
        Vector<T> parts[Vectors][4];
        const T* weights = row.pairWeights;
        const auto addPair = [&](ptrdiff_t left, ptrdiff_t right, bool isFirst) {
            for (int v = 0; v < Vectors; ++v)
            {
                const Vector<T> a = termsAt<Turned, Scaled>(tables, row, left, v * kLanes<T>);
                const Vector<T> b = termsAt<Turned, Scaled>(tables, row, right, v * kLanes<T>);
                for (int i = 0; i < 4; ++i)
                {
                    const Vector<T> pair = i < 2 ? v_add(a, b) : v_sub(a, b);
                    parts[v][i] = isFirst ? v_mul(pair, broadcast(weights[i]))
                                          : v_fma(pair, broadcast(weights[i]), parts[v][i]);
                }
            }
            weights += 4;
        };
        addPair(x, x + cell - 1, true);
        for (ptrdiff_t i = 1; 2 * i < cell; ++i)
            addPair(x + i, x + cell - 1 - i, false);

        for (int v = 0; v < Vectors; ++v)
        {
            const auto& [outer, inner, outerTilt, innerTilt] = parts[v];
            v_store(nodes + v * kLanes<T>, v_add(unfinished[v][0], v_add(outer, outerTilt)));
            unfinished[v][0] = v_add(unfinished[v][1], v_add(inner, innerTilt));
            unfinished[v][1] = v_add(unfinished[v][2], v_sub(inner, innerTilt));
            unfinished[v][2] = v_sub(outer, outerTilt);
        }
    }
}

template <bool Turned, bool Scaled, typename T>
void splatWith(const TermTables<T>& shared, const SplatRow<T>& pixels, T* nodes)
{
    const TermTables<T> tables = shared;
    const SplatRow<T> row = pixels;
    const ptrdiff_t width = tables.width;
    if (row.cell == 1)
    {
        for (ptrdiff_t lane = 0; lane < width; lane += kLanes<T>)
            for (ptrdiff_t x = 0; x < row.cells; ++x)
                v_store(nodes + x * width + lane, termsAt<Turned, Scaled>(tables, row, x, lane));
        return;
    }
    for (ptrdiff_t lane = 0; lane < width; lane += 2 * kLanes<T>)
    {
        TermTables<T> part = tables;
        part.terms += lane;
        part.turns += Turned ? lane : 0;
        if (lane + kLanes<T> == width)
            splatVectors<1, 0, Turned, Scaled>(part, row, nodes + lane);
        else if constexpr (Turned || std::is_same_v<T, double>)
            splatVectors<2, 0, Turned, Scaled>(part, row, nodes + lane);
        else
            withCell(row.cell, [&](auto cell) {
                splatVectors<2, cell, Turned, Scaled>(part, row, nodes + lane);
            });
    }
}

template <typename T>
void splat(const TermTables<T>& tables, const SplatRow<T>& row, T* nodes)
{
    const bool scaled = row.source != nullptr;
    if (tables.turns != nullptr)
        (scaled ? splatWith<true, true, T> : splatWith<true, false, T>)(tables, row, nodes);
    else
        (scaled ? splatWith<false, true, T> : splatWith<false, false, T>)(tables, row, nodes);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
