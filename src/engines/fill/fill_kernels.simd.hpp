// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/fill_kernels.hpp"
#include "engines/taps/range_weights.simd.inl.hpp"
#include "rows/pixels.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// The range weight between a vector of holes and a known pixel. Guide is the count of channels under the
// L1 distance, or 0 for any count and distance.
template <typename T, typename Range, int Guide>
class RangeWeight
{
public:
    RangeWeight(const Weighing<T>& range, const T* holes, ptrdiff_t stride)
        : range_(range), rate_(broadcast(T(Range::kRate) * range.inverseWidth)), holes_(holes),
          stride_(stride)
    {
    }

    int channels() const { return Guide > 0 ? Guide : range_.shape.guideChannels; }

    CV_ALWAYS_INLINE Vector<T> operator()(const T* known) const
    {
        const Vector<T> decay = broadcast(Range::kDecayOffset);
        const auto step = [&](int c) {
            return v_sub(vx_load(holes_ + c * kBatchSize), broadcast(known[c * stride_]));
        };
        Vector<T> sum = zero<T>();
        if (Guide == 0 && range_.shape.euclidean)
        {
            for (int c = 0; c < channels(); ++c)
                sum = v_fma(v_mul(step(c), rate_), v_mul(step(c), rate_), sum);
            return Range::ofSquare(range_, sum, decay);
        }
        sum = Guide == 1 ? step(0) : v_abs(step(0));
        for (int c = 1; c < channels(); ++c)
            sum = v_add(sum, v_abs(step(c)));
        return Range::ofDistance(range_, v_mul(sum, rate_), decay);
    }

private:
    const Weighing<T> range_;
    const Vector<T> rate_;
    const T* const holes_;
    const ptrdiff_t stride_;
};

// The most columns that are taken at once.
constexpr int kColumns = 32;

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

// For one vector of holes, and up to kColumns columns. Source is the count of channels, or 0 for
// any. Unless it is Rebased, a spatial weight is the product of one for the column and one for the row.
template <typename T, typename Range, bool Rebased, int Guide, int Source>
void addColumns(const FillWeighing<T>& shared, const KnownPixels<T> known, T* holes)
{
    const FillWeighing<T> weighing = shared;

    const int sources = Source > 0 ? Source : weighing.range.shape.sourceChannels;
    const auto plane = [=](int index) { return holes + index * kBatchSize; };
    const Vector<T> rate = broadcast(weighing.decayPerSquare);
    const RangeWeight<T, Range, Guide> rangeWeight(weighing.range, plane(kValueSums + sources),
                                                   known.planeStride);
    const ptrdiff_t toSource = rangeWeight.channels() * known.planeStride;
    const bool inWindow = weighing.squaredRadius > 0;

    Vector<T> squares[kColumns];
    Vector<T> columnWeights[kColumns];
    for (int i = 0; i < known.width; ++i)
    {
        const Vector<T> dx =
            v_sub(vx_load(plane(kHoleX)), broadcast(known.x + i * weighing.columnSpacing));
        squares[i] = v_mul(dx, dx);
        columnWeights[i] = weightOfDecay<T>(v_mul(squares[i], rate));
    }

    for (int j = 0; j < known.height; ++j)
    {
        const Vector<T> dy =
            v_sub(vx_load(plane(kHoleY)), broadcast(known.y + j * weighing.rowSpacing));
        const Vector<T> rowSquare = v_mul(dy, dy);
        const Vector<T> limit = rowLimit(weighing, rowSquare);
        const auto decayAt = [&](const Vector<T>& square) {
            return v_fma(v_add(square, rowSquare), rate, broadcast(known.frameDecay));
        };

        Vector<T> nearest = broadcast(T(kNoneFound));
        Vector<T> weights = zero<T>();
        Vector<T> sums[Source > 0 ? Source : CV_CN_MAX];
        for (int c = 0; c < sources; ++c)
            sums[c] = zero<T>();
        const T* pixel = known.values + j * known.rowStride;
        for (int i = 0; i < known.width; ++i, ++pixel)
        {
            if (!(*pixel < kMissing<T>))
                continue;
            nearest = v_min(nearest, squares[i]);
            Vector<T> spatial = columnWeights[i];
            if constexpr (Rebased)
                spatial = weightOfDecay<T>(
                    v_max(v_sub(decayAt(squares[i]), vx_load(plane(kBaseDecay))), zero<T>()));
            if (inWindow)
                spatial = v_and(spatial, v_le(squares[i], limit));
            const Vector<T> weight =
                v_mul(spatial, v_add(rangeWeight(pixel), broadcast(T(kFillFloor))));
            weights = v_add(weights, weight);
            for (int c = 0; c < sources; ++c)
                sums[c] =
                    v_fma(weight, broadcast(pixel[toSource + c * known.planeStride]), sums[c]);
        }

        const Vector<T> least = vx_load(plane(kLeastDecay));
        v_store(plane(kLeastDecay),
                v_select(v_le(nearest, limit), v_min(least, decayAt(nearest)), least));
        const Vector<T> rowWeight =
            Rebased ? broadcast(T(1)) : weightOfDecay<T>(decayAt(zero<T>()));
        v_store(plane(kWeightSum), v_fma(weights, rowWeight, vx_load(plane(kWeightSum))));
        for (int c = 0; c < sources; ++c)
            v_store(plane(kValueSums + c),
                    v_fma(sums[c], rowWeight, vx_load(plane(kValueSums + c))));
    }
}

template <typename T, typename Range, bool Rebased, int Guide = 0, int Source = 0>
void addKnown(const FillWeighing<T>& weighing, const KnownPixels<T>& known, T* batch)
{
    for (int first = 0; first < known.width; first += kColumns)
    {
        KnownPixels<T> part = known;
        part.values += first;
        part.width = known.width - first < kColumns ? known.width - first : kColumns;
        part.x += first * weighing.columnSpacing;
        for (T* holes = batch; holes < batch + kBatchSize; holes += kLanes<T>)
            addColumns<T, Range, Rebased, Guide, Source>(weighing, part, holes);
    }
}

} // namespace

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape)
{
    const auto general = shape.kernel == FBF_RANGE_GAUSSIAN
                             ? addKnown<T, GaussianWeight<T, Precision::Full>, true>
                             : addKnown<T, OtherWeight<T>, true>;
    if constexpr (std::is_same_v<T, float>)
    {
        using Fine = GaussianWeight<float, Precision::Fine>;
        if (shape.kernel != FBF_RANGE_GAUSSIAN || shape.precision != Precision::Fine)
            return {general, general};
        if constexpr (kSpecialises)
            if (shape.sourceChannels == 1 &&
                (shape.guideChannels == 1 || (shape.guideChannels == 3 && !shape.euclidean)))
                return {shape.guideChannels == 1 ? addKnown<T, Fine, false, 1, 1>
                                                 : addKnown<T, Fine, false, 3, 1>,
                        general};
        return {addKnown<T, Fine, false>, general};
    }
    else
        return {general, general};
}

template FillKernels<float> fillKernels(const TapShape&);
template FillKernels<double> fillKernels(const TapShape&);

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
