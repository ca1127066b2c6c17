// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_CHOICE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_CHOICE_HPP

#include <opencv2/core/cvdef.h>

// Only tests may rely on these. Both belong to the calling thread.
namespace cv::ximgproc::detail {

// The name of the engine that the latest call was planned for.
CV_EXPORTS const char* lastEngine();

// Makes FBF_METHOD_AUTO take this engine at any cost, or the exact one if this makes no offer. The name
// must stay valid, and an empty one restores the choice by cost.
CV_EXPORTS void forceEngine(const char* name);

} // namespace cv::ximgproc::detail

namespace cv::ximgproc::fbf {

void recordEngine(const char* name);
bool forcesEngine();
bool allowsEngine(const char* name);

} // namespace cv::ximgproc::fbf

#endif
