// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_POINTWISE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_POINTWISE_HPP

#include "engines/job.hpp"
#include "engines/tap_kernels.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// The exact filter under the whole Gaussian, one pixel at a time. It repairs the pixels that an
// approximation cannot be trusted with. A window wider than the image is folded back onto it, so a
// pixel never costs more than one reading of the image.
template <typename T>
class PointwiseFilter
{
public:
    PointwiseFilter(const Job& job, int radius, Scratch& scratch);

    // Stores what RowWriter takes for one pixel.
    void changeAt(Point pixel, T* changes, ptrdiff_t stride);

private:
    struct Axis
    {
        int first = 0;
        std::vector<T> weights;
    };

    void layWindow(int centre, int offset, int length, Axis& axis) const;

    const Job& job_;
    int radius_;
    ptrdiff_t stride_;
    RowReader<T> reader_;
    TapKernels<T> kernels_;
    Weighing<T> weighing_;
    T* row_;
    T* centre_;
    std::vector<T> gaussian_;
    std::vector<double> sums_;
    Axis columns_;
    Axis rows_;
};

} // namespace cv::ximgproc::fbf

#endif
