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

#define FBF_NO_INLINE __attribute__((noinline))
template <typename T>
void findLevels(const TermTables<T>& tables, const T* guide, int count, unsigned* levels)
{
    const Vector<T> low = broadcast(tables.low);
    const Vector<T> levelsPerUnit = broadcast(tables.levelsPerUnit);
    const Vector<T> missing = broadcast(static_cast<T>(tables.missingLevel));
    const v_int32 factor = vx_setall_s32(tables.turns == nullptr ? tables.width : 1);
    for (int x = 0; x < count; x += kLanes<T>)
    {
        const Vector<T> level =
            v_min(v_mul(v_sub(vx_load(guide + x), low), levelsPerUnit), missing);
        v_store(levels + x, v_reinterpret_as_u32(v_mul(v_round(level), factor)));
    }
}

// What a loop over a row knows as it is compiled: how many vectors of terms it holds in registers,
// whether the tables have turns, and the size of a cell, or 0 for any.
template <typename T, int Vectors, bool Turned, int Cell>
struct Group
{
    static constexpr int kVectors = Vectors;
    static constexpr ptrdiff_t kPhases = Turned ? 2 : 1;

    // Copies, because the compiler must assume that a vector store changes any original.
    TermTables<T> tables;
    GridRow<T> row;
    ptrdiff_t lane;
    Vector<T> outerWeights[Cell + 1];

    Group(const TermTables<T>& all, const GridRow<T>& pixels, int firstLane)
        : tables(all), row(pixels), lane(firstLane)
    {
        tables.terms += lane * kPhases;
        tables.factors += lane * 2 * kPhases;
        tables.turns += Turned ? lane * 2 : 0;
        for (int i = 0; i < Cell; ++i)
            outerWeights[i] = broadcast(row.spline[i * kSplineNodes]);
    }

    int cell() const { return Cell > 0 ? Cell : row.cell; }

    Vector<T> weightBefore(ptrdiff_t position) const
    {
        return Cell > 0 ? outerWeights[position] : broadcast(row.spline[position * kSplineNodes]);
    }

    Vector<T> weightAfter(ptrdiff_t position) const
    {
        return Cell > 0 ? outerWeights[Cell - 1 - position]
                        : broadcast(row.spline[position * kSplineNodes + 2]);
    }

    template <int Parts>
    CV_ALWAYS_INLINE Vector<T> lookUp(const T* table, size_t level, ptrdiff_t vector,
                                      int part) const
    {
        table += (vector * Parts + part) * kPhases * kLanes<T>;
        if constexpr (Turned)
        {
            const size_t width = tables.width;
            const T* nearby = table + (level >> tables.shift) * width * 2 * Parts;
            const T* turn = tables.turns + (level & ((1U << tables.shift) - 1)) * width * 2 +
                            vector * 2 * kLanes<T>;
            return v_fma(vx_load(nearby), vx_load(turn),
                         v_mul(vx_load(nearby + kLanes<T>), vx_load(turn + kLanes<T>)));
        }
        else
            return vx_load(table + level * Parts);
    }
};

template <int Vectors, typename T, typename Visit>
int visitGroup(const TermTables<T>& tables, const GridRow<T>& row, int lane, const Visit& visit)
{
    // Loops over the few pixels of a small cell cost as much as the pixels, unless unrolled.
    constexpr int kUnrolled = std::is_same_v<T, float> && Vectors > 1 ? 1 : 0;
    if (tables.turns != nullptr)
        visit(Group<T, Vectors, true, 0>(tables, row, lane));
    else if (row.cell == 2)
        visit(Group<T, Vectors, false, 2 * kUnrolled>(tables, row, lane));
    else if (row.cell == 3)
        visit(Group<T, Vectors, false, 3 * kUnrolled>(tables, row, lane));
    else if (row.cell == 4)
        visit(Group<T, Vectors, false, 4 * kUnrolled>(tables, row, lane));
    else if (row.cell == 5)
        visit(Group<T, Vectors, false, 5 * kUnrolled>(tables, row, lane));
    else
        visit(Group<T, Vectors, false, 0>(tables, row, lane));
    return Vectors * kLanes<T>;
}

// Calls visit(group) for groups of at most Most vectors, until all terms are covered.
template <int Most, typename T, typename Visit>
void forGroups(const TermTables<T>& tables, const GridRow<T>& row, const Visit& visit)
{
    for (int lane = 0; lane < tables.width;)
    {
        const int left = (tables.width - lane) / kLanes<T>;
        if (left == 1)
            lane += visitGroup<1>(tables, row, lane, visit);
        else if (left == 2 || left == 4)
            lane += visitGroup<2>(tables, row, lane, visit);
        else
            lane += visitGroup<Most>(tables, row, lane, visit);
    }
}

// A spline's three weights add up to 1, so the middle node gets what the outer two leave.
template <bool Scaled, typename G, typename T>
FBF_NO_INLINE void splatGroup(const G& shared, ptrdiff_t offset, const T* source, T middle)
{
    const G group = shared;
    Vector<T> unfinished[G::kVectors];
    Vector<T> after[G::kVectors];
    for (int v = 0; v < G::kVectors; ++v)
        unfinished[v] = after[v] = zero<T>();

    offset += group.lane;
    const ptrdiff_t count = ptrdiff_t{group.row.cells} * group.cell();
    for (ptrdiff_t x = 0; x < count; x += group.cell(), offset += group.tables.width)
    {
        Vector<T> total[G::kVectors];
        Vector<T> before[G::kVectors];
        for (int v = 0; v < G::kVectors; ++v)
        {
            total[v] = after[v];
            before[v] = after[v] = zero<T>();
        }
        for (ptrdiff_t i = 0; i < group.cell(); ++i)
        {
            const size_t level = group.row.levels[x + i];
            for (int v = 0; v < G::kVectors; ++v)
            {
                Vector<T> term = group.template lookUp<1>(group.tables.terms, level, v, 0);
                if constexpr (Scaled)
                    term = v_mul(term, broadcast(source[x + i] - middle));
                total[v] = v_add(total[v], term);
                before[v] = v_fma(term, group.weightBefore(i), before[v]);
                after[v] = v_fma(term, group.weightAfter(i), after[v]);
            }
        }
        for (int v = 0; v < G::kVectors; ++v)
        {
            const Vector<T> finished = v_add(unfinished[v], before[v]);
            unfinished[v] = v_sub(total[v], v_add(before[v], after[v]));
            for (int i = 0; i < kSplineNodes; ++i)
            {
                T* node = group.row.nodes[i] + offset + v * kLanes<T>;
                v_store(node, v_fma(finished, broadcast(group.row.weights[i]), vx_load(node)));
            }
        }
    }
}

template <typename T>
void splat(const TermTables<T>& tables, const GridRow<T>& row, ptrdiff_t offset, const T* source,
           T middle)
{
    forGroups<3>(tables, row, [&](const auto& group) {
        if (source == nullptr)
            splatGroup<false>(group, offset, source, middle);
        else
            splatGroup<true>(group, offset, source, middle);
    });
}

template <int Vectors, typename T>
CV_ALWAYS_INLINE ptrdiff_t mixVectors(const T* const* rows, const T* weights, int rowCount,
                                      ptrdiff_t at, T* const* results)
{
    Vector<T> sums[kBlurBatch][Vectors];
    for (auto& result : sums)
        for (Vector<T>& sum : result)
            sum = zero<T>();
    for (int i = 0; i < rowCount; ++i, weights += kBlurBatch)
    {
        Vector<T> values[Vectors];
        for (int v = 0; v < Vectors; ++v)
            values[v] = vx_load(rows[i] + at + v * kLanes<T>);
        for (int r = 0; r < kBlurBatch; ++r)
            for (int v = 0; v < Vectors; ++v)
                sums[r][v] = v_fma(values[v], broadcast(weights[r]), sums[r][v]);
    }
    for (int r = 0; r < kBlurBatch; ++r)
        for (int v = 0; v < Vectors; ++v)
            v_store(results[r] + at + v * kLanes<T>, sums[r][v]);
    return Vectors * kLanes<T>;
}

template <typename T>
void mix(const T* const* rows, const T* weights, int rowCount, const Runs& runs, T* const* results)
{
    for (int run = 0; run < runs.count; ++run)
    {
        const ptrdiff_t end = run * runs.step + runs.length;
        for (ptrdiff_t at = run * runs.step; at < end;)
        {
            const ptrdiff_t left = (end - at) / kLanes<T>;
            if (left == 1)
                at += mixVectors<1>(rows, weights, rowCount, at, results);
            else if (left == 2 || left == 4)
                at += mixVectors<2>(rows, weights, rowCount, at, results);
            else
                at += mixVectors<3>(rows, weights, rowCount, at, results);
        }
    }
}

// Halves the lanes of two sums, and lays them side by side.
template <typename V>
CV_ALWAYS_INLINE V fold(const V& first, const V& second)
{
    return v_add(v_combine_low(first, second), v_combine_high(first, second));
}

template <int Sets, bool Adds, typename G, typename T>
FBF_NO_INLINE void sliceGroup(const G& shared, const ptrdiff_t* offsets, T* folded)
{
    const G group = shared;
    ptrdiff_t at = offsets[0] + group.lane;
    const ptrdiff_t setStride = offsets[1] - offsets[0];
    constexpr int kCount = Sets * G::kVectors;
    // The nodes of the present cell and the next, and the differences on either side of the first.
    Vector<T> node[kCount];
    Vector<T> next[kCount];
    Vector<T> toLast[kCount];
    Vector<T> fromNext[kCount];
    const auto advance = [&]() {
        for (int j = 0; j < kCount; ++j)
        {
            const ptrdiff_t offset = at + j / G::kVectors * setStride + j % G::kVectors * kLanes<T>;
            node[j] = next[j];
            next[j] = v_mul(vx_load(group.row.nodes[0] + offset), broadcast(group.row.weights[0]));
            for (int i = 1; i < kSplineNodes; ++i)
                next[j] = v_fma(vx_load(group.row.nodes[i] + offset),
                                broadcast(group.row.weights[i]), next[j]);
            toLast[j] = fromNext[j];
            fromNext[j] = v_sub(node[j], next[j]);
        }
        at += group.tables.width;
    };
    for (int j = 0; j < kCount; ++j)
        next[j] = fromNext[j] = zero<T>();
    advance();
    advance();

    const unsigned* levels = group.row.levels;
    for (const unsigned* end = levels + group.row.cells * group.cell(); levels < end;
         levels += group.cell())
    {
        advance();
        for (ptrdiff_t i = 0; i < group.cell(); ++i, folded += kLanes<T>)
        {
            const size_t level = levels[i];
            Vector<T> sums[2];
            for (int v = 0; v < G::kVectors; ++v)
            {
                for (int sum = 0; sum < 2; ++sum)
                {
                    const int j = sum % Sets * G::kVectors + v;
                    const Vector<T> terms = v_sub(v_fma(toLast[j], group.weightBefore(i), node[j]),
                                                  v_mul(fromNext[j], group.weightAfter(i)));
                    const Vector<T> factor = group.template lookUp<2>(group.tables.factors, level,
                                                                      v, Sets == 1 ? sum : 0);
                    sums[sum] = v == 0 ? v_mul(terms, factor) : v_fma(terms, factor, sums[sum]);
                }
            }
            const Vector<T> both = fold(sums[0], sums[1]);
            v_store(folded, Adds ? v_add(both, vx_load(folded)) : both);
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
            forGroups<3>(tables, part, [&](const auto& group) {
                if (group.lane == 0)
                    sliceGroup<1, false>(group, starts, work);
                else
                    sliceGroup<1, true>(group, starts, work);
            });
        else
            forGroups<2>(tables, part, [&](const auto& group) {
                if (group.lane == 0)
                    sliceGroup<2, false>(group, starts, work);
                else
                    sliceGroup<2, true>(group, starts, work);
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
