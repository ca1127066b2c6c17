// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_BLUR_LINES_HPP
#define OPENCV_FASTBILATERAL_BLUR_LINES_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// This many lines are filtered side by side, one in each vector lane.
constexpr ptrdiff_t kBundle = 16;

// A bundle of lines. Its kBundle values at position i start at values + kBundle * at[i], where i runs
// from -margin to count + margin - 1, so a border repeats positions without a copy. Filters write
// their results as [position][line], for positions 0 to count - 1.
template <typename T>
struct Lines
{
    const T* values;
    const int* at;
    int count;
    int margin;
};

} // namespace cv::ximgproc::fbf

#endif
