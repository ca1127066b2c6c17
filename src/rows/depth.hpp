// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_DEPTH_HPP
#define OPENCV_FASTBILATERAL_ROWS_DEPTH_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Calls visit with a value of the C++ type of one of the accepted depths.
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

inline bool isFloatDepth(int depth)
{
    return depth == CV_32F || depth == CV_64F;
}

} // namespace cv::ximgproc::fbf

#endif
