// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_COST_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_COST_HPP

#include "engines/job.hpp"
#include "engines/taps/tap_kernels.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// Nanoseconds for one AVX2 operation, the unit in which engines count their loops. It is the time
// of a tap in perf/kernels, over the 10 (gray) or 19 (colour) operations that it takes for 8 pixels.
constexpr double kOperationCost = 0.14;

// Whether Precision::Fine leaves some of the budget for the end of the window.
inline bool allowsFineWeights(const Budget& budget)
{
    return kFineError * budget.deviation < 0.98 * budget.error;
}

// Nanoseconds for one pixel and one of its neighbours.
inline double tapCost(const Job& job, Precision precision, bool inDouble)
{
    const Pixels& pixels = job.pixels;
    const double channels = pixels.guide.channels.size() + pixels.source.channels.size();
    const double gaussian = precision == Precision::Fine ? 0.1 : 0.22;
    const double kernel = job.kernel.shape == FBF_RANGE_TABLE      ? 1.2
                          : job.kernel.shape == FBF_RANGE_GAUSSIAN ? gaussian
                                                                   : 0.35;
    return (kernel + 0.04 * channels) * (inDouble ? 3 : 1);
}

} // namespace cv::ximgproc::fbf

#endif
