// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_COST_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_COST_HPP

#include "engines/job.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// Costs are nanoseconds on one AVX2 core, as fitted to a sweep of sizes and sigmas. They must not
// depend on the CPU or the thread count, or the choice of engine, and so the result, would too.

// For one pixel and one of its neighbours.
inline double tapCost(const Job& job, Precision precision, bool inDouble)
{
    const Pixels& pixels = job.pixels;
    const double channels = pixels.guide.channels.size() + pixels.source.channels.size();
    const double gaussian = precision == Precision::Rough  ? 0.06
                            : precision == Precision::Fine ? 0.1
                                                           : 0.22;
    const double kernel = job.kernel.shape == FBF_RANGE_TABLE      ? 1.2
                          : job.kernel.shape == FBF_RANGE_GAUSSIAN ? gaussian
                                                                   : 0.35;
    return (kernel + 0.04 * channels) * (inDouble ? 3 : 1);
}

// How many threads are worth waking for work of this cost.
inline int workersFor(double cost)
{
    constexpr double kLeastCost = 25e3;
    return static_cast<int>(std::clamp(cost / kLeastCost, 1.0, 1e6));
}

} // namespace cv::ximgproc::fbf

#endif
