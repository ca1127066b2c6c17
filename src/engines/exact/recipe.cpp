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
constexpr double kMaxTaps = 1 << 16;
// Reading a value and writing its result.
constexpr double kPlaneCost = 1;
// The pointwise filter reads and converts each row of each window anew.
constexpr double kRowCost = 45;
constexpr double kReadCost = 0.1;

double tileBytes(const Job& job, Size tile, int margin, bool inDouble)
{
    return (inDouble ? 8.0 : 4.0) * job.pixels.planes() * job.pixels.frameCount() *
           (tile.width + 2 * margin) * (tile.height + 2 * margin);
}

double pointwiseCost(const Job& job, int radius, double costPerTap)
{
    const int side = 2 * radius + 1;
    const bool folds = job.windowRadius == 0;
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
    const double relativeError = budget.error / budget.spread;
    inDouble = job.pixels.doubles || relativeError < 1e-5;
    const bool fine = !inDouble && allowsFineWeights(budget);
    recipe.precision = fine ? Precision::Fine : Precision::Full;
    recipe.footprint = job.footprint(budget.exactRadius(job, fine ? kFineError : 0));

    const int margin = recipe.footprint.margin;
    recipe.tile = Size(evenPart(size.width, 512, kRowAlignment), evenPart(size.height, 40));
    while (recipe.tile.width > kRowAlignment &&
           tileBytes(job, recipe.tile, margin, inDouble) > kMaxTileBytes)
        recipe.tile =
            Size(roundUp(recipe.tile.width / 2, kRowAlignment), (recipe.tile.height * 3 + 3) / 4);

    const double taps = job.pixels.frameCount() * recipe.footprint.area();
    const double idleLanes = static_cast<double>(roundUp(size.width, kRowAlignment)) / size.width;
    const double costPerTap = tapCost(job, recipe.precision, inDouble);
    costPerPixel = (taps * costPerTap + kPlaneCost * job.pixels.planes()) * idleLanes;
    const double alone = pointwiseCost(job, margin, costPerTap);
    if (alone < costPerPixel || taps > kMaxTaps ||
        tileBytes(job, recipe.tile, margin, inDouble) > kMaxTileBytes)
    {
        recipe.pointwise = true;
        recipe.tile = Size(evenPart(size.width, 256), evenPart(size.height, 4));
        costPerPixel = alone;
    }
}

} // namespace cv::ximgproc::fbf
