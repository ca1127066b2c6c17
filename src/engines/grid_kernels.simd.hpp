// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
GridKernels<T> gridKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

template <int Value>
using Constant = std::integral_constant<int, Value>;

template <typename T>
void findLevels(const TermTables<T>& tables, const T* guide, int count, int* levels)
{
    const Vector<T> low = broadcast(tables.low);
    const Vector<T> levelsPerUnit = broadcast(tables.levelsPerUnit);
    const Vector<T> missing = broadcast(static_cast<T>(tables.missingLevel));
    for (int x = 0; x < count; x += kLanes<T>)
        v_store(levels + x,
                v_round(v_min(v_mul(v_sub(vx_load(guide + x), low), levelsPerUnit), missing)));
}

// One pixel's table row, from a given lane on.
template <typename T, bool Turned>
struct TableRow
{
    const T* row;
    const T* turn = nullptr;
    ptrdiff_t width;

    CV_ALWAYS_INLINE TableRow(const TermTables<T>& tables, int level) : width(tables.width)
    {
        if constexpr (Turned)
        {
            row = tables.rows + (level >> tables.shift) * (2 * kRowParts * width);
            turn = tables.turns + (level & ((1 << tables.shift) - 1)) * (2 * width);
        }
        else
            row = tables.rows + level * (kRowParts * width);
    }

    CV_ALWAYS_INLINE Vector<T> at(int part, ptrdiff_t vector) const
    {
        const ptrdiff_t lane = vector * kLanes<T>;
        const Vector<T> value = vx_load(row + part * width + lane);
        if constexpr (Turned)
            return v_fma(value, vx_load(turn + lane),
                         v_mul(vx_load(row + (kRowParts + part) * width + lane),
                               vx_load(turn + width + lane)));
        else
            return value;
    }
};

// Calls visit(vectors, turned, tables, lane) for groups of at most Most vectors, which fit in the
// registers. The tables are a local copy that starts at the lane: the compiler would assume that any
// vector store changes the caller's.
template <int Most, typename T, typename Visit>
CV_ALWAYS_INLINE void forVectorGroups(const TermTables<T>& tables, const Visit& visit)
{
    const auto visitGroup = [&](auto vectors, int lane) {
        TermTables<T> shifted = tables;
        shifted.rows += lane;
        if (tables.turns == nullptr)
            visit(vectors, std::false_type(), shifted, lane);
        else
        {
            shifted.turns += lane;
            visit(vectors, std::true_type(), shifted, lane);
        }
        return vectors * kLanes<T>;
    };
    for (int lane = 0; lane < tables.width;)
    {
        const int left = (tables.width - lane) / kLanes<T>;
        if (left == 1)
            lane += visitGroup(Constant<1>(), lane);
        else if (left == 2 || left == 4)
            lane += visitGroup(Constant<2>(), lane);
        else
            lane += visitGroup(Constant<Most>(), lane);
    }
}

// A spline's three weights add up to 1, so the middle node gets what the outer two leave.
template <int Vectors, bool Turned, bool Scaled, typename T>
void splatGroup(const TermTables<T> tables, const GridRow<T> row, ptrdiff_t offset, const T* source,
                T middle)
{
    Vector<T> unfinished[Vectors];
    Vector<T> after[Vectors];
    for (int v = 0; v < Vectors; ++v)
        unfinished[v] = after[v] = zero<T>();

    for (int cell = 0, x = 0; cell < row.cells; ++cell, offset += tables.width)
    {
        Vector<T> total[Vectors];
        Vector<T> before[Vectors];
        for (int v = 0; v < Vectors; ++v)
        {
            total[v] = after[v];
            before[v] = after[v] = zero<T>();
        }
        const T* spline = row.spline;
        for (const int end = x + row.cell; x < end; ++x, spline += kSplineNodes)
        {
            const TableRow<T, Turned> terms(tables, row.levels[x]);
            for (int v = 0; v < Vectors; ++v)
            {
                Vector<T> term = terms.at(0, v);
                if constexpr (Scaled)
                    term = v_mul(term, broadcast(source[x] - middle));
                total[v] = v_add(total[v], term);
                before[v] = v_fma(term, broadcast(spline[0]), before[v]);
                after[v] = v_fma(term, broadcast(spline[2]), after[v]);
            }
        }
        for (int v = 0; v < Vectors; ++v)
        {
            const Vector<T> finished = v_add(unfinished[v], before[v]);
            unfinished[v] = v_sub(total[v], v_add(before[v], after[v]));
            for (int i = 0; i < kSplineNodes; ++i)
            {
                T* node = row.nodes[i] + offset + v * kLanes<T>;
                v_store(node, v_fma(finished, broadcast(row.weights[i]), vx_load(node)));
            }
        }
    }
}

template <typename T>
void splat(const TermTables<T>& tables, const GridRow<T>& row, ptrdiff_t offset, const T* source,
           T middle)
{
    forVectorGroups<3>(tables, [&](auto vectors, auto turned, const auto& shifted, int lane) {
        if (source == nullptr)
            splatGroup<vectors, turned, false>(shifted, row, offset + lane, source, middle);
        else
            splatGroup<vectors, turned, true>(shifted, row, offset + lane, source, middle);
    });
}

template <int Vectors, typename T>
CV_ALWAYS_INLINE ptrdiff_t mixGroups(const T* const* rows, const T* weights, int rowCount,
                                     ptrdiff_t at, ptrdiff_t count, T* result)
{
    for (; at + Vectors * kLanes<T> <= count; at += Vectors * kLanes<T>)
    {
        Vector<T> sums[Vectors];
        for (Vector<T>& sum : sums)
            sum = zero<T>();
        for (int i = 0; i < rowCount; ++i)
            for (int v = 0; v < Vectors; ++v)
                sums[v] =
                    v_fma(vx_load(rows[i] + at + v * kLanes<T>), broadcast(weights[i]), sums[v]);
        for (int v = 0; v < Vectors; ++v)
            v_store(result + at + v * kLanes<T>, sums[v]);
    }
    return at;
}

template <typename T>
void mix(const T* const* rows, const T* weights, int rowCount, ptrdiff_t count, T* result)
{
    const ptrdiff_t done = mixGroups<8>(rows, weights, rowCount, 0, count, result);
    mixGroups<1>(rows, weights, rowCount, done, count, result);
}

// Halves the lanes of two sums, and lays them side by side.
template <typename V>
CV_ALWAYS_INLINE V fold(const V& first, const V& second)
{
    return v_add(v_combine_low(first, second), v_combine_high(first, second));
}

// One vector of terms, interpolated along a row as it moves from cell to cell.
template <typename T>
struct SlidingSpline
{
    Vector<T> node;
    Vector<T> toLast;
    Vector<T> fromNext; // node - next, so that it is the next toLast

    CV_ALWAYS_INLINE static Vector<T> nodeAt(const GridRow<T>& row, ptrdiff_t offset)
    {
        Vector<T> sum = v_mul(vx_load(row.nodes[0] + offset), broadcast(row.weights[0]));
        for (int i = 1; i < kSplineNodes; ++i)
            sum = v_fma(vx_load(row.nodes[i] + offset), broadcast(row.weights[i]), sum);
        return sum;
    }

    CV_ALWAYS_INLINE Vector<T> at(const T* spline) const
    {
        return v_sub(v_fma(toLast, broadcast(spline[0]), node),
                     v_mul(fromNext, broadcast(spline[2])));
    }
};

template <int Vectors, bool Turned, int Sets, typename T>
void sliceGroup(const TermTables<T> tables, const GridRow<T> row, const ptrdiff_t* offsets,
                int lane, T* folded)
{
    SlidingSpline<T> splines[Sets][Vectors];
    Vector<T> next[Sets][Vectors];
    ptrdiff_t at[Sets];
    for (int set = 0; set < Sets; ++set)
    {
        at[set] = offsets[set] + lane + tables.width;
        for (int v = 0; v < Vectors; ++v)
        {
            const ptrdiff_t offset = at[set] + v * kLanes<T>;
            next[set][v] = SlidingSpline<T>::nodeAt(row, offset);
            splines[set][v].fromNext =
                v_sub(SlidingSpline<T>::nodeAt(row, offset - tables.width), next[set][v]);
        }
    }
    for (int cell = 0, x = 0; cell < row.cells; ++cell)
    {
        for (int set = 0; set < Sets; ++set)
        {
            at[set] += tables.width;
            for (int v = 0; v < Vectors; ++v)
            {
                const Vector<T> node = next[set][v];
                next[set][v] = SlidingSpline<T>::nodeAt(row, at[set] + v * kLanes<T>);
                splines[set][v] = {node, splines[set][v].fromNext, v_sub(node, next[set][v])};
            }
        }
        const T* spline = row.spline;
        for (const int end = x + row.cell; x < end;
             ++x, spline += kSplineNodes, folded += kLanes<T>)
        {
            const TableRow<T, Turned> factors(tables, row.levels[x]);
            Vector<T> sums[2];
            for (int v = 0; v < Vectors; ++v)
            {
                for (int i = 0; i < 2; ++i)
                {
                    const Vector<T> terms = splines[i % Sets][v].at(spline);
                    const Vector<T> factor = factors.at(Sets == 1 ? 1 + i : 1, v);
                    sums[i] = v == 0 ? v_mul(terms, factor) : v_fma(terms, factor, sums[i]);
                }
            }
            const Vector<T> both = fold(sums[0], sums[1]);
            v_store(folded, lane == 0 ? both : v_add(both, vx_load(folded)));
        }
    }
}

// Adds up the halves of one folded vector for each pixel.
template <typename T>
CV_ALWAYS_INLINE void unfold(T* folded, int count, T* firstSums, T* secondSums)
{
    constexpr ptrdiff_t kBlock = kLanes<T> * kLanes<T>;
    for (int x = 0; x < count; x += kLanes<T>, folded += kBlock)
    {
        Vector<T> first;
        Vector<T> second;
        if constexpr (std::is_same_v<T, float> && kLanes<T> == 8)
        {
            const auto sumOfFour = [](const T* from) {
                return v_reduce_sum4(vx_load(from), vx_load(from + 8), vx_load(from + 16),
                                     vx_load(from + 24));
            };
            v_recombine(sumOfFour(folded), sumOfFour(folded + kBlock / 2), first, second);
        }
        else
        {
            for (ptrdiff_t length = kBlock; length > 2 * kLanes<T>; length /= 2)
            {
                for (ptrdiff_t i = 0; i < length; i += 2 * kLanes<T>)
                {
                    v_load_deinterleave(folded + i, first, second);
                    v_store(folded + i / 2, v_add(first, second));
                }
            }
            v_load_deinterleave(folded, first, second);
        }
        v_store(firstSums + x, first);
        v_store(secondSums + x, second);
    }
}

template <typename T>
void slice(const TermTables<T>& tables, const GridRow<T>& row, const ptrdiff_t* offsets, T* work,
           T* firstSums, T* secondSums)
{
    const int cellsAtOnce = kSliceLength / row.cell;
    GridRow<T> part = row;
    for (int cell = 0; cell < row.cells; cell += cellsAtOnce)
    {
        const int x = cell * row.cell;
        part.levels = row.levels + x;
        part.cells = row.cells - cell < cellsAtOnce ? row.cells - cell : cellsAtOnce;
        const ptrdiff_t start = static_cast<ptrdiff_t>(cell) * tables.width;
        const ptrdiff_t starts[] = {offsets[0] + start, offsets[1] + start};
        if (offsets[0] == offsets[1])
            forVectorGroups<3>(
                tables, [&](auto vectors, auto turned, const auto& shifted, int lane) {
                    sliceGroup<vectors, turned, 1>(shifted, part, starts, lane, work);
                });
        else
            forVectorGroups<2>(
                tables, [&](auto vectors, auto turned, const auto& shifted, int lane) {
                    sliceGroup<vectors, turned, 2>(shifted, part, starts, lane, work);
                });
        unfold(work, part.cells * row.cell, firstSums + x, secondSums + x);
    }
}

template <typename T>
bool divide(const TermTables<T>& tables, const GridTrust<T>& trust, const T* guide,
            const T* weights, const T* sums, const T* source, T middle, int count, T* changes)
{
    const Vector<T> constant = broadcast(tables.constantWeight);
    const Vector<T> floor = broadcast(trust.floor);
    const Vector<T> slope = broadcast(trust.slope);
    const Vector<T> missing = broadcast(kMissing<T>);
    Vector<T> anyDoubt = zero<T>();
    for (int x = 0; x < count; x += kLanes<T>)
    {
        const Vector<T> weight = v_add(vx_load(weights + x), constant);
        Vector<T> change = v_div(vx_load(sums + x), v_max(weight, floor));
        if (source != nullptr)
            change = v_sub(change, v_sub(vx_load(source + x), broadcast(middle)));
        const Vector<T> present = v_lt(vx_load(guide + x), missing);
        const Vector<T> doubt = v_and(present, v_le(weight, v_fma(v_abs(change), slope, floor)));
        v_store(changes + x, v_select(doubt, missing, v_and(present, change)));
        anyDoubt = v_or(anyDoubt, doubt);
    }
    return !v_check_any(anyDoubt);
}

} // namespace

template <typename T>
GridKernels<T> gridKernels()
{
    return {kLanes<T>, findLevels<T>, splat<T>, mix<T>, slice<T>, divide<T>};
}

template GridKernels<float> gridKernels();
template GridKernels<double> gridKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
