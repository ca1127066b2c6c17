// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_PLAN_HPP
#define OPENCV_FASTBILATERAL_PLAN_PLAN_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "plan/jobs.hpp"

namespace cv::ximgproc::fbf {

// Picks the engines that filter the centre frame of a window. The filtering keeps the images alive, and
// needs a destination of the source's size and type that overlaps none of them.
Filtering plan(const Window& window, const Settings& settings, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
