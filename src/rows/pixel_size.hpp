// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_PIXEL_SIZE_HPP
#define OPENCV_FASTBILATERAL_ROWS_PIXEL_SIZE_HPP

#include "precomp.hpp"

#include <type_traits>

namespace cv::ximgproc::fbf {

// Calls visit(bytes), with a constant for the usual sizes: a memcpy of a known size needs no call.
template <typename Visit>
CV_ALWAYS_INLINE void withPixelSize(size_t bytes, Visit visit)
{
    if (bytes == 1)
        visit(std::integral_constant<ptrdiff_t, 1>());
    else if (bytes == 2)
        visit(std::integral_constant<ptrdiff_t, 2>());
    else if (bytes == 3)
        visit(std::integral_constant<ptrdiff_t, 3>());
    else if (bytes == 4)
        visit(std::integral_constant<ptrdiff_t, 4>());
    else
        visit(static_cast<ptrdiff_t>(bytes));
}

} // namespace cv::ximgproc::fbf

#endif
