// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_LAST_ENGINE_HPP
#define OPENCV_FASTBILATERAL_PLAN_LAST_ENGINE_HPP

#include <opencv2/core/cvdef.h>

namespace cv::ximgproc::detail {

// The name of the engine that this thread's latest call was planned for. Only tests may rely on it.
CV_EXPORTS const char* lastEngine();

} // namespace cv::ximgproc::detail

#endif
