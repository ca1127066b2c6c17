// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/sizing.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The parts of the error that the end of the blur, and the rounding of the guide, may cause. Any shares
// keep the promise. These are small because the blur's radius grows only with the root of a logarithm,
// and finer levels cost only a larger table, while a smaller cell costs at every step.
constexpr double kTailShare = 0.04;
constexpr double kLevelShare = 0.15;

// In sigmas. Past the first, the splines' error grows faster than a fourth power, and past the second
// much faster.
constexpr double kCoarseCell = 0.78;
constexpr double kLargestCell = 0.84;

// Cells of one pixel leave the splines' share free. A sequence looks each term up many times, so it
// spends that on fewer levels, whose tables stay in the cache.
double levelShare(const Job& job)
{
    const bool unitCells = kLargestCell * job.sigmaSpace < 2;
    return unitCells && job.pixels.frameCount() > 1 ? 3 * kLevelShare : kLevelShare;
}

// The splines' error goes with the fourth power of cell / sigmaSpace. The rest is fitted to the worst
// image by doc/tools/fit_grid_error.py: around a lone pixel, that image has opposite values wherever the
// grid weighs too much, and too little.
double splineError(const Job& job, const Budget& budget, int cell)
{
    if (cell == 1)
        return 0;
    // The weight of the window over that of its centre, divided by 2 pi.
    const double window =
        std::max(job.sigmaSpace * job.sigmaSpace, 17.0) * job.pixels.totalWeight();
    // That of the Gaussian, or what does as much harm under another kernel or with a joint source.
    const double moment =
        std::min(0.31 * budget.spread, std::max(budget.moment, budget.spread / 8));
    // The two pixels of a cell mirror each other, which cancels a part.
    const double factor = cell == 2 ? 0.024 : cell > kCoarseCell * job.sigmaSpace ? 0.037 : 0.0346;
    return factor * std::pow(window, 0.31) * moment * std::pow(cell / job.sigmaSpace, 4);
}

} // namespace

GridSizing::GridSizing(const Job& job, const Budget& budget, double basisShare)
{
    const double unrounded =
        (job.pixels.guide.hasFewLevels() ? 1 : 1 - levelShare(job)) * budget.error;
    const double spatial = unrounded - basisShare * budget.error;

    // Past this size the blur costs nothing beside the pixels.
    const int largest = std::max(16, cvFloor(std::sqrt(2 * job.sigmaSpace)));
    shape.sigma = job.sigmaSpace;
    shape.cell = std::clamp(cvFloor(kLargestCell * job.sigmaSpace), 1, largest);
    while (splineError(job, budget, shape.cell) > spatial - kTailShare * budget.error)
        --shape.cell;

    // Outside a square of z sigmas lies 4 / (z sqrt(2 pi)) exp(-z^2 / 2) of a Gaussian, and z is about 4.
    // Cells of one pixel have no splines, and give the tail half of their share.
    const double tailError = shape.cell == 1 ? spatial / 2 : kTailShare * budget.error;
    const double tail = tailError / budget.moment * job.centreShare() * 2;
    const double z = std::sqrt(2 * std::log(std::clamp(0.4 / tail, 1e2, 1e24)));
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
    // Rounding moves a value by half a step, and a difference by a whole one. That changes each weight
    // by the slope, and without a joint source the values that are averaged too.
    const double errorPerUnit =
        (job.pixels.joint ? 0 : 1) + slope * budget.deviation / job.kernel.width;
    return {low, span, job.pixels.guide.integer,
            std::min(levelShare(job) * budget.error / errorPerUnit, job.kernel.width / 4)};
}

} // namespace cv::ximgproc::fbf
