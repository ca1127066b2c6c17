// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_DEPTH_HPP
#define OPENCV_FASTBILATERAL_ROWS_DEPTH_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Vector code knows five working depths: CV_8U, CV_16U, CV_16S, CV_32F and CV_64F. Rows of any other
// depth are widened to one that holds their values.
int workingDepth(int depth);

bool isFloatDepth(int depth);

// Calls visit with a value of the C++ type of a working depth.
template <typename Visitor>
void withDepth(int depth, const Visitor& visit)
{
    switch (depth)
    {
    case CV_8U:
        return visit(uchar{});
    case CV_16U:
        return visit(ushort{});
    case CV_16S:
        return visit(short{});
    case CV_32F:
        return visit(float{});
    default:
        return visit(double{});
    }
}

// A double holds every integer up to this.
constexpr double kLargestWhole = 0x1p53;

// Converts to the working depth. An integer past kLargestWhole stays past it.
void widen(const Mat& values, Mat& wide);

// Converts to `depth`, with rounding and saturation.
void narrow(const Mat& wide, int depth, Mat& values);

// The value as a depth holds it; NaN if it cannot.
double heldAs(int depth, double value);

} // namespace cv::ximgproc::fbf

#endif
