// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_GRID_PLAN_HPP
#define OPENCV_FASTBILATERAL_PLAN_GRID_PLAN_HPP

#include "plan/budget.hpp"
#include "plan/workspace.hpp"

namespace cv::ximgproc::fbf {

// The grid engine over the whole image with the given fit, which must cover the guide's span and,
// unless the job is joint, include the moment.
Task planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
              bool inDouble, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
