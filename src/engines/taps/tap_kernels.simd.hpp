// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/taps/range_weights.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
TapKernels<T> tapKernels(const TapShape& shape);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// Channel counts known to the compiler let it keep the sums in registers.
template <int Guide, int Source, bool Joint, bool Euclidean = false>
struct KnownChannels
{
    static constexpr bool euclidean = Euclidean;
    static constexpr int kMaxSource = Source;
    static constexpr int guide = Guide;
    static constexpr int firstSource = Joint ? Guide : 0;
    static constexpr int source = Source;

    explicit KnownChannels(const TapShape&) {}

    static bool serves(const TapShape& shape)
    {
        return shape.guideChannels == guide && shape.firstSourcePlane == firstSource &&
               shape.sourceChannels == source && (guide == 1 || shape.euclidean == euclidean);
    }
};

struct AnyChannels
{
    static constexpr int kMaxSource = CV_CN_MAX;
    bool euclidean;
    int guide;
    int firstSource;
    int source;

    explicit AnyChannels(const TapShape& shape)
        : euclidean(shape.euclidean), guide(shape.guideChannels),
          firstSource(shape.firstSourcePlane), source(shape.sourceChannels)
    {
    }
};

// The filter's two sums, for a vector of pairs of pixels at a time.
template <typename T, typename Weight, typename Channels>
struct Sums
{
    const Weighing<T> weighing;
    const Channels channels;
    const Vector<T> rate;
    Vector<T> weights;
    Vector<T> changes[Channels::kMaxSource];

    Sums(const Weighing<T>& settings, T firstWeight)
        : weighing(settings), channels(settings.shape),
          rate(broadcast(T(Weight::kRate) * settings.inverseWidth)), weights(broadcast(firstWeight))
    {
        for (int c = 0; c < channels.source; ++c)
            changes[c] = zero<T>();
    }

    // difference(plane) is centre - neighbour, which lets the subtraction load the neighbour.
    template <typename Difference>
    CV_ALWAYS_INLINE void add(const Difference& difference, const Vector<T>& decay)
    {
        const Vector<T> weight = weigh(difference, decay);
        weights = v_add(weights, weight);
        for (int c = 0; c < channels.source; ++c)
            changes[c] = v_fma(weight, difference(channels.firstSource + c), changes[c]);
    }

    template <typename Difference>
    CV_ALWAYS_INLINE Vector<T> weigh(const Difference& difference, const Vector<T>& decay) const
    {
        if (channels.guide == 1)
            return Weight::ofDistance(weighing, v_mul(difference(0), rate), decay);
        if (channels.euclidean)
        {
            Vector<T> square = zero<T>();
            for (int c = 0; c < channels.guide; ++c)
            {
                const Vector<T> part = v_mul(difference(c), rate);
                square = v_fma(part, part, square);
            }
            return Weight::ofSquare(weighing, square, decay);
        }
        Vector<T> distance = v_abs(difference(0));
        for (int c = 1; c < channels.guide; ++c)
            distance = v_add(distance, v_abs(difference(c)));
        return Weight::ofDistance(weighing, v_mul(distance, rate), decay);
    }
};

template <typename T, typename Weight, typename Channels>
void average(const Weighing<T>& weighing, const T* centres, ptrdiff_t stride, int count,
             const Tap<T>* taps, int tapCount, T* changes, ptrdiff_t changeStride)
{
    // Two vectors share each tap's address and decay, if the registers hold their centres and sums.
    constexpr int kVectors = Channels::kMaxSource == 1 && 2 * kLanes<T> <= kRowAlignment ? 2 : 1;
    for (int x = 0; x < count; x += kVectors * kLanes<T>)
    {
        Sums<T, Weight, Channels> sums[] = {{weighing, 1}, {weighing, 1}};
        for (const Tap<T>* tap = taps; tap < taps + tapCount; ++tap)
        {
            const ptrdiff_t offset = tap->offset;
            for (int v = 0; v < kVectors; ++v)
            {
                const auto difference = [=](int plane) {
                    const T* centre = centres + x + plane * stride + v * kLanes<T>;
                    return v_sub(vx_load(centre), vx_load(centre + offset));
                };
                sums[v].add(difference, broadcast(tap->decay));
            }
        }
        for (int v = 0; v < kVectors; ++v)
        {
            v_store(changes + sums[v].channels.source * changeStride + x + v * kLanes<T>,
                    sums[v].weights);
            const Vector<T> inverse = v_div(broadcast(T(-1)), sums[v].weights);
            for (int c = 0; c < sums[v].channels.source; ++c)
                v_store(changes + c * changeStride + x + v * kLanes<T>,
                        v_mul(sums[v].changes[c], inverse));
        }
    }
}

template <typename T, typename Weight, typename Channels>
void addNeighbours(const Weighing<T>& weighing, const T* centre, const Neighbours<T>& neighbours,
                   double* totals)
{
    Sums<T, Weight, Channels> sums(weighing, 0);
    const Vector<T> commonDecay = broadcast(neighbours.commonDecay + Weight::kDecayOffset);
    const int* offset = neighbours.offsets;
    constexpr int kStep = kNeighbourRun < kLanes<T> ? kLanes<T> : kNeighbourRun;
    for (int x = 0; x < neighbours.count; x += kStep, offset += kStep / kNeighbourRun)
    {
        for (int lane = 0; lane < kStep; lane += kLanes<T>)
        {
            const auto difference = [&](int plane) {
                const T* values = neighbours.values + plane * neighbours.stride + lane;
                return v_sub(broadcast(centre[plane]),
                             kStep > kNeighbourRun
                                 ? vx_load_halves(values + offset[0], values + offset[1])
                                 : vx_load(values + offset[0]));
            };
            sums.add(difference, v_add(vx_load(neighbours.decays + x + lane), commonDecay));
        }
    }
    totals[0] += v_reduce_sum(sums.weights);
    for (int c = 0; c < sums.channels.source; ++c)
        totals[1 + c] -= v_reduce_sum(sums.changes[c]);
}

// The loops for the first of Candidates that serves the shape, or else those for any channels.
template <typename T, typename Weight, typename... Candidates>
TapKernels<T> kernelsFor(const TapShape& shape)
{
    TapKernels<T> kernels{Weight::kDecayOffset, average<T, Weight, AnyChannels>,
                          addNeighbours<T, Weight, AnyChannels>};
    ((Candidates::serves(shape)
          ? void(kernels = {Weight::kDecayOffset, average<T, Weight, Candidates>,
                            addNeighbours<T, Weight, Candidates>})
          : void()),
     ...);
    return kernels;
}

template <int Channels>
using Plain = KnownChannels<Channels, Channels, false>;

template <int Guide, int Source>
using Joint = KnownChannels<Guide, Source, true>;

template <typename Weight>
TapKernels<float> commonKernelsFor(const TapShape& shape)
{
    if constexpr (kSpecialises)
        return kernelsFor<float, Weight, Plain<1>, Plain<2>, Plain<3>, Plain<4>,
                          KnownChannels<3, 3, false, true>, Joint<1, 1>, Joint<1, 3>, Joint<3, 1>,
                          Joint<3, 3>>(shape);
    return kernelsFor<float, Weight, Plain<1>, Plain<3>, Joint<3, 1>>(shape);
}

} // namespace

template <typename T>
TapKernels<T> tapKernels(const TapShape& shape)
{
    if (shape.kernel != FBF_RANGE_GAUSSIAN)
        return kernelsFor<T, OtherWeight<T>, Plain<1>>(shape);
    if constexpr (std::is_same_v<T, float>)
        if (shape.precision == Precision::Fine)
            return commonKernelsFor<GaussianWeight<T, Precision::Fine>>(shape);
    return kernelsFor<T, GaussianWeight<T, Precision::Full>, Plain<1>, Plain<3>>(shape);
}

template TapKernels<float> tapKernels(const TapShape&);
template TapKernels<double> tapKernels(const TapShape&);

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
