// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_WRITER_HPP
#define OPENCV_FASTBILATERAL_ROWS_WRITER_HPP

#include "rows/pixels.hpp"
#include "rows/row_kernels.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// Writes source + change. Engines compute the change rather than the result, so values far from zero
// keep their precision, and a change of zero copies a pixel, finite or not.
template <typename T>
class RowWriter
{
public:
    RowWriter(const Pixels& pixels, Mat& dst, int maxCount, Scratch& scratch);

    // Takes one plane of finite changes for each source channel, in the source's working units.
    void write(Point start, int count, const T* changes, ptrdiff_t stride) const;

private:
    // For pixels of a working depth.
    void addChanges(const uchar* from, int count, const T* changes, ptrdiff_t stride,
                    uchar* to) const;
    void addChangesWidened(const uchar* from, int count, const T* changes, ptrdiff_t stride,
                           uchar* to) const;

    const Pixels& pixels_;
    Mat& dst_;
    RowKernels<T> kernels_;
    int depth_; // the working one
    T* interleaved_;
    uchar* widened_ = nullptr; // three rows, if dst is of another depth
};

} // namespace cv::ximgproc::fbf

#endif
