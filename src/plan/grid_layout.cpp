// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/grid_layout.hpp"

double tuned(const char* name, double value);
namespace cv::ximgproc::fbf {

namespace {

// The parts of the error that the splines and the end of the blur may cause.
constexpr double kSplineShare = 0.7;
constexpr double kTailShare = 0.04;
constexpr double kMaxLevels = 1 << 22;

int cellSize(const Job& job, const Budget& budget)
{
    // The splines' error goes with the cube of cell / sigmaSpace. The rest is fitted to the worst image:
    // around a lone pixel, it has opposite values wherever the grid weighs too much, and too little.
    const double sigma = job.sigmaSpace;
    const double loneliness = std::max(1 / (2 * CV_PI * job.centreShare()), 12.0);
    const double errorAtSigma =
        std::min(0.031 * std::pow(loneliness, 0.27) * budget.spread,
                 0.068 * std::pow(loneliness, 0.36) * std::max(budget.pull, budget.spread / 8));
    const double ratio = std::min(std::cbrt(kSplineShare * budget.error / errorAtSigma), 0.8);

    // Past this size the blur costs nothing beside the pixels.
    const int largest = std::max(16, cvFloor(std::sqrt(2 * sigma)));
    return std::clamp(cvFloor(ratio * sigma), 1, largest);
}

} // namespace

GridShape gridShape(const Job& job, const Budget& budget)
{
    const int cell = cellSize(job, budget);
    // Outside a square of z sigmas lies about 0.4 exp(-z^2 / 2) of a Gaussian.
    const double tail = kTailShare * budget.error / budget.pull * job.centreShare() * 2;
    const double z = std::sqrt(2 * std::log(std::clamp(0.4 / tail, 1e2, 1e18)));
    return {cell, std::max(1, cvCeil(z * GridShape::blurSigma(job.sigmaSpace, cell) - 0.5))};
}

GuideLevels guideLevels(const Job& job, const Budget& budget, double low, double span)
{
    // Moving a guide value by the kernel's width moves a result by up to a few times the pull.
    if (span == 0)
        return {low, 1, 1};
    const double width = std::min(job.kernel.width, job.pixels.guide.span());
    double step = std::max(0.012 * budget.error / budget.pull * width, span / kMaxLevels);
    if (job.pixels.guide.integer)
        step = std::max(step, 1.0);
    return {low, step, cvCeil(span / step) + 1};
}

double gridCost(const Job& job, const GridShape& shape, int order, Size tile, bool inDouble)
{
    const double cell = shape.cell;
    const double margin = 2 * cell * shape.marginCells();
    const double idleLanes = 4 * cell;
    const double width = (tile.width + idleLanes) / tile.width;
    const double widthWithMargin = width + margin / tile.width;
    const double heightWithMargin = 1 + margin / tile.height;
    const double planes = job.pixels.planes();
    const double terms = planes * (2 * order + 1);

    const double splat = 0.6 * planes + terms * (0.1 + 0.2 / cell + 0.4 / (cell * cell));
    const double blur = terms * 0.03 * (2 * shape.blurRadius + 1) / (cell * cell);
    const double slice = 0.9 * planes + terms * (0.13 + 0.1 / cell);
    const double cost = splat * widthWithMargin * heightWithMargin * job.pixels.frameCount() +
                        (blur * (heightWithMargin + 1) + slice) * width;
    return cost * (inDouble ? 2.5 : 1);
}

Size gridTile(const Job& job, const GridShape& shape, int order, int threads)
{
    // Narrow enough for the rows of nodes to stay in the second-level cache, if the margin allows.
    constexpr int kCacheValues = 96 << 10;
    const int rowsHeld = 2 * shape.blurRadius + 14;
    const int valuesPerCell = rowsHeld * job.pixels.planes() * (2 * order + 1);
    const int widest =
        std::max({(int)tuned("CV", kCacheValues) / valuesPerCell, 8 * shape.marginCells(), 64});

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
            const double time =
                gridCost(job, shape, order, tile, false) * tile.width * tile.height * rounds;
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
