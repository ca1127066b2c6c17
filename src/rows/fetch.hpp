// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_FETCH_HPP
#define OPENCV_FASTBILATERAL_ROWS_FETCH_HPP

#include "rows/image.hpp"

namespace cv::ximgproc::fbf {

// A row of pixels in the image's own type, which may lie anywhere, in or out of the image. Returns
// the pixels themselves where it lies inside the parent, and otherwise a copy in `buffer`.
const uchar* fetchRow(const Image& image, Point start, int count, uchar* buffer);

} // namespace cv::ximgproc::fbf

#endif
