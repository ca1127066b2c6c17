// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/disc/disc.hpp"

#include "engines/disc/algorithm.hpp"
#include "engines/disc/disc_kernels.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Past these, the angle of the last harmonic or the sum of a column loses more in float than a Budget
// allows for.
constexpr int kFloatOrder = 32;
constexpr int kFloatRadius = 128;

// The blur is exact, so the fit may cause all of the error but what the cut of a narrow Gaussian takes.
constexpr double kCutShare = 0.05;

int radiusOf(const Job& job, const Budget& budget)
{
    return cvCeil(job.radiusLeaving(kCutShare * budget.error / budget.moment));
}

// Narrow, so that a window's rows of terms stay in the first-level cache, and tall beside the margin.
Size tileOf(const Job& job, int radius)
{
    const Size size = job.pixels.size();
    return {
        evenPart(size.width, std::max(128, 8 * radius), kDiscBlock),
        evenPart(size.height, std::max(192, 8 * radius) / job.pixels.frameCount() + 2 * radius)};
}

// From the vector operations for each harmonic: making its two terms, and the two sums of each.
double costOf(const Job& job, int radius, int order, bool hasMoment, bool inDouble)
{
    const Size tile = tileOf(job, radius);
    const int width = roundUp(tile.width, kDiscBlock);
    const double held = roundUp(width + 2 * radius, kDiscBlock) / static_cast<double>(tile.width);
    const double tall = 1 + 2.0 * radius / tile.height;
    const int sets = hasMoment ? 1 : 1 + job.pixels.source.channels.size();
    const double making = 24 * held * (tall * job.pixels.frameCount() + (hasMoment ? 0 : 1));
    // Across a row, loads cross cache lines and count double.
    const double summing = 5 * radius * held + (8.0 * radius + 14) * width / tile.width;
    const int harmonics = order + (hasMoment && !job.pixels.hasMissing ? 0 : 1);
    const double rows = 10.0 * job.pixels.planes() * job.pixels.frameCount();
    return kOperationCost * (harmonics * sets * (making + summing) / (inDouble ? 4 : 8) + rows);
}

} // namespace

Filtering planDisc(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace)
{
    const int radius = radiusOf(job, budget);
    inDouble = inDouble || fit.order() > kFloatOrder || radius > kFloatRadius;
    const double cost = costOf(job, radius, fit.order(), !fit.sines.empty(), inDouble);
    const bool fine = allowsFineWeights(budget) && radius == job.discRadius;
    return [&job, &workspace, cost,
            filter = inDouble ? filterUnderDisc<double> : filterUnderDisc<float>,
            recipe = DiscRecipe{fit, trust, radius, fine ? Precision::Fine : Precision::Full}](
               Mat& dst) {
        const Tiling tiles{Rect(Point(), dst.size()), tileOf(job, recipe.radius)};
        workspace.workers.run(
            tiles.count(),
            [&](int i, Scratch& scratch) { filter(job, recipe, tiles[i], dst, scratch); },
            workersFor(cost * static_cast<double>(dst.total())));
    };
}

Offer discOffer(const Job& job, const Budget& budget, const Fallback& fallback,
                Workspace& workspace)
{
    // For each call: the fit.
    constexpr double kFitCost = 70e3;
    const Size size = job.pixels.size();
    const double setUp = kFitCost / size.width / size.height;
    if (job.discRadius == 0 || job.pixels.guide.channels.size() > 1 ||
        job.kernel.shape != FBF_RANGE_GAUSSIAN || setUp > fallback.costPerPixel)
        return {};

    Budget forFit = budget;
    forFit.error *= (1 - kCutShare) / Budget::kFitShare;
    const bool inDouble = forFit.termsNeedDoubles(job);
    FitRequest request = forFit.fitRequest(job, inDouble);
    const int order = estimatedOrder(request);
    if (order > kFloatOrder)
        return {};
    request.maxOrder = kFloatOrder;
    // The estimate is an upper bound, and usually one too high.
    const double cost =
        costOf(job, radiusOf(job, budget), std::max(order - 1, 1), !job.pixels.joint, inDouble);
    return {"disc", setUp + cost, [=, &job, &workspace](Mat& dst) {
                const CosineFit fit = workspace.fits.fit(request);
                if (!fit.meets(request))
                    return fallback.filter({Rect(Point(), dst.size())}, dst);
                const Trust trust = forFit.trust(job, fit.kernelError, fit.momentError, inDouble);
                planDisc(job, budget, fit, trust, inDouble, workspace)(dst);
            }};
}

} // namespace cv::ximgproc::fbf
