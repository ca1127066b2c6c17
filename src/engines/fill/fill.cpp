// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/fill.hpp"

#include "engines/fill/algorithm.hpp"

namespace cv::ximgproc::fbf {

namespace {

template <typename T>
void run(const Job& job, const FillRequest& request, Mat& dst, Workers& workers)
{
    // The sums of a tile's holes stay in the cache.
    const int side = job.pixels.planes() <= 16 ? 64 : 16;
    const Tiling tiles{Rect(Point(), dst.size()), Size(side, side)};
    const FillEngine<T> engine(job, request);
    workers.run(tiles.count(),
                [&](int i, Scratch& scratch) { engine.fill(tiles[i], dst, scratch); });
}

} // namespace

void fillMissing(const Job& job, const FillRequest& request, Mat& dst, Workers& workers)
{
    CV_Assert(job.pixels.joint);
    if (!job.pixels.hasMissing && !request.everyPixel)
        return;
    // The engine's error is a part of all that it can read. A flat source still has its rounding.
    const Pixels& pixels = job.pixels;
    const double least =
        pixels.source.integer ? 0.25 * 128 * request.error : 1e-7 * std::abs(pixels.middle);
    const double error = std::max(request.error * pixels.span,
                                  pixels.source.integer || pixels.span == 0 ? least : 0);
    FillRequest relative = request;
    if (pixels.source.span() > 0)
        relative.error = std::clamp(error / pixels.source.span(), 1e-100, request.error);
    const bool inDouble = pixels.doubles || relative.error < 1e-5;
    (inDouble ? run<double> : run<float>)(job, relative, dst, workers);
}

} // namespace cv::ximgproc::fbf
