// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_LATTICE_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_LATTICE_SIMD_INL_HPP

// Enlarging by whole ratios, in vector form.

#include "engines/fill/fill_kernels.hpp"
#include "engines/taps/range_weights.simd.inl.hpp"
#include "rows/pixels.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Two vectors of holes advance in step where a batch has them: they share the loop, and hide each
// other's latency.
template <typename T>
constexpr int kInStep = kLanes<T> < kBatchSize ? 2 : 1;

// Whether each pixel has a guide, and a known pixel in reach. The first tap mostly tells.
template <int Guide>
CV_ALWAYS_INLINE v_float32 isInReach(const LatticeRow& row, ptrdiff_t x)
{
    const float* floors = row.known + (Guide + 1) * row.planeStride + x;
    const v_float32 guided = v_lt(vx_load(row.guide + x), broadcast(kMissing<float>));
    const v_float32 least = broadcast(row.reachWeight * static_cast<float>(kFillFloor));
    v_float32 heaviest = v_select(guided, zero<float>(), least);
    for (const LatticeTap *tap = row.taps, *end = tap + row.groups * kTapGroup;
         tap < end && v_check_any(v_lt(heaviest, least)); ++tap)
    {
        const v_float32 spatial =
            v_mul(vx_load(row.columnWeights + tap->column + x), broadcast(tap->rowWeight));
        heaviest = v_max(heaviest, v_mul(spatial, vx_load(floors + tap->offset)));
    }
    return v_and(guided, v_ge(heaviest, least));
}

template <int Guide>
class LatticeSums
{
public:
    static constexpr int kVectors = kInStep<float>;

    LatticeSums(const LatticeRow& row, ptrdiff_t x) : row_(row), x_(x)
    {
        for (int v = 0; v < kVectors; ++v)
            weights[v] = sums[v] = zero<float>();
    }

    CV_ALWAYS_INLINE void add(const LatticeTap& tap, const v_float32& rate)
    {
        using Fine = GaussianWeight<float, Precision::Fine>;
        const auto known = [&](ptrdiff_t plane, int v) {
            return vx_load(row_.known + x_ + tap.offset + plane * row_.planeStride +
                           v * kLanes<float>);
        };
        v_float32 values[kVectors];
        for (ptrdiff_t c = 0; c < Guide; ++c)
        {
            for (int v = 0; v < kVectors; ++v)
            {
                const v_float32 step =
                    v_sub(vx_load(row_.guide + x_ + c * row_.planeStride + v * kLanes<float>),
                          known(c, v));
                values[v] = Guide == 1 ? step
                            : c == 0   ? v_abs(step)
                                       : v_add(values[v], v_abs(step));
            }
        }
        for (v_float32& value : values)
            value = v_mul(value, rate);
        for (int v = 0; v < kVectors; ++v)
            values[v] = weightOfFixedPoint(
                v_fma(values[v], values[v], broadcast(Fine::kDecayOffset)), known(Guide + 1, v));
        for (int v = 0; v < kVectors; ++v)
        {
            const v_float32 column =
                vx_load(row_.columnWeights + tap.column + x_ + v * kLanes<float>);
            const v_float32 weight = v_mul(values[v], v_mul(column, broadcast(tap.rowWeight)));
            weights[v] = v_add(weights[v], weight);
            sums[v] = v_fma(weight, known(Guide, v), sums[v]);
        }
    }

    v_float32 weights[kVectors];
    v_float32 sums[kVectors];

private:
    const LatticeRow& row_;
    const ptrdiff_t x_;
};

template <int Guide>
void enlargeRow(const LatticeRow& shared, int count, float* means)
{
    // The compiler must assume that a vector store changes the original.
    const LatticeRow row = shared;
    constexpr int kVectors = kInStep<float>;
    constexpr auto kRate = static_cast<float>(GaussianWeight<float, Precision::Fine>::kRate);
    const v_float32 rate = broadcast(kRate * row.inverseWidth);
    for (ptrdiff_t x = 0; x < count; x += kVectors * kLanes<float>)
    {
        v_float32 inReach[kVectors];
        for (int v = 0; v < kVectors; ++v)
            inReach[v] = isInReach<Guide>(row, x + v * kLanes<float>);
        const float* need = row.needs + x / kBatchSize * 3;
        LatticeSums<Guide> total(row, x);
        for (ptrdiff_t group = 0; group < row.groups; ++group)
        {
            for (int i = 0; i < kTapGroup; ++i)
                total.add(row.taps[group * kTapGroup + i], rate);
            const float byWhole = row.tails[group] * need[0];
            const float byNear = row.tails[group] * need[1] + need[2];
            const v_float32 needed = broadcast(byWhole < byNear ? byWhole : byNear);
            v_float32 light = v_and(inReach[0], v_lt(total.weights[0], needed));
            for (int v = 1; v < kVectors; ++v)
                light = v_or(light, v_and(inReach[v], v_lt(total.weights[v], needed)));
            if (!v_check_any(light))
                break;
        }
        for (int v = 0; v < kVectors; ++v)
            v_store(means + x + v * kLanes<float>,
                    v_select(inReach[v],
                             v_div(total.sums[v], v_max(total.weights[v], broadcast(1e-30F))),
                             broadcast(kMissing<float>)));
    }
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
