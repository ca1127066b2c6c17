// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The error bound of the sums in 16 bits. Take one channel, with N taps of weight w and difference d,
// and a centre of weight 1. The exact change is c = sum(w d) / W, with W = sum(w). The loop computes
//
//     c' = (sum(w' d) + e1) / W', with W' = sum(w') + e2,
//
// where |w' - w| <= rho w + alpha (see FixedGaussian). Each term is rounded to half a unit, so
// |e1| <= N / (2 productUnit) and |e2| <= (N + 1) / (2 weightUnit). Since sum(w (d - c)) = 0,
//
//     (c' - c) W' = sum((w' - w) (d - c)) + e1 - c e2.
//
// Of that sum, the relative errors make at most rho W s, where s is the standard deviation of d. The
// absolute ones make at most N alpha (D + |c|), as no tap beyond the difference D has any weight. A
// tail of spatial weight T that is left out adds T (moment + |c|). With
//
//     S = N alpha + (N + 1) / (2 weightUnit) + T,
//     F = N alpha D + N / (2 productUnit) + T moment,
//     R = rho s / (1 - rho),
//
// it follows that |W' - W| <= rho W + S, and that |c' - c| is within E wherever
//
//     W' (E - R) >= F + S (R + E + |c'|).
//
// E is the budget less what does not depend on the weights: the rounding of planes in steps, and that
// of the division. The kernel tests a straight line in W' that implies this, and every pixel that
// fails is repaired in float.

#include "engines/pairs/fixed_bound.hpp"

namespace cv::ximgproc::fbf {

namespace {

double widestDifference(const Job& job)
{
    const double span = job.pixels.source.span();
    return job.pixels.joint ? span
                            : std::min(span, FixedGaussian::kReach * job.kernel.width +
                                                 (job.pixels.source.integer ? 1 : 0));
}

// How far off the loop's differences are: as a distance, and as the value in a product.
struct Rounding
{
    double steps;
    double units;
};

Rounding roundingOf(const FixedFormat& format)
{
    if (format.quantised)
    {
        // To turn quanta into steps adds up to one.
        const Quantisation& quantisation = format.quantisation;
        const double steps =
            quantisation.error * quantisation.stepsPerUnit / quantisation.quantaPerUnit +
            (format.inSteps ? 0 : 1);
        return {steps, steps / quantisation.stepsPerUnit};
    }
    if (!format.inSteps)
        return {1, 0};
    // A difference in steps is off by one, and the scale's own rounding adds up to half of one.
    const double scaleError = std::min(0.5 * format.shape.guide, 0x1p13 / format.guideScale);
    return {format.shape.guide + scaleError, 256.0 / format.sourceScale};
}

// Pixels whose neighbours weigh from `least` to `most` together, and a bound on their s.
struct WeightBand
{
    double least;
    double most;
    double deviation;
};

// Neighbours that weigh x, of a spatial weight of X, have a mean square difference of at most
// 2 sigma^2 ln(X / x), by Jensen's inequality. So s is small both for a lone pixel and in a flat area.
std::vector<WeightBand> weightBands(const Job& job, double spatialWeight)
{
    const double span = job.pixels.source.span();
    const double sigma = job.kernel.width;
    const auto meanSquare = [&](double x) {
        return job.pixels.joint
                   ? span * span
                   : std::min(span * span, 2 * sigma * sigma * std::log(spatialWeight / x));
    };
    // In a band, s^2 <= x / (1 + x) * meanSquare(x), where the first factor rises with x and the second
    // falls. Under X / e, x ln(X / x) rises with x, so the first band takes both at its upper end.
    constexpr double kGrowth = 1.5;
    const double first = std::min(spatialWeight / 3, 0.1);
    std::vector<WeightBand> bands;
    bands.reserve(32);
    bands.push_back({0, first, first > 0 ? std::sqrt(first * meanSquare(first)) : 0});
    for (double x = first; x > 0 && x < spatialWeight; x *= kGrowth)
    {
        const double most = kGrowth * x;
        bands.push_back({x, most, std::sqrt(most / (1 + most) * meanSquare(x))});
    }
    for (WeightBand& band : bands)
        band.deviation = std::min(band.deviation, span / 2);
    return bands;
}

} // namespace

std::optional<Trust> fixedTrust(const Job& job, const Budget& budget, const PairSchedule& schedule,
                                double tail, const FixedFormat& format)
{
    constexpr double kAlpha = FixedGaussian::kAbsoluteError;
    const Rounding rounding = roundingOf(format);
    const double rho = FixedGaussian::relativeError(rounding.steps);
    const double error =
        budget.error - rounding.units - (format.quantised ? 1e-3 * budget.error : 1e-3);
    if (error <= 0)
        return std::nullopt;
    const double taps = schedule.taps;
    const double slack = taps * kAlpha + (taps + 1) / (2 * format.weightUnit()) + tail;
    const double absolute = taps * kAlpha * widestDifference(job) +
                            taps / (2 * format.productUnit()) + tail * budget.moment;

    // The line is rate (W' - floor) >= S |c'|. In each band, it must ask no less at either end.
    const std::vector<WeightBand> bands = weightBands(job, schedule.weight + tail);
    const auto lineOf = [&](double rate) {
        Trust line{0, slack / rate};
        for (const WeightBand& band : bands)
        {
            const double relative = rho * band.deviation / (1 - rho);
            const double needed = absolute + slack * (relative + error);
            for (const double weight :
                 {(1 + band.least) * (1 - rho) - slack, (1 + band.most) * (1 + rho) + slack})
                line.floor =
                    std::max(line.floor, weight + (needed - weight * (error - relative)) / rate);
        }
        return line;
    };
    // Any rate is sound. The best asks the least of a pixel that changes much.
    const auto asked = [&](const Trust& line) {
        return line.floor + line.slope * budget.moment / 2;
    };
    Trust best = lineOf(0.9 * error);
    for (const double part : {0.7, 0.5, 0.3, 0.15})
    {
        // No pixel weighs less than its centre.
        if (asked(best) <= 1)
            break;
        if (const Trust line = lineOf(part * error); asked(line) < asked(best))
            best = line;
    }
    return best;
}

} // namespace cv::ximgproc::fbf
