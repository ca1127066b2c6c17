// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/fetch.hpp"

#include "rows/depth.hpp"
#include "rows/pixel_size.hpp"
#include "support/interruption.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// The columns lie on one side of the parent.
void copyBorder(const Image& image, const uchar* row, Range columns, uchar* to)
{
    const auto pixelBytes = static_cast<ptrdiff_t>(image.parent.elemSize());
    if (image.border == BORDER_CONSTANT)
        return void(std::memset(to, 0, columns.size() * pixelBytes));
    for (int x = columns.start; x < columns.end;)
    {
        // The border runs along the parent in one direction, up to its edge.
        const int column = image.parentColumn(x);
        const int step = image.parentColumn(x + 1) - column;
        const int toEdge = step == 1 ? image.parent.cols - column : step == -1 ? column + 1 : 1;
        const int length =
            image.border == BORDER_REPLICATE ? columns.size() : std::min(toEdge, columns.end - x);
        const uchar* from = row + column * pixelBytes;
        withPixelSize(pixelBytes, [=](auto bytes) {
            for (ptrdiff_t i = 0; i < length; ++i)
                std::memcpy(to + i * bytes, from + i * step * bytes, bytes);
        });
        to += length * pixelBytes;
        x += length;
    }
}

} // namespace

const uchar* fetchRow(const Image& image, Point start, int count, uchar* buffer)
{
    checkInterruption();
    const size_t pixelBytes = image.parent.elemSize();
    const int y = image.parentRow(start.y);
    if (y < 0)
    {
        std::memset(buffer, 0, count * pixelBytes);
        return buffer;
    }
    const uchar* row = image.parent.ptr(y);
    const int left = image.roi.x + start.x;
    const int first = std::clamp(-left, 0, count);
    const int end = std::clamp(image.parent.cols - left, first, count);
    if (y + 1 < image.parent.rows && end > first)
        prefetch(image.parent.ptr(y + 1, left + first), (end - first) * pixelBytes);
    if (first == 0 && end == count)
        return row + left * pixelBytes;

    copyBorder(image, row, Range(start.x, start.x + first), buffer);
    if (end > first)
        std::memcpy(buffer + first * pixelBytes, row + (left + first) * pixelBytes,
                    (end - first) * pixelBytes);
    copyBorder(image, row, Range(start.x + end, start.x + count), buffer + end * pixelBytes);
    return buffer;
}

RowFetcher::RowFetcher(int type, int maxCount, Scratch& scratch)
    : depth_(workingDepth(CV_MAT_DEPTH(type))), channels_(CV_MAT_CN(type)),
      row_(scratch.take<uchar>(static_cast<size_t>(maxCount) * CV_ELEM_SIZE(type)))
{
    if (depth_ != CV_MAT_DEPTH(type))
        wideRow_ =
            scratch.take<uchar>(static_cast<size_t>(maxCount) * channels_ * CV_ELEM_SIZE1(depth_));
}

const uchar* RowFetcher::fetch(const Image& image, Point start, int count) const
{
    CV_DbgAssert(count > 0 && image.parent.channels() == channels_);
    const uchar* row = fetchRow(image, start, count, row_);
    if (wideRow_ == nullptr)
        return row;
    Mat wide(1, count * channels_, depth_, wideRow_);
    widen(Mat(1, wide.cols, image.parent.depth(), const_cast<uchar*>(row)), wide);
    return wideRow_;
}

} // namespace cv::ximgproc::fbf
