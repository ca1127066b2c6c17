// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_SAMPLES_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_SAMPLES_HPP

#include "range/kernel.hpp"

namespace cv::ximgproc::fbf {

// Where time allows, fits take every whole distance up to this one, as the papers do.
constexpr int kWholeLimit = 4095;

// The kernel at evenly spaced distances from zero to the end of a range. Fits are solved and measured
// there. They are all the whole distances, or so dense that no peak of the error hides between them.
struct KernelSamples
{
    double step = 1;
    std::vector<double> weights;

    // At least `intervals` steps, unless the range has fewer whole distances. Up to `wholeLimit`,
    // every whole distance is taken. The range must be positive.
    KernelSamples(const RangeKernel& kernel, double range, bool integer, int intervals,
                  int wholeLimit);

    int count() const { return static_cast<int>(weights.size()); }
    bool whole() const { return margin_ == 1; }
    double distance(int index) const { return index * step; }

    // distance * weight
    std::vector<double> moments() const;

    // A bound on an error anywhere in the range, given its values at the samples. `scale` is 1 for
    // the kernel, and the range for its moment.
    double largest(const std::vector<double>& errors, double scale = 1) const;

    // Over the distances of both signs.
    static double sumOfSquares(const std::vector<double>& errors);

private:
    double margin_ = 1;
    double unresolved_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
