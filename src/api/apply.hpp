// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_APPLY_HPP
#define OPENCV_FASTBILATERAL_API_APPLY_HPP

#include "api/checks.hpp"
#include "plan/plan.hpp"

namespace cv::ximgproc::fbf {

// Filters one checked image.
void filterImage(const Inputs& inputs, OutputArray dst, const Settings& settings,
                 Workspace& workspace);

// Plans the filter of a window's centre frame, and the filling of its holes. The filtering keeps the
// frames' pixels alive, and needs a dst that overlaps none of them.
Filtering planWindow(const Window& window, const Settings& settings, Workspace& workspace);

// Filters the centre frame of a window.
void filterWindow(const Window& window, OutputArray dst, const Settings& settings,
                  Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
