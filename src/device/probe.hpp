// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_DEVICE_PROBE_HPP
#define OPENCV_FASTBILATERAL_DEVICE_PROBE_HPP

#include <opencv2/core/cvdef.h>

namespace cv::ximgproc::detail {

struct DeviceProbe
{
    unsigned launches = 0; // of kernels
    int lanes = 0;         // if positive, stands for the device's preferred vector width
};

// This thread's. Only tests may rely on it.
CV_EXPORTS DeviceProbe& deviceProbe();

} // namespace cv::ximgproc::detail

#endif
