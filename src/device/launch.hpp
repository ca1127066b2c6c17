// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_DEVICE_LAUNCH_HPP
#define OPENCV_FASTBILATERAL_DEVICE_LAUNCH_HPP

#include "device/device_image.hpp"
#include "device/taps.hpp"

#include <opencv2/core/ocl.hpp>

namespace cv::ximgproc::fbf {

// One run of a kernel of opencl/bilateral.cl. Its program depends on neither the sigmas nor the
// window. Nor does its work-group while local memory lasts, as PoCL compiles again for each size.
class Launch
{
public:
    // `joint` has no pixels if the source guides itself. The arguments must outlive this.
    Launch(const DeviceImage& source, const DeviceImage& joint, const DeviceTaps& taps,
           const Settings& settings);

    // Whether the kernel was built, and fits the device.
    bool isReady() const { return !kernel_.empty(); }

    // `dst` must share no memory with an input.
    bool queue(const UMat& dst);

private:
    bool isSampled() const { return !taps_.patterns.empty(); }
    std::string buildOptions() const;
    size_t tileBytes() const;

    const DeviceImage& source_;
    const DeviceImage& joint_;
    const DeviceTaps& taps_;
    const Settings& settings_;
    const float missingValue_;
    const int lanes_;
    ocl::Kernel kernel_;
    size_t group_[2] = {};
};

} // namespace cv::ximgproc::fbf

#endif
