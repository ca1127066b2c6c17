// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_ROW_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ROWS_ROW_KERNELS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Vector code that moves rows between images and engines. None of it reads or writes past `count`.
template <typename T>
struct RowKernels
{
    // values = scale * (pixels - offset). Only doubles may have an offset.
    void (*load)(const uchar* pixels, int depth, int count, double offset, double scale, T* values);
    // result = saturated(pixels + scale * changes)
    void (*store)(const uchar* pixels, int depth, int count, const T* changes, double scale,
                  uchar* result);
    // planes[j * stride + i] = values[i * ways + j], for i under count
    void (*deinterleave)(const T* values, int ways, int count, T* planes, ptrdiff_t stride);
    void (*interleave)(const T* planes, ptrdiff_t stride, int ways, int count, T* values);
    // Returns whether all values are finite and, if so, widens low and high to them.
    bool (*bound)(const uchar* pixels, int depth, int count, double& low, double& high);
};

template <typename T>
RowKernels<T> rowKernels();

} // namespace cv::ximgproc::fbf

#endif
