// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/lattice.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape);

EnlargeRow enlargeRowKernel(int guideChannels);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// The most columns, and rows, that are taken at once.
constexpr int kSide = 32;

// From holes to each of a few columns or rows: the squared distance, and the spatial weight of that.
template <typename T>
struct AxisWeights
{
    Vector<T> squares[kSide][kInStep<T>];
    Vector<T> weights[kSide][kInStep<T>];

    CV_ALWAYS_INLINE AxisWeights(const T* holes, T first, T spacing, int count, T rate, T decay)
    {
        for (int i = 0; i < count; ++i)
        {
            for (int v = 0; v < kInStep<T>; ++v)
            {
                const Vector<T> step =
                    v_sub(vx_load(holes + v * kLanes<T>), broadcast(first + i * spacing));
                squares[i][v] = v_mul(step, step);
                weights[i][v] =
                    weightOfDecay<T>(v_fma(squares[i][v], broadcast(rate), broadcast(decay)));
            }
        }
    }
};

// The range weights, with their floor, between holes and a known pixel. Guide is the count of channels
// under the L1 distance, or 0 for any count and distance.
template <typename T, typename Range, int Guide>
CV_ALWAYS_INLINE void weighRange(const Weighing<T>& range, const Vector<T>& rate, const T* holes,
                                 ptrdiff_t holeStride, const T* known, ptrdiff_t stride,
                                 Vector<T> (&weights)[kInStep<T>])
{

    const bool euclidean = Guide == 0 && range.shape.euclidean;
    for (Vector<T>& sum : weights)
        sum = zero<T>();
    for (int c = 0; c < (Guide > 0 ? Guide : range.shape.guideChannels); ++c)
    {
        const Vector<T> value = broadcast(known[c * stride]);
        for (int v = 0; v < kInStep<T>; ++v)
        {
            const Vector<T> step = v_sub(value, vx_load(holes + c * holeStride + v * kLanes<T>));
            if (euclidean)
                weights[v] = v_fma(v_mul(step, rate), v_mul(step, rate), weights[v]);
            else
                weights[v] = Guide == 1 ? step
                             : c == 0   ? v_abs(step)
                                        : v_add(weights[v], v_abs(step));
        }
    }
    const Vector<T> decay = broadcast(Range::kDecayOffset);
    for (Vector<T>& weight : weights)
        weight = euclidean ? weight : v_mul(weight, rate);
    for (Vector<T>& weight : weights)
    {
        if constexpr (Guide > 0)
            weight = weightOfFixedPoint(v_fma(weight, weight, decay),
                                        broadcast(static_cast<T>(kFillFloor)));
        else
            weight = v_add(euclidean ? Range::ofSquare(range, weight, decay)
                                     : Range::ofDistance(range, weight, decay),
                           broadcast(static_cast<T>(kFillFloor)));
    }
}

// The largest squared distance along a row that is still in the window; negative if none is.
template <typename T>
CV_ALWAYS_INLINE Vector<T> rowLimit(const FillWeighing<T>& weighing, const Vector<T>& rowSquare)
{
    const Vector<T> squaredRadius =
        broadcast(weighing.squaredRadius > 0 ? weighing.squaredRadius : T(kNoneFound / 2));
    if (weighing.square)
        return v_select(v_le(rowSquare, squaredRadius), squaredRadius, broadcast(T(-1)));
    return v_sub(squaredRadius, rowSquare);
}

// For up to kSide columns and rows from (left, top). Source is the count of channels, or 0 for any. Unless it is
// Rebased, a spatial weight is the product of one for the column and one for the row.
template <typename T, typename Range, bool Rebased, int Guide, int Source, bool InWindow>
void addBlock(const FillWeighing<T>& shared, const KnownPixels<T>& all, int left, int top, T* holes,
              ptrdiff_t stride)
{
    // The compiler must assume that a vector store changes the originals.
    const FillWeighing<T> weighing = shared;
    const KnownPixels<T> known{all.values + top * all.rowStride + left,
                               all.planeStride,
                               all.rowStride,
                               all.width - left < kSide ? all.width - left : kSide,
                               all.height - top < kSide ? all.height - top : kSide,
                               all.x + left * weighing.columnSpacing,
                               all.y + top * weighing.rowSpacing,
                               all.frameDecay};
    const Vector<T> rangeRate =
        inRegister(broadcast(T(Range::kRate) * weighing.range.inverseWidth));
    constexpr int kVectors = kInStep<T>;
    const int sources = Source > 0 ? Source : weighing.range.shape.sourceChannels;
    const auto plane = [=](int index, int v) { return holes + index * stride + v * kLanes<T>; };
    const ptrdiff_t toSource =
        (Guide > 0 ? Guide : weighing.range.shape.guideChannels) * known.planeStride;
    const T rate = weighing.decayPerSquare;
    const AxisWeights<T> columns(plane(kHoleX, 0), known.x, weighing.columnSpacing, known.width,
                                 rate, 0);
    const AxisWeights<T> rows(plane(kHoleY, 0), known.y, weighing.rowSpacing, known.height, rate,
                              known.frameDecay);
    const auto spatialWeight = [&](int i, int j, int v) {
        if constexpr (!Rebased)
            return columns.weights[i][v];
        const Vector<T> decay = v_fma(v_add(columns.squares[i][v], rows.squares[j][v]),
                                      broadcast(rate), broadcast(known.frameDecay));
        return weightOfDecay<T>(v_max(v_sub(decay, vx_load(plane(kBaseDecay, v))), zero<T>()));
    };

    for (int j = 0; j < known.height; ++j)
    {
        Vector<T> limits[kVectors];
        Vector<T> sums[1 + (Source > 0 ? Source : CV_CN_MAX)][kVectors];
        for (int v = 0; v < kVectors; ++v)
        {
            limits[v] = rowLimit(weighing, rows.squares[j][v]);
            for (int c = 0; c <= sources; ++c)
                sums[c][v] = zero<T>();
        }
        const T* pixel = known.values + j * known.rowStride;
        for (int i = 0; i < known.width; ++i, ++pixel)
        {
            if (!(*pixel < kMissing<T>))
                continue;
            Vector<T> weights[kVectors];
            weighRange<T, Range, Guide>(weighing.range, rangeRate, plane(kValueSums + sources, 0),
                                        stride, pixel, known.planeStride, weights);
            for (int v = 0; v < kVectors; ++v)
            {
                Vector<T> spatial = spatialWeight(i, j, v);
                if constexpr (InWindow)
                    spatial = v_and(spatial, v_le(columns.squares[i][v], limits[v]));
                sums[0][v] = v_fma(weights[v], spatial, sums[0][v]);
                weights[v] = v_mul(weights[v], spatial);
            }
            for (int c = 0; c < sources; ++c)
                for (int v = 0; v < kVectors; ++v)
                    sums[1 + c][v] =
                        v_fma(weights[v], broadcast(pixel[toSource + c * known.planeStride]),
                              sums[1 + c][v]);
        }
        for (int c = 0; c <= sources; ++c)
            for (int v = 0; v < kVectors; ++v)
                v_store(plane(kWeightSum + c, v),
                        v_fma(sums[c][v], Rebased ? broadcast(T(1)) : rows.weights[j][v],
                              vx_load(plane(kWeightSum + c, v))));
    }
}

// Rows are taken from the middle outwards, so most holes need just one.
template <typename T>
void findNearest(const FillWeighing<T>& weighing, const KnownPixels<T>& known, T* holes,
                 ptrdiff_t stride)
{
    const Vector<T> x = vx_load(holes + kHoleX * stride);
    const Vector<T> y = vx_load(holes + kHoleY * stride);
    const Vector<T> enough = broadcast(weighing.nearEnough);
    Vector<T> least = vx_load(holes + kLeastDecay * stride);
    for (int turn = 0; turn < known.height && v_check_any(v_gt(least, enough)); ++turn)
    {
        const int j = known.height / 2 + (turn % 2 == 0 ? turn / 2 : -1 - turn / 2);
        const T* row = known.values + j * known.rowStride;
        Vector<T> nearest = broadcast(T(kNoneFound));
        Vector<T> dx = v_sub(x, broadcast(known.x));
        for (int i = 0; i < known.width; ++i, dx = v_sub(dx, broadcast(weighing.columnSpacing)))
        {
            const Vector<T> penalty =
                v_and(v_ge(broadcast(row[i]), broadcast(kMissing<T>)), broadcast(T(kNoneFound)));
            nearest = v_min(nearest, v_fma(dx, dx, penalty));
        }
        const Vector<T> dy = v_sub(y, broadcast(known.y + j * weighing.rowSpacing));
        const Vector<T> decay = v_fma(v_fma(dy, dy, nearest), broadcast(weighing.decayPerSquare),
                                      broadcast(known.frameDecay));
        least =
            v_select(v_le(nearest, rowLimit(weighing, v_mul(dy, dy))), v_min(least, decay), least);
    }
    v_store(holes + kLeastDecay * stride, least);
}

template <typename T, typename Range, bool Rebased, int Guide = 0, int Source = 0>
void addKnown(const FillWeighing<T>& weighing, const KnownPixels<T>& known,
              const BatchPlanes<T>& batch)
{
    for (int lane = 0; lane < batch.count; lane += kLanes<T>)
        findNearest(weighing, known, batch.values + lane, batch.stride);

    // Only the commonest shapes have a loop without the window's test.
    const auto add = weighing.squaredRadius > 0
                         ? addBlock<T, Range, Rebased, Guide, Source, true>
                         : addBlock<T, Range, Rebased, Guide, Source, Source == 0>;
    for (int top = 0; top < known.height; top += kSide)
        for (int left = 0; left < known.width; left += kSide)
            for (int lane = 0; lane < batch.count; lane += kInStep<T> * kLanes<T>)
                add(weighing, known, left, top, batch.values + lane, batch.stride);
}

} // namespace

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape)
{
    const auto general = shape.kernel == FBF_RANGE_GAUSSIAN
                             ? addKnown<T, GaussianWeight<T, Precision::Full>, true>
                             : addKnown<T, OtherWeight<T>, true>;
    FillKernels<T> kernels{general, general};
    if constexpr (std::is_same_v<T, float>)
    {
        using Fine = GaussianWeight<float, Precision::Fine>;
        if (shape.kernel != FBF_RANGE_GAUSSIAN || shape.precision != Precision::Fine)
            return kernels;
        kernels.add = addKnown<T, Fine, false>;
        if constexpr (kSpecialises)
        {
            if (shape.sourceChannels == 1 && shape.guideChannels == 1)
                kernels.add = addKnown<T, Fine, false, 1, 1>;
            if (shape.sourceChannels == 1 && shape.guideChannels == 3 && !shape.euclidean)
                kernels.add = addKnown<T, Fine, false, 3, 1>;
        }
    }
    return kernels;
}

template FillKernels<float> fillKernels(const TapShape&);
template FillKernels<double> fillKernels(const TapShape&);

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
EnlargeRow enlargeRowKernel(int guideChannels)
{
    CV_DbgAssert(guideChannels == 1 || guideChannels == 3);
    return guideChannels == 1 ? enlargeRow<1> : enlargeRow<3>;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
