// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PRECOMP_HPP
#define OPENCV_FASTBILATERAL_PRECOMP_HPP

// The dispatch settings decide which vector types OpenCV's headers declare, so they come first.
#include "support/dispatch.hpp"

#include <opencv2/fastbilateral.hpp>

// Only OpenCV's own build can profile a function.
#ifdef __OPENCV_BUILD
#include <opencv2/core/private.hpp>
#else
#define CV_INSTRUMENT_REGION() static_cast<void>(0)
#endif

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace cv::ximgproc::fbf {

// Rows are padded to this many values, a multiple of the widest vector.
constexpr int kRowAlignment = 16;

// Spatial weights are written as 2^-decay. This decay is past every one that leaves a weight.
constexpr float kNoWeight = 1000;

} // namespace cv::ximgproc::fbf

#endif
