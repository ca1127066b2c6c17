// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

namespace {

// A sum in double rounds by about this part of the differences that it adds.
constexpr double kLeastTolerance = 1e-13;

// The kernels in double give no weight under 2^-400.
constexpr double kLeastWeight = 1e-100;

double promisedError(const Job& job)
{
    const Pixels& pixels = job.pixels;
    const double span = pixels.span;
    if (pixels.frames[0].source.parent.depth() == CV_8U)
        return 1;
    const double error = pixels.joint ? span / 128 : std::min(span / 128, job.kernel.width / 25);
    return pixels.source.integer ? std::max(std::floor(error), 1.0) : error;
}

} // namespace

Budget::Budget(const Job& job, double tolerance) : spread(job.pixels.source.span()), moment(spread)
{
    if (!job.pixels.joint)
    {
        moment = job.kernel.largestMoment(spread);
        spread = std::min(spread, job.kernel.support(job.centreShare() / 100));
    }
    deviation = std::min(job.pixels.source.span() / 2, 0.65 * spread);
    const Pixels& pixels = job.pixels;
    error = tolerance > 0
                ? std::max(tolerance * pixels.span, kLeastTolerance * std::min(spread, pixels.span))
                : promisedError(job);
    // A flat source has no span, but a border or a parent may still change it.
    if (error == 0)
        error = std::max(1e-7 * (pixels.joint ? std::abs(pixels.middle) : spread),
                         kLeastWeight * spread);
    error *= pixels.rounded ? 1 - kRoundingShare : 1;
}

double Budget::exactRadius(const Job& job, double weightError) const
{
    const double left = std::min(0.5 * error, error - weightError * deviation);
    return job.radiusLeaving(std::max(left / moment, kLeastWeight));
}

FitRequest Budget::fitRequest(const Job& job, double noise) const
{
    // A pixel is recomputed if it and those like it weigh less than this many centres. Few can be that
    // lonely in one window, whatever the image, which bounds the cost of the repair.
    const double likeness = job.kernel.width / std::max(job.pixels.guide.span(), job.kernel.width);
    const double centres = std::clamp(50 * likeness, 1.5, 6.0);
    const double share = job.centreShare();
    const double momentError =
        kFitShare * error * std::max(std::min(centres * share, 0.1), share / 2);
    FitRequest request;
    request.kernel = job.kernel;
    request.range = job.pixels.guide.span();
    request.integer = job.pixels.guide.integer;
    // The kernel's error counts in proportion to the change, which is small for a lonely pixel.
    const double change = job.pixels.joint ? spread : std::min(spread, 2 * moment);
    request.tolerance = std::clamp(momentError / change, noise, 0.02);
    if (!job.pixels.joint)
        request.momentTolerance = std::max(momentError, noise * moment);
    return request;
}

Trust Budget::trust(const Job& job, double kernelError, double momentError, double noise) const
{
    const double allowed = kFitShare * error;
    kernelError += noise;
    if (job.pixels.joint || momentError < 0)
        return {kernelError * (1 + job.pixels.source.span() / allowed), 0};
    return {kernelError + (momentError + noise * moment) / allowed, kernelError / allowed};
}

bool Budget::termsNeedDoubles(const Job& job, double noise, double centres) const
{
    return job.pixels.doubles || needsDoubles() ||
           trust(job, 0, 0, noise).floor > centres * job.centreShare();
}

bool Budget::allowsTerms(const Job& job) const
{
    return trust(job, 0, 0, roundingNoise(true)).floor < 0.1;
}

} // namespace cv::ximgproc::fbf
