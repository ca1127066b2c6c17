// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_POINTWISE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_POINTWISE_HPP

#include "engines/taps/weigher.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// The exact filter, one pixel at a time. It repairs the pixels that an approximation cannot be trusted
// with. A Gaussian wider than the image is folded back onto it, so a pixel never costs more than one
// reading of what AxisFold leaves.
template <typename T>
class PointwiseFilter
{
public:
    PointwiseFilter(const Job& job, const Footprint& footprint, Scratch& scratch,
                    Precision precision = Precision::Full);

    // Stores what RowWriter takes for one pixel.
    void changeAt(Point pixel, T* changes, ptrdiff_t stride);

private:
    // The window along one axis: decays[i] belongs to the coordinate first + i.
    struct Axis
    {
        int first = 0;
        int count = 0;
        T* decays = nullptr;
    };

    Axis layAxis(int centre, bool vertical, T* buffer) const;

    const Job& job_;
    Footprint footprint_;
    int radius_;
    ptrdiff_t stride_;
    RowReader<T> reader_;
    Weigher<T> weigher_;
    T* row_;
    int* runOffsets_;
    T* centre_;
    T* gaussianDecays_;
    T* foldedDecays_;
    double* foldedWeights_;
    double* sums_;
};

} // namespace cv::ximgproc::fbf

#endif
