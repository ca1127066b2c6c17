// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_DEVICE_DEVICE_IMAGE_HPP
#define OPENCV_FASTBILATERAL_DEVICE_DEVICE_IMAGE_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Whether a kernel can take these pixels as they are.
bool isOnDevice(const UMat& image);

// An image in the device's memory, with the pixels around it that a window may read.
struct DeviceImage
{
    UMat parent; // the image itself, if it is isolated or no region of interest
    Rect roi;

    DeviceImage() = default;
    // Takes a UMat as it is. Of a Mat, it uploads what windows of this margin read.
    DeviceImage(InputArray image, int borderType, int margin);
};

} // namespace cv::ximgproc::fbf

#endif
