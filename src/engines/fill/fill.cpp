// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/fill.hpp"

#include "engines/budget.hpp"
#include "engines/fill/algorithm.hpp"

namespace cv::ximgproc::fbf {

namespace {

// A flat source has no span, but it has the rounding of its type.
double allowedError(const Pixels& pixels, double tolerance)
{
    const double span = pixels.source.integer ? std::max(pixels.span, 32.0) : pixels.span;
    const double error = span > 0 ? tolerance * span : 1e-7 * std::abs(pixels.middle);
    return (1 - Budget::kRoundingShare) * std::max(error, 1e-100 * pixels.source.span());
}

template <typename T>
void fillAs(const Job& job, const FillRecipe& recipe, Mat& dst, Workers& workers)
{
    // The known pixels around a tile stay in the cache.
    const Size tile = job.pixels.planes() <= 16 ? Size(256, 64) : Size(16, 16);
    const Tiling tiles{Rect(Point(), dst.size()), tile};
    const FillEngine<T> engine(job, recipe);
    workers.run(tiles.count(),
                [&](int i, Scratch& scratch) { engine.fill(tiles[i], dst, scratch); });
}

void fill(const Job& job, const FillRecipe& recipe, Mat& dst, Workers& workers)
{
    CV_Assert(job.pixels.joint);
    const bool inDouble = job.pixels.doubles || recipe.error < 1e-5 * job.pixels.source.span();
    (inDouble ? fillAs<double> : fillAs<float>)(job, recipe, dst, workers);
}

} // namespace

void fillMissing(const Job& job, double tolerance, Mat& dst, Workers& workers)
{
    const Pixels& pixels = job.pixels;
    if (pixels.hasMissing)
        fill(job, {pixels.frames[pixels.centre].guide, false, allowedError(pixels, tolerance)}, dst,
             workers);
}

void fillEnlarged(const Job& job, const Image& guide, Mat& dst, Workers& workers)
{
    fill(job, {guide, true, allowedError(job.pixels, kFillTolerance)}, dst, workers);
}

} // namespace cv::ximgproc::fbf
