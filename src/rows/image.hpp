// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_IMAGE_HPP
#define OPENCV_FASTBILATERAL_ROWS_IMAGE_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The rows of a tile are too short for the processor to see the next one coming.
inline void prefetch([[maybe_unused]] const uchar* bytes, [[maybe_unused]] size_t count)
{
#ifdef __GNUC__
    for (size_t i = 0; i < count; i += 64)
    {
        __builtin_prefetch(bytes + i);
        __asm__ volatile(""); // GCC drops the calls of a function that only prefetches
    }
#endif
}

// The same pixels with two dimensions. In OpenCV 5 a Mat may have fewer, and is then a row.
Mat withTwoDimensions(const Mat& array);

// An image with all that lies around it: its parent's pixels, then the border.
struct Image
{
    Mat parent; // the image itself, if it is isolated or no region of interest
    Rect roi;
    int border = BORDER_DEFAULT;

    Image() = default;
    Image(const Mat& image, int borderType);

    // The parent's column or row that stands at a coordinate of the image; -1 for a constant border.
    int parentColumn(int x) const { return fold(roi.x + x, parent.cols); }
    int parentRow(int y) const { return fold(roi.y + y, parent.rows); }

    // The part of the parent that windows of this radius read, in the parent's coordinates.
    Rect reachable(int radius) const;

private:
    int fold(int position, int length) const;
};

} // namespace cv::ximgproc::fbf

#endif
