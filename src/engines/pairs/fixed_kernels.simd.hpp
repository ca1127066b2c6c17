// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/quantised_rows.simd.inl.hpp"
#include "engines/taps/fixed_weight.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

FixedPairKernels fixedPairKernels(const FixedFormat& format);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// Sums wrap around, which is quicker than to saturate. The schedule spills them before they would.
class FixedArithmetic
{
public:
    using Lane = short;
    using Format = FixedFormat;
    using Values = v_int16;
    using Distances = v_uint16;

    explicit FixedArithmetic(const FixedFormat& format)
        : weight_(format.gaussian), weightScale_(vx_setall_s16(format.weightScale))
    {
    }

    static v_int16 all(short value) { return vx_setall_s16(value); }
    static v_int16 add(const v_int16& a, const v_int16& b) { return v_add_wrap(a, b); }
    static v_int16 subtract(const v_int16& a, const v_int16& b) { return v_sub_wrap(a, b); }

    static v_int16 addProduct(const v_int16& sum, const v_int16& a, const v_int16& b)
    {
        return v_add_wrap(sum, multiplyRounded(a, b));
    }

    template <int Channels>
    static v_uint16 distance(const v_int16* differences)
    {
        v_uint16 sum = v_abs(differences[0]);
        for (int c = 1; c < Channels; ++c)
            sum = v_add(sum, v_abs(differences[c]));
        return sum;
    }

    template <int Count>
    CV_ALWAYS_INLINE void weigh(const v_uint16 (&distances)[Count], const v_int16 (&peaks)[Count],
                                v_int16 (&weights)[Count]) const
    {
        weight_.weigh(distances, peaks, weights);
    }

    v_int16 summable(const v_int16& weight) const { return multiplyRounded(weight, weightScale_); }

private:
    FixedWeight weight_;
    v_int16 weightScale_;
};

// The same for planes in steps, where a difference is a distance already.
class StepArithmetic : public FixedArithmetic
{
public:
    using Distances = v_int16;
    using FixedArithmetic::FixedArithmetic;

    template <int Channels>
    static v_int16 distance(const v_int16* differences)
    {
        v_int16 sum = Channels == 1 ? differences[0] : v_reinterpret_as_s16(v_abs(differences[0]));
        for (int c = 1; c < Channels; ++c)
            sum = v_add(sum, v_reinterpret_as_s16(v_abs(differences[c])));
        return sum;
    }

    template <int Count>
    CV_ALWAYS_INLINE static void weigh(const v_int16 (&distances)[Count],
                                       const v_int16 (&peaks)[Count], v_int16 (&weights)[Count])
    {
        for (int i = 0; i < Count; ++i)
            weights[i] = distances[i];
        FixedWeight::weighSteps(peaks, weights);
    }
};

// For a plane whose range is too wide for steps. A difference becomes steps once it is cut to the reach.
class CutArithmetic : public StepArithmetic
{
public:
    explicit CutArithmetic(const FixedFormat& format)
        : StepArithmetic(format), high_(vx_setall_s16(static_cast<short>(format.gaussian.limit))),
          low_(v_sub(vx_setzero_s16(), high_)),
          multiplier_(vx_setall_s16(format.gaussian.multiplier)),
          fraction_(vx_setall_s16(format.gaussian.fraction))
    {
    }

    v_int16 subtract(const v_int16& a, const v_int16& b) const
    {
        const v_int16 cut = v_min(v_max(v_sub_wrap(a, b), low_), high_);
        return multiplyRounded(v_mul_wrap(cut, multiplier_), fraction_);
    }

private:
    v_int16 high_;
    v_int16 low_;
    v_int16 multiplier_;
    v_int16 fraction_;
};

template <typename Arithmetic, int Guide, int Source, bool Joint>
void listFixedPasses(FixedPairKernels& kernels)
{
    listPasses<Arithmetic, Guide, Source, Joint>(kernels.addPairs);
    if constexpr (kSpecialises)
        kernels.addNeighbours = addPairs<Arithmetic, Guide, Source, Joint, kMaxPassRows, false>;
    else
        kernels.addNeighbours =
            addPairsByRow<Arithmetic, Guide, Source, Joint, kMaxPassRows, false>;
}

} // namespace

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
FixedPairKernels fixedPairKernels(const FixedFormat& format)
{
    const PairShape& shape = format.shape;
    CV_DbgAssert(hasPairKernels(shape) && !shape.euclidean);
    FixedPairKernels kernels{{},    nullptr,     loadBytes, markMissing,
                             spill, finishBytes, quantise,  finishChanges};
    if (format.quantised && !format.inSteps)
    {
        listFixedPasses<CutArithmetic, 1, 1, false>(kernels);
        return kernels;
    }
    withUsualChannels(shape.source, [&](auto source) {
        constexpr int kSource = decltype(source)::value;

        if constexpr (kSource < 4)
        {
            if (format.inSteps)
                return listFixedPasses<StepArithmetic, kSource, kSource, false>(kernels);
            if (shape.joint)
                return (shape.guide == 1
                            ? listFixedPasses<FixedArithmetic, 1, kSource, true>
                            : listFixedPasses<FixedArithmetic, 3, kSource, true>)(kernels);
        }
        listFixedPasses<FixedArithmetic, kSource, kSource, false>(kernels);
    });
    return kernels;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
