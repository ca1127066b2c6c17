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
    const bool inDouble = job.pixels.doubles || request.error < 1e-5;
    (inDouble ? run<double> : run<float>)(job, request, dst, workers);
}

} // namespace cv::ximgproc::fbf
