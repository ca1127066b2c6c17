// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/kernels/frames.simd.inl.hpp"
#include "engines/grid/kernels/mix.simd.inl.hpp"
#include "engines/grid/kernels/slice.simd.inl.hpp"
#include "engines/grid/kernels/splat.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
GridKernels<T> gridKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

template <typename T>
void subtract(T* values, int count, T amount)
{
    for (int x = 0; x < count; x += kLanes<T>)
        v_store(values + x, v_sub(vx_load(values + x), broadcast(amount)));
}

template <typename T>
Extremes<T> extremes(const T* values)
{
    const Vector<T> missing = broadcast(kMissing<T>);
    Vector<T> low = missing;
    Vector<T> high = broadcast(-kMissing<T>);
    for (int x = 0; x < kFoldChunk; x += kLanes<T>)
    {
        const Vector<T> value = vx_load(values + x);
        low = v_min(low, value);
        high = v_select(v_lt(value, missing), v_max(high, value), high);
    }
    if constexpr (std::is_same_v<T, float>)
        return {v_reduce_min(low), v_reduce_max(high)};
    else
    {
        T lows[kLanes<T>];
        T highs[kLanes<T>];
        v_store(lows, low);
        v_store(highs, high);
        for (int i = 1; i < kLanes<T>; ++i)
        {
            lows[0] = lows[i] < lows[0] ? lows[i] : lows[0];
            highs[0] = highs[i] > highs[0] ? highs[i] : highs[0];
        }
        return {lows[0], highs[0]};
    }
}

template <typename T>
void shift(T* values, T from, T to)
{
    for (int x = 0; x < kFoldChunk; x += kLanes<T>)
    {
        const Vector<T> value = vx_load(values + x);
        const Vector<T> moved = v_add(v_sub(value, broadcast(from)), broadcast(to));
        v_store(values + x, v_select(v_lt(value, broadcast(kMissing<T>)), moved, value));
    }
}

template <typename T>
void interpolate(const T* const* rows, const T* weights, const RowParts& parts, T* result)
{
    const ptrdiff_t length = parts.length;
    CV_DbgAssert(length > 0 && length % kLanes<T> == 0);
    const T* from[kSplineNodes];
    Vector<T> factors[kSplineNodes];
    for (int i = 0; i < kSplineNodes; ++i)
    {
        from[i] = rows[i] + parts.offset;
        factors[i] = broadcast(weights[i]);
    }
    const auto step = [&](ptrdiff_t at) {
        Vector<T> sum = v_mul(vx_load(from[0] + at), factors[0]);
        for (int i = 1; i < kSplineNodes; ++i)
            sum = v_fma(vx_load(from[i] + at), factors[i], sum);
        v_store(result + at, sum);
    };
    if (parts.starts != nullptr)
    {
        for (const int *start = parts.starts, *end = start + parts.count; start < end; ++start)
            step(*start);
        return;
    }
    CV_DbgAssert(parts.count == 1);
    // The loop takes two vectors at a time, and may leave the last.
    step(length - kLanes<T>);
    for (ptrdiff_t at = 0; at + 2 * kLanes<T> <= length; at += 2 * kLanes<T>)
    {
        step(at);
        step(at + kLanes<T>);
    }
}

template <typename T>
bool divide(const TermTables<T>& tables, const Trust& trust, const T* guide, const T* weights,
            const T* sums, const T* source, int count, T* changes)
{
    if (tables.hasBells)
    {
        // Only a missing pixel has no weight.
        for (int x = 0; x < count; x += kLanes<T>)
        {
            const Vector<T> weight = vx_load(weights + x);
            Vector<T> change = v_div(vx_load(sums + x), v_max(weight, broadcast(T(1e-20))));
            if (source != nullptr)
                change = v_and(v_gt(weight, zero<T>()), v_sub(change, vx_load(source + x)));
            v_store(changes + x, change);
        }
        return true;
    }
    const Vector<T> constant = broadcast(tables.constantWeight);
    const Vector<T> floor = broadcast(static_cast<T>(trust.floor));
    const Vector<T> slope = broadcast(static_cast<T>(trust.slope));
    const Vector<T> missing = broadcast(kMissing<T>);
    Vector<T> anyDoubt = zero<T>();
    for (int x = 0; x < count; x += kLanes<T>)
    {
        const Vector<T> weight = v_add(vx_load(weights + x), constant);
        Vector<T> change = v_div(vx_load(sums + x), v_max(weight, floor));
        if (source != nullptr)
            change = v_sub(change, vx_load(source + x));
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
    return {kLanes<T>,    findEntries<T>, subtract<T>, extremes<T>,    shift<T>,
            sumFrames<T>, splat<T>,       mix<T>,      interpolate<T>, includeWindows<T>,
            locate<T>,    slice<T>,       divide<T>};
}

template GridKernels<float> gridKernels();
template GridKernels<double> gridKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
