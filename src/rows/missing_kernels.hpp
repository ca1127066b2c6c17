// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_MISSING_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ROWS_MISSING_KERNELS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Flags are bytes of 255 or 0. An array of them must have room for this many pixels more than it holds.
constexpr int kFlagPadding = 64;

// Vector code that finds missing pixels. It takes values of a working depth, and touches none past
// `count`.
struct MissingKernels
{
    void (*flagEqual)(const uchar* values, int depth, int count, double wanted, uchar* flags);
    void (*flagNotFinite)(const uchar* values, int depth, int count, uchar* flags);
    // Also flags each of `count` pixels if all, or if any, of its values are flagged.
    void (*addPixels)(const uchar* valueFlags, int channels, bool all, int count, uchar* flags);
    // Gives each value of `count` pixels the flag of its pixel.
    void (*spread)(const uchar* flags, int channels, int count, uchar* valueFlags);
    // result = flag ? substitute : value. It may work in place.
    void (*replace)(const uchar* values, int depth, int count, const uchar* flags,
                    double substitute, uchar* result);
};

MissingKernels missingKernels();

} // namespace cv::ximgproc::fbf

#endif
