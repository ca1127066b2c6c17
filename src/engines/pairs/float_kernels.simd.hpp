// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/pass.simd.inl.hpp"
#include "engines/taps/range_weights.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

FloatPairKernels floatPairKernels(const PairShape& shape);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

using FineWeight = GaussianWeight<float, Precision::Fine>;

template <bool Euclidean>
class FloatArithmetic
{
public:
    using Lane = float;
    using Format = float;
    using Values = v_float32;
    using Distances = v_float32; // squared, if they are Euclidean

    explicit FloatArithmetic(float inverseWidth)
        : rate_(broadcast(static_cast<float>(FineWeight::kRate) * inverseWidth))
    {
    }

    static v_float32 all(float value) { return broadcast(value); }
    static v_float32 add(const v_float32& a, const v_float32& b) { return v_add(a, b); }
    static v_float32 subtract(const v_float32& a, const v_float32& b) { return v_sub(a, b); }
    static v_float32 summable(const v_float32& weight) { return weight; }

    static v_float32 addProduct(const v_float32& sum, const v_float32& a, const v_float32& b)
    {
        return v_fma(a, b, sum);
    }

    template <int Channels>
    v_float32 distance(const v_float32* differences) const
    {
        if constexpr (Euclidean)
        {
            v_float32 square = zero<float>();
            for (int c = 0; c < Channels; ++c)
                square = v_fma(v_mul(differences[c], rate_), v_mul(differences[c], rate_), square);
            return square;
        }
        v_float32 sum = Channels == 1 ? differences[0] : v_abs(differences[0]);
        for (int c = 1; c < Channels; ++c)
            sum = v_add(sum, v_abs(differences[c]));
        return v_mul(sum, rate_);
    }

    template <int Count>
    CV_ALWAYS_INLINE static void weigh(const v_float32 (&distances)[Count],
                                       const v_float32 (&decays)[Count],
                                       v_float32 (&weights)[Count])
    {
        for (int i = 0; i < Count; ++i)
            weights[i] = Euclidean ? FineWeight::ofSquare({}, distances[i], decays[i])
                                   : FineWeight::ofDistance({}, distances[i], decays[i]);
    }

private:
    v_float32 rate_;
};

void finishFloats(float* lowerSums, float* upperSums, int channels, int count, float* changes)
{
    const ptrdiff_t weights = channels * kPairPlane;
    const v_float32 one = broadcast(1.0F);
    for (ptrdiff_t x = 0; x < count; x += kLanes<float>)
    {
        const v_float32 others =
            v_add(vx_load(lowerSums + weights + x), vx_load(upperSums + weights + x));
        const v_float32 inverse = v_div(one, v_add(one, others));
        v_store(lowerSums + weights + x, zero<float>());
        v_store(upperSums + weights + x, zero<float>());
        for (ptrdiff_t at = x; at < weights; at += kPairPlane)
        {
            v_store(changes + at,
                    v_mul(v_sub(vx_load(lowerSums + at), vx_load(upperSums + at)), inverse));
            v_store(lowerSums + at, zero<float>());
            v_store(upperSums + at, zero<float>());
        }
    }
}

} // namespace

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
FloatPairKernels floatPairKernels(const PairShape& shape)
{
    CV_DbgAssert(hasPairKernels(shape));
    using Plain = FloatArithmetic<false>;
    FloatPairKernels kernels{{}, FineWeight::kDecayOffset, finishFloats};
    withUsualChannels(shape.source, [&](auto source) {
        constexpr int kSource = decltype(source)::value;
        if (shape.euclidean)
            listPasses<FloatArithmetic<true>, 3, 3, false>(kernels.addPairs);
        else if (!shape.joint)
            listPasses<Plain, kSource, kSource, false>(kernels.addPairs);
        else if constexpr (kSource < 4)
            (shape.guide == 1 ? listPasses<Plain, 1, kSource, true>
                              : listPasses<Plain, 3, kSource, true>)(kernels.addPairs);
    });
    return kernels;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
