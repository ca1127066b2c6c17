// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/fixed_format.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kLargest = std::numeric_limits<short>::max();
constexpr double kUnit = FixedGaussian::kUnit;
// Between these scales, a level is recovered exactly from its plane, whole scale or not.
constexpr double kCoarsestStep = 3;
constexpr double kFinestScale = 127;
// A weight is never more than this times the exact one, but for its absolute error.
constexpr double kExcess = 1 + FixedGaussian::relativeError(6);

// What is left of a sum once each of its terms has had its rounding and its absolute error.
double roomFor(double terms)
{
    return kLargest - terms - 24;
}

// The largest whole scale of the guide at which its distances, and the offset of a missing pixel, fit.
int guideScaleLimit(const Job& job)
{
    const double reach =
        FixedGaussian::kReach * std::max(job.kernel.width, FixedGaussian::kNarrowest);
    const double largest = job.pixels.hasMissing
                               ? 2 * 255 + reach + 1
                               : std::min(reach + 1, 255.0 * job.pixels.guide.channels.size());
    return static_cast<int>(std::min(kLargest / largest, kFinestScale));
}

// Sets the scales of the planes, of which the source's is at most `sourceLimit`.
bool chooseScales(const Job& job, double sourceLimit, FixedFormat& format)
{
    const Pixels& pixels = job.pixels;
    const double steps = FixedGaussian::stepsPerSigma() / job.kernel.width;
    const int reach = cvCeil(FixedGaussian::kReach * FixedGaussian::stepsPerSigma());
    // The difference from a missing pixel may wrap around, if it stays out of reach. A sum of several
    // channels' could come back.
    const bool missingFits = format.shape.guide == 1 && 2 * (255 * steps + 1 + reach) < 0x1p16;
    format.inSteps = !pixels.joint && steps >= kCoarsestStep &&
                     steps <= std::min(sourceLimit, kFinestScale) &&
                     (!pixels.hasMissing || missingFits);
    int missingOffset = 0;
    if (format.inSteps)
    {
        format.guideScale = format.sourceScale = cvRound(256 * steps);
        missingOffset = cvCeil(255 * steps) + 1 + reach;
    }
    else
    {
        const int source = static_cast<int>(std::min(sourceLimit, kFinestScale));
        const int guide =
            pixels.joint ? guideScaleLimit(job) : std::min(guideScaleLimit(job), source);
        if (guide < 1 || source < 1)
            return false;
        format.guideScale = 256 * guide;
        format.sourceScale = 256 * (pixels.joint ? source : guide);
        format.gaussian = FixedGaussian(job.kernel.width, guide);
        missingOffset = 255 * guide + format.gaussian.limit;
    }
    format.missingOffset = static_cast<ushort>(pixels.hasMissing ? missingOffset : 0);
    return true;
}

// What a weight of 1, and that times a difference of one level, add to their sums.
double weightUnit(const FixedFormat& format)
{
    return kUnit * format.weightScale;
}

double productUnit(const FixedFormat& format)
{
    return kUnit * format.sourceScale / 256;
}

// The parts of a level that the division in 16 bits keeps.
double narrowParts(const FixedFormat& format)
{
    return std::exp2(std::floor(std::log2(0.99 * productUnit(format))));
}

void setDivision(FixedFormat& format)
{
    format.centreWeight = static_cast<short>(cvRound(weightUnit(format)));
    format.numerator = static_cast<float>(weightUnit(format) / productUnit(format));
    format.unscale = saturate_cast<short>(0x1p23 / format.sourceScale);
    format.sumsFitTogether = format.sumsFitTogether && narrowParts(format) >= 8;
    format.narrowNumerator = static_cast<float>(0x1p15 * narrowParts(format) * format.numerator);
    format.narrowFraction = saturate_cast<short>(0x1p15 / narrowParts(format));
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

// The largest difference in the source that has any weight.
double widestDifference(const Job& job)
{
    const double span = job.pixels.source.span();
    return job.pixels.joint ? span : std::min(span, FixedGaussian::kReach * job.kernel.width + 1);
}

// The error bound. Take one channel, with N taps of weight w and difference d, and a centre of
// weight 1. The exact change is c = sum(w d) / W, with W = sum(w). The loop computes
//
//     c' = (sum(w' d) + e1) / W', with W' = sum(w') + e2,
//
// where |w' - w| <= rho w + alpha (see FixedGaussian). Each term is rounded to half a unit, so
// |e1| <= N / (2 productUnit) and |e2| <= (N + 1) / (2 weightUnit). Since sum(w (d - c)) = 0,
//
//     (c' - c) W' = sum((w' - w) (d - c)) + e1 - c e2.
//
// Of that sum, the relative errors make at most rho W deviation. The absolute ones make at most
// N alpha (D + |c|), as no tap beyond the difference D has any weight. A tail of spatial weight T that
// is left out adds T (moment + |c|). With S = N alpha + (N + 1) / (2 weightUnit) + T, it follows that
// W <= (W' + S) / (1 - rho), and that |c' - c| is within E wherever
//
//     W' (E - R) >= N (alpha D + 1 / (2 productUnit)) + T moment + S (R + E + |c'|),
//
// with R = rho deviation / (1 - rho). E is the budget less what does not depend on the weights: the
// rounding of planes in steps, and that of the division. Every other pixel is repaired in float.
std::optional<Trust> fixedTrust(const Job& job, const Budget& budget, const PairSchedule& schedule,
                                const FixedFormat& format)
{
    constexpr double kAlpha = FixedGaussian::kAbsoluteError;
    // A difference in steps is off by one, and the scale's own rounding adds up to half of one.
    const double scaleError = std::min(0.5 * format.shape.guide, 0x1p13 / format.guideScale);
    const double rho =
        FixedGaussian::relativeError(format.inSteps ? format.shape.guide + scaleError : 1);
    const double relative = rho * budget.deviation / (1 - rho);
    const double planes = format.inSteps ? 256.0 / format.sourceScale : 0;
    const double division = format.sumsFitTogether ? 1 / narrowParts(format) : 1e-3;
    const double left = budget.error - planes - division - relative;
    if (left <= 0)
        return std::nullopt;
    const double tail = tailWeight(job, schedule);
    const double slack =
        schedule.taps * kAlpha + (schedule.taps + 1) * 0.5 / weightUnit(format) + tail;
    const double fixed =
        schedule.taps * (kAlpha * widestDifference(job) + 0.5 / productUnit(format)) +
        tail * budget.moment + slack * (relative + budget.error);
    return Trust{fixed / left, slack / left};
}

// A change is at most D (1 - 1 / W), and its error. This is the weight past which that passes the test.
double safeWeight(const Job& job, const Budget& budget, const Trust& trust)
{
    const double most = trust.slope * widestDifference(job);
    const double half = (trust.floor + trust.slope * budget.error + most) / 2;
    return half * half > most ? half + std::sqrt(half * half - most) : 0;
}

} // namespace

double fixedCapacity(const Job& job, double radius)
{
    // No range kernel limits the differences of a joint source, so its sums fill sooner.
    if (job.pixels.joint)
        return 8;
    // A weight times its difference peaks at one sigma. Half of a disc of diameter 9 just fits.
    const double mostTerms = CV_PI * (radius + 1) * (radius + 1) / 2;
    return roomFor(mostTerms) / (kExcess * kUnit * std::exp(-0.5) * FixedGaussian::stepsPerSigma());
}

std::optional<FixedFormat> fixedFormat(const Job& job, const Budget& budget, const PairShape& shape,
                                       const PairSchedule& schedule)
{
    FixedFormat format;
    format.shape = shape;
    format.sumsFitTogether = schedule.weight <= fixedCapacity(job, schedule.margin);
    const double room = roomFor(format.sumsFitTogether ? schedule.taps : schedule.taps / 2.0);
    const double heaviest =
        kExcess * kUnit * (format.sumsFitTogether ? schedule.weight : schedule.heaviest);
    if (!chooseScales(job, room / std::max(heaviest * budget.moment, 1.0), format))
        return std::nullopt;
    format.weightScale = static_cast<short>(std::min(2 * room / (heaviest + kUnit), kLargest));
    setDivision(format);

    // Past this share of the window's weight, the repairs of a photograph would undo the gain.
    constexpr double kHighestFloor = 0.3;
    const std::optional<Trust> trust = fixedTrust(job, budget, schedule, format);
    if (!trust || trust->floor > std::max(1.0, kHighestFloor * (1 + schedule.weight)))
        return std::nullopt;
    format.floor = static_cast<float>(trust->floor * weightUnit(format));
    format.slope = static_cast<float>(trust->slope * weightUnit(format));
    format.narrowSafeWeight = saturate_cast<ushort>(
        std::ceil(std::min(safeWeight(job, budget, *trust) * weightUnit(format), 1e6)));
    return format;
}

} // namespace cv::ximgproc::fbf
