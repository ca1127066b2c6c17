// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/layout.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The parts of the error that the end of the blur, and the rounding of the guide, may cause.
constexpr double kTailShare = 0.04;
constexpr double kLevelShare = 0.15;

// The splines' error goes with the fourth power of cell / sigmaSpace. The rest is fitted to the worst
// image: around a lone pixel, it has opposite values wherever the grid weighs too much, and too little.
double splineError(const Job& job, const Budget& budget, int cell)
{
    if (cell == 1)
        return 0;
    const double loneliness = std::max(1 / (2 * CV_PI * job.centreShare()), 17.0);
    const double pull = std::min(0.31 * budget.spread, std::max(budget.moment, budget.spread / 8));
    // The two pixels of a cell mirror each other, which cancels a part.
    const double factor = cell == 2 ? 0.024 : 0.0345;
    return factor * std::pow(loneliness, 0.31) * pull * std::pow(cell / job.sigmaSpace, 4);
}

} // namespace

GridSizing::GridSizing(const Job& job, const Budget& budget, double basisShare)
{
    const double unrounded = (job.pixels.guide.hasFewLevels() ? 1 : 1 - kLevelShare) * budget.error;
    const double spatial = unrounded - basisShare * budget.error;

    // Past this size the blur costs nothing beside the pixels.
    const int largest = std::max(16, cvFloor(std::sqrt(2 * job.sigmaSpace)));
    shape.sigma = job.sigmaSpace;
    shape.cell = std::clamp(cvFloor(0.84 * job.sigmaSpace), 1, largest);
    while (splineError(job, budget, shape.cell) > spatial - kTailShare * budget.error)
        --shape.cell;

    // Outside a square of z sigmas lies about 0.4 exp(-z^2 / 2) of a Gaussian.
    const double tailError = shape.cell == 1 ? spatial / 2 : kTailShare * budget.error;
    const double tail = tailError / budget.moment * job.centreShare() * 2;
    const double z = std::sqrt(2 * std::log(std::clamp(0.4 / tail, 1e2, 1e18)));
    shape.blurRadius = std::max(1, cvCeil(z * shape.blurSigma() - 0.5));
    basisError = unrounded - tailError - splineError(job, budget, shape.cell);
}

GuideLevels guideLevels(const Job& job, const Budget& budget, double low, double span)
{
    // How steeply, for each width, the logarithm of the kernel falls where it still matters.
    const int kernel = job.kernel.shape;
    const double slope = kernel == FBF_RANGE_GAUSSIAN
                             ? std::sqrt(2 - 2 * std::log(job.centreShare()))
                         : kernel == FBF_RANGE_EXPONENTIAL ? 1
                                                           : 20;
    const double errorPerUnit =
        (job.pixels.joint ? 0 : 1) + slope * budget.deviation / job.kernel.width;
    return {low, span, job.pixels.guide.integer,
            std::min(kLevelShare * budget.error / errorPerUnit, job.kernel.width / 4)};
}

double gridCost(const Job& job, const GridLoad& load, Size tile)
{
    const double cell = load.shape.cell;
    const double margin = 2 * cell * load.shape.marginCells();
    const double widthWithMargin = 1 + (margin + 40) / tile.width;
    const double heightWithMargin = 1 + margin / tile.height;
    const double planes = job.pixels.planes();
    const double terms = planes * load.terms;

    const double splat = 0.5 * planes + terms * (cell == 1 ? 0.08 : 0.13 + 0.3 / cell);
    const double blur = terms * 0.03 * (2 * load.shape.blurRadius + kMixBatch) / (cell * cell);
    const double slice = load.bells ? 3 * planes + terms * 0.1 / cell : 3 * planes + terms * 0.25;
    const double cost = splat * widthWithMargin * heightWithMargin * job.pixels.frameCount() +
                        blur * (heightWithMargin + 1) + slice * (1 + 40.0 / tile.width);
    return cost * (load.inDouble ? 2.2 : 1);
}

Size gridTile(const Job& job, const GridLoad& load, int threads)
{
    // Narrow enough for the rows of nodes to stay in the second-level cache, if the margin allows.
    constexpr double kCacheValues = 96 << 10;
    const GridShape& shape = load.shape;
    const double valuesPerCell = (2 * shape.blurRadius + 20) * job.pixels.planes() * load.terms;
    const int widest =
        std::max({cvFloor(kCacheValues / valuesPerCell), 8 * shape.marginCells(), 64});

    const Size size = job.pixels.size();
    const int fewestColumns = (size.width - 1) / (widest * shape.cell) + 1;
    Size best;
    double soonest = std::numeric_limits<double>::infinity();
    for (int columns = fewestColumns; columns < fewestColumns + threads; ++columns)
    {
        for (int rows = 1; rows <= threads; ++rows)
        {
            const Size tile(roundUp((size.width - 1) / columns + 1, shape.cell),
                            roundUp((size.height - 1) / rows + 1, shape.cell));
            const int rounds = (Tiling{Rect(Point(), size), tile}.count() - 1) / threads + 1;
            const double time = gridCost(job, load, tile) * tile.width * tile.height * rounds;
            if (time < soonest)
            {
                soonest = time;
                best = tile;
            }
        }
    }
    return best;
}

} // namespace cv::ximgproc::fbf
