// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_WORKSPACE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_WORKSPACE_HPP

#include "range/fit_cache.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// What a filter keeps from one call to the next. It never changes a result.
struct Workspace
{
    Workers workers;
    FitCache fits;
    Scratch planes; // shared by the workers of the term engine
};

} // namespace cv::ximgproc::fbf

#endif
