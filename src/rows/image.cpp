// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/image.hpp"

namespace cv::ximgproc::fbf {

namespace {

int modulo(int position, int64 period)
{
    // Most positions are less than a period out, and a division is slow.
    const int64 remainder = std::abs(position) < period ? position : position % period;
    return static_cast<int>(remainder < 0 ? remainder + period : remainder);
}

Range reachableRange(int start, int length, int radius, int parentLength, int border)
{
    const Range window(start - radius, start + length + radius);
    const bool leaves = window.start < 0 || window.end > parentLength;
    // A reflection stays within the radius of the edge that it crosses; only wrapping jumps.
    if (leaves && border == BORDER_WRAP)
        return {0, parentLength};
    return {std::max(window.start, 0), std::min(window.end, parentLength)};
}

} // namespace

Mat withTwoDimensions(const Mat& array)
{
    if (array.empty() || array.dims > 2 || array.rows > 1)
        return array;
    Mat row = array.dims == 2 ? array : array.reshape(0, {1, array.cols});
    // A part of a 1-D Mat, even one that has two dimensions, lacks the step that finds its parent.
    if (array.isSubmatrix() && (array.dims < 2 || array.step[0] < array.cols * array.elemSize()))
        row.step[0] = array.dataend - array.datastart;
    return row;
}

Image::Image(const Mat& image, int borderType)
    : parent(withTwoDimensions(image)), roi(Point(), image.size()),
      border(borderType & ~BORDER_ISOLATED)
{
    if ((borderType & BORDER_ISOLATED) != 0 || !image.isSubmatrix())
        return;
    Size whole;
    Point offset;
    parent.locateROI(whole, offset);
    roi += offset;
    parent.adjustROI(roi.y, whole.height - roi.br().y, roi.x, whole.width - roi.br().x);
}

Rect Image::reachable(int radius) const
{
    const Range x = reachableRange(roi.x, roi.width, radius, parent.cols, border);
    const Range y = reachableRange(roi.y, roi.height, radius, parent.rows, border);
    return {x.start, y.start, x.size(), y.size()};
}

// As cv::borderInterpolate, which takes a step for each reflection and so is slow far outside.
int Image::fold(int position, int length) const
{
    if (position >= 0 && position < length)
        return position;
    if (border == BORDER_CONSTANT)
        return -1;
    if (border == BORDER_REPLICATE || length == 1)
        return std::clamp(position, 0, length - 1);
    if (border == BORDER_WRAP)
        return modulo(position, length);

    const int repeatedEdge = border == BORDER_REFLECT ? 1 : 0;
    const int64 period = 2 * (int64{length} - 1 + repeatedEdge);
    const int phase = modulo(position, period);
    return phase < length ? phase : static_cast<int>(period - repeatedEdge - phase);
}

} // namespace cv::ximgproc::fbf
