// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/fill.hpp"

#include "engines/budget.hpp"
#include "engines/fill/algorithm.hpp"
#include "engines/fill/filled_value.hpp"
#include "engines/fill/whole_ratio.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// A flat source has no span, but it has the rounding of its type.
double allowedError(const Pixels& pixels, double tolerance)
{
    // Where all that can be read is one value, every mean is that value.
    if (pixels.source.span() == 0)
        return 1;
    const double span = pixels.source.integer ? std::max(pixels.span, 32.0) : pixels.span;
    const double error = span > 0 ? tolerance * span : 1e-7 * std::abs(pixels.middle);
    return (1 - Budget::kRoundingShare) * std::max(error, 1e-100 * pixels.source.span());
}

template <typename Engine>
void fillTiles(const Engine& engine, Size tile, Mat& dst, Workers& workers)
{
    const Tiling tiles{Rect(Point(), dst.size()), tile};
    workers.run(tiles.count(),
                [&](int i, Scratch& scratch) { engine.fill(tiles[i], dst, scratch); });
}

void fill(const Job& job, const FillRecipe& recipe, bool everyPixel, Mat& dst, Workers& workers)
{
    CV_Assert(job.pixels.joint);
    // The known pixels around a tile stay in the cache.
    const Size tile = job.pixels.planes() <= 16 ? Size(256, 64) : Size(16, 16);
    if (recipe.inDouble)
        fillTiles(FillEngine<double>(job, recipe, everyPixel), tile, dst, workers);
    else
        fillTiles(FillEngine<float>(job, recipe, everyPixel), tile, dst, workers);
}

void setToUnfilled(Mat& image)
{
    Mat row;
    narrow(Mat(1, image.cols * image.channels(), CV_64F, Scalar(unfilledValue(image.depth()))),
           image.depth(), row);
    for (int y = 0; y < image.rows; ++y)
        std::memcpy(image.ptr(y), row.data, image.cols * image.elemSize());
}

} // namespace

void fillMissing(const Job& job, double tolerance, Mat& dst, Workers& workers)
{
    const Pixels& pixels = job.pixels;
    if (pixels.hasMissing)
        fill(job, {job, pixels.frames[pixels.centre].guide, allowedError(pixels, tolerance)}, false,
             dst, workers);
}

void fillEnlarged(const Job& job, const Image& guide, Mat& dst, Workers& workers)
{
    const FillRecipe recipe(job, guide, allowedError(job.pixels, kFillTolerance));
    if (WholeRatioEngine::serves(job, recipe))
    {
        const WholeRatioEngine engine(job, recipe);
        return fillTiles(engine, engine.tileSize(), dst, workers);
    }
    setToUnfilled(dst);
    fill(job, recipe, true, dst, workers);
}

} // namespace cv::ximgproc::fbf
