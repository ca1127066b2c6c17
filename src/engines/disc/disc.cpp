// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/disc/disc.hpp"

#include "engines/choice.hpp"
#include "engines/disc/algorithm.hpp"
#include "engines/disc/disc_kernels.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Past this, the angle of the last harmonic loses more in float than a Budget allows for.
constexpr int kFloatOrder = 32;
constexpr int kMaxOrder = 192;

// The blur is exact, so the fit may cause all of the error but what the cut of a narrow Gaussian takes.
constexpr double kCutShare = 0.05;

Footprint footprintOf(const Job& job, const Budget& budget)
{
    return job.footprint(std::ceil(job.radiusLeaving(kCutShare * budget.error / budget.moment)));
}

// The rounding of a running sum grows with its length.
double discNoise(int radius, bool inDouble)
{
    return roundingNoise(inDouble) * std::max(1.0, 1.0 * radius / kShortSum);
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
    // The rows of a large window leave the caches.
    const double memory = std::min(1 + radius / 128.0, 5.0);
    const double summing = 5 * memory * radius * held + (8.0 * radius + 14) * width / tile.width;
    const int harmonics = order + (hasMoment && !job.pixels.hasMissing ? 0 : 1);
    const double rows = 10.0 * job.pixels.planes() * job.pixels.frameCount();
    return kOperationCost * (harmonics * sets * (making + summing) / (inDouble ? 4 : 8) + rows);
}

double fitCostPerPixel(const Job& job, int order = 0)
{
    constexpr double kFitCost = 70e3;
    const double cost = kFitCost * std::pow(std::max(order / 16.0, 1.0), 3);
    return cost / job.pixels.size().width / job.pixels.size().height;
}

Offer floatOffer(const Job& job, const Budget& budget, const Fallback& fallback,
                 Workspace& workspace)
{
    Budget forFit = budget;
    forFit.error *= (1 - kCutShare) / Budget::kFitShare;
    const int radius = footprintOf(job, budget).margin;

    // In uniform noise, the share of pixels that weigh under k centres falls with the window's area, as
    // fast as the cost of repairing one grows. So k may grow with the radius, as the blur's cost does.
    const double centres = radius > kShortSum ? 4.0 * radius : 16;
    bool inDouble = forFit.termsNeedDoubles(job, discNoise(radius, false), centres);
    inDouble =
        inDouble || estimatedOrder(forFit.fitRequest(job, discNoise(radius, false))) > kFloatOrder;
    const double noise = discNoise(radius, inDouble);
    FitRequest request = forFit.fitRequest(job, noise);
    const int order = estimatedOrder(request);
    if (order > kMaxOrder)
        return {};
    request.maxOrder = std::max(2 * order, kFloatOrder);

    const double cost = costOf(job, radius, order, !job.pixels.joint, inDouble);
    return {"disc in float", fitCostPerPixel(job, order) + cost, [=, &job, &workspace](Mat& dst) {
                const CosineFit fit = workspace.fits.fit(request);
                if (!fit.meets(request))
                    return fallback.filter({Rect(Point(), dst.size())}, dst);
                const Trust trust = forFit.trust(job, fit.kernelError, fit.momentError, noise);
                planDisc(job, budget, fit, trust, inDouble, workspace)(dst);
            }};
}

// As wide as the first-level cache allows, and with its margins a whole number of blocks.
Size fixedTileOf(const Job& job, int radius)
{
    constexpr int kCacheBytes = 26 << 10;
    const int cached = kCacheBytes / (4 * (3 * radius + 2)) / kFixedDiscBlock * kFixedDiscBlock;
    const int held = std::max(cached, roundUp(10 * radius, kFixedDiscBlock));
    const Size size = job.pixels.size();
    return {std::min(held - 2 * radius, size.width), evenPart(size.height, 64 + 16 * radius)};
}

double fixedCostOf(const Job& job, int radius, int order)
{
    const Size tile = fixedTileOf(job, radius);
    const double held = roundUp(tile.width + 2 * radius, kFixedDiscBlock) / (1.0 * tile.width);
    const double harmonic = 24 * (1 + 2.0 * radius / tile.height) + 14.0 * radius + 24;
    const int harmonics = order + (job.pixels.hasMissing ? 1 : 0);
    return kOperationCost * held * (harmonics * harmonic / 16 + 6);
}

Offer fixedOffer(const Job& job, const Budget& budget, const Fallback& fallback,
                 Workspace& workspace)
{
    const Pixels& pixels = job.pixels;
    if (pixels.joint || pixels.doubles || pixels.frameCount() > 1 || !allowsFineWeights(budget))
        return {};
    // This is the share of the window that a pixel has in uniform noise. If the floor of the trust
    // stays well under it, few pixels of any image need repair.
    const double usual =
        std::min(std::sqrt(2 * CV_PI) * job.kernel.width / pixels.guide.span(), 1.0);
    const double fitError = 0.2 * usual * budget.error;
    const double tail = fitError / budget.moment / 4;
    const Footprint footprint = job.footprint(job.radiusLeaving(tail / job.centreShare()));
    const int radius = footprint.margin;
    if (radius < 1 || radius > kMaxFixedDiscRadius ||
        fixedDiscNoise(radius) * budget.moment > 0.25 * usual * budget.error)
        return {};

    FitRequest request = budget.fitRequest(job, roundingNoise(false));
    request.momentTolerance = fitError;
    request.tolerance = std::min(fitError / budget.moment, 0.02);
    const int order = estimatedOrder(request);
    if (order > kFloatOrder)
        return {};
    request.maxOrder = kFloatOrder;
    const double cost = fixedCostOf(job, radius, order);
    return {"disc in 16 bits", fitCostPerPixel(job) + cost, [=, &job, &workspace](Mat& dst) {
                const FixedDiscRecipe recipe(job, budget, workspace.fits.fit(request), footprint,
                                             tail);
                if (!(recipe.trust.floor < usual))
                    return fallback.filter({Rect(Point(), dst.size())}, dst);
                const Tiling tiles{Rect(Point(), dst.size()), fixedTileOf(job, radius)};
                workspace.workers.run(
                    tiles.count(),
                    [&](int i, Scratch& scratch) {
                        filterUnderDisc(job, recipe, tiles[i], dst, scratch);
                    },
                    workersFor(cost * static_cast<double>(dst.total())));
            }};
}

} // namespace

Filtering planDisc(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace)
{
    const Footprint footprint = footprintOf(job, budget);
    const int radius = footprint.margin;
    inDouble = inDouble || fit.order() > kFloatOrder;
    const double cost = costOf(job, radius, fit.order(), !fit.sines.empty(), inDouble);
    const bool fine = allowsFineWeights(budget) && footprint.isWholeWindow;
    return [&job, &workspace, cost,
            filter = inDouble ? filterUnderDisc<double> : filterUnderDisc<float>,
            recipe = DiscRecipe{fit, trust, footprint, fine ? Precision::Fine : Precision::Full}](
               Mat& dst) {
        const Tiling tiles{Rect(Point(), dst.size()), tileOf(job, recipe.footprint.margin)};
        workspace.workers.run(
            tiles.count(),
            [&](int i, Scratch& scratch) { filter(job, recipe, tiles[i], dst, scratch); },
            workersFor(cost * static_cast<double>(dst.total())));
    };
}

Offer discOffer(const Job& job, const Budget& budget, const Fallback& fallback,
                Workspace& workspace)
{
    if (job.pixels.guide.channels.size() > 1 || job.kernel.shape != FBF_RANGE_GAUSSIAN ||
        !budget.allowsTerms(job) || fitCostPerPixel(job) > fallback.costPerPixel)
        return {};
    if (Offer offer = fixedOffer(job, budget, fallback, workspace);
        offer.filter && allowsEngine(offer.engine))
        return offer;
    return job.windowRadius > 0 ? floatOffer(job, budget, fallback, workspace) : Offer();
}

} // namespace cv::ximgproc::fbf
