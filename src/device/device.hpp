// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_DEVICE_DEVICE_HPP
#define OPENCV_FASTBILATERAL_DEVICE_DEVICE_HPP

#include "plan/settings.hpp"

namespace cv::ximgproc::fbf {

// Queues the filter on the OpenCL device if dst is a UMat, and does not wait for it. Returns false,
// with the inputs as they were, for a call that the device does not serve or fails at. That includes
// every bad argument, so the arguments need no checks first.
bool filterOnDevice(InputArray src, InputArray joint, OutputArray dst, const Settings& settings);

} // namespace cv::ximgproc::fbf

#endif
