// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_LOOKUP_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_LOOKUP_SIMD_INL_HPP

// From guide values to the rows of the grid's tables, in vector form.

#include "engines/grid/kernels/grid_kernels.hpp"
#include "range/fits/bells.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <int Value>
using Constant = std::integral_constant<int, Value>;

// Loops that store vectors copy their structs, since the compiler must assume that such a store changes
// any original.

template <typename T>
inline v_int32 levelsOf(const TermTables<T>& tables, const T* guide)
{
    const Vector<T> level = v_fma(v_sub(vx_load(guide), broadcast(tables.low)),
                                  broadcast(tables.levelsPerUnit), broadcast(tables.lowLevel));
    // A value under the tables' range would index memory before them.
    CV_DbgAssert(!v_check_any(v_lt(level, broadcast(T(-0.5)))));
    return v_round(v_min(level, broadcast(static_cast<T>(tables.missingLevel))));
}

template <typename T>
inline v_int32 entriesOf(const TermTables<T>& tables, const v_int32& levels)
{
    const v_int32 rowStep = vx_setall_s32(tables.rowStep);
    if (tables.bells.period == 0)
        return v_mul(levels, rowStep);
    const v_int32 bell = v_trunc(v_mul(v_add(v_cvt_f32(levels), broadcast(0.5F)),
                                       broadcast(static_cast<float>(tables.bells.perLevel))));
    const v_int32 phase = v_sub(levels, v_mul(bell, vx_setall_s32(tables.bells.period)));
    return v_sub(v_mul(phase, rowStep), bell);
}

template <typename T>
void findEntries(const TermTables<T>& shared, const T* guide, int count, int* entries)
{
    const TermTables<T> tables = shared;
    for (int x = 0; x < count; x += kLanes<T>)
        v_store(entries + x, entriesOf(tables, levelsOf(tables, guide + x)));
}

// In spacings from the first bell.
inline v_float32 placesOf(const BellPlaces<float>& bells, const v_int32& levels)
{
    return v_fma(v_cvt_f32(levels), broadcast(bells.perLevel), broadcast(bells.first));
}

// Truncated, this is the first of the kBellWindow bells that are nearest to each place.
inline v_float32 windowStarts(const BellPlaces<float>& bells, const v_float32& places)
{
    const v_float32 centred = v_sub(places, broadcast(0.5F * kBellWindow - 1));
    return v_min(v_max(centred, broadcast(static_cast<float>(bells.firstHeld))),
                 broadcast(static_cast<float>(bells.lastStart)));
}

template <typename T>
void includeWindows([[maybe_unused]] const TermTables<T>& tables, [[maybe_unused]] const T* guide,
                    [[maybe_unused]] int count, [[maybe_unused]] T* starts,
                    [[maybe_unused]] T* ends)
{
    if constexpr (std::is_same_v<T, float>)
    {
        for (int x = 0; x < count; x += kLanes<float>)
        {
            const v_float32 start = v_cvt_f32(v_trunc(
                windowStarts(tables.bells, placesOf(tables.bells, levelsOf(tables, guide + x)))));
            const v_float32 end = v_add(start, broadcast(float{kBellWindow}));
            // A missing pixel has the last start of all, so only the ends must ignore it.
            const v_float32 present = v_lt(vx_load(guide + x), broadcast(kMissing<float>));
            v_store(starts + x, v_min(vx_load(starts + x), start));
            v_store(ends + x, v_max(vx_load(ends + x), v_and(present, end)));
        }
    }
}

inline void locateAmongBells(const TermTables<float>& shared, const float* guide,
                             const SliceRow<float>& pixels)
{
    const TermTables<float> tables = shared;
    const SliceRow<float> row = pixels;
    const BellPlaces<float>& bells = tables.bells;
    CV_DbgAssert(bells.lastStart + kBellWindow <= bells.firstHeld + tables.width);
    for (int x = 0; x < row.count; x += kLanes<float>)
    {
        const v_int32 levels = levelsOf(tables, guide + x);
        const v_float32 place = placesOf(bells, levels);
        const v_int32 start = v_trunc(windowStarts(bells, place));
        v_float32 difference =
            v_mul(v_sub(v_cvt_f32(start), place), broadcast(bells.differencePerBell));
        if (bells.ripple != nullptr)
        {
            const v_int32 index = v_sub(levels, v_mul(start, vx_setall_s32(bells.period)));
            difference = v_sub(difference,
                               v_lut(bells.ripple, v_min(index, vx_setall_s32(bells.lastRipple))));
        }
        v_store(row.entries + x, v_add(entriesOf(tables, levels), start));
        v_store(row.windows + x,
                v_add(vx_load(row.firstNodes + x), v_sub(start, vx_setall_s32(bells.firstHeld))));
        v_store(row.firstDifferences + x, difference);
    }
}

template <typename T>
void locate(const TermTables<T>& tables, const T* guide, const SliceRow<T>& row)
{
    if constexpr (std::is_same_v<T, float>)
        if (tables.hasBells)
            return locateAmongBells(tables, guide, row);
    findEntries(tables, guide, row.count, row.entries);
}

// Calls visit(a constant): the cell's size if that is small enough to gain from unrolling, or else 0.
template <typename Visit>
inline void withCell(int cell, const Visit& visit)
{
    [[maybe_unused]] const auto tryEach = [&](auto... known) {
        return ((cell == known ? (visit(known), true) : false) || ...);
    };
    if constexpr (kSpecialises)
        if (tryEach(Constant<2>(), Constant<3>(), Constant<4>(), Constant<5>(), Constant<6>()))
            return;
    visit(Constant<0>());
}

// Doubles are rare, and have only the General loops, which serve any tables.
template <typename T>
constexpr bool kHasPlainLoops = std::is_same_v<T, float>;

// One vector of the row at `entry`, from `lane` on.
template <bool General, typename T>
CV_ALWAYS_INLINE Vector<T> lookUp(const TermTables<T>& tables, const T* table, ptrdiff_t entry,
                                  ptrdiff_t lane)
{
    if (General && tables.turns != nullptr)
    {
        const ptrdiff_t width = tables.width;
        const T* nearby = table + (entry >> tables.shift) * 2 * width + lane;
        const T* turn = tables.turns + (entry & ((1 << tables.shift) - 1)) * 2 * width + lane;
        return v_fma(vx_load(nearby), vx_load(turn),
                     v_mul(vx_load(nearby + width), vx_load(turn + width)));
    }
    return vx_load(table + entry + lane);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
