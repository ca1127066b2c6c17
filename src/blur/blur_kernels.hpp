// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_BLUR_BLUR_KERNELS_HPP
#define OPENCV_FASTBILATERAL_BLUR_BLUR_KERNELS_HPP

#include "blur/lines.hpp"

namespace cv::ximgproc::fbf {

// Adds Re(gain * pole^|n|) to the impulse response. Unlike the papers' difference equations of the
// third and fourth order, such a section keeps its accuracy as its pole nears 1 at a large sigma.
template <typename T>
struct Section
{
    T poleReal;
    T poleImaginary;
    T gainReal;
    T gainImaginary;
};

constexpr int kBoxes = 6;

template <typename T>
struct BlurKernels
{
    // Two sections. The second may have a real pole, which is cheaper.
    void (*recursive)(const Lines<T>& lines, const Section<T>* sections, T* result);
    // weights[i] belongs to the offsets i and -i, up to the margin.
    void (*convolve)(const Lines<T>& lines, const T* weights, T* result);
    // The sum of kBoxes boxes, whose radii are under the margin.
    void (*boxes)(const Lines<T>& lines, const int* radii, const T* heights, T* result);
};

template <typename T>
BlurKernels<T> blurKernels();

} // namespace cv::ximgproc::fbf

#endif
