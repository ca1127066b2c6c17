// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/plan.hpp"

#include "engines/grid/grid.hpp"
#include "engines/subsampled/subsampled.hpp"
#include "plan/fitted_plan.hpp"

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
    if (settings.diameter > 0)
        CV_Error_(Error::StsBadArg,
                  ("d is %d, but %s blurs with the whole Gaussian and needs d <= 0",
                   settings.diameter, method));
    if (job.pixels.guide.channels.size() > 1)
        CV_Error_(Error::StsBadArg,
                  ("the guide has %d channels, but %s needs 1, or FBF_COLOR_PER_CHANNEL",
                   job.pixels.guide.channels.size(), method));
}

bool asksForDefaultGrid(const Settings& settings)
{
    return settings.method == FBF_METHOD_FOURIER && settings.kernelFit == FBF_FIT_OPTIMIZED &&
           (settings.blur == FBF_BLUR_AUTO || settings.blur == FBF_BLUR_GRID) &&
           settings.tolerance == 0 && settings.order == 0;
}

// Where the promise is an average, three levels at the worst pixel still keep it with ease.
Budget averagedBudget(Budget budget)
{
    budget.error *= 3;
    return budget;
}

Task planAuto(const Job& job, const Settings& settings, const Budget& budget, Workspace& workspace)
{
    const bool oneChannel = job.pixels.guide.channels.size() == 1;
    const bool averaged = !oneChannel && job.discRadius == 0 && settings.tolerance == 0;
    const ExactPlan exact(job, averaged ? averagedBudget(budget) : budget);
    if (job.discRadius > 0)
        return exact.task(job, workspace);
    if (!oneChannel)
    {
        const SamplingPlan sampling(job, settings, budget);
        if (sampling.costPerPixel < exact.costPerPixel)
            return sampling.task(job, workspace);
    }
    else if (GridPlan::leastCost(job) < exact.costPerPixel)
    {
        const GridPlan grid(job, budget, true, exact.costPerPixel);
        if (grid.costPerPixel() < exact.costPerPixel)
            return grid.task(workspace);
    }
    return exact.task(job, workspace);
}

Task planJob(const Job& job, const Settings& settings, double span, Workspace& workspace)
{
    const bool fitted =
        settings.method == FBF_METHOD_FOURIER || settings.method == FBF_METHOD_POLYNOMIAL;
    if (fitted)
        checkFittable(job, settings);
    const Budget budget(job, span, fitted ? 0 : settings.tolerance);
    if (budget.pull == 0)
        return [&job](Mat& dst) {
            const Image& source = job.pixels.frames[job.pixels.centre].source;
            source.parent(source.roi).copyTo(dst);
        };

    if (asksForDefaultGrid(settings))
        return GridPlan(job, budget, false, std::numeric_limits<double>::infinity())
            .task(workspace);
    if (fitted)
        return planFitted(job, settings, budget, workspace);
    if (settings.method == FBF_METHOD_SUBSAMPLED)
        return SamplingPlan(job, settings, budget).task(job, workspace);
    if (settings.method == FBF_METHOD_EXACT)
        return ExactPlan(job, settings.tolerance > 0 ? budget : referenceBudget(job, budget))
            .task(job, workspace);
    return planAuto(job, settings, budget, workspace);
}

} // namespace

Task plan(const Window& window, const Settings& settings, Workspace& workspace)
{
    const auto jobs = std::make_shared<const std::vector<Job>>(makeJobs(window, settings));
    const ValueRange& own = window.frames[window.centre]->source.own;
    std::vector<Task> tasks;
    for (const Job& job : *jobs)
    {
        const double scale = job.pixels.source.scale;
        const double span = own.empty() ? 0 : own.high * scale - own.low * scale;
        tasks.push_back(planJob(job, settings, span, workspace));
    }
    return [jobs, tasks](Mat& dst) {
        for (const Task& task : tasks)
            task(dst);
    };
}

} // namespace cv::ximgproc::fbf
