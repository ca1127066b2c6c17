// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/fill_kernels.hpp"
#include "engines/taps/range_weights.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
FillKernel<T> fillKernel(const TapShape& shape);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// The range weight times 2^-decay, between a vector of holes and one known pixel.
template <typename T, typename Range>
CV_ALWAYS_INLINE Vector<T> likeness(const Weighing<T>& range, int channels, const T* holes,
                                    const T* known, ptrdiff_t stride, const Vector<T>& decay)
{
    const Vector<T> rate = broadcast(T(Range::kRate) * range.inverseWidth);
    const auto step = [&](int c) {
        return v_sub(vx_load(holes + c * kBatchSize), broadcast(known[c * stride]));
    };
    if (channels == 1)
        return Range::ofDistance(range, v_mul(step(0), rate), decay);
    Vector<T> sum = zero<T>();
    if (range.shape.euclidean)
    {
        for (int c = 0; c < channels; ++c)
            sum = v_fma(v_mul(step(c), rate), v_mul(step(c), rate), sum);
        return Range::ofSquare(range, sum, decay);
    }
    sum = v_abs(step(0));
    for (int c = 1; c < channels; ++c)
        sum = v_add(sum, v_abs(step(c)));
    return Range::ofDistance(range, v_mul(sum, rate), decay);
}

// Guide and Source are counts of channels, or 0 for any.
template <typename T, Precision P, typename Range = GaussianWeight<T, P>, int Guide = 0,
          int Source = 0>
void addKnown(const FillWeighing<T>& weighing, const KnownPixels<T>& known, T* batch)
{
    using Spatial = GaussianWeight<T, P>;
    static_assert(Spatial::kDecayOffset == Range::kDecayOffset);
    constexpr double kFloorDecay = 13.287712379549449; // -log2(kFillFloor)
    const int guides = Guide > 0 ? Guide : weighing.range.shape.guideChannels;
    const int sources = Source > 0 ? Source : weighing.range.shape.sourceChannels;
    const bool inDisc = weighing.squaredRadius > 0;

    for (T* holes = batch; holes < batch + kBatchSize; holes += kLanes<T>)
    {
        const auto plane = [=](int index) { return holes + index * kBatchSize; };
        const Vector<T> dy = v_sub(vx_load(plane(kHoleY)), broadcast(known.y));
        const Vector<T> rowSquare = v_mul(dy, dy);
        Vector<T> least = vx_load(plane(kLeastDecay));
        // A row is summed apart, which keeps the rounding of a large window small.
        Vector<T> weights = zero<T>();
        Vector<T> sums[Source > 0 ? Source : CV_CN_MAX];
        for (int c = 0; c < sources; ++c)
            sums[c] = zero<T>();

        for (int i = 0; i < known.count; ++i)
        {
            const T* x = known.xs + known.indices[i];
            const Vector<T> dx = v_sub(vx_load(plane(kHoleX)), broadcast(*x));
            const Vector<T> square = v_fma(dx, dx, rowSquare);
            Vector<T> decay =
                v_fma(square, broadcast(weighing.decayPerSquare), broadcast(known.frameDecay));
            if (inDisc)
                decay = v_select(v_le(weighing.square ? v_max(v_mul(dx, dx), rowSquare) : square,
                                      broadcast(weighing.squaredRadius)),
                                 decay, broadcast(T(kNoneFound)));
            least = v_min(least, decay);
            if (inDisc)
                decay = v_sub(decay, vx_load(plane(kBaseDecay)));
            decay = v_add(decay, broadcast(Spatial::kDecayOffset));

            const Vector<T> weight =
                v_add(likeness<T, Range>(weighing.range, guides, plane(kValueSums + sources),
                                         x + known.stride, known.stride, decay),
                      Spatial::ofSquare(weighing.range, broadcast(T(kFloorDecay)), decay));
            weights = v_add(weights, weight);
            for (int c = 0; c < sources; ++c)
                sums[c] = v_fma(weight, broadcast(x[(1 + guides + c) * known.stride]), sums[c]);
        }
        v_store(plane(kLeastDecay), least);
        v_store(plane(kWeightSum), v_add(vx_load(plane(kWeightSum)), weights));
        for (int c = 0; c < sources; ++c)
            v_store(plane(kValueSums + c), v_add(vx_load(plane(kValueSums + c)), sums[c]));
    }
}

} // namespace

template <typename T>
FillKernel<T> fillKernel(const TapShape& shape)
{
    if (shape.kernel != FBF_RANGE_GAUSSIAN)
        return addKnown<T, Precision::Full, OtherWeight<T>>;
    if constexpr (std::is_same_v<T, float>)
    {
        using Fine = GaussianWeight<float, Precision::Fine>;
        if (shape.precision == Precision::Fine && shape.sourceChannels == 1)
        {
            if (shape.guideChannels == 1)
                return addKnown<T, Precision::Fine, Fine, 1, 1>;
            if (shape.guideChannels == 3)
                return addKnown<T, Precision::Fine, Fine, 3, 1>;
        }
        if (shape.precision == Precision::Fine)
            return addKnown<T, Precision::Fine>;
    }
    return addKnown<T, Precision::Full>;
}

template FillKernel<float> fillKernel(const TapShape&);
template FillKernel<double> fillKernel(const TapShape&);

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
