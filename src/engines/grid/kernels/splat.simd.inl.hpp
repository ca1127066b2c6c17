// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_SPLAT_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_SPLAT_SIMD_INL_HPP

// From pixels to a row of nodes, in vector form.

#include "engines/grid/kernels/lookup.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <bool General, bool Scaled, typename T>
CV_ALWAYS_INLINE Vector<T> termsAt(const TermTables<T>& tables, const SplatRow<T>& row, ptrdiff_t x,
                                   ptrdiff_t lane)
{
    const Vector<T> terms = lookUp<General>(tables, tables.terms, row.entries[x], lane);
    return (General ? row.source != nullptr : Scaled) ? v_mul(terms, broadcast(row.source[x]))
                                                      : terms;
}

// A spline is symmetric, so the sum and the difference of mirrored pixels halve the products.
template <int Vectors, int Cell, bool General, bool Scaled, typename T>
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
        const auto terms = [&](ptrdiff_t i, int v) {
            return termsAt<General, Scaled>(tables, row, x + i, v * kLanes<T>);
        };
        const auto weight = [&](ptrdiff_t pair, int part) {
            return broadcast(row.pairWeights[4 * pair + part]);
        };
        Vector<T> parts[Vectors][4];
        for (int v = 0; v < Vectors; ++v)
        {
            parts[v][0] = parts[v][1] = v_add(terms(0, v), terms(cell - 1, v));
            parts[v][2] = parts[v][3] = v_sub(terms(0, v), terms(cell - 1, v));
        }
        for (ptrdiff_t pair = 1; pair < cell / 2; ++pair)
        {
            for (int v = 0; v < Vectors; ++v)
            {
                const Vector<T> left = terms(pair, v);
                const Vector<T> right = terms(cell - 1 - pair, v);
                for (int part = 0; part < 4; ++part)
                    parts[v][part] = v_fma(part < 2 ? v_add(left, right) : v_sub(left, right),
                                           weight(pair, part), parts[v][part]);
            }
        }
        for (int v = 0; cell % 2 != 0 && v < Vectors; ++v)
            for (int part = 0; part < 2; ++part)
                parts[v][part] = v_fma(terms(cell / 2, v), weight(cell / 2, part), parts[v][part]);

        for (int v = 0; v < Vectors; ++v)
        {
            const auto& [outer, inner, outerTilt, innerTilt] = parts[v];
            v_store(nodes + v * kLanes<T>,
                    v_fma(outerTilt, weight(0, 2), v_fma(outer, weight(0, 0), unfinished[v][0])));
            unfinished[v][0] =
                v_fma(innerTilt, weight(0, 3), v_fma(inner, weight(0, 1), unfinished[v][1]));
            unfinished[v][1] =
                v_sub(v_fma(inner, weight(0, 1), unfinished[v][2]), v_mul(innerTilt, weight(0, 3)));
            unfinished[v][2] = v_sub(v_mul(outer, weight(0, 0)), v_mul(outerTilt, weight(0, 2)));
        }
    }
}

// Only the common cases are worth the code of a loop for each size of cell.
template <int Vectors, bool General, bool Scaled, typename T>
void splatPart(const TermTables<T>& tables, const SplatRow<T>& row, T* nodes)
{
    if constexpr (!General && !Scaled && Vectors * kLanes<T> >= (kLanes<T> < 8 ? 8 : 16))
        withCell(row.cell, [&](auto cell) {
            splatVectors<Vectors, cell, General, Scaled>(tables, row, nodes);
        });
    else
        splatVectors<Vectors, 0, General, Scaled>(tables, row, nodes);
}

template <bool General, bool Scaled, typename T>
void splatWith(const TermTables<T>& shared, const SplatRow<T>& pixels, T* nodes)
{
    const TermTables<T> tables = shared;
    const SplatRow<T> row = pixels;
    const ptrdiff_t width = tables.width;
    CV_DbgAssert(width % kLanes<T> == 0);
    if (row.cell == 1)
    {
        for (ptrdiff_t lane = row.terms.start; lane < row.terms.end; lane += kLanes<T>)
            for (ptrdiff_t x = 0; x < row.cells; ++x)
                v_store(nodes + x * width + lane, termsAt<General, Scaled>(tables, row, x, lane));
        return;
    }
    for (ptrdiff_t lane = row.terms.start; lane < row.terms.end;
         lane += (General ? 1 : 2) * kLanes<T>)
    {
        TermTables<T> part = tables;
        part.terms += lane;
        part.turns += part.turns != nullptr ? lane : 0;
        if (General || lane + kLanes<T> == row.terms.end)
            splatPart<1, General, Scaled>(part, row, nodes + lane);
        else if constexpr (!General)
            splatPart<2, General, Scaled>(part, row, nodes + lane);
    }
}

template <typename T>
void splat(const TermTables<T>& tables, const SplatRow<T>& row, T* nodes)
{
    if constexpr (kHasPlainLoops<T>)
        if (tables.turns == nullptr)
            return (row.source != nullptr ? splatWith<false, true, T>
                                          : splatWith<false, false, T>)(tables, row, nodes);
    splatWith<true, true>(tables, row, nodes);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
