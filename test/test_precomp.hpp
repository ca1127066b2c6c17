// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_TEST_PRECOMP_HPP
#define OPENCV_FASTBILATERAL_TEST_TEST_PRECOMP_HPP

// The only file that knows whether the tests run on OpenCV's ts module or on plain GoogleTest.
#ifdef __OPENCV_BUILD
#include <opencv2/ts.hpp>
#else
#include <gtest/gtest.h>
#include <opencv2/core.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>
#endif

#include <opencv2/fastbilateral.hpp>

#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace opencv_test {

using namespace cv;
using namespace cv::ximgproc;

#ifndef __OPENCV_BUILD
using std::get;
using std::make_tuple;
using std::tuple;
using testing::Combine;
using testing::Values;
using testing::ValuesIn;

// The ts module carries a GoogleTest from before this macro was renamed.
#undef INSTANTIATE_TEST_CASE_P
#define INSTANTIATE_TEST_CASE_P INSTANTIATE_TEST_SUITE_P
#endif

} // namespace opencv_test

#endif
