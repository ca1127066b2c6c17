// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_WIDE_REFERENCE_HPP
#define OPENCV_FASTBILATERAL_TEST_WIDE_REFERENCE_HPP

#include "reference.hpp"

namespace opencv_test {

// As naiveFilter, for a Gaussian or a square that is far wider than the image. Such a window meets the same
// pixels over and over, so their spatial weights are added up first, along each axis.
Mat naiveWideFilter(const Mat& src, const Options& options, const Mat& joint = Mat());

} // namespace opencv_test

#endif
