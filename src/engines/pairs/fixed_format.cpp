// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/fixed_format.hpp"

#include "engines/pairs/fixed_bound.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kLargest = std::numeric_limits<short>::max();
constexpr double kUnit = FixedGaussian::kUnit;
// Between these scales, a level is recovered exactly from its plane, whole scale or not.
constexpr double kCoarsestStep = 3;
constexpr double kFinestScale = 127;
// Few pixels of any image weigh less than this many centres.
constexpr double kLoneWeight = 1.25;

// A weight is never more than this times the exact one, but for its absolute error.
constexpr double kExcess = 1 + FixedGaussian::relativeError(6);

// What is left of a sum once each of its terms has had its rounding and its absolute error.
double roomFor(double terms)
{
    return kLargest - terms - 24;
}

// The largest whole scale of the guide at which its distances fit, those from a missing pixel too.
int guideScaleLimit(const Job& job)
{
    const double reach =
        FixedGaussian::kReach * std::max(job.kernel.width, FixedGaussian::kNarrowest) + 1;
    const double limit = job.pixels.hasMissing
                             ? (kLargest - 256) / (255 + reach)
                             : kLargest / std::min(reach, 255.0 * job.pixels.guide.channels.size());
    return static_cast<int>(std::min(limit, kFinestScale));
}

// These two set the scales of the planes, of which the source's is at most `sourceLimit`.
bool scaleToSteps(const Job& job, double sourceLimit, FixedFormat& format)
{
    const double steps = FixedGaussian::stepsPerSigma() / job.kernel.width;
    if (!hasStepKernels(format.shape) || steps < kCoarsestStep || steps > sourceLimit)
        return false;
    format.guideScale = format.sourceScale = cvRound(256 * steps);
    if (!job.pixels.hasMissing)
        return true;
    const int reach = cvCeil(FixedGaussian::kReach * FixedGaussian::stepsPerSigma());
    format.missingMark = static_cast<short>(-reach);
    // The difference from a missing pixel may wrap around, as it stays out of reach. A sum of several
    // channels' could come back.
    return format.shape.guide == 1 || reach + 256 * (steps + 1) < kLargest;
}

bool scaleWhole(const Job& job, double sourceLimit, FixedFormat& format)
{
    const Pixels& pixels = job.pixels;
    const int source = static_cast<int>(sourceLimit);
    const int guide = pixels.joint ? guideScaleLimit(job) : std::min(guideScaleLimit(job), source);
    if (guide < 1 || source < 1)
        return false;
    format.guideScale = 256 * guide;
    format.sourceScale = 256 * (pixels.joint ? source : guide);
    format.gaussian = FixedGaussian(job.kernel.width, guide);
    if (pixels.hasMissing)
        format.missingMark = static_cast<short>(-format.gaussian.limit);
    return true;
}

// For one channel of any depth. A level of an integer image stays a whole number of quanta, if one fits.
bool quantise(const Job& job, double sourceLimit, FixedFormat& format)
{
    const Operand& source = job.pixels.source;
    const double steps = FixedGaussian::stepsPerSigma() / job.kernel.width;
    const double reach = FixedGaussian::kReach * job.kernel.width;
    Quantisation& quantisation = format.quantisation;
    quantisation = {static_cast<float>(source.low + source.span() / 2), static_cast<float>(steps),
                    1.01, steps};
    // A difference may wrap around, as long as it stays out of reach.
    const double furthest =
        std::max(source.high - quantisation.origin, quantisation.origin - source.low);
    if (format.inSteps)
        return steps <= sourceLimit && !job.pixels.hasMissing &&
               (2 * furthest + reach) * steps < 2 * kLargest - 8;

    double quanta = std::min(steps, (kLargest - 4) / (source.span() + reach));
    const bool exact = source.integer && quanta >= 1;
    quanta = exact ? std::floor(quanta) : static_cast<float>(quanta);
    quantisation = {static_cast<float>(source.low), static_cast<float>(quanta), exact ? 0 : 1.01,
                    steps};
    // FixedGaussian knows its error for a distance that is off by up to 6 steps.
    if (steps > sourceLimit || job.kernel.width * quanta < 1 ||
        quantisation.error * steps / quanta > 5)
        return false;
    format.gaussian = FixedGaussian(job.kernel.width * quanta, 1);
    if (job.pixels.hasMissing)
        format.missingMark = static_cast<short>(-format.gaussian.limit);
    return true;
}

void setDivision(const Job& job, FixedFormat& format)
{
    format.centreWeight = static_cast<short>(cvRound(format.weightUnit()));
    format.numerator = static_cast<float>(format.weightUnit() / format.productUnit());
    format.unscale = saturate_cast<short>(0x1p23 / format.sourceScale);
    format.floor = static_cast<float>(format.trust.floor * format.weightUnit());
    format.slope = static_cast<float>(format.trust.slope * format.weightUnit());
    // No tap with any weight lies further from its centre.
    const double largest = format.quantised ? FixedGaussian::kReach * job.kernel.width : 256;
    format.enough = static_cast<float>(format.floor + largest * format.slope);
}

std::optional<FixedFormat> formatOf(const Job& job, const Budget& budget, const PairShape& shape,
                                    const PairSchedule& schedule, double tail, bool inSteps)
{
    FixedFormat format;
    format.shape = shape;
    format.inSteps = inSteps;
    format.quantised = job.pixels.frames[0].source.parent.depth() != CV_8U;
    // A pixel has two sums, for the pairs in which it is the upper one and the lower one.
    const double room = roomFor(schedule.mostTerms);
    const double heaviest = kExcess * kUnit * schedule.heaviest;
    const double sourceLimit = room / (heaviest * budget.moment + 1e-30);
    if (format.quantised ? !quantise(job, sourceLimit, format)
                         : !(inSteps ? scaleToSteps : scaleWhole)(
                               job, std::min(sourceLimit, kFinestScale), format))
        return std::nullopt;
    format.weightScale = static_cast<short>(std::min(2 * room / (heaviest + kUnit), kLargest));

    // Few pixels of a photograph have less than 0.3 of the window's weight, or less than if all
    // their neighbours were 100 levels off in each channel.
    const double share =
        std::clamp(std::exp(-0.5 * std::pow(100 * shape.guide / job.kernel.width, 2)), 0.3, 0.6);
    const std::optional<Trust> trust = fixedTrust(job, budget, schedule, tail, format);
    if (!trust || trust->floor > std::max(1.0, share * (1 + schedule.weight)))
        return std::nullopt;
    // The probe for repairs reads bytes, so a deeper image must need next to none.
    if (format.quantised && trust->floor + trust->slope * budget.moment > kLoneWeight)
        return std::nullopt;
    format.trust = *trust;
    setDivision(job, format);
    return format;
}

} // namespace

double fixedCapacity(const Job& job, double radius)
{
    // No range kernel limits the differences of a joint source, so its sums fill sooner.
    if (job.pixels.joint)
        return 8;
    // A weight times its difference peaks at one sigma. Half of a disc of diameter 9 just fits.
    const double mostTerms = CV_PI * (radius + 1) * (radius + 1) * (job.pixels.frameCount() - 0.5);
    return roomFor(mostTerms) / (kExcess * kUnit * std::exp(-0.5) * FixedGaussian::stepsPerSigma());
}

std::optional<FixedFormat> fixedFormat(const Job& job, const Budget& budget, const PairShape& shape,
                                       const PairSchedule& schedule, double tail)
{
    const std::optional<FixedFormat> inSteps = formatOf(job, budget, shape, schedule, tail, true);
    return inSteps ? inSteps : formatOf(job, budget, shape, schedule, tail, false);
}

} // namespace cv::ximgproc::fbf
