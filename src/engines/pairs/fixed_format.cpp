// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/fixed_format.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kLargest = std::numeric_limits<short>::max();
// Up to this, a scaled level is recovered exactly.
constexpr double kFinestScale = 128;

// The largest scale of the guide at which its distances, and the offset of a missing pixel, fit.
int guideScaleLimit(const Job& job)
{
    const double reach =
        FixedGaussian::kReach * std::max(job.kernel.width, FixedGaussian::kNarrowest);
    const double largest = job.pixels.hasMissing
                               ? 2 * 255 + reach + 1
                               : std::min(reach + 1, 255.0 * job.pixels.guide.channels.size());
    return static_cast<int>(std::min(kLargest / largest, kFinestScale));
}

// The spatial weight of the pixels that belong to the window but lie outside the schedule's disc.
double tailWeight(const Job& job, const PairSchedule& schedule)
{
    if (schedule.margin == job.discRadius)
        return 0;
    double line = 1;
    for (int x = 1; job.decayAt(0, x * x) < 40 && x <= 4 * kMaxPairRadius; ++x)
        line += 2 * std::exp2(-job.decayAt(0, x * x));
    return std::max(line * line - 1 - schedule.weight, 0.0);
}

// The error bound. Take one channel, with N taps of weight w and difference d, and a centre of
// weight 1. The exact change is c = sum(w d) / W, with W = sum(w). The loop computes
//
//     c' = (sum(w' d) + e1) / W', with W' = sum(w') + e2,
//
// where |w' - w| <= rho w + alpha (see FixedGaussian). Each product is rounded to half a unit, so
// |e1| <= N / (2 sourceScale) and |e2| <= N / (2 weightScale). Since sum(w (d - c)) = 0,
//
//     (c' - c) W' = sum((w' - w) (d - c)) + e1 - c e2.
//
// Of that sum, the relative errors make at most rho W deviation. The absolute ones make at most
// N alpha (D + |c|), as no tap beyond the difference D has any weight. A tail of spatial weight T that
// is left out adds T (moment + |c|). With S = N alpha + N / (2 weightScale) + T, it follows that
// W <= (W' + S) / (1 - rho), and that |c' - c| is within the budget E wherever
//
//     W' (E - R) >= N (alpha D + 1 / (2 sourceScale)) + T moment + S (R + E + |c'|),
//
// with R = rho deviation / (1 - rho). Every other pixel is repaired in float.
std::optional<Trust> fixedTrust(const Job& job, const Budget& budget, const PairSchedule& schedule,
                                const FixedFormat& format)
{
    constexpr double kRho = FixedGaussian::kRelativeError;
    constexpr double kAlpha = FixedGaussian::kAbsoluteError;
    const double span = job.pixels.source.span();
    const double widest =
        job.pixels.joint ? span : std::min(span, FixedGaussian::kReach * job.kernel.width + 1);
    const double relative = kRho * budget.deviation / (1 - kRho);
    // The division in float takes a thousandth of a level at most.
    const double left = budget.error - relative - 1e-3;
    if (left <= 0)
        return std::nullopt;
    const double tail = tailWeight(job, schedule);
    const double slack = schedule.taps * (kAlpha + 0.5 / format.weightScale) + tail;
    const double fixed = schedule.taps * (kAlpha * widest + 0.5 / format.sourceScale) +
                         tail * budget.moment + slack * (relative + budget.error);
    return Trust{fixed / left, slack / left};
}

} // namespace

double fixedCapacity(const Job& job)
{
    // Half of a disc of diameter 9 needs no spill. No range kernel limits the differences of a joint
    // source, so its sums fill sooner.
    return job.pixels.joint ? 8 : 24;
}

std::optional<FixedFormat> fixedFormat(const Job& job, const Budget& budget, const PairShape& shape,
                                       const PairSchedule& schedule)
{
    // A sum holds its exact terms, their relative error, and the absolute error and rounding of each.
    const double room = kLargest - schedule.taps;
    const double heaviest = std::max(schedule.heaviest, 1.0) * (1 + FixedGaussian::kRelativeError);
    const int guideLimit = guideScaleLimit(job);
    const int sourceLimit =
        static_cast<int>(std::min(room / (heaviest * budget.moment), kFinestScale));

    FixedFormat format;
    format.shape = shape;
    format.guideScale =
        static_cast<short>(shape.joint ? guideLimit : std::min(guideLimit, sourceLimit));
    format.sourceScale = shape.joint ? static_cast<short>(sourceLimit) : format.guideScale;
    format.weightScale = static_cast<short>(std::min(2 * room / heaviest, kLargest));
    if (format.guideScale < 1 || format.sourceScale < 1)
        return std::nullopt;
    format.gaussian = FixedGaussian(job.kernel.width, format.guideScale);
    if (job.pixels.hasMissing)
        format.missingOffset = static_cast<short>(255 * format.guideScale + format.gaussian.limit);

    // Past this share of the window's weight, the repairs of a photograph would undo the gain.
    constexpr double kHighestFloor = 0.3;
    const std::optional<Trust> trust = fixedTrust(job, budget, schedule, format);
    if (!trust || trust->floor > std::max(1.0, kHighestFloor * (1 + schedule.weight)))
        return std::nullopt;
    format.floor = static_cast<float>(trust->floor * format.weightScale);
    format.slope = static_cast<float>(trust->slope * format.weightScale);
    return format;
}

} // namespace cv::ximgproc::fbf
