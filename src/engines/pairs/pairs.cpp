// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/pairs.hpp"

#include "engines/choice.hpp"
#include "engines/pairs/algorithm.hpp"
#include "engines/pairs/fixed_format.hpp"
#include "engines/pairs/probe.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

// What the cut end of a Gaussian may take of the budget, at a pixel with no neighbour like it.
constexpr double kFixedTailShare = 0.8;

bool isBytes(const Image& image, const Operand& operand)
{
    return image.parent.depth() == CV_8U && operand.channels.size() == image.parent.channels();
}

// The spatial weight of the pixels that belong to the window but lie outside the schedule.
double tailWeight(const Job& job, const PairSchedule& schedule)
{
    double line = 1;
    const int centre = job.pixels.centre;
    for (int x = 1; job.decayAt(centre, x * x) < 40 && x <= 4 * kMaxPairRadius; ++x)
        line += 2 * std::exp2(-job.decayAt(centre, x * x));
    return std::max(line * line * job.pixels.totalWeight() - 1 - schedule.weight, 0.0);
}

std::optional<PairRecipe> fixedRecipe(const Job& job, const Budget& budget, const PairShape& shape,
                                      double exactRadius, bool isCut)
{
    const Frame& frame = job.pixels.frames[0];
    const bool bytes =
        isBytes(frame.guide, job.pixels.guide) && isBytes(frame.source, job.pixels.source);
    const bool deepGray = !shape.joint && shape.source == 1 && frame.source.parent.depth() != CV_8U;
    if (!(bytes || deepGray) || shape.euclidean || !allowsEngine("pairs in 16 bits"))
        return std::nullopt;
    // Pixels that the tail could move too far are repaired, so it can be cut sooner than in float.
    const double radius =
        std::min(exactRadius, job.radiusLeaving(kFixedTailShare * budget.error / budget.moment));
    const Footprint footprint = job.footprint(radius);
    PairSchedule schedule(job, footprint, fixedCapacity(job, footprint.margin));
    const double tail =
        footprint.isWholeWindow || (isCut && radius == exactRadius) ? 0 : tailWeight(job, schedule);
    const std::optional<FixedFormat> format = fixedFormat(job, budget, shape, schedule, tail);
    if (!format || (bytes && !forcesEngine() && needsManyRepairs(job, schedule, format->trust)))
        return std::nullopt;
    return PairRecipe{shape, std::move(schedule), format, job.footprint(exactRadius)};
}

// Few enough columns for the rows of a pass to stay in the first-level cache, if the margins allow.
Size tileOf(const Job& job, const PairRecipe& recipe)
{
    constexpr int kCacheBytes = 30 << 10;
    const int margin = recipe.schedule.margin;
    const int sums = recipe.shape.source + 1;
    const int planes = (std::min(margin, kMaxPassRows) + 1) * (job.pixels.planes() + sums) + sums;
    const int cached = kCacheBytes / (planes * (recipe.fixed ? 2 : 4));
    // Long rows save calls, but over 2 KB of an image's row cannot be prefetched without a stall.
    const bool smallPixels = job.pixels.frames[0].source.parent.elemSize() <= 2;
    const int widest = std::min(roundUp(std::max(cached, 24 * margin), kPairBlock),
                                smallPixels ? kMaxHeldWidth : kMaxHeldWidth / 2);
    const Size size = job.pixels.size();
    const int held = roundUp(evenPart(size.width, widest - 2 * margin) + 2 * margin, kPairBlock);
    return {std::min(held - 2 * margin, size.width), evenPart(size.height, 64 + 20 * margin)};
}

// From the vector operations of the loop over pairs, and of the rows on their way in and out.
double costOf(const Job& job, const PairRecipe& recipe, Size tile)
{
    const PairShape& shape = recipe.shape;
    const int planes = job.pixels.planes();
    const int scaling = recipe.fixed && recipe.fixed->inSteps ? 0 : 3;
    const double pair = recipe.fixed
                            ? (10 + scaling + planes + 2 * shape.guide + 3 * shape.source) / 16.0
                            : (7 + planes + 2 * shape.guide + 2 * shape.source) / 8.0;
    const double rows =
        planes *
        (recipe.fixed ? 2 + job.pixels.frameCount() * (recipe.fixed->quantised ? 4 : 1) : 6);
    const double margin = recipe.schedule.margin;
    const double overlap = roundUp(tile.width + 2 * recipe.schedule.margin, kRowAlignment) *
                           (tile.height + 0.7 * margin) / tile.area();
    return kOperationCost * (pair * recipe.schedule.mostTerms + rows) * overlap;
}

void filterTiles(const Job& job, const PairRecipe& recipe, Size tile, double cost, Mat& dst,
                 Workers& workers)
{
    // A small image is cut lower, as far as that gives each thread a tile.
    const int threads =
        std::min(getNumThreads(), workersFor(cost * static_cast<double>(dst.total())));
    Tiling tiles{Rect(Point(), dst.size()), tile};
    while (tiles.count() < threads && tiles.tile.height > 4 * recipe.schedule.margin + 4)
        tiles.tile.height = (tiles.tile.height + 1) / 2;
    workers.run(
        tiles.count(),
        [&](int i, Scratch& scratch) { filterPairs(job, recipe, tiles[i], dst, scratch); },
        threads);
}

} // namespace

Offer pairsOffer(const Job& job, const Budget& budget, double cut, Workspace& workspace)
{
    const Pixels& pixels = job.pixels;
    if (job.kernel.shape != FBF_RANGE_GAUSSIAN || pixels.doubles || !allowsFineWeights(budget))
        return {};
    const double radius = std::min(budget.exactRadius(job, kFineError), cut);
    const Footprint footprint = job.footprint(radius);
    if (pixels.frameCount() * (2 * footprint.margin + 1) > 2 * kMaxPairRadius + 1)
        return {};
    const int guide = pixels.guide.channels.size();
    const PairShape shape{guide, pixels.source.channels.size(), pixels.joint,
                          job.euclidean && guide > 1};
    if (!hasPairKernels(shape))
        return {};
    std::optional<PairRecipe> recipe = fixedRecipe(job, budget, shape, radius, radius == cut);
    // In float, the other frames have no quicker loop than the exact engine's.
    if (!recipe && pixels.frameCount() > 1)
        return {};
    if (!recipe)
        recipe =
            PairRecipe{shape, {job, footprint, std::numeric_limits<double>::infinity()}, {}, {}};
    const Size tile = tileOf(job, *recipe);
    const double cost = costOf(job, *recipe, tile);
    const char* name = recipe->fixed ? "pairs in 16 bits" : "pairs in float";
    return {name, cost, [&job, &workspace, chosen = std::move(*recipe), tile, cost](Mat& dst) {
                filterTiles(job, chosen, tile, cost, dst, workspace.workers);
            }};
}

} // namespace cv::ximgproc::fbf
