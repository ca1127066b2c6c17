// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_PROBE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_PROBE_HPP

#include "engines/pairs/schedule.hpp"

namespace cv::ximgproc::fbf {

// Whether so many pixels of an 8-bit guide seem to fail `trust` that their repair would cost more
// than pairs in float do, as in noise. It looks at the same few places every time, so the answer is repeatable.
bool needsManyRepairs(const Job& job, const PairSchedule& schedule, const Trust& trust);

} // namespace cv::ximgproc::fbf

#endif
