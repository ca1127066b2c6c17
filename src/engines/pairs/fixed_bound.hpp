// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_BOUND_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_BOUND_HPP

#include "engines/pairs/schedule.hpp"
#include "engines/budget.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// The test that keeps a result of the 16-bit sums within the budget, for a weight in centres and a
// change in levels. Nothing, if the planes alone use up the budget.
std::optional<Trust> fixedTrust(const Job& job, const Budget& budget, const PairSchedule& schedule,
                                double tail, const FixedFormat& format);

} // namespace cv::ximgproc::fbf

#endif
