// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_FORMAT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_FORMAT_HPP

#include "engines/pairs/schedule.hpp"
#include "engines/budget.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// The spatial weight that a 16-bit sum should take between spills.
double fixedCapacity(const Job& job, double radius);

// The finest scales at which no sum overflows, and the test that keeps the results within the budget.
// Nothing, if 16 bits would leave too many pixels to repair. `tail` is the spatial weight that the
// schedule leaves out.
std::optional<FixedFormat> fixedFormat(const Job& job, const Budget& budget, const PairShape& shape,
                                       const PairSchedule& schedule, double tail);

} // namespace cv::ximgproc::fbf

#endif
