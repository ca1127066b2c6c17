// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/exact/recipe.hpp"

#include "engines/taps/axis_fold.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMaxTileBytes = 16 << 20;
// Longer sums in float lose too much to rounding.
constexpr double kMaxFloatTaps = 1 << 16;
// Reading a value and writing its result.
constexpr double kPlaneCost = 1;
// The pointwise filter reads and converts each row of each window anew.
constexpr double kRowCost = 45;
constexpr double kReadCost = 0.1;

double tileBytes(const Job& job, const ExactRecipe& recipe, bool inDouble)
{
    const Size2d held = recipe.tile + recipe.margin * 2;
    return (inDouble ? 8.0 : 4.0) * job.pixels.planes() * job.pixels.frameCount() * held.area();
}

double pointwiseCost(const Job& job, int radius, double costPerTap)
{
    const int side = 2 * radius + 1;
    const bool folds = !job.hasDisc();
    const auto taken = [&](bool vertical) {
        const int64 folded = AxisFold(job.pixels.frames[job.pixels.centre], vertical).count();
        return static_cast<double>(folds ? std::min<int64>(side, folded) : side);
    };
    const double rows = taken(true);
    const double columns = taken(false);
    const double tap = costPerTap + kReadCost * job.pixels.planes();
    return job.pixels.frameCount() * rows * (kRowCost + columns * tap) + (folds ? 20.0 * side : 0);
}

} // namespace

ExactPlan::ExactPlan(const Job& job, const Budget& budget)
{
    const Size size = job.pixels.size();
    inDouble = job.pixels.doubles || budget.needsDoubles();
    const bool fine = !inDouble && allowsFineWeights(budget);
    recipe.precision = fine ? Precision::Fine : Precision::Full;
    recipe.footprint = job.footprint(budget.exactRadius(job, fine ? kFineError : 0));

    const int margin = recipe.footprint.margin;
    const Frame& frame = job.pixels.frames[job.pixels.centre];
    recipe.margin =
        Size(AxisFold(frame, false).reachWithin(margin), AxisFold(frame, true).reachWithin(margin));
    const double taps =
        job.pixels.frameCount() *
        std::min(recipe.footprint.area(), Size2d(recipe.margin * 2 + Size(1, 1)).area());
    const bool tilesInDouble = inDouble || taps > kMaxFloatTaps;

    // A low tile may be that much longer.
    recipe.tile = Size(evenPart(size.width, recipe.margin.height == 0 ? 2048 : 512, kRowAlignment),
                       evenPart(size.height, 40));
    while (recipe.tile.width > kRowAlignment &&
           tileBytes(job, recipe, tilesInDouble) > kMaxTileBytes)
        recipe.tile =
            Size(roundUp(recipe.tile.width / 2, kRowAlignment), (recipe.tile.height * 3 + 3) / 4);

    const Precision tilePrecision = tilesInDouble ? Precision::Full : recipe.precision;
    const double idleLanes = static_cast<double>(roundUp(size.width, kRowAlignment)) / size.width;
    const double tiled =
        (taps * tapCost(job, tilePrecision, tilesInDouble) + kPlaneCost * job.pixels.planes()) *
        idleLanes;
    const double alone = pointwiseCost(job, margin, tapCost(job, recipe.precision, inDouble));

    recipe.pointwise = alone < tiled || tileBytes(job, recipe, tilesInDouble) > kMaxTileBytes;
    costPerPixel = recipe.pointwise ? alone : tiled;
    if (recipe.pointwise)
        recipe.tile = Size(evenPart(size.width, 256), evenPart(size.height, 4));
    else
    {
        inDouble = tilesInDouble;
        recipe.precision = tilePrecision;
    }
}

} // namespace cv::ximgproc::fbf
