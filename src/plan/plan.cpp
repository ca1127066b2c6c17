// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/plan.hpp"

#include "engines/disc/disc.hpp"
#include "engines/exact/exact.hpp"
#include "engines/grid/grid.hpp"
#include "engines/pairs/pairs.hpp"
#include "engines/subsampled/subsampled.hpp"
#include "plan/fitted_plan.hpp"
#include "engines/choice.hpp"

namespace cv::ximgproc::fbf {

namespace {

// FBF_METHOD_EXACT serves as a reference, so by default it leaves only the rounding of its type.
Budget referenceBudget(const Job& job, Budget budget)
{
    budget.error = std::min(budget.error, (job.pixels.doubles ? 1e-10 : 2e-5) * budget.spread);
    return budget;
}

void checkFittable(const Job& job, const Settings& settings)
{
    const char* method =
        settings.method == FBF_METHOD_FOURIER ? "FBF_METHOD_FOURIER" : "FBF_METHOD_POLYNOMIAL";
    if (settings.diameter > 0 && settings.method == FBF_METHOD_POLYNOMIAL)
        CV_Error_(Error::StsBadArg,
                  ("d is %d, but %s blurs with the whole Gaussian and needs d <= 0",
                   settings.diameter, method));
    if (settings.diameter > 0 && settings.blur != FBF_BLUR_AUTO && settings.blur != FBF_BLUR_FIR)
        CV_Error_(Error::StsBadArg,
                  ("d is %d, but blur %d is of the whole Gaussian and needs d <= 0; a disc takes "
                   "FBF_BLUR_AUTO or FBF_BLUR_FIR",
                   settings.diameter, settings.blur));
    if (job.pixels.guide.channels.size() > 1)
        CV_Error_(Error::StsBadArg,
                  ("the guide has %d channels, but %s needs 1, or FBF_COLOR_PER_CHANNEL",
                   job.pixels.guide.channels.size(), method));
}

bool asksForDefaultGrid(const Settings& settings)
{
    return settings.diameter <= 0 && settings.method == FBF_METHOD_FOURIER &&
           settings.kernelFit == FBF_FIT_OPTIMIZED &&
           (settings.blur == FBF_BLUR_AUTO || settings.blur == FBF_BLUR_GRID) &&
           settings.tolerance == 0 && settings.order == 0;
}

// Where the promise is an average, three levels at the worst pixel still keep it with ease.
Budget averagedBudget(Budget budget)
{
    budget.error *= 3;
    return budget;
}

// There, a window may also lose the share of its weight that moves a pixel by two levels if all of it
// lies one sigmaColor away. Photographs then stay over 53 dB.
double averagedRadius(const Job& job, const Budget& budget)
{
    const double share = std::min(2 * budget.error / budget.moment, 0.1);
    return job.sigmaSpace * std::sqrt(-2 * std::log(share));
}

SamplingRequest samplingRequest(const Settings& settings)
{
    return {settings.method == FBF_METHOD_SUBSAMPLED,
            settings.tolerance > 0,
            settings.sampling,
            settings.sampleCount,
            settings.adaptiveSampling,
            settings.seed};
}

// The first must serve every job.
template <size_t Count>
Offer cheapest(Offer (&&offers)[Count])
{
    Offer* best = offers;
    for (Offer& offer : offers)
        if (std::isfinite(offer.costPerPixel) && allowsEngine(offer.engine) &&
            (forcesEngine() || offer.costPerPixel < best->costPerPixel))
            best = &offer;
    return std::move(*best);
}

Offer planAuto(const Job& job, const Settings& settings, const Budget& budget, Workspace& workspace)
{
    const bool averaged =
        job.pixels.guide.channels.size() > 1 && job.windowRadius == 0 && settings.tolerance == 0;
    const Budget summed = averaged ? averagedBudget(budget) : budget;
    // Under this sigma, a ring of pixels weighs too much at once.
    constexpr double kLeastCutSigma = 1.5;
    const double cut = averaged && !job.pixels.joint && job.sigmaSpace >= kLeastCutSigma
                           ? averagedRadius(job, budget)
                           : std::numeric_limits<double>::infinity();
    Fallback fallback = exactFallback(job, budget, workspace);
    if (forcesEngine())
        fallback.costPerPixel = std::numeric_limits<double>::infinity();
    return cheapest({
        exactOffer(job, summed, workspace),
        pairsOffer(job, summed, cut, workspace),
        subsampledOffer(job, samplingRequest(settings), budget, workspace),
        discOffer(job, budget, fallback, workspace),
        gridOffer(job, budget, true, fallback, workspace),
    });
}

Offer planJob(const Job& job, const Settings& settings, Workspace& workspace)
{
    const bool fitted = settings.isFitted();
    if (fitted)
        checkFittable(job, settings);
    const Budget budget(job, fitted ? 0 : settings.tolerance);
    if (budget.moment == 0)
        return {"copy", 0, [&job](Mat& dst) {
                    const Image& source = job.pixels.frames[job.pixels.centre].source;
                    source.parent(source.roi).copyTo(dst);
                }};

    if (asksForDefaultGrid(settings))
    {
        // The grid was asked for, so it leaves only the tiles that it cannot do at all.
        Fallback lastResort = exactFallback(job, budget, workspace);
        lastResort.costPerPixel = std::numeric_limits<double>::infinity();
        const Offer grid = gridOffer(job, budget, false, lastResort, workspace);
        // But it cannot fold a window that dwarfs the image, and would read its border for seconds.
        const Offer exact = exactOffer(job, budget, workspace);
        const Size size = job.pixels.size();
        const double tenthOfASecond = 1e8 / size.width / size.height;
        return grid.costPerPixel > std::max(10 * exact.costPerPixel, tenthOfASecond) ? exact : grid;
    }
    if (fitted)
        return {"fitted", 0, planFitted(job, settings, budget, workspace)};
    if (settings.method == FBF_METHOD_SUBSAMPLED)
    {
        // Where a border or a parent dwarfs the span, no sample could keep the default's error.
        const bool isDefault = settings.tolerance == 0 && settings.sampleCount == 0;
        return isDefault && budget.needsDoubles()
                   ? exactOffer(job, budget, workspace)
                   : subsampledOffer(job, samplingRequest(settings), budget, workspace);
    }
    if (settings.method == FBF_METHOD_EXACT)
        return exactOffer(job, settings.tolerance > 0 ? budget : referenceBudget(job, budget),
                          workspace);
    return planAuto(job, settings, budget, workspace);
}

// Where a border or a parent has values that dwarf the source's own span, the faintest end of the Gaussian
// would decide the result. doc/accuracy.md ends it at the usual 5 sigmaSpace there.
void cutIfDwarfed(Job& job)
{
    if (job.windowRadius > 0 || Budget(job, 0).moment <= 1000 * job.pixels.span)
        return;
    job.windowRadius = cvCeil(5 * job.sigmaSpace);
    job.square = true;
}

} // namespace

Filtering plan(const Window& window, const Settings& settings, Workspace& workspace)
{
    const auto jobs = std::make_shared<std::vector<Job>>(makeJobs(window, settings));

    std::vector<Filtering> parts;
    for (Job& job : *jobs)
    {
        if (!settings.isFitted())
            cutIfDwarfed(job);
        Offer offer = planJob(job, settings, workspace);
        recordEngine(offer.engine);
        parts.push_back(std::move(offer.filter));
    }
    return [jobs, parts = std::move(parts)](Mat& dst) {
        for (const Filtering& part : parts)
            part(dst);
    };
}

} // namespace cv::ximgproc::fbf
