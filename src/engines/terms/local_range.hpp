// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_LOCAL_RANGE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_LOCAL_RANGE_HPP

#include "rows/pixels.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// Nair's local dynamic range T: the largest difference between a pixel of a one-channel guide and
// another in the square of this radius around it.
double localRange(const Pixels& pixels, int radius, Workers& workers, Scratch& memory);

} // namespace cv::ximgproc::fbf

#endif
