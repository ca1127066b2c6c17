// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_DEVICE_TAPS_HPP
#define OPENCV_FASTBILATERAL_DEVICE_TAPS_HPP

#include "engines/footprint.hpp"
#include "plan/settings.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// Which neighbours a kernel sums. The host never sees the pixels, so this cannot depend on them.
struct DeviceTaps
{
    Footprint footprint;
    // Empty to sum all of the footprint. Otherwise a row for each pattern, of x, y and decay.
    Mat_<Vec4f> patterns;
};

// Nothing, if the device has no way to compute this method or window. `readsOutside` says whether a
// window can meet values other than the source's own: a parent's, or a constant border.
std::optional<DeviceTaps> chooseTaps(const Settings& settings, int depth, bool readsOutside);

} // namespace cv::ximgproc::fbf

#endif
